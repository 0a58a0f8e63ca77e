//! Controllability and the dispatcher, on known cases and on seeded random plans.

use fastrand::Rng;
use gantline_model::plan::{self, Dispatcher};
use gantline_model::{
    Duration, Link, LinkType, Model, Placement, Resource, Schedule, Task, TaskId, Time, check_schedule,
};

type Order = Vec<(TaskId, TaskId)>;

fn uncertain(name: impl Into<String>, best: Time, worst: Time) -> Task {
    Task::new(name, Duration::Uncertain { best, worst })
}

/// One in four has only minimum finish-to-start lags.
fn random_plan(random: &mut Rng) -> (Model, Order, Time) {
    use LinkType::*;
    let mut model = Model::new();
    let (count, is_linear) = (random.usize(1..=8), random.u8(..4) == 0);
    for index in 0..count {
        let best = random.i64(0..=3);
        let mut task = uncertain(format!("t{index}"), best, best + random.i64(0..=3));
        task.release = random.i64(-6..=4).max(0);
        task.deadline = (random.u8(..8) == 0).then(|| random.i64(5..=25));
        model.add_task(task);
    }
    let pair = |random: &mut Rng| {
        let (a, b) = (TaskId::new(random.usize(..count)), TaskId::new(random.usize(..count)));
        if random.u8(..10) == 0 { Some((a, b)) } else { (a != b).then_some((a.min(b), a.max(b))) }
    };
    for _ in 0..random.usize(..=count + 2) {
        let Some((from, to)) = pair(random) else { continue };
        let mut link = Link::new(from, to).min(random.i64(-2..=2).max(0));
        if !is_linear {
            link.kind = [FinishToStart, StartToStart, FinishToFinish, StartToFinish][random.usize(..4)];
            link.min = random.i64(-4..=3);
            link.max = random.bool().then(|| link.min + random.i64(0..=9));
        }
        model.add_link(link);
    }
    let order = (0..random.usize(..=count)).filter_map(|_| pair(random)).collect();
    (model, order, random.i64(5..=35))
}

/// Each end of the range is as likely as all the rest.
fn draw(random: &mut Rng, least: Time, most: Time) -> Time {
    [least, most, random.i64(least..=most)][random.usize(..3)]
}

fn draw_durations(random: &mut Rng, model: &Model) -> Vec<Time> {
    let durations = model.tasks.iter().map(|task| &task.modes[0].duration);
    durations.map(|duration| draw(random, duration.best(), duration.most())).collect()
}

#[track_caller]
fn assert_valid_run(model: &Model, durations: &[Time], run: &Schedule, makespan: Time) {
    let mut known = model.clone();
    known.horizon = Some(makespan);
    known.tasks.iter_mut().zip(durations).for_each(|(task, &length)| task.modes[0].duration = length.into());
    assert_eq!(check_schedule(&known, run), [], "{model:?} {run:?}");
}

/// Starts each ready task with a chance of `eagerness` in 4, and otherwise only when it must.
fn dispatch_at_will(mut dispatcher: Dispatcher<'_>, durations: &[Time], eagerness: u8, random: &mut Rng) -> Schedule {
    let mut run = Schedule::new(vec![None; durations.len()]);
    let (mut now, mut ends) = (0, Vec::new());
    while !dispatcher.is_finished() {
        for (_, task) in ends.extract_if(.., |&mut (end, _)| end == now) {
            dispatcher.ended(task, now).unwrap();
        }
        let mut ready = dispatcher.ready(now).unwrap();
        assert_eq!(ready.is_empty(), dispatcher.next_start().is_none_or(|time| time > now));
        ready.retain(|ready| ready.latest == now || random.u8(..4) < eagerness);
        match random.choice(ready) {
            Some(ready) => {
                let end = now + durations[ready.task.index()];
                dispatcher.started(ready.task, now).unwrap();
                run.tasks[ready.task.index()] = Some(Placement::new(now, end));
                ends.push((end, ready.task));
            }
            None => now += 1,
        }
    }
    run
}

