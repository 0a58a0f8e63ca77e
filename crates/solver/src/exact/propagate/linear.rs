//! Bounds propagation for a linear inequality: a weighted sum with an upper limit.

use gantline_engine::{Conflict, Effort, Engine, Inference, Lit, Past, Propagator, Ranges, Var, View};

struct Linear {
    /// Positive weights; a negative one is carried by the variable's sign.
    terms: Vec<(Var, i128)>,
    limit: i128,
}

/// Σ weight · view ≤ `limit`.
pub fn post(engine: &mut Engine, views: impl IntoIterator<Item = (View, i64)>, limit: i64) {
    let mut terms = Vec::new();
    let mut limit = i128::from(limit);
    for (view, weight) in views.into_iter().filter(|term| term.1 != 0) {
        let view = if weight < 0 { -view } else { view };
        let weight = i128::from(weight).abs();
        if engine.domains().lb(view) == engine.domains().ub(view) {
            limit -= weight * i128::from(engine.domains().lb(view));
        } else {
            limit -= weight * i128::from(view.offset);
            terms.push((view.var, weight));
        }
    }
    if terms.is_empty() {
        engine.require(if limit < 0 { Lit::FALSE } else { Lit::TRUE });
    } else if terms.iter().map(|&(var, weight)| weight * i128::from(engine.domains().ub(var))).sum::<i128>() > limit {
        let watched: Vec<(Var, u32)> = terms.iter().map(|term| (term.0, 0)).collect();
        engine.add_propagator(Linear { terms, limit }, Effort::Cheap, watched);
    }
}

impl Linear {
    fn slack(&self, lb: impl Fn(Var) -> i64) -> i128 {
        self.limit - self.terms.iter().map(|&(var, weight)| weight * i128::from(lb(var))).sum::<i128>()
    }
}

impl Propagator for Linear {
    fn propagate(&mut self, inference: &mut Inference) -> Result<(), Conflict> {
        let slack = self.slack(|var| inference.lb(var));
        inference.spend(2 * self.terms.len());
        if slack < 0 {
            return inference.set(!self.terms[0].0.at_least(inference.lb(self.terms[0].0)), 0, 0);
        }
        for (&(var, weight), index) in self.terms.iter().zip(0..) {
            let lb = inference.lb(var);
            if weight * i128::from(inference.ub(var) - lb) > slack {
                inference.set(var.at_most(lb + (slack / weight) as i64), index, 0)?;
            }
        }
        Ok(())
    }

    fn explain(&self, past: &Past, wanted: Lit, index: u32, _: i64, premises: &mut Vec<Lit>) {
        let (own, own_weight) = self.terms[index as usize];
        let overshoot = own_weight * i128::from(1 - wanted.value() - past.lb(own));
        let mut spare = overshoot - self.slack(|var| past.lb(var)) - 1;
        let first = premises.len();
        let mut weights = Vec::new();
        for (_, &(var, weight)) in self.terms.iter().enumerate().filter(|(at, _)| *at != index as usize) {
            let (lb, root) = (past.lb(var), past.root_lb(var));
            if weight * i128::from(lb - root) <= spare {
                spare -= weight * i128::from(lb - root);
            } else {
                premises.push(var.at_least(lb));
                weights.push(weight);
            }
        }
        for (premise, weight) in premises[first..].iter_mut().zip(weights) {
            *premise = premise.var().at_least(premise.value() - (spare / weight) as i64);
            spare %= weight;
        }
    }

    fn is_violated(&self, ranges: &Ranges) -> bool {
        self.slack(|var| ranges.lb(var)) < 0
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::exact::propagate::harness::Case;

    #[test]
    fn each_term_is_limited_by_the_least_of_the_others() {
        let case = &mut Case::default();
        let [x, y, z] = [(); 3].map(|()| case.var(0, 10));
        post(&mut case.engine, [(x, 2), (y, 3), (z, 1)], 20);
        case.assume(&[x.at_least(3), z.at_least(3)]);
        case.prunes();
        assert_eq!([x, y, z].map(|view| case.bounds(view)), [(3, 8), (0, 3), (3, 10)]);
        case.needs_exactly(&[x.at_least(3), z.at_least(3)], y.at_most(3));
    }

    #[test]
    fn a_negative_weight_raises_a_lower_bound() {
        let case = &mut Case::default();
        let [x, y] = [(); 2].map(|()| case.var(0, 10));
        post(&mut case.engine, [(x, 1), (y + 1, -2)], 0);
        case.assume(&[x.at_least(7)]);
        case.prunes();
        assert_eq!(case.bounds(y), (3, 10));
        case.needs_exactly(&[x.at_least(7)], y.at_least(3));
    }

    #[test]
    fn a_sum_may_reach_its_limit_but_not_pass_it() {
        let case = &mut Case::default();
        let [x, y] = [(); 2].map(|()| case.var(0, 10));
        post(&mut case.engine, [(x, 2), (y, 3)], 20);
        case.assume(&[x.at_least(4), y.at_least(4)]);
        case.prunes();
        assert_eq!([x, y].map(|view| case.bounds(view)), [(4, 4), (4, 4)]);
        case.assume(&[x.at_least(5)]);
        case.fails();
    }
}
