//! Whose turn it is on a thread. A worker is built at its first turn, so that none delays the others.

use fastrand::Rng;

use super::Worker;
use super::board::NONE;
use super::context::Context;
use super::roles::Role;

pub const MOST_THREADS: usize = 256;

struct Member<'a> {
    role: Role,
    worker: Option<Box<dyn Worker + 'a>>,
    /// Its ticks, each divided by its share at the time. The least goes next.
    pass: f64,
    ticks: u64,
    ticks_at_last_success: u64,
}

impl Member<'_> {
    /// From 1 at a success down to 0, as the work since then comes to outweigh the work before.
    fn freshness(&self) -> f64 {
        ((self.ticks_at_last_success + 500_000) as f64 / (self.ticks + 500_000) as f64).powi(2)
    }
}

pub fn run(context: &Context, thread: usize, threads: usize) {
    let limits = context.board.limits;
    let mut rng = Rng::with_seed(context.options.seed.wrapping_mul(MOST_THREADS as u64).wrapping_add(thread as u64));
    let member = |role| Member { role, worker: None, pass: 0.0, ticks: 0, ticks_at_last_success: 0 };
    let mut team = Role::of_thread(context.options.search, thread, threads);
    let mut members: Vec<Member> = team.iter().copied().map(member).collect();
    while !limits.is_reached() {
        let Some(next) = (0..members.len()).min_by(|&a, &b| members[a].pass.total_cmp(&members[b].pass)) else {
            return;
        };
        if context.board.objective() == NONE && members.iter().all(|member| member.role.needs_a_schedule()) {
            return;
        }
        let member = &mut members[next];
        if member.worker.is_none() {
            member.worker = member.role.hire(context, thread, threads, rng.fork());
        }
        let Some(turn) = member.worker.as_mut().map(|worker| worker.take_turn()) else {
            members.remove(next);
            team.remove(next);
            continue;
        };
        limits.spend(turn.ticks);
        if limits.is_stage_over(context.board.objective() != NONE) {
            limits.finish();
        }
        member.ticks += turn.ticks;
        if turn.improved {
            member.ticks_at_last_success = member.ticks;
        }
        let (lasting, while_fresh) = member.role.share(context, &team);
        member.pass += (turn.ticks + 1000) as f64 / (lasting + while_fresh * member.freshness());
        if turn.is_done {
            members.remove(next);
            team.remove(next);
        }
    }
}
