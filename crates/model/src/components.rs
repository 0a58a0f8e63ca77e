//! Strongly connected components, by two depth-first searches [Sharir 1981].

use crate::Lists;

/// The component of each node, and their number. Every arc leads to the same component or a later one.
///
/// `other_end` gives the node that an entry of either list names.
pub fn strong_components<T: Copy>(
    successors: &Lists<T>,
    predecessors: &Lists<T>,
    other_end: impl Fn(&T) -> usize,
) -> (Vec<usize>, usize) {
    let mut component_of = vec![usize::MAX; successors.len()];
    let mut count = 0;
    let mut stack = Vec::new();
    for root in finishing_order(successors, |arc| Some(other_end(arc))).into_iter().rev() {
        if component_of[root] != usize::MAX {
            continue;
        }
        component_of[root] = count;
        stack.push(root);
        while let Some(node) = stack.pop() {
            for earlier in predecessors[node].iter().map(&other_end) {
                if component_of[earlier] == usize::MAX {
                    component_of[earlier] = count;
                    stack.push(earlier);
                }
            }
        }
        count += 1;
    }
    (component_of, count)
}

/// The nodes as a depth-first search leaves them. It takes the arcs for which `follow` gives a node.
pub fn finishing_order<T: Copy>(successors: &Lists<T>, follow: impl Fn(&T) -> Option<usize>) -> Vec<usize> {
    let mut seen = vec![false; successors.len()];
    let mut finished = Vec::with_capacity(successors.len());
    let mut path = Vec::new();
    for root in (0..successors.len()).rev() {
        if !std::mem::replace(&mut seen[root], true) {
            path.push((root, successors[root].iter()));
        }
        while let Some((node, arcs)) = path.last_mut() {
            if let Some(next) = arcs.find_map(|arc| follow(arc).filter(|&next| !seen[next])) {
                seen[next] = true;
                path.push((next, successors[next].iter()));
            } else {
                finished.push(*node);
                path.pop();
            }
        }
    }
    finished
}
