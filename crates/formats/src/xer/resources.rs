//! Resources, their limits over time, and their assignments.

use foldhash::HashMap;

use super::Reader;
use super::activities::{Activities, Activity, Kind};
use super::projects::Part;
use super::records::Record;
use crate::ReadOptions;
use crate::error::Fault;
use crate::planner::{Availability, Resource, demands};

/// P6 stores quotients with many digits. Demands are rounded down to so many parts of a unit, so three thirds fit.
const PARTS: f64 = 10_000.0;
/// A higher limit stands for none.
const MOST_UNITS: f64 = 1e6;

struct Assignment<'a> {
    record: Record<'a>,
    activity: Activity<'a>,
    resource: usize,
    /// The row of `RSRC`.
    owner: Record<'a>,
}

impl<'a> Reader<'a> {
    pub(super) fn read_resources(
        &mut self,
        activities: &Activities<'a>,
        options: &ReadOptions,
        notes: &mut Vec<String>,
    ) -> Result<(), Fault> {
        let assignments = self.read_assignments(activities)?;
        options.capacities.apply_to_project(&mut self.project, notes).map_err(Fault::in_file)?;
        let mut by_task: HashMap<usize, Vec<&Assignment>> = HashMap::default();
        assignments.iter().for_each(|it| by_task.entry(it.activity.task).or_default().push(it));
        for activity in &activities.all {
            let own = by_task.get(&activity.task).map_or(&[][..], Vec::as_slice);
            if activity.kind == Kind::ResourceDependent {
                self.follow_resources(activity, own)?;
            }
            self.assign(activity, own, options.ignore_resources)?;
        }
        self.leave_room(options.ignore_resources);
        Ok(())
    }

