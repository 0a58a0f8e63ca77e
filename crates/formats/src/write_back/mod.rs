//! A planner's own file with the dates of a schedule. Each format patches the bytes that were read.

pub(crate) mod markup;
mod shift;

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

use gantline_model::{Calendar, Clock, DateTime, Model, Placement, Schedule, Task, TaskId, Time};

pub(crate) use shift::Shift;

use crate::error::Fault;
use crate::planner::Project;
use crate::text::{self, Patch};
use crate::{Format, Source, mspdi, sheet, xer};

/// A start and a finish.
pub(crate) type Moments = (DateTime, DateTime);

/// The file that `model` was read from, with the dates of `schedule`, and notes for the user. `slack` gives that of
/// each task, for a sheet that shows it. The error is a cause for the user.
pub fn write_back(
    source: &Source,
    model: &Model,
    schedule: Option<&Schedule>,
    slack: &dyn Fn() -> Vec<Option<Time>>,
) -> Result<(Vec<u8>, Vec<String>), String> {
    if !is_model_of(source, model) {
        return Err("the model no longer has the tasks of the file that it was read from; write a fresh file".into());
    }
    let mut notes = Vec::new();
    if source.options.dates.adjust(&Calendar::standard()) != Calendar::standard() {
        notes.push("the file does not hold the --week and --holidays that were given; give them again".to_owned());
    }
    let written = match source.format {
        Format::Csv | Format::Xlsx => sheet::write_back(source, model, schedule, slack, &mut notes),
        Format::Mspdi => mspdi::write_back(&Scheduled::new(source, model, schedule)?, &mut notes),
        Format::Xer => xer::write_back(&Scheduled::new(source, model, schedule)?, &mut notes),
        Format::Json
        | Format::Psplib
        | Format::Patterson
        | Format::ProgenMax
        | Format::JobShop
        | Format::Taillard
        | Format::FlexibleJobShop => Err(Fault::in_file(format!("a {} file is not written back", source.format))),
    };
    Ok((written.map_err(|fault| fault.cause)?, notes))
}

fn is_model_of(source: &Source, model: &Model) -> bool {
    let mut is_known = vec![false; model.tasks.len()];
    for (record, row) in source.records.iter().zip(&source.project.tasks) {
        let Some(id) = record.task else { continue };
        // The lowering only adds to a name.
        if !model.tasks.get(id.index()).is_some_and(|task| task.name.starts_with(&row.name)) {
            return false;
        }
        is_known[id.index()] = true;
    }
    model.tasks.iter().zip(is_known).all(|(task, is_known)| is_known || task.helper)
}

impl Source {
    /// The text of the file, with what `change` does to it.
    pub(crate) fn patched(&self, change: impl FnOnce(&mut Patch) -> Result<(), Fault>) -> Result<Vec<u8>, Fault> {
        let bytes = text::without_pod_wrapper(&self.bytes)?;
        let cleaned = xer::without_zeros(bytes);
        let decoded = text::decode_as(&cleaned, self.options.encoding.as_deref())?;
        let mut patch = Patch::new(&decoded.text);
        change(&mut patch)?;
        Ok(patch.apply_to(bytes, decoded.charset))
    }
}

/// A schedule with dates, by the rows of the project that its model was read from.
pub(crate) struct Scheduled<'a> {
    pub source: &'a Source,
    pub project: &'a Project,
    pub model: &'a Model,
    pub schedule: &'a Schedule,
    pub clock: &'a Clock,
    /// By the project's calendars that make each up.
    calendars: RefCell<HashMap<Vec<usize>, Rc<Calendar>>>,
}

impl<'a> Scheduled<'a> {
    fn new(source: &'a Source, model: &'a Model, schedule: Option<&'a Schedule>) -> Result<Self, String> {
        let schedule = schedule.ok_or("there is no schedule to write")?;
        let clock = model.clock.as_ref().filter(|clock| clock.has_dates());
        let clock = clock.ok_or("the file needs real dates: give a start date with --start")?;
        Ok(Self { source, project: &source.project, model, schedule, clock, calendars: RefCell::default() })
    }

    /// The rows that the file has, each with its place there.
    pub fn places(&self) -> impl Iterator<Item = (usize, usize)> + use<'a> {
        self.project.tasks.iter().enumerate().filter_map(|(row, task)| Some((row, task.place?)))
    }

    pub fn is_summary(&self, row: usize) -> bool {
        let tasks = &self.project.tasks;
        tasks.get(row + 1).is_some_and(|next| next.level > tasks[row].level)
    }

    /// The tasks whose dates make up those of a row.
    pub fn placed(&self, row: usize) -> impl Iterator<Item = (TaskId, &'a Task, &'a Placement)> + use<'a> {
        let (model, schedule) = (self.model, self.schedule);
        self.source.records[row].leaves.iter().filter_map(move |&id| Some((id, &model[id], schedule.get(id)?)))
    }

    pub fn moments(&self, row: usize) -> Option<Moments> {
        self.placed(row).map(|(_, task, at)| self.clock.task_moments(task, at)).reduce(spanning)
    }

    /// When the work that is left of a row starts, and when it ends. `None` if it is finished.
    pub fn remaining(&self, row: usize) -> Option<Moments> {
        let open = self.placed(row).filter(|(_, task, _)| !task.is_finished());
        open.map(|(_, task, at)| remaining_moments(self.clock, task, at)).reduce(spanning)
    }

    pub fn has_started(&self, row: usize) -> bool {
        self.placed(row).any(|(_, task, _)| task.has_started())
    }

    /// Whether no work can be done between the two, as between Friday evening and Monday morning.
    pub fn is_same(&self, one: DateTime, other: DateTime) -> bool {
        self.clock.calendar().work_between(one, other) == 0
    }

    /// The calendar by which a row works.
    pub fn calendar(&self, row: usize) -> Rc<Calendar> {
        let task = &self.project.tasks[row];
        if task.duration.is_elapsed {
            return Rc::new(self.clock.calendar().clone());
        }
        let mut calendars = self.calendars.borrow_mut();
        let shared = calendars.entry(self.project.calendars_of(task)).or_insert_with_key(|parts| {
            let shared = self.project.shared_calendar(parts);
            Rc::new(if shared.week_minutes() > 0 { shared } else { self.project.calendar.clone() })
        });
        Rc::clone(shared)
    }
}

/// When the work that is left of a task starts, and when it ends.
pub(crate) fn remaining_moments(clock: &Clock, task: &Task, at: &Placement) -> Moments {
    let (start, finish) = clock.task_moments(task, at);
    (if task.has_started() { clock.start_at(at.start).clamp(start, finish) } else { start }, finish)
}

pub(crate) fn spanning(one: Moments, other: Moments) -> Moments {
    (one.0.min(other.0), one.1.max(other.1))
}
