//! The solver's own count of the objective. The checker has another, and the two must agree on every result.

use std::collections::HashMap;

use gantline_model::exhaustive::TermCase;
use gantline_model::{Model, Placement, Quantity, Renewable, Schedule, Setup, Sum, Summand, Task, Term, Time};

use super::splitting::lets_go;

/// The value of a sum in a valid schedule, held to the range of `i64`.
pub fn evaluate(model: &Model, schedule: &Schedule, sum: &Sum) -> i64 {
    let mut total: i128 = 0;
    for &(term, weight) in sum.terms.iter().filter(|(_, weight)| *weight != 0) {
        total = total.saturating_add(of_term(model, schedule, term).saturating_mul(weight.into()));
    }
    total.clamp(i64::MIN.into(), i64::MAX.into()) as i64
}

fn of_term(model: &Model, schedule: &Schedule, term: Term) -> i128 {
    let rows = || model.tasks.iter().zip(&schedule.tasks);
    let present = || rows().filter_map(|(task, row)| Some((task, row.as_ref()?)));
    let weighted = |of_end: fn(&Task, Time) -> Time| {
        present().map(|(task, at)| i128::from(task.weight) * i128::from(of_end(task, at.end))).sum::<i128>()
    };
    let cost = |(task, row): (&Task, &Option<Placement>)| match row {
        Some(at) => i128::from(task.modes[at.mode].cost),
        None => i128::from(task.skip_cost),
    };
    match term.case() {
        TermCase::Makespan => present().map(|(_, at)| at.end).fold(0, Time::max).into(),
        TermCase::Completion => weighted(|_, end| end),
        TermCase::Tardiness => weighted(|task, end| task.due.map_or(0, |due| end.max(due) - due)),
        TermCase::Earliness => {
            let windows = present().filter_map(|(task, at)| Some((task.earliness()?, at.end)));
            windows.map(|((from, weight), end)| i128::from(weight) * i128::from(from - end.min(from))).sum()
        }
        TermCase::LateTasks => weighted(|task, end| task.due.is_some_and(|due| end > due).into()),
        TermCase::MaxLateness => present().filter_map(|(task, at)| Some(at.end - task.due?)).max().unwrap_or(0).into(),
        TermCase::Cost => {
            let is_paid = |rule: &Renewable| rule.rate > 0 || rule.setups.iter().any(|setup| setup.cost > 0);
            let paid =
                |rule: &Renewable, visits: &[Visit]| running_cost(rule, visits) + of_setups(rule, visits, |it| it.cost);
            rows().map(cost).sum::<i128>() + of_resources(model, schedule, is_paid, paid)
        }
        TermCase::SetupTime => of_resources(
            model,
            schedule,
            |rule| !rule.setups.is_empty(),
            |rule, visits| of_setups(rule, visits, |it| it.time),
        ),
        TermCase::Peak => of_resources(
            model,
            schedule,
            |rule| rule.peak_weight > 0,
            |rule, visits| i128::from(rule.peak_weight) * i128::from(peak(visits)),
        ),
        TermCase::Measure(at) => total(model, schedule, &model.measures[at].summands),
        TermCase::End(task) => schedule.get(task).map_or(0, |at| at.end).into(),
    }
}

pub fn total(model: &Model, schedule: &Schedule, summands: &[Summand]) -> i128 {
    let mut total = 0;
    for summand in summands {
        let value = match summand.quantity {
            Quantity::Time(task, point) => schedule.get(task).map_or(0, |at| at.time(point)),
            Quantity::Fact(fact) => i64::from(fact.holds(model, schedule)),
        };
        total += i128::from(summand.times) * i128::from(value);
    }
    total
}

/// A task that holds a resource for some time.
#[derive(Clone)]
pub struct Visit<'a> {
    task: &'a Task,
    at: &'a Placement,
    amount: i64,
}

/// For each resource that `counts`, its visits by start.
pub fn visits<'a>(
    model: &'a Model,
    schedule: &'a Schedule,
    counts: impl Fn(&Renewable) -> bool,
) -> Vec<Vec<Visit<'a>>> {
    let counted: Vec<bool> = model.resources.iter().map(|it| it.as_renewable().is_some_and(&counts)).collect();
    if !counted.contains(&true) {
        return Vec::new();
    }
    let mut visits = vec![Vec::new(); counted.len()];
    for (task, row) in model.tasks.iter().zip(&schedule.tasks) {
        let Some(at) = row.as_ref().filter(|at| at.start < at.end) else { continue };
        for (resource, amount) in at.uses(task).filter(|(resource, _)| counted[resource.index()]) {
            visits[resource.index()].push(Visit { task, at, amount });
        }
    }
    visits.iter_mut().for_each(|own| own.sort_unstable_by_key(|visit| visit.at.start));
    visits
}

fn of_resources(
    model: &Model,
    schedule: &Schedule,
    counts: impl Fn(&Renewable) -> bool,
    value: impl Fn(&Renewable, &[Visit]) -> i128,
) -> i128 {
    let visited = model.resources.iter().zip(visits(model, schedule, counts)).filter(|(_, visits)| !visits.is_empty());
    visited.filter_map(|(resource, visits)| Some(value(resource.as_renewable()?, &visits))).sum()
}

/// One visit for each batch, or on a machine each visit.
fn runs<'v, 'a>(visits: &'v [Visit<'a>]) -> impl Iterator<Item = &'v Visit<'a>> {
    visits.chunk_by(|a, b| a.at.start == b.at.start).map(|batch| &batch[0])
}

fn running_cost(rule: &Renewable, visits: &[Visit]) -> i128 {
    let worked = |visit: &Visit| visit.at.work(visit.task).map(|it| i128::from(it.end - it.start)).sum::<i128>();
    let units: i128 = match rule.batch {
        true => runs(visits).map(worked).sum(),
        false => visits.iter().map(|visit| i128::from(visit.amount) * worked(visit)).sum(),
    };
    units.saturating_mul(rule.rate.into())
}

fn of_setups(rule: &Renewable, visits: &[Visit], of: fn(&Setup) -> i64) -> i128 {
    if rule.setups.is_empty() {
        return 0;
    }
    let mut happenings: HashMap<(Option<&str>, &str), i128> = HashMap::new();
    // `Some(None)` before the first run, and `None` after one without a family.
    let mut last = Some(None);
    for family in runs(visits).map(|visit| visit.task.family.as_deref()) {
        if let Some(pair) = last.zip(family) {
            *happenings.entry(pair).or_default() += 1;
        }
        last = family.map(Some);
    }
    let times = |setup: &Setup| happenings.get(&(setup.after(), setup.to.as_str())).copied().unwrap_or(0);
    rule.setups.iter().filter(|setup| of(setup) != 0).map(|setup| times(setup) * i128::from(of(setup))).sum()
}

/// The most that is in use at one time.
pub fn peak(visits: &[Visit]) -> i64 {
    let mut steps = Vec::with_capacity(2 * visits.len());
    for Visit { task, at, amount } in visits {
        if lets_go(task) {
            steps.extend(at.work(task).flat_map(|piece| [(piece.start, *amount), (piece.end, -amount)]));
        } else {
            steps.extend([(at.start, *amount), (at.end, -amount)]);
        }
    }
    steps.sort_unstable();
    steps.into_iter().fold((0, 0), |(load, most), (_, by)| (load + by, i64::max(most, load + by))).1
}
