//! The user's own project with new dates. Project recomputes dates on opening, so levelling delays hold them.

use std::collections::HashMap;

use gantline_model::DateTime;

use super::delays::Delays;
use super::limits;
use super::xml::{Element, Tree};
use crate::error::Fault;
use crate::planner::notes::Notes;
use crate::text::Patch;
use crate::write_back::{Moments, Scheduled, Shift, spanning};

/// The schema's order of each element's children, up to the last that may be added.
const PROJECT_ORDER: &str = "SaveVersion BuildNumber UID Name GUID Title Subject Category Company Manager Author \
    CreationDate Revision LastSaved ScheduleFromStart StartDate FinishDate FYStartDate CriticalSlackLimit \
    CurrencyDigits CurrencySymbol CurrencyCode CurrencySymbolPosition CalendarUID BaselineCalendar DefaultStartTime \
    DefaultFinishTime MinutesPerDay MinutesPerWeek DaysPerMonth DefaultTaskType DefaultFixedCostAccrual \
    DefaultStandardRate DefaultOvertimeRate DurationFormat WorkFormat EditableActualCosts HonorConstraints \
    EarnedValueMethod InsertedProjectsLikeSummary MultipleCriticalPaths NewTasksEffortDriven NewTasksEstimated \
    SplitsInProgressTasks SpreadActualCost SpreadPercentComplete TaskUpdatesResource FiscalYearStart WeekStartDay \
    MoveCompletedEndsBack MoveRemainingStartsBack MoveRemainingStartsForward MoveCompletedEndsForward \
    BaselineForEarnedValue AutoAddNewResourcesAndTasks StatusDate";
const TASK_ORDER: &str = "UID GUID ID Name Active Manual Type IsNull CreateDate Contact WBS WBSLevel OutlineNumber \
    OutlineLevel Priority Start Finish Duration ManualStart ManualFinish ManualDuration DurationFormat \
    FreeformDurationFormat Work Stop Resume ResumeValid EffortDriven Recurring OverAllocated Estimated Milestone \
    Summary DisplayAsSummary Critical IsSubproject IsSubprojectReadOnly SubprojectName ExternalTask \
    ExternalTaskProject EarlyStart EarlyFinish LateStart LateFinish StartVariance FinishVariance WorkVariance \
    FreeSlack TotalSlack StartSlack FinishSlack FixedCost FixedCostAccrual PercentComplete PercentWorkComplete Cost \
    OvertimeCost OvertimeWork ActualStart ActualFinish ActualDuration ActualCost ActualOvertimeCost ActualWork \
    ActualOvertimeWork RegularWork RemainingDuration RemainingCost RemainingWork RemainingOvertimeCost \
    RemainingOvertimeWork ACWP CV ConstraintType CalendarUID ConstraintDate Deadline LevelAssignments \
    LevelingCanSplit LevelingDelay LevelingDelayFormat";
const ASSIGNMENT_ORDER: &str = "UID GUID TaskUID ResourceUID PercentWorkComplete ActualCost ActualFinish \
    ActualOvertimeCost ActualOvertimeWork ActualStart ActualWork ACWP Confirmed Cost CostRateTable RateScale \
    CostVariance CV Delay Finish FinishVariance Hyperlink HyperlinkAddress HyperlinkSubAddress WorkVariance \
    HasFixedRateUnits FixedMaterial LevelingDelay";

/// The `LevelingDelayFormat` that Project gives a task.
const ELAPSED_DAYS: i64 = 8;
/// The `Type` of the timephased data that spreads an assignment's remaining work.
const REMAINING_WORK: i64 = 1;

