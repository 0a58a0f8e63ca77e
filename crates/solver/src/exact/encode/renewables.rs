//! The renewable resources that the project only relaxes.

use gantline_engine::{Effort, Lit, View};
use gantline_model::{Model, Renewable, ResourceId, Time};

use super::tasks::{Shape, Variant};
use super::{Encoding, machines, tasks_by_resource};
use crate::base::limits::{Interrupted, Limits};
use crate::base::options::Propagation;
use crate::exact::propagate::variable_timetable::{self, Item};
use crate::exact::propagate::{Span, disjunctive, elastic, linear};
use crate::problem::presolve::Presolved;
use crate::problem::presolve::workload::Workload;
use crate::problem::relaxation::{amount, capacity_steps, exact_resources, length_at, level_count, peak_capacities};
use crate::problem::splitting::lets_go;

pub fn post(
    encoding: &mut Encoding,
    model: &Model,
    presolved: &Presolved,
    propagation: Propagation,
    limits: &Limits,
) -> Result<(), Interrupted> {
    let users = tasks_by_resource(model, |mode| mode.uses.iter().filter(|entry| entry.1 > 0).map(|entry| entry.0));
    let providers =
        tasks_by_resource(model, |mode| mode.provides.iter().filter(|entry| entry.1 > 0).map(|entry| entry.0));
    let is_exact = exact_resources(model);
    let peaks = peak_capacities(model);
    let mut pairs = machines::Pairs::default();
    for (index, resource) in model.resources.iter().enumerate().filter(|(index, _)| !is_exact[*index]) {
        let Some(rule) = resource.as_renewable() else { continue };
        limits.check()?;
        let resource = Shared { model, id: ResourceId::new(index), rule, users: &users[index], peak: peaks[index] };
        let has_levels = |&task: &usize| model.tasks[task].modes.iter().any(|mode| !mode.duration.levels().is_empty());
        if resource.users.iter().any(has_levels) {
            (0..level_count(model)).for_each(|level| resource.post_level(encoding, level));
            continue;
        }
        let loads = resource.loads(encoding);
        loads.iter().filter(|load| load.2 > resource.peak).for_each(|load| encoding.engine.require(!load.1.present));
        let is_split = resource.users.iter().any(|&task| lets_go(&model.tasks[task]));
        let is_machine = loads.iter().all(|load| 2 * load.2 > resource.peak);

        let wants_pairs = !rule.setups.is_empty() || is_machine && !is_split;
        let is_paired = wants_pairs && pairs.post(encoding, &resource, presolved, propagation, limits)?;
        if !is_paired || !is_machine || !rule.changes.is_empty() || !providers[index].is_empty() {
            resource.post_timetable(encoding, &providers[index], presolved.horizon);
        }
        let spans: Vec<(Span, i64)> = loads.iter().map(|load| (load.1, if is_machine { 1 } else { load.2 })).collect();
        let capacity = if is_machine { 1 } else { resource.peak };
        let is_needed = resource.users.iter().any(|&task| matches!(encoding.tasks[task].shape, Shape::Elastic { .. }));
        if is_split && resource.users.len() <= disjunctive::MOST_SPANS {
            elastic::post(
                &mut encoding.engine,
                &spans,
                capacity,
                if is_needed { Effort::Dear } else { Effort::WhileUseful },
            );
        }
        resource.post_workload(encoding, presolved, is_machine);
    }
    if let Some(Workload { costs, speed, allowance }) = &presolved.workload {
        let Encoding { engine, tasks, makespan, .. } = encoding;
        let sure = tasks.iter_mut().zip(costs).filter(|(_, costs)| !costs.is_empty());
        let mut terms: Vec<(View, i64)> =
            sure.map(|(vars, costs)| (vars.derive(engine, 0, |variant| costs[variant.mode]), 1)).collect();
        terms.push(((*makespan).into(), -speed));
        linear::post(engine, terms, *allowance);
    }
    Ok(())
}

/// A renewable resource and the tasks that may use it.
pub struct Shared<'a> {
    pub model: &'a Model,
    pub id: ResourceId,
    pub rule: &'a Renewable,
    pub users: &'a [usize],
    peak: i64,
}

