//! Exact methods from the literature, as second opinions.
//!
//! They take the project, its longest paths and its horizon from the main solver, and some take a first
//! schedule from a heuristic. Every other inference, and so every proof, is their own.

pub mod irs;
mod machines;
mod ranking;
mod sat;
mod tree;
mod upper_bound;

use crate::base::error::SolveError;
use crate::base::options::Method;
use crate::problem::presolve::Halt;
use crate::worker::Context;

/// Beyond this many tasks, a search that starts with no schedule may not reach one within any usual limit.
pub const MOST_TASKS_UNAIDED: usize = 200;

pub fn is_second_opinion(method: Method) -> bool {
    matches!(method, Method::Sat | Method::Disjunctive | Method::Conflict | Method::Ranking)
}

/// Minimises the makespan. The inner error is a refusal.
pub fn run(context: &Context) -> Result<Result<(), SolveError>, Halt> {
    let Context { problem, incumbent, windows, options, .. } = context;
    let project = &problem.project;
    let method = options.method;
    let is_cumulative = project.cumulatives.iter().any(|cumulative| !cumulative.is_machine());
    let refuse = |cause: &str| Ok(Err(SolveError::Unsupported(format!("method {} {cause}", method.name()))));
    match method {
        Method::Disjunctive | Method::Conflict if is_cumulative => {
            return refuse("does not cover resources that hold several tasks at once");
        }
        Method::Ranking if is_cumulative && !ranking::may_postpone(project, windows) => {
            return refuse(
                "does not cover maximum lags, or links that let a successor start first, \
                 together with resources that hold several tasks at once",
            );
        }
        _ => {}
    }
    if project
        .cumulatives
        .iter()
        .any(|cumulative| cumulative.holders.iter().any(|holder| holder.demand > cumulative.capacity))
    {
        return Err(Halt::Infeasible);
    }
    incumbent.raise_root_bound(windows.critical_path());
    let is_aided = method != Method::Ranking || project.len() > MOST_TASKS_UNAIDED;
    if is_aided && !options.audit.without_heuristics {
        upper_bound::find(context)?;
    }
    if incumbent.limits.is_reached() {
        return Ok(Ok(()));
    }
    match method {
        Method::Sat => return Ok(sat::minimise(context)),
        Method::Disjunctive => machines::minimise(context, machines::disjunctive::branches),
        Method::Conflict => machines::minimise(context, machines::conflict::branches),
        _ => ranking::minimise(context),
    }
    Ok(Ok(()))
}

/// The latest end of a schedule that is still worth finding.
fn ceiling(context: &Context) -> gantline_model::Time {
    context.problem.horizon.min(context.incumbent.objective() - 1)
}
