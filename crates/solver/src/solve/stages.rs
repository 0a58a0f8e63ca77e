//! A solve, stage by stage: each rank of the objective in turn, then due dates and priorities, fewer pauses, fewer
//! moves from an earlier schedule, and earlier or later starts.

use std::sync::Arc;

use gantline_model::{Model, Outcome, Schedule, Score, Status, Sum, check_schedule};

use super::planned::{self, Outset};
use super::stage::{self, Known};
use crate::base::error::SolveError;
use crate::base::limits::Limits;
use crate::base::options::{Method, Options};
use crate::exact::tidy;
use crate::problem::Problem;
use crate::problem::goal::{Goal, Measure, stays, sum_range};
use crate::problem::objective::evaluate;
use crate::solve::Progress;
use crate::solve::replanning::held_back;
use crate::worker::NONE;

/// A rank that has a schedule and is not the last gives way after this share of what is left.
const SHARE_OF_EARLIER_RANK: f64 = 0.75;
/// The tie-breaks give way after this share of what the search has left.
const SHARE_OF_TIE_BREAKS: f64 = 0.7;
/// The repair of an earlier schedule gives way after this share.
const SHARE_OF_REPAIR: f64 = 0.1;
/// The search leaves the rest to the removal of moves, to the tie-breaks, to that of pauses, or to the last shifts.
const SHARE_BEFORE_MOVES: f64 = 0.7;
const SHARE_BEFORE_TIE_BREAKS: f64 = 0.8;
const SHARE_BEFORE_PAUSES: f64 = 0.9;
const SHARE_BEFORE_SHIFTS: f64 = 0.9;
const SHARE_BEFORE_TIDYING: f64 = 0.995;
/// The work spent on removing pauses or moves: so much, and so much more for each of the first few hundred.
const POLISH_WORK: (u64, u64) = (30_000, 5_000);

#[derive(Clone, Copy)]
pub struct Run<'a> {
    pub model: &'a Model,
    pub options: &'a Options,
    pub limits: &'a Limits,
    pub on_progress: Option<Progress<'a>>,
    /// An outcome for the same model and ranks, to go on from.
    pub resumed: Option<&'a Outcome>,
}

/// What a brief search gets: a share of what is left, work for so many items, and a bound if one is known.
#[derive(Clone, Copy)]
struct Effort {
    share: f64,
    count: usize,
    bound: Option<i64>,
}

