//! What can ease a rule, and so cannot simply be left out of a part.

use std::collections::HashMap;

use gantline_model::{Candidates, Demand, Mode, Model, ResourceId, Rule, Split, TaskId};

use super::part::Part;

pub struct Helpers<'a> {
    /// For each rule, the tasks whose presence can make it easier to keep: those that provide capacity, fill or empty
    /// a stock, or may stand between two others and so avoid their setup. Outside a part they stay on as optional.
    by_rule: HashMap<Rule, Vec<TaskId>>,
    pub candidates: Candidates<'a>,
    pub may_be_absent: Vec<bool>,
    /// For each task, whether what is assigned to it can help: by a fact that a rule asks for, a detour around a
    /// setup, or a break to pause over. Then its needs are facts of the task, and no rules that could be lifted.
    pub has_fixed_needs: Vec<bool>,
}

impl<'a> Helpers<'a> {
    pub fn of(model: &'a Model) -> Self {
        let candidates = Candidates::new(model);
        let mut by_rule: HashMap<_, Vec<_>> = HashMap::new();
        let mut has_fixed_needs = vec![false; model.tasks.len()];
        let has_setups = |id: &ResourceId| model[*id].as_renewable().is_some_and(|it| !it.setups.is_empty());
        let rests = |id: &ResourceId| model[*id].as_renewable().is_some_and(|it| it.has_breaks());
        for (index, task) in model.tasks.iter().enumerate() {
            for mode in &task.modes {
                let room = used(&mode.provides).chain(used(&mode.consumes)).map(Rule::Capacity);
                let detours = held(mode, &candidates).chain(used(&mode.provides)).filter(has_setups).map(Rule::Setups);
                for rule in room.chain(used(&mode.produces).map(Rule::Supply)).chain(detours) {
                    by_rule.entry(rule).or_default().push(TaskId::new(index));
                }
                let mut eligible = mode.needs.iter().flat_map(|need| candidates.of(need));
                has_fixed_needs[index] |=
                    eligible.any(|id| has_setups(id) || (task.split == Split::OverBreaks && rests(id)));
            }
        }
        for (index, rule) in model.rules.iter().enumerate().filter(|(_, rule)| !rule.resources().is_empty()) {
            rule.tasks().into_iter().for_each(|task| has_fixed_needs[task.index()] = true);
            if let Demand::Consecutive(_, machine) = rule.demand {
                let providers = by_rule.get(&Rule::Capacity(machine)).cloned();
                by_rule.extend(providers.map(|tasks| (Rule::Constraint(index), tasks)));
            }
        }
        for fact in model.conditional_links.iter().flat_map(|link| &link.when) {
            has_fixed_needs[fact.task.index()] |= fact.resource().is_some();
        }
        Self { by_rule, candidates, may_be_absent: model.may_be_absent(), has_fixed_needs }
    }

    /// The tasks outside `part` that can help with its rules, in order.
    pub fn outside(&self, part: &Part) -> Vec<TaskId> {
        let as_setups = |&rule: &Rule| if let Rule::Forbidden(id, _) = rule { Rule::Setups(id) } else { rule };
        let mut rules: Vec<_> = part.rules.iter().map(as_setups).collect();
        rules.dedup();
        let helping = rules.iter().filter_map(|rule| self.by_rule.get(rule)).flatten();
        let mut tasks: Vec<_> = helping.copied().filter(|&task| part.position(task).is_none()).collect();
        tasks.sort_unstable();
        tasks.dedup();
        tasks
    }
}

/// The resources with an amount above 0.
pub fn used(amounts: &[(ResourceId, i64)]) -> impl Iterator<Item = ResourceId> {
    amounts.iter().filter(|&&(_, amount)| amount > 0).map(|&(resource, _)| resource)
}

/// The resources that a mode uses or may be assigned.
pub fn held<'a>(mode: &'a Mode, candidates: &'a Candidates<'a>) -> impl Iterator<Item = ResourceId> {
    used(&mode.uses).chain(mode.needs.iter().flat_map(|need| candidates.of(need)).copied())
}
