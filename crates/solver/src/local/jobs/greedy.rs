//! Iterated greedy [Ruiz and Stützle 2007]: takes out a few jobs, and puts each back at its best place.

use std::ops::RangeInclusive;

use fastrand::Rng;
use gantline_model::Time;

use super::routes::Routes;
use crate::base::limits::SLICE;
use crate::local::annealing::Cooling;
use crate::local::offers::Offers;
use crate::worker::{Context, Turn, Worker};

/// A schedule of some of the jobs, at first of none.
pub trait Shop {
    type State;
    /// How many jobs are taken out at a time.
    const REMOVED: RangeInclusive<usize>;
    /// Whether it pays to go on with one job at a time, until none has a better place.
    const DESCENDS: bool;
    /// The first and the last temperature of a round, in mean lengths of an operation.
    const TEMPERATURES: (f64, f64);

    fn remove(&mut self, jobs: &[usize]);
    /// Gives the new makespan.
    fn insert(&mut self, job: usize, rng: &mut Rng) -> Time;
    fn save(&self) -> Self::State;
    /// Something is removed before anything else is asked of the shop.
    fn restore(&mut self, state: &Self::State);
    /// By job and operation.
    fn starts(&mut self) -> Vec<Vec<Time>>;
    /// The work since the last call.
    fn take_ticks(&mut self) -> u64;
    /// When a job starts, if jobs that are close in time should be taken out together.
    fn time_of(&self, _job: usize) -> Option<Time> {
        None
    }
}

pub struct IteratedGreedy<'a, S: Shop> {
    context: &'a Context<'a>,
    routes: Routes,
    shop: S,
    makespan: Time,
    /// The jobs that are out; the last goes in next.
    pending: Vec<usize>,
    /// All jobs, in the order in which the descent tries them.
    jobs: Vec<usize>,
    cursor: usize,
    /// The jobs that the descent has yet to try in vain.
    tries_left: usize,
    accepted: Option<(S::State, Time)>,
    /// A candidate that ends later is given up.
    ceiling: Time,
    best: Time,
    cooling: Cooling,
    offers: Offers,
    rng: Rng,
}

impl<'a, S: Shop> IteratedGreedy<'a, S> {
    pub fn new(context: &'a Context<'a>, shop: S, routes: Routes, mut rng: Rng) -> Self {
        let work: Vec<Time> = routes.jobs.iter().map(|job| job.iter().map(|it| it.length).sum()).collect();
        let mut jobs: Vec<usize> = (0..work.len()).collect();
        rng.shuffle(&mut jobs);
        // The longest goes in first [Nawaz et al. 1983].
        jobs.sort_by_key(|&job| work[job]);
        let tasks = context.problem.model.tasks.len();
        let mean = work.iter().map(|&it| it as f64).sum::<f64>() / tasks as f64;
        let (first, last) = S::TEMPERATURES;
        Self {
            context,
            shop,
            makespan: 0,
            pending: jobs.clone(),
            cursor: 0,
            tries_left: if S::DESCENDS { jobs.len() } else { 0 },
            accepted: None,
            ceiling: Time::MAX,
            best: Time::MAX,
            cooling: Cooling::new(first * mean, last * mean, 500 * (tasks * jobs.len()) as u64),
            jobs,
            offers: Offers::default(),
            routes,
            rng,
        }
    }

    fn step(&mut self) {
        if let Some(job) = self.pending.pop() {
            self.makespan = self.shop.insert(job, &mut self.rng);
            if !S::DESCENDS && self.makespan > self.ceiling {
                self.take_out();
            }
        } else if self.tries_left > 0 {
            self.cursor = (self.cursor + 1) % self.jobs.len();
            let job = self.jobs[self.cursor];
            self.shop.remove(&[job]);
            let makespan = self.shop.insert(job, &mut self.rng);
            self.tries_left = if makespan < self.makespan { self.jobs.len() } else { self.tries_left } - 1;
            self.makespan = makespan;
        } else {
            self.take_out();
        }
    }

    /// Keeps the candidate or goes back to the last, and begins the next.
    fn take_out(&mut self) {
        match &self.accepted {
            Some((state, makespan)) if self.makespan > self.ceiling => {
                self.shop.restore(state);
                self.makespan = *makespan;
            }
            Some(_) | None => self.accepted = Some((self.shop.save(), self.makespan)),
        }
        self.ceiling = self.makespan.saturating_add(self.cooling.allowance(&mut self.rng));
        self.rng.shuffle(&mut self.jobs);
        let count = self.rng.usize(S::REMOVED).min(self.jobs.len() - 1);
        if let Some(centre) = self.shop.time_of(self.jobs[0]).filter(|_| self.rng.bool()) {
            let near = (2 * count).min(self.jobs.len());
            self.jobs.sort_by_key(|&job| self.shop.time_of(job).map(|time| time.abs_diff(centre)));
            self.rng.shuffle(&mut self.jobs[..near]);
        }
        self.pending.clear();
        self.pending.extend(&self.jobs[..count]);
        self.shop.remove(&self.pending);
        self.tries_left = if S::DESCENDS { self.jobs.len() } else { 0 };
    }
}

impl<S: Shop> Worker for IteratedGreedy<'_, S> {
    fn take_turn(&mut self) -> Turn {
        let mut ticks = 0;
        let mut found = None;
        while ticks < SLICE {
            self.step();
            ticks += 20 + self.shop.take_ticks();
            if self.pending.is_empty() && self.makespan < self.best.min(self.context.incumbent.objective()) {
                self.best = self.makespan;
                found = Some(self.shop.starts());
            }
        }
        self.cooling.advance(ticks, self.context.incumbent.limits);
        let found = found.map(|starts| self.routes.schedule(self.context.problem.model, &starts));
        self.offers.end_turn(self.context, ticks, found)
    }
}
