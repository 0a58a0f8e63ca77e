//! What Project XML cannot hold, as far as the model tells before it is solved.

use gantline_model::exhaustive::KindCase;
use gantline_model::{Clock, Date, DateTime, Feature, Model, Point, TaskId, Time};

use super::dated_clock;
use crate::fresh::{self, HELD, Visible};
use crate::planner::notes::Notes;
use crate::summaries;
use crate::text::quote;

/// 1984-01-01.
pub(super) const FIRST_DAY: Date = Date::from_days(5113);
/// 2049-12-31.
pub(super) const LAST_DAY: Date = Date::from_days(29_219);
/// Working times in a day.
pub(super) const MOST_SHIFTS: usize = 5;
/// In characters.
const LONGEST_NAME: usize = 512;

/// What [`note_losses`] tells of, with the names of the tasks and resources.
const NOTED_BY_OWNER: [Feature; 11] = [
    Feature::MaximumLags,
    Feature::Modes,
    Feature::Optional,
    Feature::OneOf,
    Feature::Setups,
    Feature::Stocks,
    Feature::Production,
    Feature::StockCapacity,
    Feature::OverfullStocks,
    Feature::Energy,
    Feature::States,
];

const DATES: &str = "Microsoft Project XML holds dates from 1984 to 2049";

pub(super) fn holds(date: Date) -> bool {
    (FIRST_DAY..=LAST_DAY).contains(&date)
}

/// Whether XML has no way to write a character, not even by its number.
pub(super) fn is_unwritable(character: char) -> bool {
    matches!(character, '\0'..='\u{8}' | '\u{b}' | '\u{c}' | '\u{e}'..='\u{1f}' | '\u{fffe}' | '\u{ffff}')
}

/// Fails, with the cause, if no schedule of a valid `model` can be written as Microsoft Project XML. Otherwise gives
/// notes on what the file will lack.
pub fn check_mspdi(model: &Model) -> Result<Vec<String>, String> {
    let visible = Visible::new(model, None);
    let model = &*visible.model;
    let clock = dated_clock(model)?;
    let mut notes = Notes::default();
    for task in &model.tasks {
        check_name("task", &task.name, &mut notes)?;
        task.outline.iter().try_for_each(|summary| check_name("summary", summary, &mut notes))?;
    }
    for resource in model.resources.iter().filter(|resource| resource.as_renewable().is_some()) {
        check_name("resource", &resource.name, &mut notes)?;
    }
    let start = clock.start_at(0).date();
    if !holds(start) {
        let first = model.tasks.iter().min_by_key(|task| task.release);
        let task = first.map(|task| format!(", with the task {}", quote(&task.name))).unwrap_or_default();
        return Err(format!("the project starts on {start}{task}, but {DATES}; give another start with --start"));
    }
    let last_time = clock.calendar().work_between(clock.start_at(0), LAST_DAY.plus(1).at(-1)) / clock.unit_minutes();
    let too_late = earliest_ends(model).into_iter().zip(&model.tasks).filter(|&(end, _)| end > last_time);
    if let Some((end, task)) = too_late.min_by_key(|&(end, _)| end) {
        return Err(format!(
            "the task {} cannot end before {}, but {DATES}",
            quote(&task.name),
            clock.end_at(end).date()
        ));
    }
    check_workloads(model, last_time)?;
    note_losses(model, clock, last_time, &mut notes);
    let mut texts = Vec::new();
    notes.write(&mut texts);
    let held = HELD.and(&NOTED_BY_OWNER).and(&summaries::held_features(model));
    let phrase = |feature| match feature {
        Feature::Needs => "needs (the resources that were chosen are assigned)",
        Feature::Spans => "spans that are no summaries (they are written as tasks)",
        other => other.name(),
    };
    let others: Vec<_> = model.features().beyond(held).map(phrase).collect();
    if !others.is_empty() {
        texts.push(format!("the XML does not hold these parts of the model: {}", others.join("; ")));
    }
    Ok(texts)
}

/// Fails if the task `name` is scheduled to end at a moment that the format cannot hold.
pub(super) fn check_finish(name: &str, finish: DateTime) -> Result<(), String> {
    if holds(finish.date()) {
        Ok(())
    } else {
        Err(format!("the task {} ends on {}, but {DATES}", quote(name), finish.date()))
    }
}

fn check_name(kind: &str, name: &str, notes: &mut Notes) -> Result<(), String> {
    let length = name.chars().count();
    if length > LONGEST_NAME {
        let limit = format!("Microsoft Project XML holds at most {LONGEST_NAME}");
        return Err(format!("the name of the {kind} {} has {length} characters, but {limit}", quote(name)));
    }
    if name.chars().any(is_unwritable) {
        notes.add("XML cannot hold control characters, so they become U+FFFD in these names", name);
    }
    Ok(())
}

