//! Why a plan cannot be kept, in the model's own names.

use std::fmt;

use super::span;
use crate::text::quoted;
use crate::{Model, TaskId, Time};

/// The most causes that the text names.
const NAMED_CAUSES: usize = 12;

/// A demand of the model or the plan, by the position of its task, link or pair. They sort as the
/// text lists them, so that a long chain of precedences does not crowd out the limit that it breaks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Cause {
    Makespan(usize, Time),
    Horizon(usize, Time),
    Deadline(usize, Time),
    Release(usize),
    MaxLag(usize, Time),
    MinLag(usize),
    Pair(usize),
    Duration(usize),
}

/// Demands that no dispatcher can keep together. The text names them.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Uncontrollable {
    /// The positions in the order, rising, of the pairs among them. These pairs alone are uncontrollable too.
    pub pairs: Vec<usize>,
    named: String,
}

impl Uncontrollable {
    pub(super) fn new(model: &Model, order: &[(TaskId, TaskId)], mut causes: Vec<Cause>) -> Self {
        causes.sort_unstable();
        causes.dedup();
        let mut names: Vec<_> = causes.iter().take(NAMED_CAUSES).map(|cause| cause.describe(model, order)).collect();
        if causes.len() > names.len() {
            names.push(format!("and {} more", causes.len() - names.len()));
        }
        let pairs = causes.iter().filter_map(|&cause| if let Cause::Pair(pair) = cause { Some(pair) } else { None });
        Self { pairs: pairs.collect(), named: names.join("; ") }
    }
}

impl fmt::Display for Uncontrollable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "no dispatcher can always keep these together: {}", self.named)
    }
}

impl std::error::Error for Uncontrollable {}

impl Cause {
    fn describe(self, model: &Model, order: &[(TaskId, TaskId)]) -> String {
        let name = |task: usize| quoted(&model.tasks[task].name);
        let ends = |link: usize| {
            let link = &model.links[link];
            format!("from {} to {}", name(link.from.index()), name(link.to.index()))
        };
        match self {
            Self::Makespan(task, time) => format!("{} ends within the makespan of {time}", name(task)),
            Self::Horizon(task, time) => format!("{} ends by the horizon at {time}", name(task)),
            Self::Deadline(task, time) => format!("{} ends by its deadline at {time}", name(task)),
            Self::Release(task) => format!("{} starts at {} or later", name(task), model.tasks[task].release),
            Self::MaxLag(link, lag) => format!("a lag of at most {lag} {}", ends(link)),
            Self::MinLag(link) => format!("a lag of at least {} {}", model.links[link].min, ends(link)),
            Self::Pair(pair) => {
                format!("the plan puts {} before {}", name(order[pair].0.index()), name(order[pair].1.index()))
            }
            Self::Duration(task) => {
                let (best, worst) = span(model, task);
                format!("{} takes from {best} to {worst}", name(task))
            }
        }
    }
}
