//! What every layer needs: the options, the limits and the errors.

pub mod error;
pub mod limits;
pub mod options;
pub mod random;
