//! A time by which some best schedule ends, if there is any schedule.
//!
//! After the last date that a model names, nothing depends on absolute time. An idle stretch there
//! can be shortened until a lag, a setup or a least pause across it is tight, and no objective gets
//! worse. So that date, all the work and all those waits add up to a safe horizon.
//! Calendars and energy periods repeat for ever, so with them it can be shortened only by whole cycles.

use gantline_model::{
    Candidates, Demand, Duration, Features, Mode, Model, ResourceId, ResourceKind, Split, Task, Term, Time, UNLIMITED,
    WorkingTimes,
};

use super::PLAIN;
use super::goal::{Goal, is_makespan};
use super::project::{FOREVER, Project};

pub fn safe(model: &Model, goal: &Goal, features: Features, project: &Project) -> Time {
    let derived =
        if features.are_among(PLAIN) && !goal.rewards_delay(model) { project.horizon() } else { general(model, goal) };
    let caps = goal.caps.iter().filter(|(sum, _)| is_makespan(sum)).map(|(_, cap)| *cap);
    caps.chain(model.horizon).fold(derived, Time::min)
}

fn general(model: &Model, goal: &Goal) -> Time {
    let Some(by_sums) = waits_of_sums(model).filter(|_| can_be_shortened(model, goal)) else { return FOREVER };
    let renewables = || model.resources.iter().filter_map(|resource| resource.as_renewable());
    let of_resources =
        renewables().flat_map(|rule| rule.changes.iter().map(|change| &change.during).chain(&rule.breaks));
    let of_tasks = model
        .tasks
        .iter()
        .flat_map(|task| task.breaks.iter().chain(task.split.limits().into_iter().flat_map(|limits| &limits.required)));
    let is_early = goal.counts(Term::Earliness);
    let dues = model.tasks.iter().filter_map(Task::earliness).map(|(from, _)| from).filter(|_| is_early);
    let dues = dues.chain(model.tasks.iter().filter_map(|task| task.earliest_end)).chain(deliveries(model));
    let dates =
        of_resources.chain(of_tasks).map(|interval| interval.end).chain(model.tasks.iter().map(|task| task.release));
    let rhythm = Rhythm::of(model);
    let last_date = dates.chain(dues).fold(rhythm.repeats_from, Time::max);

    let setup = renewables().flat_map(|rule| &rule.setups).map(|setup| setup.time).fold(0, Time::max);
    // An idle stretch shrinks only by whole cycles of all periods, and
    // only while the work on its two sides stays in different periods. That leaves less than two cycles.
    let cycle = model.resources.iter().fold(rhythm.week.into(), |cycle: i128, resource| match &resource.kind {
        ResourceKind::Energy(energy) => {
            (cycle / gcd(cycle, energy.period.into()) * i128::from(energy.period)).min(FOREVER.into())
        }
        _ => cycle,
    });
    let links = model.links.iter().chain(model.conditional_links.iter().map(|conditional| &conditional.link));
    let lags = links.map(|link| i128::from(link.min.max(0) + link.max.map_or(0, |max| (-max).max(0))));
    let of_task = |(task, &stretch): (&Task, &Time)| {
        // A blocking task can hold a resource without any work.
        let work = task.modes.iter().map(|mode| needed_work(task, mode)).fold(task.blocking.into(), Time::max);
        let (pauses, pause) = task.split.limits().map_or((0, 0), |limits| {
            let may_not_merge = limits.min_pause > 1 || limits.max_piece.is_some() || limits.min_pauses > 0;
            let pauses = (work / limits.min_piece.max(1)).min(limits.max_pauses.unwrap_or(Time::MAX));
            (i128::from(pauses), if may_not_merge { limits.min_pause.max(1) } else { 0 })
        });
        (i128::from(stretch) + i128::from(work + setup) + pauses * i128::from(pause) + (pauses + 1) * 2 * (cycle - 1))
            .min(FOREVER.into())
    };
    (i128::from(last_date) + by_sums + lags.chain(model.tasks.iter().zip(&rhythm.stretches).map(of_task)).sum::<i128>())
        .min(FOREVER.into()) as Time
}

