//! Lags as links. One that passes by another calendar than the axis has no constant length, and becomes a helper task.

use std::sync::Arc;

use gantline_model::{Calendar, Link, LinkType, Model, Point, Split, Task, TaskId, Time};

use super::notes::UniqueNames;

/// One end of a link.
#[derive(Clone, Copy)]
pub(super) struct End {
    pub task: TaskId,
    pub point: Point,
    /// Whether the task takes time, and works only when the lag passes.
    pub works_within_lag: bool,
}

/// A length in units, and the calendar by which it passes unless that is the axis.
#[derive(Clone, Copy)]
pub(super) struct Wait<'a> {
    pub length: Time,
    pub calendar: Option<&'a Arc<Calendar>>,
}

pub(super) struct Linker<'a> {
    model: &'a mut Model,
    names: UniqueNames,
}

/// Whether a least lag needs its calendar. Without a length, only a finish that waits for a start does: work that
/// ends on Friday evening may count as ending when Monday's begins.
pub(super) fn needs_calendar(kind: LinkType, length: i64) -> bool {
    length != 0 || kind == LinkType::StartToFinish
}

impl<'a> Linker<'a> {
    pub fn new(model: &'a mut Model) -> Self {
        let mut names = UniqueNames::default();
        for task in &model.tasks {
            names.take(task.name.clone());
        }
        Self { model, names }
    }

    pub fn link(&mut self, from: End, to: End, min: Wait, max: Option<Wait>) {
        let constant_max = max.filter(|max| max.calendar.is_none());
        if min.calendar.is_none() {
            let mut link = plain((from.task, from.point), (to.task, to.point), min.length);
            link.max = constant_max.map(|max| max.length);
            self.model.add_link(link);
        } else {
            self.at_least(from, to, min, "lag");
        }
        if let Some(max) = max.filter(|_| constant_max.is_none() || min.calendar.is_some()) {
            self.at_least(to, from, Wait { length: -max.length, ..max }, "maximum lag");
        }
    }

    /// A link whose lag is followed by work of the same calendar: the target waits until that could begin.
    pub fn link_to_work(&mut self, from: End, to: End, wait: Wait) {
        let lag = self.add_helper(from, to, Wait { length: wait.length + 1, ..wait }, "lag");
        self.model.add_link(plain((from.task, from.point), (lag, Point::Start), 0));
        self.model.add_link(plain((lag, Point::Finish), (to.task, to.point), -1));
    }

    fn add_helper(&mut self, from: End, to: End, wait: Wait, what: &str) -> TaskId {
        let name = self.names.take(format!("{what}: {} to {}", self.model[from.task].name, self.model[to.task].name));
        let mut task = Task::new(name, wait.length).weight(0).split(Split::OverBreaks);
        task.helper = true;
        task.calendar = wait.calendar.cloned();
        self.model.add_task(task)
    }

    fn at_least(&mut self, from: End, to: End, wait: Wait, what: &str) {
        let (source, target) = ((from.task, from.point), (to.task, to.point));
        // A lead is a task that ends no earlier than the source and starts no later than the target. No task ends
        // just after a break or starts just before one, so there it reaches one unit further.
        let tail = Time::from(from.point == Point::Start || !from.works_within_lag);
        let head = Time::from(to.point == Point::Finish && self.model[to.task].modes[0].duration.most() > 0);
        let length = if wait.length > 0 { wait.length } else { head + tail - wait.length };
        if wait.calendar.is_none() || length == 0 {
            self.model.add_link(plain(source, target, wait.length));
            return;
        }
        let lag = self.add_helper(from, to, Wait { length, ..wait }, what);
        let links = if wait.length > 0 {
            [plain(source, (lag, Point::Start), 0), plain((lag, Point::Finish), target, 0)]
        } else {
            [plain(source, (lag, Point::Finish), tail), plain((lag, Point::Start), target, head)]
        };
        self.model.links.extend(links);
    }
}

fn plain((from, from_point): (TaskId, Point), (to, to_point): (TaskId, Point), min: Time) -> Link {
    Link::new(from, to).kind(LinkType::between(from_point, to_point)).min(min)
}
