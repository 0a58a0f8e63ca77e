//! The calendars of tasks and resources fit the model's clock.

use std::collections::HashSet;
use std::sync::Arc;

use super::{Subject, Verdict};
use crate::{Calendar, Model, break_edges};

/// The error is the first part with a calendar that does not fit, and the cause.
pub(super) fn validate(model: &Model) -> Result<(), (Subject, String)> {
    let resources = model.resources.iter().enumerate();
    let of_resources =
        resources.filter_map(|(at, it)| Some((Subject::Resource(at), it.as_renewable()?.calendar.as_ref()?)));
    let of_tasks =
        model.tasks.iter().enumerate().filter_map(|(at, it)| Some((Subject::Task(at), it.calendar.as_ref()?)));
    let mut seen = HashSet::new();
    for (subject, calendar) in of_resources.chain(of_tasks) {
        if seen.insert(Arc::as_ptr(calendar)) {
            fits_clock(model, calendar).map_err(|cause| (subject, cause))?;
        }
    }
    Ok(())
}

fn fits_clock(model: &Model, calendar: &Calendar) -> Verdict {
    let clock = model.clock.as_ref().ok_or("it has a calendar, which needs the model to have a clock")?;
    if !clock.has_dates() && clock.assumed_start().is_none() {
        return Err("it has a calendar, which needs a start date".to_owned());
    }
    if !clock.has_dates() && !calendar.exceptions().is_empty() {
        return Err("its calendar has holidays or exceptions, which need a start date".to_owned());
    }
    let origin = clock.start_at(0);
    let edges = break_edges(clock.calendar(), origin, calendar);
    match edges.into_iter().filter(|edge| edge % clock.unit_minutes() != 0).min() {
        Some(edge) => Err(format!(
            "it stops or starts work at {}, inside a unit of {}; choose a shorter \"unit\"",
            clock.calendar().start_after(origin, edge),
            clock.span_text(1)
        )),
        None => Ok(()),
    }
}
