//! Where tasks were before, and how far they have moved.

use gantline_model::{DateTime, Interval, Time};

use crate::Page;
use crate::placed::Placed;
use crate::times::Times;

/// Dates to hold a schedule against.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Reference {
    /// The result that a replan started from, or else the file's own dates.
    Earlier,
    Baseline,
}

/// A task in a [`Reference`].
pub(crate) struct Before {
    /// It may lie before time 0.
    pub(crate) during: Interval,
    pub(crate) texts: [String; 2],
}

impl Reference {
    pub(crate) const ALL: [Self; 2] = [Self::Earlier, Self::Baseline];

    /// The first that the page has any dates of.
    pub(crate) fn first_of(page: &Page<'_>) -> Option<Self> {
        let tasks = || page.model.tasks.iter().map(|task| task.tracked());
        let is_dated = Times::of(page.model).dates().is_some();
        if page.earlier.is_some() || is_dated && tasks().any(|it| it.stored.is_some()) {
            return Some(Self::Earlier);
        }
        (is_dated && tasks().any(|it| it.baseline.is_some())).then_some(Self::Baseline)
    }

    pub(crate) fn name(self, page: &Page<'_>) -> &'static str {
        match self {
            Self::Earlier if page.earlier.is_some() => "the earlier result",
            Self::Earlier => "the file's dates",
            Self::Baseline => "the baseline",
        }
    }

    pub(crate) fn of_task(self, page: &Page<'_>, placed: Placed<'_>) -> Option<Before> {
        let times = Times::of(page.model);
        let of_moments = |(start, end): (DateTime, DateTime)| {
            let during = Interval::new(times.position(start)?, times.position(end)?);
            Some(Before { during, texts: times.moments(start, end) })
        };
        match (self, page.earlier) {
            (Self::Earlier, Some(earlier)) => {
                // What has really happened has not moved.
                let then = Placed { at: earlier.get(placed.id)?, ..placed };
                Some(Before { during: times.extent(then), texts: times.of_task(then) })
            }
            (Self::Earlier, None) => of_moments(placed.task.tracked().stored?),
            (Self::Baseline, _) => of_moments(placed.task.tracked().baseline?),
        }
    }
}

/// Such as `3 working days later`.
pub(crate) fn shift_text(times: Times<'_>, by: Time) -> String {
    format!("{} {}", times.length(by.abs()), if by < 0 { "earlier" } else { "later" })
}

/// How `now` differs from `before`; nothing if it does not.
pub(crate) fn move_text(times: Times<'_>, before: Interval, now: Interval) -> Option<String> {
    let shift = |by| shift_text(times, by);
    Some(match (now.start - before.start, now.end - before.end) {
        (0, 0) => return None,
        (start, end) if start == end => shift(end),
        (0, end) => format!("ends {}", shift(end)),
        (start, 0) => format!("starts {}", shift(start)),
        (start, end) => format!("starts {}, ends {}", shift(start), shift(end)),
    })
}
