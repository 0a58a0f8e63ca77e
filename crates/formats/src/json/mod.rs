//! The JSON model and the JSON result.

mod document;
mod identities;
mod node;
mod read_earlier;
mod read_model;
mod read_result;
mod tracking;
mod unmet;
mod write_calendar;
mod write_explanation;
mod write_front;
mod write_logic;
mod write_model;
mod write_result;
mod write_simulation;
mod writer;

use gantline_model::{LinkType, Status};

pub(crate) use read_earlier::read_earlier;
pub(crate) use read_model::read_model;
pub(crate) use read_result::read_result;
pub use write_explanation::explanation_to_json;
pub use write_front::front_to_json;
pub use write_model::model_to_json;
pub use write_result::result_to_json;
pub use write_simulation::simulation_to_json;

use crate::error::Fault;
use node::Node;

/// The version of both formats.
const VERSION: i64 = 1;

const LINK_TYPES: [LinkType; 4] =
    [LinkType::FinishToStart, LinkType::StartToStart, LinkType::FinishToFinish, LinkType::StartToFinish];

/// The JSON Schema of the model.
pub fn model_schema() -> &'static str {
    include_str!("model.schema.json")
}

fn link_type_name(kind: LinkType) -> &'static str {
    match kind {
        LinkType::FinishToStart => "FS",
        LinkType::StartToStart => "SS",
        LinkType::FinishToFinish => "FF",
        LinkType::StartToFinish => "SF",
    }
}

fn status_name(status: Status) -> &'static str {
    match status {
        Status::Optimal => "optimal",
        Status::Feasible => "feasible",
        Status::Infeasible => "infeasible",
        Status::Unknown => "unknown",
    }
}

/// Comes before any other check, since a newer file would otherwise be blamed for its new keys.
fn check_version(root: Node, what: &str) -> Result<(), Fault> {
    let version = root.entries(what)?.find(|(key, value)| key.as_text() == Some("version") && !value.is_null());
    let Some((_, version)) = version else { return Ok(()) };
    match version.number("\"version\"", 1..=i64::MAX)? {
        VERSION => Ok(()),
        newer => Err(version.fault(format!(
            "the file is of version {newer}, but this Gantline reads version {VERSION}; it needs a newer Gantline"
        ))),
    }
}
