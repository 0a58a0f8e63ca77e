//! A task's actual dates, its remaining work and its baseline.

use gantline_model::DateTime;

use super::xml::Element;
use crate::error::Fault;
use crate::planner::Progress;
use crate::planner::notes::Notes;

/// What the file says of a task that is no summary, if it has started.
pub(super) fn read(task: Element, name: &str, notes: &mut Notes) -> Result<Option<Progress>, Fault> {
    let start = task.optional_moment("ActualStart")?;
    let finish = task.optional_moment("ActualFinish")?;
    let percent = task.strict_if(finish.is_none(), "PercentComplete", Element::nonzero, name, notes)?;
    let percent = percent.unwrap_or(0.0).clamp(0.0, 100.0);
    if start.or(finish).is_none() && percent == 0.0 {
        return Ok(None);
    }
    let mut progress = Progress { start, finish, percent, ..Progress::default() };
    if !progress.is_finished() {
        // Some programs write a remaining duration of 0, and a resumption at the start, for "not known".
        let remaining = task.duration("RemainingDuration")?.filter(|&minutes| minutes > 0.0);
        progress.remaining = remaining.map(|minutes| (minutes - 1e-6).ceil() as i64);
        let resume = task.lenient("Resume", Element::optional_moment, name, notes);
        progress.resume = resume.filter(|&resume| start.is_some_and(|start| start < resume));
    }
    Ok(Some(progress))
}

/// The dates of the baseline with the lowest number. They are only shown, so a fault in them is passed over.
pub(super) fn baseline(task: Element) -> Option<(DateTime, DateTime)> {
    let numbered = task.children("Baseline").filter_map(|baseline| {
        let [start, finish] = ["Start", "Finish"].map(|field| baseline.optional_moment(field).ok().flatten());
        Some((baseline.integer("Number").ok().flatten().unwrap_or(0), start.zip(finish)?))
    });
    numbered.min().map(|(_, period)| period)
}
