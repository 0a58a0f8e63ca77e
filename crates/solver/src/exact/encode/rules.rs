//! The model's rules and conditional links, as clauses, edges and linear sums over facts and times.

use gantline_engine::{Lit, MAX_VALUE, View};
use gantline_model::{Demand, Detail, Fact, Model, Point, Quantity, ResourceId, Summand, TaskId};

use super::Encoding;
use super::tasks::{as_number, at_most_one, post_link};
use crate::base::limits::{Interrupted, Limits};
use crate::exact::propagate::linear;

pub fn post(encoding: &mut Encoding, model: &Model, users: &[Vec<usize>], limits: &Limits) -> Result<(), Interrupted> {
    for conditional in &model.conditional_links {
        let when = encoding.all_facts(model, &conditional.when);
        post_link(encoding, &conditional.link, when);
    }
    for rule in &model.rules {
        limits.check()?;
        let when = encoding.all_facts(model, &rule.when);
        match &rule.demand {
            Demand::AnyOf(facts) => {
                let lits: Vec<Lit> = facts.iter().map(|&fact| encoding.fact(model, fact)).collect();
                encoding.engine.add_clause(lits.into_iter().chain([!when]));
            }
            Demand::Sum { summands, min, max } => {
                let terms = encoding.summands(model, summands);
                let negated: Vec<_> = terms.iter().map(|&(view, factor)| (view, -factor)).collect();
                max.iter().for_each(|&max| at_most(encoding, when, &terms, max));
                min.iter().for_each(|&min| at_most(encoding, when, &negated, -min));
            }
            Demand::AllOrNone(tasks) => {
                for (a, b) in tasks.iter().zip(tasks.iter().cycle().skip(1)) {
                    encoding.engine.add_clause([!encoding.tasks[a.index()].present, encoding.tasks[b.index()].present]);
                }
            }
            Demand::Same(tasks, among) => among.iter().for_each(|&resource| same(encoding, model, tasks, resource)),
            Demand::Different(tasks, among) => {
                for &resource in among {
                    let lits: Vec<Lit> =
                        tasks.iter().map(|&task| encoding.fact(model, Fact::on(task, resource))).collect();
                    at_most_one(&mut encoding.engine, &lits);
                }
            }
            &Demand::Consecutive(pair, machine) => consecutive(encoding, model, pair, machine, &users[machine.index()]),
            Demand::SameOrder(lists) => same_order(encoding, lists, limits)?,
        }
    }
    Ok(())
}

/// A difference of two times becomes an edge, which finds a cycle at once where a sum would creep round it.
fn at_most(encoding: &mut Encoding, when: Lit, terms: &[(View, i64)], limit: i64) {
    match *terms {
        [(a, up), (b, down)] | [(b, down), (a, up)] if up > 0 && down == -up && (limit / up).abs() <= MAX_VALUE => {
            encoding.engine.add_edge(a - limit.div_euclid(up), b, when);
        }
        _ => linear::post_if(&mut encoding.engine, when, terms, limit),
    }
}

fn same(encoding: &mut Encoding, model: &Model, tasks: &[TaskId], resource: ResourceId) {
    let is_used = encoding.engine.new_bool();
    for &task in tasks {
        let on = encoding.fact(model, Fact::on(task, resource));
        encoding.engine.add_clause([!on, is_used]);
        encoding.engine.add_clause([!is_used, !encoding.tasks[task.index()].present, on]);
    }
}

