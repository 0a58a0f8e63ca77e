//! The cells that name resources, and the table of those that are named.

use std::collections::HashSet;

use gantline_model::{Candidates, Eligible, Hours, Mode, Model, Placement, Renewable, ResourceId, Task};

use super::Value;
use super::rows::joined;
use crate::fresh::shown_uses;
use crate::sheet::words::is_nothing;

pub(super) struct Roster<'a> {
    model: &'a Model,
    candidates: Candidates<'a>,
    /// In the order in which they are first named.
    listed: Vec<(&'a str, &'a Renewable)>,
    seen: HashSet<ResourceId>,
}

pub(super) struct Cells {
    pub uses: Value,
    pub skills: Value,
    pub alternatives: Value,
    pub chosen: Value,
    /// Of the resources that no earlier row names.
    pub capacities: Value,
}

impl<'a> Roster<'a> {
    pub fn new(model: &'a Model) -> Self {
        Self { model, candidates: Candidates::new(model), listed: Vec::new(), seen: HashSet::new() }
    }

    pub fn cells(&mut self, task: &Task, mode: &Mode, placement: Option<&Placement>) -> Cells {
        let model = self.model;
        let share =
            |id: ResourceId, amount| Some(assignment(&model[id].name, percent(model[id].as_renewable()?, amount)));
        let known = self.listed.len();
        let eligible = mode.needs.iter().flat_map(|need| self.candidates.of(need));
        for &id in mode.uses.iter().map(|(id, _)| id).chain(eligible).filter(|&&id| self.seen.insert(id)) {
            self.listed.extend(model[id].as_renewable().map(|rule| (model[id].name.as_str(), rule)));
        }
        let (mut skills, mut alternatives) = (Vec::new(), Vec::new());
        for need in mode.needs.iter().filter(|need| need.count > 0) {
            let (count, candidates) = (need.count, self.candidates.of(need));
            match &need.eligible {
                Eligible::AnyOf(all) => {
                    let names: Vec<_> = all.iter().filter_map(|&id| share(id, need.amount)).collect();
                    let count = if count == 1 { "any".to_owned() } else { count.to_string() };
                    alternatives.push(format!("{count} of {}", names.join(", ")));
                }
                Eligible::Skill(skill) => {
                    let first = candidates.first().and_then(|&id| model[id].as_renewable());
                    skills.push(match first.filter(|rule| rule.whole != need.amount) {
                        Some(rule) => format!("{}[{count} x {}%]", name(skill), percent(rule, need.amount)),
                        None if count == 1 => name(skill),
                        None => format!("{}[{count}]", name(skill)),
                    });
                }
            }
        }
        let assigned = mode.needs.iter().zip(placement.iter().flat_map(|at| &at.assigned));
        Cells {
            uses: joined(shown_uses(model, task, mode).into_iter().filter_map(|(id, amount)| share(id, amount))),
            skills: joined(skills),
            alternatives: if alternatives.is_empty() { Value::Empty } else { Value::Text(alternatives.join("; ")) },
            chosen: joined(assigned.flat_map(|(need, all)| all.iter().filter_map(|&id| share(id, need.amount)))),
            capacities: joined(
                self.listed[known..].iter().map(|(name, rule)| assignment(name, percent(rule, rule.capacity))),
            ),
        }
    }

    /// Its columns, without the empty ones.
    pub fn table(&self) -> Vec<(&'static str, Vec<Value>)> {
        let day = Hours::office().minutes();
        let units_per_day = self.model.clock.as_ref().map_or(1.0, |clock| day as f64 / clock.unit_minutes() as f64);
        let rate = |rule: &Renewable| match rule.rate {
            0 => Value::Empty,
            rate => Value::Text(format!("{}/day", rate as f64 * rule.whole as f64 * units_per_day)),
        };
        let column = |cell: &dyn Fn(&str, &Renewable) -> Value| {
            self.listed.iter().map(|(name, rule)| cell(name, rule)).collect()
        };
        let mut columns: Vec<(_, Vec<_>)> = vec![
            ("Name", column(&|name, _| Value::Text(name.to_owned()))),
            ("Max Units", column(&|_, rule| Value::Text(format!("{}%", percent(rule, rule.capacity))))),
            ("Skills", column(&|_, rule| joined(rule.skills.iter().map(|skill| name(skill))))),
            ("Rate", column(&|_, rule| rate(rule))),
        ];
        columns.retain(|(_, values)| values.iter().any(|value| *value != Value::Empty));
        columns
    }
}

fn percent(rule: &Renewable, amount: i64) -> f64 {
    amount as f64 * 100.0 / rule.whole as f64
}

/// In quotes if it could be taken for a list or a choice.
fn name(text: &str) -> String {
    let second_word = text.split_whitespace().nth(1).unwrap_or_default();
    let is_choice = text.contains(" or ") || text.starts_with("or ") || second_word.eq_ignore_ascii_case("of");
    if is_choice || text.contains([',', ';', '[', '"', '\n']) {
        format!("\"{}\"", text.replace('"', "\"\""))
    } else {
        text.to_owned()
    }
}

fn assignment(text: &str, percent: f64) -> String {
    let is_word = text.starts_with(char::is_alphabetic) && !is_nothing(text);
    if percent == 100.0 && is_word { name(text) } else { format!("{}[{percent}%]", name(text)) }
}
