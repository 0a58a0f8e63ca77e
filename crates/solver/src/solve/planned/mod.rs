//! What a planner's project asks beyond its objective: its stored dates as a start, and its preferences among
//! equally good schedules.

pub mod hammocks;
mod network;
mod shifts;

use gantline_model::exhaustive::TermCase;
use gantline_model::{Model, Schedule, Sum, Task, TaskId, Term, check_schedule};

use self::network::Network;
use crate::problem::objective::evaluate;

/// Lower priorities than so many count as the lowest.
const MOST_PRIORITIES: usize = 16;
/// The tasks of one priority whose ends are counted.
const MOST_ENDS: usize = 1000;

/// What is known of a model before any search.
#[derive(Default)]
pub struct Outset {
    /// Each task as early as its links and its calendar allow. It may break any other rule.
    earliest: Option<Schedule>,
    /// A valid schedule: the earliest one, or else that of the file's own dates, or else one in their order.
    pub schedule: Option<Schedule>,
}

impl Outset {
    /// Nothing, unless the model came from a planner's file.
    pub fn of(model: &Model) -> Self {
        let is_planned = model.tasks.iter().any(|task| task.tracking.is_some());
        let Some(network) = is_planned.then(|| Network::new(model)) else { return Self::default() };
        let is_valid = |schedule: &Schedule| check_schedule(model, schedule).is_empty();
        let earliest = network.earliest();
        let from_file = || {
            let stored = network.as_stored()?;
            if is_valid(&stored) { Some(stored) } else { shifts::levelled(&network, &stored).filter(is_valid) }
        };
        let schedule = earliest.clone().filter(is_valid).or_else(from_file);
        Self { earliest, schedule }
    }

    /// No schedule has less of `sum`.
    pub fn bound(&self, model: &Model, sum: &Sum) -> Option<i64> {
        let earliest = self.earliest.as_ref().filter(|_| sum.terms.iter().all(|&(term, _)| grows_with_ends(term)))?;
        Some(evaluate(model, earliest, sum))
    }
}

/// Whether the term depends on the ends of tasks alone, and never falls when one of them rises.
fn grows_with_ends(term: Term) -> bool {
    match term.case() {
        TermCase::Makespan
        | TermCase::Completion
        | TermCase::Tardiness
        | TermCase::LateTasks
        | TermCase::MaxLateness
        | TermCase::End(_) => true,
        TermCase::Earliness | TermCase::Cost | TermCase::SetupTime | TermCase::Peak | TermCase::Measure(_) => false,
    }
}

/// The sums to lower in turn among equally good schedules: the tardiness, and then the ends of the tasks of each
/// priority but the lowest.
pub fn tie_breaks(model: &Model) -> Vec<Sum> {
    let counts = |task: &Task| !task.helper && !task.is_span() && !task.is_finished();
    let mut priorities: Vec<i64> = model.tasks.iter().filter(|task| counts(task)).map(|task| task.priority).collect();
    priorities.sort_unstable();
    priorities.dedup();
    let ends = |&priority: &i64| {
        let ids = (0..model.tasks.len()).map(TaskId::new);
        let own = ids.filter(|&id| counts(&model[id]) && model[id].priority == priority);
        Sum::new(own.take(MOST_ENDS).map(|id| (Term::End(id), 1)))
    };
    let on_time = model.prefer_on_time.then(|| Sum::from(Term::Tardiness));
    on_time.into_iter().chain(priorities.iter().skip(1).rev().take(MOST_PRIORITIES).map(ends)).collect()
}

/// Whether some task has a place of its own in the room that the others leave.
pub fn needs_shifting(model: &Model) -> bool {
    model.tasks.iter().any(|task| task.helper || task.as_late_as_possible.is_some())
}

/// The schedule with each task that asks for it as late as it can be, and each helper as early. With `pulls_all`, so
/// is every other task. `None` if that breaks a rule or a cap.
pub fn shifted(model: &Model, schedule: &Schedule, caps: &[(Sum, i64)], pulls_all: bool) -> Option<Schedule> {
    let moved = shifts::shifted(&Network::new(model), schedule, pulls_all);
    let keeps_caps = || caps.iter().all(|(sum, cap)| evaluate(model, &moved, sum) <= *cap);
    (moved == *schedule || (check_schedule(model, &moved).is_empty() && keeps_caps())).then_some(moved)
}
