//! Sequence-dependent setup times: the full setup between spans that directly follow each other on a machine.
//!
//! Order literals carry only the least time between two spans, over any detour through others. This
//! rule adds the rest once no other span can come between them.

use gantline_engine::{Conflict, Effort, Engine, Inference, Lit, Propagator, Ranges};
use gantline_model::Time;

use super::Span;

struct Setups {
    spans: Vec<Span>,
    /// At `a * count + b`: the literal that puts `a` before `b`, and their setup.
    pairs: Vec<(Lit, Time)>,
    order: Vec<(Time, usize)>,
    premises: Vec<Lit>,
}

/// Of each two present spans, one must come before the other by its literal in `pairs`.
pub fn post(engine: &mut Engine, spans: Vec<Span>, pairs: Vec<(Lit, Time)>) {
    let of_spans =
        spans.iter().flat_map(|span| [span.start.var, span.end.var, span.present.var(), -span.present.var()]);
    let watched: Vec<_> = of_spans.chain(pairs.iter().map(|pair| pair.0.var())).map(|var| (var, 0)).collect();
    engine.add_propagator(Setups { spans, pairs, order: Vec::new(), premises: Vec::new() }, Effort::Dear, watched);
}

impl Setups {
    /// If they hold, `a` is directly followed by `b`; for each other span, one of three ways to be elsewhere.
    fn adjacency(&self, a: usize, b: usize, holds: impl Fn(Lit) -> bool) -> impl Iterator<Item = Option<Lit>> {
        let precedes = |first: usize, second: usize| self.pairs[first * self.spans.len() + second].0;
        let ways = move |other: usize| match other {
            _ if other == a => [self.spans[a].present; 3],
            _ if other == b => [self.spans[b].present; 3],
            _ => [!self.spans[other].present, precedes(other, a), precedes(b, other)],
        };
        [[precedes(a, b); 3]]
            .into_iter()
            .chain((0..self.spans.len()).map(ways))
            .map(move |ways| ways.into_iter().find(|&lit| holds(lit)))
    }
}

impl Propagator for Setups {
    fn propagate(&mut self, inference: &mut Inference) -> Result<(), Conflict> {
        self.order.clear();
        let present = self.spans.iter().zip(0..).filter(|(span, _)| inference.is_true(span.present));
        self.order.extend(present.map(|(span, at)| (inference.lb(span.start), at)));
        self.order.sort_unstable();
        inference.spend(10 * self.spans.len());
        let mut premises = std::mem::take(&mut self.premises);
        for next in 1..self.order.len() {
            let (a, b) = (self.order[next - 1].1, self.order[next].1);
            let end = inference.lb(self.spans[a].end);
            let ready = self.spans[b].start.at_least(end + self.pairs[a * self.spans.len() + b].1);
            if inference.is_true(ready) {
                continue;
            }
            premises.clear();
            let is_adjacent = self
                .adjacency(a, b, |lit| inference.is_true(lit))
                .all(|found| found.map(|lit| premises.push(lit)).is_some());
            inference.spend(3 * premises.len());
            if is_adjacent {
                inference.set_because(ready, &[self.spans[a].end.at_least(end)], &premises)?;
            }
        }
        self.premises = premises;
        Ok(())
    }

    fn is_violated(&self, ranges: &Ranges) -> bool {
        (0..self.pairs.len()).any(|at| {
            let (a, b) = (at / self.spans.len(), at % self.spans.len());
            ranges.lb(self.spans[a].end) + self.pairs[at].1 > ranges.ub(self.spans[b].start)
                && self.adjacency(a, b, |lit| ranges.is_true(lit)).all(|found| found.is_some())
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::exact::propagate::harness::{Case, Task};

    /// A setup of 5 from `a` to `b`, and no other. Returns the literals for `a` before `b`, and `b` before `c`.
    fn post_three(case: &mut Case, [a, b, c]: [Task; 3]) -> [Lit; 2] {
        let [ab, ac, bc] = [(); 3].map(|()| case.engine.new_bool());
        let never = (Lit::FALSE, 0);
        let pairs = [[never, (ab, 5), (ac, 0)], [(!ab, 0), never, (bc, 0)], [(!ac, 0), (!bc, 0), never]];
        post(&mut case.engine, vec![a.span, b.span, c.span], pairs.concat());
        [ab, bc]
    }

    #[test]
    fn the_setup_holds_once_nothing_can_come_between() {
        let case = &mut Case::default();
        let [a, b, c] = [case.task(2, 3, 30), case.task(2, 5, 30), case.task(2, 20, 30)];
        let [ab, bc] = post_three(case, [a, b, c]);
        case.assume(&[ab]);
        case.prunes_nothing();
        case.assume(&[bc]);
        case.prunes();
        assert_eq!(case.window(b), (10, 30));
        case.needs_exactly(&[ab, bc, a.end.at_least(5)], b.start.at_least(10));
    }

    #[test]
    fn an_absent_task_is_no_detour() {
        let case = &mut Case::default();
        let [a, b, c] = [case.task(2, 3, 30), case.task(2, 5, 30), case.optional(2, 4, 30)];
        let [ab, _] = post_three(case, [a, b, c]);
        case.assume(&[ab, !c.span.present]);
        case.prunes();
        assert_eq!(case.window(b), (10, 30));
        case.needs_exactly(&[ab, !c.span.present, a.end.at_least(5)], b.start.at_least(10));
        case.assume(&[b.start.at_most(9)]);
        case.fails();
    }
}
