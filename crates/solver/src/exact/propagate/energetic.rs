//! Energetic reasoning [Baptiste et al. 1999]: the work that must fall inside an interval has to fit there.
//!
//! From a fixed left end, the work that a span must do by time `t` is a ramp. One sweep over the
//! ramps visits each right end at which the spare energy can be least.

use gantline_engine::{Conflict, Effort, Engine, Inference, Lit, Propagator, Ranges};
use gantline_model::Time;

use super::{Span, is_overfull, is_overloaded};

/// One run tries this many spans × left ends at most; the next goes on from there.
const MOST_STEPS: usize = 20_000;
/// Below the root, a quick run tries the left ends that last gave an inference, and a few more in turn.
const MOST_FRUITFUL: usize = 4;
const TRIED_IN_TURN: usize = 2;
/// Changes of slope are sorted by counting if the times are no more than this for each.
const MOST_TIMES_PER_CHANGE: usize = 8;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Pace {
    Thorough,
    Quick,
}

#[derive(Clone, Copy)]
struct Row {
    span: Span,
    demand: i64,
    earliest_start: Time,
    earliest_end: Time,
    latest_start: Time,
}

impl Row {
    /// Its time within `[from, to)` if it starts as early as it can.
    #[inline]
    fn early_overlap(&self, from: Time, to: Time) -> Time {
        (self.earliest_end - from).min(self.span.length).min(to - from.max(self.earliest_start)).max(0)
    }

    /// Its least time within `[from, to)`.
    #[inline]
    fn least_overlap(&self, from: Time, to: Time) -> Time {
        self.early_overlap(from, to).min(to - self.latest_start).max(0)
    }
}

#[derive(Default)]
struct Energetic {
    spans: Vec<(Span, i64)>,
    capacity: i64,
    is_quick: bool,
    next_left_end: usize,
    /// The left ends that last gave an inference, for each direction of time, most recent first.
    fruitful: [Vec<Time>; 2],
    has_inferred: bool,
    rows: Vec<Row>,
    left_ends: Vec<Time>,
    slope_changes: Vec<(Time, i64)>,
    /// Scratch, all zero between uses.
    change_at: Vec<i64>,
    premises: Vec<Lit>,
}

/// Posts the rule on spans with their demands, unless their energies could overflow.
pub fn post(engine: &mut Engine, spans: Vec<(Span, i64)>, capacity: i64, pace: Pace, effort: Effort) {
    if super::work_fits(engine, &spans, capacity) {
        let watched: Vec<_> = spans.iter().flat_map(|(span, _)| span.watched()).map(|var| (var, 0)).collect();
        let rule = Energetic { spans, capacity, is_quick: pace == Pace::Quick, ..Energetic::default() };
        engine.add_propagator(rule, effort, watched);
    }
}

impl Energetic {
    fn sweep(&mut self, from: Time, inference: &mut Inference) -> Result<(), Conflict> {
        self.slope_changes.clear();
        // The most energy that a span could add by starting as early as it can.
        let mut movable = 0;
        for row in self.rows.iter().filter(|row| row.earliest_end > from) {
            let begin = from.max(row.latest_start);
            let length = row.span.length.min(row.earliest_end - from);
            self.slope_changes.extend([(begin, row.demand), (begin + length, -row.demand)]);
            movable = movable.max(row.demand * length.min(begin - from.max(row.earliest_start)));
        }
        inference.spend(self.rows.len() + self.sort_changes(from));
        let mut to = from;
        let mut spare = 0;
        let mut slope = 0;
        for at in 0..self.slope_changes.len() {
            let (time, change) = self.slope_changes[at];
            spare += (self.capacity - slope) * (time - to);
            (to, slope) = (time, slope + change);
            if change < 0 && spare < movable {
                self.adjust(from, to, spare, inference)?;
            }
        }
        Ok(())
    }

    /// Sorts the changes of slope, none of which is before `from`, and returns the ticks.
    fn sort_changes(&mut self, from: Time) -> usize {
        let Self { slope_changes, change_at, .. } = self;
        let times = slope_changes.iter().map(|change| (change.0 - from) as usize + 1).max().unwrap_or(0);
        if times > MOST_TIMES_PER_CHANGE * slope_changes.len() {
            slope_changes.sort_unstable_by_key(|change| change.0);
            return 8 * slope_changes.len();
        }
        change_at.resize(change_at.len().max(times), 0);
        slope_changes.iter().for_each(|&(time, change)| change_at[(time - from) as usize] += change);
        slope_changes.push((0, 0));
        let mut kept = 0;
        for (change, time) in change_at[..times].iter_mut().zip(from..) {
            slope_changes[kept] = (time, *change);
            kept += usize::from(std::mem::take(change) != 0);
        }
        let ticks = (times + slope_changes.len()) / 4;
        slope_changes.truncate(kept);
        ticks
    }

    fn sweep_and_note(&mut self, side: usize, from: Time, inference: &mut Inference) -> Result<(), Conflict> {
        let result = self.sweep(from, inference);
        if std::mem::take(&mut self.has_inferred) {
            let fruitful = &mut self.fruitful[side];
            fruitful.retain(|&other| other != from);
            fruitful.truncate(MOST_FRUITFUL - 1);
            fruitful.insert(0, from);
        }
        result
    }

