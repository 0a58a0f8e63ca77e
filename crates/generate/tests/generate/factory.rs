use std::collections::BTreeSet;

use gantline_generate::Factory;
use gantline_model::{Interval, Model, Placement, Schedule, Term, Time, check_schedule};

use crate::options;

fn routes(model: &Model, stages: usize, machines: usize) -> BTreeSet<Vec<usize>> {
    let orders = model.tasks.chunks(stages);
    orders.map(|order| order.iter().map(|task| task.modes[0].uses[0].0.index() / machines).collect()).collect()
}

/// The pieces of work from `earliest` on, on days that begin with a shift.
fn pieces(earliest: Time, duration: Time, shift: Time) -> Vec<Interval> {
    let minutes = (earliest..).filter(|minute| minute % 1440 < shift).take(duration as usize);
    gantline_model::merge_intervals(minutes.map(|minute| Interval::new(minute, minute + 1)))
}

/// Serves operations as they come, each on the machine that ends it first.
fn first_come_first_served(model: &Model, factory: &Factory) -> Schedule {
    let crew = model.resources.last().unwrap().as_renewable().unwrap().capacity;
    let mut operators = vec![0; crew as usize];
    let mut machines = vec![0; model.resources.len()];
    let mut waiting: BTreeSet<_> =
        (0..model.tasks.len()).step_by(factory.stages).map(|task| (model.tasks[task].release, task)).collect();
    let mut placements = vec![None; model.tasks.len()];
    while let Some((ready, task)) = waiting.pop_first() {
        let operator = operators.iter_mut().min().unwrap();
        let choices = model.tasks[task].modes.iter().enumerate().map(|(index, mode)| {
            let machine = mode.uses[0].0.index();
            (index, machine, pieces(ready.max(*operator).max(machines[machine]), mode.duration.most(), factory.shift))
        });
        let (mode, machine, work) = choices.min_by_key(|(.., work)| work.last().unwrap().end).unwrap();
        let mut placement = Placement::new(work[0].start, work.last().unwrap().end);
        placement.mode = mode;
        placement.pieces = if work.len() > 1 { work } else { Vec::new() };
        *operator = placement.end;
        machines[machine] = placement.end + factory.max_setup;
        if (task + 1) % factory.stages != 0 {
            waiting.insert((placement.end, task + 1));
        }
        placements[task] = Some(placement);
    }
    Schedule::new(placements)
}

#[test]
fn every_factory_has_a_schedule() {
    let changes: [fn(&mut Factory); 7] = [
        |_| (),
        |it| (it.orders, it.stages, it.machines, it.families, it.max_duration) = (1, 1, 1, 1, 1),
        |it| (it.operators, it.load) = (Some(1), 100.0),
        |it| (it.shift, it.orders) = (30, 6),
        |it| (it.shift, it.max_setup) = (1440, 3000),
        |it| (it.load, it.flow, it.max_setup) = (0.05, true, 0),
        |it| (it.orders, it.machines, it.operators) = (100, 3, Some(50)),
    ];
    for factory in changes.map(options) {
        for seed in 0..3 {
            let model = factory.generate(seed).unwrap();
            model.validate().unwrap();
            let violations = check_schedule(&model, &first_come_first_served(&model, &factory));
            assert!(violations.is_empty(), "{factory:?}, seed {seed}: {violations:?}");
        }
    }
}

#[test]
fn an_order_visits_every_stage_and_is_due_at_its_end() {
    let mut factory = options::<Factory>(|it| (it.orders, it.stages) = (60, 3));
    let model = factory.generate(1).unwrap();
    assert_eq!(model.objective, Term::Tardiness.into());
    assert_eq!(model.links.len(), 120);
    assert_eq!(routes(&model, 3, 2).len(), 6);
    for order in model.tasks.chunks(3) {
        assert!(order.iter().all(|task| task.family == order[0].family && task.modes.len() == 2));
        assert_eq!([order[0].due, order[1].due], [None, None]);
        let least: Time = order.iter().map(|task| task.modes.iter().map(|it| it.duration.most()).min().unwrap()).sum();
        assert!(pieces(order[0].release, least, 960).last().unwrap().end <= order[2].due.unwrap());
    }
    factory.flow = true;
    assert_eq!(routes(&factory.generate(1).unwrap(), 3, 2), [vec![0, 1, 2]].into());
}

#[test]
fn machines_have_setups_and_rest_every_day_up_to_the_horizon() {
    let model = Factory::default().generate(2).unwrap();
    let (crew, machines) = model.resources.split_last().unwrap();
    assert_eq!((crew.as_renewable().unwrap().capacity, machines.len()), (7, 10));
    let nights: Vec<_> =
        (0..model.horizon.unwrap()).step_by(1440).map(|day| Interval::new(day + 960, day + 1440)).collect();
    for machine in machines.iter().map(|it| it.as_renewable().unwrap()) {
        assert_eq!(machine.breaks, nights);
        assert_eq!(machine.setups.len(), 30);
        assert!(machine.setups.iter().all(|setup| (20..=40).contains(&setup.time)));
    }
}

#[test]
fn a_large_factory_has_the_load_asked_for() {
    let model = options::<Factory>(|it| (it.orders, it.shift, it.load) = (4000, 1440, 0.8)).generate(3).unwrap();
    model.validate().unwrap();
    let work: Time = model.tasks.iter().map(|task| task.modes[0].duration.most()).sum();
    let last_release = model.tasks.iter().map(|task| task.release).max().unwrap();
    assert!((work as f64 / (7 * last_release) as f64 - 0.8).abs() < 0.02);
}