impl Shared<'_> {
    /// What the task needs of it in a variant.
    pub fn demand(&self, task: usize, variant: &Variant) -> i64 {
        if variant.least == 0 { 0 } else { amount(&self.model.tasks[task].modes[variant.mode].uses, self.id) }
    }

    /// The task, span and demand of each variant that needs it.
    fn loads(&self, encoding: &Encoding) -> Vec<(usize, Span, i64)> {
        let of_task = |&task: &usize| {
            let vars = &encoding.tasks[task];
            vars.variants.iter().map(move |variant| (task, vars.span_of(variant), self.demand(task, variant)))
        };
        self.users.iter().flat_map(of_task).filter(|load| load.2 > 0).collect()
    }

    /// The task from start to end, as long as its shortest variant that needs the resource.
    pub fn span(&self, encoding: &Encoding, task: usize) -> Span {
        let vars = &encoding.tasks[task];
        let length =
            vars.variants.iter().filter(|variant| self.demand(task, variant) > 0).map(|variant| variant.least).min();
        Span { start: vars.start, end: vars.end, length: length.unwrap_or(0), present: Lit::TRUE }
    }

    fn post_timetable(&self, encoding: &mut Encoding, providers: &[usize], horizon: Time) {
        let mut items = Vec::new();
        for &task in self.users {
            let whole = self.span(encoding, task);
            let demand = encoding.tasks[task].derive(&mut encoding.engine, 0, |variant| self.demand(task, variant));
            match &encoding.tasks[task].shape {
                Shape::Pieces(pieces) if lets_go(&self.model.tasks[task]) => {
                    items.extend(pieces.iter().map(|&(span, _)| Item { span, demand }))
                }
                Shape::Elastic { .. } if lets_go(&self.model.tasks[task]) => {}
                _ => items.push(Item { span: whole, demand }),
            }
        }
        if items.is_empty() {
            return;
        }
        let provided: i64 =
            providers.iter().map(|&task| self.block_when_idle(encoding, task, horizon, &mut items)).sum();
        let capacities = capacity_steps(self.rule).into_iter().map(|(time, capacity)| (time, capacity + provided));
        variable_timetable::post(&mut encoding.engine, items, capacities.collect());
    }

    /// One criticality level: each variant holds the resource for its own length at that level.
    fn post_level(&self, encoding: &mut Encoding, level: usize) {
        let mut items = Vec::new();
        for &task in self.users {
            for own in encoding.tasks[task].variants.clone() {
                let mode = &self.model.tasks[task].modes[own.mode];
                let vars = &mut encoding.tasks[task];
                let length = length_at(mode, level, own.least);
                let amount = self.demand(task, &own);
                if length > 0 && amount > 0 {
                    let end = if mode.duration.levels().is_empty() { vars.end } else { vars.start + length };
                    let demand =
                        vars.derive(&mut encoding.engine, 0, |variant| if variant.lit == own.lit { amount } else { 0 });
                    items.push(Item { span: Span { start: vars.start, end, length, present: Lit::TRUE }, demand });
                }
            }
        }
        variable_timetable::post(&mut encoding.engine, items, capacity_steps(self.rule));
    }

    /// A provider adds its greatest amount for all time, and items take back what it does not give.
    /// Returns that amount.
    fn block_when_idle(&self, encoding: &mut Encoding, task: usize, horizon: Time, items: &mut Vec<Item>) -> i64 {
        let Encoding { engine, tasks, .. } = encoding;
        let vars = &mut tasks[task];
        let modes = &self.model.tasks[task].modes;
        let given = |variant: &Variant| amount(&modes[variant.mode].provides, self.id);
        let most = vars.variants.iter().map(given).max().unwrap_or(0);
        let demand = vars.derive(engine, 0, given);
        let mut block = |start: View, end: View, demand: View| {
            items.push(Item { span: Span { start, end, length: 0, present: Lit::TRUE }, demand })
        };
        let (first, last) = (View::constant(0), View::constant(horizon));
        block(first, last, -demand + most);
        block(first, vars.start, demand);
        block(vars.end, last, demand);
        match &vars.shape {
            Shape::Pieces(pieces) => pieces.windows(2).for_each(|pair| block(pair[0].0.end, pair[1].0.start, demand)),
            Shape::Whole if vars.longest > horizon => {
                for variant in vars.lasting().filter(|variant| given(variant) > 0) {
                    for off in
                        variant.calendar.breaks_within(0, horizon).filter(|off| off.start > 0 && off.end < horizon)
                    {
                        let withheld = engine.new_var(0, given(variant));
                        engine.add_clause([
                            !variant.lit,
                            vars.start.at_least(off.start),
                            vars.end.at_most(off.end),
                            withheld.at_least(given(variant)),
                        ]);
                        block(View::constant(off.start), View::constant(off.end), withheld.into());
                    }
                }
            }
            _ => {}
        }
        most
    }

    /// All the work that the picked variants put on the resource fits before the makespan.
    fn post_workload(&self, encoding: &mut Encoding, presolved: &Presolved, is_machine: bool) {
        let work = |task: usize, variant: &Variant| {
            variant.least.saturating_mul(if is_machine {
                self.demand(task, variant).min(1)
            } else {
                self.demand(task, variant)
            })
        };
        let is_small = |&task: &usize| {
            encoding.tasks[task].variants.iter().all(|variant| work(task, variant) <= gantline_engine::MAX_VALUE)
        };
        let is_sure = |&task: &usize| {
            encoding.tasks[task].present == Lit::TRUE
                && encoding.tasks[task].variants.iter().all(|variant| work(task, variant) > 0)
        };
        if !self.users.iter().all(is_small) {
            return;
        }
        // Without any work there may be no head to wait for.
        let head = self
            .users
            .iter()
            .map(|&task| presolved.windows.earliest[task])
            .min()
            .filter(|_| self.users.iter().any(is_sure));
        let speed = if is_machine { 1 } else { self.peak };
        let mut terms = vec![(View::from(encoding.makespan) - head.unwrap_or(0), -speed)];
        terms.extend(
            self.users
                .iter()
                .map(|&task| (encoding.tasks[task].derive(&mut encoding.engine, 0, |variant| work(task, variant)), 1)),
        );
        linear::post(&mut encoding.engine, terms, 0);
    }
}
