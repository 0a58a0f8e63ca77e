//! A model's tasks as the rows of an outline, in which a span over just the tasks of a summary is that summary.

use std::collections::HashMap;
use std::ops::Range;

use gantline_model::{Duration, Feature, Model, Task, TaskId};

pub(crate) struct Row<'a> {
    pub name: &'a str,
    /// From 1.
    pub level: usize,
    /// `None` for a summary that is only a name in the tasks' outlines.
    pub task: Option<TaskId>,
    /// The rows below it that are deeper.
    pub under: Range<usize>,
}

impl Row<'_> {
    pub fn is_summary(&self) -> bool {
        !self.under.is_empty()
    }
}

/// The tasks in order, each under its summaries, and then the spans that are no summaries.
pub(crate) fn rows(model: &Model) -> Vec<Row<'_>> {
    let ids = || (0..model.tasks.len()).map(TaskId::new);
    let mut rows = Vec::new();
    append(model, ids().filter(|&id| !model[id].is_span()), &mut rows);
    let spans = model.spans_bottom_up();
    if spans.is_empty() {
        return rows;
    }
    // For each task, the first and last rows of the work that it stands for, and how many there are.
    let mut extents = vec![(0, 0, 0_usize); model.tasks.len()];
    let mut tasks_above = vec![0];
    for (position, row) in rows.iter().enumerate() {
        row.task.into_iter().for_each(|id| extents[id.index()] = (position, position, 1));
        tasks_above.push(tasks_above[position] + usize::from(row.task.is_some()));
    }
    let summaries = rows.iter().enumerate().filter(|(_, row)| row.is_summary());
    let by_last_row: HashMap<_, _> =
        summaries.map(|(at, row)| ((row.under.end - 1, row.level, row.name), at)).collect();
    let mut others = Vec::new();
    for span in spans {
        let task = &model[span];
        let members = task.spans.iter().map(|member| extents[member.index()]);
        let (first, last, count) = members.fold((usize::MAX, 0, 0_usize), |all, one| {
            (all.0.min(one.0), all.1.max(one.1), all.2.saturating_add(one.2))
        });
        extents[span.index()] = (first, last, count);
        let is_same =
            |&&at: &&usize| at < first && count == tasks_above[last + 1] - tasks_above[at] && rows[at].task.is_none();
        match by_last_row.get(&(last, task.outline.len() + 1, &task.name)).filter(is_same) {
            Some(&at) => rows[at].task = Some(span),
            None => others.push(span),
        }
    }
    others.sort_unstable();
    append(model, others.into_iter(), &mut rows);
    rows
}

/// What a file holds of the model by having summaries, which are read as spans of any length and of weight 0.
pub(crate) fn held_features(model: &Model) -> Vec<Feature> {
    let is_open = |task: &Task| task.modes.iter().any(|mode| matches!(mode.duration, Duration::AtLeast(_)));
    let are_summaries =
        rows(model).iter().all(|row| row.is_summary() || row.task.is_none_or(|id| !model[id].is_span()));
    let held = [
        (Feature::Spans, are_summaries),
        (Feature::OpenRanges, model.tasks.iter().all(|task| task.is_span() || !is_open(task))),
        (Feature::Weights, model.tasks.iter().all(|task| task.weight == i64::from(!task.is_span()))),
    ];
    held.into_iter().filter_map(|(feature, is_held)| is_held.then_some(feature)).collect()
}

fn append<'a>(model: &'a Model, tasks: impl Iterator<Item = TaskId>, rows: &mut Vec<Row<'a>>) {
    let mut open: Vec<usize> = Vec::new();
    for id in tasks {
        let outline = &model[id].outline;
        let shared = open.iter().zip(outline).take_while(|&(&row, name)| rows[row].name == name).count();
        open.truncate(shared);
        for name in &outline[shared..] {
            open.push(rows.len());
            rows.push(Row { name, level: open.len(), task: None, under: rows.len() + 1..rows.len() + 1 });
        }
        rows.push(Row { name: &model[id].name, level: open.len() + 1, task: Some(id), under: 0..0 });
        for &summary in &open {
            rows[summary].under.end = rows.len();
        }
    }
}
