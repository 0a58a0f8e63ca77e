use std::borrow::Cow;

use crate::{Feature, Model, Renewable, Resource, Setup, Task, TaskId, Time};

/// A measure of a schedule. Each runs over the present tasks, and is 0 where there is none.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Term {
    /// The latest end.
    Makespan,
    /// Σ weight · end.
    Completion,
    /// Σ weight · max(0, end − due).
    Tardiness,
    /// Σ early weight · max(0, due from − end).
    Earliness,
    /// Σ weight of the tasks that end after their due date.
    LateTasks,
    /// The largest end − due, which may be negative.
    MaxLateness,
    /// Σ cost of the picked modes + Σ skip cost of the absent tasks + the resources' rates and changeovers.
    Cost,
    /// The end of one task, such as the last of a project.
    End(TaskId),
    /// Σ time of the setups that happen.
    SetupTime,
    /// Σ peak weight · the most that is in use of a resource at one time.
    Peak,
    /// The sum at this position in [`Model::measures`].
    Measure(usize),
}

#[doc(hidden)]
impl Term {
    /// The feature that it counts as.
    pub fn feature(self) -> Feature {
        match self {
            Self::Makespan => Feature::Makespan,
            Self::Completion => Feature::Completion,
            Self::Tardiness => Feature::Tardiness,
            Self::Earliness => Feature::Earliness,
            Self::LateTasks => Feature::LateTasks,
            Self::MaxLateness => Feature::MaxLateness,
            Self::Cost => Feature::Cost,
            Self::End(_) => Feature::TaskEnd,
            Self::SetupTime => Feature::SetupTime,
            Self::Peak => Feature::Peak,
            Self::Measure(_) => Feature::MeasureTerm,
        }
    }

    /// The task that it names.
    pub fn task(self) -> Option<TaskId> {
        if let Self::End(task) = self { Some(task) } else { None }
    }

    /// Whether it never grows when idle time is cut out of a schedule.
    pub fn is_regular(self, model: &Model) -> bool {
        match self {
            Self::Earliness => false,
            Self::Measure(at) => !model.measures[at].rewards_delay(),
            Self::SetupTime
            | Self::Peak
            | Self::Makespan
            | Self::Completion
            | Self::Tardiness
            | Self::LateTasks
            | Self::MaxLateness
            | Self::Cost
            | Self::End(_) => true,
        }
    }

    /// Its least and its greatest value in a schedule that ends by `horizon`.
    pub fn range(self, model: &Model, horizon: Time) -> (i128, i128) {
        let horizon = i128::from(horizon);
        let renewables = || model.resources.iter().filter_map(Resource::as_renewable);
        let provided = std::cell::LazyCell::new(|| {
            let amounts = model.tasks.iter().flat_map(|task| &task.modes).flat_map(|mode| &mode.provides);
            amounts.map(|&(_, amount)| i128::from(amount)).sum::<i128>()
        });
        let most_in_use = |rule: &Renewable| {
            i128::from(rule.changes.iter().map(|change| change.capacity).fold(rule.capacity, i64::max)) + *provided
        };
        let most_of_setups = |of: fn(&Setup) -> i64| {
            let largest = renewables().map(|rule| i128::from(rule.setups.iter().map(of).fold(0, i64::max)));
            largest.sum::<i128>() * model.tasks.len() as i128
        };
        let dues = model.tasks.iter().filter_map(|task| Some((i128::from(task.due?), i128::from(task.weight))));
        match self {
            Self::Completion => (0, model.tasks.iter().map(|task| i128::from(task.weight) * horizon).sum()),
            Self::Tardiness => (0, dues.map(|(due, weight)| weight * (horizon - due).max(0)).sum()),
            Self::Earliness => {
                let windows = model.tasks.iter().filter_map(Task::earliness);
                (0, windows.map(|(from, weight)| i128::from(weight) * i128::from(from.max(0))).sum())
            }
            Self::LateTasks => (0, dues.map(|(_, weight)| weight).sum()),
            Self::MaxLateness => {
                dues.fold((0, 0), |(least, most), (due, _)| (least.min(-due), most.max(horizon - due)))
            }
            Self::Cost => {
                let (least, most) = cost_of_choices(model);
                let running = renewables().map(|rule| i128::from(rule.rate) * most_in_use(rule) * horizon);
                (least, most + running.sum::<i128>() + most_of_setups(|setup| setup.cost))
            }
            Self::SetupTime => (0, most_of_setups(|setup| setup.time)),
            Self::Peak => (0, renewables().map(|rule| i128::from(rule.peak_weight) * most_in_use(rule)).sum()),
            Self::Measure(at) => model.measures[at].summands.iter().fold((0, 0), |(least, most), summand| {
                let extreme = i128::from(summand.times) * if summand.is_time() { horizon } else { 1 };
                (least + extreme.min(0), most + extreme.max(0))
            }),
            Self::Makespan | Self::End(_) => (0, horizon),
        }
    }
}

