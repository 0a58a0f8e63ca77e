//! A project as planners describe it: an outline of tasks, with lengths in minutes and real dates.

use gantline_model::{Calendar, DateTime, Float, LinkType};

/// Tasks, resources and calendars refer to each other by their positions in these lists.
#[derive(Clone, Debug)]
pub(crate) struct Project {
    pub start: Option<DateTime>,
    /// For the tasks, resources and lags that have none of their own.
    pub calendar: Calendar,
    /// Those of tasks and resources.
    pub calendars: Vec<Calendar>,
    /// The working minutes that count as a day.
    pub day_minutes: i64,
    /// In the order of the outline.
    pub tasks: Vec<Task>,
    pub resources: Vec<Resource>,
    pub links: Vec<Link>,
    /// Up to when progress is recorded. The remaining work comes after it.
    pub status_date: Option<DateTime>,
    /// Progress override: a task that has started no longer waits for what it should have started after.
    pub overrides_links: bool,
    /// Whether what is left of a lag from the start of a task under way counts from its remaining work.
    pub lags_follow_remaining_work: bool,
    /// Whether resources will be given ample capacity, so that nothing need be arranged for them.
    pub ignores_resources: bool,
}

impl Default for Project {
    fn default() -> Self {
        let (calendars, tasks, resources, links) = Default::default();
        Self {
            start: None,
            calendar: Calendar::standard(),
            calendars,
            day_minutes: 8 * 60,
            tasks,
            resources,
            links,
            status_date: None,
            overrides_links: false,
            lags_follow_remaining_work: false,
            ignores_resources: false,
        }
    }
}

/// A length of time in minutes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Span {
    pub minutes: i64,
    /// Whether nights and days off count, so that a day has 1,440 minutes.
    pub is_elapsed: bool,
}

impl Span {
    /// 1,000 years.
    pub const LONGEST: i64 = 1000 * 366 * 24 * 60;

    pub const fn working(minutes: i64) -> Self {
        Self { minutes, is_elapsed: false }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Moment {
    /// Needs the project's start. A finish "on" a day is the midnight that ends it.
    At(DateTime),
    /// So many working minutes after the project's start.
    After(i64),
}

/// A limit on a task's dates.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Limit {
    StartNoEarlier(Moment),
    StartNoLater(Moment),
    FinishNoEarlier(Moment),
    FinishNoLater(Moment),
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Task {
    /// May be empty or repeated: the lowering makes it unique with `id`.
    pub name: String,
    /// What the planner's own program calls it, such as its row number.
    pub id: String,
    /// What results call it: the most lasting identity that the file has.
    pub key: Option<String>,
    /// Where the file has it: its position among the `<Task>` elements or the rows of `TASK`, or the number of its
    /// row in a sheet. A part of a task and a node of Primavera's WBS have none.
    pub place: Option<usize>,
    /// The minutes that the file gives it, if the reader has changed them.
    pub resized_from: Option<i64>,
    /// A task that is followed by a deeper one is a summary: it is no work, and its links and limits bind the
    /// tasks under it.
    pub level: usize,
    /// The whole of it, work that has been done included.
    pub duration: Span,
    /// Resources and their units: 0.5 is half of one. Repeats add up.
    pub uses: Vec<(usize, f64)>,
    pub needs: Vec<Need>,
    /// Hard. Those on its start lapse once it has started.
    pub limits: Vec<Limit>,
    /// Latest dates that may be missed.
    pub soft_limits: Vec<Limit>,
    /// Soft.
    pub due: Option<Moment>,
    pub calendar: Option<usize>,
    pub ignores_resource_calendars: bool,
    /// Then its limits pin its remaining work, nothing else can hold it up, and it may overload its resources.
    pub is_fixed: bool,
    pub progress: Option<Progress>,
    /// 0 is the usual one.
    pub priority: i64,
    pub as_late_as_possible: Option<Float>,
    /// Whether it has no length, and stands where work by its calendar begins.
    pub is_start_milestone: bool,
    /// For a hammock, the tasks from the first to the last of which it lasts. None is a summary or a hammock.
    pub members: Vec<usize>,
    /// Whether it stands for nothing in the file, and is not to be shown.
    pub is_helper: bool,
    /// Where the file has it start and finish.
    pub stored: Option<(DateTime, DateTime)>,
    pub baseline: Option<(DateTime, DateTime)>,
}

/// What the file says of a task that has started.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Progress {
    pub start: Option<DateTime>,
    pub finish: Option<DateTime>,
    /// From 0 to 100.
    pub percent: f64,
    /// In minutes of the task's duration.
    pub remaining: Option<i64>,
    /// The remaining work goes on no earlier.
    pub resume: Option<DateTime>,
}

impl Task {
    /// Whether its start is no longer the solver's to choose.
    pub fn has_started(&self) -> bool {
        self.is_fixed || self.progress.is_some()
    }

    pub fn is_finished(&self) -> bool {
        self.progress.is_some_and(|progress| progress.is_finished())
    }

    /// Sets its length, and that of its remaining work in proportion.
    pub fn resize(&mut self, minutes: f64) {
        let whole = |minutes: f64| (minutes - 1e-3).ceil().clamp(0.0, Span::LONGEST as f64) as i64;
        let factor = minutes / self.duration.minutes.max(1) as f64;
        if let Some(remaining) = self.progress.as_mut().and_then(|progress| progress.remaining.as_mut()) {
            *remaining = whole(*remaining as f64 * factor);
        }
        self.resized_from.get_or_insert(self.duration.minutes);
        self.duration.minutes = whole(minutes);
    }
}

/// The solver picks `count` resources, and the task takes `units` of each.
#[derive(Clone, Debug)]
pub(crate) struct Need {
    pub pick: Pick,
    pub count: i64,
    pub units: f64,
}

#[derive(Clone, Debug)]
pub(crate) enum Pick {
    AnyOf(Vec<usize>),
    /// As the resources spell it.
    Skill(String),
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Resource {
    /// The lowering makes it unique.
    pub name: String,
    /// In units. If absent it is the largest single demand, and the lowering says so.
    pub capacity: Option<f64>,
    /// If there are any, they replace `capacity`, and there is none outside them.
    pub availability: Vec<Availability>,
    pub skills: Vec<String>,
    /// What one unit costs for a minute of work.
    pub rate: f64,
    pub calendar: Option<usize>,
}

impl Resource {
    /// Plans that are loaded with costs hold money as units. A demand above so many times the capacity is no work.
    pub const MOST_OVERLOAD: f64 = 10.0;

    /// The most units that it ever has, if the file says.
    pub fn most_units(&self) -> Option<f64> {
        self.availability.iter().map(|period| period.units).reduce(f64::max).or(self.capacity)
    }
}

/// The units that a resource has in a period, which may be open at either end.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Availability {
    pub from: Option<DateTime>,
    pub until: Option<DateTime>,
    pub units: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Lag {
    Span(Span),
    /// Of the predecessor's duration: 50.0 is half.
    Percent {
        percent: f64,
        is_elapsed: bool,
    },
}

impl Default for Lag {
    fn default() -> Self {
        Self::Span(Span::default())
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Link {
    pub from: usize,
    pub to: usize,
    pub kind: LinkType,
    pub lag: Lag,
    pub max_lag: Option<Lag>,
    /// The calendar by which its lags pass, if not the successor's own or else the project's.
    pub calendar: Option<usize>,
}

/// Why a project cannot become a model. The cause names the task; the reader adds its place in the file.
#[derive(Debug)]
pub(crate) struct Refusal {
    pub task: Option<usize>,
    pub cause: String,
}