/// For each task a time before which it does not end, by releases and by links outside of cycles. It is 0 for a task
/// that may be absent.
fn earliest_ends(model: &Model) -> Vec<Time> {
    let (mut outgoing, mut waits) = (vec![Vec::new(); model.tasks.len()], vec![0_usize; model.tasks.len()]);
    let may_be_absent = model.may_be_absent();
    let is_sure = |task: TaskId| !may_be_absent[task.index()];
    for link in model.links.iter().filter(|link| is_sure(link.from) && is_sure(link.to) && link.from != link.to) {
        outgoing[link.from.index()].push(link);
        waits[link.to.index()] += 1;
    }
    let least = |task: usize| model.tasks[task].modes.iter().map(|mode| mode.duration.least()).min().unwrap_or(0);
    let mut starts: Vec<_> = model.tasks.iter().map(|task| task.release).collect();
    let own_end = |task: usize| if may_be_absent[task] { 0 } else { model.tasks[task].release + least(task) };
    let mut ends: Vec<_> = (0..model.tasks.len()).map(own_end).collect();
    let mut ready: Vec<_> = (0..model.tasks.len()).filter(|&task| waits[task] == 0).collect();
    while let Some(from) = ready.pop() {
        if !may_be_absent[from] {
            ends[from] = ends[from].max(starts[from] + least(from));
        }
        for link in &outgoing[from] {
            let to = link.to.index();
            let (from_point, to_point) = link.kind.points();
            let bound = link.min + if from_point == Point::Start { starts[from] } else { ends[from] };
            let point = if to_point == Point::Start { &mut starts[to] } else { &mut ends[to] };
            *point = bound.max(*point);
            waits[to] -= 1;
            ready.extend((waits[to] == 0).then_some(to));
        }
    }
    ends
}

/// Fails if the tasks that have no choice need more of a resource than it offers until `last_time`.
fn check_workloads(model: &Model, last_time: Time) -> Result<(), String> {
    let (mut work, mut is_provided) = (vec![0_i128; model.resources.len()], vec![false; model.resources.len()]);
    for task in &model.tasks {
        for &(resource, _) in task.modes.iter().flat_map(|mode| &mode.provides) {
            is_provided[resource.index()] = true;
        }
        if let ([mode], false) = (&task.modes[..], task.optional) {
            // Tasks may overlap in all but their lowest criticality level.
            let length = mode.duration.levels().first().copied().unwrap_or(mode.duration.least());
            for &(resource, amount) in &mode.uses {
                work[resource.index()] += i128::from(amount) * i128::from(length);
            }
        }
    }
    for (index, resource) in model.resources.iter().enumerate().filter(|&(index, _)| !is_provided[index]) {
        let Some(rule) = resource.as_renewable() else { continue };
        let most = rule.changes.iter().map(|change| change.capacity).fold(rule.capacity, i64::max);
        // With no capacity at all there is no schedule, which is for the solver to say.
        if most > 0 && work[index] > i128::from(most) * i128::from(last_time) {
            return Err(format!(
                "the work on the resource {} cannot end before 2050, but {DATES}",
                quote(&resource.name)
            ));
        }
    }
    Ok(())
}

fn note_losses(model: &Model, clock: &Clock, last_time: Time, notes: &mut Notes) {
    let mut lose =
        |what: &str, name: &str| notes.add(format!("the dates obey {what}, but the XML does not hold them"), name);
    for link in model.links.iter().filter(|link| link.max.is_some()) {
        lose("maximum lags", &model[link.to].name);
    }
    for task in model.tasks.iter().filter(|task| task.modes.len() > 1 || task.optional) {
        lose("the choices of modes and tasks", &task.name);
    }
    for resource in &model.resources {
        match resource.kind.case() {
            KindCase::Renewable(rule) if rule.setups.is_empty() => {}
            KindCase::Renewable(_) => lose("setups", &resource.name),
            KindCase::Stock(_) | KindCase::Energy(_) | KindCase::State => {
                lose("stocks, energy and state resources", &resource.name)
            }
        }
    }
    for task in &model.tasks {
        let date = fresh::last_date(task);
        if date.is_some_and(|time| time > last_time || (time < 0 && !holds(clock.end_at(time).date()))) {
            notes.add(format!("{DATES}, so other deadlines and due dates are left out"), &task.name);
        }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_first_and_last_day_are_those_of_the_schema() {
        assert_eq!([super::FIRST_DAY, super::LAST_DAY].map(|day| day.to_string()), ["1984-01-01", "2049-12-31"]);
    }
}