    /// Adds the people and machines that have an assignment to the project.
    fn read_assignments(&mut self, activities: &Activities<'a>) -> Result<Vec<Assignment<'a>>, Fault> {
        let owners: HashMap<_, _> = self.file.records("RSRC").map(|record| (record.key("rsrc_id"), record)).collect();
        let mut rates: HashMap<&str, Vec<Record>> = HashMap::default();
        self.file.records("RSRCRATE").for_each(|rate| rates.entry(rate.key("rsrc_id")).or_default().push(rate));
        let mut positions = HashMap::default();
        let mut assignments = Vec::new();
        for record in self.file.records("TASKRSRC") {
            let activity = activities.positions.get(record.key("task_id")).map(|&position| activities.all[position]);
            let Some(activity) = activity.filter(|it| it.settings.part == Part::Scheduled) else { continue };
            let id = record.key("rsrc_id");
            let Some(&owner) = owners.get(id) else {
                let text = "assignments to a role alone, or to a resource that is not in the file, limit nothing";
                self.notes.add(text, activity.record.key("task_code"));
                continue;
            };
            let name =
                owner.name("rsrc_name").or(owner.name("rsrc_short_name")).unwrap_or_else(|| format!("resource {id}"));
            if owner.key("rsrc_type") == "RT_Mat" {
                self.notes.add("materials do not limit the schedule", &name);
                continue;
            }
            if !positions.contains_key(id) {
                positions.insert(id, self.project.resources.len());
                self.project.resources.push(limited(name, rates.get(id).map_or(&[][..], Vec::as_slice))?);
            }
            assignments.push(Assignment { record, activity, resource: positions[id], owner });
        }
        Ok(assignments)
    }

    /// Gives a resource-dependent activity the calendars of its resources, and the length of its longest assignment.
    fn follow_resources(&mut self, activity: &Activity, assignments: &[&Assignment<'a>]) -> Result<(), Fault> {
        let mut calendars = Vec::new();
        let mut longest = None;
        for &&Assignment { record, resource, owner, .. } in assignments {
            self.project.resources[resource].calendar = self.calendar(owner.key("clndr_id"))?;
            calendars.extend(self.project.resources[resource].calendar);
            let rate = record.number("remain_qty_per_hr")?.filter(|&rate| rate > 0.0);
            let hours = record.number("remain_qty")?.zip(rate).map(|(work, rate)| work / rate).filter(|&it| it > 0.0);
            let lag = record.minutes("relag_drtn_hr_cnt")?.unwrap_or(0).max(0);
            longest = longest.max(hours.map(|hours| ((hours * 60.0).round() as i64).saturating_add(lag)));
        }
        let has_common_time = self.project.shared_calendar(&calendars).week_minutes() > 0;
        let task = &mut self.project.tasks[activity.task];
        if calendars.is_empty() || task.is_finished() {
            return Ok(());
        }
        if !has_common_time {
            self.notes.add("activities whose resources share no working time go by their own calendar", &task.id);
            return Ok(());
        }
        if calendars.iter().any(|&calendar| calendar != calendars[0]) {
            self.notes
                .add("activities whose resources have different calendars work only when all are there", &task.id);
        }
        task.calendar = None;
        task.ignores_resource_calendars = false;
        match &mut task.progress {
            Some(progress) => progress.remaining = longest.or(progress.remaining),
            None => task.duration.minutes = longest.unwrap_or(task.duration.minutes),
        }
        Ok(())
    }

    fn assign(&mut self, activity: &Activity, assignments: &[&Assignment], is_unlimited: bool) -> Result<(), Fault> {
        let task = &mut self.project.tasks[activity.task];
        let left = task.minutes_left();
        let holds = left > 0 && !activity.kind.is_hammock();
        let may_stretch = matches!(activity.record.key("duration_type"), "DT_FixedQty" | "DT_FixedRate");
        let mut stretch = 1.0_f64;
        for &&Assignment { record, resource, owner, .. } in assignments {
            let pool = &self.project.resources[resource];
            let most = pool.most_units().filter(|_| !is_unlimited);
            let wanted = if holds { units(record, left)? } else { 0.0 };
            let held: f64 = task.uses.iter().filter(|(used, _)| *used == resource).map(|(_, units)| units).sum();
            let units = match most {
                // Without a limit the amount does not matter, and may be money.
                None => wanted.min(1.0),
                Some(most) if wanted > most * Resource::MOST_OVERLOAD => {
                    self.notes.add(
                        "assignments far above a resource's limit are taken as costs, and limit nothing",
                        &pool.name,
                    );
                    0.0
                }
                Some(most) if held + wanted > most + 1.0 / PARTS => {
                    if may_stretch && owner.key("rsrc_type") != "RT_Equip" {
                        self.notes.add("work above a resource's limit stretches the activity", &task.id);
                        let work = record.number("remain_qty")?.map_or(wanted, |hours| hours * 60.0 / left as f64);
                        stretch = stretch.max(work.min(wanted) / most);
                    } else {
                        self.notes.add("assignments above a resource's limit take all that it has", &task.id);
                    }
                    most - held
                }
                Some(most) => wanted.min(most - held),
            };
            task.uses.push((resource, rounded(units.max(0.0))));
        }
        if stretch > 1.0 {
            task.resize(task.duration.minutes as f64 * stretch);
        }
        Ok(())
    }

    /// A resource without a limit gets room for all its work. P6 schedules work that its resource is never again
    /// available for, so the last period has room for any one assignment.
    fn leave_room(&mut self, is_unlimited: bool) {
        let mut loads = vec![(0.0_f64, 0.0_f64); self.project.resources.len()];
        for task in &self.project.tasks {
            for (resource, units) in demands(task) {
                loads[resource] = (loads[resource].0 + units, loads[resource].1.max(units));
            }
        }
        for (resource, (total, largest)) in self.project.resources.iter_mut().zip(loads) {
            match resource.availability.last_mut() {
                Some(last) if last.units < largest && !is_unlimited => {
                    last.units = largest;
                    self.notes.add("the last limit of these is raised to their largest assignment", &resource.name);
                }
                None if resource.capacity.is_none() => resource.capacity = Some(total.ceil().clamp(1.0, MOST_UNITS)),
                Some(_) | None => {}
            }
        }
    }
}

fn rounded(units: f64) -> f64 {
    (units * PARTS + 1e-6).floor() / PARTS
}

/// The units that an assignment takes of its resource, in an activity with so many minutes left.
fn units(assignment: Record, minutes: i64) -> Result<f64, Fault> {
    let work = assignment.number("remain_qty")?;
    if work == Some(0.0) {
        return Ok(0.0);
    }
    let spread = work.map(|hours| hours * 60.0 / minutes as f64);
    Ok(assignment.number("remain_qty_per_hr")?.or(spread).or(assignment.number("target_qty_per_hr")?).unwrap_or(0.0))
}

/// Each rate holds from its date to that of the next, and the first also before its own.
fn limited(name: String, rates: &[Record]) -> Result<Resource, Fault> {
    let mut limits = Vec::new();
    for rate in rates {
        if let Some(units) = rate.number("max_qty_per_hr")? {
            limits.push((rate.moment("start_date")?, rounded(units.clamp(0.0, MOST_UNITS))));
        }
    }
    limits.sort_by_key(|&(from, _)| from);
    // Each shift has a row of its own.
    limits.dedup_by(|later, earlier| {
        let is_same = later.0 == earlier.0;
        earlier.1 = if is_same { earlier.1.max(later.1) } else { earlier.1 };
        is_same
    });
    limits.dedup_by(|later, earlier| later.1 == earlier.1);
    let mut resource = Resource { name, ..Resource::default() };
    match limits[..] {
        [] => {}
        [(_, units)] => resource.capacity = (units > 0.0).then_some(units),
        _ => {
            let edge = |index: usize| limits.get(index).filter(|_| index > 0).and_then(|&(from, _)| from);
            let period =
                |index: usize| Availability { from: edge(index), until: edge(index + 1), units: limits[index].1 };
            resource.availability = (0..limits.len()).map(period).collect();
        }
    }
    Ok(resource)
}
