//! Directed graphs over numbered nodes.

use gantline_model::{Lists, strong_components};

/// For each node, the arcs that leave it: the node that each enters, and its position in the caller's list.
pub struct Graph(Lists<(usize, usize)>);

impl Graph {
    pub fn new(nodes: usize, pairs: impl Iterator<Item = (usize, usize)> + Clone) -> Self {
        Self(Lists::new(nodes, pairs.enumerate().map(|(position, (from, to))| (from, (to, position)))))
    }

    pub fn leaving(&self, node: usize) -> &[(usize, usize)] {
        &self.0[node]
    }

    /// Each node's strongly connected component. No arc leads to a higher number.
    pub fn components(&self) -> Vec<usize> {
        let nodes = self.0.len();
        // The search starts from the last node, so mirroring makes unrelated components keep the model's order.
        let mirrored = |node: usize| nodes - 1 - node;
        let arcs = (0..nodes).flat_map(|from| self.0[from].iter().map(move |&(to, _)| (mirrored(from), mirrored(to))));
        let successors = Lists::new(nodes, arcs.clone());
        let predecessors = Lists::new(nodes, arcs.map(|(from, to)| (to, from)));
        let (components, count) = strong_components(&successors, &predecessors, |&node| node);
        components.into_iter().rev().map(|component| count - 1 - component).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::Graph;

    #[test]
    fn components_are_numbered_from_the_sinks() {
        let pairs = [(0, 1), (1, 2), (2, 1), (2, 3), (4, 0), (3, 3)];
        assert_eq!(Graph::new(5, pairs.into_iter()).components(), [2, 1, 1, 0, 3]);
    }
}
