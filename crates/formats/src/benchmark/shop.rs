//! What the shop formats share: jobs as chains of operations, each on one machine.

use gantline_model::{Link, Model, Resource, ResourceId, Task, TaskId, Time};

use crate::error::Fault;

#[derive(Clone, Copy)]
pub(super) struct Operation {
    /// As numbered in the file, and at most the limit on resources.
    pub machine: usize,
    pub duration: Time,
}

/// One resource for each machine that is used, in order of number; one task for each operation, job by job.
pub(super) fn model(jobs: &[Vec<Operation>]) -> Result<Model, Fault> {
    let operations = || jobs.iter().flatten();
    let mut model = Model::new();

    let mut is_used = vec![false; operations().map(|operation| operation.machine + 1).max().unwrap_or(0)];
    operations().for_each(|operation| is_used[operation.machine] = true);
    let mut resource_of = vec![ResourceId::new(0); is_used.len()];
    for machine in (0..is_used.len()).filter(|&machine| is_used[machine]) {
        resource_of[machine] = model.add_resource(Resource::machine(format!("M{machine}")));
    }

    model.tasks.reserve(operations().count());
    model.links.reserve(operations().count());
    for (job_number, job) in (1..).zip(jobs) {
        let mut previous: Option<TaskId> = None;
        for (step, operation) in (1..).zip(job) {
            let mut task = Task::new(format!("J{job_number}.{step}"), operation.duration);
            task.modes[0].uses = vec![(resource_of[operation.machine], 1)];
            let task = model.add_task(task);
            model.links.extend(previous.replace(task).map(|previous| Link::new(previous, task)));
        }
    }
    super::validated(model)
}
