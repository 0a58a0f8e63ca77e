//! Each miss in words, with the chain of waits that leads to it.

use std::cell::RefCell;
use std::collections::HashSet;

use gantline_model::{Miss, Model, Outcome, Point, Rule, Schedule, TaskId, Time, WorkingTimes};

use crate::phrases::{Phrases, counted, list};
use crate::slack::Waits;

/// So many tasks of a chain are told, and then only the one at its beginning.
const MOST_TOLD: usize = 4;
/// A chain is followed no further back, which keeps many misses behind one long chain quick.
const MOST_FOLLOWED: usize = 1000;

/// Gives each miss of a checked outcome its sentences.
pub fn explain_misses(model: &Model, outcome: &mut Outcome) {
    let met = outcome.model_as_met(model);
    let Some((unmet, schedule)) = outcome.unmet.as_mut().zip(outcome.schedule.as_ref()) else { return };
    let waits = Waits::of(&met, schedule);
    let late = unmet.misses.iter().filter_map(|miss| miss.rule.task()).collect();
    let teller =
        Teller { model, schedule, waits, late, say: Phrases(model), calendars: WorkingTimes::new(model).into() };
    for miss in &mut unmet.misses {
        miss.sentences = teller.statement(miss).into_iter().collect();
        miss.sentences.extend(teller.culprit(miss).map(|task| teller.chain(task)).unwrap_or_default());
    }
}

struct Teller<'a> {
    model: &'a Model,
    schedule: &'a Schedule,
    waits: Waits<'a>,
    /// The tasks that miss a date of their own.
    late: HashSet<TaskId>,
    say: Phrases<'a>,
    calendars: RefCell<WorkingTimes<'a>>,
}

impl Teller<'_> {
    fn statement(&self, miss: &Miss) -> Option<String> {
        let say = self.say;
        let date = miss.rule.hard_date(self.model)?;
        let time = date + miss.by;
        let on = if self.model.clock.as_ref().is_some_and(|clock| clock.has_dates()) { "on" } else { "at" };
        let (who, verb, [date, time]) = match miss.rule {
            Rule::Deadline(task) => (say.task(task), "end", [self.deadline(task, date), say.end(time)]),
            Rule::LatestStart(task) => (say.task(task), "start", [say.start(date), say.start(time)]),
            Rule::Delivery(stock, index) => {
                let demand = format!("A demand for {} of {}", -say.delivery(stock, index)?.amount, say.resource(stock));
                (demand, "go out", [say.start(date), say.start(time)])
            }
            _ => ("All work".to_owned(), "end", [say.end(date), say.end(time)]),
        };
        Some(format!("{who} must {verb} by {date}, but does so {on} {time}: {} late.", say.span(miss.by)))
    }

    /// A planner's limit on a start is read as a deadline, so both are told. One before the start is read as 0.
    fn deadline(&self, id: TaskId, date: Time) -> String {
        let (task, say) = (&self.model[id], self.say);
        let Some(at) = self.schedule.get(id).filter(|_| task.tracking.is_some() && !task.has_started()) else {
            return say.end(date);
        };
        let calendar = self.calendars.borrow_mut().of_placement(task, at);
        match (task.modes[at.mode].duration.least(), calendar.count(date)) {
            (1.., _) if date == 0 => format!("{} or before", say.end(date)),
            (work @ 1.., until) if work <= until => {
                format!("{} (start by {})", say.end(date), say.start(calendar.instant(until - work)))
            }
            _ => say.end(date),
        }
    }

    /// The task whose start or end comes too late. In a span that is a member.
    fn culprit(&self, miss: &Miss) -> Option<TaskId> {
        let time = miss.rule.hard_date(self.model)? + miss.by;
        let side = if matches!(miss.rule, Rule::LatestStart(_)) { Point::Start } else { Point::Finish };
        let is_then = |task: &TaskId| self.schedule.get(*task).is_some_and(|at| at.time(side) == time);
        let produces = |task: &TaskId, stock| {
            let mode = self.schedule.get(*task).map(|at| &self.model[*task].modes[at.mode]);
            mode.is_some_and(|mode| mode.produces.iter().any(|&(id, amount)| id == stock && amount > 0))
        };
        let mut ends_then = (0..self.model.tasks.len()).map(TaskId::new).filter(is_then);
        let mut task = match miss.rule {
            Rule::Horizon => ends_then.find(|&task| !self.model[task].helper),
            Rule::Delivery(stock, _) => ends_then.find(|task| produces(task, stock)),
            rule => rule.task(),
        }?;
        while self.model[task].is_span() {
            task = self.model[task].spans.iter().copied().find(is_then)?;
        }
        Some(task)
    }

    /// Back from `last`, until a task waits for no other or has its own miss to explain it.
    fn chain(&self, last: TaskId) -> Vec<String> {
        let mut seen = HashSet::from([last]);
        let before = |&task: &TaskId| {
            let awaited = self.waits.awaited(task).filter(|&it| !self.model[it].is_finished())?;
            (!self.late.contains(&awaited) && seen.insert(awaited)).then_some(awaited)
        };
        let chain: Vec<_> = std::iter::successors(Some(last), before).take(MOST_FOLLOWED).collect();
        let told = if chain.len() > MOST_TOLD + 2 { MOST_TOLD } else { chain.len() };
        let mut sentences: Vec<_> = chain[..told].iter().map(|&task| self.step(task, task != last)).collect();
        if let [others @ .., first] = &chain[told..] {
            let others = counted(others.len() as i64, "more task");
            sentences.push(format!("So it goes back through {others}, to {}.", self.say.task(*first)));
            sentences.push(self.step(*first, true));
        }
        sentences
    }

    /// Another task's own date is often why it goes first.
    fn step(&self, task: TaskId, tells_date: bool) -> String {
        let say = self.say;
        let work = self.schedule.get(task).into_iter().flat_map(|at| at.work(&self.model[task]));
        let work: i64 = work.map(|piece| piece.end - piece.start).sum();
        let length = match work {
            0 => None,
            _ if self.model[task].has_started() => Some(format!("has {} left", say.span(work))),
            _ => Some(format!("takes {}", say.span(work))),
        };
        let date = |rule: Rule| rule.hard_date(self.model).filter(|_| tells_date);
        let facts = [
            length,
            date(Rule::LatestStart(task)).map(|date| format!("must start by {}", say.start(date))),
            date(Rule::Deadline(task)).map(|date| format!("must end by {}", say.end(date))),
            Some(format!("waits for {}", self.waits.text(task).unwrap_or_else(|| "no other task".to_owned()))),
        ];
        let facts: Vec<_> = facts.into_iter().flatten().collect();
        format!("{} {}.", say.task(task), list(facts.into_iter(), usize::MAX, "and"))
    }
}
