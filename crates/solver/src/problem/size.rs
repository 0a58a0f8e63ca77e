//! What it takes to work on a problem, estimated beforehand, so that nothing is built that would not fit.

use gantline_engine::MAX_VALUE;
use gantline_model::{Constraint, Demand, Feature, Features, Model, Resource, SplitLimits, Task, Time, WorkingTimes};

use super::PLAIN;
use super::pools::Pools;
use super::project::Project;
use super::splitting::may_pause;

/// The most memory for one encoding, and for all that are in use at a time.
const MOST_BYTES: usize = 500 << 20;
pub const MOST_BYTES_IN_ALL: usize = 1000 << 20;
/// About the memory and the work for a mode, for a variable with its edges or rules, and for a literal in a clause.
const OF_MODE: Cost = Cost { bytes: 1000, ticks: 100 };
const OF_VARIABLE: Cost = Cost { bytes: 500, ticks: 300 };
const OF_CELL: Cost = Cost { bytes: 120, ticks: 60 };

struct Cost {
    bytes: usize,
    ticks: usize,
}

/// About the variables, edges and rules of one piece of a split task.
const VARIABLES_OF_A_PIECE: usize = 15;

/// The spare pieces of a first encoding, and the most in a relaxed one.
pub const FEW_PIECES: usize = 3;
/// Breaks add at most this many pieces to a first encoding.
pub const MOST_PIECES_BY_BREAKS: i64 = 20;

#[derive(Clone, Copy)]
pub struct Size {
    /// About the work of a step that handles each task, link and calendar a few times.
    pub pass_ticks: usize,
    modes: usize,
    /// Each choice of a task's mode is tied to each of its values: its lengths, and its amount of each resource.
    cells: usize,
    /// For setups, providers that pause, and the pieces that limits force.
    pub extra_variables: usize,
    /// What one more piece for each split task adds to those.
    variables_per_spare_piece: usize,
}

/// The most pieces that the task can have.
pub fn most_pieces(task: &Task, limits: &SplitLimits) -> i64 {
    let longest = task.modes.iter().map(|mode| mode.duration.most()).max().unwrap_or(0);
    (longest / limits.min_piece.max(1)).min(limits.max_pauses.map_or(i64::MAX, |pauses| pauses + 1)).max(1)
}

/// About the fewest pieces with which the task can keep its own limits.
pub fn forced_pieces(task: &Task, limits: &SplitLimits) -> i64 {
    let longest = task.modes.iter().map(|mode| mode.duration.least()).max().unwrap_or(0);
    let by_length = limits.max_piece.map_or(1, |most| (longest + most.max(1) - 1) / most.max(1));
    by_length.max(limits.min_pauses + 1).max(limits.required.len() as i64).min(most_pieces(task, limits))
}

impl Size {
    pub fn of(model: &Model, features: Features, project: &Project, pools: &Pools, horizon: Time) -> Self {
        let modes = model.tasks.iter().map(|task| task.modes.len()).sum();
        let of_tasks = model.tasks.len() * if features.are_among(PLAIN) { 400 } else { 1900 };
        let pass_ticks = of_tasks + 100 * (modes + project.successors.total());
        let mut size = Self { pass_ticks, modes, cells: 0, extra_variables: 0, variables_per_spare_piece: 0 };
        let mut users = vec![0usize; model.resources.len()];
        let mut calendars = WorkingTimes::new(model);
        let mut last_user = vec![usize::MAX; model.resources.len()];
        for (index, task) in model.tasks.iter().enumerate().filter(|_| !features.are_among(PLAIN)) {
            let mut most_breaks = 0;
            let mut values = task.modes.len();
            for mode in &task.modes {
                let breaks = calendars.of_mode(task, mode).most_breaks_before(horizon.min(MAX_VALUE)) as usize;
                most_breaks = breaks.max(most_breaks);
                size.pass_ticks += 30 * task.breaks.len();
                if !mode.provides.is_empty() && may_pause(model, task) {
                    size.extra_variables =
                        size.extra_variables.saturating_add(breaks.saturating_mul(3 * mode.provides.len()));
                }
                let amounts = mode.uses.iter().chain(&mode.provides).chain(&mode.consumes).chain(&mode.produces);
                let picks = mode.needs.iter().flat_map(|need| pools.of_need(need)).copied();
                size.extra_variables = size.extra_variables.saturating_add(picks.clone().count());
                for resource in amounts.map(|&(resource, _)| resource).chain(picks) {
                    if std::mem::replace(&mut last_user[resource.index()], index) != index {
                        values += 1;
                        users[resource.index()] += 1;
                    }
                }
            }
            size.cells += (task.modes.len() - 1) * values;
            if let Some(limits) = task.split.limits() {
                let of_piece = VARIABLES_OF_A_PIECE + limits.required.len() + 2 * task.modes.len();
                let pieces = forced_pieces(task, limits)
                    .max(most_pieces(task, limits).min(most_breaks as i64).min(MOST_PIECES_BY_BREAKS));
                size.extra_variables = size.extra_variables.saturating_add(pieces as usize * of_piece);
                size.variables_per_spare_piece += of_piece;
            }
        }
        let has_successors = features.has_any(&[Feature::Changeovers, Feature::AttachedSetups]);
        let of_resource = |(resource, &count): (&Resource, &usize)| match resource.as_renewable() {
            Some(rule) if rule.batch || has_successors && !rule.setups.is_empty() => 2 * count * count,
            Some(rule) if !rule.setups.is_empty() => count * count / 2,
            _ => 0,
        };
        let of_rule = |rule: &Constraint| match &rule.demand {
            Demand::SameOrder(lists) => lists.iter().map(|list| list.len().pow(2) / 8).sum(),
            Demand::Consecutive(_, machine) => 2 * users[machine.index()],
            Demand::Same(tasks, among) | Demand::Different(tasks, among) => tasks.len() * among.len() / 8,
            Demand::AnyOf(_) | Demand::Sum { .. } | Demand::AllOrNone(_) => 1,
        };
        let pairs: usize =
            model.resources.iter().zip(&users).map(of_resource).chain(model.rules.iter().map(of_rule)).sum();
        size.extra_variables = size.extra_variables.saturating_add(pairs);
        size
    }

    fn total(&self, spare_pieces: usize, of: fn(&Cost) -> usize) -> usize {
        let variables = self.extra_variables.saturating_add(spare_pieces * self.variables_per_spare_piece);
        variables.saturating_mul(of(&OF_VARIABLE)).saturating_add(self.modes * of(&OF_MODE) + self.cells * of(&OF_CELL))
    }

    /// About the memory of an encoding with this many spare pieces.
    pub fn encoding_bytes(&self, spare_pieces: usize) -> usize {
        self.total(spare_pieces, |cost| cost.bytes)
    }

    /// About the work of building that encoding; `None` if it would take too much memory.
    pub fn encoding_ticks(&self, spare_pieces: usize) -> Option<usize> {
        (self.encoding_bytes(spare_pieces) <= MOST_BYTES)
            .then(|| self.pass_ticks + self.total(spare_pieces, |cost| cost.ticks))
    }
}
