//! Solving again from an earlier schedule: what has begun stays, and the rest moves only for a gain.

use gantline_engine::MAX_VALUE;
use gantline_model::{
    Duration, Interval, Keep, Model, Placement, Restriction, Schedule, Split, Task, TaskId, Time, WorkingTimes,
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
        let keep = |row: &Option<Placement>| {
            row.as_ref().filter(|at| at.start < now).map_or(Keep::Whole, |at| Keep::Mode(at.mode))
        };
        let kept = earlier.tasks.iter().enumerate().map(|(task, row)| (TaskId::new(task), keep(row))).collect();
        let Restriction { mut model, tasks: kept, .. } = Restriction::new(original, kept, None);
        let mut calendars = WorkingTimes::new(original);
        for ((task, as_given), row) in model.tasks.iter_mut().zip(&original.tasks).zip(&mut earlier.tasks) {
            let Some(at) = row.as_mut().filter(|at| at.start < now) else {
                task.release = task.release.max(now);

                continue;
            };
            let calendar = calendars.of_mode(as_given, &as_given.modes[at.mode]);
            at.mode = 0;
            let length = settle_length(task, at);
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

fn pieces_of(at: &Placement) -> Vec<Interval> {
    if at.pieces.is_empty() { vec![Interval::new(at.start, at.end)] } else { at.pieces.clone() }
}

/// Fixes a duration that the solver picks at what was picked before, or as near as it now may be.
fn settle_length(task: &mut Task, at: &Placement) -> Time {
    if let Duration::Range { min, max } = task.modes[0].duration {
        task.modes[0].duration =
            pieces_of(at).iter().map(|piece| piece.end - piece.start).sum::<Time>().clamp(min, max).into();
    }
    task.modes[0].duration.least()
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
        left = left - (end - piece.start);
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
        task.release = row.as_ref().filter(|at| holds(index, at)).map_or(task.release, |at| at.start.max(task.release));
    }
    model
}
