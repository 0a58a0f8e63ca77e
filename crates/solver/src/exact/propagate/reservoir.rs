//! The reservoir (producer/consumer) constraint: a level that takers lower and givers raise may never be negative.
//!
//! The rule works on the highest level that the bounds allow at each instant: givers as early and
//! generous as they can be, takers as late and sparing. A stock's capacity is a second reservoir, of
//! its free room.

use gantline_engine::{Conflict, Effort, Engine, Inference, Lit, Past, Propagator, Ranges, Var, View};
use gantline_model::Time;

/// An amount that is not negative, at a time that is not negative.
#[derive(Clone, Copy)]
pub struct Flow {
    pub time: View,
    pub amount: View,
}

struct Reservoir {
    initial: i64,
    /// The takers, then the givers.
    flows: Vec<Flow>,
    taker_count: usize,
    /// The highest level from each time on.
    levels: Vec<(Time, i64)>,
}

pub fn post(engine: &mut Engine, initial: i64, takers: &[Flow], givers: &[Flow]) {
    let flows = [takers, givers].concat();
    let watched: Vec<(Var, u32)> =
        flows.iter().flat_map(|flow| [flow.time.var, flow.amount.var]).flat_map(|var| [(var, 0), (-var, 0)]).collect();
    engine.add_propagator(
        Reservoir { initial, flows, taker_count: takers.len(), levels: Vec::new() },
        Effort::Dear,
        watched,
    );
}

impl Reservoir {
    /// When each flow counts and by how much, given a way to read lower bounds.
    fn best_case(&self, lb: impl Fn(View) -> i64) -> impl Iterator<Item = (Time, i64)> {
        self.flows.iter().enumerate().map(move |(at, flow)| {
            if at < self.taker_count { (-lb(-flow.time), -lb(flow.amount)) } else { (lb(flow.time), -lb(-flow.amount)) }
        })
    }
}

impl Propagator for Reservoir {
    fn propagate(&mut self, inference: &mut Inference) -> Result<(), Conflict> {
        let mut levels = std::mem::take(&mut self.levels);
        levels.clear();
        levels.extend(self.best_case(|view| inference.lb(view)).chain([(0, self.initial)]));
        levels.sort_unstable();
        (1..levels.len()).for_each(|at| levels[at].1 += levels[at - 1].1);
        levels.dedup_by(|later, kept| {
            kept.1 = if later.0 == kept.0 { later.1 } else { kept.1 };
            later.0 == kept.0
        });
        self.levels = levels;
        inference.spend(20 * self.flows.len());
        if let Some(&(time, _)) = self.levels.iter().find(|step| step.1 < 0) {
            return inference.set(Lit::FALSE, self.flows.len() as u32, time);
        }

        // Only where the level is below the largest flow can anything follow.
        let largest = self.flows.iter().map(|flow| inference.ub(flow.amount)).max().unwrap_or(0);
        let ends = self.levels.iter().skip(1).map(|step| step.0).chain([Time::MAX]);
        let low: Vec<(Time, Time, i64)> = self
            .levels
            .iter()
            .zip(ends)
            .filter(|(step, _)| step.1 < largest)
            .map(|(step, end)| (step.0, end, step.1))
            .collect();
        for (at, flow) in self.flows.iter().enumerate() {
            let (earliest, latest) = (inference.lb(flow.time), inference.ub(flow.time));
            let within = &low[low.partition_point(|stretch| stretch.1 <= earliest)..];
            let within = &within[..within.partition_point(|stretch| stretch.0 < latest)];
            inference.spend(within.len() / 2);
            if earliest == latest {
                continue;
            } else if at < self.taker_count {
                let amount = inference.lb(flow.amount);
                if let Some(&(_, end, _)) = within.iter().rfind(|stretch| stretch.2 < amount) {
                    inference.set(flow.time.at_least(end.min(latest)), at as u32, end.min(latest) - 1)?;
                }
            } else if let Some(&(from, ..)) = within.iter().find(|stretch| stretch.2 < inference.ub(flow.amount)) {
                inference.set(flow.time.at_most(from.max(earliest)), at as u32, from.max(earliest))?;
            }
        }
        Ok(())
    }

    /// Says why the level at `time` would be negative with the flow at `index` on the other side of it.
    fn explain(&self, past: &Past, _: Lit, index: u32, time: Time, premises: &mut Vec<Lit>) {
        let own = index as usize;
        let counts = |at: usize, when: Time| if at == own { at < self.taker_count } else { when <= time };
        let cases: Vec<(Time, i64)> = self.best_case(|view| past.lb(view)).collect();
        let level: i64 =
            cases.iter().enumerate().filter(|(at, case)| counts(*at, case.0)).map(|(_, case)| case.1).sum();
        let mut spare = -(self.initial + level) - 1;
        for (at, (flow, &(when, change))) in self.flows.iter().zip(&cases).enumerate() {
            let most = -past.root_lb(-flow.amount);
            let (worth, lits) = match (at < self.taker_count, counts(at, when)) {
                (true, true) => (
                    -change,
                    [if at == own { Lit::TRUE } else { flow.time.at_most(time) }, flow.amount.at_least(-change)],
                ),
                (false, true) => (most - change, [Lit::TRUE, flow.amount.at_most(change)]),
                (false, false) if at != own => (most, [flow.time.at_least(time + 1), Lit::TRUE]),
                _ => continue,
            };
            let is_free = lits.iter().all(|&lit| past.price(lit) == Some(0));
            if worth <= spare && !is_free {
                spare -= worth;
            } else {
                premises.extend(lits);
            }
        }
    }

    fn is_violated(&self, ranges: &Ranges) -> bool {
        let cases: Vec<(Time, i64)> = self.best_case(|view| ranges.lb(view)).chain([(0, self.initial)]).collect();
        cases.iter().any(|at| cases.iter().filter(|case| case.0 <= at.0).map(|case| case.1).sum::<i64>() < 0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::exact::propagate::harness::Case;

    /// A taker of up to 4 and a giver of 3, on a level that starts at 2.
    fn taker_and_giver(case: &mut Case) -> (Flow, Flow) {
        let taker = Flow { time: case.var(0, 30), amount: case.var(0, 4) };
        let giver = Flow { time: case.var(0, 30), amount: View::constant(3) };
        post(&mut case.engine, 2, &[taker], &[giver]);
        (taker, giver)
    }

    #[test]
    fn a_taker_waits_for_the_giver_that_it_needs() {
        let case = &mut Case::default();
        let (taker, giver) = taker_and_giver(case);
        case.assume(&[giver.time.at_least(5), taker.amount.at_least(2)]);
        case.prunes_nothing();
        case.assume(&[taker.amount.at_least(3)]);
        case.prunes();
        assert_eq!(case.bounds(taker.time), (5, 30));
        case.needs_exactly(&[giver.time.at_least(5), taker.amount.at_least(3)], taker.time.at_least(5));
    }

    #[test]
    fn a_giver_comes_in_time_for_the_taker_that_needs_it() {
        let case = &mut Case::default();
        let (taker, giver) = taker_and_giver(case);
        let premises = [taker.time.at_most(12), taker.amount.at_least(3)];
        case.assume(&premises);
        case.prunes();
        assert_eq!(case.bounds(giver.time), (0, 12));
        case.needs_exactly(&premises, giver.time.at_most(12));
    }

    #[test]
    fn a_negative_level_fails() {
        let case = &mut Case::default();
        let (taker, giver) = taker_and_giver(case);
        case.assume(&[taker.time.at_most(7), taker.amount.at_least(3), giver.time.at_least(8)]);
        case.fails();
    }
}
