//! Branching on the order of one pair, by the median rule [Cincibus 2015, section 4.1.3].

use super::graph::{Branch, Disjunction, Edge, Graph};

/// Of the pairs that overlap at their earliest starts, takes the one whose freedom is the median.
pub fn branches(graph: &Graph, open: &[Disjunction]) -> Vec<Branch> {
    let is_broken = |edge: Edge| graph.earliest_start(edge.from) + edge.length > graph.earliest_start(edge.to);
    let overlapping = open.iter().filter(|pair| is_broken(pair.edge(0)) && is_broken(pair.edge(1)));
    let mut by_freedom: Vec<(f64, Disjunction)> = overlapping.map(|&pair| (freedom(graph, pair), pair)).collect();
    if by_freedom.is_empty() {
        return Vec::new();
    }
    let middle = by_freedom.len() / 2;
    graph.both_orders(by_freedom.select_nth_unstable_by(middle, |a, b| a.0.total_cmp(&b.0)).1.1)
}

/// The number of differences between the two starts that are left, for each unit of the pair's work.
fn freedom(graph: &Graph, Disjunction { tasks: [a, b], gaps }: Disjunction) -> f64 {
    let work = gaps[0] + gaps[1];
    (2 - graph.path(a, b) - graph.path(b, a) - work) as f64 / work as f64
}