/// A stretch in which only tasks with a range go on counts as idle, once they have done their least. They keep one
/// unit, since a task of no length is on no resource. A pattern of pieces may need all the work.
fn needed_work(task: &Task, mode: &Mode) -> Time {
    let (least, most) = (mode.duration.least(), mode.duration.most());
    let is_range = matches!(mode.duration, Duration::Range { .. });
    if most == UNLIMITED || is_range && task.split.limits().is_none() { least.max(1).min(most) } else { most }
}

/// False if a measure rewards delay, or if an open-ended task must keep a pattern of pieces.
fn can_be_shortened(model: &Model, goal: &Goal) -> bool {
    let is_open = |task: &Task| task.modes.iter().any(|mode| mode.duration.most() == UNLIMITED);
    let mut measures = model.measures.iter().enumerate();
    !measures.any(|(at, measure)| measure.rewards_delay() && goal.counts(Term::Measure(at)))
        && !model.tasks.iter().any(|task| task.split.limits().is_some() && is_open(task))
}

fn deliveries(model: &Model) -> impl Iterator<Item = Time> {
    let stocks = model
        .resources
        .iter()
        .filter_map(|it| if let ResourceKind::Stock(stock) = &it.kind { Some(stock) } else { None });
    stocks.flat_map(|stock| &stock.deliveries).map(|delivery| delivery.time)
}

/// The waits that sums can force, as dates and lags do. `None` if one weighs times against each other in another
/// way, such as "twice as late", which no horizon is known to be enough for.
fn waits_of_sums(model: &Model) -> Option<i128> {
    let mut waits = 0;
    for rule in &model.rules {
        let Demand::Sum { summands, min, max } = &rule.demand else { continue };
        let of_facts: i128 = summands.iter().filter(|it| !it.is_time()).map(|it| i128::from(it.times.abs())).sum();
        for (sign, limit) in [(1, max), (-1, min)].into_iter().filter_map(|(sign, limit)| Some((sign, (*limit)?))) {
            let factors = summands.iter().filter(|it| it.is_time() && it.times != 0).map(|it| sign * it.times);
            let (rising, falling): (Vec<i64>, Vec<i64>) = factors.partition(|&factor| factor > 0);
            match (&rising[..], &falling[..]) {
                (_, []) => continue,
                ([], _) => {}
                ([up], [down]) if *up == -down => {}
                _ => return None,
            }
            waits += (of_facts - i128::from(sign * limit)).max(0);
        }
    }
    Some(waits)
}

/// What the calendars of a model come to, once their exceptions are past.
struct Rhythm {
    repeats_from: Time,
    /// The length of the week that they share, or 1.
    week: Time,
    /// For each task, the most time for which it then pauses over breaks.
    stretches: Vec<Time>,
}

impl Rhythm {
    fn of(model: &Model) -> Self {
        let mut rhythm = Self { repeats_from: 0, week: 1, stretches: vec![0; model.tasks.len()] };
        let mut calendars = WorkingTimes::new(model);
        if !model.has_calendars() {
            return rhythm;
        }
        let candidates = Candidates::new(model);
        for resource in 0..model.resources.len() {
            let calendar = calendars.of_resource(ResourceId::new(resource));
            rhythm.repeats_from = rhythm.repeats_from.max(calendar.repeats_from());
            rhythm.week = rhythm.week.max(calendar.period());
        }
        for (task, stretch) in model.tasks.iter().zip(&mut rhythm.stretches) {
            for mode in &task.modes {
                let calendar = calendars.of_mode(task, mode);
                rhythm.repeats_from = rhythm.repeats_from.max(calendar.repeats_from());
                rhythm.week = rhythm.week.max(calendar.period());
                if task.split == Split::OverBreaks {
                    let work = needed_work(task, mode);
                    let has_calendar =
                        |id: &ResourceId| model[*id].as_renewable().is_some_and(|it| it.calendar.is_some());
                    // A team that works at all shares at least one unit a week.
                    let span = match mode.needs.iter().flat_map(|need| candidates.of(need)).any(has_calendar) {
                        true => (work + 1).saturating_mul(rhythm.week),
                        false => calendar.longest_span(work),
                    };
                    *stretch = (span - work).max(*stretch);
                }
            }
        }
        rhythm
    }
}

pub fn gcd(a: i128, b: i128) -> i128 {
    if b == 0 { a } else { gcd(b, a % b) }
}
