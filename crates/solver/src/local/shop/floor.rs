//! A model as a shop: the graph of its skeleton, what the graph aims at, and the way back to the model.
//!
//! The graph overlooks crews. A good order on the machines spreads their work evenly, so little is lost when serial
//! generation fits it to them afterwards.

use gantline_model::{Feature, Features, Point, Task};

use super::aims::Aims;
use super::choices::Choices;
use super::graph::{Graph, Solution};
use crate::local::genetic::decoder_for;
use crate::local::guide::{Fitness, Guide, beyond_maximum};
use crate::local::serial::{Decoded, Decoder, GRAIN};
use crate::problem::FOR_OBJECTIVES;
use crate::problem::splitting::may_stay_whole;
use crate::worker::Context;

const ACCEPTED: Features = FOR_OBJECTIVES.and(&[
    Feature::Modes,
    Feature::Ranges,
    Feature::OpenRanges,
    Feature::Splitting,
    Feature::Breaks,
    Feature::Calendars,
    Feature::Setups,
    Feature::Stocks,
    Feature::StockCapacity,
]);
/// Delays that have not met the maximum lags after so many rounds are taken to chase each other.
const ROUNDS_OF_REPAIR: usize = 6;

pub struct Floor<'a> {
    context: &'a Context<'a>,
    pub guide: Guide<'a>,
    pub graph: Graph,
    pub aims: Aims,
    /// Only if there are crews.
    decoder: Option<Decoder>,
}

impl<'a> Floor<'a> {
    pub fn new(context: &'a Context<'a>) -> Option<Self> {
        let problem = context.problem;
        // A change of mode takes no heed of stocks.
        let chooses_stock = |task: &Task| {
            task.modes.iter().any(|it| it.consumes != task.modes[0].consumes || it.produces != task.modes[0].produces)
        };
        problem.model.tasks.iter().all(|task| may_stay_whole(task) && !chooses_stock(task)).then_some(())?;
        let has_crews = Choices::new(problem.model)?.has_crews;
        let mut guide = Guide::new(context, ACCEPTED).filter(|guide| guide.lead.is_some())?;
        guide.needs_checker |= problem.features.has(Feature::Stocks);
        let mut graph = Graph::new(&guide.skeleton)?;
        let aims = Aims::new(context, &guide, &mut graph);
        let decoder = if has_crews { Some(decoder_for(context, &guide)?) } else { None };
        Some(Self { context, guide, graph, aims, decoder })
    }

    pub fn has_crews(&self) -> bool {
        self.decoder.is_some()
    }

    /// Keeps up with the skeleton, and says whether the graph is new. `None` if there can be none.
    pub fn follow(&mut self) -> Option<bool> {
        let has_changed = self.guide.follow();
        if has_changed {
            self.graph = Graph::new(&self.guide.skeleton)?;
            self.aims = Aims::new(self.context, &self.guide, &mut self.graph);
            if self.has_crews() {
                self.decoder = Some(decoder_for(self.context, &self.guide)?);
            }
        }
        Some(has_changed)
    }

    /// As [`Guide::submit`], after a repair of the crews or of the maximum lags.
    pub fn submit(&mut self, solution: &Solution, ceiling: i64) -> (Fitness, bool) {
        if let Some(decoder) = &mut self.decoder {
            let mut keys: Vec<_> = solution.starts.iter().map(|start| GRAIN * start).collect();
            let mut decoded = Decoded { modes: solution.modes.clone(), ..Decoded::default() };
            decoder.modes.make_usable(&mut decoded.modes);
            decoder.modes.count(&decoded.modes);
            let is_whole = decoder.justify(&mut keys, false, &mut decoded, || false, self.context.incumbent.limits);
            self.guide.ticks += std::mem::take(&mut decoder.ticks);
            let is_valid = is_whole && decoder.modes.excess == 0;
            return if is_valid {
                self.guide.submit(decoder.schedule(&decoded), ceiling)
            } else {
                ((i64::MAX, 0), false)
            };
        }
        if self.guide.is_idle() && solution.makespan >= ceiling {
            return ((0, solution.makespan), false);
        }
        let repaired = (!self.guide.maximum_lags.is_empty()).then(|| self.repair(solution));
        match self.graph.schedule(repaired.as_ref().unwrap_or(solution)) {
            Some(schedule) => self.guide.submit(schedule, ceiling),
            None => ((i64::MAX, 0), false),
        }
    }

    /// Keeps the orders, and delays each operation that lies too far before a linked one.
    fn repair(&mut self, solution: &Solution) -> Solution {
        let mut graph = self.graph.clone();
        graph.load(&solution.starts, &solution.modes);
        for _ in 0..ROUNDS_OF_REPAIR {
            let delay = |link| {
                let excess = beyond_maximum(link, |at, point| graph.time(at as u32, point));
                let from = link.from.index() as u32;
                (excess > 0).then(|| (from, graph.time(from, Point::Start) + excess))
            };
            let releases: Vec<_> = self.guide.maximum_lags.iter().filter_map(delay).collect();
            if releases.is_empty() {
                break;
            }
            graph.hold_back(&releases);
        }
        self.graph.ticks = graph.ticks + 10 * u64::from(graph.none());
        let mut repaired = Solution::default();
        graph.store(&mut repaired);
        repaired
    }

    pub fn take_ticks(&mut self) -> u64 {
        std::mem::take(&mut self.graph.ticks) + std::mem::take(&mut self.guide.ticks)
    }
}
