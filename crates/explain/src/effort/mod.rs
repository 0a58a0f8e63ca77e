//! A schedule for a model that cannot be met: it misses the fewest hard dates, by the least in all, and then has the
//! best objective.
//!
//! The dates become due dates, whose late tasks and tardiness the solver's ordinary searches minimise. Where the
//! model's own objective cannot be a further rank of that, the dates are put off as found and the model is solved
//! again. A last search with a Boolean for each date then tries all other ways to miss as little.

mod causes;
mod softened;
mod standing;

use std::collections::HashMap;
use std::sync::Arc;
use std::time::Instant;

use gantline_model::{Miss, Model, Objective, Outcome, Rule, Schedule, Score, Statistics, Status, Time, Why, score};
use gantline_solver::{Method, Options, Progress, SolveError};

pub use self::causes::explain_misses;
use self::softened::Marked;
pub use self::softened::Softened;
use self::standing::{Found, Standing};
use crate::budget::Budget;

/// The search for the fewest misses gets this share of the limits, if another search has to follow it.
const SHARE_OF_COUNTING: f64 = 0.6;
/// Each question about a plan's dates gets this share of what is left.
const SHARE_OF_QUESTION: f64 = 0.2;

const NO_HELP: &str = "No schedule exists even if every deadline and other hard date may be missed.";
const NO_TIME: &str = "The limits were reached before a schedule that misses some dates was found.";

/// Solves the valid model `given`, and failing that misses some dates of `softened`, which has the same tasks.
/// The misses have no sentences yet: see [`explain_misses`].
pub fn best_effort(
    given: &Model,
    softened: &Softened,
    options: &Options,
    on_progress: Option<Progress>,
) -> Result<Outcome, SolveError> {
    let began = Instant::now();
    let solve = if softened.dates().is_empty() { gantline_solver::solve } else { gantline_solver::solve_or_give_up };
    let as_given = solve(given, options, on_progress)?;
    if as_given.schedule.is_some() || (as_given.status == Status::Unknown && softened.dates().is_empty()) {
        return Ok(as_given);
    }
    let mut search =
        Search { softened, options, on_progress, began, spent: as_given.statistics, standing: Standing::default() };
    search.standing.raise_bound(if as_given.status == Status::Infeasible { &[1, 1] } else { &[0, 0] });
    let is_hopeless = softened.dates().is_empty() || search.run()? == Status::Infeasible;
    let mut outcome = search.standing.outcome();
    if is_hopeless {
        outcome.status = Status::Infeasible;
    }
    if options.why && outcome.status == Status::Infeasible && outcome.schedule.is_none() {
        outcome.why = Some(search.why(given, is_hopeless));
    }
    outcome.statistics = search.spent;
    outcome.seconds = began.elapsed().as_secs_f64();
    Ok(outcome)
}

/// Gives its words to a checked answer that a best effort reported on the way, and that has to serve as the last.
pub fn conclude_early(model: &Model, outcome: &mut Outcome) {
    explain_misses(model, outcome);
    if outcome.status == Status::Infeasible && outcome.schedule.is_none() {
        outcome.why.insert(Why::default()).sentences.push(NO_TIME.to_owned());
    }
}

struct Search<'a> {
    softened: &'a Softened,
    options: &'a Options,
    on_progress: Option<Progress<'a>>,
    began: Instant,
    spent: Statistics,
    standing: Standing,
}

/// How a model's answers bear on the standing.
type Reading<'a> = &'a (dyn Fn(&mut Standing, &Outcome) + Sync);

