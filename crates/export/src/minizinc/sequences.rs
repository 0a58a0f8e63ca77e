//! What runs one after another on a resource: batches, and the changeovers between tasks or batches.

use std::collections::HashMap;

use gantline_model::{Renewable, ResourceId, Setup};

use super::resources::{Amounts, tasks_and_busy};
use super::{Writer, list};
use crate::text::{check_size, joined};

const BATCHES: &str = include_str!("batches.mzn");
const SETUPS: &str = include_str!("setups.mzn");

impl<'a> Writer<'a> {
    /// Declares `leads_R`, which holds for one user in each batch.
    pub(super) fn add_batches(&mut self, id: ResourceId, rule: &Renewable, users: &Amounts) {
        let number = id.index() + 1;
        let mut numbers = HashMap::new();
        let families = self.families(users).into_iter().map(|family| {
            let next = numbers.len();
            *numbers.entry(family).or_insert(next)
        });
        let tasks = tasks_and_busy(users);
        self.library.insert(BATCHES);
        put!(self.text, "constraint in_batches(\n  {tasks},\n  {});", list(families));
        put!(self.text, "array[int] of var bool: leads_{number} = leaders(\n  {tasks});");
        for (position, (user, _)) in (1..).zip(users).filter(|_| rule.rate > 0) {
            self.charges.cost.push(format!("{} * leads_{number}[{position}] * {}", rule.rate, user.worked()));
        }
    }

    pub(super) fn add_setups(&mut self, id: ResourceId, rule: &Renewable, users: &Amounts) -> Result<(), String> {
        if !rule.setups.iter().any(|setup| setup.is_first || users.len() > 1) {
            return Ok(());
        }
        let (number, nodes) = (id.index() + 1, users.len() + 1);
        check_size(nodes.saturating_mul(nodes).saturating_mul("0, ".len()))?;
        let listed: HashMap<_, _> = rule.setups.iter().map(|it| ((it.after(), it.to.as_str()), it)).collect();
        let families = self.families(users);
        // The node after the last user's stands for the start. A user that follows itself is not there.
        let between = |from: usize, to: usize| {
            let after = families.get(from).map_or(Some(None), |family| family.map(Some))?;
            listed.get(&(after, families[to]?)).copied().filter(|_| from != to)
        };
        let table = |of: fn(&Setup) -> i64| {
            let row = |from| joined((0..users.len()).map(|to| between(from, to).map_or(0, of)), ", ");
            format!("[| {} |]", joined((0..nodes).map(row), "\n   | "))
        };
        let previous = format!("previous_{number}");
        let tasks = list(users.iter().map(|user| user.0.task));
        let runs = if rule.batch { format!("{tasks}, leads_{number}") } else { tasks_and_busy(users) };
        self.library.insert(SETUPS);
        put!(self.text, "array[1..{nodes}] of var 1..{nodes}: {previous};");
        put!(self.text, "array[int, int] of int: setup_{number} =\n  {};", table(|setup| setup.time));
        put!(self.text, "constraint in_sequence(\n  {runs},\n  {previous}, setup_{number});");
        self.charges.setup_time.push(format!("incurred({previous}, setup_{number})"));
        if rule.setups.iter().any(|setup| setup.cost > 0) {
            put!(self.text, "array[int, int] of int: setup_cost_{number} =\n  {};", table(|setup| setup.cost));
            self.charges.cost.push(format!("incurred({previous}, setup_cost_{number})"));
        }
        let calendar = if rule.attached_setups { self.calendar_of_resource(id)? } else { None };
        for (to, (user, _)) in users.iter().enumerate() {
            let (before, start) = (format!("{previous}[{}]", to + 1), format!("start[{}]", user.task));
            let forbidden = (0..nodes).filter(|&from| between(from, to).is_some_and(|setup| setup.forbidden));
            let forbidden = joined(forbidden.map(|from| from + 1), ", ");
            if !forbidden.is_empty() {
                put!(self.text, "constraint not ({before} in {{{forbidden}}});");
            }
            if let Some(it) = calendar {
                let begins = format!("{start} - setup_{number}[{before}, {}]", to + 1);
                put!(self.text, "constraint avoids({begins}, {start}, from_{it}, to_{it});");
            }
        }
        check_size(self.text.len())
    }

    fn families(&self, users: &Amounts) -> Vec<Option<&'a str>> {
        let model = self.model;
        users.iter().map(|(user, _)| model.tasks[user.task - 1].family.as_deref()).collect()
    }
}
