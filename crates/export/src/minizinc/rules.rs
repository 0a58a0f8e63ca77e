//! Links, choices and rules.

use std::collections::BTreeMap;

use gantline_model::{Demand, Detail, Fact, Point, Quantity, ResourceId, Summand, TaskId};

use super::{Writer, any, present, sum};
use crate::text::{check_size, joined, short_name};
use crate::windows::{Lag, sides};

const SAME_ORDER: &str = include_str!("order.mzn");

impl Writer<'_> {
    pub(super) fn add_links(&mut self) -> Result<(), String> {
        let model = self.model;
        put!(self.text, "\n% links and choices");
        let conditional = model.conditional_links.iter().map(|it| (&it.link, &it.when[..]));
        for (link, when) in model.links.iter().map(|link| (link, &[][..])).chain(conditional) {
            for Lag { from, to, lag } in sides(link) {
                let doubtful = [from.0, to.0].into_iter().filter(|&task| self.may_be_absent[task]).map(present);
                let conditions: Vec<_> = doubtful.chain(when.iter().map(|&fact| self.fact(fact))).collect();
                self.require(conditions, &format!("{} - {} >= {lag}", time(to), time(from)));
            }
            check_size(self.text.len())?;
        }
        for group in &model.one_of {
            put!(self.text, "constraint {} = 1;", count_present(group));
        }
        Ok(())
    }

    pub(super) fn add_rules(&mut self) -> Result<(), String> {
        for (number, rule) in (1..).zip(&self.model.rules) {
            let name = rule.name.as_deref().map_or_else(|| format!("{number}"), short_name);
            put!(self.text, "\n% rule {name}");
            let conditions: Vec<_> = rule.when.iter().map(|&fact| self.fact(fact)).collect();
            for demand in self.demands(&rule.demand) {
                self.require(conditions.iter().cloned(), &demand);
            }
            check_size(self.text.len())?;
        }
        Ok(())
    }

    fn demands(&mut self, demand: &Demand) -> Vec<String> {
        match demand {
            Demand::AnyOf(facts) => vec![any(facts.iter().map(|&fact| self.fact(fact)))],
            Demand::Sum { summands, min, max } => {
                let total = self.total(summands);
                let least = min.map(|min| format!("{total} >= {min}"));
                least.into_iter().chain(max.map(|max| format!("{total} <= {max}"))).collect()
            }
            Demand::AllOrNone(tasks) => vec![format!("{} in {{0, {}}}", count_present(tasks), tasks.len())],
            Demand::Same(tasks, among) => {
                let same = |&id| format!("{0} = 0 \\/ {0} = {1}", self.count_on(tasks, id), count_present(tasks));
                among.iter().map(same).collect()
            }
            Demand::Different(tasks, among) => {
                among.iter().map(|&id| format!("{} <= 1", self.count_on(tasks, id))).collect()
            }
            Demand::Consecutive(pair, machine) => self.consecutive(*pair, *machine).into_iter().collect(),
            Demand::SameOrder(lists) if lists.len() < 2 || lists[0].len() < 2 => Vec::new(),
            Demand::SameOrder(lists) => {
                let rows = lists.iter().map(|tasks| joined(tasks.iter().map(|task| task.index() + 1), ", "));
                self.library.insert(SAME_ORDER);
                vec![format!("same_order([| {} |])", joined(rows, "\n   | "))]
            }
        }
    }

    /// Nothing if one of the two can never hold the machine. Ties go by the end, and then by the model's order.
    fn consecutive(&self, pair: [TaskId; 2], machine: ResourceId) -> Option<String> {
        let mut busy = BTreeMap::<_, Vec<_>>::new();
        for (user, _) in &self.users[machine.index()] {
            busy.entry(user.task).or_default().push(user.busy());
        }
        let [first, second] = pair.map(|task| task.index() + 1);
        let both = format!("{} /\\ {}", any(busy.remove(&first)?), any(busy.remove(&second)?));
        let precedes = |a: usize, b: usize| {
            let sooner = if a < b { "<=" } else { "<" };
            format!("(start[{a}] < start[{b}] \\/ start[{a}] = start[{b}] /\\ finish[{a}] {sooner} finish[{b}])")
        };
        let others = busy.into_iter().map(|(other, busy)| {
            format!("({} -> {} \\/ {})", any(busy), precedes(other, first), precedes(second, other))
        });
        Some(format!("{both} -> {}", joined([precedes(first, second)].into_iter().chain(others), "\n  /\\ ")))
    }

    pub(super) fn total(&self, summands: &[Summand]) -> String {
        sum(summands.iter().map(|summand| match summand.quantity {
            Quantity::Time(task, point) => format!("{} * {}", summand.times, time((task.index(), point))),
            Quantity::Fact(fact) => format!("{} * bool2int({})", summand.times, self.fact(fact)),
        }))
    }

    fn count_on(&self, tasks: &[TaskId], resource: ResourceId) -> String {
        sum(tasks.iter().map(|&task| format!("bool2int({})", self.fact(Fact::on(task, resource)))))
    }

    fn fact(&self, fact: Fact) -> String {
        let task = fact.task.index();
        let is_so = match fact.detail {
            Detail::Present => present(task),
            Detail::Mode(mode) => format!("mode[{}] = {mode}", task + 1),
            Detail::On(resource) => any(self.uses.get(&(task + 1, resource)).into_iter().flatten()),
        };
        if fact.negated { format!("(not ({is_so}))") } else { is_so }
    }
}

fn time((task, point): (usize, Point)) -> String {
    format!("{}[{}]", if point == Point::Start { "start" } else { "finish" }, task + 1)
}

fn count_present(tasks: &[TaskId]) -> String {
    sum(tasks.iter().map(|task| format!("bool2int({})", present(task.index()))))
}
