//! Adds each feature of the model, at random, to a random project.

use fastrand::Rng;
use gantline_model::{
    Calendar, CapacityChange, Clock, Date, Duration, Hours, Interval, Mode, Model, Objective, Resource, ResourceId,
    Setup, Split, SplitLimits, Sum, TaskId, Term,
};

use crate::random::chance;

pub type Feature = fn(&mut Model, &mut Rng);

const MACHINE: ResourceId = ResourceId::new(0);
const CREW: ResourceId = ResourceId::new(1);

fn interval(model: &Model, rng: &mut Rng, longest: i64) -> Interval {
    let start = rng.i64(0..2 * model.tasks.len() as i64);
    Interval::new(start, start + rng.i64(1..=longest))
}

fn all_modes(model: &mut Model) -> impl Iterator<Item = &mut Mode> {
    model.tasks.iter_mut().flat_map(|task| &mut task.modes)
}

pub fn modes(model: &mut Model, rng: &mut Rng) {
    for task in &mut model.tasks {
        for _ in 0..rng.choice([0, 0, 1, 2]).unwrap() {
            let mode = Mode::new(rng.i64(0..=3)).uses(CREW, rng.i64(0..=3));
            task.modes.push(if rng.bool() { mode.uses(MACHINE, 1) } else { mode });
        }
        task.modes.iter_mut().for_each(|mode| mode.cost = rng.i64(0..4));
    }
}

pub fn ranges(model: &mut Model, rng: &mut Rng) {
    for mode in all_modes(model) {
        let min = rng.i64(0..=2);
        if chance(rng, 35) {
            mode.duration = Duration::Range { min, max: min + rng.i64(1..=2) };
        }
    }
}

pub fn optional(model: &mut Model, rng: &mut Rng) {
    model.tasks.iter_mut().for_each(|task| (task.optional, task.skip_cost) = (rng.bool(), rng.i64(0..8)));
    let group: Vec<TaskId> = (0..model.tasks.len()).map(TaskId::new).filter(|&task| model[task].optional).collect();
    model.one_of.extend(group.windows(2).filter(|_| chance(rng, 40)).map(<[_]>::to_vec));
    model.objective = Sum::new([(Term::Makespan, 1), (Term::Cost, 1)]).into();
}

pub fn changes(model: &mut Model, rng: &mut Rng) {
    let Interval { start, end } = interval(model, rng, 4);
    let rule = model[CREW].as_renewable_mut().unwrap();
    rule.changes =
        vec![CapacityChange::new(end, end + 1, rng.i64(0..6)), CapacityChange::new(start, end, rng.i64(0..6))];
}

pub fn providers(model: &mut Model, rng: &mut Rng) {
    for mode in all_modes(model) {
        mode.provides.extend(chance(rng, 30).then(|| (CREW, rng.i64(1..=2))));
        mode.uses.iter_mut().filter(|entry| entry.0 == CREW).for_each(|entry| entry.1 += rng.i64(0..=1));
    }
}

pub fn breaks(model: &mut Model, rng: &mut Rng) {
    for resource in [MACHINE, CREW] {
        model[resource].as_renewable_mut().unwrap().breaks =
            (0..rng.usize(0..3)).map(|_| interval(model, rng, 2)).collect();
    }
    for task in 0..model.tasks.len() {
        model.tasks[task].breaks = (0..rng.usize(0..2)).map(|_| interval(model, rng, 2)).collect();
        model.tasks[task].split = if rng.bool() { Split::OverBreaks } else { Split::Never };
    }
}

/// A week of seven units, some of them off for a resource or a task, with a holiday now and then.
pub fn calendars(model: &mut Model, rng: &mut Rng) {
    let start = Date::new(2027, 3, 1).unwrap().plus(rng.i64(0..7));
    let draw = |rng: &mut Rng, percent: u32| {
        let day = |rng: &mut Rng| if chance(rng, percent) { Hours::office() } else { Hours::default() };
        let week = std::array::from_fn(|_| day(rng));
        let exceptions: Vec<_> = (0..rng.usize(..2)).map(|_| (start.plus(rng.i64(0..20)), Hours::default())).collect();
        Calendar::new(week, exceptions)
    };
    model.clock = Some(Clock::new(draw(rng, 100), Some(start.at(0)), 480, 480).unwrap());
    for resource in [MACHINE, CREW] {
        model[resource].as_renewable_mut().unwrap().calendar = rng.bool().then(|| draw(rng, 75).into());
    }
    for task in &mut model.tasks {
        task.calendar = chance(rng, 30).then(|| draw(rng, 60).into());
        task.split = if rng.bool() { Split::OverBreaks } else { Split::Never };
    }
}

