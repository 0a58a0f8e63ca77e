//! Gantline's reports for people. Each takes a valid model and an outcome that has passed the checker.

mod batch;
mod chart;
mod front;
mod gap;
mod html;
mod listings;
mod moves;
mod objective;
mod page;
mod palette;
mod placed;
mod plan;
mod schedule;
mod shown;
mod simulation;
mod sketch;
mod svg;
mod table;
mod terminal;
mod text;
mod times;
mod verdict;

pub use batch::{BatchRow, batch_report};
pub use front::front_report;
pub use html::html_page;
pub use page::{Page, Step};
pub use simulation::simulation_report;
pub use svg::svg_chart;
pub use terminal::{progress_line, score_text, terminal_report};
