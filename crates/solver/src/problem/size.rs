//! What it takes to work on a problem, estimated beforehand, since those steps cannot be interrupted.

use gantline_model::{Mode, Model, SplitLimits, Task};

use super::features::{Features, may_pause};
use super::project::Project;

/// The most variables, beyond those of the tasks themselves, in one encoding.
const MOST_EXTRA_VARIABLES: usize = 1_000_000;
const MOST_MODES: usize = 300_000;
/// About the variables, edges and rules of one piece of a split task.
const VARIABLES_OF_A_PIECE: usize = 15;

/// Breaks add at most this many pieces to a first encoding.
pub const MOST_PIECES_BY_BREAKS: i64 = 20;

#[derive(Clone, Copy)]
pub struct Size {
    /// About the work of a step that handles each task, link and calendar a few times.
    pub pass_ticks: usize,
    modes: usize,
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
    pub fn of(model: &Model, features: Features, project: &Project) -> Self {
        let modes = model.tasks.iter().map(|task| task.modes.len()).sum();
        let pass_ticks = modes * if features.is_empty() { 500 } else { 2000 } + 100 * project.successors.total();
        let mut size = Self { pass_ticks, modes, extra_variables: 0, variables_per_spare_piece: 0 };
        let mut users_with_setups = vec![0usize; model.resources.len()];
        for task in model.tasks.iter().filter(|_| !features.is_empty()) {
            let rules = |mode: &Mode| {
                mode.uses
                    .iter()
                    .filter_map(|(resource, _)| Some((resource.index(), model[*resource].as_renewable()?)))
                    .collect::<Vec<_>>()
            };
            let mut most_breaks = 0;
            for mode in &task.modes {
                let breaks = task.breaks.len() + rules(mode).iter().map(|(_, rule)| rule.breaks.len()).sum::<usize>();
                most_breaks = breaks.max(most_breaks);
                size.pass_ticks += if task.breaks.is_empty() { 0 } else { 30 * breaks };
                size.extra_variables += if may_pause(model, task) { 3 * breaks * mode.provides.len() } else { 0 };
                rules(mode)
                    .iter()
                    .filter(|(_, rule)| !rule.setups.is_empty())
                    .for_each(|(resource, _)| users_with_setups[*resource] += 1);
            }
            if let Some(limits) = task.split.limits() {
                let of_piece = VARIABLES_OF_A_PIECE + limits.required.len() + 2 * task.modes.len();
                let pieces = forced_pieces(task, limits)
                    .max(most_pieces(task, limits).min(most_breaks as i64).min(MOST_PIECES_BY_BREAKS));
                size.extra_variables = size.extra_variables.saturating_add(pieces as usize * of_piece);
                size.variables_per_spare_piece += of_piece;
            }
        }
        size.extra_variables += users_with_setups.into_iter().map(|count| count * count / 2).sum::<usize>();
        size
    }

    /// About the work of encoding it with this many spare pieces; `None` if that would take too much memory.
    pub fn encoding_ticks(&self, spare_pieces: usize) -> Option<usize> {
        let extra = self.extra_variables.saturating_add(spare_pieces * self.variables_per_spare_piece);
        (extra <= MOST_EXTRA_VARIABLES && self.modes <= MOST_MODES).then(|| self.pass_ticks + 300 * extra)
    }
}
