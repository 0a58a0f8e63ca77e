//! PSPLIB, MMLIB, Patterson and ProGen/max projects.

use gantline_model::exhaustive::KindCase;
use gantline_model::{Feature, Features, Mode, Model, Time};

use super::network::Network;
use crate::Written;
use crate::coverage::{FOR_BENCHMARKS, accept};
use crate::text::{check_size, joined};

const STARS: &str = "************************************************************************";

/// The columns of demands: the renewable resources, and then the budgets.
struct Columns {
    /// For each resource.
    positions: Vec<usize>,
    capacities: Vec<i64>,
    renewables: usize,
}

impl Columns {
    fn new(model: &Model, accepted: Features) -> Result<Self, String> {
        accept(model, FOR_BENCHMARKS)?;
        accept(model, accepted)?;
        let modes: usize = model.tasks.iter().map(|task| task.modes.len()).sum();
        check_size(modes.saturating_mul(model.resources.len()).saturating_mul("    0".len()))?;
        let (mut renewables, mut budgets) = (Vec::new(), Vec::new());
        for (index, resource) in model.resources.iter().enumerate() {
            match resource.kind.case() {
                KindCase::Stock(stock) => budgets.push((index, stock.initial)),
                KindCase::Renewable(rule) => renewables.push((index, rule.capacity)),
                KindCase::Energy(_) | KindCase::State => unreachable!("no benchmark format accepts these"),
            }
        }
        let mut positions = vec![0; model.resources.len()];
        let all = || renewables.iter().chain(&budgets);
        all().enumerate().for_each(|(position, &(index, _))| positions[index] = position);
        Ok(Self { positions, capacities: all().map(|&(_, capacity)| capacity).collect(), renewables: renewables.len() })
    }

    /// The duration, and then the demands.
    fn row(&self, mode: Option<&Mode>) -> Vec<i64> {
        let mut row = vec![0; 1 + self.positions.len()];
        if let Some(mode) = mode {
            row[0] = mode.duration.most();
            for &(id, amount) in mode.uses.iter().chain(&mode.consumes) {
                row[1 + self.positions[id.index()]] = amount;
            }
        }
        row
    }

    fn titles(&self) -> String {
        let renewables = (1..=self.renewables).map(|number| format!("  R {number}"));
        renewables.chain((1..=self.positions.len() - self.renewables).map(|number| format!("  N {number}"))).collect()
    }
}

fn aligned(numbers: impl IntoIterator<Item = impl std::fmt::Display>) -> String {
    joined(numbers.into_iter().map(|number| format!(" {number:>4}")), "")
}

fn finish(text: String, model: &Model, network: &Network, first_number: usize) -> Result<Written, String> {
    check_size(text.len())?;
    let numbering = format!("the tasks keep their order, as activities from {}", first_number + network.offset);
    let mut notes = super::losses(model, &numbering);
    let dummies = [(network.activities.first(), "source"), (network.activities.last(), "sink")];
    let added = joined(dummies.iter().filter(|(task, _)| matches!(task, Some(None))).map(|it| it.1), " and ");
    notes.extend((!added.is_empty()).then(|| format!("the file gains a dummy {added}")));
    Ok(Written { text, notes })
}

/// A PSPLIB project with one mode for each task, `.sm`.
pub fn psplib_single(model: &Model) -> Result<Written, String> {
    psplib(model, Features::PROJECT.and(&[Feature::Stocks]), true)
}

/// A PSPLIB project with modes and budgets, `.mm`.
pub fn psplib_multi(model: &Model) -> Result<Written, String> {
    psplib(model, FOR_BENCHMARKS, true)
}

/// An MMLIB project, which has PSPLIB's tables under a shorter preamble.
pub fn mmlib(model: &Model) -> Result<Written, String> {
    psplib(model, FOR_BENCHMARKS, false)
}

