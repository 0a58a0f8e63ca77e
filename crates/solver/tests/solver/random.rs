//! Seeded random models.

use fastrand::Rng;
use gantline_model::{Link, LinkType, Model, Resource, Task, TaskId};

pub const LINK_TYPES: [LinkType; 4] =
    [LinkType::FinishToStart, LinkType::StartToStart, LinkType::FinishToFinish, LinkType::StartToFinish];

pub fn chance(rng: &mut Rng, percent: u32) -> bool {
    rng.u32(..100) < percent
}

/// Tasks on a machine and two crews, with every kind of link and window. Times are multiples of
/// `unit`, give or take a little if that is above 1.
pub fn project(rng: &mut Rng, tasks: usize, unit: i64) -> Model {
    let mut model = Model::new();
    let capacities = [1, rng.i64(2..=4), rng.i64(3..=9)];
    let resources = capacities.map(|capacity| {
        let name = format!("r{}", model.resources.len());
        (model.add_resource(Resource::renewable(name, capacity)), capacity)
    });
    let time = |rng: &mut Rng, least: i64, most: i64| rng.i64(least..=most) * unit + rng.i64(0..unit.min(3));
    let count = tasks as i64;
    for index in 0..tasks {
        let mut task = Task::new(format!("t{index}"), if chance(rng, 6) { 0 } else { time(rng, 1, 4) });
        for (resource, capacity) in resources {
            if chance(rng, if capacity == 1 { 35 } else { 75 }) {
                task = task.uses(resource, rng.i64(1..=(2 * capacity + 2) / 3));
            }
        }
        task.release = if chance(rng, 25) { time(rng, 1, count) } else { 0 };
        task.deadline = chance(rng, 15).then(|| time(rng, count, 3 * count));
        model.add_task(task);
    }
    for _ in 0..rng.usize(0..tasks) {
        let (a, b) = (rng.usize(..tasks), rng.usize(..tasks));
        if a == b && !chance(rng, 5) {
            continue;
        }
        let (from, to) = if chance(rng, 93) { (a.min(b), a.max(b)) } else { (a, b) };
        let mut link = Link::new(TaskId::new(from), TaskId::new(to));
        if chance(rng, 45) {
            link = link.kind(LINK_TYPES[rng.usize(..4)]).min(time(rng, -2, 3));
        }
        link.max = chance(rng, 35).then(|| link.min + time(rng, 0, 5));
        model.add_link(link);
    }
    model
}

pub fn job_shop(rng: &mut Rng, jobs: usize, machines: usize) -> Model {
    let mut model = Model::new();
    let mut route: Vec<_> = (0..machines).map(|at| model.add_resource(Resource::machine(format!("m{at}")))).collect();
    for job in 0..jobs {
        rng.shuffle(&mut route);
        for (step, &machine) in route.iter().enumerate() {
            let task = model.add_task(Task::new(format!("{job}.{step}"), rng.i64(1..=12)).uses(machine, 1));
            if step > 0 {
                model.add_link(Link::new(TaskId::new(task.index() - 1), task));
            }
        }
    }
    model
}
