//! Branching on the earliest resource conflict [Cincibus 2015, section 4.2].

use gantline_model::Time;

use super::graph::{Branch, Disjunction, Graph};
use crate::problem::project::{Cumulative, Holder};

/// Each branch puts one task of the conflict before all the others.
pub fn branches(graph: &Graph, _open: &[Disjunction]) -> Vec<Branch> {
    let overlaps =
        graph.project.cumulatives.iter().filter_map(|cumulative| Some((first_overlap(graph, cumulative)?, cumulative)));
    let Some((time, cumulative)) = overlaps.min_by_key(|overlap| overlap.0) else { return Vec::new() };
    let is_at_work = |holder: &&Holder| (0..holder.length).contains(&(time - graph.earliest_start(holder.task)));
    let mut tasks: Vec<usize> = cumulative.holders.iter().filter(is_at_work).map(|holder| holder.task).collect();
    tasks.sort_by_key(|&task| -graph.path(task, graph.sink()));
    Branch::for_each_of(tasks.into())
}

/// The first time at which two holders overlap if each starts as early as it can.
fn first_overlap(graph: &Graph, cumulative: &Cumulative) -> Option<Time> {
    let stretch = |holder: &Holder| (graph.earliest_start(holder.task), holder.length);
    let mut stretches: Vec<(Time, Time)> = cumulative.holders.iter().map(stretch).collect();
    stretches.sort_unstable();
    stretches.windows(2).find(|pair| pair[0].0 + pair[0].1 > pair[1].0).map(|pair| pair[1].0)
}
