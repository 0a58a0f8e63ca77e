//! The decisions that complete a schedule when no conflict suggests any.

use gantline_engine::{Domains, Engine, Lit, View};
use gantline_model::Time;

use crate::exact::encode::{Encoding, Shape, TaskVars};

/// Where a scan for something undecided may begin; it holds as long as the level at which it was set.
#[derive(Default)]
pub struct Cursor(Vec<(u32, usize)>);

impl Cursor {
    /// The first decision that `candidate` offers among `count`. Those that it has passed over at a
    /// lower level are not asked again, so `retreat` must be called before every decision.
    pub fn scan(
        &mut self,
        engine: &mut Engine,
        count: usize,
        candidate: impl Fn(&Engine, usize) -> Option<Lit>,
    ) -> Option<Lit> {
        let from = self.0.last().map_or(0, |cursor| cursor.1);
        let found = (from..count).find_map(|at| Some((at, candidate(engine, at)?)));
        let reached = found.map_or(count, |found| found.0);
        engine.spend(reached - from);
        self.0.push((engine.domains().level(), reached));
        found.map(|found| found.1)
    }

    pub fn retreat(&mut self, level: u32) {
        while self.0.pop_if(|cursor| cursor.0 >= level).is_some() {}
    }
}

/// Starts the task that can start first; among equals the most urgent, or else the one with the widest window.
pub fn earliest_start(encoding: &mut Encoding, widest_first: bool) -> Option<Lit> {
    let Encoding { engine, starts, tasks, .. } = encoding;
    engine.spend(starts.len() + 3 * tasks.len());
    let domains = engine.domains();
    let sign = if widest_first { -1 } else { 1 };
    let mut best: Option<((Time, Time), Lit)> = None;
    for (task, &start) in starts.iter().enumerate() {
        let key = (domains.lb(start), sign * domains.ub(start));
        if best.is_none_or(|best| key < best.0) {
            let decision =
                tasks.get(task).map_or_else(|| at_lower_bound(domains, start.into()), |vars| next_for(engine, vars));
            best = decision.map(|decision| (key, decision)).or(best);
        }
    }
    best.map(|best| best.1)
}

pub fn at_lower_bound(domains: &Domains, view: View) -> Option<Lit> {
    (domains.lb(view) < domains.ub(view)).then(|| view.at_most(domains.lb(view)))
}

/// One more member for a need of the picked variant: a preferred one, if there is any.
fn next_pick(engine: &Engine, task: &TaskVars) -> Option<Lit> {
    let domains = engine.domains();
    let variant = task.variants.iter().find(|variant| !variant.picks.is_empty() && domains.is_true(variant.lit))?;
    let one_more = variant.picks.iter().map(|pick| pick.count.at_least(domains.lb(pick.count) + 1));
    one_more.filter(|&lit| domains.is_open(lit)).min_by_key(|&lit| engine.preferred_side(lit) != lit)
}

/// Whether it is present, its variant, its resources, its start, pieces as long as they can be, and then its end.
fn next_for(engine: &Engine, task: &TaskVars) -> Option<Lit> {
    let domains = engine.domains();
    if task.is_span {
        return next_pick(engine, task);
    }
    if !domains.is_true(task.present) {
        return domains.is_open(task.present).then(|| engine.preferred_side(task.present));
    }
    let open = task.variants.iter().filter(|variant| domains.is_open(variant.lit));
    if let Some(variant) = open.min_by_key(|variant| (engine.preferred_side(variant.lit) != variant.lit, variant.least))
    {
        return Some(variant.lit);
    }
    let on_target = task.target.map(|due| task.end.at_least(due)).filter(|&lit| domains.is_open(lit));
    let pieces = if let Shape::Pieces(pieces) = &task.shape { &pieces[..] } else { &[] };
    let of_pieces = || {
        let longest = |length: View| at_lower_bound(domains, -length);
        pieces.iter().find_map(|&(span, length)| at_lower_bound(domains, span.start).or_else(|| longest(length)))
    };
    next_pick(engine, task)
        .or(on_target)
        .or_else(|| at_lower_bound(domains, task.start))
        .or_else(of_pieces)
        .or_else(|| at_lower_bound(domains, task.work_end))
        .or_else(|| at_lower_bound(domains, task.end))
}
