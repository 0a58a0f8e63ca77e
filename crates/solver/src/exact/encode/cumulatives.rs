//! Posts the cumulatives of a project: order literals, time-tables and the rules that add to them.

use gantline_engine::{Effort, Lit, View};

use super::{Encoding, Order};
use crate::base::options::Propagation;
use crate::exact::propagate::energetic::Pace;
use crate::exact::propagate::{Span, disjunctive, energetic, timetable};
use crate::problem::presolve::Presolved;
use crate::problem::profile::Pack;
use crate::problem::project::{Cumulative, Holder, Project};

/// Larger machines find their precedences from bounds alone, without a table of order literals.
const MOST_SPANS_WITH_ORDERS: usize = 128;

/// Pairs that a time-table keeps apart anyway get order literals only if they are no more than this for each task.
const MOST_PAIRS_PER_TASK: usize = 30;

pub fn post(encoding: &mut Encoding, project: &Project, presolved: &Presolved, propagation: Propagation) {
    post_orders(encoding, project, presolved);
    let unpaired = project
        .cumulatives
        .iter()
        .zip(&presolved.cumulative_is_paired)
        .filter(|(cumulative, paired)| cumulative.is_exact && !**paired)
        .map(|(cumulative, _)| cumulative);
    let implied = presolved.implied_cumulatives.iter().filter(|cumulative| !cumulative.is_machine());
    let packs = Pack::all(unpaired.chain(implied));
    packs.iter().for_each(|pack| timetable::post(&mut encoding.engine, pack, &encoding.starts));

    encoding.orders_suffice = packs.is_empty();
    if propagation == Propagation::Basic {
        return;
    }
    let effort = if propagation == Propagation::Auto { Effort::WhileUseful } else { Effort::Dear };
    for cumulative in project
        .cumulatives
        .iter()
        .chain(&presolved.implied_cumulatives)
        .filter(|cumulative| cumulative.holders.len() > 2 && (cumulative.is_exact || !cumulative.is_machine()))
    {
        let span = |holder: &Holder| Span::fixed(encoding.starts[holder.task].into(), holder.length);
        let is_machine = cumulative.is_machine();
        if propagation == Propagation::Energetic || propagation == Propagation::Auto && !is_machine {
            let spans =
                cumulative.holders.iter().map(|holder| (span(holder), if is_machine { 1 } else { holder.demand }));
            energetic::post(
                &mut encoding.engine,
                spans.collect(),
                if is_machine { 1 } else { cumulative.capacity },
                Pace::Thorough,
                effort,
            );
        }
        if is_machine && cumulative.holders.len() <= disjunctive::MOST_SPANS {
            let (spans, precedes): (Vec<Span>, _) =
                (cumulative.holders.iter().map(span).collect(), precedences(encoding, presolved, cumulative));
            disjunctive::post(&mut encoding.engine, &spans, precedes, effort);
        }
    }
}

impl Encoding {
    /// Weighs a cumulative's energy at every node. That pays where the cumulative has little to spare.
    pub fn watch_energy(&mut self, cumulative: &Cumulative) {
        let span = |holder: &Holder| (Span::fixed(self.starts[holder.task].into(), holder.length), holder.demand);
        let spans = cumulative.holders.iter().map(span).collect();
        energetic::post(&mut self.engine, spans, cumulative.capacity, Pace::Quick, Effort::Dear);
    }
}

fn post_orders(encoding: &mut Encoding, project: &Project, presolved: &Presolved) {
    let mut machines_of = vec![Vec::new(); project.len()];
    for (index, cumulative) in
        project.cumulatives.iter().enumerate().filter(|(index, _)| presolved.cumulative_is_paired[*index])
    {
        cumulative.holders.iter().for_each(|holder| machines_of[holder.task].push(index));
    }
    let Encoding { engine, starts, orders, needed_orders, .. } = encoding;
    for &pair in &presolved.pairs {
        let is_needed = machines_of[pair.first].iter().any(|machine| machines_of[pair.second].contains(machine));
        if !is_needed && presolved.pairs.len() > MOST_PAIRS_PER_TASK * project.len() {
            continue;
        }
        let first = View::from(starts[pair.first]);
        let second = View::from(starts[pair.second]);
        let first_leads = engine.new_bool();
        engine.add_edge(first + pair.gaps[0], second, first_leads);
        engine.add_edge(second + pair.gaps[1], first, !first_leads);
        let leads = presolved.windows.earliest[pair.first] - presolved.windows.tails[pair.first]
            <= presolved.windows.earliest[pair.second] - presolved.windows.tails[pair.second];
        engine.prefer_true(if leads { first_leads } else { !first_leads });
        needed_orders.extend(is_needed.then_some(first_leads));
        orders.push(Order { pair, first_leads });
    }
}

/// For each two holders of a machine, the literal that puts one before the other.
fn precedences(encoding: &Encoding, presolved: &Presolved, machine: &Cumulative) -> Vec<Lit> {
    if machine.holders.len() > MOST_SPANS_WITH_ORDERS {
        return Vec::new();
    }
    let precedes = |a: &Holder, b: &Holder| {
        let key = (a.task.min(b.task), a.task.max(b.task));
        match encoding.orders.binary_search_by_key(&key, |order| (order.pair.first, order.pair.second)) {
            Ok(at) if a.task < b.task => encoding.orders[at].first_leads,
            Ok(at) => !encoding.orders[at].first_leads,
            Err(_) if presolved.distances.as_ref().is_some_and(|distances| distances.get(a.task, b.task) > 0) => {
                Lit::TRUE
            }
            Err(_) => Lit::FALSE,
        }
    };
    machine.holders.iter().flat_map(|a| machine.holders.iter().map(move |b| precedes(a, b))).collect()
}
