//! The arcs that keep the resources' rules.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};

use gantline_model::exhaustive::KindCase;
use gantline_model::{
    Demand, Interval, LinkType, Model, Placement, Renewable, ResourceId, Schedule, Task, Term, Time, WorkingTime,
    WorkingTimes,
};

use super::mover::Shift;
use super::network::{Network, Reason, Spot};
use super::placed;
use crate::graph::Graph;

/// Units come free, or are taken if the amount is negative: by a task, or else at a fixed time.
#[derive(Clone, Copy)]
struct Event {
    time: Time,
    amount: i64,
    spot: Option<Spot>,
}

impl Event {
    fn fixed(time: Time, amount: i64) -> Self {
        Self { time, amount, spot: None }
    }

    fn at(spot: Spot, amount: i64) -> Self {
        Self { time: spot.time, amount, spot: Some(spot) }
    }

    fn negated(self) -> Self {
        Self { amount: -self.amount, ..self }
    }
}

/// A stretch in which a task holds a resource.
struct Hold<'a> {
    task: usize,
    during: Interval,
    amount: i64,
    /// Its length at each criticality level, if it has any.
    levels: &'a [Time],
    states: &'a [String],
}

impl Hold<'_> {
    fn start(&self) -> Spot {
        Spot::start(self.task, self.during.start)
    }

    fn finish(&self) -> Spot {
        Spot::finish(self.task, self.during.end)
    }
}

/// `by_links` is how far each task could move without resources.
pub fn add(model: &Model, schedule: &Schedule, by_links: &[Shift], network: &mut Network) {
    let mut holds: Vec<Vec<Hold>> = model.resources.iter().map(|_| Vec::new()).collect();
    let mut supplies = vec![Vec::new(); model.resources.len()];
    for (task, at) in placed(schedule) {
        let mode = &model.tasks[task].modes[at.mode];
        let levels = mode.duration.levels();
        for during in held(&model.tasks[task], at) {
            for (id, amount) in at.uses(&model.tasks[task]) {
                holds[id.index()].push(Hold { task, during, amount, levels, states: &[] });
            }
            for (id, states) in &mode.states {
                holds[id.index()].push(Hold { task, during, amount: 0, levels, states });
            }
        }
        for &(id, amount) in &mode.provides {
            supplies[id.index()].extend(at.work(&model.tasks[task]).flat_map(|piece| between(task, piece, amount)));
        }
        for &(id, amount) in &mode.consumes {
            supplies[id.index()].push(Event::at(Spot::start(task, at.start), -amount));
        }
        for &(id, amount) in &mode.produces {
            supplies[id.index()].push(Event::at(Spot::finish(task, at.end), amount));
        }
    }
    let waits = model.links.iter().filter(|link| link.kind == LinkType::FinishToStart && link.min >= 0);
    let predecessors = Graph::new(model.tasks.len(), waits.map(|link| (link.to.index(), link.from.index())));
    let mut router = Router { network, by_links, predecessors };
    let mut times = WorkingTimes::new(model);
    let minds_peaks =
        model.objective.ranks.iter().flat_map(|sum| &sum.terms).any(|&(term, weight)| term == Term::Peak && weight > 0);
    let mut is_sequenced = vec![false; model.resources.len()];
    for rule in &model.rules {
        if let Demand::Consecutive(_, machine) = rule.demand {
            is_sequenced[machine.index()] = true;
        }
    }
    for (index, ((resource, mut holds), supplies)) in model.resources.iter().zip(holds).zip(supplies).enumerate() {
        holds.sort_by_key(|hold| hold.during);
        router.network.because(Reason::Resource(ResourceId::new(index)));
        match resource.kind.case() {
            KindCase::Renewable(renewable) => {
                if !renewable.setups.is_empty() || renewable.batch {
                    let attached = renewable.attached_setups.then(|| times.of_resource(ResourceId::new(index)));
                    keep_sequence(model, renewable, &holds, attached.as_deref(), router.network);
                }
                if is_sequenced[index] && !supplies.is_empty() {
                    // With provided units, handovers alone would let one user pass another.
                    holds.iter().for_each(|hold| router.network.hold(hold.start(), hold.during.start));
                }
                if !renewable.batch {
                    if minds_peaks && renewable.peak_weight > 0 {
                        router.keep_peak(&holds);
                    }
                    router.renewable(renewable, holds, supplies);
                }
            }
            KindCase::Stock(stock) => {
                let deliveries = stock.deliveries.iter().map(|it| Event::fixed(it.time, it.amount));
                let levels = supplies.into_iter().chain(deliveries).chain([Event::fixed(0, stock.initial)]);
                if let Some(capacity) = stock.capacity {
                    // The free room is a stock too.
                    router.route(levels.clone().map(Event::negated).chain([Event::fixed(0, capacity)]).collect());
                }
                router.route(levels.collect());
            }
            KindCase::State => keep_states(&holds, router.network),
            KindCase::Energy(_) => {}
        }
    }
}

fn held(task: &Task, at: &Placement) -> Vec<Interval> {
    match task.split.limits() {
        Some(limits) if !limits.holds => at.work(task).collect(),
        _ => Vec::from_iter((at.start < at.end).then_some(Interval::new(at.start, at.end))),
    }
}

/// `amount` more units are free while the task is at it.
fn between(task: usize, during: Interval, amount: i64) -> [Event; 2] {
    [Event::at(Spot::start(task, during.start), amount), Event::at(Spot::finish(task, during.end), -amount)]
}

