//! What the shop formats share: jobs as chains of operations, each on one machine or on one of several.

use gantline_model::{Link, Mode, Model, Resource, ResourceId, Task, TaskId, Time};

use crate::error::Fault;

#[derive(Clone, Copy)]
pub(super) struct Operation {
    /// As numbered in the file, and at most the limit on resources.
    pub machine: usize,
    pub duration: Time,
}

/// An operation without a choice is its own only alternative.
impl AsRef<[Operation]> for Operation {
    fn as_ref(&self) -> &[Operation] {
        std::slice::from_ref(self)
    }
}

/// One resource for each machine that is used, in order of number; one task for each operation, job by job, with
/// a mode for each alternative.
pub(super) fn model(jobs: &[Vec<impl AsRef<[Operation]>>]) -> Result<Model, Fault> {
    let operations = || jobs.iter().flatten().flat_map(AsRef::as_ref);
    let mut model = Model::new();

    let mut is_used = vec![false; operations().map(|operation| operation.machine + 1).max().unwrap_or(0)];
    operations().for_each(|operation| is_used[operation.machine] = true);
    let mut resource_of = vec![ResourceId::new(0); is_used.len()];
    for machine in (0..is_used.len()).filter(|&machine| is_used[machine]) {
        resource_of[machine] = model.add_resource(Resource::machine(format!("M{machine}")));
    }

    let mode = |operation: &Operation| {
        let mut mode = Mode::new(operation.duration);
        mode.uses = vec![(resource_of[operation.machine], 1)];
        mode
    };
    let count = jobs.iter().map(Vec::len).sum();
    model.tasks.reserve(count);
    model.links.reserve(count);
    for (job_number, job) in (1..).zip(jobs) {
        let mut previous: Option<TaskId> = None;
        for (step, alternatives) in (1..).zip(job) {
            let modes = alternatives.as_ref().iter().map(mode).collect();
            let task = model.add_task(Task::with_modes(format!("J{job_number}.{step}"), modes));
            model.links.extend(previous.replace(task).map(|previous| Link::new(previous, task)));
        }
    }
    super::validated(model)
}
