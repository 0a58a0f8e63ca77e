//! The user's own XER file with new dates. P6 has no levelling delay, so a constraint holds each activity that waits.

use std::collections::{BTreeMap, HashMap};

use gantline_model::DateTime;

use super::activities::CONSTRAINTS;
use super::linked_starts::linked_starts;
use super::records::{File, Record};
use super::write::date_text;
use crate::error::Fault;
use crate::planner::notes::Notes;
use crate::text::Patch;
use crate::write_back::{Moments, Scheduled, Shift};

const EARLY: [&str; 2] = ["early_start_date", "early_end_date"];
const REMAINING: [&str; 2] = ["restart_date", "reend_date"];
const PLANNED: [&str; 2] = ["target_start_date", "target_end_date"];

const START_ON_OR_AFTER: &str = "CS_MSOA";
const FINISH_ON_OR_AFTER: &str = "CS_MEOA";

pub(crate) fn write_back(plan: &Scheduled, notes: &mut Vec<String>) -> Result<Vec<u8>, Fault> {
    let mut named = Notes::default();
    let bytes = plan.source.patched(|patch| {
        let file = File::parse(patch.text);
        let activities: Vec<_> = file.records("TASK").collect();
        let linked = linked_starts(plan.model, plan.schedule, &plan.model.links, |task| task.release);
        let mut writer = Writer { plan, changes: BTreeMap::new(), notes: &mut named };
        let mut shifts = HashMap::new();
        let mut ends: HashMap<&str, (DateTime, bool)> = HashMap::new();
        for (row, place) in plan.places() {
            let Some((&activity, (_, finish))) = activities.get(place).zip(plan.moments(row)) else { continue };
            let shift = writer.write_dates(row, activity);
            let end = ends.entry(activity.key("proj_id")).or_insert((finish, false));
            *end = (end.0.max(finish), end.1 || shift.is_some());
            shifts.extend(shift.map(|shift| (activity.key("task_id"), (shift, plan.has_started(row)))));
            let open = plan.placed(row).filter(|(_, task, _)| !task.is_span() && !task.is_finished());
            for (id, task, at) in open.take(1) {
                if task.as_late_as_possible.is_none() && at.start > linked[id.index()] {
                    writer.pin(row, activity);
                } else if task.as_late_as_possible.is_some() && at.uses(task).next().is_some() {
                    let text = "P6 puts these activities as late as possible, whatever their resources do";
                    writer.notes.add(text, &task.name);
                }
            }
        }
        for assignment in file.records("TASKRSRC") {
            if let Some((shift, has_started)) = shifts.get(assignment.key("task_id")) {
                writer.write_assignment(assignment, shift, *has_started);
            }
        }
        for project in file.records("PROJECT") {
            if let Some(&(finish, has_moved)) = ends.get(project.key("proj_id")) {
                writer.write_project(project, has_moved.then_some(finish));
            }
        }
        apply(writer.changes, patch);
        Ok(())
    })?;
    named.write(notes);
    Ok(bytes)
}

fn moments(record: Record, [start, finish]: [&str; 2]) -> Option<Moments> {
    record.any_moment(&[start]).zip(record.any_moment(&[finish]))
}

/// By the offset of each row that changes, its new values.
type Changes<'a> = BTreeMap<usize, (Record<'a>, BTreeMap<&'static str, String>)>;

struct Writer<'a> {
    plan: &'a Scheduled<'a>,
    changes: Changes<'a>,
    notes: &'a mut Notes,
}

impl<'a> Writer<'a> {
    fn set(&mut self, record: Record<'a>, field: &'static str, value: String) {
        if record.key(field) != value {
            self.changes.entry(record.row.line.start).or_insert((record, BTreeMap::new())).1.insert(field, value);
        }
    }

    /// Sets a date, unless the one that is there means the same.
    fn set_moment(&mut self, record: Record<'a>, field: &'static str, value: DateTime) {
        if record.any_moment(&[field]).is_none_or(|old| !self.plan.is_same(old, value)) {
            self.set(record, field, date_text(value));
        }
    }