#[test]
fn no_run_of_a_controllable_plan_breaks_a_rule() {
    let mut random = Rng::with_seed(1);
    let mut plans = 0;
    for _ in 0..20_000 {
        let (model, order, loose) = random_plan(&mut random);
        let holds = |makespan: &Time| plan::controllable(&model, &order, Some(*makespan)).is_ok();
        let Some(tight) = (0..=loose).rev().take_while(holds).last() else { continue };
        plans += 1;
        // Earliest starts never fall as durations grow, so the worst durations set the guarantee.
        assert_eq!(plan::run(&model, &order, loose, |_| Time::MAX).unwrap().makespan(), tight);
        for makespan in [tight, loose] {
            let dispatcher = Dispatcher::new(&model, &order, makespan).unwrap();
            for eagerness in [0, 0, 1, 1, 2, 3] {
                let durations = draw_durations(&mut random, &model);
                let earliest = plan::run(&model, &order, makespan, |task| durations[task.index()]).unwrap();
                assert_valid_run(&model, &durations, &earliest, makespan);
                let mut run = dispatch_at_will(dispatcher.clone(), &durations, eagerness, &mut random);
                run.order = Some(order.clone());
                assert_valid_run(&model, &durations, &run, makespan);
            }
        }
    }
    assert!(plans > 3000, "only {plans} plans were controllable");
}

#[test]
fn the_pairs_at_fault_are_uncontrollable_alone() {
    let mut random = Rng::with_seed(2);
    let mut shortened = 0;
    for _ in 0..40_000 {
        let (model, order, makespan) = random_plan(&mut random);
        let makespan = random.bool().then_some(makespan);
        let Err(fault) = plan::controllable(&model, &order, makespan) else { continue };
        let at_fault: Order = fault.pairs.iter().map(|&position| order[position]).collect();
        assert!(plan::controllable(&model, &at_fault, makespan).is_err(), "{model:?} {order:?}");
        shortened += usize::from((1..order.len()).contains(&at_fault.len()));
    }
    assert!(shortened > 1000, "only {shortened} faults named some of the pairs");
}

/// A link that always holds, but takes a model out of the linear case.
fn idle_link() -> Link {
    Link::new(TaskId::new(0), TaskId::new(0)).kind(LinkType::StartToStart)
}

#[test]
fn the_linear_case_agrees_with_the_general_one() {
    let mut random = Rng::with_seed(3);
    for _ in 0..10_000 {
        let (model, order, makespan) = random_plan(&mut random);
        let mut general = model.clone();
        general.add_link(idle_link());
        let durations = draw_durations(&mut random, &model);
        let run = |model| plan::run(model, &order, makespan, |task| durations[task.index()]).ok();
        assert_eq!(run(&model), run(&general), "{model:?} {order:?}");
    }
}

#[test]
fn a_long_chain_needs_no_deep_stack() {
    const COUNT: usize = 100_000;
    let mut model = Model::new();
    let machine = model.add_resource(Resource::machine("m"));
    model.tasks = (0..COUNT).map(|index| uncertain(index.to_string(), 1, 2).uses(machine, 1)).collect();
    let order: Order = (1..COUNT).map(|index| (TaskId::new(index - 1), TaskId::new(index))).collect();
    let worst = 2 * COUNT as Time;
    for _ in 0..2 {
        let run = plan::run(&model, &order, worst, |_| 2).unwrap();
        assert_eq!((run.makespan(), check_schedule(&model, &run)), (worst, Vec::new()));
        assert_eq!(plan::controllable(&model, &order, Some(worst - 1)).unwrap_err().pairs.len(), COUNT - 1);
        model.add_link(idle_link());
    }
}