fn psplib(model: &Model, accepted: Features, has_full_preamble: bool) -> Result<Written, String> {
    let columns = Columns::new(model, accepted)?;
    let (network, critical_path) = Network::of_precedences(model)?;
    let count = network.activities.len();
    let mut text = String::new();
    if has_full_preamble {
        put!(text, "{STARS}\nfile with basedata            : none\ninitial value random generator: 0");
        put!(text, "{STARS}\nprojects                      :  1");
    }
    put!(text, "jobs (incl. supersource/sink ):  {count}");
    if has_full_preamble {
        let horizon: Time = (0..count).filter_map(|activity| network.durations(activity).max()).sum();
        put!(text, "horizon                       :  {horizon}");
    }
    put!(text, "RESOURCES\n  - renewable                 :  {}   R", columns.renewables);
    put!(text, "  - nonrenewable              :  {}   N", columns.capacities.len() - columns.renewables);
    put!(text, "  - doubly constrained        :  0   D\n{STARS}");
    if has_full_preamble {
        put!(text, "PROJECT INFORMATION:\npronr.  #jobs rel.date duedate tardcost  MPM-Time");
        put!(text, "    1 {:>6}      0 {critical_path:>8}        0 {critical_path:>8}\n{STARS}", count - 2);
    }
    put!(text, "PRECEDENCE RELATIONS:\njobnr.    #modes  #successors   successors");
    for (activity, successors) in network.successors.iter().enumerate() {
        let number = activity + 1;
        let modes = network.modes(activity).count();
        let listed = successors.len();
        put!(text, "{number:>4} {modes:>8} {listed:>10}       {}", aligned(successors.keys().map(|it| it + 1)));
    }
    put!(text, "{STARS}\nREQUESTS/DURATIONS:\njobnr. mode duration{}\n{}", columns.titles(), STARS.replace('*', "-"));
    for activity in 0..count {
        for (position, mode) in (1..).zip(network.modes(activity)) {
            let number = if position == 1 { (activity + 1).to_string() } else { String::new() };
            let row = columns.row(mode);
            put!(text, "{number:>3} {position:>6} {:>5}    {}", row[0], aligned(&row[1..]));
        }
    }
    let gap = if has_full_preamble { "" } else { " " };
    put!(
        text,
        "{STARS}\nRESOURCE{gap}AVAILABILITIES:\n{}\n{}\n{STARS}",
        columns.titles(),
        aligned(&columns.capacities)
    );
    finish(text, model, &network, 1)
}

/// A project in Patterson's layout, `.rcp`.
pub fn patterson(model: &Model) -> Result<Written, String> {
    let columns = Columns::new(model, Features::PROJECT)?;
    let (network, _) = Network::of_precedences(model)?;
    let mut text = String::new();
    put!(text, "{} {}\n{}", network.activities.len(), columns.renewables, joined(&columns.capacities, " "));
    for (activity, successors) in network.successors.iter().enumerate() {
        let mut row = columns.row(network.modes(activity).next().flatten());
        row.push(successors.len() as i64);
        row.extend(successors.keys().map(|&successor| successor as i64 + 1));
        put!(text, "{}", joined(row, " "));
    }
    finish(text, model, &network, 1)
}

/// A ProGen/max project, `.sch`.
pub fn progen_max(model: &Model) -> Result<Written, String> {
    let columns = Columns::new(model, Features::PROJECT)?;
    let network = Network::of_lags(model)?;
    let mut text = String::new();
    put!(text, "{}\t{}\t0\t0", network.activities.len() - 2, columns.renewables);
    for (activity, successors) in network.successors.iter().enumerate() {
        let numbers = [activity, 1, successors.len()].into_iter().chain(successors.keys().copied());
        put!(text, "{}{}", joined(numbers, "\t"), joined(successors.values().map(|lag| format!("\t[{lag}]")), ""));
    }
    for activity in 0..network.activities.len() {
        put!(text, "{activity}\t1\t{}", joined(columns.row(network.modes(activity).next().flatten()), "\t"));
    }
    put!(text, "{}", joined(&columns.capacities, "\t"));
    finish(text, model, &network, 0)
}