impl Run<'_> {
    /// Minimises the ranks in turn, under the caps. Once it has a schedule, it takes at most `share` of
    /// the time and work that are left.
    pub fn minimise(&self, ranks: &[Sum], mut caps: Vec<(Sum, i64)>, share: f64) -> Result<Outcome, SolveError> {
        let Self { model, options, limits, .. } = *self;
        let goal = |rank: &Sum, caps: &[(Sum, i64)]| Goal { measure: Measure::Sum(rank.clone()), caps: caps.to_vec() };
        let least = |rank: &Sum| {
            let at_once = goal(rank, &[]).range(model, 0)?.0;
            // A measure that rewards delay is least at the horizon, which such a model must have.
            let in_the_end = sum_range(model, rank, model.horizon.unwrap_or(0)).0;
            Ok(in_the_end.clamp(i64::MIN.into(), at_once.into()) as i64)
        };
        let mut bounds = ranks.iter().map(least).collect::<Result<Vec<i64>, SolveError>>()?;
        let may_pause = model.tasks.iter().any(|task| task.split.limits().is_some());
        // With nothing to minimise, any schedule will do.
        let is_choosy = options.method == Method::Auto && ranks.iter().any(|rank| !rank.terms.is_empty());
        let tie_breaks = if is_choosy { planned::tie_breaks(model) } else { Vec::new() };
        let outset = if is_choosy { Outset::of(model) } else { Outset::default() };
        let own_share = match options.earlier {
            Some(_) => SHARE_BEFORE_MOVES,
            None if !tie_breaks.is_empty() => SHARE_BEFORE_TIE_BREAKS,
            None if may_pause => SHARE_BEFORE_PAUSES,
            None if planned::needs_shifting(model) => SHARE_BEFORE_SHIFTS,
            None => SHARE_BEFORE_TIDYING,
        };
        let end = limits.mark(share * own_share);
        let repaired = options.earlier.as_ref().map(|earlier| self.repair(earlier)).transpose()?.flatten();
        let resumed = self.resumed.and_then(|resumed| resumed.schedule.clone()).map(Arc::new);
        let repaired = repaired.or_else(|| resumed.is_none().then(|| self.opening(&outset, &caps))?);
        let mut best = repaired.clone().or(resumed);
        let mut is_proved = true;
        for (at, rank) in ranks.iter().enumerate() {
            let problem = match Problem::new(model, goal(rank, &caps)) {
                // A rank that is beyond the solver's reach stays unproved; it does not cost the schedule.
                Err(_) if best.is_some() => break,
                problem => problem?,
            };
            limits.begin_stage(if at + 1 < ranks.len() {
                limits.mark_towards(end, SHARE_OF_EARLIER_RANK)
            } else {
                end
            });
            // A later rank's bound holds only among schedules that are best in the earlier ones.
            let with_bound = |bound: i64| {
                bounds
                    .iter()
                    .zip(0..)
                    .map(|(&own, rank)| if rank == at && is_proved { bound } else { own })
                    .collect::<Vec<_>>()
            };
            let listener = |best: Option<&Schedule>, bound: i64| {
                self.on_progress
                    .inspect(|on_progress| on_progress(&self.outcome(ranks, best.cloned(), with_bound(bound))));
            };
            let resumed_bounds = self.resumed.and_then(|resumed| resumed.bound.as_ref()).map(Score::values);
            let resumed_bounds = resumed_bounds.filter(|resumed| is_proved && resumed[..at] == bounds[..at]);
            let known =
                Known { schedule: best, bound: resumed_bounds.map(|bounds| bounds[at]).max(outset.bound(model, rank)) };
            let (found, bound) = stage::minimise(&problem, options, limits, known, &listener)?;
            bounds = with_bound(bound);
            best = found;
            let Some(best) = &best else { break };
            caps.push((rank.clone(), evaluate(model, best, rank)));
            is_proved &= bound == caps[caps.len() - 1].1;
        }
        let searched = best.as_ref().map(|best| self.score(ranks, best));
        // The repaired schedule has the fewest moves to begin with, if the search has not beaten it.
        let best = repaired.filter(|repaired| Some(self.score(ranks, repaired)) == searched).or(best);
        let finish = |best: Arc<Schedule>| {
            // A caller that cannot wait for the later stages takes the last schedule that it was told of.
            if let Some(on_progress) = self.on_progress.filter(|_| is_choosy && planned::needs_shifting(model))
                && let Some(shifted) = planned::shifted(model, &best, &caps, options.earlier.is_none())
            {
                on_progress(&self.outcome(ranks, Some(shifted), bounds.clone()));
            }
            let best = self.break_ties(best, &tie_breaks, &outset, &mut caps, share)?;
            let is_settled = options.earlier.is_none() && outset.schedule.as_ref() == Some(&*best);
            self.polish(best, caps, share, is_settled)
        };
        let outcome = self.outcome(ranks, best.map(finish).transpose()?, bounds);
        self.on_progress.filter(|_| outcome.objective < searched).inspect(|on_progress| on_progress(&outcome));
        Ok(outcome)
    }

    /// The schedule that a planner's file comes with, if it is worth starting from.
    fn opening(&self, outset: &Outset, caps: &[(Sum, i64)]) -> Option<Arc<Schedule>> {
        let schedule = outset.schedule.as_ref().filter(|_| caps.is_empty() && self.options.earlier.is_none())?;
        self.announce(schedule);
        Some(Arc::new(schedule.clone()))
    }

    /// The earlier schedule if it is still valid; otherwise one in which tasks are only put off, if that is found soon.
    fn repair(&self, earlier: &Schedule) -> Result<Option<Arc<Schedule>>, SolveError> {
        let found = if check_schedule(self.model, earlier).is_empty() {
            Some(Arc::new(earlier.clone()))
        } else {
            let model = held_back(self.model, earlier, |_, _| true);
            let problem = Problem::new(&model, Goal { measure: Measure::Sum(Sum::default()), caps: Vec::new() })?;
            let work = POLISH_WORK.0 + POLISH_WORK.1 * model.tasks.len().min(300) as u64;
            self.limits.begin_trial(self.limits.mark(SHARE_OF_REPAIR).or_after(self.limits, work));
            stage::minimise(&problem, self.options, self.limits, Known::default(), &|_, _| {})?.0
        };
        found.iter().for_each(|found| self.announce(found));
        Ok(found)
    }

    /// Reports a schedule that was there before the search.
    fn announce(&self, schedule: &Schedule) {
        if let Some(on_progress) = self.on_progress {
            let ranks = &self.model.objective.ranks;
            let mut outcome = self.outcome(ranks, Some(schedule.clone()), vec![i64::MIN; ranks.len()]);
            outcome.bound = None;
            on_progress(&outcome);
        }
    }

    /// Lowers each sum in turn with a little work, and adds it to the caps. A schedule gives way only to a better one.
    fn break_ties(
        &self,
        mut best: Arc<Schedule>,
        sums: &[Sum],
        outset: &Outset,
        caps: &mut Vec<(Sum, i64)>,
        share: f64,
    ) -> Result<Arc<Schedule>, SolveError> {
        let model = self.model;
        let share = share * SHARE_OF_TIE_BREAKS;
        for (at, sum) in sums.iter().enumerate() {
            let (before, bound) = (evaluate(model, &best, sum), outset.bound(model, sum));
            if before > bound.unwrap_or(0) {
                let left = sums.len() - at;
                let effort = Effort { share: share / left as f64, count: model.tasks.len().min(300) / left, bound };
                let found = self.search_briefly(Measure::Sum(sum.clone()), best.clone(), caps, effort)?;
                best = if evaluate(model, &found, sum) < before { found } else { best };
            }
            caps.push((sum.clone(), evaluate(model, &best, sum)));
        }
        Ok(best)
    }

    /// A schedule that `is_settled` is the one that a planner's file came with, and is only shifted.
    fn polish(
        &self,
        best: Arc<Schedule>,
        caps: Vec<(Sum, i64)>,
        share: f64,
        is_settled: bool,
    ) -> Result<Schedule, SolveError> {
        if self.options.method != Method::Auto {
            return Ok(Arc::unwrap_or_clone(best));
        }
        let earlier = self.options.earlier.as_ref();
        let share = share * SHARE_BEFORE_TIDYING;
        let mut best =
            self.lessen(Measure::Pauses, best, &caps, if earlier.is_some() { share / 3.0 } else { share })?;
        let mut model = std::borrow::Cow::Borrowed(self.model);
        if let Some(earlier) = earlier {
            best = self.lessen(Measure::Moves(earlier.clone()), best, &caps, share)?;
            *model.to_mut() = held_back(self.model, earlier, |task, before| stays(before, best.tasks[task].as_ref()));
        }
        let tidied = (!is_settled).then(|| tidy::start_early(&model, &best, caps.clone(), &self.limits.for_tidying()));
        let best = tidied.flatten().unwrap_or_else(|| Arc::unwrap_or_clone(best));
        let needs_shifting = is_settled || planned::needs_shifting(self.model);
        let shifted = needs_shifting.then(|| planned::shifted(self.model, &best, &caps, earlier.is_none()));
        Ok(shifted.flatten().unwrap_or(best))
    }

    /// Spends a little work on lowering a count within the caps.
    fn lessen(
        &self,
        measure: Measure,
        best: Arc<Schedule>,
        caps: &[(Sum, i64)],
        share: f64,
    ) -> Result<Arc<Schedule>, SolveError> {
        match (Goal { measure: measure.clone(), caps: Vec::new() }).value(self.model, &best) {
            0 => Ok(best),
            count => self.search_briefly(measure, best, caps, Effort { share, count: count as usize, bound: None }),
        }
    }

    fn search_briefly(
        &self,
        measure: Measure,
        best: Arc<Schedule>,
        caps: &[(Sum, i64)],
        Effort { share, count, bound }: Effort,
    ) -> Result<Arc<Schedule>, SolveError> {
        let Self { model, options, limits, .. } = *self;
        // Only the engine lowers a count, whereas local searches take sums too.
        let is_in_reach = |problem: &Problem| {
            !problem.goal.is_tie_break() || problem.size.encoding_ticks(tidy::most_pauses(&best)).is_some()
        };
        let Some(problem) = Problem::new(model, Goal { measure, caps: caps.to_vec() }).ok().filter(is_in_reach) else {
            return Ok(best);
        };
        limits.begin_stage(limits.mark(share).or_after(limits, POLISH_WORK.0 + POLISH_WORK.1 * count.min(300) as u64));
        let known = Known { schedule: Some(best.clone()), bound };
        Ok(stage::minimise(&problem, options, limits, known, &|_, _| {})?.0.unwrap_or(best))
    }

    fn score(&self, ranks: &[Sum], schedule: &Schedule) -> Score {
        Score::ranked(ranks.iter().map(|rank| evaluate(self.model, schedule, rank)).collect())
    }

    fn outcome(&self, ranks: &[Sum], best: Option<Schedule>, bounds: Vec<i64>) -> Outcome {
        let objective = best.as_ref().map(|best| self.score(ranks, best));
        let bound = (bounds[0] != NONE).then(|| Score::ranked(bounds));
        let mut outcome = Outcome::new(match (&objective, &bound) {
            (None, None) => Status::Infeasible,
            (None, Some(_)) => Status::Unknown,
            _ if objective == bound => Status::Optimal,
            _ => Status::Feasible,
        });
        outcome.schedule = best;
        outcome.objective = objective;
        outcome.bound = bound;
        (outcome.seconds, outcome.statistics) = (self.limits.elapsed().as_secs_f64(), self.limits.statistics());
        outcome
    }
}
