//! All that the exports infer: a safe horizon, and each task's window by longest paths.

use gantline_model::exhaustive::KindCase;
use gantline_model::{Link, Model, Point, Split, Task, Time, WorkingTimes};

/// Whole numbers up to here are exact as floats, in which integer programs are solved.
pub const LARGEST: i64 = 1_000_000_000_000_000;

/// Paths cut short still give valid bounds, so they may stop after this many steps.
const PATH_STEPS: usize = 20_000_000;

/// One side of a link: if both tasks are present, the point `to` is at least `lag` after the point `from`.
#[derive(Clone, Copy)]
pub struct Lag {
    pub from: (usize, Point),
    pub to: (usize, Point),
    pub lag: Time,
}

pub fn lags(model: &Model) -> impl Iterator<Item = Lag> {
    model.links.iter().flat_map(|&Link { from, to, kind, min, max, .. }| {
        let (from, to) = ((from.index(), kind.points().0), (to.index(), kind.points().1));
        [Lag { from, to, lag: min }].into_iter().chain(max.map(|max| Lag { from: to, to: from, lag: -max }))
    })
}

pub struct Windows {
    /// If there is a schedule, some best one ends by then.
    pub horizon: Time,
    /// For each task, should it be present: the earliest start and the latest end. They may cross.
    pub tasks: Vec<(Time, Time)>,
}

impl Windows {
    pub fn new(model: &Model) -> Result<Self, String> {
        let latest = |task: &Task| task.deadline.into_iter().chain(model.horizon).min().unwrap_or(Time::MAX);
        let horizon = safe_horizon(model).min(model.tasks.iter().map(latest).max().unwrap_or(0).into());
        if horizon > LARGEST.into() {
            return Err(format!("a safe horizon is above {LARGEST}; give the model a horizon (--within)"));
        }
        let horizon = horizon as Time;

        // A task is two nodes: its start, and then its end. An optional one bounds no other task.
        let node = |(task, point): (usize, Point)| 2 * task + usize::from(point == Point::Finish);
        let least = |task: &Task| task.modes.iter().map(|mode| mode.duration.least()).min().unwrap_or(0);
        let (mut forward, mut backward) = (Vec::new(), Vec::new());
        for (index, task) in model.tasks.iter().enumerate() {
            forward.push((2 * index, 2 * index + 1, least(task)));
            backward.push((2 * index + 1, 2 * index, least(task)));
        }
        for Lag { from, to, lag } in lags(model) {
            forward.extend((!model.tasks[from.0].optional).then_some((node(from), node(to), lag)));
            backward.extend((!model.tasks[to.0].optional).then_some((node(to), node(from), lag)));
        }
        let mut heads: Vec<_> = model.tasks.iter().flat_map(|task| [task.release; 2]).collect();
        let mut tails: Vec<_> = model.tasks.iter().flat_map(|task| [-latest(task).min(horizon); 2]).collect();
        forward.sort_unstable();
        backward.sort_unstable_by(|a, b| b.cmp(a));
        lengthen(&mut heads, &forward, horizon + 1);
        lengthen(&mut tails, &backward, 1);
        let tasks = (0..model.tasks.len()).map(|task| (heads[2 * task], -tails[2 * task + 1])).collect();
        Ok(Self { horizon, tasks })
    }
}

/// Raises `values`, up to `cap`, until `values[to] ≥ values[from] + length` along each arc or the steps run out.
pub fn lengthen(values: &mut [Time], arcs: &[(usize, usize, Time)], cap: Time) {
    for _ in 0..=values.len().min(PATH_STEPS / arcs.len().max(1)) {
        let mut is_settled = true;
        for &(from, to, length) in arcs {
            let reached = values[from].saturating_add(length).min(cap);
            if values[from] > Time::MIN && reached > values[to] {
                values[to] = reached;
                is_settled = false;
            }
        }
        if is_settled {
            break;
        }
    }
}

/// Past the last date that the model names, an idle stretch can shrink, and no term gets worse, until a lag or a
/// setup across it is tight. With energy or calendars it shrinks only by common multiples of the periods, and only while its
/// two sides stay in different periods.
fn safe_horizon(model: &Model) -> i128 {
    let mut terms = model.objective.ranks.iter().flat_map(|sum| &sum.terms);
    let rewards_delay = terms.any(|&(term, _)| !term.is_regular(model));
    let mut last_date = 0;
    let mut longest_setup = 0;
    let mut cycle = 1_i128;
    for resource in &model.resources {
        match resource.kind.case() {
            KindCase::Renewable(rule) => {
                let stretches = rule.changes.iter().map(|change| &change.during);
                last_date = stretches.map(|stretch| stretch.end).fold(last_date, Time::max);
                longest_setup = rule.setups.iter().map(|setup| setup.time).fold(longest_setup, Time::max);
            }
            KindCase::Energy(energy) => {
                cycle = least_common_multiple(cycle, energy.period.into()).min(LARGEST.into());
            }
            KindCase::Stock(_) | KindCase::State => {}
        }
    }
    let mut span: i128 = lags(model).map(|it| i128::from(it.lag.max(0))).sum();
    let mut calendars = WorkingTimes::new(model);
    for task in &model.tasks {
        let mut longest_pause = 0;
        for mode in &task.modes {
            let calendar = calendars.of_mode(task, mode);
            last_date = last_date.max(calendar.repeats_from());
            cycle = least_common_multiple(cycle, calendar.period().into()).min(LARGEST.into());
            longest_pause = longest_pause.max(calendar.longest_span(mode.duration.most()) - mode.duration.most());
        }
        span += i128::from(if task.split == Split::OverBreaks { longest_pause } else { 0 });
    }
    for task in &model.tasks {
        let dates = task.due.filter(|_| rewards_delay).into_iter();
        last_date = dates.fold(last_date.max(task.release), Time::max);
        let work = task.modes.iter().map(|mode| mode.duration.most()).fold(0, Time::max);
        span += i128::from(work + longest_setup) + 2 * (cycle - 1);
    }
    i128::from(last_date) + span
}

fn least_common_multiple(a: i128, b: i128) -> i128 {
    let (mut divisor, mut rest) = (a, b);
    while rest > 0 {
        (divisor, rest) = (rest, divisor % rest);
    }
    a / divisor * b
}
