//! The form of a model that the rest of the solver relies on. It has the same schedules.

use std::borrow::Cow;

use gantline_model::{Duration, Model, Task, UNLIMITED};

/// A span is `optional` just if it can be absent, and a task that splits has an upper end if there is a horizon.
pub fn normalised(model: &Model) -> Cow<'_, Model> {
    let mut normal = Cow::Borrowed(model);
    if model.tasks.iter().any(Task::is_span) {
        for (task, may_be_absent) in model.may_be_absent().into_iter().enumerate() {
            if model.tasks[task].optional != may_be_absent {
                normal.to_mut().tasks[task].optional = may_be_absent;
            }
        }
    }
    let Some(horizon) = model.horizon else { return normal };
    for (index, task) in model.tasks.iter().enumerate().filter(|(_, task)| task.split.limits().is_some()) {
        for (at, mode) in task.modes.iter().enumerate().filter(|(_, mode)| mode.duration.most() == UNLIMITED) {
            let min = mode.duration.least();
            normal.to_mut().tasks[index].modes[at].duration = Duration::Range { min, max: horizon.max(min) };
        }
    }
    normal
}
