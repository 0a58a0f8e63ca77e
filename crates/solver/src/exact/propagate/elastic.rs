//! Edge-finding for fully elastic tasks [Baptiste et al. 1999], whose work may be spread anywhere between their
//! start and their end. On a machine it is preemptive edge-finding [Baptiste 1994].
//!
//! The check is that no window holds more work than the resource can do in it. On a machine whose
//! tasks all split freely, that is exact: earliest-deadline-first then gives a schedule.

use gantline_engine::{Conflict, Effort, Engine, Inference, Lit, Propagator, Ranges};
use gantline_model::Time;

use super::Span;

#[derive(Clone, Copy)]
struct Row {
    span: Span,
    work: i64,
    earliest_start: Time,
    latest_end: Time,
}

struct Elastic {
    /// Each span with its work: length × demand.
    spans: Vec<(Span, i64)>,
    capacity: i64,
    rows: Vec<Row>,
    work_from: Vec<i64>,
    premises: Vec<Lit>,
}

/// Posts the rule on spans with their demands, unless their work could overflow.
pub fn post(engine: &mut Engine, spans: &[(Span, i64)], capacity: i64, effort: Effort) {
    if capacity > 0 && super::work_fits(engine, spans, capacity) {
        let (rows, work_from, premises) = Default::default();
        let rule = Elastic {
            spans: spans.iter().map(|&(span, demand)| (span, span.length * demand)).collect(),
            capacity,
            rows,
            work_from,
            premises,
        };
        engine.add_propagator(rule, effort, spans.iter().flat_map(|(span, _)| span.watched()).map(|var| (var, 0)));
    }
}

impl Elastic {
    /// Looks at the rows that end by `limit`, alone and with each other row.
    fn check_up_to(&mut self, limit: Time, inference: &mut Inference) -> Result<(), Conflict> {
        let Self { rows, work_from, premises, capacity, .. } = self;
        let mut work = 0;
        for (row, work_from) in rows.iter().zip(work_from.iter_mut()).rev() {
            work += if row.latest_end <= limit { row.work } else { 0 };
            *work_from = work;
        }
        let (mut reach, mut first) = (i64::MIN, 0);
        for (at, row) in rows.iter().enumerate().take_while(|(_, row)| row.earliest_start <= limit) {
            if *capacity * row.earliest_start + work_from[at] >= reach {
                reach = *capacity * row.earliest_start + work_from[at];
                first = at;
            }
            let is_inside = row.latest_end <= limit;
            let filled = reach + if is_inside { 0 } else { row.work };
            if filled <= *capacity * limit.max(if is_inside { limit } else { inference.lb(row.span.end) }) {
                continue;
            }
            let from = rows[first].earliest_start;
            let end = (filled - 1).div_euclid(*capacity) + 1;
            premises.clear();
            for Row { span, .. } in rows[first..].iter().filter(|row| row.latest_end <= limit) {
                premises.extend([span.start.at_least(from), span.end.at_most(end - 1), span.present]);
            }
            if is_inside {
                return inference.fail(premises);
            }
            premises.extend([row.span.start.at_least(from), row.span.present]);
            inference.set_because(row.span.end.at_least(end), &[], premises)?;
        }
        Ok(())
    }
}

impl Propagator for Elastic {
    fn propagate(&mut self, inference: &mut Inference) -> Result<(), Conflict> {
        for is_mirrored in [false, true] {
            self.rows.clear();
            for &(span, work) in self.spans.iter().filter(|(span, _)| inference.is_true(span.present)) {
                let span = if is_mirrored { span.mirrored() } else { span };
                self.rows.push(Row {
                    span,
                    work,
                    earliest_start: inference.lb(span.start),
                    latest_end: inference.ub(span.end),
                });
            }
            self.rows.sort_unstable_by_key(|row| row.earliest_start);
            self.work_from.resize(self.rows.len(), 0);
            inference.spend(self.spans.len() + self.rows.len() * (self.rows.len() + 8));
            (0..self.rows.len()).try_for_each(|at| self.check_up_to(self.rows[at].latest_end, inference))?;
        }
        Ok(())
    }

    fn is_violated(&self, ranges: &Ranges) -> bool {
        let present = self.spans.iter().filter(|(span, _)| ranges.is_true(span.present));
        let windows: Vec<(Time, Time, i64)> =
            present.map(|(span, work)| (ranges.lb(span.start), ranges.ub(span.end), *work)).collect();
        let work_within = |from: Time, to: Time| {
            windows.iter().filter(|own| from <= own.0 && own.1 <= to).map(|own| own.2).sum::<i64>()
        };
        windows.iter().any(|a| windows.iter().any(|b| work_within(a.0, b.1) > self.capacity * (b.1 - a.0).max(0)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::exact::propagate::harness::both_ways;

    #[test]
    fn work_that_does_not_fit_beside_a_set_ends_after_it() {
        both_ways(|case| {
            let [a, b] = [case.stretchable(3, 3, 8), case.stretchable(4, 2, 25)];
            post(&mut case.engine, &[(a.span, 1), (b.span, 1)], 1, Effort::Dear);
            case.prunes();
            assert_eq!((case.window(a), case.window(b), case.bounds(b.end)), ((3, 8), (2, 25), (9, 25)));
            case.needs_exactly(&[a.start.at_least(2), a.end.at_most(8), b.start.at_least(2)], b.end.at_least(9));
        });
    }

    #[test]
    fn an_end_is_rounded_up_to_whole_units_of_time() {
        both_ways(|case| {
            let [a, b] = [case.stretchable(3, 2, 6), case.stretchable(3, 2, 25)];
            post(&mut case.engine, &[(a.span, 1), (b.span, 2)], 2, Effort::Dear);
            case.prunes();
            assert_eq!(case.bounds(b.end), (7, 25));
        });
    }

    #[test]
    fn a_window_may_be_full_but_not_overfull() {
        both_ways(|case| {
            let [a, b] = [case.stretchable(3, 2, 8), case.stretchable(3, 2, 8)];
            post(&mut case.engine, &[(a.span, 1), (b.span, 1)], 1, Effort::Dear);
            case.prunes_nothing();
            case.assume(&[a.end.at_most(7), b.end.at_most(7)]);
            case.fails();
        });
    }
}
