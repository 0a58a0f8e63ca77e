//! Tasks that must be placed together, and the order between those blocks.
//!
//! A block is a strongly connected component. Maximum lags tie tasks into one, and so do a span that holds a resource
//! and a column of a `same_order` rule: the job of a no-wait, blocking or permutation shop is a block.

use gantline_model::{Demand, Lists, Model, Point, TaskId, finishing_order, strong_components};

use crate::problem::relaxation::{Arc, arcs};

/// One step in placing a block.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    Task(usize),
    /// Before the members of a span, and after them.
    Open(usize),
    Close(usize),
}

pub struct Blocks {
    pub steps: Lists<Step>,
    /// Each arc leads to a block of a higher number.
    pub predecessors: Lists<usize>,
    pub successors: Lists<usize>,
    /// For each task, the block and the position of its first step, and the block of its last.
    pub first_step: Vec<(usize, usize)>,
    pub last_block: Vec<usize>,
}

impl Blocks {
    /// `None` if links lead in a circle through a span and its members.
    pub fn new(model: &Model) -> Option<Self> {
        let count = model.tasks.len();
        let spans: Vec<usize> = (0..count).filter(|&task| model.tasks[task].is_span()).collect();
        let last_node = |task: TaskId| spans.binary_search(&task.index()).map_or(task.index(), |at| count + at);
        let nodes = |arc: Arc| {
            (last_node(arc.from.0), if arc.to.1 == Point::Start { arc.to.0.index() } else { last_node(arc.to.0) })
        };
        let mut nesting = Vec::new();
        // The arcs that only tie nodes together.
        let mut ties = Vec::new();
        for span in spans.iter().copied().map(TaskId::new) {
            nesting.extend(
                model[span].spans.iter().flat_map(|&it| [(span.index(), it.index()), (last_node(it), last_node(span))]),
            );
            let mode = &model[span].modes[0];
            if !mode.uses.is_empty() || !mode.needs.is_empty() || model[span].earliest_end.is_some() {
                ties.push((last_node(span), span.index()));
            }
        }
        let mut forward = nesting.clone();
        for link in &model.links {
            for (position, arc) in arcs(link).enumerate() {
                if position == 0 { &mut forward } else { &mut ties }.push(nodes(arc));
                if arc.to.1 == Point::Finish && model[arc.to.0].is_span() {
                    ties.push((last_node(arc.to.0), arc.to.0.index()));
                }
            }
        }
        for rule in &model.rules {
            match &rule.demand {
                Demand::SameOrder(lists) => {
                    let pairs = lists.windows(2).flat_map(|pair| pair[0].iter().zip(&pair[1]));
                    ties.extend(pairs.flat_map(|(&a, &b)| [(last_node(a), b.index()), (last_node(b), a.index())]));
                }
                &Demand::Consecutive([first, second], _) => {
                    forward.push((last_node(first), second.index()));
                    ties.push((last_node(second), first.index()));
                }
                Demand::AnyOf(_)
                | Demand::Sum { .. }
                | Demand::AllOrNone(_)
                | Demand::Same(..)
                | Demand::Different(..) => {}
            }
        }
        let total = count + spans.len();
        let all = forward.iter().chain(&ties).copied();
        let backward = Lists::new(total, all.clone().map(|(from, to)| (to, from)));
        let (block_of, blocks) = strong_components(&Lists::new(total, all.clone()), &backward, |&node| node);
        let mut order = finishing_order(&Lists::new(total, forward.iter().copied()), |&node| Some(node));
        order.reverse();
        let by_block = Lists::new(blocks, order.iter().map(|&node| (block_of[node], node)));
        let mut place = vec![(0, 0); total];
        for (block, nodes) in by_block.iter().enumerate() {
            nodes.iter().enumerate().for_each(|(position, &node)| place[node] = (block, position));
        }
        nesting.iter().all(|&(from, to)| place[from] < place[to]).then_some(())?;
        let step = |node: usize| match node.checked_sub(count) {
            Some(at) => Step::Close(spans[at]),
            None if model.tasks[node].is_span() => Step::Open(node),
            None => Step::Task(node),
        };
        let mut between: Vec<_> =
            all.map(|(from, to)| (block_of[from], block_of[to])).filter(|(from, to)| from != to).collect();
        between.sort_unstable();
        between.dedup();
        place.truncate(count);
        Some(Self {
            steps: Lists::new(blocks, order.iter().map(|&node| (block_of[node], step(node)))),
            predecessors: Lists::new(blocks, between.iter().map(|&(from, to)| (to, from))),
            successors: Lists::new(blocks, between.iter().copied()),
            first_step: place,
            last_block: (0..count).map(|task| block_of[last_node(TaskId::new(task))]).collect(),
        })
    }
}
