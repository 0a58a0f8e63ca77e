//! Needs: how many of each pool a variant takes, and what that puts on each resource.

use std::sync::Arc;

use gantline_engine::{Engine, Lit, View};
use gantline_model::{Mode, Model, ResourceId, WorkingTime, WorkingTimes};

use super::Encoding;
use super::tasks::{Variant, as_number, at_most_one, exactly_one, select};
use crate::exact::propagate::linear;
use crate::problem::Problem;
use crate::problem::relaxation::amount;

/// The members of one pool that meet one need of a variant.
#[derive(Clone)]
pub struct Pick {
    pub need: usize,
    pub leader: ResourceId,
    /// 0 unless the variant is picked.
    pub count: View,
    /// The units of each member.
    pub amount: i64,
    pub calendar: Arc<WorkingTime>,
}

impl Pick {
    pub fn lit(&self) -> Lit {
        self.count.at_least(1)
    }
}

/// The picks of a variant in `mode`, which is picked if `lit` holds.
pub fn post(engine: &mut Engine, problem: &Problem, mode: &Mode, lit: Lit, calendars: &mut WorkingTimes) -> Vec<Pick> {
    let pools = &problem.pools;
    let mut picks: Vec<Pick> = Vec::new();
    for (index, need) in mode.needs.iter().enumerate().filter(|(_, need)| need.count > 0) {
        let first = picks.len();
        for &leader in pools.of_need(need).iter().filter(|&&leader| amount(&mode.uses, leader) == 0) {
            let count = View::from(engine.new_var(0, pools.size(leader).min(need.count)));
            engine.add_clause([count.at_most(0), lit]);
            picks.push(Pick {
                need: index,
                leader,
                count,
                amount: need.amount,
                calendar: calendars.of_resource(leader),
            });
        }
        let own = &picks[first..];
        if need.count == 1 {
            exactly_one(engine, &own.iter().map(Pick::lit).chain([!lit]).collect::<Vec<_>>());
        } else {
            linear::post(engine, own.iter().map(|pick| (pick.count, 1)), need.count);
            linear::post(engine, own.iter().map(|pick| (pick.count, -1)).chain([(as_number(lit), need.count)]), 0);
        }
    }
    // No member meets two needs.
    let mut by_pool: Vec<&Pick> = picks.iter().filter(|_| mode.needs.len() > 1).collect();
    by_pool.sort_by_key(|pick| pick.leader);
    for same in by_pool.chunk_by(|a, b| a.leader == b.leader).filter(|same| same.len() > 1) {
        match pools.size(same[0].leader) {
            1 => at_most_one(engine, &same.iter().map(|pick| pick.lit()).collect::<Vec<_>>()),
            size => linear::post(engine, same.iter().map(|pick| (pick.count, 1)), size),
        }
    }
    picks
}

/// One way in which a task may come to use a resource, or the members of a pool.
#[derive(Clone, Copy)]
pub struct Hold {
    /// The variant's position.
    pub variant: usize,
    /// The members that it takes in this way: for a single resource, 0 or 1.
    pub count: View,
    pub amount: i64,
    pub is_picked: bool,
}

impl Hold {
    pub fn lit(&self) -> Lit {
        self.count.at_least(1)
    }
}

impl Encoding {
    /// For a single resource, at most one of them applies.
    pub(super) fn holds(&self, model: &Model, task: usize, resource: ResourceId) -> Vec<Hold> {
        let mut holds = Vec::new();
        for (variant, own) in self.tasks[task].variants.iter().enumerate() {
            let amount = amount(&model.tasks[task].modes[own.mode].uses, resource);
            holds.extend((amount > 0).then_some(Hold { variant, count: as_number(own.lit), amount, is_picked: false }));
            let picks = own.picks.iter().filter(|pick| pick.leader == resource);
            holds.extend(picks.map(|pick| Hold { variant, count: pick.count, amount: pick.amount, is_picked: true }));
        }
        holds
    }

    /// A view that is `value` of the variant and the amount with which the task uses a single resource, or else 0.
    pub(super) fn by_hold(
        &mut self,
        model: &Model,
        task: usize,
        resource: ResourceId,
        value: impl Fn(&Variant, i64) -> i64,
    ) -> View {
        let holds = self.holds(model, task, resource);
        if holds.iter().all(|hold| !hold.is_picked) {
            let of_variant = |variant: &Variant| match amount(&model.tasks[task].modes[variant.mode].uses, resource) {
                0 => 0,
                amount => value(variant, amount),
            };
            return self.tasks[task].derive(&mut self.engine, 0, of_variant);
        }
        let valued =
            holds.iter().map(|hold| (hold.lit(), value(&self.tasks[task].variants[hold.variant], hold.amount)));
        let mut options: Vec<(Lit, i64)> = valued.filter(|(_, value)| *value != 0).collect();
        let none = self.all(&options.iter().map(|(lit, _)| !*lit).collect::<Vec<_>>());
        options.push((none, 0));
        select(&mut self.engine, &options)
    }
}
