//! The variables and the clauses that are written out in advance [Horbach 2009, sections 4, 5 and 7].
//!
//! Nothing forbids a task several starts in one variant: the earliest of each task's make a schedule.

use gantline_engine::{Engine, Lit};
use gantline_model::{Model, Placement, Point, ResourceKind, Schedule, Time};

use super::covers::{self, Item, Knapsack};
use super::variants::Variant;
use crate::base::limits::Limits;
use crate::problem::relaxation::{Arc, arcs, capacity_steps};

/// A variant and its variables, each list from the variant's first start on.
struct Choice {
    variant: Variant,
    picked: Lit,
    starts: Vec<Lit>,
    in_process: Vec<Lit>,
}

impl Choice {
    /// Each start variable, with the time of the given point.
    fn times(&self, point: Point) -> impl Iterator<Item = (Lit, Time)> + use<'_> {
        let offset = if point == Point::Finish { self.variant.length } else { 0 };
        self.starts.iter().copied().zip(self.variant.first_start + offset..)
    }
}

pub struct Formula {
    pub engine: Engine,
    present: Vec<Lit>,
    choices: Vec<Vec<Choice>>,
}

impl Formula {
    /// `None` if a limit is reached first.
    pub fn new(model: &Model, variants: Vec<Vec<Variant>>, limits: &Limits) -> Option<Self> {
        let mut formula = Self { engine: Engine::default(), present: Vec::new(), choices: Vec::new() };
        for (task, variants) in model.tasks.iter().zip(variants) {
            let present = if task.optional { formula.engine.new_bool() } else { Lit::TRUE };
            let choices: Vec<Choice> =
                variants.into_iter().map(|variant| formula.choice(variant, limits)).collect::<Option<_>>()?;
            formula.exactly_one(choices.iter().map(|choice| choice.picked).chain([!present]).collect(), limits)?;
            formula.present.push(present);
            formula.choices.push(choices);
        }
        for group in &model.one_of {
            formula.exactly_one(group.iter().map(|task| formula.present[task.index()]).collect(), limits)?;
        }
        model.links.iter().flat_map(arcs).try_for_each(|arc| formula.precede(arc, limits))?;
        formula.limit_periods(model);
        formula.limit_budgets(model);
        (!limits.is_reached()).then_some(formula)
    }

    fn exactly_one(&mut self, lits: Vec<Lit>, limits: &Limits) -> Option<()> {
        for (at, &lit) in lits.iter().enumerate() {
            lits[..at].iter().for_each(|&other| self.engine.add_clause([!lit, !other]));
            (!limits.is_reached()).then_some(())?;
        }
        self.engine.add_clause(lits);
        Some(())
    }

    /// Makes the variables of a variant, with the consistency clauses (1) and the strengthening clauses (4).
    fn choice(&mut self, variant: Variant, limits: &Limits) -> Option<Choice> {
        let engine = &mut self.engine;
        let length = variant.length as usize;
        let picked = engine.new_bool();
        let starts: Vec<Lit> = (variant.first_start..=variant.last_start).map(|_| engine.new_bool()).collect();
        let periods = if length == 0 { 0 } else { starts.len() + length - 1 };
        let in_process: Vec<Lit> = (0..periods).map(|_| engine.new_bool()).collect();
        engine.add_clause(starts.iter().copied().chain([!picked]));
        for (at, &start) in starts.iter().enumerate() {
            engine.set_branchable(start.var(), false);
            engine.add_clause([!start, picked]);
            if length > 0 {
                in_process[at..at + length].iter().for_each(|&working| engine.add_clause([!start, working]));
                let next = in_process.get(at + length).copied().unwrap_or(Lit::FALSE);
                engine.add_clause([!in_process[at + length - 1], next, start]);
            }
            if (at % 64 == 0 || length > 100) && limits.is_reached() {
                return None;
            }
        }
        Some(Choice { variant, picked, starts, in_process })
    }

