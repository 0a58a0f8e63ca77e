//! A schedule as things to draw, placed in time but not yet in pixels. The page and the SVG file share it.

pub(crate) mod arrows;
pub(crate) mod batches;
mod breaks;
pub(crate) mod facts;
pub(crate) mod lanes;
pub(crate) mod load;
pub(crate) mod marks;
mod outline;
pub(crate) mod scales;
pub(crate) mod setups;

use gantline_model::{Interval, Schedule, TaskId, Time, printable};

use self::arrows::Arrow;
use self::batches::Batches;
use self::breaks::Breaks;
use self::load::Load;
use self::marks::Mark;
use self::outline::Tally;
use self::setups::Setups;
use crate::Page;
use crate::moves::Reference;
use crate::placed::Placed;
use crate::times::{Times, stretch_text};

/// More links than this hide the bars, so that only the critical chain's show at first.
const READABLE_LINKS: usize = 150;

pub(crate) struct Chart<'a> {
    pub(crate) page: &'a Page<'a>,
    pub(crate) schedule: &'a Schedule,
    /// The present tasks, in order of start.
    pub(crate) placed: Vec<Placed<'a>>,
    /// The axis runs from 0 to this, which is at least 1.
    pub(crate) span: Time,
    /// Where the status line stands.
    pub(crate) now: Option<Time>,
    /// The highest criticality.
    pub(crate) levels: usize,
    /// The tasks in the model's order, and then the summaries that are no tasks.
    pub(crate) rows: Vec<Row>,
    /// The rows, each summary above its own. Empty if there are no summaries.
    pub(crate) outline: Vec<usize>,
    pub(crate) arrows: Vec<Arrow>,
    pub(crate) breaks: Breaks<'a>,
    pub(crate) setups: Setups<'a>,
    pub(crate) batches: Batches,
    pub(crate) loads: Vec<Load>,
}

/// One task or summary. An absent one has no marks.
#[derive(Default)]
pub(crate) struct Row {
    pub(crate) name: String,
    /// Its start and end in words.
    pub(crate) when: String,
    /// With the work that is done, which may lie before time 0.
    pub(crate) during: Option<Interval>,
    /// Where it was in each [`Reference`].
    pub(crate) before: [Option<Interval>; 2],
    /// Who works on it, and the stretch that bears their names.
    pub(crate) team: Option<(Interval, String)>,
    pub(crate) is_critical: bool,
    pub(crate) marks: Vec<Mark>,
    /// Positions in [`Breaks::calendars`].
    pub(crate) calendars: Vec<usize>,
    /// The row of the summary above it, and the number of those above it.
    pub(crate) parent: Option<usize>,
    pub(crate) depth: usize,
    pub(crate) summary: Option<Tally>,
}

impl Row {
    fn absent(name: String) -> Self {
        Self { name, when: "left out".to_owned(), ..Self::default() }
    }

    fn put_under(&mut self, parent: Option<usize>, depth: usize) {
        self.parent = parent;
        self.depth = depth;
    }
}

impl<'a> Chart<'a> {
    /// Nothing if there is no schedule or no task.
    pub(crate) fn of(page: &'a Page<'a>) -> Option<Self> {
        let (model, times) = (page.model, Times::of(page.model));
        let schedule = page.outcome.schedule.as_ref().filter(|schedule| !schedule.tasks.is_empty())?;
        let placed = Placed::by_start(model, schedule);
        let now = page.status_time();
        let levels = placed.iter().map(|it| it.criticality()).max().unwrap_or(1);
        let setups = Setups::of(model, &placed);
        let mut rows: Vec<_> = model.tasks.iter().map(|task| Row::absent(printable(&task.name).into_owned())).collect();
        for &it in &placed {
            let row = &mut rows[it.id.index()];
            row.when = stretch_text(times.of_task(it));
            row.during = Some(times.extent(it));
            row.before = Reference::ALL.map(|reference| Some(reference.of_task(page, it)?.during));
            row.marks =
                marks::of_task(it, marks::Setting { times, now, levels }, slack(page, it.id), setups.before(it));
            row.team = marks::label_place(&row.marks).zip(it.team(model));
        }
        for miss in page.outcome.misses() {
            let Some((task, date)) = miss.rule.task().zip(miss.rule.hard_date(model)) else { continue };
            rows[task.index()].marks.push(Mark::new(marks::Kind::Missed, date, date + miss.by));
        }
        page.critical_chain.iter().for_each(|task| rows[task.index()].is_critical = true);
        let outline = outline::add_summaries(model, &placed, &mut rows);

        let span = span(&placed, &rows, schedule.makespan());
        for row in &mut rows {
            row.marks.extend(marks::ghosts(row.before, row.during));
            row.marks.retain(|mark| mark.start <= span);
            row.marks.iter_mut().for_each(|mark| mark.end = mark.end.min(span));
        }
        let mut breaks = Breaks::of_resources(model, span);
        placed.iter().for_each(|&it| rows[it.id.index()].calendars = breaks.of_task(it));
        let now = now.filter(|&now| (0..=span).contains(&now));
        let batches = Batches::of(model, &placed);
        let arrows = arrows::of(page, schedule);
        let loads = load::of_resources(model, &placed, span);
        Some(Self { page, schedule, placed, span, now, levels, rows, outline, arrows, breaks, setups, batches, loads })
    }

    /// The present tasks in order of start, and then the absent ones.
    pub(crate) fn by_start(&self) -> impl Iterator<Item = TaskId> {
        let mut present: Vec<_> = self.placed.iter().map(|it| it.id).collect();
        // Work that is under way began before what is left of it.
        present.sort_by_key(|task| self.rows[task.index()].during.map(|during| during.start));
        let tasks = (0..self.page.model.tasks.len()).map(TaskId::new);
        present.into_iter().chain(tasks.filter(|&task| self.schedule.get(task).is_none()))
    }

    pub(crate) fn shows_links(&self) -> bool {
        self.arrows.len() <= READABLE_LINKS
    }

    /// Those of which a ghost is drawn.
    pub(crate) fn references(&self) -> impl Iterator<Item = Reference> {
        let is_drawn =
            |&it: &Reference| self.rows.iter().flat_map(|row| &row.marks).any(|mark| mark.kind.is_ghost_of(it));
        Reference::ALL.into_iter().filter(is_drawn)
    }
}

fn slack(page: &Page<'_>, task: TaskId) -> Option<Time> {
    page.slack.get(task.index()).copied().flatten()
}

/// The makespan, or a little more to take in a deadline, a due date or a ghost. A far-off one would squeeze the bars.
fn span(placed: &[Placed<'_>], rows: &[Row], makespan: Time) -> Time {
    let limits = placed.iter().flat_map(|it| [it.task.deadline, it.task.due, it.task.due_from]).flatten();
    let ghosts = rows.iter().flat_map(|row| row.before).flatten().map(|ghost| ghost.end.min(2 * makespan));
    limits.filter(|&time| time <= makespan + makespan / 4).chain(ghosts).fold(makespan.max(1), Time::max)
}
