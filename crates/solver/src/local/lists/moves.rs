//! Random changes to the list and the modes, none before the cursor.

use fastrand::Rng;
use gantline_model::{Lists, Model, Time, finishing_order};

use super::Plan;
use super::stakes::Stakes;
use crate::local::serial::{Modes, is_acyclic};

/// The shares of the moves that change a mode, and of the others that take a subproject along.
const SWITCHES: f64 = 0.35;
const WHOLE_SUBPROJECTS: f64 = 0.05;
/// So many other switches are tried, to make up for one that overdraws a budget.
const TRIES_TO_COMPENSATE: usize = 8;
/// What a switch takes from a scarce resource delays the later subprojects, beyond what a trial sees, by this share.
const SHARE_OF_LOAD: f64 = 0.5;

pub struct Moves {
    /// The predecessors and the successors of each task.
    linked: [Lists<u32>; 2],
    /// The tasks, each after its predecessors.
    forward: Vec<u32>,
    /// What the move in hand has replaced: the list from the cursor on, and modes by their task.
    old_list: Vec<u32>,
    old_modes: Vec<(usize, usize)>,
    is_carried: Vec<bool>,
    carried: Vec<u32>,
}

impl Moves {
    /// `None` if the links form a cycle.
    pub fn new(model: &Model) -> Option<Self> {
        is_acyclic(model).then_some(())?;
        let count = model.tasks.len();
        let ends = model.links.iter().map(|link| (link.from.index(), link.to.index()));
        let predecessors = Lists::new(count, ends.clone().map(|(from, to)| (to, from as u32)));
        let successors = Lists::new(count, ends.map(|(from, to)| (from, to as u32)));
        let forward = finishing_order(&predecessors, |&task| Some(task as usize));
        Some(Self {
            linked: [predecessors, successors],
            forward: forward.into_iter().map(|task| task as u32).collect(),
            old_list: Vec::new(),
            old_modes: Vec::new(),
            is_carried: vec![false; count],
            carried: Vec::new(),
        })
    }

    /// Orders the list by the starts, as far as the links allow.
    pub fn sort(&self, plan: &mut Plan) {
        let mut keys: Vec<Time> = plan.times.iter().copied().step_by(2).collect();
        for task in self.forward.iter().map(|&task| task as usize) {
            keys[task] = self.linked[0][task].iter().map(|&other| keys[other as usize]).fold(keys[task], Time::max);
        }
        plan.list.clone_from(&self.forward);
        plan.list.sort_by_key(|&task| keys[task as usize]);
        plan.list.iter().zip(0..).for_each(|(&task, place)| plan.places[task as usize] = place);
    }

    pub fn has_switched(&self) -> bool {
        !self.old_modes.is_empty()
    }

    /// Gives the last place that it has changed, and what the change costs apart from the times.
    pub fn make(&mut self, plan: &mut Plan, stakes: &Stakes, modes: &mut Modes, rng: &mut Rng) -> Option<(usize, f64)> {
        self.old_list.clear();
        self.old_modes.clear();
        if modes.usable[plan.list[plan.cursor] as usize].len() > 1 && rng.f64() < SWITCHES {
            return self.switch(plan, stakes, modes, rng);
        }
        let count = plan.list.len();
        let is_whole = stakes.subprojects.len() > 1 && rng.f64() < WHOLE_SUBPROJECTS;
        let distance =
            if is_whole { rng.usize(1..count / 3 + 2) } else { (count as f64 / 4.0).powf(rng.f64()) as usize };
        let last = (plan.cursor + distance.max(1)).min(count - 1);
        self.shift(plan, last, rng.bool(), is_whole.then_some(&stakes.subproject_of));
        Some((last, 0.0))
    }

    /// The task at the cursor takes another mode, and at times a later one of its subproject does too.
    fn switch(&mut self, plan: &mut Plan, stakes: &Stakes, modes: &mut Modes, rng: &mut Rng) -> Option<(usize, f64)> {
        let task = plan.list[plan.cursor] as usize;
        let other_mode = |modes: &Modes, task: usize, own: usize, rng: &mut Rng| {
            let usable = &modes.usable[task];
            let drawn = usable[rng.usize(..usable.len() - 1)];
            if drawn == own { usable[usable.len() - 1] } else { drawn }
        };
        let mode = other_mode(modes, task, plan.modes[task], rng);
        self.old_modes.push((task, plan.modes[task]));
        modes.switch(&mut plan.modes, task, mode);
        let mut last = plan.cursor;
        let fellows = &stakes.subprojects[stakes.subproject_of[task]];
        for _ in 0..if modes.excess > 0 || rng.u8(..4) == 0 { TRIES_TO_COMPENSATE } else { 0 } {
            let fellow =
                if fellows.len() > 1 { fellows[rng.usize(..fellows.len())] } else { rng.usize(..plan.list.len()) };
            let (place, before) = (plan.places[fellow] as usize, plan.modes[fellow]);
            if place > plan.cursor && modes.usable[fellow].len() > 1 {
                let mode = other_mode(modes, fellow, before, rng);
                modes.switch(&mut plan.modes, fellow, mode);
                if modes.excess == 0 {
                    self.old_modes.push((fellow, before));
                    last = place;
                    break;
                }
                modes.switch(&mut plan.modes, fellow, before);
            }
        }
        if modes.excess > 0 {
            self.undo(plan, modes);
            return None;
        }
        let later = 1.0 - plan.cursor as f64 / plan.list.len() as f64;
        let per_load = SHARE_OF_LOAD * later * stakes.weights[stakes.subproject_of[task]];
        let price = |task: usize, mode: usize| {
            stakes.costs[modes.number(task, mode)] + per_load * stakes.loads[modes.number(task, mode)]
        };
        Some((last, self.old_modes.iter().map(|&(task, old)| price(task, plan.modes[task]) - price(task, old)).sum()))
    }

    /// Moves the task at the cursor beyond place `last`, or the reverse, with all that must stay on its far side.
    /// With `subproject_of`, so do the tasks of its subproject.
    fn shift(&mut self, plan: &mut Plan, last: usize, is_later: bool, subproject_of: Option<&Vec<usize>>) {
        let tasks = &mut plan.list[plan.cursor..=last];
        self.old_list.extend_from_slice(tasks);
        if !is_later {
            tasks.reverse();
        }
        let (leader, behind) = (tasks[0] as usize, &self.linked[usize::from(!is_later)]);
        let mut staying = 0;
        for step in 0..tasks.len() {
            let task = tasks[step] as usize;
            let is_fellow = subproject_of.map_or(task == leader, |of| of[task] == of[leader]);
            if is_fellow || behind[task].iter().any(|&other| self.is_carried[other as usize]) {
                self.is_carried[task] = true;
                self.carried.push(task as u32);
            } else {
                tasks[staying] = task as u32;
                staying += 1;
            }
        }
        tasks[staying..].copy_from_slice(&self.carried);
        self.carried.drain(..).for_each(|task| self.is_carried[task as usize] = false);
        if !is_later {
            tasks.reverse();
        }
        self.renumber(plan);
    }

    fn renumber(&self, plan: &mut Plan) {
        for place in plan.cursor..plan.cursor + self.old_list.len() {
            plan.places[plan.list[place] as usize] = place as u32;
        }
    }

    pub fn undo(&mut self, plan: &mut Plan, modes: &mut Modes) {
        plan.list[plan.cursor..][..self.old_list.len()].copy_from_slice(&self.old_list);
        self.renumber(plan);
        self.old_modes.drain(..).rev().for_each(|(task, mode)| modes.switch(&mut plan.modes, task, mode));
    }
}
