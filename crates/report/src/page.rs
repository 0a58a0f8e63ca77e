//! What a report or a picture is made from.

use gantline_model::{Model, Outcome, Schedule, TaskId, Time};

use crate::times::Times;

/// A result, and what else is known about it. Any of the slices may be empty.
#[derive(Clone, Copy, Debug)]
pub struct Page<'a> {
    /// The model that was solved.
    pub model: &'a Model,
    /// Its answer.
    pub outcome: &'a Outcome,
    /// Such as the name of the model's file.
    pub title: &'a str,
    /// What was assumed or not honoured in reading the model.
    pub notes: &'a [String],
    /// How much later each task could end, in the model's order.
    pub slack: &'a [Option<Time>],
    /// Tasks of which each holds up the next, from the first to the last.
    pub critical_chain: &'a [TaskId],
    /// How the search went, in order of time.
    pub history: &'a [Step],
    /// What follows "waits for" for each task, in the model's order. Each is safe to print.
    pub waits: &'a [Option<String>],
    /// The schedule that a replan started from.
    pub earlier: Option<&'a Schedule>,
    /// The time up to which it was kept.
    pub now: Time,
}

impl<'a> Page<'a> {
    /// A result of which nothing else is known.
    pub fn new(model: &'a Model, outcome: &'a Outcome) -> Self {
        let (title, notes, slack, critical_chain, history, waits, earlier, now) = Default::default();
        Self { model, outcome, title, notes, slack, critical_chain, history, waits, earlier, now }
    }

    /// What comes before this is past.
    pub(crate) fn status_time(&self) -> Option<Time> {
        Times::of(self.model).status().max(Some(self.now).filter(|&now| now > 0))
    }
}

/// The standing of a search at one moment, in the first rank of the objective.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Step {
    /// The time since the solve began.
    pub seconds: f64,
    /// The best objective so far.
    pub objective: Option<i64>,
    /// The best bound so far.
    pub bound: Option<i64>,
}
