//! The disjunctive constraint: no two spans overlap. Its filters are edge-finding [Carlier and Pinson 1989], and
//! detectable precedences and not-first/not-last as stated in [Vilím 2004].
//!
//! Each rule is written once and also run on the mirrored spans. They are quadratic with small
//! constants, which beats balanced trees at the sizes where proofs are within reach.

use std::sync::Arc;

use gantline_engine::{Conflict, Effort, Engine, Inference, Lit, Propagator, Ranges};
use gantline_model::Time;

use super::{Span, is_overfull, is_overloaded};

/// Larger machines get none of these rules: one run would take milliseconds.
pub const MOST_SPANS: usize = 1000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Filter {
    /// Overload checking, and a span that must come after a whole set.
    EdgeFinding,
    /// A span starts after all the work of those known to precede it.
    Precedences,
    /// A span that cannot be the last of a set; mirrored, the first.
    NotLast,
}

/// A present span's bounds when the rule began.
#[derive(Clone, Copy)]
struct Row {
    span: usize,
    earliest_start: Time,
    earliest_end: Time,
    latest_start: Time,
    latest_end: Time,
    length: Time,
}

/// The spans in one direction of time.
struct Side {
    spans: Vec<Span>,
    is_mirrored: bool,
    /// The spans by earliest start at the last run, which leaves little to sort.
    order: Vec<(Time, usize)>,
}

struct Disjunctive {
    filter: Filter,
    sides: [Side; 2],
    /// At `a * count + b`, a literal that implies that span `a` ends before `b` starts if both are
    /// present. Empty if there are no such literals.
    precedes: Arc<[Lit]>,
    rows: Vec<Row>,
    work_from: Vec<Time>,
    lifting: Vec<Lit>,
    plain: Vec<Lit>,
}

/// Posts the rules on spans of positive length. They add to pairs or a time-table, and replace neither.
pub fn post(engine: &mut Engine, spans: &[Span], precedes: Vec<Lit>, effort: Effort) {
    post_filters(engine, &[Filter::Precedences, Filter::EdgeFinding, Filter::NotLast], spans, precedes, effort);
}

fn post_filters(engine: &mut Engine, filters: &[Filter], spans: &[Span], precedes: Vec<Lit>, effort: Effort) {
    let precedes: Arc<[Lit]> = precedes.into();
    for &filter in filters {
        let side = |is_mirrored: bool| Side {
            spans: spans.iter().map(|&span| if is_mirrored { span.mirrored() } else { span }).collect(),
            is_mirrored,
            order: (0..spans.len()).map(|span| (0, span)).collect(),
        };
        let (rows, work_from, lifting, plain) = Default::default();
        let machine = Disjunctive {
            filter,
            sides: [false, true].map(side),
            precedes: precedes.clone(),
            rows,
            work_from,
            lifting,
            plain,
        };
        engine.add_propagator(machine, effort, spans.iter().flat_map(|span| span.watched()).map(|var| (var, 0)));
    }
}

/// The earliest end of a set of rows, and the first row of the unbroken block that decides it.
#[inline]
fn earliest_end(rows: &[Row], is_member: impl Fn(&Row) -> bool) -> (Time, usize) {
    let (mut end, mut first) = (Time::MIN, 0);
    for (at, row) in rows.iter().enumerate() {
        let member = is_member(row);
        let begins_block = member & (row.earliest_start >= end);
        first = if begins_block { at } else { first };
        end = if begins_block { row.earliest_start } else { end } + if member { row.length } else { 0 };
    }
    (end, first)
}

impl Disjunctive {
    fn load(&mut self, side: usize, inference: &Inference) {
        let Side { spans, order, .. } = &mut self.sides[side];
        order.iter_mut().for_each(|(start, span)| *start = inference.lb(spans[*span].start));
        order.sort_unstable();
        self.rows.clear();
        for &(earliest_start, at) in order.iter().filter(|(_, span)| inference.is_true(spans[*span].present)) {
            let Span { start, end, length, .. } = spans[at];
            let earliest_end = inference.lb(end);
            let latest_start = inference.ub(start);
            let latest_end = inference.ub(end);
            self.rows.push(Row { span: at, earliest_start, earliest_end, latest_start, latest_end, length });
        }
    }

