//! Activities, with their progress and their constraints.

use foldhash::HashMap;
use gantline_model::{DateTime, Float};

use super::Reader;
use super::projects::{Part, Settings};
use super::records::Record;
use super::wbs::{self, Entry};
use crate::error::Fault;
use crate::planner::{Limit, Moment, Progress, Span, Task};
use crate::text::quote;

/// The two slots for a constraint, each a type and a date.
pub(super) const CONSTRAINTS: [(&str, &str); 2] = [("cstr_type", "cstr_date"), ("cstr_type2", "cstr_date2")];
const PRIORITIES: [(&str, i64); 4] = [("PT_Top", 2), ("PT_High", 1), ("PT_Low", -1), ("PT_Lowest", -2)];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    /// It works by its own calendar.
    Task,
    /// It works by those of its resources.
    ResourceDependent,
    StartMilestone,
    FinishMilestone,
    /// A hammock between the activities that it is linked to.
    LevelOfEffort,
    /// A hammock over its part of the WBS.
    WbsSummary,
}

impl Kind {
    fn of(record: Record) -> Self {
        match record.key("task_type") {
            "TT_Rsrc" => Self::ResourceDependent,
            "TT_Mile" => Self::StartMilestone,
            "TT_FinMile" => Self::FinishMilestone,
            "TT_LOE" => Self::LevelOfEffort,
            "TT_WBS" => Self::WbsSummary,
            _ => Self::Task,
        }
    }

    pub fn is_hammock(self) -> bool {
        matches!(self, Self::LevelOfEffort | Self::WbsSummary)
    }
}

#[derive(Clone, Copy)]
pub(super) struct Activity<'a> {
    pub record: Record<'a>,
    pub kind: Kind,
    pub settings: Settings<'a>,
    /// Its position among the project's tasks.
    pub task: usize,
    /// That of its calendar, unless the file lacks it.
    pub calendar: Option<usize>,
}

/// Those that are scheduled or linked to, in the order of the outline.
pub(super) struct Activities<'a> {
    pub all: Vec<Activity<'a>>,
    /// By `task_id`.
    pub positions: HashMap<&'a str, usize>,
}

impl<'a> Reader<'a> {
    pub(super) fn read_activities(&mut self) -> Result<Activities<'a>, Fault> {
        let rows = self.file.records("TASK").enumerate();
        let (copies, own): (Vec<_>, Vec<_>) = rows.partition(|(_, it)| self.projects.of(*it).part == Part::Baseline);
        let copies: HashMap<_, _> =
            copies.iter().map(|(_, it)| ((it.key("proj_id"), it.key("task_code")), *it)).collect();
        let (places, records): (Vec<usize>, Vec<Record>) = own.into_iter().unzip();
        if records.is_empty() {
            return Err(Fault::in_file("the file has no activities: export the project, and not only its resources"));
        }
        let mut activities = Activities { all: Vec::new(), positions: HashMap::default() };
        for (entry, level) in wbs::outline(self.file, &records) {
            let task = match entry {
                Entry::Node(node) => {
                    let id = node.name("wbs_short_name").unwrap_or_default();
                    Task { name: node.name("wbs_name").unwrap_or_else(|| id.clone()), id, ..Task::default() }
                }
                Entry::Activity(position) => {
                    let activity = self.activity(records[position])?;
                    let Activity { record, settings, .. } = activity;
                    if let Some(id) = record.get("task_id")
                        && activities.positions.insert(id, activities.all.len()).is_some()
                    {
                        return Err(record.fault(format!("another activity has the task_id {}", quote(id))));
                    }
                    activities.all.push(activity);
                    let baseline = copies.get(&(settings.baseline, record.key("task_code"))).copied().and_then(stored);
                    Task { place: Some(places[position]), baseline, ..task_of(&activity)? }
                }
            };
            self.project.tasks.push(Task { level, ..task });
        }
        let first_start = self.project.tasks.iter().filter_map(|task| task.stored).map(|(start, _)| start).min();
        self.project.start = self.project.start.or(first_start);
        Ok(activities)
    }

    fn activity(&mut self, record: Record<'a>) -> Result<Activity<'a>, Fault> {
        let settings = self.projects.of(record);
        let mut calendar = self.calendar(record.key("clndr_id"))?;
        if calendar.is_none() {
            self.notes.add("activities whose calendar is not in the file take the project's", record.key("task_code"));
            calendar = self.calendar(settings.calendar)?;
        }
        Ok(Activity { record, kind: Kind::of(record), settings, task: self.project.tasks.len(), calendar })
    }

    /// Call it once the tasks have their resources, on which their lengths and calendars may depend.
    pub(super) fn read_constraints(&mut self, activities: &Activities) -> Result<(), Fault> {
        for activity in activities.all.iter().filter(|activity| !activity.kind.is_hammock()) {
            let Activity { record, settings, task, .. } = *activity;
            if self.project.tasks[task].is_finished() {
                continue;
            }
            if settings.part == Part::External
                && let Some(start) = record.any_moment(&["restart_date", "early_start_date", "target_start_date"])
            {
                fix(&mut self.project.tasks[task], start);
                continue;
            }
            self.hold_back(activity)?;
            for (kind, date) in CONSTRAINTS {
                self.read_constraint(activity, record.key(kind), date)?;
            }
        }
        Ok(())
    }

    /// By the dates of its own project, where those are later than the others', and by projects outside the file.
    fn hold_back(&mut self, &Activity { record, settings, task, .. }: &Activity) -> Result<(), Fault> {
        let data_date = settings.data_date.filter(|&own| Some(own) > self.project.status_date);
        let start = settings.start.filter(|&own| Some(own) > self.project.start);
        let external = record.moment("external_early_start_date")?.filter(|_| settings.minds_other_projects());
        let task = &mut self.project.tasks[task];
        match &mut task.progress {
            Some(progress) => progress.resume = progress.resume.max(data_date).max(external),
            None => task.limits.extend(data_date.max(start).max(external).map(Moment::At).map(Limit::StartNoEarlier)),
        }
        task.due = settings.must_finish_by.map(Moment::At);
        Ok(())
    }

    /// Only the mandatory ones override links. The late side of the others makes P6's float negative, and no more.
    fn read_constraint(&mut self, activity: &Activity, kind: &str, date: &str) -> Result<(), Fault> {
        let Activity { record, settings, task: position, .. } = *activity;
        let task = &mut self.project.tasks[position];
        if kind == "CS_ALAP" {
            task.as_late_as_possible = Some(Float::Free);
        }
        if matches!(kind, "" | "CS_ALAP") || task.is_fixed {
            return Ok(());
        }
        let Some(moment) = record.moment(date)? else {
            self.notes.add("constraints without a date are passed over", &task.id);
            return Ok(());
        };
        let at = Moment::At(moment);
        let (early, late) = match kind {
            "CS_MSO" | "CS_MANDSTART" => (Some(Limit::StartNoEarlier(at)), Some(Limit::StartNoLater(at))),
            "CS_MEO" | "CS_MANDFIN" => (Some(Limit::FinishNoEarlier(at)), Some(Limit::FinishNoLater(at))),
            "CS_MSOA" => (Some(Limit::StartNoEarlier(at)), None),
            "CS_MEOA" => (Some(Limit::FinishNoEarlier(at)), None),
            "CS_MSOB" => (None, Some(Limit::StartNoLater(at))),
            "CS_MEOB" => (None, Some(Limit::FinishNoLater(at))),
            _ => {
                self.notes.add(format!("the constraint {} is not known, and is passed over", quote(kind)), &task.id);
                (None, None)
            }
        };
        task.limits.extend(early);
        task.soft_limits.extend(late);
        let task = &self.project.tasks[position];
        let left = task.minutes_left();
        let start = match kind {
            "CS_MANDSTART" if task.progress.is_none() => moment,
            "CS_MANDFIN" if left > 0 => {
                self.project.shared_calendar(&self.project.calendars_of(task)).start_after(moment, -left)
            }
            "CS_MANDFIN" => moment,
            _ => return Ok(()),
        };
        // Not even these put work before the data date.
        fix(&mut self.project.tasks[position], start.max(settings.data_date.unwrap_or(start)));
        Ok(())
    }
}

