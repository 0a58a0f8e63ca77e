//! Keeps a span's work out of the breaks of its calendar.

use gantline_engine::{Conflict, Effort, Engine, Inference, Propagator, Ranges};
use gantline_model::Time;

use super::{Span, imply};
use crate::problem::calendar::{Calendar, TwoWay};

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
    calendar: TwoWay,
    behaviour: AtBreak,
}

pub fn post(engine: &mut Engine, span: Span, calendar: &TwoWay, behaviour: AtBreak) {
    if !calendar[0].is_empty() {
        let rule = Breaks { span, calendar: calendar.clone(), behaviour };
        engine.add_propagator(rule, Effort::Cheap, span.watched().map(|var| (var, 0)));
    }
}

fn avoid(span: Span, calendar: &Calendar, inference: &mut Inference) -> Result<(), Conflict> {
    let start = inference.lb(span.start);
    let Some(&off) = calendar.breaks_from(start).first() else { return Ok(()) };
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

fn pause(span: Span, calendar: &Calendar, most: Option<Time>, inference: &mut Inference) -> Result<(), Conflict> {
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
        for (span, calendar) in [self.span, self.span.mirrored()].into_iter().zip(self.calendar.iter()) {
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
        let (from, to, is_present) = (ranges.lb(start), ranges.lb(end), ranges.is_true(present));
        let works = |time: &Time| self.calendar[0].breaks_from(*time).first().is_none_or(|off| off.start > *time);
        let worked = (from..to).filter(works).count() as Time;
        let is_valid = match self.behaviour {
            AtBreak::Avoids => worked == to - from,
            AtBreak::Pauses(most) => works(&from) && works(&(to - 1)) && most.is_none_or(|most| worked <= most),
        };
        is_present && (from, to) == (ranges.ub(start), ranges.ub(end)) && !(is_valid && worked >= length)
    }
}