pub fn setups(model: &mut Model, rng: &mut Rng) {
    let pairs = ["x", "y", "z"].into_iter().flat_map(|from| ["x", "y", "z"].map(|to| (from, to)));
    model[MACHINE].as_renewable_mut().unwrap().setups =
        pairs.map(|(from, to)| Setup::new(from, to, rng.choice([0, 0, 1, 2, 5]).unwrap())).collect();
    model.tasks.iter_mut().for_each(|task| {
        task.family = rng.choice(["x", "y", "z", "x", "y", ""]).filter(|name| !name.is_empty()).map(String::from)
    });
    for mode in all_modes(model).filter(|mode| mode.uses.iter().all(|entry| entry.0 != MACHINE)) {
        mode.uses.extend(chance(rng, 70).then_some((MACHINE, 1)));
    }
}

pub fn stocks(model: &mut Model, rng: &mut Rng) {
    let stock = model.add_resource(Resource::stock("parts", rng.i64(1..=5), rng.bool().then(|| rng.i64(4..=7))));
    for mode in all_modes(model) {
        mode.consumes.extend(chance(rng, 50).then(|| (stock, rng.i64(1..=3))));
        mode.produces.extend(chance(rng, 45).then(|| (stock, rng.i64(1..=3))));
    }
}

pub fn energy(model: &mut Model, rng: &mut Rng) {
    let hours = model.add_resource(Resource::energy("hours", rng.i64(2..=5), rng.i64(3..=6)));
    all_modes(model).for_each(|mode| mode.uses.extend(chance(rng, 70).then(|| (hours, rng.i64(1..=2)))));
}

pub fn states(model: &mut Model, rng: &mut Rng) {
    let oven = model.add_resource(Resource::state("oven"));
    for mode in all_modes(model) {
        let count = rng.usize(1..=2);
        let accepted = rng.choose_multiple(["cold", "warm", "hot"].map(String::from), count);
        mode.states.extend(chance(rng, 75).then_some((oven, accepted)));
    }
}

pub fn splits(model: &mut Model, rng: &mut Rng) {
    for task in 0..model.tasks.len() {
        let mut limits = SplitLimits::default();
        match rng.u32(..16) {
            0 => limits.min_piece = 2,
            1 => limits.max_piece = Some(rng.i64(1..=2)),
            2 => (limits.min_pause, limits.max_piece) = (2, Some(2)),
            3 => limits.max_pause = Some(rng.i64(0..=2)),
            4 => (limits.min_pauses, limits.holds) = (1, rng.bool()),
            5 => limits.max_pauses = Some(rng.i64(0..=1)),
            6 => limits.required = vec![interval(model, rng, 1)],
            7 => limits.holds = true,
            8..=10 => continue,
            _ => {}
        }
        model.tasks[task].split = Split::Anywhere(Box::new(limits));
    }
}

/// Every task splits freely and needs only the machine, or only the crew.
pub fn preemption(model: &mut Model, rng: &mut Rng) {
    let resource = if chance(rng, 70) { MACHINE } else { CREW };
    model.tasks.iter_mut().for_each(|task| task.split = Split::freely());
    all_modes(model).for_each(|mode| mode.uses = vec![(resource, 1)]);
    model.links.retain(|link| link.max.is_none() && rng.bool());
}

pub fn objectives(model: &mut Model, rng: &mut Rng) {
    let last = 2 * model.tasks.len() as i64;
    model
        .tasks
        .iter_mut()
        .for_each(|task| (task.due, task.weight) = (chance(rng, 75).then(|| rng.i64(1..=last)), rng.i64(0..=3)));
    let terms = [
        Term::Makespan,
        Term::Completion,
        Term::Tardiness,
        Term::Earliness,
        Term::LateTasks,
        Term::MaxLateness,
        Term::Cost,
        Term::End(TaskId::new(0)),
    ];
    let mut sum = || {
        let count = rng.usize(1..=2);
        Sum::new(rng.choose_multiple(terms, count).into_iter().map(|term| (term, rng.i64(1..=2))).collect::<Vec<_>>())
    };
    let ranks = [sum(), sum()];
    model.objective = if rng.bool() { Objective::ranked(ranks) } else { ranks[0].clone().into() };
}

pub fn setups_or_splits(model: &mut Model, rng: &mut Rng) {
    if rng.bool() { setups(model, rng) } else { splits(model, rng) }
}

/// A few of all the others that combine.
pub fn mixed(model: &mut Model, rng: &mut Rng) {
    let last = if rng.bool() { splits } else { setups };
    for feature in
        [modes, ranges, optional, changes, providers, breaks, calendars, stocks, energy, states, objectives, last]
    {
        if chance(rng, 40) {
            feature(model, rng);
        }
    }
}

pub fn levels(model: &mut Model, rng: &mut Rng) {
    for mode in all_modes(model) {
        let mut levels: Vec<i64> = (0..rng.usize(1..=3)).map(|_| rng.i64(0..=4)).collect();
        levels.sort_unstable();
        if chance(rng, 70) {
            mode.duration = Duration::Levels(levels);
        }
    }
}
