//! A lower bound on any objective: each term bounded alone, by earliest ends and preemptive relaxations.

use gantline_model::exhaustive::TermCase;
use gantline_model::{Feature, Interval, Model, Term, Time};

use super::supply;
use crate::problem::Problem;
use crate::problem::goal::{Measure, sum_range};
use crate::problem::preemptive::{Job, one_machine};
use crate::problem::presolve::windows::Windows;
use crate::problem::presolve::{Halt, bounds};
use crate::problem::project::{Cumulative, FOREVER, Holder};
use crate::problem::relaxation::sure_cumulatives;

/// Above this, the squares of times in the mean-busy-time bound could overflow.
const LARGEST_SCALED_TIME: i128 = 1 << 60;

pub fn least_objective(problem: &Problem, windows: &Windows) -> Result<i64, Halt> {
    let (model, project) = (problem.model, &problem.project);
    let mut makespan = bounds::least_makespan(project, windows)?;
    let Measure::Sum(sum) = &problem.goal.measure else { return Ok(0) };
    if !problem.is_plain() {
        makespan = makespan.max(supply::least_makespan(problem, windows));
    }
    // The project's cumulatives leave out the tasks that let go in a pause, but their work counts here.
    let mut with_splits = Vec::new();
    if problem.features.has(Feature::Splitting) {
        with_splits = sure_cumulatives(model, |_| true);
        with_splits.retain(Cumulative::can_overload);
        for cumulative in &with_splits {
            // A latest start says nothing of the end of a task that pauses.
            let deadline = |holder: &Holder| {
                model.tasks[holder.task].deadline.into_iter().chain(model.horizon).fold(FOREVER, i64::min)
            };
            if cumulative.holders.iter().any(|holder| holder.demand > cumulative.capacity)
                || bounds::preemptive(cumulative, windows, |holder| -deadline(holder)) > 0
            {
                return Err(Halt::Infeasible);
            }
            makespan = makespan.max(bounds::preemptive(cumulative, windows, |_| 0));
        }
    }
    let cumulatives = if with_splits.is_empty() { &project.cumulatives } else { &with_splits };

    let end = |task: usize| project.end_of(task, &windows.earliest);
    let sure = model.tasks.iter().enumerate().filter(|(_, task)| !task.optional);
    let late =
        sure.clone().filter_map(|(index, task)| Some((i128::from(end(index) - task.due?), i128::from(task.weight))));
    let of_term = |term: Term| match term.case() {
        TermCase::Makespan => makespan.into(),
        TermCase::End(task) if !model[task].optional => end(task.index()).into(),
        TermCase::Tardiness => late.clone().map(|(by, weight)| weight * by.max(0)).sum(),
        TermCase::LateTasks => late.clone().filter(|late| late.0 > 0).map(|late| late.1).sum(),
        TermCase::MaxLateness if late.clone().next().is_some() => {
            let by_cumulatives = cumulatives.iter().map(|cumulative| {
                bounds::preemptive(cumulative, windows, |holder| -model.tasks[holder.task].due.unwrap_or(FOREVER))
            });
            late.clone().map(|late| late.0).chain(by_cumulatives.map(i128::from)).max().unwrap_or(0)
        }
        TermCase::Completion => {
            let alone: i128 = sure.clone().map(|(index, task)| i128::from(task.weight) * i128::from(end(index))).sum();
            alone
                + cumulatives
                    .iter()
                    .map(|cumulative| queueing(model, cumulative, windows, problem.horizon))
                    .fold(0, i128::max)
        }
        TermCase::Peak => least_peaks(problem, windows),
        TermCase::End(_)
        | TermCase::MaxLateness
        | TermCase::Earliness
        | TermCase::Cost
        | TermCase::SetupTime
        | TermCase::Measure(_) => sum_range(model, &term.into(), problem.horizon).0,
    };
    let total = sum
        .terms
        .iter()
        .map(|&(term, weight)| of_term(term).saturating_mul(weight.into()))
        .fold(0, i128::saturating_add);
    Ok(total.clamp(problem.range.0.into(), i128::from(problem.range.1) + i128::from(problem.is_horizon_safe)) as i64)
}