    fn find_edges(&mut self, side: usize, inference: &mut Inference) -> Result<(), Conflict> {
        let Self { sides, rows, work_from, lifting, plain, .. } = self;
        let spans = &sides[side].spans;
        let longest = rows.iter().map(|row| row.length).max().unwrap_or(0);
        work_from.resize(rows.len(), 0);
        for limit in rows.iter().map(|row| row.latest_end) {
            let is_inside = |row: &Row| row.latest_end <= limit;
            let (end, block) = earliest_end(rows, is_inside);
            // What is inside, from `first` on, lies within `[from, to]`.
            let confine = |first: usize, from: Time, to: Time, starts: &mut Vec<Lit>, others: &mut Vec<Lit>| {
                for span in rows[first..].iter().filter(|row| is_inside(row)).map(|row| spans[row.span]) {
                    starts.push(span.start.at_least(from));
                    others.extend([span.end.at_most(to), span.present]);
                }
            };
            lifting.clear();
            plain.clear();
            if end > limit {
                confine(block, rows[block].earliest_start, end - 1, lifting, plain);
                plain.append(lifting);
                return inference.fail(plain);
            }
            if end + longest <= limit {
                continue;
            }
            inference.spend(2 * rows.len());
            let mut work = 0;
            for (row, work_from) in rows.iter().zip(work_from.iter_mut()).rev() {
                work += if is_inside(row) { row.length } else { 0 };
                *work_from = work;
            }
            let (mut reach, mut first) = (Time::MIN, 0);
            for (at, row) in rows.iter().enumerate().take_while(|(_, row)| row.earliest_start < end) {
                if row.earliest_start + work_from[at] >= reach {
                    reach = row.earliest_start + work_from[at];
                    first = at;
                }
                let span = spans[row.span];
                if reach + row.length > limit && !is_inside(row) && inference.lb(span.start) < end {
                    let from = rows[first].earliest_start;
                    let to = reach + row.length - 1;
                    lifting.clear();
                    plain.clear();
                    confine(first, from, to, lifting, plain);
                    plain.append(lifting);
                    confine(block, rows[block].earliest_start, to, lifting, plain);
                    plain.extend([span.start.at_least(from), span.present]);
                    inference.set_because(span.start.at_least(end), lifting, plain)?;
                }
            }
        }
        Ok(())
    }

    fn follow_precedences(&mut self, side: usize, inference: &mut Inference) -> Result<(), Conflict> {
        let Self { sides, rows, precedes, lifting, plain, .. } = self;
        let Side { spans, is_mirrored, .. } = &sides[side];
        for row in rows.iter() {
            let order = |other: &Row| {
                let (a, b) = if *is_mirrored { (row.span, other.span) } else { (other.span, row.span) };
                precedes.get(a * spans.len() + b).copied().unwrap_or(Lit::FALSE)
            };
            let is_detected = |other: &Row| (other.latest_start < row.earliest_end) & (other.span != row.span);
            let (end, block) = earliest_end(rows, |other| is_detected(other) | inference.is_true(order(other)));
            if end <= row.earliest_start {
                continue;
            }
            let span = spans[row.span];
            lifting.clear();
            plain.clear();
            for other in &rows[block..] {
                let earlier = spans[other.span];
                if inference.is_true(order(other)) {
                    plain.push(order(other));
                } else if is_detected(other) {
                    plain.extend([earlier.start.at_most(row.earliest_end - 1), span.end.at_least(row.earliest_end)]);
                } else {
                    continue;
                }
                lifting.push(earlier.start.at_least(rows[block].earliest_start));
                plain.push(earlier.present);
            }
            plain.push(span.present);
            inference.set_because(span.start.at_least(end), lifting, plain)?;
        }
        Ok(())
    }

    fn rule_out_last(&mut self, side: usize, inference: &mut Inference) -> Result<(), Conflict> {
        let Self { sides, rows, lifting, plain, .. } = self;
        let spans = &sides[side].spans;
        for row in rows.iter() {
            let is_rival = |other: &Row| (other.latest_start < row.latest_end) & (other.span != row.span);
            let (end, block) = earliest_end(rows, is_rival);
            if end <= row.latest_start {
                continue;
            }
            let rivals = || rows[block..].iter().filter(|other| is_rival(other));
            let last_start = rivals().map(|other| other.latest_start).max().expect("the block has a member");
            let span = spans[row.span];
            lifting.clear();
            plain.clear();
            for rival in rivals().map(|other| spans[other.span]) {
                lifting.push(rival.start.at_most(last_start));
                plain.extend([rival.start.at_least(rows[block].earliest_start), rival.present]);
            }
            plain.extend([span.start.at_most(end - 1), span.present]);
            inference.set_because(span.end.at_most(last_start), lifting, plain)?;
        }
        Ok(())
    }
}

