//! The strongly connected components of the lags.

use crate::lists::Lists;
use crate::problem::project::{Lag, Project};

/// The tasks of each component. Lags between components lead forward, and within one, so do most
/// lags that are not negative.
pub fn components(project: &Project) -> Lists<usize> {
    let mut component_of = vec![usize::MAX; project.len()];
    let (mut count, mut stack) = (0, Vec::new());
    for root in finishing_order(project, |_| true).into_iter().rev() {
        if component_of[root] != usize::MAX {
            continue;
        }
        component_of[root] = count;
        stack.push(root);
        while let Some(task) = stack.pop() {
            for lag in &project.predecessors[task] {
                if component_of[lag.task] == usize::MAX {
                    component_of[lag.task] = count;
                    stack.push(lag.task);
                }
            }
        }
        count += 1;
    }
    let forward = finishing_order(project, |lag| lag.length >= 0);
    Lists::new(count, forward.iter().rev().map(|&task| (component_of[task], task)))
}

/// The tasks as a depth-first search along the `followed` lags leaves them.
fn finishing_order(project: &Project, followed: impl Fn(&Lag) -> bool) -> Vec<usize> {
    let (mut seen, mut finished) = (vec![false; project.len()], Vec::with_capacity(project.len()));
    let mut path = Vec::new();
    for root in (0..project.len()).rev() {
        if !std::mem::replace(&mut seen[root], true) {
            path.push((root, project.successors[root].iter()));
        }
        while let Some((task, lags)) = path.last_mut() {
            if let Some(lag) = lags.find(|lag| followed(lag) && !seen[lag.task]) {
                seen[lag.task] = true;
                path.push((lag.task, project.successors[lag.task].iter()));
            } else {
                finished.push(*task);
                path.pop();
            }
        }
    }
    finished
}
