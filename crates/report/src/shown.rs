//! A page without the helpers that a reader added to its model.

use gantline_model::{Model, Outcome, ResourceId, Rule, Schedule, Shown, Split, Task, TaskId};

use crate::Page;

/// Every report goes through this, so that none shows a helper.
pub(crate) fn without_helpers(page: &Page<'_>, draw: impl FnOnce(&Page<'_>) -> String) -> String {
    let Some(mut shown) = Shown::of(page.model) else { return draw(page) };
    for (task, &original) in shown.model.tasks.iter_mut().zip(&shown.tasks) {
        if frees_people_in_pauses(page.model, &page.model[original]) {
            task.split = Split::freely();
        }
    }
    let earlier: Option<Schedule> = page.earlier.map(|earlier| shown.schedule(earlier));
    let chain: Vec<_> = page.critical_chain.iter().filter_map(|&task| shown.copy_of(task)).collect();
    draw(&Page {
        model: &shown.model,
        outcome: &outcome(&shown, page.outcome),
        slack: &of_tasks(&shown.tasks, page.slack),
        waits: &of_tasks(&shown.tasks, page.waits),
        critical_chain: &chain,
        earlier: earlier.as_ref(),
        ..*page
    })
}

/// A reader frees a person during someone else's leave by raising their capacity, which is not shown.
fn frees_people_in_pauses(model: &Model, task: &Task) -> bool {
    let is_freed = |id: ResourceId| {
        model[id].as_renewable().is_some_and(|it| it.helper || it.changes.iter().any(|it| it.adjustment != 0))
    };
    task.split == Split::OverBreaks && task.modes.iter().flat_map(|mode| &mode.uses).any(|&(id, _)| is_freed(id))
}

fn of_tasks<T: Clone>(tasks: &[TaskId], values: &[T]) -> Vec<T> {
    tasks.iter().map_while(|task| values.get(task.index()).cloned()).collect()
}

fn outcome(shown: &Shown, whole: &Outcome) -> Outcome {
    let mut outcome = whole.clone();
    outcome.schedule = whole.schedule.as_ref().map(|schedule| shown.schedule(schedule));
    for miss in outcome.unmet.iter_mut().flat_map(|unmet| &mut unmet.misses) {
        if let Rule::Deadline(task) | Rule::LatestStart(task) = &mut miss.rule {
            *task = shown.copy_of(*task).unwrap_or(*task);
        }
    }
    outcome
}
