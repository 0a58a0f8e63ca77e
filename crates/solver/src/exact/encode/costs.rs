//! What resources add to the objective: their rates, their changeovers and their peaks.

use gantline_engine::{Lit, MAX_VALUE, View};
use gantline_model::{Mode, Model, ResourceId, Time};

use super::Encoding;
use super::objective::{Terms, positive_part};
use super::renewables::Shared;
use super::tasks::Variant;
use crate::exact::propagate::Span;
use crate::exact::propagate::variable_timetable::{self, Item};
use crate::problem::Problem;
use crate::problem::relaxation::peak_capacities;

/// The rate that each user of a resource pays. That of a batch is paid once, by its first user.
fn own_rate(model: &Model, resource: ResourceId) -> i64 {
    model[resource].as_renewable().filter(|rule| !rule.batch).map_or(0, |rule| rule.rate)
}

fn cheapest(model: &Model, variant: &Variant, need: usize) -> i64 {
    let picks = variant.picks.iter().filter(|pick| pick.need == need);
    picks.map(|pick| own_rate(model, pick.leader)).min().unwrap_or(0)
}

/// What a variant pays for each unit of work, if the cheapest resources meet its needs.
fn least_rate(model: &Model, mode: &Mode, variant: &Variant) -> i64 {
    let used = mode.uses.iter().map(|&(resource, amount)| own_rate(model, resource).saturating_mul(amount));
    let needs = mode.needs.iter().enumerate();
    let needed = needs.map(|(at, it)| cheapest(model, variant, at).saturating_mul(it.amount).saturating_mul(it.count));
    used.chain(needed).fold(0, i64::saturating_add)
}

/// The parts of the term `cost`. What is sure once the variant is known stands in one variable for each task, whose
/// lower bound counts before anything is picked.
pub fn parts(encoding: &mut Encoding, model: &Model) -> Terms {
    let mut parts: Terms = encoding.setup_costs.iter().map(|&cost| (cost, 1)).collect();
    for (index, task) in model.tasks.iter().enumerate() {
        let rate = |variant: &Variant| least_rate(model, &task.modes[variant.mode], variant);
        let running = |variant: &Variant| rate(variant).saturating_mul(variant.least);
        let fits = |variant: &Variant| running(variant) < MAX_VALUE / 2;
        let sure = |variant: &Variant| task.modes[variant.mode].cost + if fits(variant) { running(variant) } else { 0 };
        parts.push((encoding.tasks[index].derive(&mut encoding.engine, task.skip_cost, sure), 1));
        for variant in encoding.tasks[index].variants.clone() {
            let mut charges = vec![(variant.lit, rate(&variant))];
            if !fits(&variant) {
                parts.push((encoding.number(variant.lit), running(&variant)));
            }
            for pick in &variant.picks {
                let surcharge = own_rate(model, pick.leader) - cheapest(model, &variant, pick.need);
                let surcharge = surcharge.saturating_mul(pick.amount);
                parts.push((pick.count, surcharge.saturating_mul(variant.least)));
                charges.push((pick.lit(), surcharge));
            }
            // The same rates on the work beyond the least.
            let Some(work) = encoding.tasks[index].work.filter(|_| variant.least < variant.most) else { continue };
            for (applies, rate) in charges.into_iter().filter(|(_, rate)| *rate > 0) {
                parts.push((positive_part(&mut encoding.engine, work - variant.least, applies), rate));
            }
        }
    }
    for (resource, task, leads) in encoding.batch_leaders.clone() {
        let rate = model[resource].as_renewable().map_or(0, |rule| rule.rate);
        if rate > 0 {
            let (engine, vars) = (&mut encoding.engine, &mut encoding.tasks[task]);
            let least = vars.derive(engine, 0, |variant| variant.least);
            let length = View::from(engine.new_var(0, engine.domains().ub(vars.end).clamp(0, MAX_VALUE)));
            [least].into_iter().chain(vars.work).for_each(|work| engine.add_edge(work, length, leads));
            parts.push((length, rate));
        }
    }
    parts
}

/// The parts of the term `peak`. On a time-table of its own, what lies above a resource's peak is taken for all time.
pub fn peaks(encoding: &mut Encoding, problem: &Problem, users: &[Vec<usize>], horizon: Time) -> Terms {
    let capacities = peak_capacities(problem.model);
    let mut parts = Vec::new();
    for (index, resource) in problem.model.resources.iter().enumerate() {
        let Some(rule) = resource.as_renewable().filter(|rule| rule.peak_weight > 0) else { continue };
        let resource = Shared::new(problem, ResourceId::new(index), rule, &users[index], capacities[index]);
        let mut items = resource.items(encoding);
        let loads = resource.loads(encoding);
        let most = loads.iter().map(|load| load.2).sum::<i64>().min(capacities[index]).min(MAX_VALUE);
        let engine = &mut encoding.engine;
        let peak = View::from(engine.new_var(0, most));
        loads.iter().for_each(|&(_, span, demand)| engine.add_clause([!span.present, peak.at_least(demand)]));
        let always =
            Span { start: View::constant(0), end: View::constant(horizon.max(1)), length: 0, present: Lit::TRUE };
        items.push(Item { span: always, demand: -peak + most });
        variable_timetable::post(engine, items, vec![(0, most)]);
        parts.push((peak, rule.peak_weight));
    }
    parts
}