pub(crate) fn write_back(plan: &Scheduled, notes: &mut Vec<String>) -> Result<Vec<u8>, Fault> {
    let mut named = Notes::default();
    let bytes = plan.source.patched(|patch| {
        let tree = Tree::parse(patch.text)?;
        let root = tree.root();
        let elements: Vec<_> = root.list("Tasks", "Task").collect();
        let mut rows = vec![None; plan.project.tasks.len()];
        plan.places().for_each(|(row, place)| rows[row] = elements.get(place).copied());
        let delays = Delays::of(plan, root, &rows, &mut named);
        let mut writer = Writer { plan, patch, notes: &mut named };
        writer.write_project(root, &elements)?;
        let mut rows_by_uid = HashMap::new();
        for (row, element) in rows.iter().enumerate().filter_map(|(row, element)| Some((row, (*element)?))) {
            let shift = writer.write_task(row, element);
            delays.of_row(row).into_iter().for_each(|minutes| writer.write_delay(element, minutes));
            rows_by_uid.extend(integer(element, "UID").map(|uid| (uid, (row, shift))));
        }
        writer.write_assignments(root, &rows_by_uid);
        Ok(())
    })?;
    named.write(notes);
    Ok(bytes)
}

/// The reader has noted or refused what cannot be read.
pub(super) fn moment(element: Element, name: &'static str) -> Option<DateTime> {
    element.optional_moment(name).ok().flatten()
}

pub(super) fn integer(element: Element, name: &'static str) -> Option<i64> {
    element.integer(name).ok().flatten()
}

pub(super) fn is_set(element: Element, name: &'static str) -> bool {
    element.is_set(name).unwrap_or(false)
}

fn stored(element: Element) -> Option<Moments> {
    moment(element, "Start").zip(moment(element, "Finish"))
}

struct Writer<'a, 'text> {
    plan: &'a Scheduled<'a>,
    patch: &'a mut Patch<'text>,
    notes: &'a mut Notes,
}

impl Writer<'_, '_> {
    /// Sets a date, unless the one that is there means the same.
    fn set(&mut self, parent: Element, name: &'static str, value: DateTime, order: &str) {
        if moment(parent, name).is_none_or(|old| !self.plan.is_same(old, value)) {
            self.patch.set_child(parent, name, format_args!("{value}:00"), order);
        }
    }

    /// Replaces a date, if the file has it.
    fn update(&mut self, parent: Element, name: &'static str, value: DateTime) {
        if let Some(child) = parent.child(name).filter(|_| moment(parent, name).is_some_and(|old| old != value)) {
            self.patch.set_content(child, format_args!("{value}:00"));
        }
    }

    fn write_project(&mut self, root: Element, tasks: &[Element]) -> Result<(), Fault> {
        let plan = self.plan;
        let dates = &plan.source.options.dates;
        if let Some(start) = dates.start {
            self.set(root, "StartDate", plan.clock.calendar().start_after(start, 0), PROJECT_ORDER);
        }
        let rows = plan.places().filter_map(|(row, _)| Some((row, plan.moments(row)?)));
        let mut whole = None;
        for (row, moments) in rows {
            limits::check_finish(&plan.project.tasks[row].name, moments.1).map_err(Fault::in_file)?;
            whole = Some(spanning(whole.unwrap_or(moments), moments));
        }
        let Some(whole) = whole else { return Ok(()) };
        if moment(root, "FinishDate").is_some() {
            self.set(root, "FinishDate", whole.1, PROJECT_ORDER);
        }
        if let Some(now) = plan.model.status_date.filter(|_| plan.source.options.now.is_some()) {
            self.set(root, "StatusDate", now, PROJECT_ORDER);
        }
        // The reader leaves out the row that sums up the project.
        let place = tasks.iter().position(|&task| integer(task, "UID") == Some(0) && stored(task).is_some());
        if let Some(place) = place.filter(|&place| plan.places().all(|(_, other)| other != place)) {
            self.write_dates(tasks[place], whole, false);
        }
        Ok(())
    }