    /// The precedence clauses (2): a start of the later task needs an early enough start of the other.
    fn precede(&mut self, Arc { from, to, lag }: Arc, limits: &Limits) -> Option<()> {
        let Self { engine, present, choices } = self;
        let earlier: Vec<(Lit, Time)> =
            choices[from.0.index()].iter().flat_map(|choice| choice.times(from.1)).collect();
        for (start, time) in choices[to.0.index()].iter().flat_map(|choice| choice.times(to.1)) {
            let in_time = earlier.iter().filter(|(_, earlier)| earlier + lag <= time).map(|(start, _)| *start);
            if in_time.clone().count() < earlier.len() {
                engine.add_clause(in_time.chain([!start, !present[from.0.index()]]));
            }
            if earlier.len() > 100 && limits.is_reached() {
                return None;
            }
        }
        (!limits.is_reached()).then_some(())
    }

    /// One knapsack for each period in which something may be in process.
    fn limit_periods(&mut self, model: &Model) {
        let steps: Vec<_> =
            model.resources.iter().map(|resource| resource.as_renewable().map(capacity_steps)).collect();
        let mut items: Vec<(Time, Item)> = Vec::new();
        for (task, choices) in model.tasks.iter().zip(&self.choices) {
            for choice in choices {
                let uses = task.modes[choice.variant.mode].uses.iter();
                let weights: covers::Weights = uses.map(|&(resource, demand)| (resource.index(), demand)).collect();
                let periods = choice.in_process.iter().zip(choice.variant.first_start..);
                items.extend(periods.map(|(&lit, period)| (period, Item { lit, weights: weights.clone() })));
            }
        }
        items.sort_by_key(|item| item.0);
        let knapsack = |items: &[(Time, Item)]| {
            let then = |steps: &Vec<(Time, i64)>| steps[steps.partition_point(|step| step.0 <= items[0].0) - 1].1;
            let capacities = steps.iter().map(|steps| steps.as_ref().map_or(0, then)).collect();
            Knapsack { capacities, items: items.iter().map(|item| item.1.clone()).collect() }
        };
        covers::post(&mut self.engine, items.chunk_by(|a, b| a.0 == b.0).map(knapsack).collect());
    }

    /// One knapsack for the stocks that are only drawn on.
    fn limit_budgets(&mut self, model: &Model) {
        let initial = |kind: &ResourceKind| if let ResourceKind::Stock(stock) = kind { stock.initial } else { 0 };
        let capacities = model.resources.iter().map(|resource| initial(&resource.kind)).collect();
        let mut items = Vec::new();
        for (task, choices) in model.tasks.iter().zip(&self.choices) {
            for choice in choices {
                let consumes = &task.modes[choice.variant.mode].consumes;
                let weights = consumes.iter().map(|&(stock, amount)| (stock.index(), amount)).collect();
                items.push(Item { lit: choice.picked, weights });
            }
        }
        covers::post(&mut self.engine, vec![Knapsack { capacities, items }]);
    }

    /// Rules out each start that is too late for a schedule that ends by `horizon`.
    pub fn end_by(&mut self, horizon: Time) {
        self.engine.backtrack(0);
        for choice in self.choices.iter().flatten() {
            let too_late = choice.times(Point::Start).filter(|(_, time)| time + choice.variant.tail > horizon);
            too_late.for_each(|(start, _)| self.engine.require(!start));
        }
    }

    /// Of the tasks without a start, the one that can start first does so. `None` if there is no such task.
    pub fn first_open(&mut self) -> Option<Lit> {
        self.engine.spend(self.engine.var_count() / 2);
        let domains = self.engine.domains();
        let first_of_task = |choices: &Vec<Choice>| {
            let of_choice = |choice: &Choice| {
                let (start, time) = choice.times(Point::Start).find(|&(start, _)| !domains.is_false(start))?;
                Some((time, -choice.variant.tail, start))
            };
            choices.iter().filter_map(of_choice).min().filter(|first| !domains.is_true(first.2))
        };
        self.choices.iter().filter_map(first_of_task).min().map(|first| first.2)
    }

    /// The schedule, once `first_open` has nothing to offer.
    pub fn read(&self) -> Schedule {
        let placement = |choice: &Choice| {
            let (_, start) = choice.times(Point::Start).find(|&(start, _)| self.engine.domains().is_true(start))?;
            let mut placement = Placement::new(start, start + choice.variant.length);
            placement.mode = choice.variant.mode;
            Some(placement)
        };
        Schedule::new(self.choices.iter().map(|choices| choices.iter().find_map(placement)).collect())
    }
}
