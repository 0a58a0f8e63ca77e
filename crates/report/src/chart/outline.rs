//! The work breakdown structure: the tasks' outlines as a tree of rows.

use std::collections::HashMap;

use gantline_model::{Interval, Model, printable};

use super::Row;
use super::marks::{Kind, Mark};
use crate::placed::Placed;
use crate::times::{Times, stretch_text};

/// Adds a row for each summary after those of the tasks, and gives all rows from top to bottom; none if no task has
/// an outline. A span that has a summary's name and place is that summary.
pub(super) fn add_summaries(model: &Model, placed: &[Placed<'_>], rows: &mut Vec<Row>) -> Vec<usize> {
    if model.tasks.iter().all(|task| task.outline.is_empty()) {
        return Vec::new();
    }
    let spans = model.tasks.iter().enumerate().filter(|(_, task)| task.is_span());
    let spans: HashMap<_, _> = spans.map(|(row, task)| ((&task.outline[..], &task.name), row)).collect();
    let mut summaries = HashMap::new();
    // Each row as it is first met, which is after its summary.
    let mut met = Vec::new();
    let mut is_met = vec![false; rows.len()];
    for (row, task) in model.tasks.iter().enumerate() {
        let mut parent = None;
        for (level, name) in task.outline.iter().enumerate() {
            let summary = *summaries.entry((parent, name)).or_insert_with(|| {
                let span = spans.get(&(&task.outline[..level], name)).copied();
                let summary = span.unwrap_or(rows.len());
                rows.extend(span.is_none().then(|| Row::absent(printable(name).into_owned())));
                if span.is_none_or(|span| !std::mem::replace(&mut is_met[span], true)) {
                    met.push(summary);
                }
                rows[summary].put_under(parent, level);
                rows[summary].summary = Some(Tally::default());
                summary
            });
            parent = Some(summary);
        }
        rows[row].put_under(parent, task.outline.len());
        met.extend((!std::mem::replace(&mut is_met[row], true)).then_some(row));
    }
    roll_up(model, placed, rows);
    in_preorder(&met, rows)
}

/// What the tasks under a summary come to.
#[derive(Clone, Default)]
pub(crate) struct Tally {
    pub(crate) tasks: usize,
    pub(crate) finished: usize,
    /// The first start and the last end, in words.
    pub(crate) texts: [String; 2],
}

fn roll_up(model: &Model, placed: &[Placed<'_>], rows: &mut [Row]) {
    let times = Times::of(model);
    // For each summary, the tasks that start first and end last, and each kind of ghost that all its tasks have.
    let mut outermost: HashMap<usize, [Placed<'_>; 2]> = HashMap::new();
    let mut ghosts: HashMap<usize, [Option<Interval>; 2]> = HashMap::new();
    for &it in placed {
        if rows[it.id.index()].summary.is_some() {
            continue;
        }
        let own = rows[it.id.index()].before;
        let mut above = rows[it.id.index()].parent;
        while let Some(summary) = above {
            let [first, last] = outermost.entry(summary).or_insert([it, it]);
            let during = |it: &Placed<'_>| rows[it.id.index()].during.unwrap_or(Interval::new(0, 0));
            if during(&it).start < during(first).start {
                *first = it;
            }
            if during(&it).end > during(last).end {
                *last = it;
            }
            for (all, one) in ghosts.entry(summary).or_insert(own).iter_mut().zip(own) {
                *all = all.zip(one).map(|(all, one)| hull(all, one));
            }
            if let Some(tally) = &mut rows[summary].summary {
                tally.tasks += 1;
                tally.finished += usize::from(it.task.is_finished());
            }
            above = rows[summary].parent;
        }
    }
    for (summary, [first, last]) in outermost {
        let Some(during) = rows[first.id.index()].during.zip(rows[last.id.index()].during) else { continue };
        let during = hull(during.0, during.1);
        let ([start, _], [_, end]) = (times.of_task(first), times.of_task(last));
        let row = &mut rows[summary];
        row.when = stretch_text([start.clone(), end.clone()]);
        row.summary.iter_mut().for_each(|tally| tally.texts = [start.clone(), end.clone()]);
        row.during = Some(during);
        row.before = ghosts[&summary];
        row.marks.retain(|mark| !mark.kind.is_body());
        let kind = if during.start < during.end { Kind::Summary } else { Kind::Milestone };
        row.marks.insert(0, Mark::new(kind, during.start.max(0), during.end.max(0)));
    }
}

fn hull(one: Interval, other: Interval) -> Interval {
    Interval::new(one.start.min(other.start), one.end.max(other.end))
}

fn in_preorder(met: &[usize], rows: &[Row]) -> Vec<usize> {
    let mut children = vec![Vec::new(); rows.len()];
    let mut stack = Vec::new();
    for &row in met.iter().rev() {
        rows[row].parent.map_or(&mut stack, |parent| &mut children[parent]).push(row);
    }
    let mut order = Vec::with_capacity(met.len());
    while let Some(row) = stack.pop() {
        order.push(row);
        stack.append(&mut children[row]);
    }
    order
}
