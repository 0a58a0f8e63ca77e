//! What holds a schedule back, for the reports that show it.

use gantline_report::Page;

use crate::TaskId;

/// Draws `page` with the slack, the critical chain and the waits of its schedule, which has passed the checker.
pub(crate) fn reviewed(page: Page<'_>, draw: impl FnOnce(&Page<'_>) -> String) -> String {
    let Some(schedule) = &page.outcome.schedule else { return draw(&page) };
    let model = page.outcome.model_as_met(page.model);
    let (slack, waits) = gantline_explain::slack_and_waits(&model, schedule);
    // To a planner, a weekend between two tasks does not end the chain.
    let chain = if model.has_calendars() { waits.lengthened(&slack.critical_chain) } else { slack.critical_chain };
    let waits: Vec<_> = (0..model.tasks.len()).map(|task| waits.text(TaskId::new(task))).collect();
    draw(&Page { slack: &slack.slack, critical_chain: &chain, waits: &waits, ..page })
}
