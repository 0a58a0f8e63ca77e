//! A solve, stage by stage: each rank of the objective in turn, then fewer pauses, then earlier starts.

use std::sync::Arc;

use gantline_model::{Model, Outcome, Schedule, Score, Status, Sum, value};

use crate::limits::Limits;
use crate::portfolio::{self, NONE};
use crate::problem::Problem;
use crate::problem::goal::{Goal, Measure};
use crate::{Method, Options, Progress, SolveError, tidy};

/// A rank that has a schedule and is not the last gives way after this share of what is left.
const SHARE_OF_EARLIER_RANK: f64 = 0.75;
/// The search leaves the rest to the removal of pauses, or to the last left shift.
const SHARE_BEFORE_PAUSES: f64 = 0.9;
const SHARE_BEFORE_TIDYING: f64 = 0.995;
/// The work spent on removing pauses: so much, and so much more for each of them.
const PAUSE_WORK: (u64, u64) = (30_000, 5_000);

#[derive(Clone, Copy)]
pub struct Run<'a> {
    pub model: &'a Model,
    pub options: &'a Options,
    pub limits: &'a Limits,
    pub on_progress: Option<Progress<'a>>,
}

impl Run<'_> {
    /// Minimises the ranks in turn, under the caps. Once it has a schedule, it takes at most `share` of
    /// the time and work that are left.
    pub fn minimise(&self, ranks: &[Sum], mut caps: Vec<(Sum, i64)>, share: f64) -> Result<Outcome, SolveError> {
        let Self { model, options, limits, .. } = *self;
        let goal = |rank: &Sum, caps: &[(Sum, i64)]| Goal { measure: Measure::Sum(rank.clone()), caps: caps.to_vec() };
        let mut bounds =
            ranks.iter().map(|rank| Ok(goal(rank, &[]).range(model, 0)?.0)).collect::<Result<Vec<i64>, _>>()?;
        let may_pause = model.tasks.iter().any(|task| task.split.limits().is_some());
        let end = limits.mark(share * if may_pause { SHARE_BEFORE_PAUSES } else { SHARE_BEFORE_TIDYING });
        let (mut best, mut is_proved) = (None::<Arc<Schedule>>, true);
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
            let (found, bound) = portfolio::minimise(&problem, options, limits, best, &listener)?;
            (bounds, best) = (with_bound(bound), found);
            let Some(best) = &best else { break };
            caps.push((rank.clone(), value(model, best, rank)));
            is_proved &= bound == caps[caps.len() - 1].1;
        }
        let searched = best.as_ref().map(|best| self.score(ranks, best));
        let outcome = self.outcome(ranks, best.map(|best| self.polish(best, caps, share)).transpose()?, bounds);
        self.on_progress.filter(|_| outcome.objective < searched).inspect(|on_progress| on_progress(&outcome));
        Ok(outcome)
    }

    fn polish(&self, mut best: Arc<Schedule>, caps: Vec<(Sum, i64)>, share: f64) -> Result<Schedule, SolveError> {
        let Self { model, options, limits, .. } = *self;
        let goal = Goal { measure: Measure::Pauses, caps: caps.clone() };
        let pauses = goal.value(model, &best) as u64;
        if pauses > 0
            && options.method == Method::Auto
            && let Ok(problem) = Problem::new(model, goal)
            && problem.can_encode(tidy::most_pauses(&best), limits)
        {
            limits.begin_stage(
                limits
                    .mark(share * SHARE_BEFORE_TIDYING)
                    .or_after(limits, PAUSE_WORK.0 + PAUSE_WORK.1 * pauses.min(200)),
            );
            best = portfolio::minimise(&problem, options, limits, Some(best.clone()), &|_, _| {})?.0.unwrap_or(best);
        }
        let tidied = (options.method == Method::Auto)
            .then(|| tidy::start_early(model, &best, caps, &limits.for_tidying()))
            .flatten();
        Ok(tidied.unwrap_or_else(|| Arc::unwrap_or_clone(best)))
    }

    fn score(&self, ranks: &[Sum], schedule: &Schedule) -> Score {
        Score::ranked(ranks.iter().map(|rank| value(self.model, schedule, rank)).collect())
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
        (outcome.schedule, outcome.objective, outcome.bound) = (best, objective, bound);
        (outcome.seconds, outcome.statistics) = (self.limits.elapsed().as_secs_f64(), self.limits.statistics());
        outcome
    }
}
