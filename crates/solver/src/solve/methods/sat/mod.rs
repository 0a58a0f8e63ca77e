//! A Boolean for each task and period, with cover clauses found during propagation [Horbach 2009].

mod covers;
mod formula;
mod variants;

use gantline_engine::{Lit, Step};

use self::formula::Formula;
use super::ceiling;
use crate::base::error::SolveError;
use crate::base::limits::SLICE;
use crate::exact::search::Restarts;
use crate::problem::chaining::shift_left;
use crate::problem::project::starts_of;
use crate::worker::{Context, NONE};

/// Asks for a schedule that is shorter than the best until there is none, and keeps what it learns.
///
/// A formula that would not fit in memory or in the time that is left is not built, and the first schedule stands.
pub fn minimise(context: &Context) -> Result<(), SolveError> {
    let Context { incumbent, problem, .. } = context;
    let limits = incumbent.limits;
    let variants = match variants::within(context, ceiling(context)) {
        Ok((variants, ticks)) if limits.has_time_for(ticks) => variants,
        Err(refusal) if incumbent.objective() == NONE => return Err(refusal),
        Ok(_) | Err(_) => return Ok(()),
    };
    let Some(mut formula) = Formula::new(problem.model, variants, limits) else { return Ok(()) };
    if context.options.audit.explanations {
        formula.engine.audit_explanations();
    }
    let mut restarts = Restarts::luby(100);
    let mut charged = 0;
    while !limits.is_reached() {
        let engine = &mut formula.engine;
        limits.spend(engine.ticks() - std::mem::replace(&mut charged, engine.ticks()));
        match engine.step(engine.ticks() + SLICE) {
            Step::Refuted => {
                incumbent.raise_bound(ceiling(context) + 1);
                break;
            }
            Step::Paused => {}
            Step::Learnt { glue } => {
                limits.count_conflicts(1);
                restarts.count_conflict(glue);
            }
            Step::Fixpoint if restarts.is_due() => engine.backtrack(0),
            Step::Fixpoint => match decision(&mut formula) {
                Some(lit) => formula.engine.decide(lit),
                None => {
                    let schedule = formula.read();
                    let shifted =
                        problem.is_plain().then(|| shift_left(&problem.project, &starts_of(&schedule), limits));
                    incumbent.offer(shifted.flatten().map_or(schedule, |starts| problem.project.schedule(&starts)));
                    formula.end_by(ceiling(context));
                }
            },
        }
    }
    Ok(())
}

/// Process variables and modes come first, by their part in conflicts; then the earliest start of a task.
fn decision(formula: &mut Formula) -> Option<Lit> {
    formula.engine.most_active().or_else(|| formula.first_open())
}
