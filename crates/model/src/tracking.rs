//! What a planner's file says of a task beside its rules.

use crate::{DateTime, Task};

/// A task's identity, progress and earlier dates in the file that it came from. It rules out no schedule: a reader
/// states what follows from it as the task's duration, release and deadline.
///
/// A task that is under way stands for its remaining work, and one that is finished is fixed and holds nothing.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Tracking {
    /// What the file calls it: Project's UID, Primavera's activity ID, or a sheet's ID. It need not be unique.
    pub id: Option<String>,
    /// From 0 to 100, which means finished.
    pub percent_complete: u8,
    /// When its work began. Outputs give this date as its start.
    pub actual_start: Option<DateTime>,
    /// When its work was over. Outputs give this date as its end.
    pub actual_finish: Option<DateTime>,
    /// The start and finish that the file stored.
    pub stored: Option<(DateTime, DateTime)>,
    /// The start and finish of its baseline.
    pub baseline: Option<(DateTime, DateTime)>,
}

/// The float that a task uses up to start as late as possible.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Float {
    /// It delays no other task, as in Primavera.
    Free,
    /// It may delay the tasks that follow it but not the project, as in Microsoft Project.
    Total,
}

static UNTRACKED: Tracking =
    Tracking { id: None, percent_complete: 0, actual_start: None, actual_finish: None, stored: None, baseline: None };

impl Task {
    /// Its [`tracking`](Self::tracking), which is empty if it has none.
    pub fn tracked(&self) -> &Tracking {
        self.tracking.as_deref().unwrap_or(&UNTRACKED)
    }

    /// Whether it is under way or finished.
    pub fn has_started(&self) -> bool {
        self.tracked().actual_start.is_some() || self.tracked().percent_complete > 0 || self.is_finished()
    }

    /// Whether all its work is done.
    pub fn is_finished(&self) -> bool {
        self.tracked().actual_finish.is_some() || self.tracked().percent_complete >= 100
    }
}
