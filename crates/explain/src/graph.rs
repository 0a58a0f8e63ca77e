//! Directed graphs over numbered nodes.

/// Arcs grouped by the node that they leave, each known by its position in the caller's list.
pub struct Graph {
    firsts: Vec<usize>,
    /// The node that an arc enters, and the arc's position.
    arcs: Vec<(usize, usize)>,
}

impl Graph {
    pub fn new(nodes: usize, pairs: impl Iterator<Item = (usize, usize)> + Clone) -> Self {
        let mut firsts = vec![0; nodes + 1];
        pairs.clone().for_each(|(from, _)| firsts[from + 1] += 1);
        (0..nodes).for_each(|node| firsts[node + 1] += firsts[node]);
        let (mut free, mut arcs) = (firsts.clone(), vec![(0, 0); firsts[nodes]]);
        for (position, (from, to)) in pairs.enumerate() {
            arcs[free[from]] = (to, position);
            free[from] += 1;
        }
        Self { firsts, arcs }
    }

    pub fn leaving(&self, node: usize) -> &[(usize, usize)] {
        &self.arcs[self.firsts[node]..self.firsts[node + 1]]
    }

    /// Each node's strongly connected component, by Tarjan's method. No arc leads to a higher number.
    pub fn components(&self) -> Vec<usize> {
        const NONE: usize = usize::MAX;
        let nodes = self.firsts.len() - 1;
        let (mut component, mut lowest, mut count) = (vec![NONE; nodes], vec![NONE; nodes], 0);
        // Visited nodes without a component; a position here stands in for the time of the visit.
        let mut open = Vec::new();
        let mut path = Vec::new();
        for root in 0..nodes {
            let mut entered = (lowest[root] == NONE).then_some(root);
            loop {
                if let Some(node) = entered.take() {
                    lowest[node] = open.len();
                    path.push((node, open.len(), 0));
                    open.push(node);
                }
                let Some(&mut (node, position, ref mut next_arc)) = path.last_mut() else { break };
                match self.leaving(node).get(*next_arc) {
                    Some(&(to, _)) if lowest[to] == NONE => entered = Some(to),
                    Some(&(to, _)) => {
                        *next_arc += 1;
                        if component[to] == NONE {
                            lowest[node] = lowest[node].min(lowest[to]);
                        }
                    }
                    None => {
                        path.pop();
                        if lowest[node] == position {
                            open.drain(position..).for_each(|member| component[member] = count);
                            count += 1;
                        }
                    }
                }
            }
        }
        component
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
