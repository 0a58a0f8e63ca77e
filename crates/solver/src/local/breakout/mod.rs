//! The breakout method [Morris 1993]: fits the incumbent into a makespan one unit shorter, then repairs the
//! overloads and broken lags by weighted local search.
//!
//! A task with a violation moves to its cheapest start, and each violation that remains gains weight. A move is
//! much cheaper than decoding a schedule, and leaves the other tasks alone. The starts also serve as an order to
//! decode, which often gives a schedule long before the last violation is gone.
//!
//! A model that is not plain is searched as a plain project in a coarse unit of time, without its breaks and setups.
//! Each order that is as good as any there is then decoded in full.

mod layout;
pub mod levelling;

use fastrand::Rng;
use gantline_model::{Feature, Term, Time};

use self::layout::Layout;
use super::genetic::{ACCEPTED, decoder_for};
use super::guide::Guide;
use super::serial::{Decoded, Decoder, GRAIN, MOST_TASKS_FOR_DENSE, Refiner, coarse_unit, coarsened};
use crate::base::limits::SLICE;
use crate::problem::presolve::windows::Windows;
use crate::problem::profile::dense;
use crate::problem::project::{Cumulative, starts_of};
use crate::problem::{PLAIN, relaxation};
use crate::worker::{Context, NONE, Turn, Worker};

const MOST_CUMULATIVES: usize = 64;
const MOST_DEMAND: i64 = 1 << 23;
/// The rounds of one attempt are drawn from this range, evenly on a log scale.
const ROUNDS: (f64, f64) = (500.0, 4000.0);
const ROUNDS_PER_DECODING: u32 = 10;
/// The plain project stands in for the model only while their makespans differ by at most one part in so many.
const LIKENESS: Time = 25;

/// The plain project that is searched.
struct Stage {
    layout: Layout,
    decoder: Decoder,
    /// Only if that is not the model itself.
    refiner: Option<Refiner>,
    /// The schedule from which attempts start, and the objective of the incumbent that was last compared with it.
    best: Decoded,
    followed: i64,
}

struct Breakout<'a> {
    context: &'a Context<'a>,
    guide: Guide<'a>,
    stage: Stage,
    decoded: Decoded,
    /// The rounds that this attempt has left.
    rounds_left: u32,
    /// Whether the plain project has proved too unlike the model.
    is_misled: bool,
    rng: Rng,
}

pub fn worker<'a>(context: &'a Context<'a>, rng: Rng) -> Option<Box<dyn Worker + 'a>> {
    let problem = context.problem;
    (problem.project.len() <= MOST_TASKS_FOR_DENSE && problem.goal.caps.is_empty()).then_some(())?;
    let guide = Guide::new(context, ACCEPTED.but(&[Feature::Modes, Feature::Splitting, Feature::Providers]))?;
    guide.lead.filter(|lead| lead.term == Term::Makespan)?;
    let stage = Stage::new(context, &guide)?;
    let decoded = Decoded { modes: vec![0; problem.project.len()], ..Decoded::default() };
    Some(Box::new(Breakout { context, guide, stage, decoded, rounds_left: 0, is_misled: false, rng }))
}

impl Stage {
    fn new(context: &Context, guide: &Guide) -> Option<Self> {
        let problem = context.problem;
        let unit = coarse_unit(&guide.skeleton)?;
        let is_itself = unit == 1 && problem.is_plain() && problem.goal.is_makespan() && guide.maximum_lags.is_empty();
        let coarse = (!is_itself).then(|| coarsened(&guide.skeleton, unit));
        let model = coarse.as_ref().unwrap_or(problem.model);
        let project = relaxation::project(model);
        let is_exact_as_float =
            |cumulative: &Cumulative| cumulative.holders.iter().map(|holder| holder.demand).sum::<i64>() <= MOST_DEMAND;
        let is_covered = project.cumulatives.len() <= MOST_CUMULATIVES
            && project.cumulatives.iter().all(is_exact_as_float)
            && !project.cumulatives.iter().all(Cumulative::is_machine);
        let decoder = is_covered.then(|| Decoder::new(model, PLAIN))?.filter(Decoder::is_dense)?;
        let refiner = if is_itself { None } else { Some(Refiner::new(decoder_for(context, guide)?, unit)) };
        let windows = Windows::new(&project, context.incumbent.limits).ok()?;
        let best = Decoded { makespan: Time::MAX, ..Decoded::default() };
        Some(Self { layout: Layout::new(project, windows), decoder, refiner, best, followed: NONE })
    }
}

