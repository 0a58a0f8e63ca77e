//! Shrinks a part without a schedule, by halves: first its tasks, then its rules.

use gantline_model::{Model, Rule, TaskId};

use super::cycle::{self, Finding};
use super::oracle::{Oracle, Verdict};
use super::part::{Part, named_tasks};
use super::{submodel, suspects};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Item {
    Task(TaskId),
    Rule(Rule),
}

/// A part of the oracle's infeasible model that has no schedule, and whether it is proved to need all that it has.
pub fn minimal_part(oracle: &mut Oracle) -> (Part, bool) {
    let model = oracle.model;
    let whole = Part::whole(model, &oracle.helpers);
    let (mut part, is_chain) = match cycle::find(model, &oracle.helpers, &whole, None, &mut oracle.budget) {
        Finding::Clash(chain) => (chain, true),
        _ => (suspects::narrow(oracle, &whole).unwrap_or(whole), false),
    };
    // These are in force as long as a task pauses over them. They go last, so that no task is kept for their sake.
    let mut calendars = submodel::paused_over(model, &part, &oracle.helpers);
    calendars.retain(|rule| matches!(rule, Rule::ResourceBreaks(_)));
    part.rules.extend(&calendars);
    part.rules.sort();
    part.rules.dedup();
    let mut shrinker = Shrinker { oracle, part, undecided: Vec::new(), is_proved: true, round: 0 };
    if is_chain {
        // A chain needs nearly all of its rules, so halves would be tried in vain.
        shrinker.rules_but(&calendars).into_iter().for_each(|rule| shrinker.try_alone(rule));
        let mut named: Vec<_> = shrinker.part.rules.iter().flat_map(|&rule| named_tasks(model, rule)).collect();
        named.sort_unstable();
        let unnamed = shrinker.part.tasks.iter().filter(|task| named.binary_search(task).is_err());
        shrinker.try_halves(&unnamed.copied().map(Item::Task).collect::<Vec<_>>(), None);
    } else {
        shrinker.try_halves(&shrinker.part.tasks.iter().copied().map(Item::Task).collect::<Vec<_>>(), None);
        shrinker.try_halves(&shrinker.rules_but(&calendars), None);
    }
    shrinker.settle();
    shrinker.try_halves(&calendars.into_iter().map(Item::Rule).collect::<Vec<_>>(), None);
    shrinker.settle();
    let is_minimal = shrinker.is_proved && shrinker.undecided.is_empty();
    (shrinker.part, is_minimal)
}

struct Shrinker<'a, 'b> {
    oracle: &'a mut Oracle<'b>,
    part: Part,
    /// Items that more work might show to be needed, or not.
    undecided: Vec<Item>,
    /// No item was passed over for good.
    is_proved: bool,
    /// Each round allows more work for a question.
    round: u32,
}

impl Shrinker<'_, '_> {
    /// From last to first, so that rare features go before capacities, and capacities before links.
    fn rules_but(&self, sorted: &[Rule]) -> Vec<Item> {
        self.part
            .rules
            .iter()
            .rev()
            .filter(|rule| sorted.binary_search(rule).is_err())
            .copied()
            .map(Item::Rule)
            .collect()
    }

    /// Asks again about what was too hard to decide, with more work and a part that is smaller by now.
    fn settle(&mut self) {
        while !self.undecided.is_empty() && !self.oracle.budget.is_spent() {
            self.round += 1;
            let mut items = std::mem::take(&mut self.undecided);
            items.sort_unstable_by(|a, b| b.cmp(a));
            self.try_halves(&items, None);
        }
    }

    /// Drops as many of `items` as it can, and says whether that is all. `known` is the verdict on dropping all.
    fn try_halves(&mut self, items: &[Item], known: Option<Verdict>) -> bool {
        if items.is_empty() {
            return true;
        }
        if self.oracle.budget.is_spent() {
            self.is_proved = false;
            return false;
        }
        let verdict = known.unwrap_or_else(|| self.try_dropping(items));
        match items {
            _ if verdict == Verdict::Infeasible => return true,
            &[item] => self.note(item, verdict),
            _ => {
                let (first, second) = items.split_at(items.len() / 2);
                let is_first_gone = self.try_halves(first, None);
                self.try_halves(second, is_first_gone.then_some(verdict));
            }
        }
        false
    }

    fn try_alone(&mut self, item: Item) {
        let verdict = if self.oracle.budget.is_spent() { Verdict::Unknown } else { self.try_dropping(&[item]) };
        self.note(item, verdict);
    }

    fn note(&mut self, item: Item, verdict: Verdict) {
        match verdict {
            Verdict::Feasible | Verdict::Infeasible => {}
            Verdict::Unknown => self.undecided.push(item),
            Verdict::BeyondSolver => self.is_proved = false,
        }
    }

    fn try_dropping(&mut self, items: &[Item]) -> Verdict {
        let smaller = without(self.oracle.model, &self.part, items);
        // A rule may have gone with its task.
        if smaller.size() == self.part.size() {
            return Verdict::Infeasible;
        }
        self.oracle.budget.spend(self.part.size() / 16);
        let verdict = self.oracle.ask_harder(&smaller, None, self.round);
        if verdict == Verdict::Infeasible {
            self.part = smaller;
        }
        verdict
    }
}

fn without(model: &Model, part: &Part, items: &[Item]) -> Part {
    let mut items = items.to_vec();
    items.sort();
    let stays = |item| items.binary_search(&item).is_err();
    let tasks: Vec<_> = part.tasks.iter().copied().filter(|&task| stays(Item::Task(task))).collect();
    let mut smaller = if tasks.len() < part.tasks.len() { part.with_tasks(model, tasks) } else { part.clone() };
    smaller.rules.retain(|&rule| stays(Item::Rule(rule)));
    smaller
}
