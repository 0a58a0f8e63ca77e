//! Facts and the entries of a model's `rules`, in words.

use gantline_model::{Constraint, Demand, Detail, Fact, Point, Quantity, ResourceId, Summand, TaskId, quoted};

use crate::phrases::{MOST_DETAILS, Phrases, list};

const MOST_NAMES: usize = 2 * MOST_DETAILS;

impl Phrases<'_> {
    pub fn tasks(self, tasks: &[TaskId]) -> String {
        list(tasks.iter().map(|&task| self.task(task)), MOST_NAMES, "and")
    }

    pub fn resources(self, resources: &[ResourceId]) -> String {
        list(resources.iter().map(|&resource| self.resource(resource)), MOST_NAMES, "and")
    }

    fn fact(self, fact: Fact) -> String {
        let (task, not) = (self.task(fact.task), if fact.negated { "not " } else { "" });
        match fact.detail {
            Detail::Present => format!("{task} is {not}done"),
            Detail::Mode(mode) => format!("{task} is {not}done in {}", self.mode(fact.task, mode)),
            Detail::On(resource) if fact.negated => format!("{task} does not use {}", self.resource(resource)),
            Detail::On(resource) => format!("{task} uses {}", self.resource(resource)),
        }
    }

    pub fn mode(self, task: TaskId, mode: usize) -> String {
        format!("mode {}", self.0[task].modes[mode].name.as_deref().map_or_else(|| mode.to_string(), quoted))
    }

    /// `if …, `, or nothing.
    pub fn condition(self, facts: &[Fact]) -> String {
        match facts {
            [] => String::new(),
            _ => format!("if {}, ", list(facts.iter().map(|&fact| self.fact(fact)), MOST_NAMES, "and")),
        }
    }

    /// By its name, or else by its position.
    pub fn rule_title(self, index: usize) -> String {
        self.0.rules[index]
            .name
            .as_ref()
            .map_or_else(|| format!("rule {index}"), |it| format!("the rule {}", quoted(it)))
    }

    /// Of a list of tasks it names those among `involved`, which is sorted.
    pub fn rule(self, index: usize, involved: &[TaskId]) -> String {
        let Constraint { demand, when, .. } = &self.0.rules[index];
        let some = |tasks: &[TaskId]| {
            self.tasks(&tasks.iter().copied().filter(|it| involved.binary_search(it).is_ok()).collect::<Vec<_>>())
        };
        let demand = match demand {
            Demand::AnyOf(facts) if facts.is_empty() => "there can be no schedule".to_owned(),
            Demand::AnyOf(facts) => list(facts.iter().map(|&fact| self.fact(fact)), MOST_NAMES, "or"),
            Demand::Sum { summands, min, max } => {
                let ends = [min.map(|it| format!("at least {it}")), max.map(|it| format!("at most {it}"))];
                let range = ends.into_iter().flatten().collect::<Vec<_>>().join(" and ");
                format!("{} must be {range}", self.sum(summands))
            }
            Demand::AllOrNone(tasks) => format!("all or none of {} are done", some(tasks)),
            Demand::Same(tasks, among) => format!("{} use the same of {}", some(tasks), self.resources(among)),
            Demand::Different(tasks, among) => format!("{} share none of {}", some(tasks), self.resources(among)),
            &Demand::Consecutive([first, second], machine) => format!(
                "{} takes one task at a time, and {} is the next on it after {}",
                self.resource(machine),
                self.task(second),
                self.task(first)
            ),
            Demand::SameOrder(lists) => {
                let lists: Vec<_> = lists.iter().take(MOST_NAMES).map(|tasks| some(tasks)).collect();
                format!("these start in the same order: {}", lists.join("; "))
            }
        };
        format!("by {}, {}{demand}", self.rule_title(index), self.condition(when))
    }

    fn sum(self, summands: &[Summand]) -> String {
        let mut text = String::new();
        for summand in summands.iter().take(MOST_NAMES) {
            text += match (text.is_empty(), summand.times < 0) {
                (true, false) => "",
                (true, true) => "minus ",
                (false, false) => " plus ",
                (false, true) => " minus ",
            };
            let factor = summand.times.abs();
            let times = if factor == 1 { String::new() } else { format!("{factor} times ") };
            text += &match summand.quantity {
                Quantity::Time(task, Point::Start) => format!("{times}the start of {}", self.task(task)),
                Quantity::Time(task, Point::Finish) => format!("{times}the end of {}", self.task(task)),
                Quantity::Fact(fact) => format!("({factor} if {})", self.fact(fact)),
            };
        }
        match summands.len() {
            0 => "an empty sum".to_owned(),
            count if count > MOST_NAMES => format!("{text}, with {} more summands,", count - MOST_NAMES),
            _ => text,
        }
    }
}
