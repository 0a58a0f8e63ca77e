//! A task's presence, mode, end and breaks, and the links between such tasks.
//!
//! An absent task keeps its variables. Nothing that matters depends on them.

use std::sync::Arc as Shared;

use gantline_engine::{Domains, Engine, Lit, View};
use gantline_model::{
    Feature, Link, Mode, Model, Placement, Point, Split, Task, Term, Time, UNLIMITED, WorkingTime, WorkingTimes,
};

use super::Encoding;
use super::needs::{self, Pick};
use crate::base::limits::{Interrupted, Limits};
use crate::exact::propagate::breaks::{self, AtBreak};
use crate::exact::propagate::{Span, linear, team_breaks};
use crate::problem::Problem;
use crate::problem::joint::Joint;
use crate::problem::pools::Pools;
use crate::problem::project::FOREVER;
use crate::problem::relaxation::{Arc, arcs, extent, is_rigid, work_extent};
use crate::problem::splitting::may_pause;

/// Up to this many literals exclude each other by pairs; more, through a variable that numbers them.
const MOST_PAIRWISE: usize = 6;

/// A mode with lengths that are all 0 or all positive, since a task of no length needs nothing.
#[derive(Clone)]
pub struct Variant {
    pub mode: usize,
    pub least: Time,
    pub most: Time,
    /// The task is present, in this variant.
    pub lit: Lit,
    /// By its own breaks and those of its `uses`.
    pub calendar: Shared<WorkingTime>,
    /// The least time for which it holds its resources. A blocking task can do so without work.
    pub held: Time,
    pub picks: Vec<Pick>,
}

/// Where, between its start and its end, a task works.
pub enum Shape {
    /// Whenever its calendar does.
    Whole,
    /// In the present ones of these spans, each with its length. The others are empty, at the end.
    Pieces(Vec<(Span, View)>),
    /// Anywhere. If `is_exact`, its machine's rule makes sure that there is a way.
    Elastic { is_exact: bool },
}

pub struct TaskVars {
    pub start: View,
    pub end: View,
    /// The same as `end`, unless the task is blocking.
    pub work_end: View,
    /// At least the time worked, if the model has rates and the variant does not settle that.
    pub work: Option<View>,
    /// Whether its presence and its times follow from those of other tasks.
    pub is_span: bool,
    pub present: Lit,
    pub variants: Vec<Variant>,
    pub shape: Shape,
    /// The greatest time from its start to its end, or `FOREVER`.
    pub longest: Time,
    /// An end that the objective rewards it for reaching.
    pub target: Option<Time>,
    /// Variables that follow from the variant: their value in each, and then if the task is absent.
    derived: Vec<(View, Vec<i64>)>,
}

/// The 0/1 view of a literal on a variable that has two values.
pub fn as_number(lit: Lit) -> View {
    View::from(lit.var()) + (1 - lit.value())
}

impl TaskVars {
    /// A view that is `value` of the picked variant, and `if_absent` without one.
    pub fn derive(&mut self, engine: &mut Engine, if_absent: i64, value: impl Fn(&Variant) -> i64) -> View {
        let values: Vec<i64> = self.variants.iter().map(value).chain([if_absent]).collect();
        if let Some((view, _)) = self.derived.iter().find(|known| known.1 == values) {
            return *view;
        }
        let lits = self.variants.iter().map(|variant| variant.lit).chain([!self.present]);
        let options: Vec<(Lit, i64)> =
            lits.zip(values.iter().copied()).filter(|option| option.0 != Lit::FALSE).collect();
        let view = select(engine, &options);
        self.derived.push((view, values));
        view
    }

    /// The task in one variant, from its start to its end.
    pub fn span_of(&self, variant: &Variant) -> Span {
        Span { start: self.start, end: self.end, length: variant.held, present: variant.lit }
    }

    /// The task in one variant, from its start to the end of its work.
    pub fn work_span(&self, variant: &Variant) -> Span {
        Span { start: self.start, end: self.work_end, length: variant.least, present: variant.lit }
    }

    pub fn point(&self, point: Point) -> View {
        if point == Point::Start { self.start } else { self.end }
    }

    /// The variants of positive length.
    pub fn lasting(&self) -> impl Iterator<Item = &Variant> + Clone {
        self.variants.iter().filter(|variant| variant.least > 0)
    }

