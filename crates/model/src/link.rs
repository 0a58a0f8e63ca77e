use crate::{TaskId, Time};

/// One of a task's two ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Point {
    /// When it starts.
    Start,
    /// When it ends.
    Finish,
}

/// The two points between which a link measures its lag.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum LinkType {
    /// From the first task's finish to the second's start (`FS`).
    #[default]
    FinishToStart,
    /// From start to start (`SS`).
    StartToStart,
    /// From finish to finish (`FF`).
    FinishToFinish,
    /// From the first task's start to the second's finish (`SF`).
    StartToFinish,
}

impl LinkType {
    /// The type that measures from the first task's point to the second's.
    pub fn between(first: Point, second: Point) -> Self {
        match (first, second) {
            (Point::Finish, Point::Start) => Self::FinishToStart,
            (Point::Start, Point::Start) => Self::StartToStart,
            (Point::Finish, Point::Finish) => Self::FinishToFinish,
            (Point::Start, Point::Finish) => Self::StartToFinish,
        }
    }

    /// The first task's point and the second's.
    pub fn points(self) -> (Point, Point) {
        match self {
            Self::FinishToStart => (Point::Finish, Point::Start),
            Self::StartToStart => (Point::Start, Point::Start),
            Self::FinishToFinish => (Point::Finish, Point::Finish),
            Self::StartToFinish => (Point::Start, Point::Finish),
        }
    }
}

/// Says that `min` ≤ (the point of `to` − the point of `from`) ≤ `max`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Link {
    /// The first task.
    pub from: TaskId,
    /// The second task.
    pub to: TaskId,
    /// The points between which the lag is measured.
    pub kind: LinkType,
    /// The least lag; may be negative.
    pub min: Time,
    /// The greatest lag, if there is one.
    pub max: Option<Time>,
}

impl Link {
    /// `to` starts no earlier than `from` ends.
    pub fn new(from: TaskId, to: TaskId) -> Self {
        Self { from, to, kind: LinkType::FinishToStart, min: 0, max: None }
    }

    /// Measures the lag between other points.
    #[must_use]
    pub fn kind(mut self, kind: LinkType) -> Self {
        self.kind = kind;
        self
    }

    /// Sets the least lag.
    #[must_use]
    pub fn min(mut self, lag: Time) -> Self {
        self.min = lag;
        self
    }

    /// Sets the greatest lag.
    #[must_use]
    pub fn max(mut self, lag: Time) -> Self {
        self.max = Some(lag);
        self
    }
}
