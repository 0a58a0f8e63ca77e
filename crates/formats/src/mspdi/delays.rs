//! Levelling delays: the elapsed time from the start that Project computes for a task to its scheduled one.
//!
//! That start is worked out on the file's own links and constraints, since the model knows more than Project does:
//! Project does not move work to the status date.

use gantline_model::{DateTime, Point};

use super::write_back::{has_parts, integer, is_set, moment};
use super::xml::Element;
use crate::planner::notes::Notes;
use crate::planner::{Lag, Link};
use crate::write_back::{Moments, Scheduled};

const AS_LATE_AS_POSSIBLE: i64 = 1;

/// In minutes, for each row of the project that Project places by its links.
pub(super) struct Delays(Vec<Option<i64>>);

impl Delays {
    /// `elements` are those of the project's rows.
    pub fn of(plan: &Scheduled, root: Element, elements: &[Option<Element>], notes: &mut Notes) -> Self {
        let mut network = Network::new(plan, root, elements);
        let is_backward = matches!(root.flag("ScheduleFromStart"), Ok(Some(false)));
        let mut delays = vec![None; elements.len()];
        let mut rows: Vec<_> = elements.iter().enumerate().filter_map(|(row, it)| Some((row, (*it)?))).collect();
        rows.retain(|&(row, _)| (!plan.is_summary(row) || has_parts(plan, row)) && !plan.has_started(row));
        rows.retain(|&(_, element)| !is_set(element, "Manual") && !is_set(element, "ExternalTask"));
        rows.sort_by_key(|&(row, _)| network.dates[row]);
        for (row, element) in rows {
            let Some((start, finish)) = network.dates[row] else { continue };
            let task = &plan.project.tasks[row];
            let calendar = plan.calendar(row);
            let work = calendar.work_between(start, finish);
            let early = network.early_start(row, work).min(start);
            if integer(element, "ConstraintType") == Some(AS_LATE_AS_POSSIBLE) {
                // The delays of the tasks that follow count from its early dates.
                network.dates[row] = Some((early, if work > 0 { calendar.end_after(early, work) } else { early }));
                if is_backward || !task.uses.is_empty() {
                    notes.add("Project puts these tasks as late as possible, whatever their resources do", &task.name);
                }
            } else {
                let waits = calendar.work_between(early, start) > 0;
                delays[row] = Some(if waits { start.minutes() - early.minutes() } else { 0 });
            }
        }
        Self(delays)
    }

    pub fn of_row(&self, row: usize) -> Option<i64> {
        self.0[row]
    }
}

struct Network<'a> {
    plan: &'a Scheduled<'a>,
    elements: &'a [Option<Element<'a>>],
    start: DateTime,
    parents: Vec<Option<usize>>,
    incoming: Vec<Vec<&'a Link>>,
    dates: Vec<Option<Moments>>,
}

impl<'a> Network<'a> {
    fn new(plan: &'a Scheduled, root: Element, elements: &'a [Option<Element<'a>>]) -> Self {
        let tasks = &plan.project.tasks;
        let mut incoming = vec![Vec::new(); tasks.len()];
        plan.project.links.iter().for_each(|link| incoming[link.to].push(link));
        let mut parents = Vec::new();
        let mut open: Vec<usize> = Vec::new();
        for (row, task) in tasks.iter().enumerate() {
            while open.pop_if(|above| tasks[*above].level >= task.level).is_some() {}
            parents.push(open.last().copied());
            open.push(row);
        }
        let given = plan.source.options.dates.start.or(moment(root, "StartDate"));
        let dates = (0..tasks.len()).map(|row| plan.moments(row)).collect();
        Self { plan, elements, start: given.unwrap_or(plan.clock.start_at(0)), parents, incoming, dates }
    }

    /// Of a task with so many minutes of `work`, by the links and constraints of itself and its summaries.
    fn early_start(&self, row: usize, work: i64) -> DateTime {
        let calendar = self.plan.calendar(row);
        let mut early = self.start;
        for above in std::iter::successors(Some(row), |&below| self.parents[below]) {
            let by_links = self.incoming[above].iter().filter_map(|link| self.bound(link, row));
            for (point, bound) in by_links.chain(self.constraint(above)) {
                early = early.max(match point {
                    Point::Start => bound,
                    // A summary's finish binds no one task.
                    Point::Finish if above != row => early,
                    Point::Finish if work == 0 => bound,
                    Point::Finish => calendar.start_after(bound, -work),
                });
            }
        }
        if work == 0 || self.plan.project.tasks[row].duration.is_elapsed {
            early
        } else {
            calendar.start_after(early, 0)
        }
    }

    fn constraint(&self, row: usize) -> Option<(Point, DateTime)> {
        let element = self.elements[row]?;
        if is_set(element, "Manual") {
            return Some((Point::Start, moment(element, "Start")?));
        }
        let point = match integer(element, "ConstraintType")? {
            2 | 4 => Point::Start,
            3 | 6 => Point::Finish,
            _ => return None,
        };
        Some((point, moment(element, "ConstraintDate")?))
    }

    /// The lag passes by the calendar of the task `row` that waits for it.
    fn bound(&self, link: &Link, row: usize) -> Option<(Point, DateTime)> {
        let project = self.plan.project;
        let (from_point, to_point) = link.kind.points();
        let (start, finish) = self.dates[link.from]?;
        let from = if from_point == Point::Start { start } else { finish };
        let (minutes, is_elapsed) = match link.lag {
            Lag::Span(span) => (span.minutes, span.is_elapsed),
            Lag::Percent { percent, is_elapsed } => {
                let whole = project.tasks[link.from].duration;
                ((whole.minutes as f64 * percent / 100.0).round() as i64, is_elapsed || whole.is_elapsed)
            }
        };
        let calendar = project.tasks[row].calendar.map_or(&project.calendar, |own| &project.calendars[own]);
        let bound = match minutes {
            _ if is_elapsed => from.plus(minutes),
            ..0 => calendar.start_after(from, minutes),
            0 => from,
            1.. => calendar.end_after(from, minutes),
        };
        Some((to_point, bound))
    }
}
