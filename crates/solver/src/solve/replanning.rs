//! Solving again from an earlier schedule: what has begun stays, and the rest moves only for a gain.

use gantline_engine::MAX_VALUE;
use gantline_model::{
    Candidates, Duration, Eligible, Interval, Keep, Model, Need, Placement, ResourceId, Restriction, Schedule, Split,
    Task, TaskId, Time, UNLIMITED, WorkingTimes,
};

use crate::base::error::SolveError;

/// A model in which each task that began before `now` keeps its start, its mode and its work so far,
/// and no other starts before `now`. Such a task has only that mode here.
pub struct Replanning {
    /// The model to solve.
    pub model: Model,
    /// The earlier schedule, with a row for each task, in this model's modes.
    pub earlier: Schedule,
    /// For each task, whether it keeps one of its modes in the original model.
    kept: Vec<(TaskId, Keep)>,
}

impl Replanning {
    /// `earlier` may lack rows and break any rule. Fails if a task began in a mode that it no longer has.
    pub fn new(original: &Model, earlier: &Schedule, now: Time) -> Result<Self, SolveError> {
        let mut rows = earlier.tasks.clone();
        rows.resize(original.tasks.len(), None);
        for (task, row) in original.tasks.iter().zip(&mut rows) {
            let is_sound = |at: &Placement| {
                at.mode < task.modes.len() && 0 <= at.start && at.start <= at.end && at.end <= MAX_VALUE
            };
            if row.take_if(|at| !is_sound(at)).is_some_and(|at| at.start < now) {
                let cause = "has begun, but its earlier times or mode do not fit the model";
                return Err(SolveError::Unsupported(format!("{:?} {cause}", task.name)));
            }
        }
        let mut earlier = Schedule::new(rows);
        // The model's own record of progress counts before what an earlier schedule expected.
        let has_begun = |task: &Task, at: &Placement| {
            let is_overtaken = at.start < task.release && (original.status_date.is_some() || task.has_started());
            at.start < now && !is_overtaken && !task.helper && !task.is_finished()
        };
        let begun = |task: &Task, row: &Option<Placement>| {
            row.as_ref().filter(|at| has_begun(task, at) && !task.is_span()).map(|at| at.mode)
        };
        let keeps = original
            .tasks
            .iter()
            .zip(&earlier.tasks)
            .map(|(task, row)| begun(task, row).map_or(Keep::Whole, Keep::Mode));
        let kept = (0..).map(TaskId::new).zip(keeps).collect();
        let Restriction { mut model, tasks: kept, .. } = Restriction::new(original, kept, None);
        let mut calendars = WorkingTimes::new(original);
        let candidates = Candidates::new(original);
        for ((task, as_given), row) in model.tasks.iter_mut().zip(&original.tasks).zip(&mut earlier.tasks) {
            let Some(at) = row.as_mut().filter(|at| has_begun(as_given, at)) else {
                // A span's start is that of a member, and a helper's follows from its links.
                let may_lie_before = task.is_span() || task.helper || task.is_finished();
                task.release = task.release.max(if may_lie_before { 0 } else { now });
                continue;
            };
            let calendar = keep_assigned(as_given, task, at, &candidates).then(|| calendars.of_placement(as_given, at));
            if task.is_span() {
                continue;
            }
            let Some(calendar) = calendar else {
                let cause = "has begun, but the resources that it was assigned do not meet its needs";
                return Err(SolveError::Unsupported(format!("{:?} {cause}", task.name)));
            };
            at.mode = 0;
            if task.blocking || task.modes[0].duration.most() == UNLIMITED && task.split.limits().is_none() {
                keep_open_end(task, at, now);
                continue;
            }
            let length = settle_length(task, pieces_of(at).iter().map(|piece| piece.end - piece.start).sum());
            let end = match &task.split {
                _ if length == 0 => Some(at.start),
                Split::Never => Some(at.start + length),
                // A start that now lies in a break is kept all the same, which no schedule can do.
                Split::OverBreaks if !calendar.works_at(at.start) => Some(at.start),
                Split::OverBreaks => Some(calendar.end_of(at.start, length).min(MAX_VALUE)),
                _ => None,
            };
            if end.is_none() {
                keep_pieces(task, at, length, now);
            }
            task.release = task.release.max(at.start);
            task.deadline = task.deadline.into_iter().chain(end).min();
        }
        Ok(Self { model, earlier, kept })
    }

