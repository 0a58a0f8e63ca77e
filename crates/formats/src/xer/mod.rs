//! Primavera P6's XER files.

mod linked_starts;
pub(crate) mod tables;
mod write;
mod write_back;
mod write_calendar;
mod write_limits;
mod write_tables;

pub use write::result_to_xer;
pub(crate) use write_back::write_back;
pub use write_limits::check_xer;
