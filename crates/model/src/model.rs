use std::ops::{Index, IndexMut};

use crate::{Clock, Duration, Link, Objective, Resource, ResourceId, Task, TaskId, Time};

/// Tasks, the resources that they use and the links between them.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Model {
    /// The resources, indexed by [`ResourceId`].
    pub resources: Vec<Resource>,
    /// The tasks, indexed by [`TaskId`].
    pub tasks: Vec<Task>,
    /// Time lags between tasks. They may form cycles.
    pub links: Vec<Link>,
    /// A deadline for every task.
    pub horizon: Option<Time>,
    /// Lists of optional tasks; of each, exactly one is present.
    pub one_of: Vec<Vec<TaskId>>,
    /// What is minimised.
    pub objective: Objective,
    /// What its times mean in real dates, if that is known.
    pub clock: Option<Clock>,
}

impl Model {
    /// An empty model.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a resource.
    pub fn add_resource(&mut self, resource: Resource) -> ResourceId {
        self.resources.push(resource);
        ResourceId::new(self.resources.len() - 1)
    }

    /// Adds a task.
    pub fn add_task(&mut self, task: Task) -> TaskId {
        self.tasks.push(task);
        TaskId::new(self.tasks.len() - 1)
    }

    /// Adds a link.
    pub fn add_link(&mut self, link: Link) {
        self.links.push(link);
    }

    /// Whether any resource or task has a calendar of its own.
    pub fn has_calendars(&self) -> bool {
        self.resources.iter().filter_map(Resource::as_renewable).any(|rule| rule.calendar.is_some())
            || self.tasks.iter().any(|task| task.calendar.is_some())
    }

    /// Whether any duration is [`Duration::Uncertain`], so that the answer is a plan.
    pub fn is_uncertain(&self) -> bool {
        self.tasks.iter().flat_map(|task| &task.modes).any(|mode| matches!(mode.duration, Duration::Uncertain { .. }))
    }
}

impl Index<TaskId> for Model {
    type Output = Task;
    fn index(&self, id: TaskId) -> &Task {
        &self.tasks[id.index()]
    }
}

impl IndexMut<TaskId> for Model {
    fn index_mut(&mut self, id: TaskId) -> &mut Task {
        &mut self.tasks[id.index()]
    }
}

impl Index<ResourceId> for Model {
    type Output = Resource;
    fn index(&self, id: ResourceId) -> &Resource {
        &self.resources[id.index()]
    }
}

impl IndexMut<ResourceId> for Model {
    fn index_mut(&mut self, id: ResourceId) -> &mut Resource {
        &mut self.resources[id.index()]
    }
}
