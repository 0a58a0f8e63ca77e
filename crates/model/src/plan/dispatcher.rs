//! Carries out a plan as the durations become known.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};
use std::fmt;
use std::sync::Arc;

use super::rules::Rules;
use super::{END_OF_TIME, ORIGIN, Uncontrollable, end_of, event_count, span, start_of};
use crate::text::quoted;
use crate::{Model, Placement, Schedule, TaskId, Time, check, validate};

/// Carries out a plan: told what has started and ended, it says what may start, and by when it must.
///
/// Report events in the order of time, and the ends of an instant before asking what may start in
/// it. Whoever starts each task while it is [ready](Self::ready) keeps every rule of the model and
/// the guaranteed makespan. A call that fails changes nothing.
#[derive(Clone, Debug)]
pub struct Dispatcher<'a> {
    model: &'a Model,
    rules: Arc<Rules>,
    tasks: Vec<TaskState>,
    /// The time of the last event.
    now: Time,
    /// By earliest start: the tasks that await no further event.
    enabled: BTreeSet<(Time, usize)>,
    /// By latest start: the tasks that have not started.
    unstarted: BTreeSet<(Time, usize)>,
    /// By worst end.
    running: BTreeSet<(Time, usize)>,
}

/// A task that may start now.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Ready {
    /// The task.
    pub task: TaskId,
    /// It must start by this time. Another start or end may bring that forward, as far as its own instant.
    pub latest: Time,
}

/// Why a [`Dispatcher`] refuses a plan or a report. Its text uses the model's own names.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DispatchError(String);

impl fmt::Display for DispatchError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for DispatchError {}

#[derive(Clone, Debug, Default)]
struct TaskState {
    start: Option<Time>,
    end: Option<Time>,
    /// The rules that hold it back, and whose events are still to come.
    awaited: usize,
    /// It starts no earlier, whatever ends.
    floor: Time,
    /// Until when it waits for which task to end. The top one has not ended.
    waits: BinaryHeap<(Time, usize)>,
    /// The later of `floor` and `waits`, and its key in `enabled`.
    earliest: Time,
    latest: Time,
}

impl<'a> Dispatcher<'a> {
    /// A dispatcher at time 0 for the plan `order`, which guarantees `makespan`.
    ///
    /// Fails unless the model is well formed, has only what combines with uncertain durations, and
    /// the plan is valid for it.
    pub fn new(model: &'a Model, order: &[(TaskId, TaskId)], makespan: Time) -> Result<Self, DispatchError> {
        model.validate().map_err(|error| DispatchError(error.to_string()))?;
        if let Some(feature) = validate::beyond_dispatch(model) {
            return Err(DispatchError(format!("the dispatcher does not cover {feature}")));
        }
        if let Some(violation) = check::check_order(model, order).first() {
            return Err(DispatchError(violation.to_string()));
        }
        Self::for_valid(model, order, makespan, &|| false).map_err(|fault| DispatchError(fault.to_string()))
    }

    pub(super) fn for_valid(
        model: &'a Model,
        order: &[(TaskId, TaskId)],
        makespan: Time,
        stop: super::Stop,
    ) -> Result<Self, Uncontrollable> {
        let rules =
            Rules::new(model, order, makespan, stop).map_err(|causes| Uncontrollable::new(model, order, causes))?;
        let mut tasks = vec![TaskState { latest: END_OF_TIME, ..TaskState::default() }; model.tasks.len()];
        for event in 0..event_count(model) {
            rules.after[event].iter().chain(&rules.waits[event]).for_each(|&(task, _)| tasks[task].awaited += 1);
        }
        let enabled = (0..tasks.len()).filter(|&task| tasks[task].awaited == 0).map(|task| (0, task)).collect();
        let unstarted = (0..tasks.len()).map(|task| (END_OF_TIME, task)).collect();
        let mut dispatcher =
            Self { model, rules: Arc::new(rules), tasks, now: 0, enabled, unstarted, running: BTreeSet::new() };
        dispatcher.apply(ORIGIN);
        Ok(dispatcher)
    }

