//! Clauses, and weighted sums as polynomially many of them.

use std::cmp::Reverse;
use std::collections::{BTreeMap, VecDeque};
use std::fmt::Write;

use crate::text::check_size;

/// A variable's number, negative for its negation.
pub type Literal = i32;

/// A constant, which is never written.
pub const TRUE: Literal = Literal::MAX;

/// A counter propagates better than adders, but its size grows with the bound, not with the bound's digits.
const LARGEST_COUNTED: i128 = 256;

#[derive(Default)]
pub struct Formula {
    variables: Literal,
    clauses: usize,
    body: String,
}

impl Formula {
    pub fn variable(&mut self) -> Literal {
        self.variables += 1;
        self.variables
    }

    pub fn clause(&mut self, literals: &[Literal]) {
        if !literals.contains(&TRUE) {
            for literal in literals.iter().filter(|&&literal| literal != -TRUE) {
                write!(self.body, "{literal} ").expect("a string takes any text");
            }
            self.body.push_str("0\n");
            self.clauses += 1;
        }
    }

    pub fn bytes(&self) -> usize {
        self.body.len()
    }

    pub fn append_to(self, text: &mut String) {
        put!(text, "p cnf {} {}", self.variables, self.clauses);
        text.push_str(&self.body);
    }

    /// The weights of the true literals add up to at most `bound`. Fails as soon as the text is too large.
    pub fn at_most(&mut self, signed: Vec<(i64, Literal)>, bound: i64) -> Result<(), String> {
        let mut bound = i128::from(bound);
        let mut terms = Vec::with_capacity(signed.len());
        for (weight, literal) in signed {
            bound -= i128::from(weight.min(0));
            let (weight, literal) = (i128::from(weight.abs()), if weight < 0 { -literal } else { literal });
            if literal == TRUE {
                bound -= weight;
            } else if literal != -TRUE {
                terms.push((weight, literal));
            }
        }
        if bound < 0 {
            self.clause(&[]);
            return Ok(());
        }
        terms.sort_by_key(|&(weight, _)| Reverse(weight));
        let (too_heavy, terms) = terms.split_at(terms.partition_point(|&(weight, _)| weight > bound));
        too_heavy.iter().for_each(|&(_, literal)| self.clause(&[-literal]));

        let total: i128 = terms.iter().map(|(weight, _)| weight).sum();
        match terms.last() {
            _ if total <= bound => {}
            Some((lightest, _)) if total - lightest <= bound => {
                self.clause(&Vec::from_iter(terms.iter().map(|&(_, literal)| -literal)));
            }
            // A counter keeps only the sums that fit and can still overflow.
            _ if bound.min(total - bound) <= LARGEST_COUNTED => self.count(terms, total, bound)?,
            _ => self.add_up(terms, bound)?,
        }
        Ok(())
    }

    /// After each term, a literal for each sum that the terms so far have reached.
    fn count(&mut self, terms: &[(i128, Literal)], mut remaining: i128, bound: i128) -> Result<(), String> {
        let mut reached = BTreeMap::from([(0, TRUE)]);
        for &(weight, literal) in terms {
            remaining -= weight;
            let mut next = BTreeMap::from_iter((remaining > bound).then_some((0, TRUE)));
            for (sum, has_sum) in reached {
                for (sum, cause) in [(sum, TRUE), (sum + weight, literal)] {
                    if sum > bound {
                        self.clause(&[-has_sum, -cause]);
                    } else if sum + remaining > bound {
                        let effect = *next.entry(sum).or_insert_with(|| self.variable());
                        self.clause(&[-has_sum, -cause, effect]);
                    }
                }
            }
            reached = next;
            check_size(self.bytes())?;
        }
        Ok(())
    }

    /// Adds the weights in binary, column by column, and compares the digits with those of the bound.
    fn add_up(&mut self, terms: &[(i128, Literal)], bound: i128) -> Result<(), String> {
        let mut digits = Vec::new();
        let mut column = VecDeque::new();
        while bound >> digits.len() > 0 || !column.is_empty() {
            column.extend(terms.iter().filter(|(weight, _)| weight >> digits.len() & 1 == 1).map(|term| term.1));
            let mut carries = VecDeque::new();
            while column.len() > 1 {
                let (sum, carry) = self.adder([(); 3].map(|()| column.pop_front().unwrap_or(-TRUE)));
                column.push_back(sum);
                carries.push_back(carry);
                check_size(self.bytes())?;
            }
            digits.push(column.pop_front().unwrap_or(-TRUE));
            column = carries;
        }
        let mut is_below = Vec::new();
        for (position, digit) in digits.into_iter().enumerate().rev() {
            is_below.push(-digit);
            if bound >> position & 1 == 0 {
                self.clause(&is_below);
                is_below.pop();
            }
        }
        Ok(())
    }

    fn adder(&mut self, [a, b, c]: [Literal; 3]) -> (Literal, Literal) {
        let (sum, carry) = (self.variable(), self.variable());
        for sign in [1, -1] {
            let [a, b, c, sum, carry] = [a, b, c, sum, carry].map(|literal| sign * literal);
            self.clause(&[-a, -b, -c, sum]);
            for [first, second, third] in [[a, b, c], [b, c, a], [c, a, b]] {
                self.clause(&[-first, second, third, sum]);
                self.clause(&[-first, -second, carry]);
            }
        }
        (sum, carry)
    }
}