    /// Tells whether the task has moved.
    fn write_dates(&mut self, task: Element, (start, finish): Moments, has_started: bool) -> bool {
        let keeps_start = has_started && moment(task, "Start").is_some();
        let is_same = |name, value| moment(task, name).is_some_and(|old| self.plan.is_same(old, value));
        if (keeps_start || is_same("Start", start)) && is_same("Finish", finish) {
            return false;
        }
        let starts = (!keeps_start).then_some(("Start", ["ManualStart", "EarlyStart"], start));
        for (name, others, value) in starts.into_iter().chain([("Finish", ["ManualFinish", "EarlyFinish"], finish)]) {
            if moment(task, name) != Some(value) {
                self.patch.set_child(task, name, format_args!("{value}:00"), TASK_ORDER);
                others.into_iter().for_each(|other| self.update(task, other, value));
            }
        }
        true
    }

    /// Gives the move of the task's remaining work, if it has moved.
    fn write_task(&mut self, row: usize, task: Element) -> Option<Shift> {
        let plan = self.plan;
        let moments = plan.moments(row)?;
        let is_summary = plan.is_summary(row) && !has_parts(plan, row);
        if is_summary {
            // A manual summary has dates of the planner's own.
            let has_moved = !is_set(task, "Manual") && self.write_dates(task, moments, false);
            let old = stored(task).filter(|_| has_moved)?;
            return Some(Shift { old, new: moments, calendar: plan.calendar(row) });
        }
        let new = plan.remaining(row).filter(|_| !is_set(task, "ExternalTask"))?;
        let has_started = plan.has_started(row);
        let calendar = plan.calendar(row);
        let resume = moment(task, "Resume").filter(|_| has_started);
        let has_moved = self.write_dates(task, moments, has_started);
        if !has_moved && resume.is_none_or(|resume| plan.is_same(resume, new.0)) {
            return None;
        }
        let work = calendar.work_between(new.0, new.1);
        let old = match stored(task) {
            Some((_, finish)) if has_started => (calendar.start_after(finish, -work).min(finish), finish),
            Some(old) => old,
            None => new,
        };
        let shift = Shift { old, new, calendar };
        if has_started {
            self.write_split(row, task, moments.0, &shift);
        } else {
            self.shift_unstarted(task, &shift);
            self.note_stretch(row, task, work, &shift);
        }
        Some(shift)
    }

    /// `Stop` and `Resume` hold the remaining work of a task that is under way.
    fn write_split(&mut self, row: usize, task: Element, start: DateTime, shift: &Shift) {
        let (resume, finish) = shift.new;
        let done = self.plan.project.tasks[row].duration.minutes - shift.calendar.work_between(resume, finish);
        let stop = if done > 0 { shift.calendar.end_after(start, done).min(resume) } else { start };
        if moment(task, "Resume").is_none() && self.plan.is_same(stop, resume) {
            return;
        }
        if moment(task, "Stop").is_none() {
            self.set(task, "Stop", stop, TASK_ORDER);
        }
        self.set(task, "Resume", resume, TASK_ORDER);
    }

    /// Some programs give work that has not begun its start as `Stop` and `Resume`.
    fn shift_unstarted(&mut self, element: Element, shift: &Shift) {
        for name in ["Stop", "Resume"] {
            if let Some(old) = moment(element, name).filter(|old| (shift.old.0..=shift.old.1).contains(old)) {
                self.update(element, name, shift.start(old));
            }
        }
    }

    fn note_stretch(&mut self, row: usize, task: Element, work: i64, shift: &Shift) {
        let source = &self.plan.project.tasks[row];
        let given = task.duration("Duration").ok().flatten().unwrap_or(f64::INFINITY);
        let before = shift.calendar.work_between(shift.old.0, shift.old.1);
        let is_new = work > before || stored(task).is_none();
        if is_new && work as f64 > given.ceil() && !source.duration.is_elapsed && !self.plan.is_summary(row) {
            let text = "these tasks take longer than their Duration, which is kept; Project shortens them again \
                unless the units of their assignments are lowered";
            self.notes.add(text, &source.name);
        }
    }