/// On each resource, the largest sure demand, or the sure work spread evenly over the time that it has.
fn least_peaks(problem: &Problem, windows: &Windows) -> i128 {
    let resources = problem.model.resources.iter().zip(sure_cumulatives(problem.model, |_| true));
    let weighted = resources.filter_map(|(resource, Cumulative { holders, .. })| {
        let first = holders.iter().map(|holder| windows.earliest[holder.task]).min()?;
        let last_end =
            |holder: &Holder| problem.model.tasks[holder.task].deadline.unwrap_or(FOREVER).min(problem.horizon);
        let time = i128::from(holders.iter().map(last_end).max()? - first).max(1);
        let work: i128 = holders.iter().map(|holder| i128::from(holder.length) * i128::from(holder.demand)).sum();
        let peak = holders.iter().map(|holder| holder.demand.into()).fold((work + time - 1) / time, i128::max);
        // Beyond a horizon that is not safe, the work could be spread thinner.
        Some(i128::from(resource.as_renewable()?.peak_weight) * if problem.is_horizon_safe { peak } else { 1 })
    });
    weighted.sum()
}

/// The least that waiting for the cumulative adds to the weighted ends of its holders.
fn queueing(model: &Model, cumulative: &Cumulative, windows: &Windows, horizon: Time) -> i128 {
    let holders = &cumulative.holders;
    let speed = if cumulative.is_machine() { 1 } else { cumulative.capacity };
    let work = |holder: &Holder| i128::from(holder.length) * i128::from(holder.demand.min(speed));
    let last_release = holders.iter().map(|holder| windows.earliest[holder.task]).fold(horizon, Time::max);
    if i128::from(last_release) * i128::from(speed) + holders.iter().map(work).sum::<i128>() > LARGEST_SCALED_TIME {
        return 0;
    }
    let jobs: Vec<Job> = holders
        .iter()
        .map(|holder| Job { release: windows.earliest[holder.task] * speed, work: work(holder) as Time })
        .collect();
    let weight = |job: usize| i128::from(model.tasks[holders[job].task].weight);
    let earliest_end = |job: usize| i128::from(windows.earliest[holders[job].task] + holders[job].length);

    // Least weight for each unit of work last gives the least weighted mean busy times, and a task ends
    // at least half its length after its mean.
    let mut by_ratio: Vec<usize> = (0..jobs.len()).collect();
    by_ratio.sort_by(|&a, &b| (weight(b) * work(&holders[a])).cmp(&(weight(a) * work(&holders[b]))));
    let mut ranks = vec![0; jobs.len()];
    by_ratio.into_iter().zip(0..).for_each(|(job, rank)| ranks[job] = rank);
    let delay = |(job, pieces): (usize, &Vec<Interval>)| {
        let moment: i128 =
            pieces.iter().map(|piece| i128::from(piece.end).pow(2) - i128::from(piece.start).pow(2)).sum();
        let twice_end = moment / (work(&holders[job]) * i128::from(speed)) + i128::from(holders[job].length);
        weight(job) * (twice_end - 2 * earliest_end(job))
    };
    let by_mean = one_machine(&jobs, |job, _| ranks[job]).iter().enumerate().map(delay).sum::<i128>().div_euclid(2);
    if speed > 1 {
        return by_mean;
    }
    // Shortest remaining time first gives the least sum of ends, which counts with the least weight.
    let ends = one_machine(&jobs, |_, left| left).into_iter().map(|pieces| i128::from(pieces[pieces.len() - 1].end));
    let waits: i128 = ends.enumerate().map(|(job, end)| end - earliest_end(job)).sum();
    by_mean.max(waits * (0..jobs.len()).map(weight).min().unwrap_or(0))
}
