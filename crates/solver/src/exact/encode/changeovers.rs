//! Which task or batch directly follows which on a resource, where the order of pairs does not say enough.
//!
//! Each run has one predecessor, a run or the beginning, and at most one successor. Times rise along these arcs, so
//! they close no circle and form one path.

use std::collections::HashMap;

use gantline_engine::{Engine, Lit, View};
use gantline_model::{Setup, WorkingTimes};

use super::Encoding;
use super::renewables::Shared;
use super::tasks::{at_most_one, exactly_one};
use crate::base::limits::{Interrupted, Limits};
use crate::exact::propagate::breaks::{self, AtBreak};
use crate::exact::propagate::{Span, minimum};

/// `runs` has a span for each user, which is present if that is a run of its own. At `a * count + b`, `precedes`
/// has a literal that may be true if `a` comes before `b`, and must be if both run and `b` does not come first.
pub fn post(
    encoding: &mut Encoding,
    resource: &Shared,
    runs: &[Span],
    precedes: &[Lit],
    limits: &Limits,
) -> Result<(), Interrupted> {
    let count = runs.len();
    let listed: HashMap<_, _> = resource.rule.setups.iter().map(|it| ((it.after(), it.to.as_str()), it)).collect();
    let family = |user: usize| resource.model.tasks[resource.users[user]].family.as_deref();
    let setup = |before: Option<usize>, after: usize| {
        let from = before.map_or(Some(None), |before| family(before).map(Some));
        listed.get(&(from?, family(after)?)).copied()
    };
    let calendar = WorkingTimes::new(resource.model).of_resource(resource.id);
    // The arcs that leave each run, and last those that leave the beginning.
    let mut leaving: Vec<Vec<Lit>> = vec![Vec::new(); count + 1];
    for (after, run) in runs.iter().enumerate() {
        limits.check()?;
        let engine = &mut encoding.engine;
        let mut entering: Vec<(Lit, Option<&Setup>)> = Vec::new();
        for before in [None].into_iter().chain((0..count).map(Some)) {
            let (setup, order) =
                (setup(before, after), before.map_or(Lit::TRUE, |before| precedes[before * count + after]));
            if order == Lit::FALSE || setup.is_some_and(|setup| setup.forbidden) {
                continue;
            }
            let arc = engine.new_bool();
            let free_from = before.map_or(View::constant(0), |before| runs[before].end);
            engine.add_edge(free_from + setup.map_or(0, |setup| setup.time), run.start, arc);
            engine.add_clause([!arc, order]);
            leaving[before.unwrap_or(count)].push(arc);
            entering.push((arc, setup));
            encoding.successions.push((arc, resource.id, before.map(|it| resource.users[it]), resource.users[after]));
        }
        exactly_one(engine, &entering.iter().map(|(arc, _)| *arc).chain([!run.present]).collect::<Vec<_>>());
        let time = at_least_picked(engine, &entering, run.present, |setup| setup.time);
        encoding.setup_times.push(time);
        encoding.setup_costs.push(at_least_picked(engine, &entering, run.present, |setup| setup.cost));
        let mut lengths: Vec<_> = entering.iter().filter_map(|(_, setup)| Some((*setup)?.time)).collect();
        lengths.retain(|&length| length > 0 && resource.rule.attached_setups);
        lengths.sort_unstable();
        lengths.dedup();
        for length in lengths {
            let span = Span { start: run.start - length, end: run.start, length, present: time.at_least(length) };
            breaks::post(engine, span, &calendar, AtBreak::Avoids);
        }
    }
    for (arcs, present) in leaving.iter_mut().zip(runs.iter().map(|run| run.present).chain([Lit::TRUE])) {
        arcs.push(!present);
        at_most_one(&mut encoding.engine, arcs);
    }
    Ok(())
}

/// A variable that is at least `of` the setup of the picked arc, and knows the least of those that are left.
fn at_least_picked(engine: &mut Engine, arcs: &[(Lit, Option<&Setup>)], present: Lit, of: fn(&Setup) -> i64) -> View {
    let most = arcs.iter().filter_map(|(_, setup)| setup.map(of)).fold(0, i64::max);
    if most == 0 {
        return View::constant(0);
    }
    let value = View::from(engine.new_var(0, most));
    let options: Vec<_> = arcs.iter().map(|&(arc, setup)| (View::constant(setup.map_or(0, of)), arc)).collect();
    options.iter().for_each(|&(own, arc)| engine.add_clause([!arc, value.at_least(own.offset)]));
    minimum::post(engine, value, options, present);
    value
}
