//! A model as the input of another solver, or in a benchmark format.
//!
//! These files are second opinions, so this crate cannot see the solver. All that it infers is in `windows`.
//! Each writer takes a valid model and keeps all its rules, or fails with a cause for the user.

/// Appends a formatted line to a `String`.
macro_rules! put {
    ($text:expr, $($argument:tt)*) => {{
        use std::fmt::Write as _;
        writeln!($text, $($argument)*).expect("a string takes any text")
    }};
}

mod benchmark;
mod calendar;
mod cnf;
mod coverage;
mod horizon;
mod lp;
mod minizinc;
mod periods;
mod ranks;
mod text;
mod windows;

pub use benchmark::{flexible_job_shop, job_shop, mmlib, patterson, progen_max, psplib_multi, psplib_single, taillard};
pub use cnf::cnf;
pub use lp::lp;
pub use minizinc::minizinc;

/// The content of a file.
#[derive(Clone, Debug)]
pub struct Written {
    /// What to write.
    pub text: String,
    /// What the user should know of it.
    pub notes: Vec<String>,
}
