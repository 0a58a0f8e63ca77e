//! Which models are well formed, and what is said of the others.

use gantline_model::{
    Duration, Link, MAX_NUMBER, Mode, Model, Objective, Resource, ResourceId, Split, SplitLimits, Subject, Sum, Task,
    TaskId, Term,
};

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
fn times_and_amounts_may_not_be_negative() {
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
        (Task::new("x", 1).weight(-1), "the weight"),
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
fn a_task_has_modes_that_list_each_resource_once() {
    let refused = |task, cause: &str| {
        assert_refused(|model| model[POUR] = task, Subject::Task(1), &format!(r#"task "x": {cause}"#));
    };
    refused(Task::with_modes("x", vec![]), "it has no modes, and needs at least one");
    refused(Task::new("x", 1).uses(CREW, 1).uses(CREW, 0), r#"it uses "crew" twice"#);
    refused(
        Task::with_modes("x", vec![Mode::new(1), Mode::new(Duration::Range { min: 3, max: 2 })]),
        "in mode 1, the duration's min of 3 is above its max of 2",
    );
    refused(Task::new("x", 1).breaks([(2, 2), (5, 4)]), "the break from 5 to 4 ends before it starts");
}

#[test]
fn each_list_of_a_mode_takes_its_own_kinds_of_resource() {
    let mut model = Model::new();
    model.resources =
        vec![Resource::machine("m"), Resource::stock("s", 0, None), Resource::energy("e", 1, 1), Resource::state("o")];
    for (index, fitting) in ["uses provides", "consumes produces", "uses", "states"].into_iter().enumerate() {
        let (id, task) = (ResourceId::new(index), || Task::new("x", 1));
        for (key, task) in [
            ("uses", task().uses(id, 1)),
            ("provides", task().provides(id, 1)),
            ("consumes", task().consumes(id, 1)),
            ("produces", task().produces(id, 1)),
            ("states", task().states(id, ["hot"])),
        ] {
            model.tasks = vec![task];
            assert_eq!(model.validate().is_ok(), fitting.contains(key), "{key} of resource {index}");
        }
    }
    for (accepted, cause) in [(&[][..], "states is empty"), (&["hot", "hot"], r#""hot" is listed twice"#)] {
        model.tasks = vec![Task::new("x", 1).states(ResourceId::new(3), accepted.iter().copied())];
        assert!(model.validate().unwrap_err().to_string().ends_with(cause));
    }
}

#[test]
fn resources_are_consistent() {
    let machine = || Resource::machine("crew");
    for (resource, cause) in [
        (machine().change(4, 9, 0).change(0, 5, 2), "the changes from 0 to 5 and from 4 to 9 overlap"),
        (machine().breaks([(-1, 2)]), "in the break from -1 to 2, the start is -1, and may not be negative"),
        (Resource::renewable("crew", 2).setup("a", "b", 1), "setups need a capacity of 1, not 2"),
        (
            machine().change(0, 1, 3).setup("a", "b", 1),
            "setups need a capacity of 1, but one of its changes raises it to 3",
        ),
        (machine().setup("a", "b", 1).setup("a", "b", 2), r#"the setup from "a" to "b" is listed twice"#),
        (Resource::energy("crew", 0, 5), "the period is 0, and must be at least 1"),
    ] {
        assert_refused(|model| model[CREW] = resource, Subject::Resource(0), &format!(r#"resource "crew": {cause}"#));
    }
}

#[test]
fn odd_but_meaningful_features_are_well_formed() {
    let mut model = site();
    model[CREW] = Resource::machine("crew").change(0, 5, 0).change(2, 2, 7).change(5, 6, 0).setup("a", "b", 1);
    model.add_resource(Resource::stock("parts", 9, Some(1)));
    let mut limits = SplitLimits::default();
    (limits.min_piece, limits.max_piece) = (3, Some(2));
    model.add_task(Task::new("x", 4).cost(-5).optional().skip_cost(-1).uses(CREW, 0).split(limits));
    model[DIG].split = Split::OverBreaks;
    assert_eq!(model.validate(), Ok(()));
}

#[test]
fn a_split_object_with_setups_is_refused_by_both_names() {
    assert_refused(
        |model| (model[CREW], model[DIG].split) = (Resource::machine("crew").setup("a", "b", 1), Split::freely()),
        Subject::Task(0),
        r#"task "dig": a "split" object does not combine with the "setups" of "crew", which it uses"#,
    );
}

#[test]
fn one_of_lists_optional_tasks_once() {
    for (group, cause) in [([DIG, POUR], r#""pour", which is not optional"#), ([DIG, DIG], r#""dig" twice"#)] {
        assert_refused(
            |model| (model[DIG].optional, model.one_of) = (true, vec![group.into()]),
            Subject::OneOf(0),
            &format!("the one_of list at index 0: it lists {cause}"),
        );
    }
}

#[test]
fn an_objective_has_ranks_of_distinct_terms() {
    for (objective, cause) in [
        (Objective::ranked([]), "it has no ranks, and needs at least one"),
        (Sum::new([(Term::End(DIG), 1); 2]).into(), r#""end:dig" appears twice in one sum"#),
        (Sum::new([(Term::Cost, -1)]).into(), r#"for "cost", the weight is -1, and may not be negative"#),
        (Term::End(TaskId::new(2)).into(), "it names the task at index 2, which the model does not have"),
    ] {
        assert_refused(|model| model.objective = objective, Subject::Objective, &format!("the objective: {cause}"));
    }
}
