//! Gantline's reports for people. Each takes a valid model and an outcome that has passed the checker.

mod gap;
mod table;
mod terminal;

pub use terminal::{progress_line, terminal_report};
