//! The `gantline` command, run as a user runs it.

mod answers;
mod batch;
mod best_effort;
mod calendars;
mod check;
mod completions;
mod explain;
mod files;
mod fitout;
mod generate;
mod limits;
mod objectives;
mod output_limits;
mod overruns;
mod primavera;
mod project_xml;
mod replan;
mod sheets;
mod slips;
mod support;
mod under_way;
