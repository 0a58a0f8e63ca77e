//! Variables, literals and views.
//!
//! A variable is signed: an upper bound on `x` is a lower bound on `-x`. So there is one kind of
//! literal, and a rule written for lower bounds serves upper bounds on the mirrored variables.

use std::fmt;
use std::ops::{Add, Neg, Not, Sub};

const VAR_BITS: u32 = 23;

/// The most variables that an engine holds.
pub const MAX_VARIABLES: usize = 1 << (VAR_BITS - 1);

/// Every domain lies within ± this, so a bound plus the width of a domain still fits a literal.
pub const MAX_VALUE: i64 = 1 << 38;

/// An integer variable or its negation.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Var(pub(crate) u32);

impl Var {
    /// The constant 0.
    pub const ZERO: Self = Self(0);

    #[inline]
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }

    /// The index that a variable shares with its negation.
    #[inline]
    pub(crate) fn unsigned(self) -> usize {
        self.index() >> 1
    }

    #[inline]
    pub(crate) fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    /// The literal `self ≥ value`.
    #[inline]
    pub fn at_least(self, value: i64) -> Lit {
        Lit::new(self, value.clamp(-MAX_VALUE, MAX_VALUE + 1))
    }

    /// The literal `self ≤ value`.
    #[inline]
    pub fn at_most(self, value: i64) -> Lit {
        (-self).at_least(-value)
    }
}

impl Neg for Var {
    type Output = Self;
    #[inline]
    fn neg(self) -> Self {
        Self(self.0 ^ 1)
    }
}

impl fmt::Debug for Var {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}x{}", if self.is_negated() { "-" } else { "" }, self.unsigned())
    }
}

/// `variable ≥ value`, with the value in the high bits: of two literals on one variable, the
/// greater implies the lesser.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Lit(pub(crate) i64);

impl Lit {
    /// Always holds.
    pub const TRUE: Self = Self(0);
    /// Never holds.
    pub const FALSE: Self = Self(1 << VAR_BITS | 1);
    /// Less than every literal on any variable.
    pub(crate) const WEAKEST: Self = Self(i64::MIN);

    #[inline]
    pub(crate) fn new(var: Var, value: i64) -> Self {
        Self(value << VAR_BITS | i64::from(var.0))
    }

    /// The variable that it bounds from below.
    #[inline]
    pub fn var(self) -> Var {
        Var(self.0 as u32 & ((1 << VAR_BITS) - 1))
    }

    /// The bound.
    #[inline]
    pub fn value(self) -> i64 {
        self.0 >> VAR_BITS
    }
}

impl Not for Lit {
    type Output = Self;
    #[inline]
    fn not(self) -> Self {
        Self::new(-self.var(), 1 - self.value())
    }
}

impl fmt::Debug for Lit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}≥{}", self.var(), self.value())
    }
}

/// A variable plus a constant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct View {
    /// The variable.
    pub var: Var,
    /// What is added to it.
    pub offset: i64,
}

impl View {
    /// A view that is always `value`.
    pub fn constant(value: i64) -> Self {
        Self { var: Var::ZERO, offset: value }
    }

    /// The literal `self ≥ value`.
    #[inline]
    pub fn at_least(self, value: i64) -> Lit {
        self.var.at_least(value - self.offset)
    }

    /// The literal `self ≤ value`.
    #[inline]
    pub fn at_most(self, value: i64) -> Lit {
        self.var.at_most(value - self.offset)
    }
}

impl From<Var> for View {
    #[inline]
    fn from(var: Var) -> Self {
        Self { var, offset: 0 }
    }
}

impl Neg for View {
    type Output = Self;
    #[inline]
    fn neg(self) -> Self {
        Self { var: -self.var, offset: -self.offset }
    }
}

impl Add<i64> for View {
    type Output = Self;
    #[inline]
    fn add(self, amount: i64) -> Self {
        Self { var: self.var, offset: self.offset + amount }
    }
}

impl Sub<i64> for View {
    type Output = Self;
    #[inline]
    fn sub(self, amount: i64) -> Self {
        Self { var: self.var, offset: self.offset - amount }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn negation_is_the_complementary_bound() {
        let x = Var(6);
        for value in [-MAX_VALUE, -1, 0, 7, MAX_VALUE] {
            assert_eq!(!x.at_least(value), x.at_most(value - 1));
            assert_eq!((x.at_least(value).var(), x.at_least(value).value()), (x, value));
        }
        assert_eq!(!Lit::TRUE, Lit::FALSE);
    }

    #[test]
    fn stronger_literals_are_greater() {
        let x = View::from(Var(2)) + 5;
        assert!(x.at_least(3) > x.at_least(-3));
        assert!(x.at_most(3) > x.at_most(4));
    }
}
