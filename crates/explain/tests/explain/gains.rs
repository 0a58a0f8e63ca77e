//! One more unit of each resource.

use gantline_explain::gains;
use gantline_model::{Model, Need, Resource, Status, Task};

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

#[test]
fn another_person_can_join_a_team() {
    let mut model = Model::new();
    for (name, skill) in [("ann", "weld"), ("bob", "weld"), ("cy", "weld"), ("dee", "paint")] {
        model.add_resource(Resource::machine(name).skills([skill]));
    }
    for name in ["bow", "stern"] {
        model.add_task(Task::new(name, 4).needs(Need::skill("weld").count(2)));
    }
    let expected = [("ann", 4, true), ("bob", 4, true), ("cy", 4, true), ("dee", 8, true)];
    assert_eq!(summary(&model, Status::Optimal, 100_000), expected);
}

#[test]
fn a_larger_oven_saves_a_batch_and_its_setup() {
    let mut model = Model::new();
    let oven = model.add_resource(Resource::batch("oven", 1).setup("rye", "rye", 1));
    model.tasks = ["a", "b"].map(|name| Task::new(name, 3).family("rye").uses(oven, 1)).into();
    assert_eq!(summary(&model, Status::Optimal, 100_000), [("oven", 3, true)]);
}
