//! Which workers a thread runs, and whose turn it is.
//!
//! A worker's share of its thread depends on whether a proof is in sight, and on how lately it
//! found a better schedule. A worker is built at its first turn, so that none delays the others.

use fastrand::Rng;

use super::Worker;
use super::board::NONE;
use super::context::Context;
use super::feasibility::Feasibility;
use super::iterative::Restarter;
use super::prober::Prober;
use super::prover::{Prover, Style};
use super::sequencer::Sequencer;
use crate::heuristic::{population, shop};
use crate::lns::Lns;
use crate::options::Search;

pub const MOST_THREADS: usize = 256;

/// A larger model that has a schedule is left to the improvers.
const MOST_TASKS_TO_PROVE: usize = 5000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Role {
    Feasibility,
    /// The heuristic made for this kind of model.
    Specialist,
    Prover(Style),
    Prober,
    Sequencer,
    Neighbourhoods,
}

struct Member<'a> {
    role: Role,
    worker: Option<Box<dyn Worker + 'a>>,
    /// Its ticks, each divided by its share at the time. The least goes next.
    pass: f64,
    ticks: u64,
    ticks_at_last_success: u64,
}

fn roles(search: Search, thread: usize, threads: usize) -> Vec<Role> {
    use Role::{Feasibility, Neighbourhoods, Prober, Prover, Sequencer, Specialist};
    match (search, thread) {
        (Search::Auto, _) if threads == 1 => {
            vec![Feasibility, Specialist, Prover(Style::Guided), Prober, Neighbourhoods, Sequencer]
        }
        (Search::Auto, 0) => vec![Feasibility, Prover(Style::Guided), Specialist, Neighbourhoods, Sequencer],
        (Search::Auto, 1) => vec![Specialist, Prover(Style::Roaming), Prober, Neighbourhoods],
        (Search::Auto, _) => vec![
            Specialist,
            Prover(if thread.is_multiple_of(2) { Style::Guided } else { Style::Roaming }),
            Neighbourhoods,
        ],
        (_, 0) => vec![Feasibility, Prover(Style::Roaming)],
        _ => vec![Prover(Style::Roaming)],
    }
}

/// Whether the specialist is iterative resource scheduling, which is good for first schedules and little more.
fn is_restarter(context: &Context) -> bool {
    context.problem.is_plain() && !context.windows.is_acyclic()
}

impl<'a> Member<'a> {
    fn hire(&self, context: &'a Context<'a>, thread: usize, threads: usize, rng: Rng) -> Option<Box<dyn Worker + 'a>> {
        let is_provable = context.problem.project.len() <= MOST_TASKS_TO_PROVE;
        let must_search = context.options.search != Search::Auto || context.board.objective() == NONE;
        Some(match self.role {
            Role::Feasibility => Box::new(Feasibility::new(context, rng)?),
            Role::Specialist if !context.has_time_for_a_pass() => return None,
            Role::Specialist if is_restarter(context) && is_provable => Box::new(Restarter::new(context, rng)?),
            Role::Specialist => shop::worker(context, rng.clone()).or_else(|| population::worker(context, rng))?,
            Role::Prover(style) if is_provable || must_search => {
                Box::new(Prover::new(context, style, thread, threads > 1)?)
            }
            Role::Prober if is_provable => Box::new(Prober::new(context)?),
            Role::Sequencer if is_provable && !context.windows.is_acyclic() => Box::new(Sequencer::new(context)?),
            Role::Prover(_) | Role::Prober | Role::Sequencer => return None,
            Role::Neighbourhoods => Box::new(Lns::new(context, rng)),
        })
    }

    /// Its weight among the workers of its thread.
    fn share(&self, context: &Context, has_specialist: bool) -> f64 {
        // From 1 at a success down to 0, as the work since then comes to outweigh the work before.
        let freshness = ((self.ticks_at_last_success + 500_000) as f64 / (self.ticks + 500_000) as f64).powi(2);
        let (problem, has_schedule) = (context.problem, context.board.objective() != NONE);
        let is_shop = || problem.project.pools.iter().all(|pool| pool.capacity == 1);
        let is_main_improver = is_restarter(context) || !has_specialist || !problem.goal.is_makespan();
        let (lasting, while_fresh) = match (self.role, context.outlook.is_hopeful(context.board)) {
            (Role::Feasibility, _) => (4.0, 0.0),
            (Role::Sequencer, _) => (0.2, 0.0),
            (Role::Prover(_), _) if !has_schedule => (1.0, 0.0),
            (Role::Prober | Role::Neighbourhoods, _) if !has_schedule => (0.05, 0.0),
            (Role::Specialist, _) if is_restarter(context) => (0.02, 0.5),

            (Role::Prover(_), true) => (1.0, 0.0),
            (Role::Prober, true) => (0.05, 0.0),
            (Role::Specialist, true) if is_shop() => (0.08, 2.0),
            (Role::Specialist, true) => (0.03, 0.3),
            (Role::Neighbourhoods, true) => (0.02, if is_main_improver { 0.4 } else { 0.05 }),

            (Role::Prover(Style::Guided), false) => (0.1, 0.5),
            (Role::Prover(Style::Roaming), false) => (0.03, 0.0),
            (Role::Prober, false) => (0.5, 0.0),
            (Role::Specialist, false) => (1.0, 1.0),
            (Role::Neighbourhoods, false) if is_main_improver => (1.0, 1.0),
            (Role::Neighbourhoods, false) => (if problem.is_plain() { 0.1 } else { 0.3 }, 1.0),
        };
        lasting + while_fresh * freshness
    }
}

pub fn run(context: &Context, thread: usize, threads: usize) {
    let limits = context.board.limits;
    let mut rng = Rng::with_seed(context.options.seed.wrapping_mul(MOST_THREADS as u64).wrapping_add(thread as u64));
    let member = |role| Member { role, worker: None, pass: 0.0, ticks: 0, ticks_at_last_success: 0 };
    let mut members: Vec<Member> = roles(context.options.search, thread, threads).into_iter().map(member).collect();
    while !limits.is_reached() {
        let Some(next) = (0..members.len()).min_by(|&a, &b| members[a].pass.total_cmp(&members[b].pass)) else {
            return;
        };
        if context.board.objective() == NONE && members.iter().all(|member| member.role == Role::Neighbourhoods) {
            return;
        }
        let has_specialist = members.iter().any(|member| member.role == Role::Specialist);
        let member = &mut members[next];
        if member.worker.is_none() {
            member.worker = member.hire(context, thread, threads, rng.fork());
        }
        let Some(turn) = member.worker.as_mut().map(|worker| worker.take_turn()) else {
            members.remove(next);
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
        member.pass += (turn.ticks + 1000) as f64 / member.share(context, has_specialist);
        if turn.is_done {
            members.remove(next);
        }
    }
}
