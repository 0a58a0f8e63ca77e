//! The breakout method for the least weighted peaks: the tasks are fitted under capacities that cost less than the
//! incumbent's peaks. Capacity passes from the resource whose overloads have the lowest price to that with the highest.

use fastrand::Rng;
use gantline_model::{Feature, Term, Time};

use super::layout::Layout;
use super::{MOST_CUMULATIVES, MOST_DEMAND};
use crate::base::limits::SLICE;
use crate::local::offers::{IDLE_TURN, Offers};
use crate::local::serial::MOST_TASKS_FOR_DENSE;
use crate::problem::profile::dense;
use crate::problem::project::{Cumulative, Project, starts_of};
use crate::problem::relaxation::cumulatives_of;
use crate::worker::{Context, Turn, Worker};

const ROUNDS_PER_TRADE: u32 = 300;
const ROUNDS_PER_ATTEMPT: u32 = 6000;

/// A resource whose capacity is to be chosen.
struct Crew {
    weight: i64,
    least: i64,
    most: i64,
    capacity: i64,
    /// The prices of its overloads since the last trade, for each unit of its weight.
    strain: f64,
}

struct Levelling<'a> {
    context: &'a Context<'a>,
    layout: Layout,
    crews: Vec<Crew>,
    /// The objective that the capacities are to beat, and the rounds spent on that.
    to_beat: i64,
    rounds: u32,
    offers: Offers,
    rng: Rng,
}

pub fn worker<'a>(context: &'a Context<'a>, rng: Rng) -> Option<Box<dyn Worker + 'a>> {
    let (problem, windows) = (context.problem, &context.windows);
    let (model, project) = (problem.model, &problem.project);
    let mut terms = problem.goal.sums().flat_map(|sum| &sum.terms).filter(|it| it.1 > 0);
    let (Some(&(Term::Peak, weight)), None) = (terms.next(), terms.next()) else { return None };
    let is_covered = problem.is_plain()
        && !problem.features.has(Feature::Levels)
        && project.len() <= MOST_TASKS_FOR_DENSE
        && dense::suits(project.durations.iter().copied(), problem.horizon)
        && windows.earliest.iter().zip(&windows.tails).all(|(earliest, tail)| earliest + tail <= problem.horizon);
    is_covered.then_some(())?;
    let holds = model.tasks.iter().map(|task| &task.modes[0]).zip(project.durations.iter().copied());
    let mut cumulatives = Vec::new();
    let mut crews = Vec::new();
    for (cumulative, resource) in cumulatives_of(model, holds).into_iter().zip(&model.resources) {
        let Some(largest) = cumulative.holders.iter().map(|holder| holder.demand).max() else { continue };
        let all: i64 = cumulative.holders.iter().map(|holder| holder.demand).sum();
        (all <= MOST_DEMAND).then_some(())?;
        let energy: i64 = cumulative.holders.iter().map(|holder| holder.demand * holder.length).sum();
        let (weight, most) = (weight.checked_mul(resource.as_renewable()?.peak_weight)?, cumulative.capacity.min(all));
        let least = if weight == 0 { most } else { largest.max((energy - 1) / problem.horizon + 1).min(most) };
        crews.push(Crew { weight, least, most, capacity: most, strain: 0.0 });
        cumulatives.push(Cumulative { capacity: most, ..cumulative });
    }
    (1..=MOST_CUMULATIVES).contains(&crews.len()).then_some(())?;
    let layout = Layout::new(Project { cumulatives, ..project.clone() }, windows.clone());
    Some(Box::new(Levelling { context, layout, crews, to_beat: i64::MAX, rounds: 0, offers: Offers::default(), rng }))
}

impl Levelling<'_> {
    fn cost(&self) -> i64 {
        self.crews.iter().map(|crew| crew.weight * crew.capacity).sum()
    }

    fn resize(&mut self, crew: usize, by: i64) {
        self.crews[crew].capacity += by;
        self.layout.add_capacity(crew, by);
    }

    /// Brings the capacities down to the peaks of the layout.
    fn trim(&mut self) {
        for index in 0..self.crews.len() {
            let crew = &self.crews[index];
            let spare = self.layout.spare_capacity(index).clamp(0, crew.capacity - crew.least);
            self.resize(index, -spare);
        }
    }

    /// Lowers the capacities under least strain, other than `spared`, until they beat the objective. False if none can.
    fn economise(&mut self, spared: Option<usize>) -> bool {
        while self.cost() >= self.to_beat {
            let open = (0..self.crews.len()).filter(|&at| self.crews[at].capacity > self.crews[at].least);
            let key =
                |at: usize| (Some(at) == spared, ((1.0 + self.crews[at].strain) * (1.0 + self.rng.f64())).to_bits());
            let Some((_, index)) = open.clone().map(key).zip(open).min() else { return false };
            let crew = &mut self.crews[index];
            crew.strain = 2.0 * crew.strain + 1.0;
            // Large amounts go down in larger steps, while that is easy.
            let stride = if self.rounds < 4 { 1 + (crew.capacity - crew.least) / 64 } else { 1 };
            self.resize(index, -stride);
        }
        true
    }

    fn trade(&mut self) {
        let open = (0..self.crews.len()).filter(|&at| self.crews[at].capacity < self.crews[at].most);
        let neediest = open.max_by_key(|&at| self.crews[at].strain.to_bits());
        neediest.into_iter().for_each(|index| self.resize(index, 1));
        self.economise(neediest);
        self.crews.iter_mut().for_each(|crew| crew.strain = 0.0);
    }

    fn load(&mut self, starts: Vec<Time>) {
        self.layout.load(starts.into_iter(), self.context.problem.horizon);
        self.crews.iter_mut().for_each(|crew| crew.capacity = crew.most);
        self.trim();
        self.rounds = 0;
    }
}

impl Worker for Levelling<'_> {
    fn take_turn(&mut self) -> Turn {
        let Some((best, objective)) = self.context.incumbent.best() else { return IDLE_TURN };
        let mut is_open = true;
        if objective < self.to_beat || self.rounds >= ROUNDS_PER_ATTEMPT {
            self.to_beat = objective;
            self.load(starts_of(&best));
            is_open = self.economise(None);
        }
        let mut found = None;
        while is_open && self.layout.ticks < SLICE {
            self.rounds += 1;
            if !self.layout.round(&mut self.rng) {
                found = Some(self.layout.starts().collect::<Vec<_>>());
                self.trim();
                self.to_beat = self.cost();
                is_open = self.economise(None);
                self.rounds = 0;
            } else if self.rounds.is_multiple_of(ROUNDS_PER_TRADE) {
                self.trade();
            } else if self.rounds.is_multiple_of(4) {
                for (index, crew) in self.crews.iter_mut().enumerate() {
                    crew.strain += self.layout.price_of_overloads(index) / crew.weight.max(1) as f64;
                }
            }
        }
        let found = found.map(|starts| self.context.problem.project.schedule(&starts));
        let turn = self.offers.end_turn(self.context, std::mem::take(&mut self.layout.ticks), found);
        Turn { is_done: turn.is_done || !is_open, ..turn }
    }
}
