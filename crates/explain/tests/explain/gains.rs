//! One more unit of each resource.

use gantline_explain::gains;
use gantline_model::{Model, Resource, Status, Task};

use crate::{options, solve};

fn site() -> Model {
    let mut model = Model::new();
    let crane = model.add_resource(Resource::machine("crane"));
    let crew = model.add_resource(Resource::renewable("crew", 4));
    model.add_resource(Resource::state("oven"));
    model.add_task(Task::new("lift", 5).uses(crane, 1).uses(crew, 2));
    model.add_task(Task::new("pour", 3).uses(crane, 1).uses(crew, 2));
    model
}

fn summary(model: &Model, status: Status, work: u64) -> Vec<(&str, i64, bool)> {
    let mut outcome = solve(model);
    outcome.status = status;
    let gains = gains(model, &outcome, &options().work_limit(work));
    gains.iter().map(|gain| (model[gain.resource].name.as_str(), gain.objective.value(), gain.is_proved)).collect()
}

#[test]
fn only_the_bottleneck_gains() {
    assert_eq!(summary(&site(), Status::Optimal, 100_000), [("crane", 5, true), ("crew", 8, true)]);
}

#[test]
fn a_gain_over_an_unproved_schedule_is_not_proved() {
    assert_eq!(summary(&site(), Status::Feasible, 100_000), [("crane", 5, false), ("crew", 8, true)]);
}

#[test]
fn without_work_nothing_is_claimed() {
    assert_eq!(summary(&site(), Status::Optimal, 0), [("crane", 8, false), ("crew", 8, false)]);
}
