//! A schedule as things to draw, placed in time but not yet in pixels. The page and the SVG file share it.

pub(crate) mod arrows;
pub(crate) mod batches;
mod breaks;
pub(crate) mod facts;
pub(crate) mod lanes;
pub(crate) mod load;
pub(crate) mod marks;
pub(crate) mod scales;
pub(crate) mod setups;

use gantline_model::{Interval, Schedule, TaskId, Time, printable};

use self::arrows::Arrow;
use self::batches::Batches;
use self::breaks::Breaks;
use self::load::Load;
use self::marks::Mark;
use self::setups::Setups;
use crate::Page;
use crate::placed::Placed;
use crate::times::Times;

/// More links than this hide the bars, so that only the critical chain's show at first.
const READABLE_LINKS: usize = 150;

pub(crate) struct Chart<'a> {
    pub(crate) page: &'a Page<'a>,
    pub(crate) schedule: &'a Schedule,
    /// The present tasks, in order of start.
    pub(crate) placed: Vec<Placed<'a>>,
    /// The axis runs from 0 to this, which is at least 1.
    pub(crate) span: Time,
    /// The highest criticality.
    pub(crate) levels: usize,
    /// In the model's order.
    pub(crate) rows: Vec<Row>,
    pub(crate) arrows: Vec<Arrow>,
    pub(crate) breaks: Breaks<'a>,
    pub(crate) setups: Setups<'a>,
    pub(crate) batches: Batches,
    pub(crate) loads: Vec<Load>,
}

/// One task. An absent one has no marks.
pub(crate) struct Row {
    pub(crate) name: String,
    /// Its start and end in words.
    pub(crate) when: String,
    /// Who is assigned to it, and the longest stretch of work, which bears their names.
    pub(crate) team: Option<(Interval, String)>,
    pub(crate) is_critical: bool,
    pub(crate) marks: Vec<Mark>,
    /// Positions in [`Breaks::calendars`].
    pub(crate) calendars: Vec<usize>,
}

impl<'a> Chart<'a> {
    /// Nothing if there is no schedule or no task.
    pub(crate) fn of(page: &'a Page<'a>) -> Option<Self> {
        let (model, times) = (page.model, Times::of(page.model));
        let schedule = page.outcome.schedule.as_ref().filter(|schedule| !schedule.tasks.is_empty())?;
        let placed = Placed::by_start(model, schedule);
        let span = span(&placed, schedule.makespan());
        let levels = placed.iter().map(|it| it.criticality()).max().unwrap_or(1);
        let mut breaks = Breaks::of_resources(model, span);
        let setups = Setups::of(model, &placed);
        let batches = Batches::of(model, &placed);
        let absent = model.tasks.iter().map(|task| Row {
            name: printable(&task.name).into_owned(),
            when: "left out".to_owned(),
            team: None,
            is_critical: false,
            marks: Vec::new(),
            calendars: Vec::new(),
        });
        let mut rows: Vec<_> = absent.collect();
        for &it in &placed {
            let row = &mut rows[it.id.index()];
            row.when = times.stretch(it.at.start, it.at.end);
            row.marks = marks::of_task(it, levels, slack(page, it.id), setups.before(it));
            row.marks.retain(|mark| mark.start <= span);
            row.marks.iter_mut().for_each(|mark| mark.end = mark.end.min(span));
            let longest = it.pieces().max_by_key(|piece| piece.end - piece.start);
            row.team = longest.filter(|_| !it.task.is_span()).zip(it.assigned(model));
            row.calendars = breaks.of_task(it);
        }
        page.critical_chain.iter().for_each(|task| rows[task.index()].is_critical = true);
        let arrows = arrows::of(page, schedule);
        let loads = load::of_resources(model, &placed, span);
        Some(Self { page, schedule, placed, span, levels, rows, arrows, breaks, setups, batches, loads })
    }

    /// The present tasks in order of start, and then the absent ones.
    pub(crate) fn by_start(&self) -> impl Iterator<Item = TaskId> {
        let absent = (0..self.rows.len()).map(TaskId::new).filter(|&task| self.schedule.get(task).is_none());
        self.placed.iter().map(|it| it.id).chain(absent)
    }

    pub(crate) fn shows_links(&self) -> bool {
        self.arrows.len() <= READABLE_LINKS
    }
}

fn slack(page: &Page<'_>, task: TaskId) -> Option<Time> {
    page.slack.get(task.index()).copied().flatten()
}

/// The makespan, or a little more to take in a deadline or due date. A far-off one would squeeze the bars.
fn span(placed: &[Placed<'_>], makespan: Time) -> Time {
    let limits = placed.iter().flat_map(|it| [it.task.deadline, it.task.due, it.task.due_from]).flatten();
    limits.filter(|&time| time <= makespan + makespan / 4).fold(makespan.max(1), Time::max)
}
