//! Rules beyond nogoods and edges, and the queue that runs the cheap ones first.

use std::collections::VecDeque;
use std::ops::Deref;

use crate::audit::Ranges;
use crate::domains::{Conflict, Domains};
use crate::lit::{Lit, Var};
use crate::reasons::{Past, Reason, Source};

/// What a rule earns, in ticks, for causing a conflict and for taking part in one.
const FAILURE_REWARD: i64 = 10_000;
const USE_REWARD: i64 = 1000;
/// The ticks that all optional rules together may spend at the root before earning anything.
const ROOT_ALLOWANCE: i64 = 1_000_000;

/// A run is cut short this long after its first inference.
const MOST_TICKS_IN_A_RUN: u64 = 500_000;

/// A rule that tightens bounds and can say why.
pub trait Propagator: Send {
    /// Infers what it can. It runs again after any change that it watches, its own included.
    /// It must return any error of an inference at once. In a long run, such an error may be a pause
    /// and not a conflict; the rule is then run again with the same changes.
    fn propagate(&mut self, inference: &mut Inference) -> Result<(), Conflict>;

    /// Appends premises that held in `past` and imply `wanted`, for an inference made by
    /// [`Inference::set`] with this `index` and `detail`. `wanted` may be weaker than what was set.
    fn explain(&self, _past: &Past, _wanted: Lit, _index: u32, _detail: i64, _premises: &mut Vec<Lit>) {
        unreachable!("this rule writes its premises out at once");
    }

    /// Forgets what it did above `level`. Called only if it has run above that level.
    fn backtrack(&mut self, _level: u32) {}

    /// A naive statement of the constraint, against which audits hold the explanations: true only if
    /// no values within `ranges` satisfy it, and exact once every variable that it reads is fixed.
    fn is_violated(&self, ranges: &Ranges) -> bool;
}

/// When a rule runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effort {
    /// As soon as nogoods and edges are at their fixpoint.
    Cheap,
    /// Once the cheap rules are at theirs.
    Dear,
    /// Last, and only while conflicts draw on it often enough to pay for it. Other rules must
    /// enforce the same constraint.
    WhileUseful,
}

/// A propagator's access to the bounds while it runs.
pub struct Inference<'a> {
    domains: &'a mut Domains,
    propagator: u32,
    changed: &'a [u32],
    ticks: u64,
    first_inferred_at: Option<u64>,
    is_cut_short: bool,
}

impl Deref for Inference<'_> {
    type Target = Domains;
    #[inline]
    fn deref(&self) -> &Domains {
        self.domains
    }
}

impl<'a> Inference<'a> {
    /// For a cheap rule, the tags of the watched bounds that changed since its last run, with repeats.
    pub fn changed(&self) -> &'a [u32] {
        self.changed
    }

    /// Counts work; a tick is about one step of a simple loop.
    #[inline]
    pub fn spend(&mut self, ticks: usize) {
        self.ticks += ticks as u64;
    }

    /// Makes `lit` true, to be explained on demand by [`Propagator::explain`].
    #[inline]
    pub fn set(&mut self, lit: Lit, index: u32, detail: i64) -> Result<(), Conflict> {
        self.infer(lit, Reason::of_propagator(Source::Lazy, self.propagator, index, detail))
    }

    #[inline]
    fn infer(&mut self, lit: Lit, reason: Reason) -> Result<(), Conflict> {
        if self.domains.is_true(lit) {
            return Ok(());
        }
        self.domains.set(lit, reason)?;
        self.ticks += 4;
        self.is_cut_short = self.ticks - *self.first_inferred_at.get_or_insert(self.ticks) > MOST_TICKS_IN_A_RUN;
        if self.is_cut_short { Err(Conflict(())) } else { Ok(()) }
    }

    /// Makes `lit` true because the premises hold. Weakening each of `lifting` by some amount must
    /// still give `lit` weakened by that amount.
    pub fn set_because(&mut self, lit: Lit, lifting: &[Lit], plain: &[Lit]) -> Result<(), Conflict> {
        if self.domains.is_true(lit) {
            return Ok(());
        }
        let start = self.domains.premises.len();
        self.domains.premises.extend(lifting.iter().chain(plain));
        self.spend(lifting.len() + plain.len());
        self.infer(lit, Reason::written(Source::Written, self.propagator, self.domains, start, lifting.len()))
    }

    /// Fails because the premises hold.
    pub fn fail(&mut self, premises: &[Lit]) -> Result<(), Conflict> {
        self.set_because(Lit::FALSE, &[], premises)
    }
}