    fn adjust(&mut self, from: Time, to: Time, spare: i64, inference: &mut Inference) -> Result<(), Conflict> {
        if spare < 0 {
            self.account(from, to, usize::MAX, -spare - 1, inference);
            return inference.fail(&self.premises);
        }
        inference.spend(self.rows.len());
        for at in 0..self.rows.len() {
            let row = self.rows[at];
            let available = spare + row.demand * row.least_overlap(from, to);
            if row.demand * row.early_overlap(from, to) <= available {
                continue;
            }
            let most = available / row.demand;
            if inference.lb(row.span.start) < to - most {
                self.account(from, to, at, row.demand * (most + 1) - available - 1, inference);
                self.premises.extend([row.span.end.at_least(from + most + 1), row.span.present]);
                inference.set_because(row.span.start.at_least(to - most), &[], &self.premises)?;
            }
        }
        Ok(())
    }

    /// Says why the rows other than `except` work within `[from, to)`, all but `slack` of it.
    fn account(&mut self, from: Time, to: Time, except: usize, mut slack: i64, inference: &mut Inference) {
        self.premises.clear();
        self.has_inferred = true;
        inference.spend(4 * self.rows.len());
        for (_, row) in self.rows.iter().enumerate().filter(|(at, _)| *at != except) {
            let overlap = row.least_overlap(from, to);
            let at_root = (inference.root_lb(row.span.end) - from).min(to + inference.root_lb(-row.span.start));
            let at_root = if row.span.present == Lit::TRUE { at_root.clamp(0, overlap) } else { 0 };
            if row.demand * (overlap - at_root) <= slack {
                slack -= row.demand * (overlap - at_root);
            } else {
                let Span { start, end, present, .. } = row.span;
                self.premises.extend([start.at_most(to - overlap), end.at_least(from + overlap), present]);
            }
        }
    }
}

impl Propagator for Energetic {
    fn propagate(&mut self, inference: &mut Inference) -> Result<(), Conflict> {
        for is_mirrored in [false, true] {
            self.rows.clear();
            for &(span, demand) in self.spans.iter().filter(|(span, _)| inference.is_true(span.present)) {
                let span = if is_mirrored { span.mirrored() } else { span };
                let (earliest_start, earliest_end) = (inference.lb(span.start), inference.lb(span.end));
                self.rows.push(Row {
                    span,
                    demand,
                    earliest_start,
                    earliest_end,
                    latest_start: inference.ub(span.start),
                });
            }
            let side = usize::from(is_mirrored);
            let is_quick = self.is_quick && inference.level() > 0;
            self.left_ends.clear();
            self.left_ends.extend(self.rows.iter().map(|row| row.earliest_start));
            inference.spend(if is_quick { 3 } else { 12 } * self.spans.len());
            let mut count = TRIED_IN_TURN;
            if is_quick {
                // A sweep moves its left end to the front, which leaves the later ones in place.
                for at in 0..self.fruitful[side].len() {
                    self.sweep_and_note(side, self.fruitful[side][at], inference)?;
                }
            } else {
                self.left_ends.sort_unstable();
                self.left_ends.dedup();
                count = 1 + MOST_STEPS / self.spans.len();
            }
            for _ in 0..self.left_ends.len().min(count) {
                self.next_left_end = (self.next_left_end + 1) % self.left_ends.len();
                self.sweep_and_note(side, self.left_ends[self.next_left_end], inference)?;
            }
        }
        Ok(())
    }

    fn is_violated(&self, ranges: &Ranges) -> bool {
        let loads = self.spans.iter().copied();
        is_overloaded(loads.clone(), self.capacity, ranges) || is_overfull(loads, self.capacity, ranges)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::exact::propagate::harness::{Case, Task, both_ways};

    fn post_on_two_units(case: &mut Case, loads: &[(Task, i64)], pace: Pace) {
        let spans = loads.iter().map(|&(task, demand)| (task.span, demand)).collect();
        post(&mut case.engine, spans, 2, pace, Effort::Dear);
    }

    #[test]
    fn a_task_gets_only_the_spare_energy_of_an_interval() {
        for pace in [Pace::Thorough, Pace::Quick] {
            both_ways(|case| {
                let [a, b, c] = [(); 3].map(|()| case.task(3, 2, 8));
                let pushed = case.task(4, 2, 25);
                post_on_two_units(case, &[(a, 1), (b, 1), (c, 1), (pushed, 1)], pace);
                case.prunes();
                assert_eq!([a, b, c, pushed].map(|task| case.window(task)), [(2, 8), (2, 8), (2, 8), (5, 25)]);
                let mut premises = [a, b, c].map(|task| [task.start.at_least(2), task.end.at_most(8)]).concat();
                premises.push(pushed.start.at_least(2));
                case.needs_exactly(&premises, pushed.start.at_least(5));
            });
        }
    }

    #[test]
    fn tasks_that_lie_partly_in_an_interval_count() {
        both_ways(|case| {
            let [a, b, c] = [case.task(6, 2, 12), case.task(6, 2, 12), case.task(3, 4, 25)];
            post_on_two_units(case, &[(a, 1), (b, 1), (c, 2)], Pace::Thorough);
            case.prunes();
            assert_eq!([a, b, c].map(|task| case.window(task)), [(2, 12), (2, 12), (8, 25)]);
        });
    }

    #[test]
    fn too_much_energy_fails_without_any_compulsory_part() {
        both_ways(|case| {
            let loads = [(); 5].map(|()| (case.task(3, 2, 9), 1));
            post_on_two_units(case, &loads, Pace::Thorough);
            case.fails();
        });
    }
}
