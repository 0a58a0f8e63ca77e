//! The setups that happen. Each is placed directly before the task or batch that needs it.

use std::collections::HashMap;

use gantline_model::{Interval, Model, ResourceId, Setup, TaskId, Time, printable};

use crate::placed::Placed;
use crate::text::listed;
use crate::times::Times;

pub(crate) struct Setups<'a> {
    model: &'a Model,
    /// Only those that take time.
    by_resource: Vec<Vec<Interval>>,
    /// Each task of a batch has the batch's.
    by_task: HashMap<TaskId, Vec<(ResourceId, &'a Setup)>>,
}

/// The last task or batch so far on a resource.
#[derive(Clone, Copy)]
struct Last<'a> {
    start: Time,
    family: Option<&'a str>,
    setup: Option<&'a Setup>,
}

impl<'a> Setups<'a> {
    /// `placed` is in order of start.
    pub(crate) fn of(model: &'a Model, placed: &[Placed<'a>]) -> Self {
        let mut listed = HashMap::new();
        for (index, resource) in model.resources.iter().enumerate() {
            let entries = resource.as_renewable().into_iter().flat_map(|rule| &rule.setups);
            let felt = entries.filter(|it| it.time > 0 || it.cost > 0);
            listed.extend(felt.map(|it| ((index, it.after(), it.to.as_str()), it)));
        }
        let mut setups = Self { model, by_resource: vec![Vec::new(); model.resources.len()], by_task: HashMap::new() };
        let mut lasts: Vec<Option<Last<'_>>> = vec![None; model.resources.len()];
        for it in placed.iter().filter(|it| !listed.is_empty() && it.at.start < it.at.end) {
            let (start, family) = (it.at.start, it.task.family.as_deref());
            for (resource, _) in it.uses() {
                let index = resource.index();
                if lasts[index].is_none_or(|last| last.start < start) {
                    let after = lasts[index].map_or(Some(None), |last| last.family.map(Some));
                    let setup = after.zip(family).and_then(|(after, to)| listed.get(&(index, after, to)).copied());
                    let time = setup.map(|setup| setup.time).filter(|&time| time > 0);
                    setups.by_resource[index].extend(time.map(|time| Interval::new(start - time, start)));
                    lasts[index] = Some(Last { start, family, setup });
                }
                if let Some(setup) = lasts[index].and_then(|last| last.setup) {
                    setups.by_task.entry(it.id).or_default().push((resource, setup));
                }
            }
        }
        setups
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.by_task.is_empty()
    }

    pub(crate) fn on(&self, resource: ResourceId) -> &[Interval] {
        &self.by_resource[resource.index()]
    }

    /// The longest of the task's setups, if one takes time.
    pub(crate) fn before(&self, placed: Placed<'_>) -> Option<Interval> {
        let time = self.by_task.get(&placed.id)?.iter().map(|(_, setup)| setup.time).max()?;
        (time > 0).then_some(Interval::new(placed.at.start - time, placed.at.start))
    }

    /// Such as `2 on booth (cost 5)`.
    pub(crate) fn text(&self, task: TaskId) -> Option<String> {
        listed(self.by_task.get(&task)?.iter().map(|&(resource, setup)| {
            let cost = if setup.cost > 0 { format!(" (cost {})", setup.cost) } else { String::new() };
            format!("{} on {}{cost}", Times::of(self.model).length(setup.time), printable(&self.model[resource].name))
        }))
    }
}
