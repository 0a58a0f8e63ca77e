//! Adds needs, spans, rules, changeovers, batches and the finer points of timing, at random, to a random project.

use fastrand::Rng;
use gantline_model::{
    Constraint, Duration, Fact, Link, Mode, Model, Need, Resource, ResourceId, ResourceKind, Setup, Split, Sum,
    Summand, Task, TaskId, Term,
};

use crate::features;
use crate::random::chance;

const MACHINE: ResourceId = ResourceId::new(0);
const CREW: ResourceId = ResourceId::new(1);

fn all_modes(model: &mut Model) -> impl Iterator<Item = &mut Mode> {
    model.tasks.iter_mut().flat_map(|task| &mut task.modes)
}

fn also_minimise(model: &mut Model, term: Term, rng: &mut Rng) {
    let Sum { terms, .. } = &mut model.objective.ranks[0];
    if terms.iter().all(|known| known.0 != term) {
        terms.push((term, rng.i64(1..=2)));
    }
}

/// Two of the three people are often alike.
pub fn needs(model: &mut Model, rng: &mut Rng) {
    let start = rng.i64(0..5);
    let ann = model.add_resource(
        Resource::machine("ann").skills(["cut", "weld"]).rate(rng.i64(0..=2)).breaks([(start, start + 2)]),
    );
    let rate = rng.i64(0..=1);
    let [bob, _] = ["bob", "cy"].map(|name| model.add_resource(Resource::machine(name).skills(["weld"]).rate(rate)));
    let kinds = [
        Need::skill("cut"),
        Need::skill("weld"),
        Need::skill("weld").count(2),
        Need::any_of([ann, MACHINE]),
        Need::any_of([bob, CREW]).amount(2),
    ];
    let usual = if rng.bool() { 4 } else { 5 };
    for mode in all_modes(model) {
        mode.uses.retain(|_| rng.bool());
        mode.needs = (0..rng.choice([0, 1, 1, 2]).unwrap()).map(|_| kinds[rng.usize(..usual)].clone()).collect();
    }
    also_minimise(model, Term::Cost, rng);
}

pub fn spans(model: &mut Model, rng: &mut Rng) {
    let bay = model.add_resource(Resource::machine("bay").rate(rng.i64(0..=1)).breaks([(1, 2)]));
    for number in 0..rng.usize(1..=2) {
        let members = rng.choose_multiple((0..model.tasks.len()).map(TaskId::new), 2);
        let mut span = Task::span(format!("s{number}"), members).due(rng.i64(2..8)).release(rng.i64(0..2));
        span.modes[0].uses.extend(rng.choice([None, Some((bay, 1)), Some((CREW, 1))]).unwrap());
        let span = model.add_task(span);
        let other = TaskId::new(rng.usize(..span.index()));
        let link = if rng.bool() { Link::new(span, other) } else { Link::new(other, span) };
        model
            .links
            .extend(chance(rng, 40).then(|| link.kind(crate::random::LINK_TYPES[rng.usize(..4)]).min(rng.i64(-4..=0))));
    }
    also_minimise(model, Term::Tardiness, rng);
    also_minimise(model, Term::Cost, rng);
}

fn fact(model: &Model, rng: &mut Rng) -> Fact {
    let task = TaskId::new(rng.usize(..model.tasks.len()));
    let fact = [Fact::present(task), Fact::mode(task, rng.usize(..model[task].modes.len())), Fact::on(task, MACHINE)]
        [rng.usize(..3)];
    if chance(rng, 30) { !fact } else { fact }
}

