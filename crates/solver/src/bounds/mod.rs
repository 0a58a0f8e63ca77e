//! Lower bounds from relaxations. They use no search.

pub mod root;
mod supply;
pub mod surrogate;
