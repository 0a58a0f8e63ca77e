//! The text of an integer program in LP format.

use std::ops::{Add, Mul, Sub};

use crate::text;

/// Readers limit the length of a line.
const TERMS_IN_LINE: usize = 4;

/// A linear expression.
#[derive(Clone, Default)]
pub struct Linear {
    terms: Vec<(String, i128)>,
    constant: i128,
}

impl Linear {
    pub fn of(variable: impl Into<String>) -> Self {
        Self { terms: vec![(variable.into(), 1)], constant: 0 }
    }

    pub fn sum(parts: impl IntoIterator<Item = Self>) -> Self {
        parts.into_iter().fold(Self::default(), Add::add)
    }
}

impl From<i64> for Linear {
    fn from(constant: i64) -> Self {
        Self { terms: Vec::new(), constant: constant.into() }
    }
}

impl<T: Into<Linear>> Add<T> for Linear {
    type Output = Self;
    fn add(mut self, other: T) -> Self {
        let other = other.into();
        self.terms.extend(other.terms);
        self.constant += other.constant;
        self
    }
}

impl<T: Into<Linear>> Sub<T> for Linear {
    type Output = Self;
    fn sub(self, other: T) -> Self {
        self.add(other.into().mul(-1))
    }
}

impl Mul<i64> for Linear {
    type Output = Self;
    fn mul(mut self, factor: i64) -> Self {
        self.terms.iter_mut().for_each(|(_, weight)| *weight *= i128::from(factor));
        self.constant *= i128::from(factor);
        self
    }
}

#[derive(Default)]
pub struct Program {
    rows: String,
    row_count: usize,
    bounds: String,
    integers: String,
    binaries: String,
    /// The largest magnitude of a coefficient.
    pub steepest: i128,
}

impl Program {
    pub fn binary(&mut self, name: String) -> Linear {
        put!(self.binaries, " {name}");
        Linear::of(name)
    }

    pub fn integer(&mut self, name: String, least: i64, most: i64) -> Linear {
        put!(self.integers, " {name}");
        self.real(name, least, most)
    }

    pub fn real(&mut self, name: String, least: i64, most: i64) -> Linear {
        put!(self.bounds, " {least} <= {name} <= {most}");
        Linear::of(name)
    }

    pub fn at_most(&mut self, name: &str, left: impl Into<Linear>, right: impl Into<Linear>) {
        self.row(name, left.into() - right, "<=");
    }

    pub fn equal(&mut self, name: &str, left: impl Into<Linear>, right: impl Into<Linear>) {
        self.row(name, left.into() - right, "=");
    }

    fn row(&mut self, name: &str, difference: Linear, relation: &str) {
        self.row_count += 1;
        let constant = difference.constant;
        let terms = self.spell(difference);
        put!(self.rows, " {name}_{}:{terms} {relation} {}", self.row_count, -constant);
    }

    /// The terms, with each variable once. The format has no empty sum, so the variable `zero` stands for one.
    fn spell(&mut self, Linear { mut terms, .. }: Linear) -> String {
        terms.sort_by(|a, b| (a.0.len(), &a.0).cmp(&(b.0.len(), &b.0)));
        let merged = terms.chunk_by(|a, b| a.0 == b.0).map(|run| (&run[0].0, run.iter().map(|it| it.1).sum::<i128>()));
        let mut text = String::new();
        for (position, (variable, weight)) in merged.filter(|&(_, weight)| weight != 0).enumerate() {
            self.steepest = self.steepest.max(weight.abs());
            if position > 0 && position % TERMS_IN_LINE == 0 {
                text += "\n  ";
            }
            text += if weight < 0 { " - " } else { " + " };
            if weight.abs() != 1 {
                text += &format!("{} ", weight.abs());
            }
            text += variable;
        }
        if text.is_empty() { " zero".to_owned() } else { text }
    }

    pub fn check_size(&self) -> Result<(), String> {
        text::check_size(self.rows.len() + self.bounds.len() + self.binaries.len())
    }

    /// `objective` has no constant.
    pub fn append_to(&mut self, text: &mut String, objective: Linear) {
        put!(text, "Minimize\n objective:{}", self.spell(objective));
        put!(
            text,
            "Subject To\n nothing: zero = 0\n{}Bounds\n{}General\n{}",
            self.rows,
            self.bounds,
            self.integers.trim_end()
        );
        if !self.binaries.is_empty() {
            put!(text, "Binary\n{}", self.binaries.trim_end());
        }
        put!(text, "End");
    }
}