struct Slot {
    rule: Box<dyn Propagator>,
    effort: Effort,
    queued: bool,
    changed: Vec<u32>,
    /// The ticks that it has cost, less what its part in conflicts has earned.
    debt: i64,
}

#[derive(Default)]
pub(crate) struct Propagators {
    slots: Vec<Slot>,
    /// For each signed variable, the propagators to wake and the tags to give them.
    watchers: Vec<Vec<(u32, u32)>>,
    queues: [VecDeque<u32>; 3],
    /// Each propagator's first run at each level above the root: the propagator, the level, and the
    /// level of its run before that.
    ran: Vec<(u32, u32, u32)>,
    last_ran_at: Vec<u32>,
    optional_count: i64,
}

impl Propagators {
    pub fn add(&mut self, rule: Box<dyn Propagator>, effort: Effort, watched: impl IntoIterator<Item = (Var, u32)>) {
        let id = self.slots.len() as u32;
        for (var, tag) in watched.into_iter().filter(|(var, _)| var.unsigned() != 0) {
            if self.watchers.len() <= var.index() {
                self.watchers.resize_with(var.index() + 1, Vec::new);
            }
            self.watchers[var.index()].push((id, tag));
        }
        self.slots.push(Slot { rule, effort, queued: true, changed: Vec::new(), debt: 0 });
        self.last_ran_at.push(0);
        self.optional_count += i64::from(effort == Effort::WhileUseful);
        self.queues[effort as usize].push_back(id);
    }

    pub fn rule(&self, id: usize) -> &dyn Propagator {
        self.slots[id].rule.as_ref()
    }

    #[inline]
    pub fn wake(&mut self, var: Var) {
        for &(id, tag) in self.watchers.get(var.index()).map_or(&[][..], Vec::as_slice) {
            let slot = &mut self.slots[id as usize];
            if slot.effort == Effort::Cheap {
                slot.changed.push(tag);
            }
            if !slot.queued {
                slot.queued = true;
                self.queues[slot.effort as usize].push_back(id);
            }
        }
    }

    /// Notes that a propagator's inference took part in a conflict, or was the conflict.
    pub fn reward(&mut self, id: usize, failed: bool) {
        self.slots[id].debt -= if failed { FAILURE_REWARD } else { USE_REWARD };
    }

    /// Runs the first propagator in line; false if none waits.
    pub fn run_next(&mut self, domains: &mut Domains, ticks: &mut u64) -> Result<bool, Conflict> {
        let Some(id) = self.queues.iter_mut().find_map(VecDeque::pop_front) else { return Ok(false) };
        let slot = &mut self.slots[id as usize];
        let level = domains.level();
        slot.queued = false;
        // Together, the rules that earn nothing get a small share of the work, so they can recover.
        let allowance = *ticks as i64 / if level == 0 { 4 } else { 32 } + if level == 0 { ROOT_ALLOWANCE } else { 0 };
        if slot.effort == Effort::WhileUseful && slot.debt * self.optional_count > allowance {
            return Ok(true);
        }
        if self.last_ran_at[id as usize] < level {
            self.ran.push((id, level, std::mem::replace(&mut self.last_ran_at[id as usize], level)));
        }
        let mut inference = Inference {
            domains,
            propagator: id,
            changed: &slot.changed,
            ticks: 10,
            first_inferred_at: None,
            is_cut_short: false,
        };
        let result = slot.rule.propagate(&mut inference);
        *ticks += inference.ticks;
        slot.debt += inference.ticks as i64;
        if inference.is_cut_short {
            slot.queued = true;
            self.queues[slot.effort as usize].push_back(id);
            return Ok(true);
        }
        slot.changed.clear();
        result.map(|()| true)
    }

    /// Returns to `level`, which was at a fixpoint.
    pub fn backtrack(&mut self, level: u32) {
        for id in self.queues.iter_mut().flat_map(|queue| queue.drain(..)) {
            let slot = &mut self.slots[id as usize];
            slot.queued = false;
            slot.changed.clear();
        }
        while let Some((id, _, before)) = self.ran.pop_if(|run| run.1 > level) {
            self.last_ran_at[id as usize] = before;
            if before <= level {
                self.slots[id as usize].rule.backtrack(level);
            }
        }
    }
}
