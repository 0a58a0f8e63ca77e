//! The breakout method [Morris 1993]: fits the incumbent into a makespan one unit shorter, then repairs the
//! overloads and broken lags by weighted local search.
//!
//! A task with a violation moves to its cheapest start, and each violation that remains gains weight. A move is
//! much cheaper than decoding a schedule, and leaves the other tasks alone. The starts also serve as an order to
//! decode, which often gives a schedule long before the last violation is gone.

mod layout;
pub mod levelling;

use std::borrow::Cow;

use fastrand::Rng;
use gantline_model::Time;

use self::layout::Layout;
use super::serial::{self, Decoded, Decoder, GRAIN, Modes};
use crate::base::limits::SLICE;
use crate::problem::profile::{Dense, dense};
use crate::problem::project::{Cumulative, starts_of};
use crate::worker::{Context, Turn, Worker};

const MOST_TASKS: usize = 2000;
const MOST_CUMULATIVES: usize = 64;
const MOST_DEMAND: i64 = 1 << 23;
/// The rounds of one attempt are drawn from this range, evenly on a log scale.
const ROUNDS: (f64, f64) = (500.0, 4000.0);
const ROUNDS_PER_DECODING: u32 = 10;

struct Breakout<'a> {
    context: &'a Context<'a>,
    layout: Layout<'a>,
    decoder: Decoder<Dense<u64>>,
    decoded: Decoded,
    /// The makespan that this attempt is to beat, and the rounds that it has left.
    to_beat: Time,
    rounds_left: u32,
    rng: Rng,
}

pub fn worker<'a>(context: &'a Context<'a>, rng: Rng) -> Option<Box<dyn Worker + 'a>> {
    let problem = context.problem;
    let model = context.problem.model;
    let project = &context.problem.project;
    let is_exact_as_float =
        |cumulative: &Cumulative| cumulative.holders.iter().map(|holder| holder.demand).sum::<i64>() <= MOST_DEMAND;
    let is_covered = problem.is_plain()
        && problem.goal.is_only_makespan()
        && project.len() <= MOST_TASKS
        && project.cumulatives.len() <= MOST_CUMULATIVES
        && project.cumulatives.iter().all(is_exact_as_float)
        && !project.cumulatives.iter().all(Cumulative::is_machine)
        && serial::links_lead_forward(model);
    let modes = is_covered.then(|| Modes::new(model))??;
    let span = serial::span(model, &modes);
    dense::suits(project.durations.iter().copied(), span).then_some(())?;
    let decoder = Decoder::new(model, modes, false, |lanes| Dense::new(lanes, 0, span));
    let decoded = Decoded { modes: vec![0; project.len()], ..Decoded::default() };
    let layout = Layout::new(Cow::Borrowed(project), &context.windows);
    Some(Box::new(Breakout { context, layout, decoder, decoded, to_beat: 0, rounds_left: 0, rng }))
}

impl Breakout<'_> {
    /// False if the incumbent cannot be fitted into a shorter makespan.
    fn start_attempt(&mut self) -> bool {
        let Some((best, makespan)) = self.context.incumbent.best() else { return false };
        if makespan <= self.context.incumbent.bound()
            || !dense::suits(self.context.problem.project.durations.iter().copied(), makespan)
        {
            return false;
        }
        let cut = self.rng.i64(0..makespan);
        self.layout.load(starts_of(&best).into_iter().map(|start| start - Time::from(start >= cut)), makespan - 1);
        self.to_beat = makespan;
        self.rounds_left = (ROUNDS.0 * (ROUNDS.1 / ROUNDS.0).powf(self.rng.f64())) as u32;
        true
    }

    /// Offers the schedule that the order of the starts decodes to, even if it is only as good as the best.
    fn decode(&mut self) -> bool {
        let decoder = &mut self.decoder;
        let incumbent = self.context.incumbent;
        let mut keys: Vec<Time> = self.layout.starts().map(|start| GRAIN * start + self.rng.i64(0..GRAIN)).collect();
        let is_whole = decoder.justify(&mut keys, false, &mut self.decoded, || false, incumbent.limits);
        self.layout.ticks += std::mem::take(&mut decoder.ticks);
        let starts = || self.decoded.times.iter().copied().step_by(2).collect::<Vec<_>>();
        is_whole && self.decoded.makespan <= incumbent.objective() && self.context.offer_starts(&starts())
    }
}

impl Worker for Breakout<'_> {
    fn take_turn(&mut self) -> Turn {
        let mut improved = false;
        while self.layout.ticks < SLICE {
            if (self.rounds_left == 0 || self.context.incumbent.objective() < self.to_beat) && !self.start_attempt() {
                self.rounds_left = 0;
                self.layout.ticks += SLICE / 10;
                break;
            }
            self.rounds_left -= 1;
            if !self.layout.round(&mut self.rng) {
                improved |= self.context.offer_starts(&self.layout.starts().collect::<Vec<_>>());
                self.rounds_left = 0;
            } else if self.rounds_left.is_multiple_of(ROUNDS_PER_DECODING) {
                improved |= self.decode();
            }
        }
        Turn { ticks: std::mem::take(&mut self.layout.ticks), improved, is_done: false }
    }
}
