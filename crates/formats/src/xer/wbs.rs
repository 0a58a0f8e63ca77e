//! The work breakdown structure, as the rows of an outline.

use foldhash::HashMap;

use super::records::{File, Record};
use crate::limits::MAX_OUTLINE_DEPTH;

#[derive(Clone, Copy)]
pub(super) enum Entry<'a> {
    Node(Record<'a>),
    /// A position among the activities.
    Activity(usize),
}

/// Each entry with its level, from 0. A node's activities come before its parts, and a node without any activity
/// under it is left out. So is a node above all the others, which is the project itself.
pub(super) fn outline<'a>(file: &'a File<'a>, activities: &[Record<'a>]) -> Vec<(Entry<'a>, usize)> {
    let nodes: Vec<_> = file.records("PROJWBS").collect();
    let positions: HashMap<_, _> = nodes.iter().map(|node| node.key("wbs_id")).zip(0..).collect();
    let find = |record: &Record, field: &str| positions.get(record.get(field)?).copied();
    let top = nodes.len();
    let mut held = vec![Vec::new(); top + 1];
    let mut parts = vec![Vec::new(); top + 1];
    // The activity from which each node was first reached.
    let mut reached = vec![None; top];
    for (position, activity) in activities.iter().enumerate() {
        let mut node = find(activity, "wbs_id").unwrap_or(top);
        held[node].push(position);
        while reached.get(node) == Some(&None) {
            reached[node] = Some(position);
            let is_circle = |&parent: &usize| reached[parent] == Some(position);
            let parent = find(&nodes[node], "parent_wbs_id").filter(|parent| !is_circle(parent)).unwrap_or(top);
            parts[parent].push(node);
            node = parent;
        }
    }
    let sequence = |node: usize| nodes[node].key("seq_num").parse::<i64>().unwrap_or(0);
    parts[..top].iter_mut().for_each(|parts| parts.sort_by_key(|&node| (sequence(node), node)));
    let root = match (&held[top][..], &parts[top][..]) {
        ([], &[only]) if nodes[only].flag("proj_node_flag") != Some(false) => only,
        _ => top,
    };

    let mut entries = Vec::new();
    let mut stack = vec![(root, 0)];
    while let Some((node, mut level)) = stack.pop() {
        if node != root && level + 1 < MAX_OUTLINE_DEPTH {
            entries.push((Entry::Node(nodes[node]), level));
            level += 1;
        }
        entries.extend(held[node].iter().map(|&activity| (Entry::Activity(activity), level)));
        stack.extend(parts[node].iter().rev().map(|&part| (part, level)));
    }
    entries
}
