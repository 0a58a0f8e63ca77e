//! The renewable resources that the project only relaxes.

use gantline_engine::{Effort, Lit, View};
use gantline_model::{Model, Renewable, ResourceId, Term, Time};

use super::needs::Hold;
use super::tasks::{Shape, Variant};
use super::{Encoding, machines, tasks_by_resource};
use crate::base::limits::{Interrupted, Limits};
use crate::base::options::Propagation;
use crate::exact::propagate::variable_timetable::{self, Item};
use crate::exact::propagate::{Span, disjunctive, elastic, linear};
use crate::problem::Problem;
use crate::problem::goal::Goal;
use crate::problem::presolve::Presolved;
use crate::problem::presolve::workload::Workload;
use crate::problem::relaxation::{amount, capacity_steps, exact_resources, length_at, level_count, peak_capacities};
use crate::problem::splitting::lets_go;

pub fn post(
    encoding: &mut Encoding,
    problem: &Problem,
    users: &[Vec<usize>],
    presolved: &Presolved,
    propagation: Propagation,
    limits: &Limits,
) -> Result<(), Interrupted> {
    let model = problem.model;
    let providers =
        tasks_by_resource(model, |mode| mode.provides.iter().filter(|entry| entry.1 > 0).map(|entry| entry.0));
    let is_exact = exact_resources(model);
    let peaks = peak_capacities(model);
    let mut pairs = machines::Pairs::default();
    for (index, resource) in model.resources.iter().enumerate().filter(|(index, _)| !is_exact[*index]) {
        let Some(rule) = resource.as_renewable() else { continue };
        limits.check()?;
        let resource = Shared::new(problem, ResourceId::new(index), rule, &users[index], peaks[index]);
        let has_levels = |&task: &usize| model.tasks[task].modes.iter().any(|mode| !mode.duration.levels().is_empty());
        if resource.users.iter().any(has_levels) {
            (0..level_count(model)).for_each(|level| resource.post_level(encoding, level));
            continue;
        }
        let loads = resource.loads(encoding);
        loads.iter().filter(|load| load.2 > resource.peak).for_each(|load| encoding.engine.require(!load.1.present));
        let is_split = resource.users.iter().any(|&task| lets_go(&model.tasks[task]));
        let is_machine = loads.iter().all(|load| 2 * load.2 > resource.peak);

        let wants_pairs = !rule.setups.is_empty() || rule.batch || is_machine && !is_split;
        let is_paired = wants_pairs && pairs.post(encoding, &resource, presolved, propagation, limits)?;
        if !is_paired || !is_machine || rule.batch || !rule.changes.is_empty() || !providers[index].is_empty() {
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
    /// The number of resources in its pool.
    size: i64,
    goal: &'a Goal,
}

impl<'a> Shared<'a> {
    pub fn new(problem: &'a Problem, id: ResourceId, rule: &'a Renewable, users: &'a [usize], peak: i64) -> Self {
        let size = problem.pools.size(id);
        Self { model: problem.model, id, rule, users, peak: peak * size, size, goal: &problem.goal }
    }

    /// Whether anything but its least time hangs on which task directly follows which.
    pub fn needs_successors(&self) -> bool {
        let (counts_cost, counts_time) = (self.goal.counts(Term::Cost), self.goal.counts(Term::SetupTime));
        let is_timed = counts_time || self.rule.batch || self.rule.attached_setups && self.rule.has_breaks();
        self.rule
            .setups
            .iter()
            .any(|it| it.forbidden || it.time > 0 && (it.is_first || is_timed) || it.cost > 0 && counts_cost)
    }

    /// What the task's `uses` need of it in a variant.
    fn demand(&self, task: usize, variant: &Variant) -> i64 {
        if variant.held == 0 { 0 } else { amount(&self.model.tasks[task].modes[variant.mode].uses, self.id) }
    }

    /// The ways in which the task may hold it for some time.
    fn holds(&self, encoding: &Encoding, task: usize) -> Vec<Hold> {
        let mut holds = encoding.holds(self.model, task, self.id);
        holds.retain(|hold| encoding.tasks[task].variants[hold.variant].held > 0);
        holds
    }

    /// The task, span and least demand of each hold.
    pub fn loads(&self, encoding: &Encoding) -> Vec<(usize, Span, i64)> {
        let of_task = |&task: &usize| {
            let vars = &encoding.tasks[task];
            let span = move |hold: Hold| Span { present: hold.lit(), ..vars.span_of(&vars.variants[hold.variant]) };
            self.holds(encoding, task).into_iter().map(move |hold| (task, span(hold), hold.amount))
        };
        self.users.iter().flat_map(of_task).collect()
    }

    /// The task from start to end, as long as its shortest variant that needs the resource.
    pub fn span(&self, encoding: &Encoding, task: usize) -> Span {
        let vars = &encoding.tasks[task];
        let length = self.holds(encoding, task).iter().map(|hold| vars.variants[hold.variant].held).min();
        Span { start: vars.start, end: vars.end, length: length.unwrap_or(0), present: Lit::TRUE }
    }

    /// At least the units that the task holds.
    fn units(&self, encoding: &mut Encoding, task: usize) -> View {
        if self.size == 1 {
            return encoding.by_hold(self.model, task, self.id, |variant, amount| amount * variant.held.min(1));
        }
        match self.holds(encoding, task)[..] {
            [only] => only.count,
            ref holds => {
                let units = View::from(encoding.engine.new_var(0, self.size));
                linear::post(&mut encoding.engine, holds.iter().map(|hold| (hold.count, 1)).chain([(units, -1)]), 0);
                units
            }
        }
    }

    /// What its users put on a time-table.
    pub fn items(&self, encoding: &mut Encoding) -> Vec<Item> {
        let mut items = Vec::new();
        for &task in self.users {
            let whole = self.span(encoding, task);
            let demand = self.units(encoding, task);
            match &encoding.tasks[task].shape {
                Shape::Pieces(pieces) if lets_go(&self.model.tasks[task]) => {
                    items.extend(pieces.iter().map(|&(span, _)| Item { span, demand }))
                }
                Shape::Elastic { .. } if lets_go(&self.model.tasks[task]) => {}
                _ => items.push(Item { span: whole, demand }),
            }
        }
        items
    }

    fn post_timetable(&self, encoding: &mut Encoding, providers: &[usize], horizon: Time) {
        let mut items = self.items(encoding);
        if items.is_empty() {
            return;
        }
        let provided: i64 =
            providers.iter().map(|&task| self.block_when_idle(encoding, task, horizon, &mut items)).sum();
        let capacities =
            capacity_steps(self.rule).into_iter().map(|(time, capacity)| (time, capacity * self.size + provided));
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
        block(vars.work_end, last, demand);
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
                            vars.work_end.at_most(off.end),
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
        for &task in self.users {
            for hold in self.holds(encoding, task).into_iter().filter(|hold| hold.is_picked) {
                let held = encoding.tasks[task].variants[hold.variant].held;
                terms.push((hold.count, held.saturating_mul(if is_machine { 1 } else { hold.amount })));
            }
        }
        linear::post(&mut encoding.engine, terms, 0);
    }
}