    /// Each pool stands in the assignments by its leader.
    pub fn read(&self, domains: &Domains, task: &Task) -> Option<Placement> {
        let variant = self.variants.iter().find(|variant| domains.is_true(variant.lit))?;
        let mut placement = Placement::new(domains.lb(self.start), domains.lb(self.end));
        placement.mode = variant.mode;
        placement.assigned = vec![Vec::new(); task.modes[variant.mode].needs.len()];
        let picked = variant.picks.iter().filter(|pick| domains.lb(pick.count) > 0);
        for pick in picked.clone() {
            placement.assigned[pick.need].extend(std::iter::repeat_n(pick.leader, domains.lb(pick.count) as usize));
        }
        placement.pieces = match &self.shape {
            Shape::Whole if task.split == Split::Never && !task.blocking => Vec::new(),
            Shape::Whole => {
                let calendars = picked.map(|pick| &*pick.calendar).chain([&*variant.calendar]);
                let time = Joint { calendars, limit: placement.end };
                let pieces: Vec<_> = time.pieces(placement.start, domains.lb(self.work_end)).collect();
                if pieces.len() > 1 || task.blocking { pieces } else { Vec::new() }
            }
            Shape::Pieces(pieces) => super::splits::read(pieces, domains),
            Shape::Elastic { .. } => Vec::new(),
        };
        Some(placement)
    }

    /// The position of a placement's variant; past the last if the task is absent.
    pub fn variant_of(&self, placement: Option<&Placement>) -> usize {
        let is_picked = |variant: &Variant| {
            placement.is_some_and(|at| {
                let works = if self.work_end == self.end { at.start < at.end } else { !at.pieces.is_empty() };
                at.mode == variant.mode && works == (variant.least > 0) && (at.start < at.end) == (variant.held > 0)
            })
        };
        self.variants.iter().position(is_picked).unwrap_or(self.variants.len())
    }

    /// The values that a placement gives to the task's variables, but for its start.
    pub fn values(&self, placement: Option<&Placement>, pools: &Pools) -> impl Iterator<Item = (View, i64)> + use<> {
        let picked = self.variant_of(placement);
        let mut values = vec![(as_number(self.present), i64::from(placement.is_some()))];
        values.extend(
            self.variants.iter().enumerate().map(|(at, variant)| (as_number(variant.lit), i64::from(at == picked))),
        );
        values.extend(self.derived.iter().map(|(view, by_variant)| (*view, by_variant[picked])));
        if let Some(at) = placement {
            values.push((self.end, at.end));
            if self.work_end != self.end {
                values.push((self.work_end, at.pieces.last().map_or(at.start, |piece| piece.end)));
            }
            if let Shape::Pieces(pieces) = &self.shape {
                values.extend(super::splits::values(pieces, at));
            }
        }
        for (index, variant) in self.variants.iter().enumerate() {
            let assigned =
                |pick: &Pick| placement.filter(|_| index == picked).and_then(|at| at.assigned.get(pick.need));
            let count = |pick: &Pick| {
                assigned(pick).into_iter().flatten().filter(|&&it| pools.leader(it) == pick.leader).count()
            };
            values.extend(variant.picks.iter().map(|pick| (pick.count, count(pick) as i64)));
        }
        values.into_iter()
    }
}

/// A view that takes the value of whichever option holds. At least one must; no two with different values then can.
pub fn select(engine: &mut Engine, options: &[(Lit, i64)]) -> View {
    let mut values: Vec<i64> = options.iter().map(|option| option.1).collect();
    values.sort_unstable();
    values.dedup();
    let with = |wanted: &dyn Fn(i64) -> bool| {
        options.iter().filter(|option| wanted(option.1)).map(|option| option.0).collect::<Vec<Lit>>()
    };
    match values[..] {
        [only] => return View::constant(only),
        [low, high] if high == low + 1 => match (&with(&|value| value == low)[..], &with(&|value| value == high)[..]) {
            (_, &[lit]) => return as_number(lit) + low,
            (&[lit], _) => return as_number(!lit) + low,
            _ => {}
        },
        _ => {}
    }
    let var = engine.new_var(values[0], values[values.len() - 1]);
    for &(lit, value) in options {
        engine.add_clause([!lit, var.at_least(value)]);
        engine.add_clause([!lit, var.at_most(value)]);
    }
    for pair in values.windows(2) {
        engine.add_clause(with(&|value| value <= pair[0]).into_iter().chain([var.at_least(pair[1])]));
        engine.add_clause(with(&|value| value >= pair[1]).into_iter().chain([var.at_most(pair[0])]));
    }
    var.into()
}

pub fn exactly_one(engine: &mut Engine, lits: &[Lit]) {
    engine.add_clause(lits.iter().copied());
    at_most_one(engine, lits);
}