/// Its sums are differences, so that a safe horizon can be derived.
pub fn rules(model: &mut Model, rng: &mut Rng) {
    for _ in 0..rng.usize(1..=1 + model.tasks.len() / 3) {
        let mut tasks: Vec<TaskId> = (0..model.tasks.len()).map(TaskId::new).collect();
        rng.shuffle(&mut tasks);
        let (a, b) = (tasks[0], tasks[1]);
        let when = rng.bool().then(|| fact(model, rng));
        let difference =
            [Summand::start(a), Summand::end(b).times(-1), Summand::from(fact(model, rng)).times(rng.i64(0..3))];
        let rule = match rng.u8(..7) {
            0 => Constraint::any_of([fact(model, rng), fact(model, rng)]).when(when),
            1 => Constraint::sum(difference, Some(rng.i64(-4..3)), rng.bool().then(|| rng.i64(3..6))).when(when),
            2 => Constraint::all_or_none([a, b]),
            3 => Constraint::same([a, b], [MACHINE]),
            4 => Constraint::different([a, b], [MACHINE]),
            5 => Constraint::consecutive(a, b, MACHINE),
            _ => Constraint::same_order([vec![a, b], tasks[tasks.len() - 2..].to_vec()]),
        };
        model.add_rule(rule);
    }
    if let Some(link) = model.links.pop() {
        let when = fact(model, rng);
        model.add_link_if(link, [when]);
    }
    let summands = [Summand::from(fact(model, rng)).times(rng.i64(-3..=3)), Summand::start(TaskId::new(0))];
    let measure = model.add_measure("mine", summands);
    also_minimise(model, measure, rng);
}

/// After `features::setups` or `batches`.
pub fn changeovers(model: &mut Model, rng: &mut Rng) {
    for rule in model.resources.iter_mut().filter_map(Resource::as_renewable_mut).filter(|rule| !rule.setups.is_empty())
    {
        rule.setups.extend(["x", "y"].map(|family| Setup::first(family, rng.i64(0..=3))));
        rule.setups.iter_mut().for_each(|setup| (setup.cost, setup.forbidden) = (rng.i64(0..=4), chance(rng, 8)));
        rule.attached_setups = rng.bool();
    }
    also_minimise(model, Term::Cost, rng);
    also_minimise(model, Term::SetupTime, rng);
}

pub fn batches(model: &mut Model, rng: &mut Rng) {
    let mut kiln = Resource::batch("kiln", rng.i64(2..=4)).rate(rng.i64(0..=2)).breaks([(3, rng.i64(3..=4))]);
    if rng.bool() {
        kiln = kiln.setup("x", "y", rng.i64(1..=2)).setup("x", "x", 1);
    }
    let kiln = model.add_resource(kiln);
    for task in model.tasks.iter_mut().filter(|task| task.split == Split::Never && !task.blocking) {
        task.family = Some(["x", "x", "y"][rng.usize(..3)].to_owned());
        for mode in &mut task.modes {
            mode.duration = [2.into(), 2.into(), 3.into(), (1..=3).into()].into_iter().nth(rng.usize(..4)).unwrap();
            mode.uses = vec![(kiln, rng.i64(1..=2))];
        }
    }
    also_minimise(model, Term::Cost, rng);
}

pub fn timing(model: &mut Model, rng: &mut Rng) {
    let last = 3 * model.tasks.len() as i64;
    for task in &mut model.tasks {
        task.blocking = task.split.limits().is_none() && chance(rng, 25);
        task.latest_start = chance(rng, 15).then(|| rng.i64(last / 2..=last));
        task.earliest_end = chance(rng, 20).then(|| rng.i64(2..=last));
        task.due = if chance(rng, 15) { Some(rng.i64(-4..0)) } else { task.due };
        task.due_from = chance(rng, 30).then(|| rng.i64(1..=last));
        task.early_weight = chance(rng, 40).then(|| rng.i64(0..=3));
        if task.split.limits().is_none() && chance(rng, 15) {
            task.modes[0].duration = Duration::AtLeast(rng.i64(0..=2));
        }
    }
    for resource in &mut model.resources {
        if let ResourceKind::Stock(_) = resource.kind {
            *resource = resource.clone().delivery(rng.i64(0..=last), rng.choice([-1, 1, 2]).unwrap());
        }
    }
    model[CREW].as_renewable_mut().unwrap().peak_weight = rng.i64(1..=3);
    also_minimise(model, Term::Peak, rng);
    also_minimise(model, Term::Earliness, rng);
}

/// A few of all, in an order in which they combine.
pub fn mixed(model: &mut Model, rng: &mut Rng) {
    let all: [features::Feature; 11] = [
        features::modes,
        features::optional,
        features::breaks,
        features::setups,
        features::objectives,
        timing,
        batches,
        changeovers,
        needs,
        rules,
        spans,
    ];
    for feature in all {
        if chance(rng, 40) {
            feature(model, rng);
        }
    }
}
