//! What a sheet has no column for.

use gantline_model::{Calendar, Duration, Mode, Model, Objective, Renewable, Schedule, Split, Task};

use super::elapsed;
use super::rows::keeps_office_hours;

pub(super) fn note(model: &Model, schedule: Option<&Schedule>) -> Option<String> {
    let any_task = |has: fn(&Task) -> bool| model.tasks.iter().any(has);
    let any_mode = |has: fn(&Mode) -> bool| model.tasks.iter().flat_map(|task| &task.modes).any(has);
    let any_pool = |has: fn(&Renewable) -> bool| model.resources.iter().filter_map(|r| r.as_renewable()).any(has);
    let clock = model.clock.as_ref();
    // Then pauses and breaks are the days off, which reading the sheet brings back.
    let has_elapsed = elapsed::counts_days_off(model);
    let ranges = match schedule {
        Some(_) => "ranges of durations (the scheduled length is written)",
        None => "ranges of durations (the least is written)",
    };
    let features = [
        (any_task(|task| task.modes.len() > 1), "the choice of modes"),
        (
            any_mode(|mode| matches!(mode.duration, Duration::Levels(_))),
            "criticality levels (the top level is written)",
        ),
        (any_mode(|mode| matches!(mode.duration, Duration::Range { .. })), ranges),
        (
            any_mode(|mode| matches!(mode.duration, Duration::Uncertain { .. })),
            "uncertain durations (the worst case is written)",
        ),
        (any_task(|task| task.optional), "optional tasks"),
        (
            model
                .tasks
                .iter()
                .any(|task| task.split != Split::Never && !(has_elapsed && task.split == Split::OverBreaks)),
            "pauses",
        ),
        (!has_elapsed && (any_task(Task::has_breaks) || any_pool(Renewable::has_breaks)), "breaks"),
        (any_pool(|pool| !pool.changes.is_empty()), "changes of capacity"),
        (any_mode(|mode| !mode.provides.is_empty()), "provided capacity"),
        (any_pool(|pool| !pool.setups.is_empty()), "setups"),
        (model.resources.iter().any(|r| r.as_renewable().is_none()), "stocks, energy and state resources"),
        (any_mode(|mode| mode.cost != 0) || any_task(|task| task.weight != 1), "costs and weights"),
        (model.links.iter().any(|link| link.from == link.to), "links from a task to itself"),
        (clock.is_some() && model.horizon.is_some(), "the horizon"),
        (model.objective != Objective::default(), "the objective"),
        (schedule.is_some_and(|schedule| schedule.order.is_some()), "the plan's order"),
        (has_elapsed, "any working hours, days off or breaks other than the standard week's"),
        (!has_elapsed && clock.is_some_and(|clock| !keeps_office_hours(clock)), "the working hours"),
        (!has_elapsed && clock.is_some_and(|clock| has_other_days(clock.calendar())), "the working week and holidays"),
    ];
    let lost: Vec<_> = features.iter().filter(|(is_present, _)| *is_present).map(|&(_, name)| name).collect();
    (!lost.is_empty()).then(|| format!("the sheet does not hold these parts of the model: {}", lost.join("; ")))
}

fn has_other_days(calendar: &Calendar) -> bool {
    let is_worked = calendar.week().each_ref().map(|hours| hours.minutes() > 0);
    !calendar.exceptions().is_empty() || is_worked != [true, true, true, true, true, false, false]
}