impl Breakout<'_> {
    /// Takes up the incumbent as the schedule to start from, unless its order is worse in the plain project.
    fn follow(&mut self) -> Option<()> {
        let (best, objective) = self.context.incumbent.best()?;
        let stage = &mut self.stage;
        let is_new = std::mem::replace(&mut stage.followed, objective) != objective;
        let Some(unit) = stage.refiner.as_ref().map(|refiner| refiner.unit) else {
            stage.best = Decoded::of(&best, self.decoded.modes.clone(), 1);
            return Some(());
        };
        let keys: Vec<Time> = starts_of(&best);
        stage.decoder.decode(&keys, false, &mut self.decoded, || false, self.context.incumbent.limits).then_some(())?;
        self.is_misled |= (best.makespan() / unit - self.decoded.makespan).abs() > self.decoded.makespan / LIKENESS + 1;
        if self.decoded.makespan < stage.best.makespan.saturating_add(is_new.into()) || self.rng.u8(..4) == 0 {
            stage.best.clone_from(&self.decoded);
        }
        Some(())
    }

    /// False if the schedule to start from cannot be fitted into a shorter makespan.
    fn start_attempt(&mut self) -> bool {
        if self.follow().is_none() || self.context.incumbent.objective() <= self.context.incumbent.bound() {
            return false;
        }
        let Stage { layout, best, .. } = &mut self.stage;
        let makespan = best.makespan;
        if makespan <= layout.windows.critical_path()
            || !dense::suits(layout.project.durations.iter().copied(), makespan)
        {
            return false;
        }
        let cut = self.rng.i64(0..makespan);
        layout.load(best.times.iter().step_by(2).map(|&start| start - Time::from(start >= cut)), makespan - 1);
        self.rounds_left = (ROUNDS.0 * (ROUNDS.1 / ROUNDS.0).powf(self.rng.f64())) as u32;
        true
    }

    /// Offers the schedule that the order of the starts decodes to, even if it is only as good as the best.
    fn decode(&mut self) -> bool {
        let Stage { layout, decoder, refiner, best, .. } = &mut self.stage;
        let incumbent = self.context.incumbent;
        let mut keys: Vec<Time> = layout.starts().map(|start| GRAIN * start + self.rng.i64(0..GRAIN)).collect();
        let is_whole = decoder.justify(&mut keys, false, &mut self.decoded, || false, incumbent.limits);
        layout.ticks += std::mem::take(&mut decoder.ticks);
        if !is_whole || self.decoded.makespan > best.makespan {
            return false;
        }
        let Some(refiner) = refiner else {
            return self.context.offer_starts(&self.decoded.times.iter().copied().step_by(2).collect::<Vec<_>>());
        };
        if self.decoded.makespan < best.makespan {
            self.rounds_left = 0;
        }
        best.clone_from(&self.decoded);
        refiner.submit(&self.decoded, &mut self.guide, incumbent.limits, incumbent.objective().saturating_add(1))
    }
}

impl Worker for Breakout<'_> {
    fn take_turn(&mut self) -> Turn {
        let mut improved = false;
        if self.guide.follow() {
            let Some(stage) = Stage::new(self.context, &self.guide) else {
                return Turn { is_done: true, ..Turn::default() };
            };
            self.stage = stage;
            self.rounds_left = 0;
        }
        while self.stage.layout.ticks < SLICE {
            if (self.rounds_left == 0 || self.context.incumbent.objective() < self.stage.followed)
                && !self.start_attempt()
            {
                self.rounds_left = 0;
                self.stage.layout.ticks += SLICE / 10;
                break;
            }
            self.rounds_left -= 1;
            if !self.stage.layout.round(&mut self.rng) {
                improved |= match self.stage.refiner {
                    Some(_) => self.decode(),
                    None => self.context.offer_starts(&self.stage.layout.starts().collect::<Vec<_>>()),
                };
                self.rounds_left = 0;
            } else if self.rounds_left.is_multiple_of(ROUNDS_PER_DECODING) {
                improved |= self.decode();
            }
        }
        let ticks = std::mem::take(&mut self.stage.layout.ticks) + std::mem::take(&mut self.guide.ticks);
        Turn { ticks, improved, is_done: self.is_misled || self.guide.is_hopeless() }
    }
}
