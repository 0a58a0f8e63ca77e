//! All that the exports infer: a safe horizon, and each task's window by longest paths.

use gantline_model::{Link, Model, Point, Task, Time};

use crate::horizon::safe_horizon;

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

/// The sides of the links that have no condition.
pub fn lags(model: &Model) -> impl Iterator<Item = Lag> {
    model.links.iter().flat_map(sides)
}

pub fn sides(&Link { from, to, kind, min, max, .. }: &Link) -> impl Iterator<Item = Lag> + use<> {
    let (from, to) = ((from.index(), kind.points().0), (to.index(), kind.points().1));
    [Lag { from, to, lag: min }].into_iter().chain(max.map(|max| Lag { from: to, to: from, lag: -max }))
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
        // A span ends with one of its members.
        let given = model.tasks.iter().filter(|task| !task.is_span()).map(latest).max().unwrap_or(0);
        let horizon = match safe_horizon(model) {
            Ok(safe) => safe.min(given.into()),
            Err(_) if given < Time::MAX => given.into(),
            Err(cause) => {
                return Err(format!("no horizon is known to be safe, as {cause}; give the model one (--within)"));
            }
        };
        if horizon > LARGEST.into() {
            return Err(format!("a safe horizon is above {LARGEST}; give the model a horizon (--within)"));
        }
        let horizon = horizon as Time;

        // A task is two nodes: its start, and then its end. One that may be absent bounds no other task.
        let may_be_absent = model.may_be_absent();
        let node = |(task, point): (usize, Point)| 2 * task + usize::from(point == Point::Finish);
        let least = |task: &Task| task.modes.iter().map(|mode| mode.duration.least()).min().unwrap_or(0);
        let (mut forward, mut backward) = (Vec::new(), Vec::new());
        for (index, task) in model.tasks.iter().enumerate() {
            forward.push((2 * index, 2 * index + 1, least(task)));
            backward.push((2 * index + 1, 2 * index, least(task)));
        }
        for Lag { from, to, lag } in lags(model) {
            forward.extend((!may_be_absent[from.0]).then_some((node(from), node(to), lag)));
            backward.extend((!may_be_absent[to.0]).then_some((node(to), node(from), lag)));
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
