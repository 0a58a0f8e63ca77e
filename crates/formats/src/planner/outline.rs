//! Summary tasks: which tasks lie under them, and which of those their links and limits bind.

use std::cell::OnceCell;
use std::collections::{BTreeMap, HashMap};

use gantline_model::Point;

use super::notes::{Notes, UniqueNames};
use super::{Lag, Limit, Link, Moment, Project, Refusal, Span, Task, lags, spans};
use crate::limits::{MAX_LINKS, MAX_OUTLINE_DEPTH};
use crate::text::quote;

/// A link between two tasks or spans, with its lags as lengths.
#[derive(Clone, Copy)]
pub(super) struct Tie {
    pub link: Link,
    pub min: Span,
    pub max: Option<Span>,
}

pub(super) struct Outline<'a> {
    project: &'a Project,
    parents: Vec<Option<usize>>,
    /// For each task, the position after the last one under it.
    ends: Vec<usize>,
    /// For each task, those that it cannot start before.
    earlier: Vec<Vec<usize>>,
    /// For each task, those that it cannot finish after.
    later: Vec<Vec<usize>>,
    /// For each task, its frontiers at the start and at the finish.
    frontiers: Vec<[OnceCell<Vec<usize>>; 2]>,
    /// For each task, whether it or one under it has started.
    pub has_started: Vec<bool>,
    /// For each summary, the units of the resources that it holds.
    pub uses: Vec<BTreeMap<usize, f64>>,
    /// For each task, whether it is a summary that becomes a span.
    pub is_span: Vec<bool>,
    /// Unique among the spans and the tasks that are no summaries.
    pub names: Vec<String>,
}

impl<'a> Outline<'a> {
    pub fn of(project: &'a Project, notes: &mut Notes) -> Result<Self, Refusal> {
        let tasks = &project.tasks;
        let (mut parents, mut ends, mut open) = (Vec::new(), vec![tasks.len(); tasks.len()], Vec::<usize>::new());
        for (index, task) in tasks.iter().enumerate() {
            while let Some(closed) = open.pop_if(|above| tasks[*above].level >= task.level) {
                ends[closed] = index;
            }
            if open.len() >= MAX_OUTLINE_DEPTH {
                let cause =
                    format!("{} lies more than {MAX_OUTLINE_DEPTH} levels deep in the outline", quote(&task.name));
                return Err(Refusal { task: Some(index), cause });
            }
            parents.push(open.last().copied());
            open.push(index);
        }
        let unlinked = vec![Vec::new(); tasks.len()];
        let mut outline = Self {
            project,
            parents,
            ends,
            earlier: unlinked.clone(),
            later: unlinked,
            frontiers: vec![Default::default(); tasks.len()],
            has_started: Vec::new(),
            uses: Vec::new(),
            is_span: Vec::new(),
            names: Vec::new(),
        };
        let unique = outline.name_tasks(notes);
        outline.has_started =
            (0..tasks.len()).map(|task| outline.leaves(task).any(|it| tasks[it].has_started())).collect();
        outline.find_orders();
        outline.uses = spans::held_by_summaries(project, &outline, notes);
        outline.is_span = spans::choose(project, &outline);
        outline.name_spans(unique, notes);
        Ok(outline)
    }

    pub fn is_summary(&self, task: usize) -> bool {
        self.ends[task] > task + 1
    }

    /// The tasks under this one that are no summaries, or else itself.
    pub fn leaves(&self, task: usize) -> impl Iterator<Item = usize> {
        (task..self.ends[task]).filter(|&under| !self.is_summary(under))
    }

