//! What the solver, or the method asked for, does not take.

use gantline_model::{
    Candidates, Feature, Features, Mode, Model, Renewable, ResourceId, Split, Sum, Task, UNLIMITED, WorkingTimes,
    check_outcome, quoted,
};

use crate::base::error::SolveError;
use crate::base::options::{IrsVariant, Method, Options};
use crate::problem::FOR_OBJECTIVES;
use crate::problem::goal::is_makespan;
use crate::problem::size::forced_pieces;
use crate::solve::methods::is_second_opinion;

/// The distances between all tasks take 8 bytes a pair.
const MOST_TASKS_FOR_ALL_PAIRS: usize = 5000;
/// The most pieces that the limits on splitting may force on all tasks together.
const MOST_PIECES: i64 = 500_000;

/// The most weekly breaks that all tasks together may pause over, since a schedule lists each piece.
const MOST_WEEKLY_PAUSES: i64 = 10_000_000;
const MOST_TASKS_FOR_PCP: usize = 1000;
const MOST_TASKS_FOR_BACKTRACKING: usize = 1200;
const FOR_MACHINES: Features = FOR_OBJECTIVES.and(&[Feature::Levels]);
const FOR_PCP: Features = FOR_OBJECTIVES.and(&[Feature::Uncertainty]);
/// Choices, and stocks that are only drawn on.
const CHOICES: [Feature; 6] =
    [Feature::Modes, Feature::Ranges, Feature::Optional, Feature::OneOf, Feature::Stocks, Feature::StockCapacity];
const FOR_SAT: Features = FOR_OBJECTIVES.and(&CHOICES).and(&[Feature::CapacityChanges]);
/// The features that leave an order enough to keep the renewable resources.
const PLANNABLE: Features = FOR_PCP.and(&CHOICES).and(&[Feature::Breaks, Feature::Calendars]);
/// The rules that the encoding states. Terms are not listed, since it matches on each.
const FOR_PORTFOLIO: Features = PLANNABLE.and(&[
    Feature::Levels,
    Feature::Splitting,
    Feature::CapacityChanges,
    Feature::Providers,
    Feature::Setups,
    Feature::Production,
    Feature::OverfullStocks,
    Feature::Energy,
    Feature::States,
    Feature::Needs,
    Feature::Spans,
    Feature::Rules,
    Feature::ConditionalLinks,
    Feature::Batches,
    Feature::Blocking,
    Feature::OpenRanges,
    Feature::Changeovers,
    Feature::AttachedSetups,
    Feature::Deliveries,
    Feature::InnerLimits,
]);

pub fn check(model: &Model, ranks: &[Sum], options: &Options) -> Result<(), SolveError> {
    let refuse = |cause: String| Err(SolveError::Unsupported(cause));
    let pieces: i64 = model.tasks.iter().filter_map(|task| Some(forced_pieces(task, task.split.limits()?) - 1)).sum();
    if pieces > MOST_PIECES {
        return refuse(format!("the limits on splitting force {pieces} pauses, and the most is {MOST_PIECES}"));
    }
    if let Some(task) = spends_by_unknown_breaks(model) {
        let name = quoted(&task.name);
        return refuse(format!(
            "{name} pauses over the breaks of resources that meet its needs, which does not combine with its use of energy or the capacity that it provides"
        ));
    }
    let pauses = weekly_pauses(model);
    if pauses > MOST_WEEKLY_PAUSES {
        return refuse(format!(
            "the tasks could pause over {pauses} breaks of their calendars, and the most is {MOST_WEEKLY_PAUSES}"
        ));
    }
    if options.earlier.is_some() && (model.is_uncertain() || options.method == Method::Pcp) {
        return refuse("replanning does not cover uncertain durations or method pcp".to_owned());
    }
    if let Some(resumed) = &options.resumed {
        if options.earlier.is_some() {
            return refuse("replanning cannot resume from an earlier result".to_owned());
        }
        if resumed.bound.as_ref().is_some_and(|bound| bound.values().len() != ranks.len()) {
            return refuse("the result to resume from is not one of this model: its objective differs".to_owned());
        }
        if let Some(violation) = check_outcome(model, resumed).first() {
            return refuse(format!("the result to resume from is not one of this model: {violation}"));
        }
    }
    let features = model.rule_features();
    let beyond = |accepted: Features| features.beyond(accepted).next().map(Feature::name);
    if let Some(feature) = beyond(PLANNABLE).filter(|_| options.plan) {
        return refuse(format!("plans do not cover {feature}"));
    }
    let (uncovered, most_tasks) = match options.method {
        Method::Auto => {
            return beyond(FOR_PORTFOLIO).map_or(Ok(()), |it| refuse(format!("the solver does not cover {it}")));
        }
        Method::Irs { variant: IrsVariant::AllPairs, .. } => (beyond(FOR_MACHINES), MOST_TASKS_FOR_ALL_PAIRS),
        Method::Irs { .. } => (beyond(FOR_MACHINES), usize::MAX),
        Method::Pcp => (beyond(FOR_PCP), MOST_TASKS_FOR_PCP),
        Method::Sat => (beyond(FOR_SAT), usize::MAX),
        Method::Disjunctive | Method::Conflict | Method::Ranking => (beyond(FOR_MACHINES), MOST_TASKS_FOR_BACKTRACKING),
    };
    let name = options.method.name();
    if options.earlier.is_some() && is_second_opinion(options.method) {
        return refuse(format!("method {name} does not cover replanning"));
    }
    let other_objective =
        (!matches!(ranks, [only] if is_makespan(only))).then_some("objectives other than the makespan");
    match uncovered.or(other_objective) {
        Some(feature) => refuse(format!("method {name} does not cover {feature}")),
        None if model.tasks.len() > most_tasks => {
            refuse(format!("method {name} takes at most {most_tasks} tasks with these settings"))
        }
        None => Ok(()),
    }
}

fn weekly_pauses(model: &Model) -> i64 {
    if !model.has_calendars() {
        return 0;
    }
    let mut calendars = WorkingTimes::new(model);
    let mut total: i64 = 0;
    for task in model.tasks.iter().filter(|task| task.split != Split::Never) {
        let of_modes = task.modes.iter().map(|mode| {
            calendars.of_mode(task, mode).weekly_pauses(if mode.duration.most() == UNLIMITED {
                mode.duration.least()
            } else {
                mode.duration.most()
            })
        });
        total = total.saturating_add(of_modes.max().unwrap_or(0));
    }
    total
}

/// The rules on energy and on provided capacity must know in advance when a task works.
fn spends_by_unknown_breaks(model: &Model) -> Option<&Task> {
    let candidates = Candidates::new(model);
    let has_breaks = |&id: &ResourceId| model[id].as_renewable().is_some_and(Renewable::has_breaks);
    let is_unknown = |mode: &Mode| {
        let spends = !mode.provides.is_empty() || mode.uses.iter().any(|&(id, _)| model[id].as_renewable().is_none());
        spends && mode.needs.iter().flat_map(|need| candidates.of(need)).any(has_breaks)
    };
    model.tasks.iter().find(|task| task.split == Split::OverBreaks && task.modes.iter().any(is_unknown))
}