pub fn at_most_one(engine: &mut Engine, lits: &[Lit]) {
    if lits.len() <= MOST_PAIRWISE {
        (0..lits.len()).for_each(|a| (0..a).for_each(|b| engine.add_clause([!lits[a], !lits[b]])));
        return;
    }
    let number = engine.new_var(0, lits.len() as i64);
    engine.set_branchable(number, false);
    for (&lit, at) in lits.iter().zip(0..) {
        engine.add_clause([!lit, number.at_least(at)]);
        engine.add_clause([!lit, number.at_most(at)]);
    }
}

/// The mode's least and most work and its least hold, with 0 apart from the other lengths.
fn lengths(task: &Task, mode: &Mode, horizon: Time) -> impl Iterator<Item = (Time, Time, Time)> + use<> {
    let least = mode.duration.least();
    let most = if mode.duration.most() == UNLIMITED { horizon.max(least).max(1) } else { mode.duration.most() };
    let without_work =
        [(0, 0, 0), (0, 0, 1)].into_iter().take(if least > 0 { 0 } else { 1 + usize::from(task.blocking) });
    without_work.chain((most > 0).then_some((least.max(1), most, least.max(1))))
}

fn variants<'a>(
    engine: &mut Engine,
    task: &'a Task,
    present: Lit,
    horizon: Time,
    calendars: &mut WorkingTimes<'a>,
) -> Vec<Variant> {
    let mut variants = Vec::new();
    for (index, mode) in task.modes.iter().enumerate() {
        let calendar = calendars.of_mode(task, mode);
        variants.extend(lengths(task, mode, horizon).map(|(least, most, held)| Variant {
            held,
            picks: Vec::new(),
            mode: index,
            least,
            most,
            lit: present,
            calendar: calendar.clone(),
        }));
    }
    match &mut variants[..] {
        [_] => {}
        [first, second] if present == Lit::TRUE => {
            first.lit = engine.new_bool();
            second.lit = !first.lit;
        }
        all => {
            all.iter_mut().for_each(|variant| variant.lit = engine.new_bool());
            exactly_one(
                engine,
                &all.iter().map(|variant| variant.lit).chain(task.optional.then_some(!present)).collect::<Vec<_>>(),
            );
        }
    }
    variants
        .iter()
        .min_by_key(|variant| variant.least)
        .into_iter()
        .for_each(|shortest| engine.prefer_true(shortest.lit));
    variants
}

pub fn post(encoding: &mut Encoding, problem: &Problem, horizon: Time, limits: &Limits) -> Result<(), Interrupted> {
    let Problem { model, project, .. } = problem;
    let engine = &mut encoding.engine;
    let mut calendars = WorkingTimes::new(model);
    let counts_work = problem.features.has(Feature::Rates) && problem.goal.counts(Term::Cost);
    for (index, task) in model.tasks.iter().enumerate() {
        limits.check()?;
        let start = View::from(encoding.starts[index]);
        let (shortest, longest) = work_extent(model, task);
        let present = if task.optional { engine.new_bool() } else { Lit::TRUE };
        let mut variants = variants(engine, task, present, horizon, &mut calendars);
        for variant in &mut variants {
            variant.picks = needs::post(engine, problem, &task.modes[variant.mode], variant.lit, &mut calendars);
        }
        let work_end = match project.span_ends.get(&index) {
            Some(&node) => encoding.starts[node].into(),
            None if shortest == longest => start + shortest,
            None => engine.new_var(0, horizon).into(),
        };
        let end = if task.blocking { engine.new_var(0, horizon).into() } else { work_end };
        let has_range = variants.iter().any(|variant| variant.least < variant.most);
        let work = (counts_work && has_range).then(|| engine.new_var(0, horizon.max(0)).into());
        let mut vars = TaskVars {
            start,
            end,
            work_end,
            work,
            is_span: task.is_span(),
            present,
            variants,
            shape: Shape::Whole,
            longest: extent(model, task).1,
            target: None,
            derived: Vec::new(),
        };
        if shortest < longest {
            tie_end(engine, &mut vars, longest);
        }
        if task.blocking {
            tie_hold(engine, &vars);
        }
        engine.prefer_true(if task.skip_cost > 0 { present } else { !present });
        engine.add_clause([!present, start.at_least(task.release)]);
        engine.add_clause([!present, end.at_most(task.deadline.unwrap_or(horizon))]);
        task.latest_start.into_iter().for_each(|latest| engine.add_clause([!present, start.at_most(latest)]));
        task.earliest_end.into_iter().for_each(|earliest| engine.add_clause([!present, end.at_least(earliest)]));
        if !is_rigid(model, task) {
            engine.add_edge(end, encoding.makespan.into(), present);
        }
        for variant in &vars.variants {
            post_work(engine, &vars, variant, task, may_pause(model, task));
        }
        encoding.tasks.push(vars);
    }
    for group in &model.one_of {
        exactly_one(engine, &group.iter().map(|task| encoding.tasks[task.index()].present).collect::<Vec<_>>());
    }
    Ok(())
}