    /// The task and its summaries, the innermost first.
    pub fn lineage(&self, task: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(task), |&task| self.parents[task])
    }

    /// The innermost span above the task.
    pub fn span_above(&self, task: usize) -> Option<usize> {
        self.lineage(task).skip(1).find(|&above| self.is_span[above])
    }

    /// The names of its summaries, the outermost first.
    pub fn path(&self, task: usize) -> Vec<String> {
        let mut path: Vec<_> = self.lineage(task).skip(1).map(|summary| self.names[summary].clone()).collect();
        path.reverse();
        path
    }

    /// The due dates of the task and its summaries.
    pub fn dues(&self, task: usize) -> impl Iterator<Item = Moment> {
        self.lineage(task).filter_map(|task| self.project.tasks[task].due)
    }

    fn name_tasks(&mut self, notes: &mut Notes) -> UniqueNames {
        let tasks = &self.project.tasks;
        let mut counts = HashMap::new();
        for index in (0..tasks.len()).filter(|&index| !self.is_summary(index)) {
            *counts.entry(tasks[index].name.as_str()).or_insert(0) += 1;
        }
        let mut unique = UniqueNames::default();
        for (index, task) in tasks.iter().enumerate() {
            let id = self.id(index);
            let name = if task.name.is_empty() {
                notes.add("tasks without a name are named by their ID", &id);
                format!("task {id}")
            } else if !self.is_summary(index) && counts[task.name.as_str()] > 1 {
                notes.add("tasks that share a name have their ID added to it", &task.name);
                format!("{} ({id})", task.name)
            } else {
                task.name.clone()
            };
            let name = if self.is_summary(index) { name } else { unique.take(name) };
            self.names.push(name);
        }
        unique
    }

    fn id(&self, task: usize) -> String {
        Some(self.project.tasks[task].id.clone()).filter(|id| !id.is_empty()).unwrap_or_else(|| (task + 1).to_string())
    }

    fn name_spans(&mut self, mut unique: UniqueNames, notes: &mut Notes) {
        let mut counts = HashMap::new();
        self.names.iter().for_each(|name| *counts.entry(name.clone()).or_insert(0) += 1);
        for span in (0..self.names.len()).filter(|&task| self.is_span[task]) {
            let mut name = self.names[span].clone();
            if counts[&name] > 1 {
                notes.add("tasks that share a name have their ID added to it", &name);
                name = format!("{name} ({})", self.id(span));
            }
            self.names[span] = unique.take(name);
        }
    }

    fn find_orders(&mut self) {
        let has_started = &self.has_started;
        for link in &self.project.links {
            let is_lead = match link.lag {
                Lag::Span(span) => span.minutes < 0,
                Lag::Percent { percent, .. } => percent < 0.0,
            };
            if is_lead || has_started[link.from] || has_started[link.to] {
                continue;
            }
            let (from, to) = link.kind.points();
            if to == Point::Start {
                self.earlier[link.to].push(link.from);
            }
            if from == Point::Finish {
                self.later[link.from].push(link.to);
            }
        }
    }

    /// The tasks under `task` that may be the first to start, or the last to finish. The others follow by links.
    pub fn frontier(&self, task: usize, point: Point) -> &[usize] {
        self.frontiers[task][usize::from(point == Point::Finish)].get_or_init(|| self.find_frontier(task, point))
    }

    fn find_frontier(&self, task: usize, point: Point) -> Vec<usize> {
        let beyond = if point == Point::Start { &self.earlier } else { &self.later };
        let inside = task + 1..self.ends[task];
        let is_shielded = |leaf| {
            let within = self.lineage(leaf).take_while(|&above| above != task);
            within.flat_map(|above| &beyond[above]).any(|other| inside.contains(other))
        };
        let frontier: Vec<_> = self.leaves(task).filter(|&leaf| !is_shielded(leaf)).collect();
        if frontier.is_empty() { self.leaves(task).collect() } else { frontier }
    }

    /// The one task or span that stands for a summary's start or finish, where a bound on any one task is enough.
    /// Work that has started may have settled that point, so then it is a guess.
    fn representative(&self, task: usize, point: Point, notes: &mut Notes) -> usize {
        if self.is_span[task] && !self.has_started[task] {
            return task;
        }
        let frontier = self.frontier(task, point);
        let tasks = &self.project.tasks;
        let stored = |leaf: &usize| tasks[*leaf].stored;
        let (chosen, text) = match point {
            Point::Start => (
                frontier.iter().min_by_key(|leaf| stored(leaf).map(|(start, _)| start)),
                "several tasks could open a summary whose start is linked or limited; taken as the first",
            ),
            Point::Finish => (
                frontier.iter().max_by_key(|leaf| stored(leaf).map(|(_, finish)| finish)),
                "several tasks could close a summary whose finish is linked or limited; taken as the last",
            ),
        };
        let chosen = chosen.copied().unwrap_or(task);
        if frontier.len() > 1 {
            notes.add(text, &self.names[chosen]);
        }
        chosen
    }

    /// For each task that is no summary, its own limits and those that it inherits; for a span, those that it keeps.
    pub fn limits(&self, of: fn(&Task) -> &[Limit], notes: &mut Notes) -> Vec<Vec<Limit>> {
        let tasks = &self.project.tasks;
        let mut limits = vec![Vec::new(); tasks.len()];
        for (index, task) in tasks.iter().enumerate() {
            for &limit in of(task) {
                let bound = match limit {
                    Limit::StartNoEarlier(_) | Limit::FinishNoLater(_) => self.leaves(index).collect(),
                    Limit::StartNoLater(_) => vec![self.representative(index, Point::Start, notes)],
                    Limit::FinishNoEarlier(_) => vec![self.representative(index, Point::Finish, notes)],
                };
                let is_on_finish = matches!(limit, Limit::FinishNoEarlier(_) | Limit::FinishNoLater(_));
                let binds = |&leaf: &usize| match tasks[leaf].is_fixed {
                    true => leaf == index,
                    false => tasks[leaf].progress.is_none() || is_on_finish || self.is_summary(leaf),
                };
                for leaf in bound.into_iter().filter(binds) {
                    limits[leaf].push(limit);
                }
            }
        }
        limits
    }

    /// The first task under a summary to have started.
    fn opener(&self, summary: usize) -> Option<usize> {
        let tasks = &self.project.tasks;
        let started = self.leaves(summary).take_while(|_| self.has_started[summary]);
        let began = |leaf: usize| Some((tasks[leaf].progress?.start.or(tasks[leaf].stored.map(|it| it.0)), leaf));
        started.filter_map(began).min().map(|(_, leaf)| leaf)
    }

    pub fn ties(&self, notes: &mut Notes) -> Result<Vec<Tie>, Refusal> {
        let mut ties = Vec::new();
        for link in &self.project.links {
            let refuse = |why: &str| {
                let (from, to) = (quote(&self.names[link.from]), quote(&self.names[link.to]));
                Refusal { task: Some(link.to), cause: format!("the link from {from} to {to} {why}") }
            };
            if link.from == link.to {
                return Err(refuse("joins a task to itself"));
            }
            if link.from.max(link.to) < self.ends[link.from.min(link.to)] {
                return Err(refuse("joins a summary to a task under it"));
            }
            let min = self.length(link.lag, link.from).map_err(refuse)?;
            let max = link.max_lag.map(|lag| self.length(lag, link.from)).transpose().map_err(refuse)?;
            let (from_point, to_point) = link.kind.points();
            let (from, to) = ([link.from], [link.to]);
            let sources = if self.is_span[link.from] { &from } else { self.frontier(link.from, from_point) };
            let opener = self.opener(link.from).filter(|_| from_point == Point::Start).map(|leaf| [leaf]);
            let sources = opener.as_ref().map_or(sources, |opener| opener);
            let mut targets = self.frontier(link.to, to_point);
            // A lag passes by the calendar of each task that waits for it.
            let has_own_calendars = || targets.iter().any(|&leaf| self.project.tasks[leaf].calendar.is_some());
            let waits_apart = || max.is_none() && lags::needs_calendar(link.kind, min.minutes) && has_own_calendars();
            if self.is_span[link.to] && !self.has_started[link.to] && !waits_apart() {
                targets = &to;
            }
            if max.is_some() && targets.len() > 1 {
                return Err(refuse("has a maximum lag, but leads to a summary whose work has started; link the tasks"));
            }
            let closer = (to_point == Point::Finish).then(|| [self.representative(link.to, to_point, notes)]);
            let targets = closer.as_ref().map_or(targets, |closer| closer);
            if ties.len() + sources.len() * targets.len() > MAX_LINKS {
                return Err(refuse(&format!("brings the links to more than the limit of {MAX_LINKS}")));
            }
            for &to in targets {
                ties.extend(sources.iter().map(|&from| Tie { link: Link { from, to, ..*link }, min, max }));
            }
        }
        Ok(ties)
    }

    fn length(&self, lag: Lag, predecessor: usize) -> Result<Span, &'static str> {
        let duration = self.project.tasks[predecessor].duration;
        let span = match lag {
            Lag::Span(span) => span,
            Lag::Percent { .. } if self.is_summary(predecessor) && duration.minutes == 0 => {
                return Err("has a lag in percent of a summary whose duration is not given");
            }
            Lag::Percent { percent, is_elapsed } => {
                // A part of an elapsed duration is elapsed too.
                let is_elapsed = is_elapsed || duration.is_elapsed;
                Span { minutes: (duration.minutes as f64 * percent / 100.0).round() as i64, is_elapsed }
            }
        };
        if span.minutes.unsigned_abs() > Span::LONGEST.unsigned_abs() {
            return Err("has a lag of more than 1,000 years");
        }
        Ok(span)
    }
}
