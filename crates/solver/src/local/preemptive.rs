//! Polynomial rules for tasks that split freely [Baptiste 1994, annex A].
//!
//! Where one of them is optimal, the root bound that rests on the same rule meets its schedule, and
//! the solve ends at once. So the rules claim nothing themselves.

use gantline_model::{Feature, Interval, Placement, Schedule, Term, Time, check_schedule};

use crate::problem::goal::Measure;
use crate::problem::preemptive::{Job, one_machine, set_pieces};
use crate::problem::splitting::splits_freely;
use crate::problem::{PLAIN, Problem};

/// McNaughton's rule: lay the jobs end to end, and cut that line into one length for each machine.
fn wrap_around(jobs: &[Job], machines: i64) -> Vec<Vec<Interval>> {
    let (release, work) = (jobs.iter().map(|job| job.release).max().unwrap_or(0), jobs.iter().map(|job| job.work));
    let length = work.clone().fold((work.sum::<Time>() + machines - 1) / machines, Time::max);
    let mut now = 0;
    let place = |job: &Job| {
        let (start, end) = (now, now + job.work);
        now = end % length.max(1);
        let stretches = if end <= length {
            vec![(start, end)]
        } else if job.work == length {
            vec![(0, length)]
        } else {
            vec![(0, now), (start, length)]
        };
        stretches.into_iter().map(|(start, end)| Interval::new(release + start, release + end)).collect()
    };
    jobs.iter().map(place).collect()
}

/// The schedule of the rule that suits the objective, for unlinked tasks that all need the same of one resource.
pub fn by_rule(problem: &Problem) -> Option<Schedule> {
    let (model, Measure::Sum(sum)) = (problem.model, &problem.goal.measure) else { return None };
    let uses = &model.tasks.first()?.modes[0].uses;
    let is_alike = model.tasks.iter().all(|task| splits_freely(task) && task.modes[0].uses == *uses);
    let (&[(resource, demand)], &[(term, _)]) = (&uses[..], &sum.terms[..]) else { return None };
    if !is_alike
        || demand == 0
        || !model.links.is_empty()
        || !problem.features.are_among(PLAIN.and(&[Feature::Splitting]))
    {
        return None;
    }
    let tasks = &model.tasks;
    let jobs: Vec<Job> =
        tasks.iter().map(|task| Job { release: task.release, work: task.modes[0].duration.least() }).collect();
    let pieces = match (model[resource].as_renewable()?.capacity / demand, term) {
        (1, Term::Completion) => one_machine(&jobs, |_, left| left),
        (1, Term::Makespan) => one_machine(&jobs, |job, _| tasks[job].deadline.unwrap_or(Time::MAX)),
        (1, _) => one_machine(&jobs, |job, _| tasks[job].due.unwrap_or(Time::MAX)),
        (machines @ 2.., Term::Makespan) => wrap_around(&jobs, machines),
        _ => return None,
    };
    let place = |pieces: Vec<Interval>| {
        let mut placement = Placement::new(0, 0);
        set_pieces(&mut placement, &pieces);
        Some(placement)
    };
    Some(Schedule::new(pieces.into_iter().map(place).collect()))
        .filter(|schedule| check_schedule(model, schedule).is_empty())
}
