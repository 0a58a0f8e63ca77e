//! The shapes that make up one task's row.

use gantline_model::exhaustive::DurationCase;
use gantline_model::{Interval, Time};

use crate::moves::Reference;
use crate::placed::Placed;
use crate::times::Times;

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
    Done,
    Reached,
    Summary,
    Missed,
    Earlier,
    Baseline,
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
    /// A thin bar under the task's own.
    Ghost,
    /// One over it.
    Overrun,
}

pub(crate) struct Look {
    /// In `chart.css`.
    pub(crate) class: &'static str,
    pub(crate) shape: Shape,
    pub(crate) legend: &'static str,
}

impl Kind {
    /// In the order of declaration, so that `kind as usize` is a position here.
    pub(crate) const ALL: [Self; 23] = [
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
        Self::Done,
        Self::Reached,
        Self::Summary,
        Self::Missed,
        Self::Earlier,
        Self::Baseline,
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
            Self::Done => ("done", Shape::Bar, "Done"),
            Self::Reached => ("reached", Shape::Diamond, "Milestone reached"),
            Self::Summary => ("summary", Shape::Bracket, "Summary"),
            Self::Missed => ("missed", Shape::Overrun, "Past a hard date"),
            Self::Earlier => ("earlier", Shape::Ghost, "Where it was"),
            Self::Baseline => ("baseline", Shape::Ghost, "Baseline"),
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
                | Self::Done
                | Self::Reached
                | Self::Summary
        )
    }

    pub(crate) fn ghost(reference: Reference) -> Self {
        match reference {
            Reference::Earlier => Self::Earlier,
            Reference::Baseline => Self::Baseline,
        }
    }

    pub(crate) fn is_ghost_of(self, reference: Reference) -> bool {
        self == Self::ghost(reference)
    }

    /// Whether it shows while the ghosts are those of `reference`.
    pub(crate) fn shows_with(self, reference: Option<Reference>) -> bool {
        Reference::ALL.into_iter().all(|other| Some(other) == reference || !self.is_ghost_of(other))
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

/// What all rows of a chart share.
#[derive(Clone, Copy)]
pub(super) struct Setting<'a> {
    pub(super) times: Times<'a>,
    /// The status date.
    pub(super) now: Option<Time>,
    /// The highest criticality of any task.
    pub(super) levels: usize,
}

/// A finished task has nothing left to warn of.
pub(super) fn of_task(
    placed: Placed<'_>,
    setting: Setting<'_>,
    slack: Option<Time>,
    setup: Option<Interval>,
) -> Vec<Mark> {
    let (Placed { task, at, .. }, Setting { times, now, levels }) = (placed, setting);
    if task.is_finished() {
        return body(placed, times);
    }
    let mut marks = Vec::new();
    marks.extend(setup.map(|setup| Mark::new(Kind::Setup, setup.start, setup.end)));
    marks.extend(slack.filter(|&it| it > 0).map(|slack| Mark::new(Kind::Slack, at.end, at.end.saturating_add(slack))));
    let lowest = usize::from(levels > 1 && at.start < at.end);
    marks.extend(body(placed, times).into_iter().map(|mark| Mark { level: mark.level.max(lowest), ..mark }));
    let release = own_release(placed, now);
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

/// A release that says more than the start of the schedule or the status date does.
pub(super) fn own_release(Placed { task, .. }: Placed<'_>, now: Option<Time>) -> Option<Time> {
    // The status date is rounded to the nearest time, and a release upwards.
    (task.release > now.map_or(0, |now| (now + 1).max(0))).then_some(task.release)
}

/// Earlier dates show only where they differ, and a baseline always.
pub(super) fn ghosts(before: [Option<Interval>; 2], now: Option<Interval>) -> impl Iterator<Item = Mark> {
    Reference::ALL.into_iter().zip(before).filter_map(move |(reference, before)| {
        let before = before.filter(|&it| it.end >= 0 && (reference == Reference::Baseline || Some(it) != now))?;
        Some(Mark::new(Kind::ghost(reference), before.start.clamp(0, before.end), before.end))
    })
}

/// The longest stretch of work.
pub(super) fn label_place(marks: &[Mark]) -> Option<Interval> {
    let work = marks.iter().filter(|mark| matches!(mark.kind, Kind::Work | Kind::Done));
    work.map(|mark| Interval::new(mark.start, mark.end)).max_by_key(|it| it.end - it.start)
}

/// The marks from the task's start to its end, with the work that is done.
pub(crate) fn body(placed: Placed<'_>, times: Times<'_>) -> Vec<Mark> {
    if !placed.task.has_started() || placed.task.is_span() {
        return planned(placed, times);
    }
    let extent = times.extent(placed);
    let (start, end) = (extent.start.max(0), extent.end.max(0));
    if placed.task.is_finished() {
        return vec![Mark::new(if start < end { Kind::Done } else { Kind::Reached }, start, end)];
    }
    let resumed = placed.at.start;
    let done = times.status().map_or(resumed, |now| now.max(start).min(resumed));
    let mut marks = vec![Mark::new(Kind::Done, start, done), Mark::new(Kind::Pause, done, resumed)];
    marks.retain(|mark| mark.start < mark.end);
    marks.extend(planned(placed, times));
    marks
}

fn planned(placed: Placed<'_>, times: Times<'_>) -> Vec<Mark> {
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
            let runs = placed.runs(times);
            let pauses = runs.windows(2).map(|pair| Mark::new(pause, pair[0].end, pair[1].start));
            runs.iter().map(|piece| Mark::new(Kind::Work, piece.start, piece.end)).chain(pauses).collect()
        }
    };
    marks.extend(placed.blocked().map(|held| Mark::new(Kind::Blocked, held.start, held.end)));
    marks.retain(|mark| mark.start < mark.end);
    marks
}