#[test]
fn a_fault_names_its_tasks_and_links() {
    let mut model = Model::new();
    let cure = model.add_task(uncertain("cure", 2, 6));
    let coat = model.add_task(Task::new("coat", 1));
    model.add_task(uncertain("bystander", 1, 2));
    model.add_link(Link::new(cure, coat).min(-2).max(-1));
    assert_eq!(
        plan::controllable(&model, &[], None).unwrap_err().to_string(),
        "no dispatcher can always keep these together: a lag of at most -1 from \"cure\" to \"coat\"; \
         a lag of at least -2 from \"cure\" to \"coat\"; \"cure\" takes from 2 to 6"
    );
}

#[test]
fn any_makespan_may_be_asked_about() {
    let mut model = Model::new();
    model.add_task(uncertain("cure", 2, 6));
    for _ in 0..2 {
        assert!(plan::controllable(&model, &[], Some(Time::MIN)).is_err());
        assert_eq!(plan::run(&model, &[], Time::MAX, |_| 9).unwrap().makespan(), 6);
        model.add_link(idle_link());
    }
}

#[test]
fn the_dispatcher_refuses_an_invalid_plan() {
    let mut model = Model::new();
    let oven = model.add_resource(Resource::machine("oven"));
    let [a, b] = ["a", "b"].map(|name| model.add_task(uncertain(name, 1, 3).uses(oven, 1)));
    let refusal =
        |model: &Model, order: &[_], makespan| Dispatcher::new(model, order, makespan).unwrap_err().to_string();
    assert!(refusal(&model, &[], 6).contains(r#"lets "a", "b" overlap"#));
    assert!(refusal(&model, &[(a, b)], 5).contains("makespan of 5"));
    assert!(refusal(&model, &[(a, TaskId::new(2))], 6).contains("index 2"));
    model.tasks = vec![Task::new("a", 1).optional()];
    assert_eq!(refusal(&model, &[], 6), r#"the dispatcher does not cover "optional" tasks"#);
}

#[test]
fn the_dispatcher_explains_misuse_and_carries_on() {
    let mut model = Model::new();
    let cure = model.add_task(uncertain("cure", 2, 6).release(1));
    let coat = model.add_task(Task::new("coat", 1));
    model.add_link(Link::new(cure, coat).max(1));
    let mut dispatcher = Dispatcher::new(&model, &[], 9).unwrap();
    let text = |result: Result<(), plan::DispatchError>| result.unwrap_err().to_string();

    assert_eq!(text(dispatcher.started(TaskId::new(2), 0)), "the model has no task at index 2");
    assert_eq!(text(dispatcher.started(cure, 0)), r#""cure" may not start at 0, only from 1"#);
    assert_eq!(text(dispatcher.started(cure, 3)), r#""cure" had to start by 2, and it is now 3"#);
    assert_eq!(text(dispatcher.started(coat, 1)), r#""coat" may not start at 1: "cure" has not started"#);
    assert_eq!(text(dispatcher.ended(cure, 1)), r#""cure" has not started"#);
    dispatcher.started(cure, 1).unwrap();
    assert_eq!(text(dispatcher.started(cure, 1)), r#""cure" has already started, at 1"#);
    assert_eq!(text(dispatcher.started(coat, 0)), "time cannot go back from 1 to 0");
    assert_eq!(
        text(dispatcher.started(coat, 4)),
        r#""coat" may not start at 4, only from 7, unless "cure" ends first"#
    );
    assert!(text(dispatcher.started(coat, 7)).contains("report its end"));
    assert_eq!(text(dispatcher.ended(cure, 8)), r#""cure" runs from 1 to 8, but its duration is from 2 to 6"#);
    dispatcher.ended(cure, 4).unwrap();
    assert_eq!(text(dispatcher.ended(cure, 4)), r#""cure" has already ended, at 4"#);

    let ready: Vec<_> = dispatcher.ready(4).unwrap().iter().map(|ready| (ready.task, ready.latest)).collect();
    assert_eq!(ready, [(coat, 5)]);
    dispatcher.started(coat, 5).unwrap();
    assert!(!dispatcher.is_finished());
    dispatcher.ended(coat, 6).unwrap();
    assert!(dispatcher.is_finished());
}
