//! The planner's file that a model was read from, kept so that it can be written back.

use std::fmt;
use std::sync::Arc;

use gantline_model::{Model, TaskId};

use crate::planner::Project;
use crate::{Format, ReadOptions};

/// A planner's file as it was read, and where each of the model's tasks stands in it.
#[derive(Clone)]
pub struct Source {
    pub(crate) format: Format,
    /// The whole file, not decoded.
    pub(crate) bytes: Arc<[u8]>,
    pub(crate) options: ReadOptions,
    pub(crate) project: Arc<Project>,
    /// One for each of the project's tasks.
    pub(crate) records: Arc<[Record]>,
}

/// What a row of a planner's project became.
#[derive(Clone, Debug)]
pub(crate) struct Record {
    /// The task or span that stands for just this row. Most summaries have none.
    pub task: Option<TaskId>,
    /// The tasks whose dates make up the row's: its own, or those under it that are no summaries.
    pub leaves: Vec<TaskId>,
}

/// A planner's project and its model.
pub(crate) struct Lowered {
    pub model: Model,
    pub project: Project,
    pub records: Vec<Record>,
}

impl Source {
    /// The file's format.
    pub fn format(&self) -> Format {
        self.format
    }
}

impl fmt::Debug for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Source").field("format", &self.format).finish_non_exhaustive()
    }
}
