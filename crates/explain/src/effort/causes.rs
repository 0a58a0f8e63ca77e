//! Each miss in words, with the chain of waits that leads to it.

use std::cell::RefCell;
use std::collections::HashSet;

use gantline_model::{Miss, Model, Outcome, Point, Rule, Schedule, TaskId, Time, WorkingTimes};

use crate::phrases::{Phrases, counted, list};
use crate::slack::{Step, Waits};

/// A long chain gets so many sentences on its beginning, and so many on its end.
const MOST_TOLD: (usize, usize) = (3, 5);
/// Of tasks that simply follow each other.
const MOST_NAMED: usize = 6;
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

    /// Up to `last`, from a task that waits for no other, for finished work or for a miss that is told by itself.
    fn chain(&self, last: TaskId) -> Vec<String> {
        let mut seen = HashSet::new();
        let is_untold = |task: TaskId| task == last || !self.model[task].is_finished() && !self.late.contains(&task);
        let steps = self.waits.trace(last).take_while(|step| is_untold(step.task) && seen.insert(step.task));
        let mut steps: Vec<_> = steps.take(MOST_FOLLOWED).collect();
        steps.reverse();
        let Some((first, others)) = steps.split_first() else { return Vec::new() };
        let is_routine = |step: &Step| step.is_plain() && self.remarks(step.task, last).is_empty();
        let mut runs = vec![std::slice::from_ref(first)];
        runs.extend(others.chunk_by(|one, next| is_routine(one) && is_routine(next)));

        let tell = |run: &&[Step]| match run {
            [step] => self.step(*step, last),
            _ => self.run(run),
        };
        if runs.len() <= MOST_TOLD.0 + MOST_TOLD.1 + 1 {
            return runs.iter().map(tell).collect();
        }
        let (beginning, rest) = runs.split_at(MOST_TOLD.0);
        let (middle, end) = rest.split_at(rest.len() - MOST_TOLD.1);
        let skipped = counted(middle.iter().map(|run| run.len() as i64).sum(), "more task");
        let skipped = format!("So it goes on through {skipped}.");
        beginning.iter().map(tell).chain([skipped]).chain(end.iter().map(tell)).collect()
    }

    fn work(&self, task: TaskId) -> Time {
        let pieces = self.schedule.get(task).into_iter().flat_map(|at| at.work(&self.model[task]));
        pieces.map(|piece| piece.end - piece.start).sum()
    }

    fn run(&self, steps: &[Step]) -> String {
        let named = if steps.len() > MOST_NAMED + 1 { MOST_NAMED } else { steps.len() };
        let names = list(steps.iter().map(|step| self.say.task(step.task)), named, "and");
        let work = self.say.span(steps.iter().map(|step| self.work(step.task)).sum());
        format!("Then come {names}, one after another, which take {work}.")
    }

    fn step(&self, step: Step, last: TaskId) -> String {
        let mut facts = match self.work(step.task) {
            0 => Vec::new(),
            work if self.model[step.task].has_started() => vec![format!("has {} left", self.say.span(work))],
            work => vec![format!("takes {}", self.say.span(work))],
        };
        facts.extend(self.remarks(step.task, last));
        facts.push(format!("waits for {}", self.waits.step_text(step).unwrap_or_else(|| "no other task".to_owned())));
        format!("{} {}.", self.say.task(step.task), list(facts.into_iter(), usize::MAX, "and"))
    }

    /// A task's pauses, unless they may be nights; and its own dates, which are often why it goes before `last`.
    fn remarks(&self, task: TaskId, last: TaskId) -> Vec<String> {
        let say = self.say;
        let paused = self.schedule.get(task).map_or(0, |at| at.end - at.start - self.work(task));
        let tells_pauses = paused > 0 && self.model.clock.as_ref().is_none_or(|clock| clock.is_in_days());
        let date = |rule: Rule| rule.hard_date(self.model).filter(|_| task != last);
        let remarks = [
            tells_pauses.then(|| format!("pauses for {}", say.span(paused))),
            date(Rule::LatestStart(task)).map(|date| format!("must start by {}", say.start(date))),
            date(Rule::Deadline(task)).map(|date| format!("must end by {}", say.end(date))),
        ];
        remarks.into_iter().flatten().collect()
    }
}
