//! Conflict analysis: resolves a failure back to the first unique implication point (first UIP)
//! [Zhang et al. 2001], then minimises the nogood recursively [Sörensson and Biere 2009].
//!
//! The nogood keeps one literal for each signed variable, the strongest asked for. A literal dates
//! from the earliest event that implies it, which may be earlier than the latest on its variable.

use crate::activity::Activity;
use crate::audit::Audit;
use crate::domains::{Domains, NO_EVENT};
use crate::lit::{Lit, Var};
use crate::reasons::{Past, Reason, Source, Sources};

/// How far back minimisation follows the reasons of a literal.
const MOST_DEPTH: u32 = 20;

/// What minimisation has found out about the literals that one event made true.
#[derive(Clone, Copy)]
struct Verdict {
    conflict: u32,
    redundant_up_to: Lit,
    essential_from: Lit,
}

#[derive(Default)]
pub(crate) struct Analysis {
    /// For each signed variable, its literal in the nogood under construction.
    needed: Vec<Lit>,
    /// For each signed variable, the event of that literal.
    event: Vec<u32>,
    /// For each signed variable, whether minimisation has decided to keep that literal.
    kept: Vec<bool>,
    touched: Vec<Var>,
    premises: Vec<Lit>,
    verdicts: Vec<Verdict>,
    /// For each level, the last conflict whose nogood had a literal from it.
    level_seen: Vec<u32>,
    conflict: u32,
    by_event: Vec<(u32, Lit)>,
    /// The result, latest literal first.
    pub nogood: Vec<Lit>,
    /// The reasons that the result was resolved from, the failure's first.
    pub used: Vec<Reason>,
    pub audit: Audit,
    pub ticks: u64,
}

impl Analysis {
    pub fn grow(&mut self, signed_count: usize) {
        self.needed.resize(signed_count, Lit::WEAKEST);
        self.event.resize(signed_count, NO_EVENT);
        self.kept.resize(signed_count, false);
    }

    /// Learns from the failure that the domains hold. The nogood is empty if the root has failed;
    /// otherwise the bounds are left as they were before its last level, which must then be undone.
    pub fn analyse(&mut self, domains: &mut Domains, sources: Sources, activity: &mut Activity) {
        self.conflict = self.conflict.wrapping_add(1).max(1);
        self.nogood.clear();
        self.used.clear();
        self.premises.clear();

        let (failed, reason) = domains.failure;
        let contradicted = !domains.bound(-failed.var());
        let wanted = if reason.source() == Source::Edge { contradicted } else { failed };
        self.explain(domains, sources, domains.trail.len() as u32, reason, failed, wanted);
        self.premises.push(!wanted);
        self.used.push(reason);
        let level = self.premises.iter().map(|&lit| domains.level_of(lit)).max().unwrap_or(0);
        if level == 0 {
            return;
        }

        let last = self.resolve(domains, sources, domains.start_of(level) as u32, activity);
        self.minimise(domains, sources, last, activity);
        for var in self.touched.drain(..) {
            self.needed[var.index()] = Lit::WEAKEST;
            self.event[var.index()] = NO_EVENT;
            self.kept[var.index()] = false;
        }
        self.audit.check_nogood(&self.nogood);
    }

    /// The number of decision levels among the nogood's literals: its glue, or LBD.
    pub fn glue(&self, domains: &Domains) -> u32 {
        let levels = self.by_event.iter().map(|&(event, _)| domains.trail[event as usize].level);
        levels.fold((1, 0), |(count, last), level| (count + u32::from(level != last), level)).0
    }

    #[inline]
    fn explain(
        &mut self,
        domains: &Domains,
        sources: Sources,
        position: u32,
        reason: Reason,
        inferred: Lit,
        wanted: Lit,
    ) {
        let past = Past { domains, position, needed: &self.needed };
        let start = self.premises.len();
        sources.explain(&past, reason, inferred, wanted, &mut self.premises);
        let count = (self.premises.len() - start) as u64;
        self.ticks += 10 + 3 * count + if reason.source() == Source::Lazy { 60 } else { 0 };
        if self.audit.explanations {
            self.audit.check_explanation(sources, &past, reason, wanted, &self.premises[start..]);
        }
    }

