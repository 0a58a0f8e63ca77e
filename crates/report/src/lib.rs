//! Gantline's reports for people. Each takes a valid model and an outcome that has passed the checker.

mod front;
mod gap;
mod objective;
mod plan;
mod schedule;
mod simulation;
mod table;
mod terminal;

pub use front::front_report;
pub use simulation::simulation_report;
pub use terminal::{progress_line, terminal_report};
