//! Validating and checking criticality levels and plans.

use gantline_model::{
    Duration, Link, Mode, Model, Outcome, Placement, Resource, Schedule, Split, Status, Task, TaskId, Term, Time,
    check_outcome, check_schedule,
};

fn levels(name: &str, levels: &[Time]) -> Task {
    Task::new(name, Duration::Levels(levels.to_vec()))
}

fn uncertain(name: &str, best: Time, worst: Time) -> Task {
    Task::new(name, Duration::Uncertain { best, worst })
}

fn starting_at(model: &Model, starts: &[Time]) -> Schedule {
    let place = |(task, &start): (&Task, _)| Some(Placement::new(start, start + task.modes[0].duration.most()));
    Schedule::new(model.tasks.iter().zip(starts).map(place).collect())
}

fn order(pairs: &[(usize, usize)]) -> Option<Vec<(TaskId, TaskId)>> {
    Some(pairs.iter().map(|&(first, second)| (TaskId::new(first), TaskId::new(second))).collect())
}

fn faults(model: &Model, schedule: &Schedule) -> Vec<String> {
    check_schedule(model, schedule).iter().map(ToString::to_string).collect()
}

#[test]
fn each_level_must_fit_by_itself() {
    let mut model = Model::new();
    let bus = model.add_resource(Resource::renewable("bus", 2).change(20, 30, 1));
    model.tasks = [levels("a", &[2, 4, 6]), levels("b", &[1, 2]), Task::new("c", 1)].map(|it| it.uses(bus, 2)).into();
    let at = |starts| faults(&model, &starting_at(&model, starts));
    assert!(at(&[0, 4, 2]).is_empty());
    assert!(at(&[0, 4, 5]).is_empty());
    assert_eq!(
        at(&[0, 3, 2]),
        [r#""bus" is overloaded at 3 (criticality level 2): 4 in use by "a", "b", but its capacity is 2"#]
    );
    assert!(at(&[0, 4, 1])[0].contains("at 1 (criticality level 1)"));
    assert!(at(&[15, 4, 2])[0].contains("at 20 (criticality level 3)"));
}

/// Three tasks of which two fit at a time, with a valid plan.
fn planned() -> (Model, Outcome) {
    let mut model = Model::new();
    let crew = model.add_resource(Resource::renewable("crew", 2));
    model.tasks = ["a", "b", "c"].map(|name| uncertain(name, 1, 3).uses(crew, 1)).into();
    let mut schedule = starting_at(&model, &[0, 0, 3]);
    schedule.order = order(&[(0, 2)]);
    let mut outcome = Outcome::new(Status::Feasible);
    (outcome.schedule, outcome.objective, outcome.best_case) = (Some(schedule), Some(6.into()), Some(2));
    (model, outcome)
}

#[test]
fn a_plan_must_bear_out_its_claims() {
    let after = |change: &dyn Fn(&mut Model, &mut Outcome)| {
        let (mut model, mut outcome) = planned();
        change(&mut model, &mut outcome);
        check_outcome(&model, &outcome).iter().map(|violation| format!("{violation}\n")).collect::<String>()
    };
    let with_order = |order: Option<Vec<_>>| after(&|_, it| it.schedule.as_mut().unwrap().order = order.clone());
    assert_eq!(after(&|_, _| {}), "");
    assert_eq!(after(&|_, it| it.objective = Some(7.into())), "");
    assert!(after(&|_, it| it.objective = Some(5.into())).contains("ends at 6, after the guaranteed makespan of 5"));
    assert!(after(&|_, it| it.best_case = Some(1)).contains("the best case is given as 1, but the plan's is 2"));
    assert!(with_order(None).contains("has no order"));
    assert!(with_order(order(&[])).contains(r#"lets "a", "b", "c" overlap, which need 3 of "crew""#));
    assert!(with_order(order(&[(0, 1)])).contains(r#""b" starts at 0, but the plan puts it after "a""#));
    assert!(with_order(order(&[(0, 3)])).contains("index 3"));
    // The run with the worst durations keeps this link, and others cannot.
    let tie = |model: &mut Model, _: &mut Outcome| model.add_link(Link::new(TaskId::new(1), TaskId::new(2)).max(0));
    assert!(after(&tie).starts_with("no dispatcher can always keep"));
}

#[test]
fn an_ordinary_plan_goes_by_the_picked_modes_and_the_present_tasks() {
    let mut model = Model::new();
    let saw = model.add_resource(Resource::machine("saw"));
    model.add_task(Task::with_modes("a", vec![Mode::new(2).uses(saw, 1), Mode::new(2)]));
    model.add_task(Task::new("between", 0).optional().uses(saw, 1));
    model.add_task(Task::new("b", 2).uses(saw, 1));
    let mut schedule = starting_at(&model, &[0, 2, 2]);
    schedule.order = order(&[(0, 1), (1, 2)]);
    assert!(faults(&model, &schedule).is_empty());
    schedule.tasks[1] = None;
    assert!(faults(&model, &schedule)[0].contains(r#"lets "a", "b" overlap"#));
    schedule.tasks[0].as_mut().unwrap().mode = 1;
    assert!(faults(&model, &schedule).is_empty());
}

#[test]
fn malformed_durations_are_refused() {
    for (task, cause) in [
        (levels("x", &[]), "has no levels"),
        (levels("x", &[2, 4, 3]), "fall from 4 to 3"),
        (levels("x", &[-1, 4]), "may not be negative"),
        (uncertain("x", -1, 2), "may not be negative"),
        (uncertain("x", 3, 2), "best of 3 is above its worst of 2"),
    ] {
        let mut model = Model::new();
        model.add_task(task);
        assert!(model.validate().unwrap_err().to_string().contains(cause), "{cause}");
    }
}

#[test]
fn a_refused_combination_names_both_features() {
    type Change = fn(&mut Model);
    let beyond_both: [(&str, Change); 7] = [
        ("split", |model| model.tasks[1].split = Split::OverBreaks),
        ("breaks", |model| model.tasks[1] = Task::new("y", 1).breaks([(1, 2)])),
        ("breaks", |model| model.resources.push(Resource::machine("r").breaks([(1, 2)]))),
        ("setups", |model| model.resources.push(Resource::machine("r").setup("a", "b", 1))),
        ("energy", |model| model.resources.push(Resource::energy("r", 2, 2))),
        ("state", |model| model.resources.push(Resource::state("r"))),
        ("provides", |model| {
            model.tasks[1] = Task::new("y", 1).provides(model.add_resource(Resource::machine("r")), 1)
        }),
    ];
    let beyond_plans: [(&str, Change); 7] = [
        ("changes", |model| model.resources.push(Resource::machine("r").change(1, 2, 0))),
        ("stocks", |model| model.resources.push(Resource::stock("r", 1, None))),
        ("modes", |model| model.tasks[1].modes.push(Mode::new(2))),
        ("optional", |model| model.tasks[1].optional = true),
        ("ranges", |model| model.tasks[1] = Task::new("y", 1..=2)),
        ("levels", |model| model.tasks[1] = levels("y", &[1, 2])),
        ("objective", |model| model.objective = Term::Cost.into()),
    ];
    let refusal = |task: Task, change: Change| {
        let mut model = Model::new();
        model.tasks = vec![task, Task::new("y", 1)];
        change(&mut model);
        model.validate().err().map(|error| error.to_string())
    };
    for (position, (feature, change)) in beyond_both.into_iter().chain(beyond_plans).enumerate() {
        let names = |own: &str, text: String| text.contains(own) && text.contains(feature);
        assert!(names("uncertain durations", refusal(uncertain("x", 1, 2), change).unwrap()), "{feature}");
        let with_levels = refusal(levels("x", &[1, 2]), change).map(|text| names("levels", text));
        assert_eq!(with_levels, (position < beyond_both.len()).then_some(true), "{feature}");
    }
}
