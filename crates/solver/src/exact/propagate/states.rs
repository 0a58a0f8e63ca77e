//! Time-tabling for a state resource: the spans that cover an instant must have an accepted state in common.

use fixedbitset::FixedBitSet;
use gantline_engine::{Conflict, Effort, Engine, Inference, Lit, Past, Propagator, Ranges};
use gantline_model::Time;

use super::Span;

struct States {
    /// Each span of positive length, with the states that it accepts.
    items: Vec<(Span, FixedBitSet)>,
    /// The times at which compulsory parts start or end, in mirrored time if that is being looked at.
    times: Vec<Time>,
    /// The states left from each of those times on.
    left: Vec<FixedBitSet>,
    all: FixedBitSet,
}

pub fn post(engine: &mut Engine, items: Vec<(Span, FixedBitSet)>, state_count: usize) {
    let watched: Vec<_> = items.iter().flat_map(|(span, _)| span.watched()).map(|var| (var, 0)).collect();
    let all = (0..state_count).collect();
    engine.add_propagator(States { items, times: Vec::new(), left: Vec::new(), all }, Effort::Dear, watched);
}

fn facing(span: Span, side: u32) -> Span {
    if side == 0 { span } else { span.mirrored() }
}

impl States {
    fn push_starts(&mut self, side: u32, inference: &mut Inference) -> Result<(), Conflict> {
        let present: Vec<(u32, Span)> = (0..)
            .zip(&self.items)
            .filter(|(_, item)| inference.is_true(item.0.present))
            .map(|(at, item)| (at, facing(item.0, side)))
            .collect();
        let parts = present
            .iter()
            .map(|&(at, span)| (at, inference.ub(span.start), inference.lb(span.end)))
            .filter(|part| part.1 < part.2);
        self.times.clear();
        self.times.extend(parts.clone().flat_map(|part| [part.1, part.2]));
        self.times.sort_unstable();
        self.times.dedup();
        self.left.resize(self.left.len().max(self.times.len()), self.all.clone());
        self.left[..self.times.len()].iter_mut().for_each(|states| states.insert_range(..));
        let stretches = |from: Time, to: Time| {
            self.times.partition_point(|&time| time <= from).saturating_sub(1)
                ..self.times.partition_point(|&time| time < to)
        };
        for (at, from, to) in parts {
            self.left[stretches(from, to)]
                .iter_mut()
                .for_each(|states| states.intersect_with(&self.items[at as usize].1));
        }
        inference.spend(self.items.len() + 30 * present.len());

        for (at, span) in present {
            loop {
                let start = inference.lb(span.start);
                let accepted = &self.items[at as usize].1;
                let end = inference.lb(span.end).max(start + span.length);
                let Some(blocked) = stretches(start, end).rfind(|&stretch| self.left[stretch].is_disjoint(accepted))
                else {
                    break;
                };
                let free_from = self.times[blocked + 1];
                inference.spend(20);
                inference.set(span.start.at_least(free_from), 2 * at + side, free_from.min(end) - 1)?;
            }
        }
        Ok(())
    }
}

impl Propagator for States {
    fn propagate(&mut self, inference: &mut Inference) -> Result<(), Conflict> {
        (0..2).try_for_each(|side| self.push_starts(side, inference))
    }

    fn explain(&self, past: &Past, wanted: Lit, index: u32, time: Time, premises: &mut Vec<Lit>) {
        let (own, side) = (index as usize / 2, index % 2);
        let (span, mut left) = (facing(self.items[own].0, side), self.items[own].1.clone());
        let until = (wanted.value() + span.start.offset).max(time + 1);
        let ends_later = span.end.at_least(time + 1);
        premises.extend([
            if past.is_true(ends_later) { ends_later } else { span.start.at_least(time + 1 - span.length) },
            span.present,
        ]);
        for (other, accepted) in self.items.iter().map(|item| (facing(item.0, side), &item.1)) {
            let covers = [other.start.at_most(time), other.end.at_least(until), other.present];
            if !left.is_subset(accepted) && covers.iter().all(|&lit| past.is_true(lit)) {
                left.intersect_with(accepted);
                premises.extend(covers);
            }
        }
        debug_assert!(left.is_clear());
    }

    fn is_violated(&self, ranges: &Ranges) -> bool {
        let parts: Vec<_> =
            self.items.iter().filter_map(|(span, accepted)| Some((span.sure_part(ranges)?, accepted))).collect();
        let suits = |state: usize, time: Time| {
            parts.iter().all(|((from, to), accepted)| accepted[state] || !(*from..*to).contains(&time))
        };
        parts.iter().any(|((time, _), _)| !self.all.ones().any(|state| suits(state, *time)))
            || self.items.iter().any(|(span, _)| span.is_squeezed(ranges))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::exact::propagate::harness::{Case, Task, both_ways};

    /// Each two of the tasks have a state in common, but all three have none.
    fn post_three(case: &mut Case, tasks: [Task; 3]) {
        let items = tasks.into_iter().zip([[0, 1], [1, 2], [0, 2]]);
        post(&mut case.engine, items.map(|(task, states)| (task.span, states.into_iter().collect())).collect(), 3);
    }

    #[test]
    fn a_task_waits_until_one_of_its_states_is_left() {
        both_ways(|case| {
            let [a, b, c] = [case.task(4, 5, 9), case.task(4, 6, 10), case.task(3, 4, 25)];
            post_three(case, [a, b, c]);
            case.prunes();
            assert_eq!(case.window(c), (9, 25));
            let premises =
                [a.start.at_most(6), a.end.at_least(9), b.start.at_most(6), b.end.at_least(9), c.start.at_least(4)];
            case.needs_exactly(&premises, c.start.at_least(9));
        });
    }

    #[test]
    fn an_instant_without_a_state_fails_once_its_tasks_are_present() {
        both_ways(|case| {
            let tasks = [case.task(4, 5, 9), case.optional(4, 6, 10), case.task(3, 8, 11)];
            post_three(case, tasks);
            case.prunes_nothing();
            case.assume(&[tasks[1].span.present]);
            case.fails();
        });
    }
}
