//! A task that pauses over the breaks of whoever is assigned to it, and whose time worked is a variable.
//!
//! Each further calendar can only stretch it, so those that are sure give the least end. Only once all are known is
//! there a greatest one.

use std::sync::Arc;

use gantline_engine::{Conflict, Effort, Engine, Inference, Lit, Propagator, Ranges, View};
use gantline_model::{Time, WorkingTime};

use super::Span;
use crate::problem::joint::Joint;

struct TeamBreaks {
    span: Span,
    work: View,
    /// Each applies if its literal holds.
    calendars: Vec<(Lit, Arc<WorkingTime>)>,
    horizon: Time,
}

/// If the span is present, it starts and ends in working time, of which it covers `work`. That must then be positive.
pub fn post(engine: &mut Engine, span: Span, work: View, calendars: Vec<(Lit, Arc<WorkingTime>)>) {
    let vars = calendars.iter().map(|(lit, _)| lit.var()).chain([work.var]).flat_map(|var| [var, -var]);
    let watched: Vec<_> = span.watched().chain(vars).map(|var| (var, 0)).collect();
    let horizon = engine.domains().ub(span.end);
    engine.add_propagator(TeamBreaks { span, work, calendars, horizon }, Effort::Cheap, watched);
}

impl Propagator for TeamBreaks {
    fn propagate(&mut self, inference: &mut Inference) -> Result<(), Conflict> {
        let (Span { start, end, present, .. }, work) = (self.span, self.work);
        if !inference.is_true(present) {
            return Ok(());
        }
        let sure: Vec<_> = self.calendars.iter().filter(|(lit, _)| inference.is_true(*lit)).collect();
        let time = Joint { calendars: sure.iter().map(|(_, calendar)| &**calendar), limit: self.horizon };
        let mut team: Vec<Lit> = sure.iter().map(|(lit, _)| *lit).chain([present]).collect();
        inference.spend(self.calendars.len() + 100 * team.len());
        let infer = |inference: &mut Inference, conclusion: Lit, team: &[Lit], bounds: &[Lit]| {
            if inference.is_true(conclusion) {
                Ok(())
            } else {
                inference.set_because(conclusion, &[], &[team, bounds].concat())
            }
        };
        let (first, least) = (inference.lb(start), inference.lb(work).max(1));
        let (last, enough) = (inference.ub(end), work.at_least(inference.lb(work)));
        infer(inference, start.at_least(time.next_work(first)), &team, &[start.at_least(first)])?;
        infer(inference, end.at_least(time.end_of(first, least)), &team, &[start.at_least(first), enough])?;
        infer(inference, end.at_most(time.previous_work(last)), &team, &[end.at_most(last)])?;
        infer(inference, start.at_most(time.start_of(last, least)), &team, &[end.at_most(last), enough])?;
        let (latest, earliest) = (inference.ub(start), inference.lb(end));
        infer(inference, start.at_most(time.previous_work(latest + 1) - 1), &team, &[start.at_most(latest)])?;
        infer(inference, end.at_least(time.next_work(earliest - 1) + 1), &team, &[end.at_least(earliest)])?;
        if self.calendars.iter().any(|(lit, _)| inference.is_open(*lit)) {
            return Ok(());
        }
        team.extend(self.calendars.iter().map(|(lit, _)| !*lit).filter(|&lit| inference.is_true(lit)));
        let most = inference.ub(work).max(1);
        let [begun, ends_late] = [start.at_most(latest), end.at_least(earliest)];
        let worked = time.pieces(latest, earliest).map(|piece| piece.end - piece.start).sum();
        infer(inference, work.at_least(worked), &team, &[begun, ends_late])?;
        infer(inference, end.at_most(time.end_of(latest, most)), &team, &[begun, work.at_most(most)])?;
        let from = time.start_of(time.next_work(earliest - 1).min(self.horizon) + 1, most);
        infer(inference, start.at_least(from), &team, &[ends_late, work.at_most(most)])
    }

    fn is_violated(&self, ranges: &Ranges) -> bool {
        let Span { start, end, present, .. } = self.span;
        let (from, to) = (ranges.lb(start), ranges.lb(end));
        if !ranges.is_true(present) || (from, to) != (ranges.ub(start), ranges.ub(end)) {
            return false;
        }
        let is_off = |time: Time, applies: &dyn Fn(Lit) -> bool| {
            self.calendars.iter().any(|(lit, calendar)| applies(*lit) && !calendar.works_at(time))
        };
        let is_sure = |lit: Lit| ranges.is_true(lit);
        let worked = |applies: &dyn Fn(Lit) -> bool| (from..to).filter(|&time| !is_off(time, applies)).count() as Time;
        is_off(from, &is_sure)
            || is_off(to - 1, &is_sure)
            || worked(&is_sure) < ranges.lb(self.work).max(1)
            || worked(&|lit| !ranges.is_true(!lit)) > ranges.ub(self.work)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::exact::propagate::harness::{Case, Task, both_ways};

    /// Four units of work, by one who rests over 10 to 13, and perhaps one who rests over 14 to 16.
    fn with_helper(case: &mut Case) -> (Task, Lit) {
        let task = case.stretchable(4, 8, 28);
        let helps = case.engine.new_bool();
        let resting = |from, to| Arc::new(WorkingTime::new([case.interval(from, to)], None));
        let calendars = vec![(Lit::TRUE, resting(10, 13)), (helps, resting(14, 16))];
        post(&mut case.engine, task.span, View::constant(4), calendars);
        (task, helps)
    }

    #[test]
    fn each_sure_member_stretches_the_task() {
        both_ways(|case| {
            let (task, helps) = with_helper(case);
            case.prunes();
            assert_eq!(case.bounds(task.end).0, 15);
            case.assume(&[helps]);
            case.prunes();
            assert_eq!(case.bounds(task.end).0, 17);
            case.needs_exactly(&[helps, task.start.at_least(8)], task.end.at_least(17));
        });
    }

    #[test]
    fn there_is_a_latest_end_once_the_team_is_known() {
        both_ways(|case| {
            let (task, helps) = with_helper(case);
            case.assume(&[task.start.at_most(8)]);
            case.prunes();
            assert_eq!(case.bounds(task.end), (15, 28));
            case.assume(&[!helps]);
            case.prunes();
            assert_eq!(case.bounds(task.end), (15, 15));
        });
    }
}
