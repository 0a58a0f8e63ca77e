//! Keeps a span's work out of the breaks of its calendar.

use std::sync::Arc;

use gantline_engine::{Conflict, Effort, Engine, Inference, Propagator, Ranges};
use gantline_model::{Interval, Time, WorkingTime};

use super::{Span, imply};

/// What a span of positive length does at a break.
#[derive(Clone, Copy)]
pub enum AtBreak {
    /// It meets none.
    Avoids,
    /// It starts and ends in working time, of which it covers its length, and no more than this.
    Pauses(Option<Time>),
}

struct Breaks {
    span: Span,
    calendar: Arc<WorkingTime>,
    behaviour: AtBreak,
}

/// A calendar with time running forwards, or backwards so that instant `t` is `-t - 1`.
#[derive(Clone, Copy)]
struct Facing<'a> {
    calendar: &'a WorkingTime,
    is_mirrored: bool,
}

impl Facing<'_> {
    fn count(self, time: Time) -> Time {
        if self.is_mirrored { -self.calendar.count(-time) } else { self.calendar.count(time) }
    }

    fn instant(self, count: Time) -> Time {
        if self.is_mirrored { -self.calendar.instant(-count - 1) - 1 } else { self.calendar.instant(count) }
    }

    fn next_break(self, time: Time) -> Option<Interval> {
        if self.is_mirrored {
            self.calendar.previous_break(-time).map(|off| Interval::new(-off.end, -off.start))
        } else {
            self.calendar.next_break(time)
        }
    }

    fn first_gap(self, earliest: Time, length: Time) -> Time {
        if self.is_mirrored {
            -self.calendar.last_gap(-earliest, length)
        } else {
            self.calendar.first_gap(earliest, length)
        }
    }
}

pub fn post(engine: &mut Engine, span: Span, calendar: &Arc<WorkingTime>, behaviour: AtBreak) {
    if !calendar.is_unbroken() {
        let rule = Breaks { span, calendar: calendar.clone(), behaviour };
        engine.add_propagator(rule, Effort::Cheap, span.watched().map(|var| (var, 0)));
    }
}

fn avoid(span: Span, calendar: Facing, inference: &mut Inference) -> Result<(), Conflict> {
    let start = inference.lb(span.start);
    let Some(off) = calendar.next_break(start) else { return Ok(()) };
    let reaches = if start + span.length > off.start {
        span.start.at_least(off.start + 1 - span.length)
    } else {
        span.end.at_least(off.start + 1)
    };
    if !inference.is_true(reaches) {
        return Ok(());
    }
    imply(inference, span.present, span.start.at_least(calendar.first_gap(off.end, span.length)), reaches)
}

fn pause(span: Span, calendar: Facing, most: Option<Time>, inference: &mut Inference) -> Result<(), Conflict> {
    // The numbers of the first and the last instant worked are at least these.
    let (first, last) = (calendar.count(inference.lb(span.start)), calendar.count(inference.lb(span.end) - 1));
    let begins_late = span.start.at_least(calendar.instant(first - 1) + 1);
    let ends_late = span.end.at_least(calendar.instant(last - 1) + 2);
    imply(inference, span.present, span.start.at_least(calendar.instant(first)), begins_late)?;
    imply(inference, span.present, span.end.at_least(calendar.instant(first + span.length - 1) + 1), begins_late)?;
    imply(inference, span.present, span.end.at_least(calendar.instant(last) + 1), ends_late)?;
    most.map_or(Ok(()), |most| {
        imply(inference, span.present, span.start.at_least(calendar.instant(last + 1 - most)), ends_late)
    })
}

