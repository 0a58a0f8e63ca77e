//! Polynomial rules for tasks that split freely (Baptiste 1994, annex A).
//!
//! Where one of them is optimal, the root bound that rests on the same rule meets its schedule, and
//! the solve ends at once. So the rules claim nothing themselves.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use gantline_model::{Interval, Placement, Schedule, Term, Time, check_schedule};

use crate::problem::Problem;
use crate::problem::features::{Feature, splits_freely};
use crate::problem::goal::Measure;

#[derive(Clone, Copy)]
pub struct Job {
    pub release: Time,
    pub work: Time,
}

/// The pieces of each job if one machine always runs the job of the least `rank`, given its number and
/// the work that it has left. A job gives way only to one of a lower rank. A job without work has one empty piece.
pub fn one_machine<R: Ord>(jobs: &[Job], rank: impl Fn(usize, Time) -> R) -> Vec<Vec<Interval>> {
    let mut arrivals: Vec<usize> = (0..jobs.len()).collect();
    arrivals.sort_by_key(|&job| jobs[job].release);
    let (mut pieces, mut waiting, mut now) = (vec![Vec::<Interval>::new(); jobs.len()], BinaryHeap::new(), 0);
    for (order, next) in arrivals.into_iter().map(Some).chain([None]).enumerate() {
        let until = next.map_or(Time::MAX, |job| jobs[job].release);
        while now < until
            && let Some(Reverse((_, order, job, left))) = waiting.pop()
        {
            let (own, end): (&mut Vec<Interval>, Time) = (&mut pieces[job], until.min(now + left));
            let start = own.pop_if(|last| last.end == now).map_or(now, |last| last.start);
            own.push(Interval::new(start, end));
            waiting.extend(
                (end < now + left).then(|| Reverse((rank(job, now + left - end), order, job, now + left - end))),
            );
            now = end;
        }
        match next {
            Some(job) if jobs[job].work == 0 => pieces[job].push(Interval::new(until, until)),
            Some(job) => waiting.push(Reverse((rank(job, jobs[job].work), order, job, jobs[job].work))),
            None => {}
        }
        now = now.max(until);
    }
    pieces
}

/// Makes a placement cover these pieces, of which there is at least one.
pub fn set_pieces(placement: &mut Placement, pieces: &[Interval]) {
    (placement.start, placement.end) = (pieces[0].start, pieces[pieces.len() - 1].end);
    placement.pieces = if pieces.len() > 1 { pieces.to_vec() } else { Vec::new() };
}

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
    if !is_alike || demand == 0 || !model.links.is_empty() || !problem.features.are_among(&[Feature::Splitting]) {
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
