//! Bounds propagation for a linear inequality: a weighted sum with an upper limit.

use std::collections::HashMap;

use gantline_engine::{Conflict, Effort, Engine, Inference, Lit, Past, Propagator, Ranges, Var, View};

struct Linear {
    /// Positive weights; a negative one is carried by the variable's sign.
    terms: Vec<(Var, i128)>,
    limit: i128,
}

/// Σ weight · view ≤ `limit`.
pub fn post(engine: &mut Engine, views: impl IntoIterator<Item = (View, i64)>, limit: i64) {
    post_wide(engine, views.into_iter().map(|(view, weight)| (view, weight.into())), limit.into());
}

/// The same if `condition` holds. Its weight is the most by which the sum could pass the limit.
pub fn post_if(engine: &mut Engine, condition: Lit, views: &[(View, i64)], limit: i64) {
    let domains = engine.domains();
    let greatest = |&(view, weight): &(View, i64)| {
        i128::from(weight) * i128::from(if weight < 0 { domains.lb(view) } else { domains.ub(view) })
    };
    let excess = views.iter().map(greatest).sum::<i128>() - i128::from(limit);
    if excess > 0 {
        let holds = View::from(condition.var()) + (1 - condition.value());
        let terms = views.iter().map(|&(view, weight)| (view, weight.into())).chain([(holds, excess)]);
        post_wide(engine, terms, i128::from(limit) + excess);
    }
}

fn post_wide(engine: &mut Engine, views: impl IntoIterator<Item = (View, i128)>, mut limit: i128) {
    let mut terms = Vec::new();
    for (view, weight) in views.into_iter().filter(|term| term.1 != 0) {
        let view = if weight < 0 { -view } else { view };
        let weight = weight.abs();
        if engine.domains().lb(view) == engine.domains().ub(view) {
            limit -= weight * i128::from(engine.domains().lb(view));
        } else {
            limit -= weight * i128::from(view.offset);
            terms.push((view.var, weight));
        }
    }
    merge_repeats(&mut terms);
    if terms.is_empty() {
        engine.require(if limit < 0 { Lit::FALSE } else { Lit::TRUE });
    } else if terms.iter().map(|&(var, weight)| weight * i128::from(engine.domains().ub(var))).sum::<i128>() > limit {
        let watched: Vec<(Var, u32)> = terms.iter().map(|term| (term.0, 0)).collect();
        engine.add_propagator(Linear { terms, limit }, Effort::Cheap, watched);
    }
}

/// The rule takes each term's bound by itself, so a variable must stand in only one.
fn merge_repeats(terms: &mut Vec<(Var, i128)>) {
    let mut places = HashMap::with_capacity(terms.len());
    for at in 0..terms.len() {
        let (var, weight) = terms[at];
        let first = *places.entry(var.min(-var)).or_insert(at);
        if first != at {
            let total = terms[first].1 + if terms[first].0 == var { weight } else { -weight };
            terms[first] = (if total < 0 { -terms[first].0 } else { terms[first].0 }, total.abs());
            terms[at].1 = 0;
        }
    }
    terms.retain(|(_, weight)| *weight != 0);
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