    /// The tasks that may start at `now`, the most urgent first.
    pub fn ready(&self, now: Time) -> Result<Vec<Ready>, DispatchError> {
        self.check_decision_at(now)?;
        let may_start = self.enabled.range(..=(now, usize::MAX));
        let mut ready: Vec<_> =
            may_start.map(|&(_, task)| Ready { task: TaskId::new(task), latest: self.tasks[task].latest }).collect();
        ready.sort_unstable_by_key(|ready| (ready.latest, ready.task));
        Ok(ready)
    }

    /// The first time at which a task is ready, unless an end brings it forward. `None` if every
    /// task has started, or none can be ready before the next end.
    pub fn next_start(&self) -> Option<Time> {
        self.enabled.first().map(|&(earliest, _)| earliest.max(self.now))
    }

    /// Whether every task has ended.
    pub fn is_finished(&self) -> bool {
        self.unstarted.is_empty() && self.running.is_empty()
    }

    /// Reports that `task` started at `time`. Fails unless it was ready then.
    pub fn started(&mut self, task: TaskId, time: Time) -> Result<(), DispatchError> {
        let state = self.state_of(task)?;
        if let Some(start) = state.start {
            return Err(self.fault(task.index(), format_args!("has already started, at {start}")));
        }
        self.check_decision_at(time)?;
        if state.awaited > 0 {
            return Err(self.fault(task.index(), format_args!("may not start at {time}: {}", self.awaited_by(task))));
        }
        if time < state.earliest {
            let unless = match state.waits.peek() {
                Some(&(_, other)) if time >= state.floor => format!(", unless {} ends first", self.name(other)),
                _ => String::new(),
            };
            let earliest = state.earliest;
            return Err(self.fault(task.index(), format_args!("may not start at {time}, only from {earliest}{unless}")));
        }
        self.start(task.index(), time);
        Ok(())
    }

    /// Reports that `task` ended at `time`. Fails unless that gives it a duration that the model allows.
    pub fn ended(&mut self, task: TaskId, time: Time) -> Result<(), DispatchError> {
        let state = self.state_of(task)?;
        let task = task.index();
        if let Some(end) = state.end {
            return Err(self.fault(task, format_args!("has already ended, at {end}")));
        }
        let start = state.start.ok_or_else(|| self.fault(task, "has not started"))?;
        let (best, worst) = span(self.model, task);
        if !(start + best..=start + worst).contains(&time) {
            let allowed = if best == worst { best.to_string() } else { format!("from {best} to {worst}") };
            return Err(self.fault(task, format_args!("runs from {start} to {time}, but its duration is {allowed}")));
        }
        self.check_event_at(time)?;
        self.end(task, time);
        Ok(())
    }

    /// Starts everything as early as it may.
    pub(super) fn play(mut self, duration: impl Fn(TaskId) -> Time) -> Schedule {
        let mut ends: BinaryHeap<Reverse<(Time, usize)>> = BinaryHeap::new();
        loop {
            let next = self.enabled.first().map(|&(earliest, task)| (earliest.max(self.now), task));
            if let Some(&Reverse((end, task))) = ends.peek()
                && next.is_none_or(|(start, _)| end <= start)
            {
                ends.pop();
                self.end(task, end);
            } else if let Some((start, task)) = next {
                let (best, worst) = span(self.model, task);
                ends.push(Reverse((start + duration(TaskId::new(task)).clamp(best, worst), task)));
                self.start(task, start);
            } else {
                let placement = |state: &TaskState| Some(Placement::new(state.start?, state.end?));
                return Schedule::new(self.tasks.iter().map(placement).collect());
            }
        }
    }

    fn start(&mut self, task: usize, time: Time) {
        let state = &mut self.tasks[task];
        (state.start, self.now) = (Some(time), time);
        self.enabled.remove(&(state.earliest, task));
        self.unstarted.remove(&(state.latest, task));
        self.running.insert((time + span(self.model, task).1, task));
        for &(waiter, lag) in &Arc::clone(&self.rules).waits[start_of(task)] {
            self.tasks[waiter].waits.push((time + lag, task));
            self.tasks[waiter].awaited -= 1;
            self.update_earliest(waiter);
        }
        self.apply(start_of(task));
    }

