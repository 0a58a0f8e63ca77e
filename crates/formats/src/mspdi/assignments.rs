//! Who works on what, and what that means for a task's calendar and length.

use gantline_model::DateTime;

use super::Reader;
use super::resources::ResourceTable;
use super::tasks::TaskTable;
use super::xml::Element;
use crate::error::Fault;
use crate::planner::{Resource, Task};

/// The `WorkContour` of an assignment that was edited day by day, as a split is.
const EDITED_CONTOUR: i64 = 8;
/// The `Type` of a task whose duration does not follow from its work.
const FIXED_DURATION: i64 = 1;

#[derive(Clone, Copy)]
struct Share {
    resource: usize,
    units: f64,
    /// The working minutes for which the resource is on the task.
    minutes: Option<f64>,
    stored: Option<(DateTime, DateTime)>,
}

/// The assignments of one task.
#[derive(Clone, Default)]
pub(super) struct Crew {
    shares: Vec<Share>,
    may_have_gaps: bool,
    /// The working minutes that the slowest resource needs, of those that are asked for more than they have.
    stretched: Option<f64>,
}

impl Reader<'_> {
    pub(super) fn read_assignments(
        &mut self,
        root: Element,
        tasks: &TaskTable,
        resources: &ResourceTable,
    ) -> Result<Vec<Crew>, Fault> {
        let mut crews = vec![Crew::default(); tasks.rows.len()];
        for element in root.list("Assignments", "Assignment") {
            let notes = &mut self.notes;
            let Some(&position) = element.integer("TaskUID")?.and_then(|uid| tasks.positions.get(&uid)) else {
                let uid = element.text("UID").unwrap_or_default();
                notes.add("assignments to no task of the file are passed over; their UIDs", &uid);
                continue;
            };
            let Some(task) = position else { continue };
            let name = &self.project.tasks[task].name;
            let row = tasks.rows[task];
            let contour = element.lenient("WorkContour", Element::integer, name, notes).unwrap_or(0);
            if contour == EDITED_CONTOUR && !row.is_summary {
                // The task's dates now give its length, so a fault in them matters.
                row.element.moment("Start")?;
                row.element.moment("Finish")?;
                crews[task].may_have_gaps = true;
            }
            let resource = match element.integer("ResourceUID")?.map(|uid| (uid, resources.get(&uid))) {
                Some((_, Some(&Some(resource)))) => resource,
                Some((uid @ 1.., None)) => {
                    let cause = format!("the assignment names the resource UID {uid}, which no resource has");
                    return Err(element.fault(cause));
                }
                _ => continue,
            };
            if contour != 0 {
                notes.add("work contours are not honoured: resources are held at their full units", name);
            }
            let delays = ["Delay", "LevelingDelay"].map(|field| element.lenient(field, Element::nonzero, name, notes));
            if delays.iter().any(Option::is_some) {
                notes.add("delays of assignments are not honoured: resources are held from the task's start", name);
            }
            let takes_time = !row.is_summary && self.project.tasks[task].duration.minutes > 0;
            let mut units = element.strict_if(takes_time, "Units", Element::decimal, name, notes)?.unwrap_or(1.0);
            let work = element.lenient("Work", Element::work, name, notes).filter(|_| units > 0.0 && contour == 0);
            let pool = &self.project.resources[resource];
            let most = pool.most_units().unwrap_or(f64::INFINITY);
            let own = &self.project.tasks[task];
            let mut minutes = work.map(|work| work / units);
            if takes_time && most == 0.0 {
                notes.add("resources with no units do not limit the schedule, so their tasks may overlap", &pool.name);
            } else if takes_time && units == 0.0 {
                notes.add("assignments of no units do not hold their resource, so other tasks may overlap", name);
            } else if units > most && most > 0.0 && !own.is_finished() && !self.project.ignores_resources {
                let is_fixed = row.element.lenient("Type", Element::integer, name, notes) == Some(FIXED_DURATION);
                let may_stretch = takes_time && !is_fixed && !own.duration.is_elapsed && !own.is_fixed;
                if may_stretch && units <= most * Resource::MOST_OVERLOAD {
                    notes.add("work above a resource's maximum units stretches the task", name);
                    minutes = Some(work.unwrap_or(own.duration.minutes as f64 * units) / most);
                    crews[task].stretched = crews[task].stretched.into_iter().chain(minutes).reduce(f64::max);
                } else {
                    notes.add("assignments above a resource's maximum units take all that it has", name);
                }
            }
            units = units.min(most);
            let [start, finish] = ["Start", "Finish"].map(|field| element.lenient(field, Element::moment, name, notes));
            let stored = start.zip(finish);
            crews[task].shares.push(Share { resource, units, minutes, stored });
            self.project.tasks[task].uses.push((resource, units));
        }
        Ok(crews)
    }

    /// Project lets each resource work by its own calendar. Where their weeks differ, the task becomes a summary
    /// over one part for each week. Call it last, since it moves the tasks in their list.
    pub(super) fn fit_to_assignments(&mut self, table: &mut TaskTable, crews: Vec<Crew>) {
        let (tasks, rows) = (std::mem::take(&mut self.project.tasks), std::mem::take(&mut table.rows));
        let mut positions = Vec::new();
        for ((mut task, mut row), crew) in tasks.into_iter().zip(rows).zip(crews) {
            positions.push(self.project.tasks.len());
            let mut parts = Vec::new();
            if !row.is_summary && !task.is_finished() {
                let shifts = self.shifts(&task, &crew);
                if shifts.len() > 1 {
                    self.notes
                        .add("tasks whose resources work different weeks have one part for each week", &task.name);
                    parts = shifts.iter().map(|shares| self.part(&task, shares)).collect();
                } else {
                    self.fit_whole(&mut task, &crew);
                }
            }
            let part_row = row;
            if !parts.is_empty() {
                task.uses.clear();
                row.is_summary = true;
                task.progress = None;
                if row.is_placed {
                    task.limits.clear();
                    task.soft_limits.clear();
                }
            }
            table.rows.push(row);
            table.rows.extend(parts.iter().map(|_| part_row));
            self.project.tasks.push(task);
            self.project.tasks.extend(parts.into_iter().map(|mut part: Task| {
                part.limits.retain(|_| part_row.is_placed);
                part.soft_limits.retain(|_| part_row.is_placed);
                part
            }));
        }
        for link in &mut self.project.links {
            (link.from, link.to) = (positions[link.from], positions[link.to]);
        }
    }

    /// The shares, grouped by the working weeks of their resources.
    fn shifts(&self, task: &Task, crew: &Crew) -> Vec<Vec<Share>> {
        let project = &self.project;
        let week = |share: &Share| {
            project.resources[share.resource].calendar.map_or(&project.calendar, |own| &project.calendars[own]).week()
        };
        let has_one_calendar =
            task.ignores_resource_calendars || task.duration.is_elapsed || task.duration.minutes == 0;
        let mut shifts: Vec<Vec<Share>> = Vec::new();
        for share in &crew.shares {
            match shifts.iter_mut().find(|shift| has_one_calendar || week(&shift[0]) == week(share)) {
                Some(shift) => shift.push(*share),
                None => shifts.push(vec![*share]),
            }
        }
        shifts
    }

    fn part(&self, task: &Task, shares: &[Share]) -> Task {
        let names: Vec<_> = shares.iter().map(|share| self.project.resources[share.resource].name.as_str()).collect();
        let longest = shares.iter().filter_map(|share| share.minutes).reduce(f64::max);
        let mut part = Task {
            name: format!("{} ({})", task.name, names.join(", ")),
            level: task.level + 1,
            uses: shares.iter().map(|share| (share.resource, share.units)).collect(),
            due: None,
            place: None,
            stored: shares[0].stored,
            ..task.clone()
        };
        longest.into_iter().for_each(|minutes| part.resize(minutes.round()));
        part
    }

    fn fit_whole(&mut self, task: &mut Task, crew: &Crew) {
        let duration = task.duration.minutes as f64;
        if let Some(minutes) = crew.stretched.filter(|&minutes| minutes > duration) {
            task.resize(minutes);
        }
        if crew.shares.iter().any(|share| share.minutes.is_some_and(|minutes| minutes + 1.0 < duration)) {
            self.notes.add("resources that work on only part of a task are held for all of it", &task.name);
        }
        if task.duration.is_elapsed {
            return;
        }
        let calendars = self.project.calendars_of(task);
        if calendars.iter().filter(|&&calendar| Some(calendar) != task.calendar).count() > 1 {
            self.notes.add("tasks whose resources have different days off work only when all are there", &task.name);
        }
        if let Some((start, finish)) =
            task.stored.filter(|_| (crew.may_have_gaps || task.is_fixed) && task.progress.is_none())
        {
            let span = self.project.shared_calendar(&calendars).work_between(start, finish);
            if span > task.duration.minutes {
                self.notes.add("split tasks keep their gaps, and hold their resources through them", &task.name);
                task.duration.minutes = span;
            }
        }
    }
}
