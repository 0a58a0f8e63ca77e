//! A model as the search on sequences sees it: ways to run each task, the lanes that they hold, and what ends cost.
//!
//! A machine is one lane. A crew has a lane for each of its units, and a task may take any of them.

mod ways;

use gantline_model::{Lists, Model, Placement, Point, ResourceId, Time, finishing_order};

use super::roster::Roster;
use crate::local::weights::Weights;
use crate::problem::Problem;
use crate::problem::families::Families;

use crate::problem::project::FOREVER;
use crate::problem::splitting::pauses_over_breaks;

/// Stands for no task, and no calendar.
pub const NOBODY: u32 = u32::MAX;

/// A mode, with a team for its needs.
#[derive(Clone, Copy)]
pub struct Way {
    pub length: Time,
    pub cost: f64,
    pub calendar: u32,
    /// Its hold, if it has one on a machine and nothing else.
    pub only: Option<Hold>,
    mode: u32,
    team: u32,
    /// Where its holds and its demands begin and end.
    machines: [u32; 2],
    crews: [u32; 2],
}

/// A way's hold on a machine.
#[derive(Clone, Copy)]
pub struct Hold {
    pub lane: u32,
    /// Its changeover from the family of number `n` on this machine is at `changeovers + n`.
    pub changeovers: u32,
    pub family: u32,
}

/// A way's hold on `amount` of the lanes of a crew.
#[derive(Clone, Copy)]
pub struct Demand {
    pub first_lane: u32,
    pub units: u32,
    pub amount: u32,
}

#[derive(Clone, Copy, Default)]
pub struct Changeover {
    pub time: Time,
    pub cost: f32,
    pub overrun: u32,
}

/// A least lag from a point of another task to the start of this one, or to its end.
#[derive(Clone, Copy)]
pub struct Lag {
    pub other: u32,
    pub from_start: bool,
    pub to_end: bool,
    pub lag: Time,
}

/// What hangs on the times of one task.
#[derive(Clone, Copy)]
pub struct Dates {
    /// The task's own, or a later time for which the search holds it back.
    pub release: Time,
    pub deadline: Time,
    pub due: Time,
    /// What it adds to its end to give its share of the greatest end or lateness.
    pub offset: Time,
    /// See [`Weights::prices`].
    pub prices: [f64; 3],
    /// The end before which it is early, and what each unit of that costs.
    pub earliness: (Time, f64),
    pub weight: f64,
    pub pauses: bool,
    /// The task whose end it follows and the lag, if it has no other predecessor. With none, a stand-in that ends at 0.
    pub only_before: Option<(u32, Time)>,
    /// Its only successor; itself if it has none, and `NOBODY` if it has several.
    pub only_after: u32,
}

pub struct Layout<'a> {
    pub model: &'a Model,
    pub weights: Weights,
    pub dates: Vec<Dates>,
    pub ways: Lists<Way>,
    pub predecessors: Lists<Lag>,
    pub successors: Lists<u32>,
    /// The tasks, each after its predecessors.
    pub forward: Vec<u32>,
    pub calendars: Vec<Roster>,
    /// The first, which is free, is for all machines without setups.
    pub changeovers: Vec<Changeover>,
    pub lane_count: usize,
    pub machine_count: usize,
    holds: Vec<Hold>,
    demands: Vec<Demand>,
    teams: Vec<Vec<Vec<ResourceId>>>,
}

impl<'a> Layout<'a> {
    /// `None` unless the links have no maximum and close no circle, and most tasks hold a machine.
    pub fn new(problem: &Problem<'a>, families: &Families) -> Option<Self> {
        let (model, weights) = (problem.model, Weights::of(problem)?);
        let count = model.tasks.len();
        model.links.iter().all(|link| link.max.is_none()).then_some(())?;
        let successors = Lists::new(count, model.links.iter().map(|link| (link.from.index(), link.to.index() as u32)));
        let lags = model.links.iter().map(|link| {
            let (from, to) = link.kind.points();
            let other = link.from.index() as u32;
            (
                link.to.index(),
                Lag { other, from_start: from == Point::Start, to_end: to == Point::Finish, lag: link.min },
            )
        });
        let backward = finishing_order(&successors, |&task| Some(task as usize));
        let mut ranks = vec![0; count];
        backward.iter().enumerate().for_each(|(rank, &task)| ranks[task] = rank);
        model.links.iter().all(|link| ranks[link.from.index()] > ranks[link.to.index()]).then_some(())?;
        let predecessors = Lists::new(count, lags);
        let dates = model.tasks.iter().enumerate().map(|(index, task)| Dates {
            prices: weights.prices(task),
            earliness: task.earliness().map_or((0, 0.0), |(from, weight)| (from, weights.earliness * weight as f64)),
            only_before: match predecessors[index] {
                [] => Some((count as u32, 0)),
                [Lag { other, from_start: false, to_end: false, lag }] => Some((other, lag)),
                _ => None,
            },
            only_after: match successors[index] {
                [] => index as u32,
                [next] => next,
                _ => NOBODY,
            },
            release: task.release,
            deadline: task.deadline.into_iter().chain(model.horizon).fold(FOREVER / 8, Time::min),
            due: task.due.unwrap_or(FOREVER),
            offset: if weights.is_lateness { -task.due.unwrap_or(FOREVER / 2) } else { 0 },
            weight: task.weight as f64,
            pauses: pauses_over_breaks(task),
        });
        let mut layout = Self {
            model,
            dates: dates.collect(),
            weights,
            ways: Lists::new(0, std::iter::empty()),
            predecessors,
            successors,
            forward: backward.into_iter().rev().map(|task| task as u32).collect(),
            calendars: Vec::new(),
            changeovers: vec![Changeover::default()],
            lane_count: 0,
            machine_count: 0,
            holds: Vec::new(),
            demands: Vec::new(),
            teams: vec![Vec::new()],
        };
        layout.add_ways(families)?;
        let lasting = layout.ways.iter().map(|ways| &ways[0]).filter(|way| way.length > 0);
        let on_machines = lasting.clone().filter(|way| !layout.machines(way).is_empty()).count();
        (2 * on_machines > lasting.count()).then_some(layout)
    }

    pub fn len(&self) -> usize {
        self.dates.len()
    }

    #[inline]
    pub fn machines(&self, way: &Way) -> &[Hold] {
        &self.holds[way.machines[0] as usize..way.machines[1] as usize]
    }

    #[inline]
    pub fn crews(&self, way: &Way) -> &[Demand] {
        &self.demands[way.crews[0] as usize..way.crews[1] as usize]
    }

    pub fn has_one_machine_each(&self) -> bool {
        self.teams.len() == 1 && self.ways.iter().flatten().all(|way| self.machines(way).len() <= 1)
    }

    pub fn has_crews(&self) -> bool {
        !self.demands.is_empty()
    }

    pub fn placement(&self, way: &Way, start: Time, end: Time) -> Placement {
        let mut placement = Placement::new(start, end);
        placement.mode = way.mode as usize;
        placement.assigned.clone_from(&self.teams[way.team as usize]);
        if end - start > way.length {
            placement.pieces = self.calendars[way.calendar as usize].calendar.pieces(start, end);
        }
        placement
    }

    /// The number of the task's way that a placement takes.
    pub fn way_of(&self, task: usize, at: &Placement) -> usize {
        let is_taken = |way: &Way| way.mode as usize == at.mode && self.teams[way.team as usize] == at.assigned;
        self.ways[task].iter().position(is_taken).unwrap_or(0)
    }
}
