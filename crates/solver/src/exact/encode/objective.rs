//! The objective and the caps. Each term is a sum of variables that are at least their true values.

use std::collections::HashMap;

use gantline_engine::{Engine, Lit, MAX_VALUE, View};
use gantline_model::exhaustive::TermCase;
use gantline_model::{Model, Schedule, Sum, Task, Term, Time};

use super::tasks::{Shape, TaskVars, as_number};
use super::{Encoding, costs};
use crate::exact::propagate::linear;
use crate::problem::Problem;
use crate::problem::goal::Measure;

pub type Terms = Vec<(View, i64)>;

pub fn post(encoding: &mut Encoding, problem: &Problem, users: &[Vec<usize>], horizon: Time) {
    let mut known: HashMap<Term, Terms> = HashMap::new();
    let mut expand = |encoding: &mut Encoding, sum: &Sum| -> Terms {
        let mut all = Vec::new();
        for &(term, weight) in sum.terms.iter().filter(|term| term.1 > 0) {
            let parts = known.entry(term).or_insert_with(|| parts_of(encoding, problem, users, term, horizon));
            all.extend(parts.iter().map(|&(view, own)| (view, own.saturating_mul(weight))));
        }
        all
    };
    for (sum, cap) in &problem.goal.caps {
        let terms = expand(encoding, sum);
        linear::post(&mut encoding.engine, terms, *cap);
    }
    let terms = match &problem.goal.measure {
        _ if problem.goal.is_makespan() => return,
        Measure::Sum(sum) => expand(encoding, sum),
        Measure::Pauses => pauses(encoding),
        Measure::Moves(earlier) => moves(encoding, earlier),
    };
    encoding.objective = encoding.engine.new_var(problem.range.0.min(MAX_VALUE), problem.range.1.min(MAX_VALUE));
    encoding.engine.set_branchable(encoding.objective, false);
    linear::post(&mut encoding.engine, terms.into_iter().chain([(encoding.objective.into(), -1)]), 0);
}

fn parts_of(encoding: &mut Encoding, problem: &Problem, users: &[Vec<usize>], term: Term, horizon: Time) -> Terms {
    let model = problem.model;
    let count = model.tasks.len();
    let mut of_each = |part: fn(&mut Engine, &Task, &mut TaskVars) -> Option<(View, i64)>| {
        (0..count).filter_map(|at| part(&mut encoding.engine, &model.tasks[at], &mut encoding.tasks[at])).collect()
    };
    match term.case() {
        TermCase::Makespan => vec![(encoding.makespan.into(), 1)],
        TermCase::MaxLateness => vec![(max_lateness(encoding, model, horizon), 1)],
        TermCase::End(task) => {
            let vars = &encoding.tasks[task.index()];
            vec![(positive_part(&mut encoding.engine, vars.end, vars.present), 1)]
        }
        TermCase::Cost => costs::parts(encoding, model),
        TermCase::SetupTime => encoding.setup_times.iter().map(|&time| (time, 1)).collect(),
        TermCase::Peak => costs::peaks(encoding, problem, users, horizon),
        TermCase::Measure(at) => encoding.summands(model, &model.measures[at].summands),
        TermCase::Completion => of_each(|engine, task, vars| {
            (task.weight > 0).then(|| (positive_part(engine, vars.end, vars.present), task.weight))
        }),
        TermCase::Tardiness => of_each(|engine, task, vars| {
            let due = task.due.filter(|_| task.weight > 0)?;
            Some((positive_part(engine, vars.end - due, vars.present), task.weight))
        }),
        TermCase::Earliness => of_each(|engine, task, vars| {
            let (from, weight) = task.earliness().filter(|(_, weight)| *weight > 0)?;
            vars.target = Some(from);
            Some((positive_part(engine, -vars.end + from, vars.present), weight))
        }),
        TermCase::LateTasks => of_each(|engine, task, vars| {
            let due = task.due.filter(|_| task.weight > 0)?;
            let late = engine.new_bool();
            engine.set_branchable(late.var(), false);
            engine.add_clause([!vars.present, vars.end.at_most(due), late]);
            Some((as_number(late), task.weight))
        }),
    }
}

/// A variable that is at least 0, and at least `value` if `condition` holds.
pub fn positive_part(engine: &mut Engine, value: View, condition: Lit) -> View {
    if condition == Lit::TRUE && engine.domains().lb(value) >= 0 {
        return value;
    }
    let part = View::from(engine.new_var(0, engine.domains().ub(value).clamp(0, MAX_VALUE)));
    engine.set_branchable(part.var, false);
    engine.add_edge(value, part, condition);
    part
}

fn max_lateness(encoding: &mut Encoding, model: &Model, horizon: Time) -> View {
    let Encoding { engine, tasks, .. } = encoding;
    let dues = model.tasks.iter().zip(&*tasks).filter_map(|(task, vars)| Some((task.due?, vars)));
    let (least, most) = dues.clone().fold((0, 0), |(least, most), (due, _)| (least.min(-due), most.max(horizon - due)));
    let lateness = engine.new_var(least, most.min(MAX_VALUE));
    engine.set_branchable(lateness, false);
    dues.clone().for_each(|(due, vars)| engine.add_edge(vars.end - due, lateness.into(), vars.present));
    engine.add_clause(dues.map(|(_, vars)| vars.present).chain([lateness.at_least(0)]));
    lateness.into()
}

fn pauses(encoding: &mut Encoding) -> Terms {
    let mut terms = Vec::new();
    for vars in &encoding.tasks {
        let Shape::Pieces(pieces) = &vars.shape else { continue };
        for (span, _) in &pieces[1..] {
            let paused = encoding.engine.new_bool();
            encoding.engine.add_clause([!span.present, paused]);
            terms.push((as_number(paused), 1));
        }
    }
    terms
}

fn moves(encoding: &mut Encoding, earlier: &Schedule) -> Terms {
    let Encoding { engine, tasks, wishes, .. } = encoding;
    let mut rows: Vec<_> =
        tasks.iter().zip(&earlier.tasks).filter_map(|(vars, row)| Some((vars, row.as_ref()?))).collect();
    rows.sort_by_key(|(_, at)| at.start);
    for (vars, at) in rows {
        let stays = engine.new_bool();
        let in_mode = vars.variants.iter().filter(|variant| variant.mode == at.mode);
        engine.add_clause([!stays, vars.start.at_least(at.start)]);
        engine.add_clause([!stays, vars.start.at_most(at.start)]);
        engine.add_clause(in_mode.map(|variant| variant.lit).chain([!stays]));
        engine.prefer_true(stays);
        wishes.push(stays);
    }
    wishes.iter().map(|&stays| (as_number(!stays), 1)).collect()
}
