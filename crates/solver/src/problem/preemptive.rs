//! One machine on which jobs may be interrupted, run by a priority rule.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use gantline_model::{Interval, Placement, Time};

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
    placement.start = pieces[0].start;
    placement.end = pieces[pieces.len() - 1].end;
    placement.pieces = if pieces.len() > 1 { pieces.to_vec() } else { Vec::new() };
}