    fn end(&mut self, task: usize, time: Time) {
        let state = &mut self.tasks[task];
        (state.end, self.now) = (Some(time), time);
        if let Some(start) = state.start {
            self.running.remove(&(start + span(self.model, task).1, task));
        }
        for &(waiter, _) in &Arc::clone(&self.rules).waits[start_of(task)] {
            self.update_earliest(waiter);
        }
        self.apply(end_of(task));
    }

    /// Applies the rules of an event that happens now.
    fn apply(&mut self, event: usize) {
        let rules = Arc::clone(&self.rules);
        for &(task, lag) in &rules.after[event] {
            let state = &mut self.tasks[task];
            state.floor = state.floor.max(self.now + lag);
            state.awaited -= 1;
            self.update_earliest(task);
        }
        // A task that must start by some time passes that on to those that must start within a time of it.
        let mut limits = BinaryHeap::from([Reverse((self.now, event))]);
        while let Some(Reverse((time, event))) = limits.pop() {
            for &(task, most) in &rules.within[event] {
                let state = &mut self.tasks[task];
                let latest = time + most;
                if state.start.is_none() && latest < state.latest {
                    self.unstarted.remove(&(state.latest, task));
                    self.unstarted.insert((latest, task));
                    state.latest = latest;
                    limits.push(Reverse((latest, start_of(task))));
                }
            }
        }
    }

    fn update_earliest(&mut self, task: usize) {
        while self.tasks[task].waits.peek().is_some_and(|&(_, other)| self.tasks[other].end.is_some()) {
            self.tasks[task].waits.pop();
        }
        let state = &mut self.tasks[task];
        if state.awaited == 0 && state.start.is_none() {
            self.enabled.remove(&(state.earliest, task));
            state.earliest = state.waits.peek().map_or(state.floor, |&(until, _)| until.max(state.floor));
            self.enabled.insert((state.earliest, task));
        }
    }

    /// Time may move on to `time` only if nothing had to happen before it.
    fn check_event_at(&self, time: Time) -> Result<(), DispatchError> {
        if time < self.now {
            return Err(DispatchError(format!("time cannot go back from {} to {time}", self.now)));
        }
        let due = [(self.running.first(), "end"), (self.unstarted.first(), "start")];
        match due.into_iter().filter_map(|(first, verb)| Some((*first?, verb))).min_by_key(|((by, _), _)| *by) {
            Some(((by, task), verb)) if by < time => {
                Err(self.fault(task, format_args!("had to {verb} by {by}, and it is now {time}")))
            }
            _ => Ok(()),
        }
    }

    /// The rules take a task to be over at its worst end, so nothing may start then until it is known to be.
    fn check_decision_at(&self, time: Time) -> Result<(), DispatchError> {
        self.check_event_at(time)?;
        match self.running.first() {
            Some(&(end, task)) if end == time => {
                Err(self.fault(task, format_args!("must end by {end}; report its end before anything starts then")))
            }
            _ => Ok(()),
        }
    }

    /// Names an event that a task awaits.
    fn awaited_by(&self, task: TaskId) -> String {
        let binds =
            |event| self.rules.after[event].iter().chain(&self.rules.waits[event]).any(|rule| rule.0 == task.index());
        let mut events = self.tasks.iter().enumerate().flat_map(|(other, state)| {
            [(other, state.start, start_of(other), "started"), (other, state.end, end_of(other), "ended")]
        });
        let awaited = events.find(|&(_, time, event, _)| time.is_none() && binds(event));
        awaited.map_or_else(String::new, |(other, _, _, verb)| format!("{} has not {verb}", self.name(other)))
    }

    fn state_of(&self, task: TaskId) -> Result<&TaskState, DispatchError> {
        let index = task.index();
        self.tasks.get(index).ok_or_else(|| DispatchError(format!("the model has no task at index {index}")))
    }

    fn name(&self, task: usize) -> String {
        quoted(&self.model.tasks[task].name)
    }

    fn fault(&self, task: usize, fault: impl fmt::Display) -> DispatchError {
        DispatchError(format!("{} {fault}", self.name(task)))
    }
}