    fn write_delay(&mut self, task: Element, minutes: i64) {
        if integer(task, "LevelingDelay").unwrap_or(0) == 10 * minutes {
            return;
        }
        self.patch.set_child(task, "LevelingDelay", 10 * minutes, TASK_ORDER);
        if minutes > 0 && !integer(task, "LevelingDelayFormat").is_some_and(super::tasks::is_elapsed) {
            self.patch.set_child(task, "LevelingDelayFormat", ELAPSED_DAYS, TASK_ORDER);
        }
    }

    /// `tasks` has, by UID, the row of each task and its move.
    fn write_assignments(&mut self, root: Element, tasks: &HashMap<i64, (usize, Option<Shift>)>) {
        let resources = root.list("Resources", "Resource");
        let names: HashMap<_, _> = resources.filter_map(|it| integer(it, "UID").zip(it.text("Name"))).collect();
        for assignment in root.list("Assignments", "Assignment") {
            let Some((row, shift)) = integer(assignment, "TaskUID").and_then(|uid| tasks.get(&uid)) else { continue };
            if moment(assignment, "ActualFinish").is_some() {
                continue;
            }
            let name = integer(assignment, "ResourceUID").and_then(|uid| names.get(&uid));
            match (name.and_then(|name| part_with(self.plan, *row, name)), shift) {
                (Some(part), _) => self.write_part(assignment, *row, part),
                (None, Some(shift)) => self.shift_assignment(assignment, self.plan.has_started(*row), shift),
                (None, None) => {}
            }
        }
    }

    /// The part of a task that one resource works on has dates of its own, and a delay in its own working time.
    fn write_part(&mut self, assignment: Element, row: usize, part: usize) {
        let plan = self.plan;
        let Some((new, whole)) = plan.remaining(part).zip(plan.moments(row)) else { return };
        let calendar = plan.calendar(part);
        let has_started = plan.has_started(part);
        let delay = 10 * calendar.work_between(whole.0, new.0);
        if !has_started && integer(assignment, "LevelingDelay").unwrap_or(0) != delay {
            self.patch.set_child(assignment, "LevelingDelay", delay, ASSIGNMENT_ORDER);
        }
        let Some((start, finish)) = stored(assignment) else { return };
        let work = calendar.work_between(new.0, new.1);
        let old = (if has_started { calendar.start_after(finish, -work).min(finish) } else { start }, finish);
        if !plan.is_same(old.0, new.0) || !plan.is_same(old.1, new.1) {
            self.shift_assignment(assignment, has_started, &Shift { old, new, calendar });
        }
    }

    fn shift_assignment(&mut self, assignment: Element, has_started: bool, shift: &Shift) {
        if let Some(old) = stored(assignment) {
            let (start, finish) = shift.stretch(old);
            self.update(assignment, "Finish", finish);
            if moment(assignment, "ActualStart").is_none() && (!has_started || old.0 >= shift.old.0) {
                self.update(assignment, "Start", start);
            }
        }
        match moment(assignment, "Resume").filter(|_| has_started) {
            Some(resume) => self.update(assignment, "Resume", shift.start(resume)),
            None if has_started => {}
            None => self.shift_unstarted(assignment, shift),
        }
        // Project goes by these, and would move the work back to them.
        for period in assignment.children("TimephasedData").filter(|&it| integer(it, "Type") == Some(REMAINING_WORK)) {
            if let Some((start, finish)) = stored(period).map(|old| shift.stretch(old)) {
                self.update(period, "Start", start);
                self.update(period, "Finish", finish);
            }
        }
    }
}

/// Whether the reader has made a task a summary over one part for each week that its resources work.
pub(super) fn has_parts(plan: &Scheduled, row: usize) -> bool {
    plan.is_summary(row) && plan.project.tasks[row + 1].place.is_none()
}

/// The part of a task on which the resource of this name works.
fn part_with(plan: &Scheduled, row: usize, resource: &str) -> Option<usize> {
    let project = plan.project;
    let mut parts = (row + 1..project.tasks.len()).take_while(|&part| project.tasks[part].place.is_none());
    parts.find(|&part| project.tasks[part].uses.iter().any(|&(used, _)| project.resources[used].name == resource))
}
