//! A variable that is at least the least of some optional values.
//!
//! With an edge or a clause that holds it to at most each value that is present, it is their minimum. That gives the
//! start of a span, mirrored its end, and the cost of whichever changeover is picked.

use gantline_engine::{Conflict, Effort, Engine, Inference, Lit, Propagator, Ranges, View};

struct Minimum {
    result: View,
    condition: Lit,
    /// Each value, with the literal that says that it is present.
    options: Vec<(View, Lit)>,
    /// Two options that were last seen to allow the result's bounds. While they do, nothing follows.
    supports: [usize; 2],
    premises: Vec<Lit>,
}

/// If `condition` holds, some option is present and no greater than `result`.
pub fn post(engine: &mut Engine, result: View, options: Vec<(View, Lit)>, condition: Lit) {
    if options.is_empty() {
        return engine.require(!condition);
    }
    let of_options = options.iter().flat_map(|&(value, present)| [value.var, -present.var()]);
    let watched: Vec<_> = of_options.chain([-result.var, condition.var()]).map(|var| (var, 0)).collect();
    engine.add_propagator(
        Minimum { result, condition, options, supports: [0; 2], premises: Vec::new() },
        Effort::Cheap,
        watched,
    );
}

impl Minimum {
    fn can_reach(&self, option: usize, most: i64, inference: &Inference) -> bool {
        let (value, present) = self.options[option];
        inference.lb(value) <= most && !inference.is_false(present)
    }

    /// Says why no option but `except` is below `least`.
    fn rule_out(&mut self, least: i64, except: usize, inference: &Inference) {
        self.premises.clear();
        for (_, &(value, present)) in self.options.iter().enumerate().filter(|(at, _)| *at != except) {
            self.premises.push(if inference.lb(value) >= least { value.at_least(least) } else { !present });
        }
    }
}

impl Propagator for Minimum {
    fn propagate(&mut self, inference: &mut Inference) -> Result<(), Conflict> {
        let (least, most) = (inference.lb(self.result), inference.ub(self.result));
        let [first, second] = self.supports;
        if inference.is_false(self.condition)
            || first != second && self.can_reach(first, least, inference) && self.can_reach(second, most, inference)
        {
            return Ok(());
        }
        let count = self.options.len();
        inference.spend(3 * count);
        // From the back, since a search tends to move the first options first.
        let viable = || (0..count).rev().filter(|&at| self.can_reach(at, most, inference));
        let Some(lowest) = viable().min_by_key(|&at| inference.lb(self.options[at].0)) else {
            self.rule_out(most + 1, count, inference);
            self.premises.push(self.result.at_most(most));
            return inference.set_because(!self.condition, &[], &self.premises);
        };
        let other = viable().find(|&at| at != lowest);
        self.supports = [lowest, other.unwrap_or(lowest)];
        let (value, present) = self.options[lowest];
        if !inference.is_true(self.condition) {
            return Ok(());
        }
        let bound = inference.lb(value);
        if bound > least {
            self.rule_out(bound, count, inference);
            self.premises.push(self.condition);
            inference.set_because(self.result.at_least(bound), &[], &self.premises)?;
        }
        if other.is_none() && !(inference.is_true(present) && inference.ub(value) <= most) {
            self.rule_out(most + 1, lowest, inference);
            self.premises.extend([self.condition, self.result.at_most(most)]);
            inference.set_because(present, &[], &self.premises)?;
            inference.set_because(value.at_most(most), &[], &self.premises)?;
        }
        Ok(())
    }

    fn is_violated(&self, ranges: &Ranges) -> bool {
        let is_out =
            |&(value, present): &(View, Lit)| ranges.is_true(!present) || ranges.lb(value) > ranges.ub(self.result);
        ranges.is_true(self.condition) && self.options.iter().all(is_out)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::exact::propagate::harness::Case;

    /// The result, and two values of which the second may be absent.
    fn two_options(case: &mut Case) -> ([View; 3], Lit) {
        let [result, sure, optional] = [(); 3].map(|()| case.var(0, 20));
        let present = case.engine.new_bool();
        post(&mut case.engine, result, vec![(sure, Lit::TRUE), (optional, present)], Lit::TRUE);
        ([result, sure, optional], present)
    }

    #[test]
    fn the_result_rises_to_the_least_value_that_may_be_present() {
        let case = &mut Case::default();
        let ([result, sure, optional], present) = two_options(case);
        case.assume(&[sure.at_least(9), optional.at_least(4)]);
        case.prunes();
        assert_eq!(case.bounds(result), (4, 20));
        case.assume(&[!present]);
        case.prunes();
        assert_eq!(case.bounds(result), (9, 20));
        case.needs_exactly(&[sure.at_least(9), !present], result.at_least(9));
    }

    #[test]
    fn the_last_option_is_present_and_small_enough() {
        let case = &mut Case::default();
        let ([result, sure, optional], present) = two_options(case);
        case.assume(&[sure.at_least(7), result.at_most(6)]);
        case.prunes();
        assert!(case.engine.domains().is_true(present));
        assert_eq!(case.bounds(optional), (0, 6));
        case.assume(&[optional.at_least(7)]);
        case.fails();
    }
}
