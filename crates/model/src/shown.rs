//! A model as people are shown it: without the helpers that a reader added to state its rules.

use crate::{Duration, Keep, Link, LinkType, Model, Restriction, Schedule, TaskId};

/// A model without its helper tasks and resources, for output. Its schedules are not for the checker.
pub struct Shown {
    /// A lag that had a helper is a link here, whose lag counts the working time of the lag's own calendar.
    pub model: Model,
    /// For each of its tasks, the original. Helpers that a reader added come last, so the others keep their ids.
    pub tasks: Vec<TaskId>,
    copies: Vec<Option<TaskId>>,
}

impl Shown {
    /// `None` if the model has no helpers, and can be shown as it is.
    pub fn of(whole: &Model) -> Option<Self> {
        let is_helper: Vec<bool> =
            whole.resources.iter().map(|it| it.as_renewable().is_some_and(|rule| rule.helper)).collect();
        if !is_helper.contains(&true) && !whole.tasks.iter().any(|task| task.helper) {
            return None;
        }
        let ids = || (0..whole.tasks.len()).map(TaskId::new);
        let tasks: Vec<TaskId> = ids().filter(|&task| !whole[task].helper).collect();
        let restriction = Restriction::new(whole, tasks.iter().map(|&task| (task, Keep::Whole)).collect(), None);
        let copies: Vec<_> = ids().map(|task| restriction.copy_of(task)).collect();
        let mut model = restriction.model;
        model.links.extend(lags(whole, &copies));
        for (task, &original) in model.tasks.iter_mut().zip(&tasks) {
            if whole[original].is_span() && !task.is_span() {
                task.blocking = false;
                task.modes[0].duration = Duration::AtLeast(0);
            }
            task.modes.iter_mut().for_each(|mode| mode.uses.retain(|(resource, _)| !is_helper[resource.index()]));
        }
        model.resources.truncate(is_helper.iter().rposition(|is_one| !is_one).map_or(0, |last| last + 1));
        for rule in model.resources.iter_mut().filter_map(|resource| resource.as_renewable_mut()) {
            rule.changes.retain(|change| change.adjustment == 0 || change.offered() != rule.capacity);
            for change in &mut rule.changes {
                change.capacity = change.offered();
                change.adjustment = 0;
            }
        }
        Some(Self { model, tasks, copies })
    }

    /// What a task of the whole model is here, unless it is a helper.
    pub fn copy_of(&self, original: TaskId) -> Option<TaskId> {
        self.copies.get(original.index()).copied().flatten()
    }

    /// A schedule of the whole model, without the helpers.
    pub fn schedule(&self, whole: &Schedule) -> Schedule {
        let pair = |&(first, second): &(TaskId, TaskId)| self.copy_of(first).zip(self.copy_of(second));
        let mut schedule = Schedule::new(self.tasks.iter().map(|&task| whole.get(task).cloned()).collect());
        schedule.order = whole.order.as_ref().map(|order| order.iter().filter_map(pair).collect());
        schedule
    }
}

/// One link for each way from a task through a helper to another task.
fn lags(whole: &Model, copies: &[Option<TaskId>]) -> Vec<Link> {
    let mut entries = vec![Vec::new(); whole.tasks.len()];
    for link in whole.links.iter().filter(|link| whole[link.to].helper) {
        entries[link.to.index()].push(link);
    }
    let joined = |entry: &Link, exit: &Link| {
        let (first, entered) = entry.kind.points();
        let (left, second) = exit.kind.points();
        let length = whole[entry.to].modes[0].duration.least();
        let offset = |point| if point == crate::Point::Finish { length } else { 0 };
        let link = Link::new(copies[entry.from.index()]?, copies[exit.to.index()]?);
        Some(link.kind(LinkType::between(first, second)).min(entry.min + offset(left) - offset(entered) + exit.min))
    };
    let ways = whole.links.iter().flat_map(|exit| entries[exit.from.index()].iter().map(move |&entry| (entry, exit)));
    ways.filter_map(|(entry, exit)| joined(entry, exit)).collect()
}
