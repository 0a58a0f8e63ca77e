//! The machines of a model, and the ways to run each operation on them.

use gantline_model::{Lists, Model, Time};

/// A way to run an operation.
#[derive(Clone, Copy)]
pub struct Choice {
    /// `None` if it needs no machine.
    pub machine: Option<usize>,
    pub length: Time,
}

pub struct Choices {
    pub of_tasks: Lists<Choice>,
    /// Whether some resource that could run short is shared out in parts. The choices say nothing of it.
    pub has_crews: bool,
}

impl Choices {
    /// `None` if a mode takes several machines, or if there are crews and most modes take no machine.
    pub fn new(model: &Model) -> Option<Self> {
        let modes = || model.tasks.iter().flat_map(|task| &task.modes).filter(|mode| mode.duration.least() > 0);
        let mut demands = vec![0; model.resources.len()];
        let mut is_shared = vec![false; model.resources.len()];
        for &(resource, demand) in modes().flat_map(|mode| &mode.uses).filter(|entry| entry.1 > 0) {
            demands[resource.index()] += demand;
            is_shared[resource.index()] |= model[resource].as_renewable().is_some_and(|rule| demand != rule.capacity);
        }
        let mut has_crews = false;
        let mut choices = Vec::new();
        for (at, task) in model.tasks.iter().enumerate() {
            for mode in &task.modes {
                let length = mode.duration.least();
                let mut machine = None;
                for &(resource, _) in mode.uses.iter().filter(|entry| entry.1 > 0 && length > 0) {
                    let index = resource.index();
                    let Some(rule) = model[resource].as_renewable() else { continue };
                    if demands[index] <= rule.capacity && rule.setups.is_empty() {
                        continue;
                    }
                    has_crews |= is_shared[index];
                    if !is_shared[index] && machine.replace(index).is_some() {
                        return None;
                    }
                }
                choices.push((at, Choice { machine, length }));
            }
        }
        let on_machines = choices.iter().filter(|(_, choice)| choice.machine.is_some()).count();
        let of_tasks = Lists::new(model.tasks.len(), choices.into_iter());
        (!has_crews || 2 * on_machines > modes().count()).then_some(Self { of_tasks, has_crews })
    }
}