impl Propagator for Breaks {
    fn propagate(&mut self, inference: &mut Inference) -> Result<(), Conflict> {
        if inference.is_false(self.span.present) {
            return Ok(());
        }
        for (span, is_mirrored) in [(self.span, false), (self.span.mirrored(), true)] {
            let calendar = Facing { calendar: &self.calendar, is_mirrored };
            inference.spend(30);
            match self.behaviour {
                AtBreak::Avoids => avoid(span, calendar, inference),
                AtBreak::Pauses(most) => pause(span, calendar, most, inference),
            }?;
        }
        Ok(())
    }

    fn is_violated(&self, ranges: &Ranges) -> bool {
        let Span { start, end, length, present } = self.span;
        let from = ranges.lb(start);
        let to = ranges.lb(end);
        let is_present = ranges.is_true(present);
        let works = |time: &Time| self.calendar.works_at(*time);
        let worked = (from..to).filter(works).count() as Time;
        let is_valid = match self.behaviour {
            AtBreak::Avoids => worked == to - from,
            AtBreak::Pauses(most) => works(&from) && works(&(to - 1)) && most.is_none_or(|most| worked <= most),
        };
        is_present && (from, to) == (ranges.ub(start), ranges.ub(end)) && !(is_valid && worked >= length)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::exact::propagate::harness::{Case, Task, both_ways};

    fn post_with(case: &mut Case, task: Task, breaks: &[(Time, Time)], behaviour: AtBreak) {
        let mut breaks: Vec<Interval> = breaks.iter().map(|&(from, to)| case.interval(from, to)).collect();
        breaks.sort_unstable_by_key(|off| off.start);
        post(&mut case.engine, task.span, &Arc::new(WorkingTime::new(breaks, None)), behaviour);
    }

    #[test]
    fn a_task_skips_a_break_and_a_gap_that_is_too_short() {
        both_ways(|case| {
            let task = case.task(4, 7, 28);
            post_with(case, task, &[(10, 13), (16, 17)], AtBreak::Avoids);
            case.prunes();
            assert_eq!(case.window(task), (17, 28));
            case.needs_exactly(&[task.start.at_least(7)], task.start.at_least(17));
        });
    }

    #[test]
    fn a_task_may_end_as_a_break_starts() {
        both_ways(|case| {
            let task = case.task(4, 6, 17);
            post_with(case, task, &[(10, 13)], AtBreak::Avoids);
            case.prunes_nothing();
            case.assume(&[task.start.at_least(7), task.end.at_most(16)]);
            case.fails();
        });
    }

    #[test]
    fn an_optional_task_without_a_gap_is_absent() {
        both_ways(|case| {
            let task = case.optional(4, 7, 16);
            post_with(case, task, &[(10, 13)], AtBreak::Avoids);
            case.prunes();
            assert!(case.engine.domains().is_false(task.span.present));
            case.needs_exactly(&[task.start.at_least(7), task.end.at_most(16)], !task.span.present);
        });
    }

    #[test]
    fn a_pause_delays_the_end() {
        both_ways(|case| {
            let task = case.stretchable(4, 8, 28);
            post_with(case, task, &[(10, 13)], AtBreak::Pauses(None));
            case.prunes();
            assert_eq!((case.bounds(task.start), case.bounds(task.end)), ((8, 24), (15, 28)));
            case.needs_exactly(&[task.start.at_least(8)], task.end.at_least(15));
            case.assume(&[task.start.at_least(10)]);
            case.prunes();
            assert_eq!((case.bounds(task.start), case.bounds(task.end)), ((13, 24), (17, 28)));
        });
    }

    #[test]
    fn a_limit_on_the_work_pulls_the_start_after_the_end() {
        both_ways(|case| {
            let task = case.stretchable(4, 2, 28);
            post_with(case, task, &[(10, 13)], AtBreak::Pauses(Some(5)));
            case.assume(&[task.end.at_least(11)]);
            case.prunes();
            assert_eq!((case.bounds(task.start), case.bounds(task.end)), ((6, 24), (14, 28)));
            case.needs_exactly(&[task.end.at_least(11)], task.start.at_least(6));
        });
    }
}
