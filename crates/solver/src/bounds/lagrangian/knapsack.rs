//! Budgets as multiple-choice knapsacks, solved by dynamic programming. Prices would only give their linear bound.

use std::cmp::Reverse;

use gantline_model::Time;

use super::network::{Network, Node};
use super::supplies::Amounts;

/// The entries of all tables together. A larger budget is counted in coarser units, rounded in its favour.
const MOST_ENTRIES: usize = 2_000_000;
const FEWEST_UNITS: usize = 16;

/// A way of a node at the least that it can cost, or its absence.
struct Choice<'a> {
    way: Option<usize>,
    cost: i128,
    draws: &'a Amounts,
}

pub struct Selection {
    pub bound: i128,
    /// The ways that have that cost, at their earliest starts.
    pub picks: Vec<Option<(usize, Time)>>,
    pub ticks: u64,
}

fn choices(node: &Node) -> Vec<Choice<'_>> {
    let ways = node.ways.iter().enumerate().filter_map(|(at, way)| {
        let cost = way.cost.saturating_add(node.timing(way, node.starts)?.1).min(i64::MAX.into());
        Some(Choice { way: Some(at), cost, draws: &way.draws })
    });
    ways.chain(node.absence.iter().map(|(cost, draws)| Choice { way: None, cost: *cost, draws })).collect()
}

/// Adds up what budgets without a task in common force the tasks to cost. `None` if none forces anything.
pub fn select(network: &Network) -> Option<Selection> {
    if network.budgets.is_empty() {
        return None;
    }
    let choices: Vec<Vec<Choice>> = network.nodes.iter().map(choices).collect();
    let cheapest = |own: &Vec<Choice>| (0..own.len()).min_by_key(|&at| own[at].cost);
    let mut picked: Vec<usize> = choices.iter().map(cheapest).collect::<Option<_>>()?;
    let mut users = vec![Vec::new(); network.budgets.len()];
    for (node, own) in choices.iter().enumerate() {
        own.iter().flat_map(|choice| choice.draws).for_each(|&(budget, _)| users[budget].push(node));
    }
    let units = MOST_ENTRIES / users.iter().map(Vec::len).sum::<usize>().max(1);
    users.iter_mut().for_each(Vec::dedup);
    let mut ticks = 0;
    let mut solved = Vec::new();
    for (budget, nodes) in users.iter().enumerate().filter(|_| units >= FEWEST_UNITS) {
        let draw = |choice: &Choice| choice.draws.iter().find(|it| it.0 == budget).map_or(0, |it| it.1);
        if nodes.iter().map(|&node| draw(&choices[node][picked[node]])).sum::<i128>() <= network.budgets[budget] {
            continue;
        }
        let class = |&node: &usize| choices[node].iter().map(|choice| (draw(choice), choice.cost)).collect();
        let classes: Vec<Vec<_>> = nodes.iter().map(class).collect();
        let Some(best) = solve(&classes, network.budgets[budget], units, &mut ticks) else { continue };
        let extra = |(&node, &at): (&usize, &usize)| choices[node][at].cost - choices[node][picked[node]].cost;
        solved.push((nodes.iter().zip(&best).map(extra).sum::<i128>(), nodes, best));
    }
    solved.sort_by_key(|it| Reverse(it.0));
    solved.first()?;
    let mut is_taken = vec![false; choices.len()];
    for (_, nodes, best) in solved {
        if nodes.iter().all(|&node| !is_taken[node]) {
            nodes.iter().zip(best).for_each(|(&node, at)| (is_taken[node], picked[node]) = (true, at));
        }
    }
    let chosen = || choices.iter().zip(&picked).map(|(own, &at)| &own[at]);
    let picks = chosen().zip(&network.nodes).map(|(choice, node)| Some((choice.way?, node.starts.0))).collect();
    Some(Selection { bound: network.floor + chosen().map(|choice| choice.cost).sum::<i128>(), picks, ticks })
}

/// One `(weight, cost)` of each class, at no more cost than any whose weights keep the limit. `None` if none do.
fn solve(classes: &[Vec<(i128, i128)>], limit: i128, units: usize, ticks: &mut u64) -> Option<Vec<usize>> {
    let lightest: Vec<i128> = classes.iter().map(|class| class.iter().map(|it| it.0).min()).collect::<Option<_>>()?;
    let spare = Some(limit - lightest.iter().sum::<i128>()).filter(|&spare| spare >= 0)?;
    let unit = spare / units as i128 + 1;
    let room = (spare / unit) as usize;
    let size =
        |class: usize, at: usize| ((classes[class][at].0 - lightest[class]) / unit).min(room as i128 + 1) as usize;
    // The least cost of the classes so far within each room, and the choices that have it.
    let mut least = vec![0; room + 1];
    let mut taken = Vec::with_capacity(classes.len());
    for (index, class) in classes.iter().enumerate() {
        let (mut next, mut own) = (vec![i128::MAX; room + 1], vec![0_u32; room + 1]);
        for (at, &(_, cost)) in class.iter().enumerate() {
            for ((slot, choice), before) in next.iter_mut().zip(&mut own).skip(size(index, at)).zip(&least) {
                if before + cost < *slot {
                    (*slot, *choice) = (before + cost, at as u32);
                }
            }
        }
        *ticks += (class.len() * (room + 1) / 2) as u64;
        least = next;
        taken.push(own);
    }
    let (mut best, mut left) = (vec![0; classes.len()], room);
    for index in (0..classes.len()).rev() {
        best[index] = taken[index][left] as usize;
        left -= size(index, best[index]);
    }
    Some(best)
}
