//! Simulated annealing on the list of jobs of a flow shop, for sums over jobs and for stages of several machines.

use fastrand::Rng;
use gantline_model::{Lists, Term, Time};

use super::line::Line;
use super::routes::Routes;
use crate::base::limits::SLICE;
use crate::local::annealing::Annealing;
use crate::local::offers::Offers;
use crate::problem::Problem;
use crate::worker::{Context, Turn, Worker};

/// Of so many turns, one goes to the direction of time that has done worse.
const TURNS_OF_A_CYCLE: usize = 5;

/// What the end of one operation costs.
#[derive(Clone, Copy)]
struct Price {
    stage: usize,
    due: Time,
    completion: i64,
    tardiness: i64,
    late: i64,
}

#[derive(Clone)]
struct Prices {
    makespan: i64,
    of_job: Lists<Price>,
}

impl Prices {
    fn new(problem: &Problem, routes: &Routes) -> Option<Self> {
        let known = [Term::Makespan, Term::Completion, Term::Tardiness, Term::LateTasks];
        let mut weights = [0; 4];
        for (term, weight) in problem.goal.sums().flat_map(|sum| &sum.terms).filter(|it| it.1 > 0) {
            weights[known.iter().position(|it| it == term)?] = *weight;
        }
        let [makespan, completion, tardiness, late] = weights;
        let mut prices = Vec::new();
        for (job, operations) in routes.jobs.iter().enumerate() {
            for (stage, operation) in operations.iter().enumerate() {
                let task = &problem.model.tasks[operation.task];
                let if_due = task.due.map_or(0, |_| task.weight);
                let price = Price {
                    stage,
                    due: task.due.unwrap_or(0),
                    completion: completion.saturating_mul(task.weight),
                    tardiness: tardiness.saturating_mul(if_due),
                    late: late.saturating_mul(if_due),
                };
                prices.extend((price.completion.max(price.tardiness).max(price.late) > 0).then_some((job, price)));
            }
        }
        Some(Self { makespan, of_job: Lists::new(routes.jobs.len(), prices.into_iter()) })
    }

    fn of(&self, job: usize, ends: &[Time]) -> i64 {
        let cost = |price: &Price| {
            let end = ends[price.stage];
            let if_late = price.tardiness.saturating_mul(end - price.due).saturating_add(price.late);
            price.completion.saturating_mul(end).saturating_add(if end > price.due { if_late } else { 0 })
        };
        self.of_job[job].iter().map(cost).fold(0, i64::saturating_add)
    }
}

/// One list, and the means to price it.
struct Chain {
    line: Line,
    prices: Prices,
    /// For each stage, unless all are 1.
    capacities: Option<Vec<usize>>,
    /// Its line is the mirror image of the shop.
    is_mirrored: bool,
    order: Vec<usize>,
    cost: i64,
    best: i64,
    /// With one order, row `k` has the ends of the `k`th job, and row 0 zeros. Otherwise the rows are by job.
    ends: Vec<Time>,
    /// The cost of the first `k` jobs, and the last `k` for which that and the row are up to date.
    sums: Vec<i64>,
    known: usize,
    queue: Vec<(Time, usize)>,
    free: Vec<Time>,
    annealing: Annealing,
    ticks: u64,
}

