//! A task's presence, mode, end and breaks, and the links between such tasks.
//!
//! An absent task keeps its variables. Nothing that matters depends on them.

use std::sync::Arc as Shared;

use gantline_engine::{Domains, Engine, Lit, View};
use gantline_model::{Mode, Model, Placement, Point, Split, Task, Time, WorkingTime, WorkingTimes};

use super::Encoding;
use crate::base::limits::{Interrupted, Limits};
use crate::exact::propagate::Span;
use crate::exact::propagate::breaks::{self, AtBreak};
use crate::problem::project::FOREVER;
use crate::problem::relaxation::{Arc, arcs, extent, is_rigid};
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
    pub calendar: Shared<WorkingTime>,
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
        Span { start: self.start, end: self.end, length: variant.least, present: variant.lit }
    }

    /// The variants of positive length.
    pub fn lasting(&self) -> impl Iterator<Item = &Variant> + Clone {
        self.variants.iter().filter(|variant| variant.least > 0)
    }

    pub fn read(&self, domains: &Domains) -> Option<Placement> {
        let variant = self.variants.iter().find(|variant| domains.is_true(variant.lit))?;
        let mut placement = Placement::new(domains.lb(self.start), domains.lb(self.end));
        placement.mode = variant.mode;
        placement.pieces = match &self.shape {
            Shape::Whole => variant.calendar.pieces(placement.start, placement.end),
            Shape::Pieces(pieces) => super::splits::read(pieces, domains),
            Shape::Elastic { .. } => Vec::new(),
        };
        Some(placement)
    }

    /// The position of a placement's variant; past the last if the task is absent.
    pub fn variant_of(&self, placement: Option<&Placement>) -> usize {
        let is_picked = |variant: &Variant| {
            placement.is_some_and(|at| at.mode == variant.mode && (at.start < at.end) == (variant.least > 0))
        };
        self.variants.iter().position(is_picked).unwrap_or(self.variants.len())
    }

    /// The values that a placement gives to the task's variables, but for its start.
    pub fn values(&self, placement: Option<&Placement>) -> impl Iterator<Item = (View, i64)> + use<> {
        let picked = self.variant_of(placement);
        let mut values = vec![(as_number(self.present), i64::from(placement.is_some()))];
        values.extend(
            self.variants.iter().enumerate().map(|(at, variant)| (as_number(variant.lit), i64::from(at == picked))),
        );
        values.extend(self.derived.iter().map(|(view, by_variant)| (*view, by_variant[picked])));
        if let Some(at) = placement {
            values.push((self.end, at.end));
            if let Shape::Pieces(pieces) = &self.shape {
                values.extend(super::splits::values(pieces, at));
            }
        }
        values.into_iter()
    }
}

/// A view that takes the value of whichever option holds. At least one must; no two with different values then can.
fn select(engine: &mut Engine, options: &[(Lit, i64)]) -> View {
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

fn exactly_one(engine: &mut Engine, lits: &[Lit]) {
    engine.add_clause(lits.iter().copied());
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

/// The mode's lengths, with 0 apart from the others.
fn lengths(mode: &Mode) -> impl Iterator<Item = (Time, Time)> + use<> {
    let (least, most) = (mode.duration.least(), mode.duration.most());
    (least == 0).then_some((0, 0)).into_iter().chain((most > 0).then_some((least.max(1), most)))
}

fn variants<'a>(engine: &mut Engine, task: &'a Task, present: Lit, calendars: &mut WorkingTimes<'a>) -> Vec<Variant> {
    let mut variants = Vec::new();
    for (index, mode) in task.modes.iter().enumerate() {
        let calendar = calendars.of_mode(task, mode);
        variants.extend(lengths(mode).map(|(least, most)| Variant {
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

pub fn post(encoding: &mut Encoding, model: &Model, horizon: Time, limits: &Limits) -> Result<(), Interrupted> {
    let engine = &mut encoding.engine;
    let mut calendars = WorkingTimes::new(model);
    for (task, &start) in model.tasks.iter().zip(&encoding.starts) {
        limits.check()?;
        let start = View::from(start);
        let (shortest, longest) = extent(model, task);
        let present = if task.optional { engine.new_bool() } else { Lit::TRUE };
        let variants = variants(engine, task, present, &mut calendars);
        let end = if shortest == longest { start + shortest } else { engine.new_var(0, horizon).into() };
        let mut vars =
            TaskVars { start, end, present, variants, shape: Shape::Whole, longest, target: None, derived: Vec::new() };
        if shortest < longest {
            tie_end(engine, &mut vars);
        }
        engine.prefer_true(if task.skip_cost > 0 { present } else { !present });
        engine.add_clause([!present, start.at_least(task.release)]);
        engine.add_clause([!present, end.at_most(task.deadline.unwrap_or(horizon))]);
        if !is_rigid(model, task) {
            engine.add_edge(end, encoding.makespan.into(), present);
        }
        for variant in vars.lasting() {
            let behaviour = match task.split {
                _ if !may_pause(model, task) => AtBreak::Avoids,
                Split::OverBreaks => AtBreak::Pauses(Some(variant.most)),
                _ => AtBreak::Pauses(None),
            };
            breaks::post(engine, vars.span_of(variant), &variant.calendar, behaviour);
        }
        // Over breaks, only the calendar's rule limits the span, so a variant without one needs an edge.
        let is_unbroken =
            |variant: &&Variant| variant.most == 0 || task.split == Split::OverBreaks && variant.calendar.is_unbroken();
        for variant in vars.variants.iter().filter(is_unbroken).filter(|_| longest == FOREVER) {
            engine.add_edge(end, start + variant.most, variant.lit);
        }
        encoding.tasks.push(vars);
    }
    for group in &model.one_of {
        exactly_one(engine, &group.iter().map(|task| encoding.tasks[task.index()].present).collect::<Vec<_>>());
    }
    Ok(())
}

/// Keeps the end within the lengths of the variants that are left.
fn tie_end(engine: &mut Engine, vars: &mut TaskVars) {
    let mut edges = |length: fn(&Variant) -> Time, is_least: bool| {
        let view = vars.derive(engine, 0, length);
        let mut values: Vec<Time> =
            vars.variants.iter().map(length).chain((vars.present != Lit::TRUE).then_some(0)).collect();
        values.sort_unstable();
        values.dedup();
        for value in values {
            if is_least {
                engine.add_edge(vars.start + value, vars.end, view.at_least(value));
            } else if vars.longest < FOREVER {
                engine.add_edge(vars.end, vars.start + value, view.at_most(value));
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
        let condition =
            encoding.both(encoding.tasks[link.from.index()].present, encoding.tasks[link.to.index()].present);
        for Arc { from, to, lag } in arcs(link) {
            let [from, to] = [from, to].map(|(task, point)| {
                let vars = &encoding.tasks[task.index()];
                if point == Point::Start { vars.start } else { vars.end }
            });
            encoding.engine.add_edge(from + lag, to, condition);
        }
    }
}
