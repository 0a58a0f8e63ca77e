//! A task's keys for its identity, progress and earlier dates.

use gantline_model::{DateTime, Float, Tracking};

use super::node::{Fields, Node};
use super::writer::ObjectWriter;
use crate::error::Fault;

pub(super) const FLOATS: [Float; 2] = [Float::Free, Float::Total];

pub(super) fn float_name(float: Float) -> &'static str {
    match float {
        Float::Free => "free_float",
        Float::Total => "total_float",
    }
}

pub(super) fn read<const N: usize>(fields: &Fields<N>) -> Result<Option<Box<Tracking>>, Fault> {
    let mut tracking = Tracking::default();
    tracking.id = fields.text("id")?.map(str::to_owned);
    tracking.percent_complete = fields.number("percent_complete", 0..=100)?.unwrap_or(0) as u8;
    tracking.actual_start = fields.get("actual_start").map(read_start).transpose()?;
    tracking.actual_finish = fields.get("actual_finish").map(read_finish).transpose()?;
    tracking.stored = fields.get("stored").map(read_period).transpose()?;
    tracking.baseline = fields.get("baseline").map(read_period).transpose()?;
    Ok((tracking != Tracking::default()).then(|| Box::new(tracking)))
}

pub(super) fn read_start(node: Node) -> Result<DateTime, Fault> {
    DateTime::parse_start(node.text("a date")?).map_err(|cause| node.fault(cause))
}

fn read_finish(node: Node) -> Result<DateTime, Fault> {
    DateTime::parse_end(node.text("a date")?).map_err(|cause| node.fault(cause))
}

fn read_period(node: Node) -> Result<(DateTime, DateTime), Fault> {
    match node.list("a period", 2).map(|mut dates| (dates.next(), dates.next())) {
        Ok((Some(start), Some(finish))) => Ok((read_start(start)?, read_finish(finish)?)),
        _ => Err(node.fault(r#"expected a start and a finish, as in ["2027-03-01", "2027-03-05"]"#)),
    }
}

pub(super) fn write(row: &mut ObjectWriter, tracking: &Tracking) {
    row.optional("id", tracking.id.as_ref());
    row.unless("percent_complete", tracking.percent_complete, 0);
    row.optional("actual_start", tracking.actual_start.map(|moment| moment.to_string()));
    row.optional("actual_finish", tracking.actual_finish.map(|moment| moment.to_string()));
    for (key, period) in [("stored", tracking.stored), ("baseline", tracking.baseline)] {
        if let Some((start, finish)) = period {
            row.values(key, [start.to_string(), finish.to_string()]);
        }
    }
}
