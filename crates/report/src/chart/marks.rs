//! The shapes that make up one task's row.

use gantline_model::exhaustive::DurationCase;
use gantline_model::{Interval, Time};

use crate::placed::Placed;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    Work,
    Milestone,
    Span,
    Held,
    Blocked,
    Pause,
    Reserve,
    Uncertain,
    Setup,
    Slack,
    Release,
    LatestStart,
    EarliestEnd,
    DueFrom,
    Due,
    Overdue,
    Deadline,
}

#[derive(Clone, Copy)]
pub(crate) enum Shape {
    Bar,
    Diamond,
    Bracket,
    Line,
    Whisker,
    /// A flag that points to later times.
    Opening,
    Closing,
}

pub(crate) struct Look {
    /// In `chart.css`.
    pub(crate) class: &'static str,
    pub(crate) shape: Shape,
    pub(crate) legend: &'static str,
}

impl Kind {
    /// In the order of declaration, so that `kind as usize` is a position here.
    pub(crate) const ALL: [Self; 17] = [
        Self::Work,
        Self::Milestone,
        Self::Span,
        Self::Held,
        Self::Blocked,
        Self::Pause,
        Self::Reserve,
        Self::Uncertain,
        Self::Setup,
        Self::Slack,
        Self::Release,
        Self::LatestStart,
        Self::EarliestEnd,
        Self::DueFrom,
        Self::Due,
        Self::Overdue,
        Self::Deadline,
    ];

    pub(crate) fn look(self) -> Look {
        let (class, shape, legend) = match self {
            Self::Work => ("work", Shape::Bar, "Work"),
            Self::Milestone => ("milestone", Shape::Diamond, "Milestone"),
            Self::Held => ("held", Shape::Bar, "Paused, holding its resources"),
            Self::Span => ("span", Shape::Bracket, "Span"),
            Self::Blocked => ("blocked", Shape::Bar, "Done, holding its resources"),
            Self::Pause => ("pause", Shape::Line, "Paused"),
            Self::Reserve => ("reserve", Shape::Bar, "Higher criticality levels"),
            Self::Uncertain => ("uncertain", Shape::Bar, "From best to worst case"),
            Self::Setup => ("setup", Shape::Bar, "Setup"),
            Self::Slack => ("slack", Shape::Whisker, "Slack"),
            Self::Release => ("release", Shape::Opening, "Release"),
            Self::Due => ("due", Shape::Closing, "Due"),
            Self::LatestStart => ("latest-start", Shape::Closing, "Latest start"),
            Self::EarliestEnd => ("earliest-end", Shape::Opening, "Earliest end"),
            Self::DueFrom => ("due-from", Shape::Opening, "Due from"),
            Self::Overdue => ("overdue", Shape::Closing, "Already overdue"),
            Self::Deadline => ("deadline", Shape::Closing, "Deadline"),
        };
        Look { class, shape, legend }
    }

    /// Whether it is part of the task itself, and so also shows in a resource's lane.
    pub(crate) fn is_body(self) -> bool {
        matches!(
            self,
            Self::Work
                | Self::Milestone
                | Self::Span
                | Self::Blocked
                | Self::Held
                | Self::Pause
                | Self::Reserve
                | Self::Uncertain
        )
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Mark {
    pub(crate) kind: Kind,
    pub(crate) start: Time,
    pub(crate) end: Time,
    /// The criticality level whose band it fills, from 1; 0 for the whole height.
    pub(crate) level: usize,
}

impl Mark {
    pub(crate) fn new(kind: Kind, start: Time, end: Time) -> Self {
        Self { kind, start, end, level: 0 }
    }
}

/// `levels` is the highest criticality of any task.
pub(super) fn of_task(placed: Placed<'_>, levels: usize, slack: Option<Time>, setup: Option<Interval>) -> Vec<Mark> {
    let Placed { task, at, .. } = placed;
    let mut marks = Vec::new();
    marks.extend(setup.map(|setup| Mark::new(Kind::Setup, setup.start, setup.end)));
    marks.extend(slack.filter(|&it| it > 0).map(|slack| Mark::new(Kind::Slack, at.end, at.end.saturating_add(slack))));
    let lowest = usize::from(levels > 1 && at.start < at.end);
    marks.extend(body(placed).into_iter().map(|mark| Mark { level: mark.level.max(lowest), ..mark }));
    let release = (task.release > 0).then_some(task.release);
    let dates = [
        (Kind::Release, release),
        (Kind::LatestStart, task.latest_start),
        (Kind::EarliestEnd, task.earliest_end),
        (Kind::DueFrom, task.due_from),
        (Kind::Due, task.due),
        (Kind::Overdue, task.due.filter(|&due| due < 0).and(Some(0))),
        (Kind::Deadline, task.deadline),
    ];
    for (kind, time) in dates {
        marks.extend(time.filter(|&time| time >= 0).map(|time| Mark::new(kind, time, time)));
    }
    marks
}

/// The marks from the task's start to its end.
pub(crate) fn body(placed: Placed<'_>) -> Vec<Mark> {
    let Placed { mode, at, .. } = placed;
    if at.start == at.end {
        return vec![Mark::new(Kind::Milestone, at.start, at.end)];
    }
    if placed.task.is_span() {
        return vec![Mark::new(Kind::Span, at.start, at.end)];
    }
    let mut marks: Vec<_> = match mode.duration.case() {
        DurationCase::Levels(lengths) if lengths.len() > 1 => {
            let bands = (1..).zip(lengths).map(|(level, length)| {
                let kind = if level == 1 { Kind::Work } else { Kind::Reserve };
                Mark { kind, start: at.start, end: at.start + length, level }
            });
            bands.collect()
        }
        DurationCase::Uncertain { best, .. } => {
            vec![Mark::new(Kind::Work, at.start, at.start + best), Mark::new(Kind::Uncertain, at.start + best, at.end)]
        }
        DurationCase::Fixed(_) | DurationCase::Range { .. } | DurationCase::AtLeast(_) | DurationCase::Levels(_) => {
            let pause = if placed.holds_in_pauses() { Kind::Held } else { Kind::Pause };
            let pauses = at.pieces.windows(2).map(|pair| Mark::new(pause, pair[0].end, pair[1].start));
            placed.pieces().map(|piece| Mark::new(Kind::Work, piece.start, piece.end)).chain(pauses).collect()
        }
    };
    marks.extend(placed.blocked().map(|held| Mark::new(Kind::Blocked, held.start, held.end)));
    marks.retain(|mark| mark.start < mark.end);
    marks
}