    /// Restates a schedule of this model in the modes of the original.
    pub fn restore(&self, schedule: &mut Schedule) {
        for (row, (_, keep)) in schedule.tasks.iter_mut().zip(&self.kept) {
            if let (Some(at), Keep::Mode(mode)) = (row, keep) {
                at.mode = *mode;
            }
        }
    }
}

/// Leaves each need of `task`, a copy of `as_given` in the placement's mode, with the resources that it had.
/// False if those no longer meet it.
fn keep_assigned(as_given: &Task, task: &mut Task, at: &Placement, candidates: &Candidates) -> bool {
    let needs = &as_given.modes[at.mode].needs;
    let meets = |(need, ids): (&Need, &Vec<ResourceId>)| {
        ids.len() as i64 == need.count && ids.iter().all(|id| candidates.of(need).contains(id))
    };
    let is_met = needs.len() == at.assigned.len() && needs.iter().zip(&at.assigned).all(meets);
    for (need, ids) in task.modes[0].needs.iter_mut().zip(&at.assigned).filter(|_| is_met) {
        need.eligible = Eligible::AnyOf(ids.clone());
    }
    is_met
}

/// A task whose end is the solver's to pick keeps its start. If it was over it stays so, unless its work has grown;
/// if not, it goes on until now at least.
fn keep_open_end(task: &mut Task, at: &Placement, now: Time) {
    task.release = task.release.max(at.start);
    task.latest_start = Some(task.latest_start.map_or(at.start, |latest| latest.min(at.start)));
    task.earliest_end = task.earliest_end.max(Some(at.end.min(now)));
    let worked: Time = at.work(task).map(|piece| piece.end - piece.start).sum();
    if at.end <= now && task.modes[0].duration.least() <= worked {
        task.deadline = Some(task.deadline.map_or(at.end, |deadline| deadline.min(at.end)));
    }
    if task.blocking && at.pieces.last().is_none_or(|piece| piece.end < now) {
        settle_length(task, worked);
    }
}

fn pieces_of(at: &Placement) -> Vec<Interval> {
    if at.pieces.is_empty() { vec![Interval::new(at.start, at.end)] } else { at.pieces.clone() }
}

/// Fixes a duration that the solver picks at what was picked before, or as near as it now may be.
fn settle_length(task: &mut Task, worked: Time) -> Time {
    let duration = &mut task.modes[0].duration;
    if matches!(duration, Duration::Range { .. } | Duration::AtLeast(_)) {
        *duration = worked.clamp(duration.least(), duration.most()).into();
    }
    duration.least()
}

/// Before `now`, a task that splits at any time works just when it did, up to its present length.
fn keep_pieces(task: &mut Task, at: &Placement, length: Time, now: Time) {
    let Split::Anywhere(limits) = &mut task.split else { return };
    let mut left = length;
    let mut idle_from = at.start;
    for piece in pieces_of(at).into_iter().filter(|piece| piece.start < now) {
        let end = piece.end.min(now).min(piece.start + left).max(piece.start);
        limits.required.push(Interval::new(piece.start, end));
        task.breaks.push(Interval::new(idle_from.min(piece.start), piece.start));
        left -= end - piece.start;
        idle_from = end;
    }
    // A task that had ended, and now takes longer, may have gone straight on. The rest of the past is closed.
    let closed_from = if at.end > now { idle_from } else { idle_from + left };
    task.breaks.push(Interval::new(closed_from.min(now), now));
}

/// The model in which no task that `holds` starts before it does in `schedule`.
pub fn held_back(model: &Model, schedule: &Schedule, holds: impl Fn(usize, &Placement) -> bool) -> Model {
    let mut model = model.clone();
    for (index, (task, row)) in model.tasks.iter_mut().zip(&schedule.tasks).enumerate() {
        task.release = row
            .as_ref()
            .filter(|at| !task.is_span() && holds(index, at))
            .map_or(task.release, |at| at.start.max(task.release));
    }
    model
}
