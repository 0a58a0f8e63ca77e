//! Tasks that may pause at any time.
//!
//! Nothing is made for each time unit. A task is either elastic, with only a start and an end, or has
//! a few pieces of variable length. Elastic tasks are exact on a machine of their own kind and a
//! relaxation elsewhere; pieces are exact if there are enough of them and a restriction otherwise.

use gantline_engine::{Domains, Engine, Lit, View};
use gantline_model::{Feature, Interval, Model, Placement, Point, Schedule, SplitLimits, Task, Time};

use super::tasks::{Shape, TaskVars, Variant};
use super::{Encoding, tasks_by_resource};
use crate::base::limits::{Interrupted, Limits};
use crate::exact::propagate::breaks::{self, AtBreak};
use crate::exact::propagate::{Span, disjunctive, linear};
use crate::problem::Problem;
use crate::problem::preemptive::{self, Job};
use crate::problem::relaxation::arcs;
use crate::problem::size::{FEW_PIECES, MOST_PIECES_BY_BREAKS, forced_pieces, most_pieces};
use crate::problem::splitting::splits_freely;

/// How many pieces each task gets, where it cannot be elastic and exact.
#[derive(Clone, Copy)]
pub enum Pieces<'a> {
    /// All that it can have if those are few; otherwise it is elastic.
    Relaxed,
    /// This many more than its limits and breaks force on it.
    Spare(usize),
    /// As many as in this schedule, and one more.
    Near(&'a Schedule),
    /// As many as in this schedule, even where it could be elastic.
    AsIn(&'a Schedule),
}

/// Whether some number of pieces within the limits can make up one of the variant's lengths.
fn can_be_cut(variant: &Variant, limits: &SplitLimits) -> bool {
    let may_pause = limits.max_pause.is_none_or(|most| most >= limits.min_pause.max(1));
    let most = (variant.most / limits.min_piece.max(1)).min(if may_pause {
        limits.max_pauses.map_or(i64::MAX, |pauses| pauses + 1)
    } else {
        1
    });
    if variant.least == 0 {
        return limits.min_pauses == 0 && limits.required.iter().all(|required| required.start >= required.end);
    }
    most > limits.min_pauses
        && limits
            .max_piece
            .is_none_or(|longest| longest >= limits.min_piece && longest.saturating_mul(most) >= variant.least)
}

/// For each task, whether a window is all that it needs: it shares one plain machine with such tasks
/// only, and nothing is lost if it starts later or ends earlier than its window does.
fn exactly_elastic(problem: &Problem) -> Vec<bool> {
    let model = problem.model;
    let is_simple = |task: &Task| {
        let is_lone = |mode: &gantline_model::Mode| {
            mode.uses.len() <= 1
                && mode.provides.is_empty()
                && mode.consumes.is_empty()
                && mode.produces.is_empty()
                && mode.states.is_empty()
        };
        splits_freely(task) && !task.has_breaks() && task.modes.iter().all(is_lone)
    };
    // Its times are not known until the search is over, so nothing else may hang on them.
    let is_watched = problem.features.has_any(&[
        Feature::Needs,
        Feature::Spans,
        Feature::Rules,
        Feature::ConditionalLinks,
        Feature::InnerLimits,
        Feature::Measures,
        Feature::Rates,
        Feature::PeakWeights,
    ]);
    let is_allowed = !is_watched && !problem.goal.rewards_delay(model) && !problem.goal.is_tie_break();
    let mut is_exact: Vec<bool> = model.tasks.iter().map(|task| is_allowed && is_simple(task)).collect();
    for arc in model.links.iter().flat_map(arcs) {
        is_exact[arc.from.0.index()] &= arc.from.1 == Point::Finish;
        is_exact[arc.to.0.index()] &= arc.to.1 == Point::Start;
    }
    let users = tasks_by_resource(model, |mode| mode.uses.iter().chain(&mode.provides).map(|entry| entry.0));
    loop {
        let mut is_settled = true;
        for (resource, users) in model.resources.iter().zip(&users) {
            let is_plain = resource
                .as_renewable()
                .is_some_and(|rule| rule.capacity == 1 && rule.changes.is_empty() && !rule.has_breaks());
            if !is_plain || users.len() > disjunctive::MOST_SPANS || users.iter().any(|&task| !is_exact[task]) {
                users.iter().for_each(|&task| is_settled &= !std::mem::take(&mut is_exact[task]));
            }
        }
        if is_settled {
            return is_exact;
        }
    }
}

pub fn post(encoding: &mut Encoding, problem: &Problem, pieces: Pieces, stop: &Limits) -> Result<(), Interrupted> {
    if !problem.features.has(Feature::Splitting) {
        return Ok(());
    }
    let is_exact = exactly_elastic(problem);
    for (index, (task, vars)) in problem.model.tasks.iter().zip(&mut encoding.tasks).enumerate() {
        let Some(limits) = task.split.limits() else { continue };
        stop.check()?;
        vars.variants
            .iter()
            .filter(|variant| !can_be_cut(variant, limits))
            .for_each(|variant| encoding.engine.require(!variant.lit));
        let used = |schedule: &Schedule| schedule.tasks[index].as_ref().map_or(0, |at| at.pieces.len().max(1)) as i64;
        let wanted = match pieces {
            Pieces::AsIn(schedule) => Some(used(schedule)),
            _ if is_exact[index] => None,
            Pieces::Relaxed => Some(most_pieces(task, limits)).filter(|&most| most <= FEW_PIECES as i64),
            Pieces::Near(schedule) => Some(used(schedule).max(forced_pieces(task, limits)) + 1),
            Pieces::Spare(spare) => {
                Some(forced_pieces(task, limits).max(broken_into(vars).min(MOST_PIECES_BY_BREAKS)) + spare as i64)
            }
        };
        vars.shape = match wanted {
            None => Shape::Elastic { is_exact: is_exact[index] },
            Some(count) => {
                encoding.is_complete &= count >= most_pieces(task, limits);
                Shape::Pieces(lay_out(&mut encoding.engine, vars, limits, count.clamp(1, most_pieces(task, limits))))
            }
        };
    }
    Ok(())
}

/// The pieces into which its breaks would cut the task if it began with the first of them.
fn broken_into(vars: &TaskVars) -> i64 {
    let count = |variant: &Variant| {
        let calendar = &variant.calendar;
        let start = calendar.next_break(0).map_or(0, |off| off.end);
        let pauses = calendar.breaks_within(start, calendar.end_of(start, variant.least));
        match pauses.take(MOST_PIECES_BY_BREAKS as usize).count() {
            0 => 0,
            pauses => pauses + 1,
        }
    };
    vars.lasting().map(count).max().unwrap_or(0) as i64
}

fn lay_out(engine: &mut Engine, vars: &mut TaskVars, limits: &SplitLimits, count: i64) -> Vec<(Span, View)> {
    let (least, most) =
        (vars.derive(engine, 0, |variant| variant.least), vars.derive(engine, 0, |variant| variant.most));
    let (from, to) = (engine.domains().lb(vars.start), engine.domains().ub(vars.end));
    let shortest = limits.min_piece.max(1);
    let longest = engine.domains().ub(most).min(limits.max_piece.unwrap_or(Time::MAX));
    let mut pieces: Vec<(Span, View)> = Vec::new();
    for at in 0..count {
        let start = if at == 0 { vars.start } else { engine.new_var(from, to).into() };
        let end = if at + 1 == count { vars.end } else { engine.new_var(from, to).into() };
        let length = View::from(engine.new_var(0, longest));
        let span = Span { start, end, length: shortest, present: length.at_least(1) };
        engine.add_clause([!span.present, length.at_least(shortest)]);
        engine.add_edge(start, end, Lit::TRUE);
        engine.add_edge(start + shortest, end, span.present);
        engine.add_edge(end, start + longest, Lit::TRUE);
        engine.add_edge(end, start, !span.present);
        [1, -1].into_iter().for_each(|sign| linear::post(engine, [(start, sign), (length, sign), (end, -sign)], 0));
        if let Some(&(before, _)) = pieces.last() {
            engine.add_clause([!span.present, before.present]);
            engine.add_edge(before.end, start, Lit::TRUE);
            engine.add_edge(before.end + limits.min_pause.max(1), start, span.present);
            engine.add_edge(start, before.end, !span.present);
            limits.max_pause.into_iter().for_each(|most| engine.add_edge(start, before.end + most, Lit::TRUE));
        }
        pieces.push((span, length));
    }
    linear::post(engine, pieces.iter().map(|piece| (piece.1, -1)).chain([(least, 1)]), 0);
    linear::post(engine, pieces.iter().map(|piece| (piece.1, 1)).chain([(most, -1)]), 0);
    if let Some(work) = vars.work {
        linear::post(engine, pieces.iter().map(|piece| (piece.1, 1)).chain([(work, -1)]), 0);
    }
    engine.add_clause([least.at_most(0), pieces[0].0.present]);
    if limits.min_pauses > 0 {
        engine.add_clause([
            !vars.present,
            pieces.get(limits.min_pauses as usize).map_or(Lit::FALSE, |piece| piece.0.present),
        ]);
    }
    for required in limits.required.iter().filter(|required| required.start < required.end) {
        let covers: Vec<Lit> = pieces.iter().map(|_| engine.new_bool()).collect();
        for (&lit, (span, _)) in covers.iter().zip(&pieces) {
            engine.add_clause([!lit, span.start.at_most(required.start)]);
            engine.add_clause([!lit, span.end.at_least(required.end)]);
        }
        engine.add_clause(covers.into_iter().chain([!vars.present]));
    }
    pieces
}

impl Encoding {
    /// The spans in which a task works in one variant, or with `holding` those in which it holds its resources.
    pub(super) fn spans_of(&mut self, task: usize, variant: usize, holding: bool) -> Vec<Span> {
        let vars = &self.tasks[task];
        let variant = vars.variants[variant].clone();
        match &vars.shape {
            _ if variant.held == 0 || variant.least == 0 && !holding => Vec::new(),
            Shape::Pieces(pieces) if !holding => {
                let spans: Vec<Span> = pieces.iter().map(|piece| piece.0).collect();
                spans.into_iter().map(|span| Span { present: self.both(span.present, variant.lit), ..span }).collect()
            }
            Shape::Elastic { .. } if !holding => Vec::new(),
            _ if holding => vec![vars.span_of(&variant)],
            _ => vec![vars.work_span(&variant)],
        }
    }
}

/// Keeps each piece out of the breaks.
pub fn post_breaks(encoding: &mut Encoding) {
    for task in 0..encoding.tasks.len() {
        for variant in 0..encoding.tasks[task].variants.len() {
            let own = &encoding.tasks[task].variants[variant];
            let team = own.picks.iter().map(|pick| (pick.lit(), pick.calendar.clone()));
            let mut team: Vec<_> = [(Lit::TRUE, own.calendar.clone())].into_iter().chain(team).collect();
            team.retain(|(_, calendar)| {
                !calendar.is_unbroken() && matches!(encoding.tasks[task].shape, Shape::Pieces(_))
            });
            for (applies, calendar) in team {
                for span in encoding.spans_of(task, variant, false) {
                    let present = encoding.both(span.present, applies);
                    breaks::post(&mut encoding.engine, Span { present, ..span }, &calendar, AtBreak::Avoids);
                }
            }
        }
    }
}

pub fn read(pieces: &[(Span, View)], domains: &Domains) -> Vec<Interval> {
    let used = pieces.iter().filter(|piece| domains.is_true(piece.0.present));
    let used: Vec<Interval> =
        used.map(|(span, _)| Interval::new(domains.lb(span.start), domains.lb(span.end))).collect();
    if used.len() > 1 { used } else { Vec::new() }
}

/// The values that a placement gives to the pieces.
pub fn values(pieces: &[(Span, View)], placement: &Placement) -> Vec<(View, i64)> {
    let whole = [Interval::new(placement.start, placement.end)];
    let used = if placement.pieces.is_empty() { &whole[..] } else { &placement.pieces };
    let all = used.iter().copied().chain(std::iter::repeat(Interval::new(placement.end, placement.end)));
    pieces
        .iter()
        .zip(all)
        .flat_map(|((span, length), at)| [(span.start, at.start), (span.end, at.end), (*length, at.end - at.start)])
        .collect()
}

/// Turns the windows of the elastic tasks into pieces, earliest end first. False if some are only relaxed.
pub fn fill_in(schedule: &mut Schedule, tasks: &[TaskVars], model: &Model) -> bool {
    let mut on_machine: Vec<Vec<(usize, Job, Time)>> = vec![Vec::new(); model.resources.len()];
    for (index, (vars, row)) in tasks.iter().zip(&mut schedule.tasks).enumerate() {
        let (Shape::Elastic { is_exact }, Some(at)) = (&vars.shape, row) else { continue };
        let mode = &model.tasks[index].modes[at.mode];
        let job = Job { release: at.start, work: mode.duration.least() };
        match mode.uses.first() {
            _ if !is_exact => return false,
            Some(&(machine, demand)) if demand > 0 && job.work > 0 => {
                on_machine[machine.index()].push((index, job, at.end))
            }
            _ => at.end = at.start + job.work,
        }
    }
    for users in on_machine {
        let jobs: Vec<Job> = users.iter().map(|user| user.1).collect();
        for ((task, ..), pieces) in users.iter().zip(preemptive::one_machine(&jobs, |job, _| users[job].2)) {
            schedule.tasks[*task].iter_mut().for_each(|at| preemptive::set_pieces(at, &pieces));
        }
    }
    true
}
