//! A project as planners describe it: an outline of tasks, with lengths in minutes and real dates.

use gantline_model::{Calendar, DateTime, LinkType};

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
}

impl Default for Project {
    fn default() -> Self {
        let (calendars, tasks, resources, links) = Default::default();
        Self { start: None, calendar: Calendar::standard(), calendars, day_minutes: 8 * 60, tasks, resources, links }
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

/// A hard limit on a task's dates.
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
    /// Where the file has it: its position among the `<Task>` elements or the rows of `TASK`, or the number of its
    /// row in a sheet. A part of a task and a node of Primavera's WBS have none.
    pub place: Option<usize>,
    /// A task that is followed by a deeper one is a summary: it is no work, and its links and limits bind the
    /// tasks under it.
    pub level: usize,
    pub duration: Span,
    /// Resources and their units: 0.5 is half of one. Repeats add up.
    pub uses: Vec<(usize, f64)>,
    pub needs: Vec<Need>,
    pub limits: Vec<Limit>,
    /// Soft.
    pub due: Option<Moment>,
    pub calendar: Option<usize>,
    pub ignores_resource_calendars: bool,
    /// Then its limits pin it, nothing else can hold it up, and it may overload its resources.
    pub has_started: bool,
    /// Where the file has it start and finish. It only tells which task opens or closes a summary.
    pub stored: Option<(DateTime, DateTime)>,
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
}

/// Why a project cannot become a model. The cause names the task; the reader adds its place in the file.
#[derive(Debug)]
pub(crate) struct Refusal {
    pub task: Option<usize>,
    pub cause: String,
}