/// Tasks or batches keep their order and their setups, and a batch stays together. Attached setups stay within the
/// stretch of the `attached` working time in which they are.
fn keep_sequence(
    model: &Model,
    renewable: &Renewable,
    holds: &[Hold],
    attached: Option<&WorkingTime>,
    network: &mut Network,
) {
    let times: HashMap<_, _> = renewable.setups.iter().map(|it| ((it.after(), it.to.as_str()), it.time)).collect();
    let family = |hold: &Hold| model.tasks[hold.task].family.as_deref();
    let mut previous: Option<&Hold> = None;
    for hold in holds {
        let before = previous.replace(hold);
        if let Some(mate) = before.filter(|it| renewable.batch && it.during == hold.during) {
            network.tie(mate.start(), hold.start());
            network.tie(mate.finish(), hold.finish());
            continue;
        }
        let from = before.map_or(Some(None), |it| family(it).map(Some));
        let time = from.zip(family(hold)).and_then(|pair| times.get(&pair)).copied().unwrap_or(0);
        if let Some(before) = before {
            network.order(before.finish(), hold.start(), time);
        }
        if let Some(off) = attached.filter(|_| time > 0).and_then(|it| it.next_break(hold.during.start)) {
            network.hold(hold.start(), off.start);
        }
    }
}

/// Holders that are apart stay apart, except within a run that accepts the same states. A marker stands before
/// each holder and all later ones, which saves an arc for each pair.
fn keep_states(holds: &[Hold], network: &mut Network) {
    let markers: Vec<_> = holds.iter().map(|hold| network.add_marker(hold.during.start)).collect();
    markers.windows(2).for_each(|pair| network.order(pair[0], pair[1], 0));
    for (&marker, hold) in markers.iter().zip(holds) {
        network.order(marker, Spot::start(hold.task, hold.during.start), 0);
    }
    let mut run_end = 0;
    for run in holds.chunk_by(|a, b| a.states == b.states) {
        run_end += run.len();
        for hold in run {
            let first_apart = holds.partition_point(|other| other.during.start < hold.during.end);
            if let Some(&marker) = markers.get(first_apart.max(run_end)) {
                network.order(Spot::finish(hold.task, hold.during.end), marker, 0);
            }
        }
    }
}

struct Router<'a> {
    network: &'a mut Network,
    by_links: &'a [Shift],
    predecessors: Graph,
}

impl Router<'_> {
    /// Hands over no more units than are now in use at one time.
    fn keep_peak(&mut self, holds: &[Hold]) {
        let mut events: Vec<_> = holds.iter().flat_map(|hold| between(hold.task, hold.during, -hold.amount)).collect();
        events.sort_by_key(|event| (event.time, event.amount < 0));
        let (mut load, mut peak) = (0, 0);
        for event in &events {
            load -= event.amount;
            peak = load.max(peak);
        }
        events.push(Event::fixed(0, peak));
        self.route(events);
    }

    fn renewable(&mut self, renewable: &Renewable, mut holds: Vec<Hold>, mut supplies: Vec<Event>) {
        supplies.push(Event::fixed(0, renewable.capacity));
        for change in renewable.changes.iter().filter(|change| change.during.start < change.during.end) {
            let more = change.capacity - renewable.capacity;
            supplies.extend([Event::fixed(change.during.start, more), Event::fixed(change.during.end, -more)]);
        }
        let mut level = 0;
        while !holds.is_empty() {
            let demands = holds.iter().filter_map(|hold| {
                let Interval { start, end } = hold.during;
                let end = hold.levels.get(level).map_or(end, |length| start + length);
                (start < end).then(|| between(hold.task, Interval::new(start, end), -hold.amount))
            });
            self.route(supplies.iter().copied().chain(demands.flatten()).collect());
            level += 1;
            holds.retain(|hold| hold.levels.len() > level);
        }
    }

    /// Gives each taker free units, and keeps it after whoever freed them. It prefers units that cost no slack: its
    /// own, its predecessors', and those that must be free by now in any case. Then it takes the longest free.
    fn route(&mut self, mut events: Vec<Event>) {
        events.retain(|event| event.amount != 0);
        events.sort_by_key(|event| (event.time, event.amount < 0));
        let mut lots = Vec::<Event>::new();
        let mut oldest = 0;
        let (mut lot_of_task, mut by_last_time) = (HashMap::new(), BinaryHeap::new());
        for event in events {
            if event.amount > 0 {
                let slack = event.spot.map_or(0, |spot| self.by_links[spot.node].of(spot.side));
                by_last_time.push(Reverse((event.time + slack, lots.len())));
                lot_of_task.extend(event.spot.map(|spot| (spot.node, lots.len())));
                lots.push(event);
                continue;
            }
            let taker = event.spot.map(|spot| spot.node);
            let before = taker.iter().flat_map(|&task| self.predecessors.leaving(task)).map(|&(task, _)| task);
            let mut linked = taker.into_iter().chain(before).filter_map(|task| lot_of_task.get(&task).copied());
            let mut wanted = -event.amount;
            while wanted > 0 {
                while by_last_time.peek().is_some_and(|&Reverse((_, lot))| lots[lot].amount == 0) {
                    by_last_time.pop();
                }
                oldest += lots[oldest..].iter().take_while(|lot| lot.amount == 0).count();
                let due = by_last_time.peek().filter(|Reverse((time, _))| *time <= event.time).map(|entry| entry.0.1);
                let chosen = linked.find(|&lot| lots[lot].amount > 0).or(due).unwrap_or(oldest);
                let Some(lot) = lots.get_mut(chosen) else { break };
                let taken = wanted.min(lot.amount);
                wanted -= taken;
                lot.amount -= taken;
                match (lot.spot, event.spot) {
                    (Some(from), Some(to)) => self.network.order(from, to, 0),
                    (Some(from), None) => self.network.hold(from, event.time),
                    (None, _) => {}
                }
            }
        }
    }
}
