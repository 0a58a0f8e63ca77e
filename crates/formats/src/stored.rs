//! The dates that a planner's file stores, as a schedule to start from.

use gantline_model::{
    Clock, Duration, Model, Placement, Schedule, Split, Task, TaskId, Time, WorkingTime, WorkingTimes, check_schedule,
};

use crate::linked_starts::{cannot_be_pinned, linked_starts};

/// The stored dates of a valid `model`, if they are a levelled schedule: they break no rule, some task waits for a
/// resource, and none waits for nothing. Other dates are stale, or follow from the links anyway.
pub fn levelled_schedule(model: &Model) -> Option<Schedule> {
    let schedule = stored_schedule(model)?;
    (check_schedule(model, &schedule).is_empty() && is_levelled(model, &schedule)).then_some(schedule)
}

fn stored_schedule(model: &Model) -> Option<Schedule> {
    let clock = model.clock.as_ref().filter(|clock| clock.has_dates())?;
    let mut times = WorkingTimes::new(model);
    let mut schedule = Schedule::new(Vec::new());
    for task in &model.tasks {
        let is_derived = task.helper || task.is_span();
        let at = if is_derived { None } else { Some(stored_placement(clock, task, &times.of_mode(task, &task.modes[0]))?) };
        schedule.tasks.push(at);
    }
    // No file has the helpers. They go after all else at first, and then as early as their links allow.
    let mut starts = vec![schedule.makespan(); model.tasks.len()];
    for is_settled in [false, true] {
        for (index, task) in model.tasks.iter().enumerate().filter(|(_, task)| task.helper && !task.is_span()) {
            schedule.tasks[index] = Some(place(task, &times.of_mode(task, &task.modes[0]), starts[index]));
        }
        for span in model.spans_bottom_up() {
            let members = || model[span].spans.iter().filter_map(|&member| schedule.get(member));
            let ends = members().map(|at| at.start).min().zip(members().map(|at| at.end).max());
            schedule.tasks[span.index()] = ends.map(|(start, end)| Placement::new(start, end));
        }
        if !is_settled {
            starts = linked_starts(model, &schedule, &model.links, |task| task.release, |task| task.helper);
        }
    }
    Some(schedule)
}

/// It goes by the finish, since the stored start of a task under way is not that of its remaining work.
fn stored_placement(clock: &Clock, task: &Task, time: &WorkingTime) -> Option<Placement> {
    let ([mode], false) = (&task.modes[..], task.optional) else { return None };
    if task.is_finished() {
        return Some(place(task, time, task.release));
    }
    let (_, finish) = task.tracked().stored.filter(|_| matches!(mode.duration, Duration::Fixed(_)))?;
    let end = clock.calendar().work_between(clock.start_at(0), finish).max(0) / clock.unit_minutes();
    let start = match mode.duration.least() {
        0 => end,
        length => time.instant((time.count(end) - length).max(0)),
    };
    Some(place(task, time, start))
}

fn place(task: &Task, time: &WorkingTime, start: Time) -> Placement {
    let length = task.modes[0].duration.least();
    if length == 0 || task.split != Split::OverBreaks {
        return Placement::new(start, start + length);
    }
    let mut at = Placement::new(time.instant(time.count(start)), time.end_of(start, length));
    at.pieces = time.pieces(at.start, at.end);
    at
}

fn is_levelled(model: &Model, schedule: &Schedule) -> bool {
    let placed = || (0..model.tasks.len()).map(TaskId::new).filter_map(|id| Some((id, schedule.get(id)?)));
    // For each resource, the starts of its tasks in order, each with the latest end so far.
    let mut loads = vec![Vec::new(); model.resources.len()];
    for (id, at) in placed() {
        at.uses(&model[id]).for_each(|(resource, _)| loads[resource.index()].push((at.start, at.end)));
    }
    for load in &mut loads {
        load.sort_unstable();
        (1..load.len()).for_each(|index| load[index].1 = load[index].1.max(load[index - 1].1));
    }
    let mut is_pulled = vec![false; model.tasks.len()];
    model.links.iter().filter(|link| link.max.is_some()).for_each(|link| is_pulled[link.from.index()] = true);

    let linked = linked_starts(model, schedule, &model.links, |task| task.release, cannot_be_pinned);
    let mut has_waits = false;
    for (id, at) in placed().filter(|&(id, at)| !model[id].is_span() && at.start > linked[id.index()]) {
        let task = &model[id];
        let is_held_up = at.uses(task).any(|(resource, _)| {
            let load = &loads[resource.index()];
            let before = load[..load.partition_point(|&(start, _)| start < at.start)].last();
            let varies = model[resource].as_renewable().is_some_and(|rule| !rule.changes.is_empty());
            varies || before.is_some_and(|&(_, end)| end > linked[id.index()])
        });
        if !is_held_up && !cannot_be_pinned(task) && !is_pulled[id.index()] {
            return false;
        }
        has_waits |= is_held_up;
    }
    has_waits
}