fn fix(task: &mut Task, start: DateTime) {
    task.is_fixed = true;
    task.limits = vec![Limit::StartNoEarlier(Moment::At(start)), Limit::StartNoLater(Moment::At(start))];
}

fn task_of(&Activity { record, kind, calendar, .. }: &Activity) -> Result<Task, Fault> {
    if !record.has_field("remain_drtn_hr_cnt") && !record.has_field("target_drtn_hr_cnt") {
        return Err(record.fault("the table TASK has neither remain_drtn_hr_cnt nor target_drtn_hr_cnt"));
    }
    let is_milestone = matches!(kind, Kind::StartMilestone | Kind::FinishMilestone);
    let length =
        |field| Ok::<_, Fault>(record.minutes(field)?.map(|minutes| if is_milestone { 0 } else { minutes.max(0) }));
    let (remaining, planned) = (length("remain_drtn_hr_cnt")?, length("target_drtn_hr_cnt")?);
    let progress = progress(record, remaining)?;
    let minutes = if progress.is_some() { planned.max(remaining) } else { remaining.or(planned) };
    let code = record.name("task_code");
    let priority = PRIORITIES.iter().find(|(name, _)| *name == record.key("priority_type"));
    Ok(Task {
        name: record.name("task_name").unwrap_or_default(),
        id: code.clone().unwrap_or_default(),
        key: code,
        duration: Span::working(minutes.unwrap_or(0)),
        calendar,
        ignores_resource_calendars: true,
        progress,
        priority: priority.map_or(0, |&(_, priority)| priority),
        is_start_milestone: kind == Kind::StartMilestone || (kind == Kind::Task && minutes == Some(0)),
        stored: stored(record),
        ..Task::default()
    })
}

fn progress(record: Record, remaining: Option<i64>) -> Result<Option<Progress>, Fault> {
    let (start, finish) = (record.moment("act_start_date")?, record.moment("act_end_date")?);
    let status = record.key("status_code");
    if status == "TK_Complete" || finish.is_some() {
        return Ok(Some(Progress { start, finish, percent: 100.0, ..Progress::default() }));
    }
    if status != "TK_Active" && start.is_none() {
        return Ok(None);
    }
    // Only a physical percentage is stored, and it does not bear on the remaining duration.
    let is_physical = record.key("complete_pct_type") == "CP_Phys" && remaining.is_some();
    let percent = record.number("phys_complete_pct").ok().flatten().filter(|_| is_physical).unwrap_or(0.0);
    Ok(Some(Progress {
        start,
        finish,
        percent: percent.clamp(0.0, 99.0),
        remaining,
        resume: record.moment("resume_date")?,
    }))
}

fn stored(record: Record) -> Option<(DateTime, DateTime)> {
    let start = record.any_moment(&["act_start_date", "early_start_date", "restart_date", "target_start_date"]);
    start.zip(record.any_moment(&["act_end_date", "early_end_date", "reend_date", "target_end_date"]))
}