/// Keeps a variant's work out of the breaks, and ties its length to the span of a task that pauses over them.
fn post_work(engine: &mut Engine, vars: &TaskVars, variant: &Variant, task: &Task, may_pause: bool) {
    let span = vars.work_span(variant);
    let resting = variant.picks.iter().filter(|pick| !pick.calendar.is_unbroken() && !task.is_span());
    let team = || {
        [(variant.lit, variant.calendar.clone())]
            .into_iter()
            .chain(resting.clone().map(|it| (it.lit(), it.calendar.clone())))
    };
    let is_unbroken = variant.most == 0 || team().all(|(_, calendar)| calendar.is_unbroken());
    let counted = vars.work.filter(|_| variant.least < variant.most);
    if variant.most == 0 || !may_pause || task.split == Split::OverBreaks && is_unbroken {
        // The edges of `tie_end` set no greatest length on a task that may pause or go on for ever.
        if vars.longest == FOREVER && span.end.var != span.start.var {
            engine.add_edge(span.end, span.start + variant.most, variant.lit);
        }
        if let Some(work) = counted {
            linear::post_if(engine, variant.lit, &[(span.end, 1), (span.start, -1), (work, -1)], 0);
        }
        for (present, calendar) in team().filter(|_| variant.most > 0) {
            breaks::post(engine, Span { present, ..span }, &calendar, AtBreak::Avoids);
        }
    } else if task.split != Split::OverBreaks {
        team().for_each(|(present, calendar)| {
            breaks::post(engine, Span { present, ..span }, &calendar, AtBreak::Pauses(None))
        });
    } else if resting.clone().next().is_none() && counted.is_none() {
        breaks::post(engine, span, &variant.calendar, AtBreak::Pauses(Some(variant.most)));
    } else {
        let work = match counted {
            None if variant.least == variant.most => View::constant(variant.least),
            _ => engine.new_var(variant.least, variant.most).into(),
        };
        counted.into_iter().for_each(|counted| engine.add_edge(work, counted, variant.lit));
        // For bounds before the variant is picked.
        breaks::post(engine, span, &variant.calendar, AtBreak::Pauses(None));
        team_breaks::post(engine, span, work, team().collect());
    }
}

/// A blocking task lets go once its work is done, or later.
fn tie_hold(engine: &mut Engine, vars: &TaskVars) {
    engine.add_edge(vars.work_end, vars.end, vars.present);
    for variant in vars.variants.iter().filter(|variant| variant.least == 0) {
        match variant.held {
            0 => engine.add_edge(vars.end, vars.start, variant.lit),
            held => engine.add_edge(vars.start + held, vars.end, variant.lit),
        }
    }
}

/// Keeps the end within the lengths of the variants that are left.
fn tie_end(engine: &mut Engine, vars: &mut TaskVars, longest: Time) {
    let mut edges = |length: fn(&Variant) -> Time, is_least: bool| {
        let view = vars.derive(engine, 0, length);
        let mut values: Vec<Time> =
            vars.variants.iter().map(length).chain((vars.present != Lit::TRUE).then_some(0)).collect();
        values.sort_unstable();
        values.dedup();
        for value in values {
            if is_least {
                engine.add_edge(vars.start + value, vars.work_end, view.at_least(value));
            } else if longest < FOREVER {
                engine.add_edge(vars.work_end, vars.start + value, view.at_most(value));
            }
        }
    };
    edges(|variant| variant.least, true);
    edges(|variant| variant.most, false);
}

/// The links that the project has only relaxed.
pub fn post_links(encoding: &mut Encoding, model: &Model) {
    for link in
        model.links.iter().filter(|link| !is_rigid(model, &model[link.from]) || !is_rigid(model, &model[link.to]))
    {
        post_link(encoding, link, Lit::TRUE);
    }
}

/// The link holds if both its tasks are present and `when` holds.
pub fn post_link(encoding: &mut Encoding, link: &Link, when: Lit) {
    let condition =
        encoding.all(&[encoding.tasks[link.from.index()].present, encoding.tasks[link.to.index()].present, when]);
    for Arc { from, to, lag } in arcs(link) {
        let [from, to] = [from, to].map(|(task, point)| encoding.tasks[task.index()].point(point));
        encoding.engine.add_edge(from + lag, to, condition);
    }
}
