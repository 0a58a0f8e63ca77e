//! Deals out the turns of one thread. A worker is built at its first turn, so that none delays the others.

use fastrand::Rng;

use super::shares::Account;
use super::team::Kind;
use super::{MOST_THREADS, Shared};
use crate::problem::size::FEW_PIECES;
use crate::worker::{Context, NONE, Worker};

/// Even a turn that does nothing counts for this many ticks, so that the others get theirs.
const LEAST_TICKS_OF_A_TURN: u64 = 1000;

/// An encoding cannot be built in turns. Once there is a schedule, a slow one waits until the improvers have had so many
/// ticks for each of its own beyond these.
const DELAY_PER_TICK: f64 = 20.0;
const QUICK_ENCODING: usize = 1_000_000;

struct Member<'a> {
    kind: Kind,
    worker: Option<Box<dyn Worker + 'a>>,
    account: Account,
    /// Its ticks, each divided by its share at the time. The least goes next.
    pass: f64,
}

pub fn run<'a>(context: &'a Context<'a>, shared: &'a Shared, thread: usize) {
    let (incumbent, limits) = (context.incumbent, context.incumbent.limits);
    let mut rng = Rng::with_seed(context.options.seed.wrapping_mul(MOST_THREADS as u64).wrapping_add(thread as u64));
    let member = |kind: Kind| {
        let (aim, generality) = kind.purpose();
        Member { kind, worker: None, account: Account::new(aim, generality), pass: 0.0 }
    };
    let kinds = Kind::of_thread(context, thread, shared.threads);
    let mut members: Vec<Member> = kinds.into_iter().map(member).collect();
    let mut thread_ticks = 0;
    let encoding_ticks = context.problem.size.encoding_ticks(FEW_PIECES).unwrap_or(0);
    let delay = DELAY_PER_TICK * encoding_ticks.saturating_sub(QUICK_ENCODING) as f64;
    while !limits.is_reached() {
        let Some(next) = (0..members.len()).min_by(|&a, &b| members[a].pass.total_cmp(&members[b].pass)) else {
            return;
        };
        if incumbent.objective() == NONE && members.iter().all(|member| member.kind.needs_a_schedule()) {
            return;
        }
        let member = &mut members[next];
        if member.worker.is_none() && member.pass < delay && member.kind.encodes() && incumbent.objective() != NONE {
            member.pass = delay;
            continue;
        }
        if member.worker.is_none() {
            member.worker = member.kind.build(context, shared, thread, rng.fork());
            if let Some(worker) = &member.worker {
                let (aim, generality) = member.kind.purpose();
                member.account = Account::new(aim, generality + worker.generality());
            }
        }
        let Some(turn) = member.worker.as_mut().map(|worker| worker.take_turn()) else {
            members.remove(next);
            continue;
        };
        limits.spend(turn.ticks);
        if limits.is_stage_over(incumbent.objective() != NONE) {
            limits.finish();
        }
        thread_ticks += turn.ticks;
        member.account.book(turn.ticks, turn.improved, thread_ticks);
        // A worker that has not been built may prove to have nothing to do, so it is no rival yet.
        let accounts = members.iter().filter(|member| member.worker.is_some()).map(|member| &member.account);
        let share = members[next].account.share(accounts, shared.outlook.phase(incumbent));
        members[next].pass += (turn.ticks + LEAST_TICKS_OF_A_TURN) as f64 / share;
        if turn.is_done {
            members.remove(next);
        }
    }
}
