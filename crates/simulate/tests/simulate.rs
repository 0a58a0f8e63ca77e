//! Runs of mixed-criticality schedules and of plans.

use fastrand::Rng;
use gantline_model::{
    Constraint, Duration, Interval, Link, LinkType, Model, Need, Outcome, Placement, Resource, ResourceId, Schedule,
    Split, Status, Task, TaskId, Time, check_schedule,
};
use gantline_simulate::{Scenario, simulate};

fn starting_at(model: &Model, starts: &[Time], order: Option<&[(TaskId, TaskId)]>) -> Outcome {
    let place = |(task, &start): (&Task, _)| Some(Placement::new(start, start + task.modes[0].duration.most()));
    let mut schedule = Schedule::new(model.tasks.iter().zip(starts).map(place).collect());
    schedule.order = order.map(<[_]>::to_vec);
    let mut outcome = Outcome::new(Status::Feasible);
    (outcome.objective, outcome.schedule) = (Some(schedule.makespan().into()), Some(schedule));
    outcome
}

/// Tasks with levels on two shared resources, each at the first start at which it fits.
fn crowded(random: &mut Rng) -> (Model, Outcome) {
    let mut model = Model::new();
    let cores = model.add_resource(Resource::renewable("cores", 4).change(3, 6, random.i64(0..=5)));
    let bus = model.add_resource(Resource::renewable("bus", 2));
    let mut starts = Vec::new();
    for index in 0..8 {
        let mut levels: Vec<_> = (0..random.usize(1..=3)).map(|_| random.i64(0..=6)).collect();
        levels.sort_unstable();
        let task = Task::new(index.to_string(), Duration::Levels(levels));
        model.add_task(task.uses(cores, random.i64(0..=3)).uses(bus, random.i64(0..=2)));
        starts.push(random.i64(0..4));
        while !check_schedule(&model, &starting_at(&model, &starts, None).schedule.unwrap()).is_empty() {
            starts[index] += 1;
        }
    }
    let outcome = starting_at(&model, &starts, None);
    (model, outcome)
}

/// Whether tasks that hold their resources in these intervals overload one.
fn overloads(model: &Model, rows: &[Option<Placement>]) -> bool {
    let mut known = model.clone();
    for (task, at) in known.tasks.iter_mut().zip(rows) {
        task.optional = true;
        task.modes[0].duration = at.as_ref().map_or(0, |at| at.end - at.start).into();
    }
    !check_schedule(&known, &Schedule::new(rows.to_vec())).is_empty()
}

#[test]
fn a_task_is_dropped_only_for_a_more_critical_one_and_only_if_it_must_be() {
    let mut random = Rng::with_seed(1);
    let (mut unstarted, mut cut_short) = (0, 0);
    for seed in 0..2000 {
        let (model, outcome) = crowded(&mut random);
        let scenario = Scenario::new().runs(1).seed(seed).overrun_probability(0.6);
        let run = simulate(&model, &outcome, &scenario).unwrap().sample;
        assert!(!overloads(&model, &run.schedule.tasks));
        for dropped in &run.dropped {
            let levels = |task: TaskId| model[task].modes[0].duration.levels();
            let cause = run.schedule.get(dropped.cause).unwrap();
            let criticality = levels(dropped.task).len();
            assert!(levels(dropped.cause).len() > criticality);
            assert!((cause.start + levels(dropped.cause)[criticality - 1]..cause.end).contains(&dropped.time));

            let mut kept = run.schedule.tasks.clone();
            *if kept[dropped.task.index()].is_some() { &mut cut_short } else { &mut unstarted } += 1;
            kept[dropped.task.index()] = Some(Placement::new(dropped.time, dropped.time + 1));
            assert!(overloads(&model, &kept));
        }
        let calm = simulate(&model, &outcome, &scenario.overrun_probability(0.0)).unwrap().sample;
        assert_eq!((calm.dropped.len(), calm.switches.len()), (0, 0));
    }
    assert!(unstarted > 100 && cut_short > 100, "{unstarted} {cut_short}");
}

fn messages() -> (Model, Outcome) {
    let mut model = Model::new();
    let bus = model.add_resource(Resource::machine("bus"));
    for (name, levels) in [("high", vec![2, 4, 6]), ("middle", vec![1, 2]), ("low", vec![1])] {
        model.add_task(Task::new(name, Duration::Levels(levels)).uses(bus, 1));
    }
    let outcome = starting_at(&model, &[0, 4, 2], None);
    (model, outcome)
}