    /// Sets the two fields, if the table has them.
    fn update(&mut self, record: Record<'a>, fields: [&'static str; 2], (start, finish): Moments) {
        if fields.iter().all(|field| record.has_field(field)) {
            self.set(record, fields[0], date_text(start));
            self.set(record, fields[1], date_text(finish));
        }
    }

    /// Gives the move of the activity's remaining work, if it has moved.
    fn write_dates(&mut self, row: usize, activity: Record<'a>) -> Option<Shift> {
        let plan = self.plan;
        let new = plan.remaining(row)?;
        let is_same = |old: Moments| plan.is_same(old.0, new.0) && plan.is_same(old.1, new.1);
        let stored = [REMAINING, EARLY].map(|fields| moments(activity, fields));
        let old = stored[0].or(stored[1]);
        if old.is_some() && stored.into_iter().flatten().all(is_same) {
            return None;
        }
        self.set(activity, EARLY[0], date_text(new.0));
        self.set(activity, EARLY[1], date_text(new.1));
        self.update(activity, REMAINING, new);
        // P6 lets the planned dates follow the early ones until the activity starts.
        if !plan.has_started(row) {
            self.update(activity, PLANNED, new);
        }
        Some(Shift { old: old.or(moments(activity, PLANNED)).unwrap_or(new), new, calendar: plan.calendar(row) })
    }

    fn pin(&mut self, row: usize, activity: Record<'a>) {
        let Some((start, finish)) = self.plan.remaining(row) else { return };
        let kinds = CONSTRAINTS.map(|(kind, _)| activity.key(kind));
        // P6 ignores a constraint on the start of a finish milestone, or of work that has begun.
        let has_start = !self.plan.has_started(row) && activity.key("task_type") != "TT_FinMile";
        let by_start = has_start && !kinds.contains(&FINISH_ON_OR_AFTER);
        let (kind, date) = if by_start { (START_ON_OR_AFTER, start) } else { (FINISH_ON_OR_AFTER, finish) };
        let slot = |wanted: &str| kinds.iter().position(|&given| given == wanted);
        let Some(slot) = slot(kind).or(slot("")).or(slot(START_ON_OR_AFTER)) else {
            let text = "these activities have two constraints already, so P6 moves them back when it schedules";
            return self.notes.add(text, &self.plan.project.tasks[row].name);
        };
        // "On" takes no second constraint. The pin replaces its early side, and its late side stays.
        match kinds[0] {
            "CS_MSO" => self.set(activity, CONSTRAINTS[0].0, "CS_MSOB".to_owned()),
            "CS_MEO" => self.set(activity, CONSTRAINTS[0].0, "CS_MEOB".to_owned()),
            _ => {}
        }
        self.set(activity, CONSTRAINTS[slot].0, kind.to_owned());
        self.set(activity, CONSTRAINTS[slot].1, date_text(date));
    }

    fn write_assignment(&mut self, assignment: Record<'a>, shift: &Shift, has_started: bool) {
        if !assignment.key("act_end_date").is_empty() {
            return;
        }
        for fields in [REMAINING].into_iter().chain((!has_started).then_some(PLANNED)) {
            if let Some(old) = moments(assignment, fields) {
                self.update(assignment, fields, shift.stretch(old));
            }
        }
    }

    fn write_project(&mut self, project: Record<'a>, finish: Option<DateTime>) {
        let dates = &self.plan.source.options.dates;
        if let Some(start) = dates.start {
            self.set_moment(project, "plan_start_date", start);
        }
        if let Some(now) = self.plan.model.status_date.filter(|_| self.plan.source.options.now.is_some()) {
            self.set_moment(project, "last_recalc_date", now);
        }
        if let Some(finish) = finish.filter(|_| project.any_moment(&["scd_end_date"]).is_some()) {
            self.set_moment(project, "scd_end_date", finish);
        }
    }
}

/// A field that a table lacks is added to it, and a row that is cut short is filled up.
fn apply(changes: Changes, patch: &mut Patch) {
    let mut added: HashMap<usize, Vec<&str>> = HashMap::new();
    let text = patch.text;
    for (Record { table, row, .. }, values) in changes.into_values() {
        let header_end = table.fields.last().map_or(0, |last| last.as_ptr_range().end.addr() - text.as_ptr().addr());
        let added = added.entry(header_end).or_default();
        let mut beyond = Vec::new();
        for (field, value) in values {
            if let Some(cell) = table.cell(row, field) {
                patch.replace(cell, value);
                continue;
            }
            let column = table.column(field).unwrap_or_else(|| {
                if !added.contains(&field) {
                    added.push(field);
                    patch.insert(header_end, format!("\t{field}"));
                }
                table.fields.len() + added.iter().take_while(|&&other| other != field).count()
            });
            let index = column - row.cells.len();
            beyond.resize(beyond.len().max(index + 1), String::new());
            beyond[index] = value;
        }
        if !beyond.is_empty() {
            patch.insert(row.cells.last().map_or(row.line.end, |last| last.end), format!("\t{}", beyond.join("\t")));
        }
    }
}
