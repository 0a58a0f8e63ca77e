//! A task that is present in a schedule.

use gantline_model::{Interval, Mode, Model, Placement, ResourceId, Schedule, Split, Task, TaskId, Time, printable};

use crate::text::{amounts, first_few, listed};
use crate::times::Times;

#[derive(Clone, Copy)]
pub(crate) struct Placed<'a> {
    pub(crate) id: TaskId,
    pub(crate) task: &'a Task,
    pub(crate) mode: &'a Mode,
    pub(crate) at: &'a Placement,
}

impl<'a> Placed<'a> {
    pub(crate) fn get(model: &'a Model, schedule: &'a Schedule, id: TaskId) -> Option<Self> {
        schedule.get(id).map(|at| Self { id, task: &model[id], mode: &model[id].modes[at.mode], at })
    }

    /// In the order of [`rank`](Self::rank), and then of the model.
    pub(crate) fn by_start(model: &'a Model, schedule: &'a Schedule) -> Vec<Self> {
        let present = (0..model.tasks.len()).filter_map(|index| Self::get(model, schedule, TaskId::new(index)));
        let mut placed: Vec<_> = present.collect();
        placed.sort_by_cached_key(|it| it.rank());
        placed
    }

    /// By start and then by end, but a span comes before what it holds.
    pub(crate) fn rank(self) -> (Time, bool, Time) {
        let is_span = self.task.is_span();
        (self.at.start, !is_span, if is_span { -self.at.end } else { self.at.end })
    }

    /// When it works; never, for a milestone.
    pub(crate) fn pieces(self) -> impl Iterator<Item = Interval> {
        self.stretches(self.at.pieces.is_empty() && !self.task.blocking)
    }

    /// As [`pieces`](Self::pieces), but a planner's task runs on through nights and weekends, as in its own tool.
    pub(crate) fn runs(self, times: Times<'_>) -> Vec<Interval> {
        let mut runs: Vec<_> = self.pieces().collect();
        if self.task.tracking.is_some() && self.task.split == Split::OverBreaks {
            runs.dedup_by(|later, earlier| {
                let is_routine = times.is_routine_pause(Interval::new(earlier.end, later.start));
                if is_routine {
                    earlier.end = later.end;
                }
                is_routine
            });
        }
        runs
    }

    /// When it holds its renewable and state resources.
    pub(crate) fn held(self) -> impl Iterator<Item = Interval> {
        self.stretches(self.at.pieces.is_empty() || self.holds_in_pauses())
    }

    /// When a blocking task holds on after its work, if it does.
    pub(crate) fn blocked(self) -> Option<Interval> {
        let done = self.at.pieces.last().map_or(self.at.start, |piece| piece.end);
        (self.task.blocking && done < self.at.end).then_some(Interval::new(done, self.at.end))
    }

    pub(crate) fn holds_in_pauses(self) -> bool {
        self.task.split.limits().is_none_or(|limits| limits.holds)
    }

    pub(crate) fn worked(self) -> Time {
        self.pieces().map(|piece| piece.end - piece.start).sum()
    }

    pub(crate) fn criticality(self) -> usize {
        self.mode.duration.levels().len().max(1)
    }

    /// `held` as it is at a criticality level, counted from 0; nothing if the task does not have that level.
    pub(crate) fn at_level(self, held: Interval, level: usize) -> Option<Interval> {
        let end = self.mode.duration.levels().get(level).map_or(held.end, |length| held.start + length);
        (level < self.criticality()).then_some(Interval::new(held.start, end))
    }

    /// What it uses or is assigned, without the amounts of 0.
    pub(crate) fn uses(self) -> impl Iterator<Item = (ResourceId, i64)> {
        self.at.uses(self.task)
    }

    /// Who meets each need, such as `ann, bob; bay (2)`.
    pub(crate) fn assigned(self, model: &Model) -> Option<String> {
        let teams = self.mode.needs.iter().zip(&self.at.assigned);
        let teams = teams.filter_map(|(need, team)| amounts(model, team.iter().map(|&id| (id, need.amount))));
        teams.reduce(|list, team| list + "; " + &team)
    }

    /// Who works on it or did, such as `ann, bob (50%), crew (2)`.
    pub(crate) fn team(self, model: &Model) -> Option<String> {
        let of_uses = self.mode.uses.iter().filter(|&&(_, amount)| amount > 0 || self.task.is_finished());
        let names = of_uses.filter_map(|&(id, amount)| {
            let (name, whole) = (printable(&model[id].name), model[id].as_renewable()?.whole.max(1));
            Some(match (amount / whole, amount % whole) {
                (0 | 1, 0) => name.into_owned(),
                (0, part) if 100 * part < whole => format!("{name} (under 1%)"),
                (count, 0) => format!("{name} ({count})"),
                _ => format!("{name} ({}%)", 100 * amount / whole),
            })
        });
        listed(names.chain(self.assigned(model)))
    }

    /// Nothing for work that has not begun.
    pub(crate) fn progress(self) -> Option<String> {
        let text = match self.task.tracked().percent_complete {
            _ if self.task.is_finished() => "finished".to_owned(),
            0 => "under way".to_owned(),
            percent => format!("{percent}% done"),
        };
        self.task.has_started().then_some(text)
    }

    /// Its work, or what is left of that.
    pub(crate) fn length(self, times: Times<'_>) -> String {
        let left = if self.task.has_started() && !self.task.is_finished() { " left" } else { "" };
        format!("{}{left}", times.length(self.worked()))
    }

    /// The present members of a span.
    pub(crate) fn members(self, model: &Model, schedule: &Schedule) -> Option<String> {
        let present = self.task.spans.iter().filter(|&&member| schedule.get(member).is_some());
        first_few(present.map(|&member| printable(&model[member].name).into_owned()))
    }

    fn stretches(self, is_whole: bool) -> impl Iterator<Item = Interval> {
        let whole = is_whole.then_some(Interval::new(self.at.start, self.at.end));
        let pieces = if is_whole { &[] } else { &self.at.pieces[..] };
        whole.into_iter().chain(pieces.iter().copied()).filter(|stretch| stretch.start < stretch.end)
    }
}
