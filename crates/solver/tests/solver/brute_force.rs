//! The optimum of a tiny model, by trying every placement of every task against the checker.

use gantline_model::{Model, Placement, Schedule, Score, Time, check_schedule, score};

/// The best schedule that ends by `horizon`.
pub fn optimum(model: &Model, horizon: Time) -> Option<(Score, Schedule)> {
    let prefixes: Vec<Model> = (1..=model.tasks.len()).map(|count| prefix(model, count)).collect();
    let mut best = None;
    extend(&prefixes, horizon, &mut Schedule::default(), &mut best);
    best
}

/// The first `count` tasks: whatever is wrong with their schedule stays wrong as others are added.
fn prefix(model: &Model, count: usize) -> Model {
    let mut prefix = model.clone();
    prefix.tasks.truncate(count);
    prefix.links.retain(|link| link.from.index() < count && link.to.index() < count);
    prefix
}

fn extend(prefixes: &[Model], horizon: Time, schedule: &mut Schedule, best: &mut Option<(Score, Schedule)>) {
    let model = &prefixes[schedule.tasks.len()];
    let length = model.tasks[schedule.tasks.len()].modes[0].duration.least();
    for start in 0..=horizon - length {
        schedule.tasks.push(Some(Placement::new(start, start + length)));
        let value = score(model, schedule);
        if best.as_ref().is_none_or(|best| value < best.0) && check_schedule(model, schedule).is_empty() {
            if schedule.tasks.len() == prefixes.len() {
                *best = Some((value, schedule.clone()));
            } else {
                extend(prefixes, horizon, schedule, best);
            }
        }
        schedule.tasks.pop();
    }
}