    /// Replaces literals by their premises, latest first, until one is left from `level_start` on.
    fn resolve(&mut self, domains: &mut Domains, sources: Sources, level_start: u32, activity: &mut Activity) -> Lit {
        let mut pending = 0;
        let mut position = domains.trail.len() as u32;
        loop {
            for &lit in &self.premises {
                let var = lit.var().index();
                if self.needed[var] >= lit || domains.is_root_true(lit) {
                    continue;
                }
                let before = self.event[var];
                let event = domains.event_of(lit);
                if before == NO_EVENT {
                    self.touched.push(lit.var());
                }
                pending += u32::from(event >= level_start && (before == NO_EVENT || before < level_start));
                self.needed[var] = lit;
                self.event[var] = event;
            }
            self.premises.clear();
            let rewound_from = position;
            let event = loop {
                position -= 1;
                let event = domains.trail[position as usize];
                if self.event[event.new.var().index()] == position {
                    break event;
                }
            };
            let var = event.new.var().index();
            let lit = self.needed[var];
            activity.reward(domains, lit);
            pending -= 1;
            // Without the later events, a variable's chain is short to walk however often it has moved.
            domains.rewind(if pending == 0 { level_start } else { position }..rewound_from);
            if pending == 0 {
                return lit;
            }
            self.needed[var] = Lit::WEAKEST;
            self.event[var] = NO_EVENT;
            self.used.push(event.reason);
            self.explain(domains, sources, position, event.reason, event.new, lit);
        }
    }

    /// Fills in the nogood: `last`, then each earlier literal that the others do not imply.
    fn minimise(&mut self, domains: &Domains, sources: Sources, last: Lit, activity: &mut Activity) {
        let mut by_event = std::mem::take(&mut self.by_event);
        by_event.clear();
        let others = self.touched.iter().filter(|&&var| var != last.var() && self.event[var.index()] != NO_EVENT);
        by_event.extend(others.map(|var| (self.event[var.index()], self.needed[var.index()])));
        by_event.sort_unstable_by_key(|&(event, _)| std::cmp::Reverse(event));
        by_event.dedup();

        let blank = Verdict { conflict: 0, redundant_up_to: Lit::WEAKEST, essential_from: Lit::WEAKEST };
        self.verdicts.resize(self.verdicts.len().max(domains.trail.len()), blank);
        self.level_seen.resize(self.level_seen.len().max(domains.level() as usize + 1), 0);
        for &(event, lit) in &by_event {
            self.level_seen[domains.trail[event as usize].level as usize] = self.conflict;
            activity.reward(domains, lit);
        }
        self.kept[last.var().index()] = true;
        by_event.retain(|&(event, lit)| {
            self.kept[lit.var().index()] = !self.is_redundant(domains, sources, event, lit, 0);
            self.kept[lit.var().index()]
        });
        self.nogood.push(last);
        self.nogood.extend(by_event.iter().map(|&(_, lit)| lit));
        self.by_event = by_event;
    }

    /// Whether `lit`, which dates from `position`, follows from literals of the nogood that are
    /// earlier or sure to stay. No two literals can then be dropped on the strength of each other.
    fn is_redundant(&mut self, domains: &Domains, sources: Sources, position: u32, lit: Lit, depth: u32) -> bool {
        let event = &domains.trail[position as usize];
        if event.reason.source() == Source::Decision
            || self.level_seen[event.level as usize] != self.conflict
            || depth > MOST_DEPTH
        {
            return false;
        }
        let verdict = &mut self.verdicts[position as usize];
        if verdict.conflict != self.conflict {
            *verdict =
                Verdict { conflict: self.conflict, redundant_up_to: Lit::WEAKEST, essential_from: Lit(i64::MAX) };
        } else if lit <= verdict.redundant_up_to || lit >= verdict.essential_from {
            return lit <= verdict.redundant_up_to;
        }

        let start = self.premises.len();
        self.explain(domains, sources, position, event.reason, event.new, lit);
        let redundant = (start..self.premises.len()).all(|at| {
            let premise = self.premises[at];
            let var = premise.var().index();
            domains.is_root_true(premise)
                || self.needed[var] >= premise && (self.event[var] < position || self.kept[var])
                || self.is_redundant(domains, sources, domains.event_of(premise), premise, depth + 1)
        });
        self.premises.truncate(start);
        let verdict = &mut self.verdicts[position as usize];
        *(if redundant { &mut verdict.redundant_up_to } else { &mut verdict.essential_from }) = lit;
        redundant
    }
}
