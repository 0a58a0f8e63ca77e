//! Lists of tasks that both the terminal and the page show: what moved, what holds the end up, and what is late.

use std::cmp::Reverse;

use gantline_model::{Schedule, TaskId, printable};

use crate::Page;
use crate::moves::{Reference, move_text, shift_text};
use crate::placed::Placed;
use crate::text::counted;
use crate::times::{Times, stretch_text};

pub(crate) struct Listing {
    pub(crate) title: &'static str,
    /// What the list comes to.
    pub(crate) summary: String,
    pub(crate) headings: [&'static str; 3],
    /// The cells are safe to print.
    pub(crate) rows: Vec<(TaskId, [String; 3])>,
}

/// Those that apply.
pub(crate) fn all(page: &Page<'_>) -> Vec<Listing> {
    let Some(schedule) = &page.outcome.schedule else { return Vec::new() };
    [moved(page, schedule), critical_chain(page, schedule), late(page, schedule)].into_iter().flatten().collect()
}

fn row(placed: Placed<'_>, second: String, third: String) -> (TaskId, [String; 3]) {
    (placed.id, [printable(&placed.task.name).into_owned(), second, third])
}

/// The largest moves first. A span only follows its members.
fn moved(page: &Page<'_>, schedule: &Schedule) -> Option<Listing> {
    let (reference, times) = (Reference::first_of(page)?, Times::of(page.model));
    let tasks = Placed::by_start(page.model, schedule).into_iter().filter(|it| !it.task.is_span());
    let compared: Vec<_> =
        tasks.clone().filter_map(|it| Some((it, reference.of_task(page, it)?, times.extent(it)))).collect();
    let ended = compared.iter().map(|(_, before, _)| before.during.end).max()?;
    let mut moves = Vec::new();
    for (placed, before, now) in &compared {
        let size = (now.end - before.during.end).abs().max((now.start - before.during.start).abs());
        let text = move_text(times, before.during, *now);
        moves.extend(text.map(|text| (size, row(*placed, text, stretch_text(before.texts.clone())))));
    }
    moves.sort_by_key(|&(size, _)| Reverse(size));
    // The dates of only some tasks say nothing of when the whole was to finish.
    let finish = match schedule.makespan() - ended {
        _ if compared.iter().all(|(placed, ..)| placed.at.end < schedule.makespan()) => String::new(),
        0 => ", and the finish is the same".to_owned(),
        by => format!(", and the finish is {}", shift_text(times, by)),
    };
    let (name, all) = (reference.name(page), counted(compared.len(), "task"));
    let undated = match tasks.count() - compared.len() {
        0 => String::new(),
        count => format!("; {count} more had no dates there"),
    };
    let summary = format!("{} of {all} against {name}{finish}{undated}", moves.len());
    let rows = moves.into_iter().map(|(_, row)| row).collect();
    Some(Listing { title: "Moved", summary, headings: ["task", "moved", "was"], rows })
}

fn critical_chain(page: &Page<'_>, schedule: &Schedule) -> Option<Listing> {
    let times = Times::of(page.model);
    let step = |&id: &TaskId| {
        let placed = Placed::get(page.model, schedule, id)?;
        let wait = page.waits.get(id.index())?.as_deref().unwrap_or("no other task");
        let [_, end] = times.of_task(placed);
        Some(row(placed, end, wait.to_owned()))
    };
    let rows: Vec<_> = page.critical_chain.iter().filter_map(step).collect();
    let summary = format!("{} up to the finish", counted(rows.len(), "task"));
    let headings = ["task", "ends", "waits for"];
    (!rows.is_empty()).then_some(Listing { title: "Critical chain", summary, headings, rows })
}

/// Only for a planner's soft dates. Where due dates enter the objective, that tells of them.
fn late(page: &Page<'_>, schedule: &Schedule) -> Option<Listing> {
    let times = Times::of(page.model);
    let is_planned = |it: &Placed<'_>| page.model.prefer_on_time || it.task.tracking.is_some();
    let tasks =
        Placed::by_start(page.model, schedule).into_iter().filter(|it| is_planned(it) && !it.task.is_finished());
    let late = |it: Placed<'_>| {
        let due = it.task.due.filter(|&due| due < it.at.end)?;
        Some(row(it, times.length(it.at.end - due), times.due(due)))
    };
    let rows: Vec<_> = tasks.filter_map(late).collect();
    let summary = format!("{} past a soft date", counted(rows.len(), "task"));
    (!rows.is_empty()).then_some(Listing { title: "Late", summary, headings: ["task", "late by", "due"], rows })
}
