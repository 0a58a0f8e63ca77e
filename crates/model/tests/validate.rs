//! Which models are well formed, and what is said of the others.

use gantline_model::{Link, MAX_NUMBER, Mode, Model, Resource, ResourceId, Subject, Task, TaskId};

const CREW: ResourceId = ResourceId::new(0);
const DIG: TaskId = TaskId::new(0);
const POUR: TaskId = TaskId::new(1);

fn site() -> Model {
    let mut model = Model::new();
    model.add_resource(Resource::renewable("crew", 4));
    model.add_task(Task::new("dig", 4).uses(CREW, 3));
    model.add_task(Task::new("pour", 2).uses(CREW, 2));
    model.add_link(Link::new(DIG, POUR));
    model
}

#[track_caller]
fn assert_refused(spoil: impl FnOnce(&mut Model), subject: Subject, message: &str) {
    let mut model = site();
    spoil(&mut model);
    let error = model.validate().unwrap_err();
    assert_eq!((error.subject(), error.to_string().as_str()), (subject, message));
}

#[test]
fn a_model_that_cannot_be_met_is_well_formed() {
    let mut model = site();
    model.add_task(Task::new("crew", MAX_NUMBER).uses(CREW, 9).release(5).deadline(1));
    model.add_link(Link::new(DIG, DIG).min(MAX_NUMBER).max(-MAX_NUMBER));
    model.horizon = Some(0);
    assert_eq!(model.validate(), Ok(()));
    assert_eq!(Model::new().validate(), Ok(()));
}

#[test]
fn names_are_unique() {
    assert_refused(
        |model| model[POUR].name = "dig".into(),
        Subject::Task(1),
        r#"task "dig": another task has the same name"#,
    );
    assert_refused(
        |model| model.resources.push(Resource::machine("crew")),
        Subject::Resource(1),
        r#"resource "crew": another resource has the same name"#,
    );
}

#[test]
fn ids_are_in_range() {
    assert_refused(
        |model| model[DIG].modes[0].uses.push((ResourceId::new(1), 1)),
        Subject::Task(0),
        r#"task "dig": it uses the resource at index 1, which the model does not have"#,
    );
    assert_refused(
        |model| model.add_link(Link::new(DIG, TaskId::new(2))),
        Subject::Link(1),
        "link at index 1: it names the task at index 2, which the model does not have",
    );
}

#[test]
fn only_lags_may_be_negative() {
    let negative = |what: &str| format!("{what} is -1, and may not be negative");
    assert_refused(|model| model.horizon = Some(-1), Subject::Model, &negative("the model: the horizon"));
    assert_refused(
        |model| model[CREW] = Resource::renewable("crew", -1),
        Subject::Resource(0),
        &negative(r#"resource "crew": the capacity"#),
    );
    for (task, what) in [
        (Task::new("x", -1), "the duration"),
        (Task::new("x", 1).release(-1), "the release"),
        (Task::new("x", 1).deadline(-1), "the deadline"),
        (Task::new("x", 1).uses(CREW, -1), r#"for "crew", the demand"#),
    ] {
        assert_refused(|model| model[POUR] = task, Subject::Task(1), &negative(&format!(r#"task "x": {what}"#)));
    }
}

#[test]
fn numbers_are_limited() {
    assert_refused(
        |model| model[DIG].release = MAX_NUMBER + 1,
        Subject::Task(0),
        r#"task "dig": the release is 10000000001, beyond the limit of 10000000000"#,
    );
    assert_refused(
        |model| model.links[0].max = Some(i64::MIN),
        Subject::Link(0),
        r#"link from "dig" to "pour": the maximum lag is -9223372036854775808, beyond the limit of -10000000000"#,
    );
}

#[test]
fn a_task_has_one_mode_that_lists_each_resource_once() {
    assert_refused(
        |model| model[DIG].modes.clear(),
        Subject::Task(0),
        r#"task "dig": it has 0 modes, and must have exactly one"#,
    );
    assert_refused(
        |model| model[DIG].modes.push(Mode::new(1)),
        Subject::Task(0),
        r#"task "dig": it has 2 modes, and must have exactly one"#,
    );
    assert_refused(
        |model| model[POUR].modes[0].uses.push((CREW, 0)),
        Subject::Task(1),
        r#"task "pour": it uses "crew" twice"#,
    );
}
