//! Orders one machine after another, the most critical first [Baptiste 1994, sections 4.3.1 and 4.3.2].

use gantline_model::Time;

use super::network::{Mark, Network};
use super::rules::Window;
use crate::base::limits::Limits;
use crate::problem::presolve::Halt;
use crate::problem::project::Holder;
use crate::solve::methods::tree::Tree;

/// A machine that takes more backtracks than this to order on its own counts as taking this many.
const MOST_BACKTRACKS: u32 = 200;

pub struct Sequencing<'a, 'b> {
    network: &'b mut Network<'a>,
    /// For each machine, its holders; those that have their rank come first, in order.
    holders: Vec<Vec<Holder>>,
    ranked: Vec<usize>,
    /// The machine of each decision in force.
    decisions: Vec<usize>,
}

impl<'a, 'b> Sequencing<'a, 'b> {
    pub fn new(network: &'b mut Network<'a>) -> Self {
        let holders: Vec<_> = network.project.cumulatives.iter().map(|cumulative| cumulative.holders.clone()).collect();
        Self { network, ranked: vec![0; holders.len()], holders, decisions: Vec::new() }
    }

    fn is_open(&self, machine: usize) -> bool {
        self.ranked[machine] + 1 < self.holders[machine].len()
    }

    /// The windows without a rank, in the order in which to try them as the next.
    fn unranked(&self, machine: usize) -> Vec<Window> {
        let holders = &self.holders[machine][self.ranked[machine]..];
        let mut windows: Vec<Window> = holders.iter().map(|holder| self.network.window(holder)).collect();
        windows.sort_unstable_by_key(|window| (window.release, window.latest_start(), window.task));
        windows
    }

    /// The machine that is hardest to order on its own, and among equals the one with the least idle time.
    fn most_critical(&mut self) -> Result<Option<usize>, Halt> {
        let mut best = None;
        for machine in (0..self.holders.len()).filter(|&machine| self.is_open(machine)).collect::<Vec<_>>() {
            let mut windows = self.unranked(machine);
            let release = windows[0].release;
            let work = windows.iter().map(|window| window.length).sum::<Time>();
            let idle = windows.iter().map(|window| window.due).fold(release, Time::max) - release - work;
            let mut backtracks = 0;
            windows.sort_unstable_by_key(|window| (window.due, window.task));
            if !may_fit(&mut windows, release, &mut backtracks, self.network.limits) {
                return Err(Halt::Infeasible);
            }
            self.network.ticks += windows.len() as u64 * (windows.len() as u64 + u64::from(backtracks));
            best = best.max(Some((backtracks, -idle, machine)));
            self.network.heed_limits_now_and_then()?;
        }
        Ok(best.map(|best| best.2))
    }
}

/// Searches the orders of one machine's windows, by rising due date, from `now`. False only if there is none.
fn may_fit(windows: &mut [Window], now: Time, backtracks: &mut u32, limits: &Limits) -> bool {
    if windows.len() > 100 && limits.is_reached() {
        return true;
    }
    let end_if_next = |window: &Window| window.release.max(now) + window.length;
    let Some(first_end) = windows.iter().map(end_if_next).min() else { return true };
    let mut busy_until = now;
    let is_late = |window: &Window| {
        busy_until += window.length;
        busy_until.max(end_if_next(window)) > window.due
    };
    if windows.iter().any(is_late) {
        *backtracks += 1;
        return false;
    }
    // A task that is released after another could have ended need not go next.
    (0..windows.len()).any(|at| {
        windows[at].release < first_end && {
            let end = end_if_next(&windows[at]);
            windows[..=at].rotate_right(1);
            let fits = *backtracks >= MOST_BACKTRACKS || may_fit(&mut windows[1..], end, backtracks, limits);
            windows[..=at].rotate_left(1);
            fits
        }
    })
}

impl Tree for Sequencing<'_, '_> {
    /// A machine, and the task that goes next on it.
    type Branch = (usize, usize);
    type Mark = (Mark, usize);

    fn mark(&self) -> Self::Mark {
        (self.network.mark(), self.decisions.len())
    }

    fn undo(&mut self, (mark, decisions): Self::Mark) {
        self.network.undo(mark);
        self.decisions.drain(decisions..).for_each(|machine| self.ranked[machine] -= 1);
    }

    fn take(&mut self, (machine, task): Self::Branch) -> Result<(), Halt> {
        let unranked = &mut self.holders[machine][self.ranked[machine]..];
        let at = unranked.iter().position(|holder| holder.task == task).expect("the task has no rank yet");
        unranked.swap(0, at);
        self.ranked[machine] += 1;
        self.decisions.push(machine);
        unranked[1..].iter().try_for_each(|later| self.network.add_lag(task, later.task, unranked[0].length))
    }

    fn expand(&mut self) -> Result<Vec<Self::Branch>, Halt> {
        self.network.propagate()?;
        let machine = match self.decisions.last().filter(|&&machine| self.is_open(machine)) {
            Some(&machine) => Some(machine),
            None => self.most_critical()?,
        };
        let Some(machine) = machine else { return Ok(Vec::new()) };
        let windows = self.unranked(machine);
        let may_lead = |window: &&Window| {
            windows.iter().all(|other| other.task == window.task || window.earliest_end() <= other.latest_start())
        };
        let branches: Vec<_> = windows.iter().filter(may_lead).map(|window| (machine, window.task)).collect();
        if branches.is_empty() { Err(Halt::Infeasible) } else { Ok(branches) }
    }

    fn accept(&mut self) -> bool {
        false
    }

    fn take_ticks(&mut self) -> u64 {
        std::mem::take(&mut self.network.ticks)
    }
}