/// The least and the most that modes and absent tasks can cost.
fn cost_of_choices(model: &Model) -> (i128, i128) {
    model.tasks.iter().fold((0, 0), |(least, most), task| {
        let skipped = (task.optional || task.is_span()).then_some(task.skip_cost);
        let costs = task.modes.iter().map(|mode| mode.cost).chain(skipped).map(i128::from);
        (least + costs.clone().min().unwrap_or(0), most + costs.max().unwrap_or(0))
    })
}

/// Every term that names no task or measure.
pub const PLAIN_TERMS: [Term; 9] = [
    Term::Makespan,
    Term::Completion,
    Term::Tardiness,
    Term::Earliness,
    Term::LateTasks,
    Term::MaxLateness,
    Term::Cost,
    Term::SetupTime,
    Term::Peak,
];

/// Stands before the task's name in the name of a [`Term::End`].
pub const TASK_END_PREFIX: &str = "end:";

/// How files and reports spell a term. Panics if it names a task or a measure that `model` does not have.
pub fn term_name(model: &Model, term: Term) -> Cow<'static, str> {
    Cow::Borrowed(match term {
        Term::Makespan => "makespan",
        Term::Completion => "completion",
        Term::Tardiness => "tardiness",
        Term::Earliness => "earliness",
        Term::LateTasks => "late_tasks",
        Term::MaxLateness => "max_lateness",
        Term::Cost => "cost",
        Term::SetupTime => "setup_time",
        Term::Peak => "peak",
        Term::Measure(at) => return Cow::Owned(model.measures[at].name.clone()),
        Term::End(task) => return Cow::Owned(format!("{TASK_END_PREFIX}{}", model[task].name)),
    })
}

/// A sum of terms, each with a weight that is not negative. A single term converts to one.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Sum {
    /// Each term at most once.
    pub terms: Vec<(Term, i64)>,
}

impl Sum {
    /// The sum of these weighted terms.
    pub fn new(terms: impl IntoIterator<Item = (Term, i64)>) -> Self {
        Self { terms: terms.into_iter().collect() }
    }
}

impl From<Term> for Sum {
    fn from(term: Term) -> Self {
        Self::new([(term, 1)])
    }
}

/// What is minimised: the makespan by default. A term or a sum converts to one.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Objective {
    /// One or more; the first counts most, and each later one only breaks ties.
    pub ranks: Vec<Sum>,
    /// Whether results give its value as a list, even if it has one rank.
    pub is_list: bool,
}

impl Objective {
    /// A ranked objective: the first counts most.
    pub fn ranked(ranks: impl IntoIterator<Item = Sum>) -> Self {
        Self { ranks: ranks.into_iter().collect(), is_list: true }
    }
}

impl Default for Objective {
    fn default() -> Self {
        Term::Makespan.into()
    }
}

impl From<Term> for Objective {
    fn from(term: Term) -> Self {
        Sum::from(term).into()
    }
}

impl From<Sum> for Objective {
    fn from(sum: Sum) -> Self {
        Self { ranks: vec![sum], is_list: false }
    }
}
