//! The checker's rules for choices, calendars, pauses and the other kinds of resource, and the objective.

use gantline_model::{
    Interval, Link, MAX_NUMBER, Mode, Model, Objective, PLAIN_TERMS, Placement, Resource, ResourceId, Schedule, Score,
    Split, SplitLimits, Sum, Task, TaskId, Term, Time, check_schedule, score, value,
};

const R: ResourceId = ResourceId::new(0);

/// For each task its pieces; none for an absent task.
type Rows<'a> = &'a [&'a [(Time, Time)]];

fn model(resource: Resource, tasks: impl Into<Vec<Task>>) -> Model {
    let mut model = Model::new();
    (model.resources, model.tasks) = (vec![resource], tasks.into());
    model
}

fn schedule(rows: Rows) -> Schedule {
    let place = |pieces: &&[(Time, Time)]| {
        let mut placement = Placement::new(pieces.first()?.0, pieces.last()?.1);
        if pieces.len() > 1 {
            placement.pieces = pieces.iter().map(|&(start, end)| Interval::new(start, end)).collect();
        }
        Some(placement)
    };
    Schedule::new(rows.iter().map(place).collect())
}

fn faults_of(model: &Model, schedule: &Schedule) -> String {
    model.validate().unwrap();
    check_schedule(model, schedule).iter().map(ToString::to_string).collect::<Vec<_>>().join("; ")
}

fn faults(model: &Model, rows: Rows) -> String {
    faults_of(model, &schedule(rows))
}

fn limits(set: impl FnOnce(&mut SplitLimits)) -> SplitLimits {
    let mut limits = SplitLimits::default();
    set(&mut limits);
    limits
}

#[test]
fn the_picked_mode_sets_the_duration_and_the_demands() {
    let model = model(Resource::machine("m"), [Task::with_modes("a", vec![Mode::new(2..=3), Mode::new(1).uses(R, 2)])]);
    assert_eq!(faults(&model, &[&[(0, 2)]]) + &faults(&model, &[&[(0, 3)]]), "");
    let mut short = schedule(&[&[(0, 1)]]);
    assert_eq!(faults_of(&model, &short), r#""a" runs from 0 to 1, but its duration is from 2 to 3"#);
    short.tasks[0].as_mut().unwrap().mode = 1;
    assert_eq!(faults_of(&model, &short), r#""m" is overloaded at 0: 2 in use by "a", but its capacity is 1"#);
}

#[test]
fn exactly_one_of_a_list_is_present_and_the_others_links_lapse() {
    let mut model = model(Resource::machine("m"), ["a", "b"].map(|name| Task::new(name, 1).optional()));
    model.one_of.push(vec![TaskId::new(0), TaskId::new(1)]);
    model.add_link(Link::new(TaskId::new(0), TaskId::new(1)));
    assert_eq!(faults(&model, &[&[], &[(0, 1)]]), "");
    assert_eq!(faults(&model, &[&[], &[]]), r#"exactly one of "a", "b" must be present, but 0 are"#);
    assert!(faults(&model, &[&[(0, 1)], &[(1, 2)]]).ends_with("but 2 are"));
}

#[test]
fn capacity_follows_changes_and_providers_at_work() {
    let tasks = [Task::new("a", 4).uses(R, 2), Task::new("help", 2).provides(R, 1).optional().split(Split::freely())];
    let model = model(Resource::renewable("crew", 2).change(5, 7, 1), tasks);
    assert_eq!(faults(&model, &[&[(1, 5)], &[]]) + &faults(&model, &[&[(4, 8)], &[(5, 7)]]), "");
    assert_eq!(
        faults(&model, &[&[(2, 6)], &[]]),
        r#""crew" is overloaded at 5: 2 in use by "a", but its capacity is 1"#
    );
    assert!(faults(&model, &[&[(4, 8)], &[(5, 6), (7, 8)]]).contains("overloaded at 6"));
}

#[test]
fn a_task_pauses_exactly_over_the_union_of_its_breaks() {
    let task = Task::new("a", 4).uses(R, 1).breaks([(4, 6)]).split(Split::OverBreaks);
    let other = Task::new("b", 0..=1).uses(R, 1);
    let model = model(Resource::machine("m").breaks([(3, 4), (2, 4), (7, 7)]), [task, other]);
    let with = |pieces| faults(&model, &[pieces, &[(3, 3)]]);
    assert_eq!(with(&[(0, 2), (6, 8)]), "");
    assert_eq!(with(&[(0, 2), (7, 9)]), r#""a" pauses at 6, but may pause only over breaks"#);
    assert_eq!(with(&[(0, 3), (6, 7)]), r#""a" works at 2, in a break of "m" from 2 to 4"#);
    assert_eq!(with(&[(5, 9)]), r#""a" works at 5, in a break of "a" from 4 to 6"#);
    assert!(faults(&model, &[&[(0, 2), (6, 8)], &[(4, 5)]]).contains("overloaded at 4"));
}

#[test]
fn each_limit_on_splitting_holds_up_to_its_edge() {
    let with =
        |split: Split| faults(&model(Resource::machine("m"), [Task::new("a", 5).split(split)]), &[&[(0, 2), (5, 8)]]);
    let tight = limits(|it| {
        (it.min_piece, it.min_pause, it.min_pauses) = (2, 3, 1);
        (it.max_piece, it.max_pause, it.max_pauses) = (Some(3), Some(3), Some(1));
        it.required = vec![Interval::new(0, 2), Interval::new(3, 3), Interval::new(6, 8)];
    });
    assert_eq!(with(tight.into()), "");
    assert_eq!(with(Split::Never), r#""a" pauses from 2 to 5, but may not be split"#);
    for (limits, fault) in [
        (limits(|it| it.min_piece = 3), "works from 0 to 2, but its min_piece is 3"),
        (limits(|it| it.max_piece = Some(2)), "works from 5 to 8, but its max_piece is 2"),
        (limits(|it| it.min_pause = 4), "pauses from 2 to 5, but its min_pause is 4"),
        (limits(|it| it.max_pause = Some(2)), "pauses from 2 to 5, but its max_pause is 2"),
        (limits(|it| it.min_pauses = 2), "has 1 pause, but its min_pauses is 2"),
        (limits(|it| it.max_pauses = Some(0)), "has 1 pause, but its max_pauses is 0"),
        (
            limits(|it| it.required.push(Interval::new(1, 6))),
            "is required to work from 1 to 6, but does not throughout",
        ),
    ] {
        assert_eq!(with(limits.into()), format!(r#""a" {fault}"#));
    }
}

#[test]
fn pieces_make_up_the_task() {
    let model = model(Resource::machine("m"), [Task::new("a", 4).split(Split::freely())]);
    assert!(faults(&model, &[&[(0, 2), (2, 4)]]).contains("lasts until 2"));
    assert!(faults(&model, &[&[(0, 4), (6, 6)]]).contains("takes no time"));
    assert!(faults(&model, &[&[(0, 2), (3, 4)]]).contains("works for 3 in 2 pieces"));
    let mut single = schedule(&[&[(0, 4)]]);
    for (start, fault) in [(0, ""), (1, r#""a" runs from 0 to 4, but its pieces from 1 to 5"#)] {
        single.tasks[0].as_mut().unwrap().pieces = vec![Interval::new(start, start + 4)];
        assert_eq!(faults_of(&model, &single), fault);
    }
}

#[test]
fn a_pause_frees_renewable_and_state_resources_unless_the_task_holds_them() {
    for holds in [false, true] {
        let (a, b) = (Task::new("a", 2).split(limits(|it| it.holds = holds)), Task::new("b", 1));
        let machine = model(Resource::machine("m"), [a.clone().uses(R, 1), b.clone().uses(R, 1)]);
        let oven = model(Resource::state("oven"), [a.states(R, ["hot"]), b.states(R, ["cold"])]);
        for model in [machine, oven] {
            assert_eq!(faults(&model, &[&[(0, 1), (2, 3)], &[(1, 2)]]).is_empty(), !holds);
        }
    }
}

#[test]
fn setups_bind_direct_successors_only() {
    let tasks = [("dark", 2..=2), ("light", 2..=2), ("rinse", 0..=1)]
        .map(|(name, duration)| Task::new(name, duration).uses(R, 1).family(name));
    let model = model(Resource::machine("m").setup("dark", "light", 9), tasks);
    assert_eq!(faults(&model, &[&[(0, 2)], &[(3, 5)], &[(2, 3)]]), "");
    assert_eq!(faults(&model, &[&[(2, 4)], &[(0, 2)], &[(0, 0)]]), "");
    assert_eq!(faults(&model, &[&[(0, 2)], &[(11, 13)], &[(0, 0)]]), "");
    assert_eq!(
        faults(&model, &[&[(0, 2)], &[(10, 12)], &[(2, 2)]]),
        r#"on "m", "dark" ends at 2 and "light" starts at 10, but the setup between them takes 9"#
    );
}

#[test]
fn a_stock_is_judged_once_all_events_of_an_instant_are_counted() {
    let tasks = [Task::new("make", 2).produces(R, 3), Task::new("take", 1).consumes(R, 3)];
    let mut model = model(Resource::stock("parts", 0, Some(2)), tasks);
    assert_eq!(faults(&model, &[&[(0, 2)], &[(2, 3)]]), "");
    assert_eq!(faults(&model, &[&[(0, 2)], &[(1, 2)]]), r#"at 1, the level of "parts" is -3, below 0"#);
    assert!(faults(&model, &[&[(0, 2)], &[(3, 4)]]).ends_with("is 3, above its capacity of 2"));
    (model[R], model.tasks) = (Resource::stock("parts", 3, Some(2)), model.tasks.split_off(1));
    assert_eq!(faults(&model, &[&[(0, 1)]]), "");
    assert!(faults(&model, &[&[(1, 2)]]).starts_with("at 0,"));
}

#[test]
fn states_must_be_common_to_all_and_not_only_to_each_pair() {
    let tasks = [("a", ["x", "y"]), ("b", ["y", "z"]), ("c", ["x", "z"])];
    let model = model(Resource::state("oven"), tasks.map(|(name, accepted)| Task::new(name, 2).states(R, accepted)));
    assert_eq!(faults(&model, &[&[(0, 2)], &[(1, 3)], &[(2, 4)]]), "");
    assert_eq!(
        faults(&model, &[&[(0, 2)], &[(1, 3)], &[(1, 3)]]),
        r#""oven" is held at 1 by "a", "b", "c", which accept no common state"#
    );
}

#[test]
fn energy_agrees_with_counting_each_instant() {
    let mut random = fastrand::Rng::with_seed(2);
    let mut rejected = 0;
    for _ in 0..1000 {
        let (period, capacity) = (random.i64(1..6), random.i64(0..16));
        let mut model = model(Resource::energy("hours", period, capacity), []);
        let (mut spent, mut rows) = ([0; 40], Vec::new());
        for name in ["a", "b", "c"] {
            let (amount, mut time) = (random.i64(0..3), random.i64(0..4));
            model.add_task(Task::new(name, 0..=20).uses(R, amount).split(limits(|it| it.holds = true)));
            let [a, b, c, d] = [(); 4].map(|()| {
                time += random.i64(1..7);
                time
            });
            (a..b).chain(c..d).for_each(|time| spent[(time / period) as usize] += amount);
            rows.push([(a, b), (c, d)]);
        }
        let found = faults(&model, &[&rows[0], &rows[1], &rows[2]]);
        match (0..).zip(spent).find(|&(_, amount)| amount > capacity) {
            Some((k, amount)) => {
                assert!(found.contains(&format!(" to {}: {amount} spent", (k + 1) * period)), "{found}")
            }
            None => assert_eq!(found, ""),
        }
        rejected += usize::from(!found.is_empty());
    }
    assert!((100..900).contains(&rejected), "both verdicts should be common, not {rejected} rejections");
}

#[test]
fn ten_billion_periods_are_judged_at_once() {
    let model = model(Resource::energy("hours", 1, 1), [Task::new("a", MAX_NUMBER).uses(R, 2)]);
    assert_eq!(
        faults(&model, &[&[(0, MAX_NUMBER)]]),
        r#""hours" is overspent in the period from 0 to 1: 2 spent, but its capacity is 1"#
    );
}

#[test]
fn absurd_pieces_are_rejected_without_overflow() {
    let mut model = model(Resource::machine("m").breaks([(1, 2)]), []);
    let hours = model.add_resource(Resource::energy("hours", MAX_NUMBER, 1));
    let oven = model.add_resource(Resource::state("oven"));
    let task = Task::new("a", 3).uses(R, 1).uses(hours, MAX_NUMBER).provides(R, 1).states(oven, ["hot"]);
    model.add_task(task.due(5).weight(MAX_NUMBER).split(Split::freely()));
    let everything = Sum::new(PLAIN_TERMS.map(|term| (term, MAX_NUMBER)));
    for pattern in 0..81 {
        let [a, b, c, d] = [1, 3, 9, 27].map(|digit| [Time::MIN, -1, Time::MAX][pattern / digit % 3]);
        let schedule = schedule(&[&[(a, b), (c, d)]]);
        assert_ne!(faults_of(&model, &schedule), "");
        assert!(d != Time::MAX || value(&model, &schedule, &everything) == i64::MAX);
    }
}

#[test]
fn each_term_runs_over_the_present_tasks() {
    let tasks = [
        Task::new("late", 5).due(3).weight(2).cost(7).skip_cost(100),
        Task::new("early", 1).due(5).weight(3).cost(-2),
        Task::new("absent", 1).due(0).cost(100).optional().skip_cost(4),
    ];
    let mut model = model(Resource::machine("m"), tasks);
    let schedule = schedule(&[&[(0, 5)], &[(0, 1)], &[]]);
    assert_eq!(PLAIN_TERMS.map(|term| value(&model, &schedule, &term.into())), [5, 13, 4, 12, 2, 2, 9, 0, 0]);
    let ends = Sum::new([(Term::End(TaskId::new(1)), 10), (Term::End(TaskId::new(2)), 1), (Term::Cost, 2)]);
    model[TaskId::new(0)].due = Some(6);
    model.objective = Objective::ranked([ends, Term::MaxLateness.into()]);
    assert_eq!(score(&model, &schedule), Score::ranked(vec![28, -1]));
}