impl Chain {
    fn new(line: Line, prices: Prices, capacities: Option<Vec<usize>>, is_mirrored: bool) -> Self {
        let (count, stages) = (line.jobs(), line.stages);
        let lengths = |job: usize| line.lengths[job * stages..][..stages].iter().map(|&length| length as f64);
        // Jobs whose work comes late go first [Palmer 1965], and otherwise the most urgent or the shortest.
        let slope =
            |job: usize| lengths(job).zip(0..).map(|(it, at)| it * (stages as f64 - 1.0 - 2.0 * at as f64)).sum();
        let keys: [&dyn Fn(usize) -> f64; 4] = [
            &slope,
            &|job| line.releases[job] as f64,
            &|job| prices.of_job[job].last().map_or(f64::MAX, |price| price.due as f64),
            &|job| {
                let weights = prices.of_job[job].iter().map(|it| it.completion.max(it.tardiness) as f64);
                lengths(job).sum::<f64>() / weights.sum::<f64>().max(0.5)
            },
        ];
        let orders = keys.map(|key| {
            let keys: Vec<f64> = (0..count).map(key).collect();
            let mut order: Vec<usize> = (0..count).collect();
            order.sort_by(|&a, &b| keys[a].total_cmp(&keys[b]));
            order
        });
        let mut chain = Self {
            line,
            prices,
            capacities,
            is_mirrored,
            order: Vec::new(),
            cost: i64::MAX,
            best: i64::MAX,
            ends: vec![0; (count + 1) * stages],
            sums: vec![0; count + 1],
            known: 0,
            queue: Vec::new(),
            free: Vec::new(),
            annealing: Annealing::new(20 * count),
            ticks: 0,
        };
        for order in orders {
            let before = std::mem::replace(&mut chain.order, order);
            chain.known = 0;
            match chain.price(i64::MAX) {
                cost if cost <= chain.cost => chain.cost = cost,
                _ => chain.order = before,
            }
        }
        chain.known = 0;
        chain
    }

    /// The cost of the order, or some value above `ceiling` if that is.
    fn price(&mut self, ceiling: i64) -> i64 {
        if self.capacities.is_some() { self.dispatch() } else { self.keep_order(ceiling) }
    }

    fn keep_order(&mut self, ceiling: i64) -> i64 {
        let stages = self.line.stages;
        while self.known < self.order.len() && self.sums[self.known] <= ceiling {
            let (position, job) = (self.known, self.order[self.known]);
            let (free, ends) = self.ends[position * stages..].split_at_mut(stages);
            self.line.follow(self.order[..position].last().copied(), job, free, ends);
            self.sums[position + 1] = self.sums[position].saturating_add(self.prices.of(job, ends));
            self.known += 1;
            self.ticks += (3 + stages / 3 + self.prices.of_job[job].len()) as u64;
        }
        let makespan = self.ends[(self.known + 1) * stages - 1];
        self.sums[self.known].saturating_add(self.prices.makespan.saturating_mul(makespan))
    }

    /// The first stage takes the jobs by the list, and each later one as they arrive.
    fn dispatch(&mut self) -> i64 {
        let Self { line, queue, free, ends, .. } = self;
        queue.clear();
        queue.extend(self.order.iter().map(|&job| (line.releases[job], job)));
        let mut steps = 0;
        for (stage, &capacity) in self.capacities.iter().flatten().enumerate() {
            free.clear();
            free.resize(capacity.min(queue.len()), 0);
            free.push(Time::MAX);
            for position in 0..queue.len() {
                let (ready, job) = queue[position];
                let cell = job * line.stages + stage;
                let end = ready.max(free[0]) + line.lengths[cell];
                ends[cell] = end;
                // The machines stay sorted by the time at which they are free, and the queue by arrival.
                for machine in 0..free.len() - 1 {
                    free[machine] = free[machine + 1].min(free[machine].max(end));
                }
                let arrival = end + line.lags[cell];
                let mut place = position;
                while place > 0 && queue[place - 1].0 > arrival {
                    queue[place] = queue[place - 1];
                    place -= 1;
                }
                queue[place] = (arrival, job);
                steps += 8 + free.len() + position - place;
            }
        }
        self.ticks += steps as u64 / 5;
        let of_jobs = self.order.iter().map(|&job| self.prices.of(job, &ends[job * line.stages..]));
        of_jobs.fold(self.prices.makespan.saturating_mul(queue[queue.len() - 1].0), i64::saturating_add)
    }