impl Propagator for Disjunctive {
    fn propagate(&mut self, inference: &mut Inference) -> Result<(), Conflict> {
        for side in 0..2 {
            self.load(side, inference);
            inference.spend(self.rows.len() * (self.rows.len() + 8) + self.sides[side].spans.len());
            match self.filter {
                Filter::EdgeFinding => self.find_edges(side, inference),
                Filter::Precedences => self.follow_precedences(side, inference),
                Filter::NotLast => self.rule_out_last(side, inference),
            }?;
        }
        Ok(())
    }

    fn is_violated(&self, ranges: &Ranges) -> bool {
        let spans = &self.sides[0].spans;
        let breaks_order = |(at, &lit): (usize, &Lit)| {
            let (a, b) = (spans[at / spans.len()], spans[at % spans.len()]);
            let too_late = ranges.lb(a.end) > ranges.ub(b.start);
            too_late && [lit, a.present, b.present].into_iter().all(|lit| ranges.is_true(lit))
        };
        let loads = spans.iter().map(|&span| (span, 1));
        is_overloaded(loads.clone(), 1, ranges)
            || is_overfull(loads, 1, ranges)
            || self.precedes.iter().enumerate().any(breaks_order)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::exact::propagate::harness::{Case, Task, both_ways};

    fn post_only(case: &mut Case, filter: Filter, tasks: [Task; 3], precedes: Vec<Lit>) {
        post_filters(&mut case.engine, &[filter], &tasks.map(|task| task.span), precedes, Effort::Dear);
    }

    #[test]
    fn edge_finding_puts_a_task_after_a_set() {
        both_ways(|case| {
            let [a, b, c] = [case.task(3, 3, 11), case.task(3, 3, 11), case.task(4, 2, 25)];
            post_only(case, Filter::EdgeFinding, [a, b, c], Vec::new());
            case.prunes();
            assert_eq!([a, b, c].map(|task| case.window(task)), [(3, 11), (3, 11), (9, 25)]);
            let premises =
                [a.start.at_least(3), a.end.at_most(11), b.start.at_least(3), b.end.at_most(11), c.start.at_least(2)];
            case.needs_exactly(&premises, c.start.at_least(9));
        });
    }

    #[test]
    fn edge_finding_fails_on_an_overload_of_present_tasks() {
        both_ways(|case| {
            let tasks = [case.task(3, 2, 10), case.task(3, 2, 10), case.optional(3, 2, 10)];
            post_only(case, Filter::EdgeFinding, tasks, Vec::new());
            case.prunes_nothing();
            case.assume(&[tasks[2].span.present]);
            case.fails();
        });
    }

    #[test]
    fn detectable_precedences_add_up() {
        both_ways(|case| {
            let [a, b, c] = [case.task(4, 2, 14), case.task(4, 3, 14), case.task(3, 8, 25)];
            post_only(case, Filter::Precedences, [a, b, c], Vec::new());
            case.prunes();
            assert_eq!([a, b, c].map(|task| case.window(task)), [(2, 14), (3, 14), (10, 25)]);
            let premises =
                [a.start.at_least(2), a.end.at_most(14), b.start.at_least(2), b.end.at_most(14), c.start.at_least(8)];
            case.needs_exactly(&premises, c.start.at_least(10));
        });
    }

    #[test]
    fn order_literals_count_as_precedences() {
        both_ways(|case| {
            let [a, b, c] = [case.task(4, 2, 25), case.task(4, 2, 25), case.task(3, 2, 28)];
            let orders = [case.engine.new_bool(), case.engine.new_bool()];
            let mut precedes = vec![Lit::FALSE; 9];
            for (earlier, order) in orders.into_iter().enumerate() {
                precedes[if case.is_mirrored { 2 * 3 + earlier } else { earlier * 3 + 2 }] = order;
            }
            post_only(case, Filter::Precedences, [a, b, c], precedes);
            case.prunes_nothing();
            case.assume(&orders);
            case.prunes();
            assert_eq!(case.window(c), (10, 28));
            case.needs_exactly(&[orders[0], orders[1], a.start.at_least(2), b.start.at_least(2)], c.start.at_least(10));
        });
    }

    #[test]
    fn a_task_that_cannot_be_last_ends_before_another_starts() {
        both_ways(|case| {
            let [a, b, c] = [case.task(4, 2, 14), case.task(4, 2, 14), case.task(2, 1, 11)];
            post_only(case, Filter::NotLast, [a, b, c], Vec::new());
            case.prunes();
            assert_eq!([a, b, c].map(|task| case.window(task)), [(2, 14), (2, 14), (1, 10)]);
            let premises =
                [a.start.at_least(2), a.end.at_most(14), b.start.at_least(2), b.end.at_most(14), c.end.at_most(11)];
            case.needs_exactly(&premises, c.end.at_most(10));
        });
    }
}
