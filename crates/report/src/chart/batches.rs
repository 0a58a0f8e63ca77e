//! The tasks that run together on each batch resource.

use gantline_model::{Interval, Model, ResourceId, TaskId, printable};

use crate::placed::Placed;
use crate::text::{first_few, listed};

pub(crate) struct Batch {
    pub(crate) during: Interval,
    tasks: Vec<TaskId>,
}

impl Batch {
    pub(crate) fn names(&self, model: &Model) -> String {
        first_few(self.tasks.iter().map(|&task| printable(&model[task].name).into_owned())).unwrap_or_default()
    }
}

/// For each resource, in order of time.
pub(crate) struct Batches(Vec<Vec<Batch>>);

impl Batches {
    /// `placed` is in order of start.
    pub(crate) fn of(model: &Model, placed: &[Placed<'_>]) -> Self {
        let mut all: Vec<Vec<Batch>> = model.resources.iter().map(|_| Vec::new()).collect();
        for it in placed.iter().filter(|it| it.at.start < it.at.end) {
            let during = Interval::new(it.at.start, it.at.end);
            for (resource, _) in it.uses().filter(|&(id, _)| model[id].as_renewable().is_some_and(|rule| rule.batch)) {
                let batches = &mut all[resource.index()];
                match batches.last_mut().filter(|last| last.during == during) {
                    Some(last) => last.tasks.push(it.id),
                    None => batches.push(Batch { during, tasks: vec![it.id] }),
                }
            }
        }
        Self(all)
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.iter().all(Vec::is_empty)
    }

    pub(crate) fn on(&self, resource: ResourceId) -> &[Batch] {
        &self.0[resource.index()]
    }

    /// The batches that a task is in, such as `oven #2`. Those of a resource count from 1.
    pub(crate) fn text(&self, model: &Model, placed: Placed<'_>) -> Option<String> {
        let during = Interval::new(placed.at.start, placed.at.end);
        listed(placed.uses().filter_map(|(resource, _)| {
            let position = self.on(resource).binary_search_by_key(&during, |batch| batch.during).ok()?;
            Some(format!("{} #{}", printable(&model[resource].name), position + 1))
        }))
    }
}
