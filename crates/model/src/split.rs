use crate::{Interval, Time};

/// When a task may pause.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Split {
    /// It works in one piece.
    #[default]
    Never,
    /// It pauses over breaks and at no other time, and holds its resources from start to end.
    OverBreaks,
    /// It may pause at any time, within these limits.
    Anywhere(Box<SplitLimits>),
}

impl Split {
    /// It may pause at any time, without limits.
    pub fn freely() -> Self {
        Self::Anywhere(Box::default())
    }

    /// The limits, if it may pause at any time.
    pub fn limits(&self) -> Option<&SplitLimits> {
        match self {
            Self::Anywhere(limits) => Some(limits),
            _ => None,
        }
    }
}

impl From<SplitLimits> for Split {
    fn from(limits: SplitLimits) -> Self {
        Self::Anywhere(Box::new(limits))
    }
}

/// Limits on the pieces and pauses of a task. The default sets none.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct SplitLimits {
    /// The least length of a piece.
    pub min_piece: Time,
    /// The greatest length of a piece.
    pub max_piece: Option<Time>,
    /// The least length of a pause.
    pub min_pause: Time,
    /// The greatest length of a pause.
    pub max_pause: Option<Time>,
    /// The least number of pauses.
    pub min_pauses: i64,
    /// The greatest number of pauses.
    pub max_pauses: Option<i64>,
    /// When it must be at work.
    pub required: Vec<Interval>,
    /// Whether it keeps its renewable and state resources in a pause.
    pub holds: bool,
}