#[test]
fn drops_are_as_frequent_as_the_overruns_that_cause_them() {
    let (model, outcome) = messages();
    let scenario = Scenario::new().runs(10_000).overrun_probability(0.5);
    let simulation = simulate(&model, &outcome, &scenario).unwrap();
    let drops = simulation.drops.as_ref().unwrap();
    assert!(drops[0] == 0 && drops[1].abs_diff(2500) < 200 && drops[2].abs_diff(5000) < 200, "{drops:?}");
    assert_eq!(simulate(&model, &outcome, &scenario).unwrap(), simulation);
    assert_ne!(simulate(&model, &outcome, &scenario.seed(1)).unwrap(), simulation);
}

#[test]
fn a_scenario_that_does_not_fit_is_refused() {
    let (model, outcome) = messages();
    let high = TaskId::new(0);
    for (scenario, cause) in [
        (Scenario::new().runs(0), "from 1 to 1000000, not 0"),
        (Scenario::new().overrun_probability(f64::NAN), "from 0 to 1, not NaN"),
        (Scenario::new().overrun(high, 5), "\"high\" may take from 0 to 6, not 7"),
        (Scenario::new().overrun(high, Time::MAX), "may take from 0 to 6"),
        (Scenario::new().overrun(high, 1).duration(high, 2), "given twice"),
        (Scenario::new().duration(TaskId::new(3), 1), "no task at index 3"),
    ] {
        assert!(simulate(&model, &outcome, &scenario).unwrap_err().contains(cause), "{cause}");
    }
}

#[test]
fn an_uncertain_plan_spreads_from_its_best_case_to_its_guarantee() {
    let mut model = Model::new();
    let cure = model.add_task(Task::new("cure", Duration::Uncertain { best: 2, worst: 6 }));
    let coat = model.add_task(Task::new("coat", 1));
    model.add_link(Link::new(cure, coat).max(1));
    let simulation = simulate(&model, &starting_at(&model, &[0, 6], Some(&[])), &Scenario::new()).unwrap();
    let spread = simulation.makespans;
    assert_eq!((spread.min, spread.median, spread.max, simulation.failed_runs), (3, 5, 7, 0));
}

#[test]
fn a_delay_moves_along_the_plan_and_round_breaks() {
    let mut model = Model::new();
    model.add_resource(Resource::machine("saw").breaks([(7, 9), (8, 10)]));
    let [last, second, first] =
        ["last", "second", "first"].map(|name| model.add_task(Task::new(name, 2).uses(ResourceId::new(0), 1)));
    let log = model.add_task(Task::new("log", 1).deadline(11));
    model.add_link(Link::new(last, log).kind(LinkType::FinishToFinish));
    let outcome = starting_at(&model, &[4, 2, 0, 5], Some(&[(first, second), (second, last)]));
    let play = |model: &Model, extra| simulate(model, &outcome, &Scenario::new().overrun(first, extra)).unwrap().sample;

    assert_eq!(play(&model, 0).schedule.tasks, outcome.schedule.as_ref().unwrap().tasks);
    let run = play(&model, 2);
    assert_eq!(run.schedule.get(last), Some(&Placement::new(10, 12)));
    assert_eq!(run.violations[0].to_string(), r#""log" ends at 12, after its deadline at 11"#);
    model[last].split = Split::OverBreaks;
    let run = play(&model, 2);
    assert_eq!(run.schedule.get(last).unwrap().pieces, [Interval::new(6, 7), Interval::new(10, 11)]);
    assert_eq!(run.violations, []);
}

#[test]
fn what_cannot_be_played_is_declined_by_name() {
    let [a, b] = [0, 1].map(TaskId::new);
    let with = |change: &dyn Fn(&mut Model)| {
        let mut model = Model::new();
        model.add_task(Task::new("a", 1));
        model.add_task(Task::new("b", 1));
        change(&mut model);
        simulate(&model, &starting_at(&model, &[0, 0], Some(&[])), &Scenario::new().runs(1))
    };
    let declines = |name: &str, change: &dyn Fn(&mut Model)| {
        assert_eq!(with(change), Err(format!("simulation does not cover {name}")));
    };
    declines("needs", &|model| model[a].modes[0].needs.push(Need::skill("weld").count(0)));
    declines("spans", &|model| model[b] = Task::span("b", [a]));
    declines("rules", &|model| model.add_rule(Constraint::all_or_none([a, b])));
    declines("blocking tasks", &|model| model[a].blocking = true);
    declines("batch resources", &|model| model.resources.push(Resource::batch("oven", 2)));
    assert!(with(&|model| model.resources.push(Resource::machine("ann").skills(["weld"]).rate(2))).is_ok());
}