/// Each other holder starts before the first, or after the second.
fn consecutive(encoding: &mut Encoding, model: &Model, pair: [TaskId; 2], machine: ResourceId, users: &[usize]) {
    let holds = |encoding: &mut Encoding, task: usize| {
        encoding.by_hold(model, task, machine, |variant, _| variant.held.min(1)).at_least(1)
    };
    let [first, second] = pair.map(TaskId::index);
    let both = [first, second].map(|task| holds(encoding, task));
    let both = encoding.all(&both);
    encoding.engine.add_edge(encoding.tasks[first].start + 1, encoding.tasks[second].start, both);
    for &other in users.iter().filter(|&&other| other != first && other != second) {
        let is_on = holds(encoding, other);
        let Encoding { engine, tasks, .. } = encoding;
        let [before, after] = [(other, first), (second, other)].map(|(earlier, later)| {
            let lit = engine.new_bool();
            engine.add_edge(tasks[earlier].start + 1, tasks[later].start, lit);
            lit
        });
        engine.add_clause([!both, !is_on, before, after]);
    }
}

/// One literal orders two positions in every list. Equal starts fit either of its values.
fn same_order(encoding: &mut Encoding, lists: &[Vec<TaskId>], limits: &Limits) -> Result<(), Interrupted> {
    for later in 0..lists.first().map_or(0, Vec::len) {
        limits.check()?;
        for earlier in 0..later {
            let is_in_order = encoding.engine.new_bool();
            for list in lists {
                for (a, b, lit) in [(earlier, later, is_in_order), (later, earlier, !is_in_order)] {
                    let [a, b] = [a, b].map(|at| list[at].index());
                    let applies = encoding.all(&[lit, encoding.tasks[a].present, encoding.tasks[b].present]);
                    encoding.engine.add_edge(encoding.tasks[a].start, encoding.tasks[b].start, applies);
                }
            }
            encoding.job_orders.push((is_in_order, lists[0][earlier].index(), lists[0][later].index()));
        }
    }
    Ok(())
}

impl Encoding {
    fn fact(&mut self, model: &Model, fact: Fact) -> Lit {
        let task = fact.task.index();
        let lit = match (fact.detail, self.facts.get(&(task, fact.detail))) {
            (_, Some(&known)) => known,
            (Detail::Present, _) => self.tasks[task].present,
            (Detail::Mode(mode), _) => {
                self.tasks[task].derive(&mut self.engine, 0, |variant| (variant.mode == mode).into()).at_least(1)
            }
            (Detail::On(resource), _) => self.by_hold(model, task, resource, |_, _| 1).at_least(1),
        };
        self.facts.insert((task, fact.detail), lit);
        if fact.negated { !lit } else { lit }
    }

    fn all_facts(&mut self, model: &Model, facts: &[Fact]) -> Lit {
        let lits: Vec<Lit> = facts.iter().map(|&fact| self.fact(model, fact)).collect();
        self.all(&lits)
    }

    /// Views that are exactly the quantities, with their factors.
    pub(super) fn summands(&mut self, model: &Model, summands: &[Summand]) -> Vec<(View, i64)> {
        let mut view = |quantity: Quantity| match quantity {
            Quantity::Fact(fact) => {
                let lit = self.fact(model, fact);
                self.number(lit)
            }
            Quantity::Time(task, point) => self.time_or_zero(task, point),
        };
        summands.iter().filter(|summand| summand.times != 0).map(|it| (view(it.quantity), it.times)).collect()
    }

    /// 1 if the literal holds, and otherwise 0.
    pub(super) fn number(&self, lit: Lit) -> View {
        let domains = self.engine.domains();
        if domains.is_open(lit) { as_number(lit) } else { View::constant(domains.is_true(lit).into()) }
    }

    fn time_or_zero(&mut self, task: TaskId, point: Point) -> View {
        let (engine, vars) = (&mut self.engine, &self.tasks[task.index()]);
        let time = vars.point(point);
        if vars.present == Lit::TRUE {
            return time;
        }
        let counted = View::from(engine.new_var(0, engine.domains().ub(time).clamp(0, MAX_VALUE)));
        engine.add_edge(time, counted, vars.present);
        engine.add_edge(counted, time, vars.present);
        engine.add_clause([vars.present, counted.at_most(0)]);
        counted
    }
}