    fn try_move(&mut self, rng: &mut Rng) {
        let count = self.order.len();
        let distance = ((count as f64).powf(rng.f64().sqrt()) as usize).clamp(1, count - 1);
        // The first and the last jobs decide how long the other stages stand idle.
        let first = match rng.u8(..6) {
            0 => rng.usize(..(count - distance).min(5)),
            1 => count - distance - 1 - rng.usize(..(count - distance).min(5)),
            _ => rng.usize(..count - distance),
        };
        let change = |range: &mut [usize], kind: u8| match kind {
            0 => range.rotate_left(1),
            1 => range.swap(0, distance),
            _ => range.rotate_right(1),
        };
        let kind = rng.u8(..3);
        change(&mut self.order[first..=first + distance], kind);
        self.known = self.known.min(first);
        let ceiling = self.cost.saturating_add(self.annealing.allowance(rng));
        let cost = self.price(ceiling);
        self.ticks += 30;
        if cost > self.cost {
            self.annealing.record(cost <= ceiling);
        }
        if cost <= ceiling {
            self.cost = cost;
        } else {
            change(&mut self.order[first..=first + distance], 2 - kind);
            self.known = self.known.min(first);
        }
    }

    fn starts(&mut self) -> Vec<Vec<Time>> {
        self.ticks += 3 * self.ends.len() as u64;
        if self.capacities.is_none() {
            return self.line.starts(&self.order);
        }
        self.dispatch();
        let makespan = self.queue[self.queue.len() - 1].0;
        let rows = self.ends.chunks(self.line.stages).zip(self.line.lengths.chunks(self.line.stages));
        rows.map(|(ends, lengths)| match self.is_mirrored {
            true => ends.iter().rev().map(|end| makespan - end).collect(),
            false => ends.iter().zip(lengths).map(|(end, length)| end - length).collect(),
        })
        .collect()
    }
}

struct ListSearch<'a> {
    context: &'a Context<'a>,
    routes: Routes,
    chains: Vec<Chain>,
    turns: usize,
    offers: Offers,
    rng: Rng,
}

pub fn worker<'a>(context: &'a Context<'a>, line: Line, routes: Routes, rng: Rng) -> Option<Box<dyn Worker + 'a>> {
    let problem = context.problem;
    let prices = Prices::new(problem, &routes)?;
    let capacities: Vec<usize> = routes.jobs[0].iter().map(|it| routes.capacities[it.machine]).collect();
    let is_hybrid = capacities.iter().any(|&capacity| capacity > 1);
    let is_affordable = capacities.iter().all(|&capacity| capacity <= 256);
    (!is_hybrid || is_affordable && !routes.has_setups && problem.model.rules.is_empty()).then_some(())?;
    let mut chains = Vec::new();
    if is_hybrid && problem.goal.is_makespan() && line.releases.iter().all(|&release| release == 0) {
        let mut mirror = line.clone();
        mirror.lengths.chunks_mut(line.stages).for_each(<[Time]>::reverse);
        mirror.lags.chunks_mut(line.stages).for_each(|lags| lags[..line.stages - 1].reverse());
        chains.push(Chain::new(mirror, prices.clone(), Some(capacities.iter().rev().copied().collect()), true));
    }
    chains.push(Chain::new(line, prices, is_hybrid.then_some(capacities), false));
    Some(Box::new(ListSearch { context, routes, chains, turns: 0, offers: Offers::default(), rng }))
}

impl Worker for ListSearch<'_> {
    fn take_turn(&mut self) -> Turn {
        self.turns += 1;
        self.chains.sort_by_key(|chain| chain.best);
        let is_for_worse = self.turns.is_multiple_of(TURNS_OF_A_CYCLE) || self.turns == 2;
        let index = if is_for_worse { self.chains.len() - 1 } else { 0 };
        let chain = &mut self.chains[index];
        chain.annealing.watch(self.context.incumbent.limits);
        let mut found = None;
        while chain.ticks < SLICE {
            chain.try_move(&mut self.rng);
            if chain.cost < chain.best.min(self.context.incumbent.objective()) {
                found = Some(chain.starts());
            }
            chain.best = chain.best.min(chain.cost);
        }
        let found = found.map(|starts| self.routes.schedule(self.context.problem.model, &starts));
        self.offers.end_turn(self.context, std::mem::take(&mut chain.ticks), found)
    }
}