impl Search<'_> {
    /// `Infeasible` if it is proved that missing dates does not help.
    fn run(&mut self) -> Result<Status, SolveError> {
        if self.softened.base.is_uncertain() {
            return self.plan();
        }
        let is_all = self.softened.is_objective_countable();
        let mut status = self.count(if is_all { 1.0 } else { SHARE_OF_COUNTING })?.status;
        if status == Status::Unknown && !is_all && self.has_limits_left() {
            status = self.count(1.0)?.status;
        }
        let Some(best) = self.standing.best.clone().filter(|_| !is_all && self.has_limits_left()) else {
            return Ok(status);
        };
        self.solve_moved(&best.misses, Some(&best.schedule), 1.0)?;
        if self.standing.is_least() && !self.standing.is_best() && self.has_limits_left() {
            self.solve_capped()?;
        }
        Ok(status)
    }

    /// Minimises the misses and their sum.
    fn count(&mut self, share: f64) -> Result<Outcome, SolveError> {
        let softened = self.softened;
        let counting = softened.counting();
        let is_uncertain = softened.base.is_uncertain();
        let mut options = self.options_for(share, Some(&counting));
        if self.standing.is_infeasible() && !is_uncertain && options.earlier.is_none() {
            let mut known = Outcome::new(Status::Unknown);
            let ranks = 0..counting.model.objective.ranks.len();
            known.bound = Some(Score::ranked(ranks.map(|rank| if rank < 2 { 1 } else { i64::MIN }).collect()));
            options = options.resume(&known);
        }
        self.solve(&counting.model, &options, &|standing, outcome| {
            outcome.bound.iter().for_each(|bound| standing.raise_bound(bound.values()));
            // A schedule for the worst durations is not yet a plan.
            if let Some(schedule) = outcome.schedule.as_ref().filter(|_| !is_uncertain) {
                standing.offer(found_in(softened, &counting, schedule));
            }
        })
    }

    /// Minimises the model's own objective with these dates put off, from a schedule that keeps them then.
    fn solve_moved(&mut self, misses: &[Miss], start: Option<&Schedule>, share: f64) -> Result<Status, SolveError> {
        let softened = self.softened;
        let model = softened.moved(misses);
        let options = resuming(self.options_for(share, None), &model, start);
        let put_off: HashMap<Rule, Time> = misses.iter().map(|miss| (miss.rule, miss.by)).collect();
        let is_only_way = misses.is_empty() || softened.dates().len() == 1;
        let outcome = self.solve(&model, &options, &|standing, outcome| {
            let Some((schedule, objective)) = outcome.schedule.clone().zip(outcome.objective.clone()) else { return };
            let actual = match model.is_uncertain() {
                true => misses.to_vec(),
                false => softened.misses(&schedule, |rule, date| Some(date + put_off.get(&rule)?)),
            };
            standing.offer(Found { schedule, misses: actual, objective, best_case: outcome.best_case });
            let is_best = standing.best.as_ref().is_some_and(|best| best.misses == misses);
            standing.raise_own_bound(outcome.bound.as_ref().filter(|_| is_only_way && is_best));
        })?;
        Ok(outcome.status)
    }

    /// Minimises the model's own objective over all ways to miss as little as the best schedule, which is the least.
    fn solve_capped(&mut self) -> Result<(), SolveError> {
        let softened = self.softened;
        let Some(best) = self.standing.best.clone() else { return Ok(()) };
        let [count, total] = best.shortfall();
        let Some(capped) = softened.capped(count, total) else { return Ok(()) };
        let start = capped.with_markers(&best.schedule);
        let options = resuming(self.options_for(1.0, None), &capped.model, Some(&start));
        let solved = self.solve(&capped.model, &options, &|standing, outcome| {
            outcome.schedule.iter().for_each(|schedule| standing.offer(found_in(softened, &capped, schedule)));
            standing.raise_own_bound(outcome.bound.as_ref());
        });
        match solved {
            // Its rules do not combine with criticality levels or a plan. The objective then stays unproved.
            Ok(_) | Err(SolveError::Unsupported(_)) => Ok(()),
            Err(error) => Err(error),
        }
    }

    /// With uncertain durations, the worst ones give a bound, and mostly dates that a plan can keep.
    fn plan(&mut self) -> Result<Status, SolveError> {
        let worst_case = self.count(SHARE_OF_COUNTING)?;
        let Some(schedule) = &worst_case.schedule else { return Ok(worst_case.status) };
        let misses = self.softened.misses(&self.softened.counting().without_markers(schedule), |_, _| None);
        let status = self.solve_moved(&misses, None, 1.0)?;
        if status != Status::Infeasible {
            return Ok(status);
        }
        let base = &self.softened.base;
        let undated = self.solve(base, &self.options_for(SHARE_OF_QUESTION, None), &|_, _| {})?;
        let Some((schedule, objective)) = undated.schedule.zip(undated.objective) else { return Ok(undated.status) };
        // No run of that plan ends after its guarantee.
        let guarantee = objective.value();
        let passed = self.softened.dates().iter().filter(|&&(_, date)| date < guarantee);
        let misses: Vec<_> = passed.map(|&(rule, date)| Miss::new(rule, guarantee - date)).collect();
        self.standing.offer(Found { schedule, misses: misses.clone(), objective, best_case: undated.best_case });
        self.bring_forward(misses)?;
        Ok(Status::Feasible)
    }

    /// Bisects each miss of a plan in turn. That leaves none larger than it must be, but need not leave the fewest.
    fn bring_forward(&mut self, mut misses: Vec<Miss>) -> Result<(), SolveError> {
        for index in 0..misses.len() {
            let mut least = 0;
            while least < misses[index].by && self.has_limits_left() {
                let mut trial = misses.clone();
                trial[index].by = if least == 0 { 0 } else { least.midpoint(misses[index].by) };
                let by = trial[index].by;
                trial.retain(|miss| miss.by > 0);
                match self.solve_moved(&trial, None, SHARE_OF_QUESTION)? {
                    Status::Optimal | Status::Feasible => misses[index].by = by,
                    Status::Infeasible | Status::Unknown => least = by + 1,
                }
            }
        }
        Ok(())
    }

    fn solve(&mut self, model: &Model, options: &Options, read: Reading) -> Result<Outcome, SolveError> {
        // Putting a date off can carry it past the model's limits.
        model.validate().map_err(|error| SolveError::Unsupported(format!("with its dates put off, {error}")))?;
        let listener = self.on_progress.map(|on_progress| {
            let (standing, began) = (&self.standing, self.began);
            move |so_far: &Outcome| {
                let mut standing = standing.clone();
                read(&mut standing, so_far);
                let mut outcome = standing.outcome();
                outcome.seconds = began.elapsed().as_secs_f64();
                on_progress(&outcome);
            }
        });
        let outcome = gantline_solver::solve(model, options, listener.as_ref().map(|listener| listener as _))?;
        read(&mut self.standing, &outcome);
        self.spent.work += outcome.statistics.work;
        self.spent.conflicts += outcome.statistics.conflicts;
        Ok(outcome)
    }

    /// With `share` of the limits that are left.
    fn options_for(&self, share: f64, marked: Option<&Marked>) -> Options {
        let mut options = self.options.clone();
        options.time_limit = options.time_limit.map(|limit| limit.saturating_sub(self.began.elapsed()).mul_f64(share));
        options.work_limit =
            options.work_limit.map(|limit| (limit.saturating_sub(self.spent.work) as f64 * share) as u64);
        options.resumed = None;
        if let Some((earlier, marked)) = options.earlier.as_mut().zip(marked) {
            *earlier = Arc::new(marked.with_markers(earlier));
        }
        // The other methods cover only the makespan. One of them asks for a plan.
        options.plan |= options.method == Method::Pcp;
        options.plan &= !self.softened.base.is_uncertain();
        options.method(Method::Auto)
    }

    fn has_limits_left(&self) -> bool {
        !Budget::new(&self.options_for(1.0, None)).is_spent()
    }

    fn why(&self, given: &Model, is_hopeless: bool) -> Why {
        let options = self.options_for(1.0, None);
        let mut why = if is_hopeless {
            let mut base = self.softened.base.clone();
            base.objective = Objective::default();
            base.measures.clear();
            crate::why(&base, &options)
        } else {
            crate::why(given, &options)
        };
        why.suggests_best_effort = false;
        why.sentences.insert(0, if is_hopeless { NO_HELP } else { NO_TIME }.to_owned());
        why
    }
}

fn found_in(softened: &Softened, marked: &Marked, with_markers: &Schedule) -> Found {
    let schedule = marked.without_markers(with_markers);
    let times: HashMap<Rule, Time> = marked.times(with_markers).collect();
    let misses = softened.misses(&schedule, |rule, _| times.get(&rule).copied());
    Found { misses, objective: score(&softened.base, &schedule), schedule, best_case: None }
}

/// A replan cannot resume. It keeps close to `start` instead, which has itself kept close to the earlier schedule.
fn resuming(mut options: Options, model: &Model, start: Option<&Schedule>) -> Options {
    let Some(start) = start else { return options };
    if options.earlier.is_some() {
        options.earlier = Some(Arc::new(start.clone()));
        return options;
    }
    let mut known = Outcome::new(Status::Feasible);
    known.objective = Some(score(model, start));
    known.schedule = Some(start.clone());
    options.resume(&known)
}
