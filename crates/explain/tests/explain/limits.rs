//! Explanations with nothing to spend.

use gantline_model::{Interval, Model, Resource, Rule, Split, Status, Task};
use gantline_solver::Options;

fn stopped() -> Options {
    let options = crate::options();
    options.stop.stop();
    options
}

#[test]
fn a_clash_that_is_cut_short_keeps_the_breaks_that_it_needs() {
    let mut model = Model::new();
    let mut task = Task::new("dig", 4).deadline(5);
    (task.split, task.breaks) = (Split::OverBreaks, vec![Interval::new(1, 3)]);
    let dig = model.add_task(task);
    assert_eq!(crate::solve(&model).status, Status::Infeasible);
    let why = gantline_explain::why_in_full(&model, &stopped());
    assert!(!why.is_minimal);
    assert!(why.members.iter().any(|member| member.rule == Rule::TaskBreaks(dig)), "{why:?}");
}

#[test]
fn a_gain_that_was_not_sought_is_not_proved() {
    let mut model = Model::new();
    let crane = model.add_resource(Resource::machine("crane"));
    for name in ["a", "b"] {
        model.add_task(Task::new(name, 2).uses(crane, 1));
    }
    let gains = gantline_explain::gains(&model, &crate::solve(&model), &stopped());
    assert_eq!((&gains[0].objective, gains[0].is_proved), (&4.into(), false));
}
