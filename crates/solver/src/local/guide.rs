//! Lets a search that knows only modes, orders and least lags work on a model that has more.
//!
//! The search runs on a skeleton, which follows the incumbent. Deadlines and maximum lags are measured for it, and
//! any other rule is left to the checker, which sees each schedule before it is offered.

use std::borrow::Cow;

use gantline_model::{Feature, Features, Link, Model, Point, Schedule, Time, check_schedule};

use super::serial::is_acyclic;
use crate::problem::lead::Lead;
use crate::problem::skeleton::Settlement;
use crate::worker::{Context, NONE};

/// What only the checker sees in full.
const CHECKED: [Feature; 12] = [
    Feature::Optional,
    Feature::OneOf,
    Feature::Production,
    Feature::OverfullStocks,
    Feature::Deliveries,
    Feature::Rules,
    Feature::ConditionalLinks,
    Feature::InnerLimits,
    Feature::Changeovers,
    Feature::AttachedSetups,
    Feature::Energy,
    Feature::States,
];
/// A search that does not aim at maximum lags keeps them by luck, so there may be only one for so many tasks.
const TASKS_PER_MAXIMUM_LAG: usize = 16;
/// A search gives up if the checker has turned down so many of its schedules, and passed none.
const MOST_REJECTIONS: u32 = 60;

/// By how much rules and caps are broken, and then the objective.
pub type Fitness = (i64, i64);

pub struct Guide<'a> {
    context: &'a Context<'a>,
    pub lead: Option<Lead>,
    pub skeleton: Cow<'a, Model>,
    settlement: Settlement,
    /// The objective of the incumbent that was last looked at, and the turns until the next look.
    followed: i64,
    pause: usize,
    deadlines: Vec<(usize, Time)>,
    /// The links that have one.
    pub maximum_lags: Vec<Link>,
    pub needs_checker: bool,
    /// `None` once the checker has passed a schedule.
    rejections: Option<u32>,
    pub ticks: u64,
}

impl<'a> Guide<'a> {
    /// For a search that itself keeps the features `kept`.
    pub fn new(context: &'a Context<'a>, kept: Features) -> Option<Self> {
        let problem = context.problem;
        let model = problem.model;
        let lead = Lead::of(problem);
        let maximum_lags = model.links.iter().filter(|link| link.max.is_some()).count();
        let is_covered = match lead {
            Some(_) => {
                problem.features.are_among(kept.and(&CHECKED))
                    && maximum_lags <= model.tasks.len().div_ceil(TASKS_PER_MAXIMUM_LAG)
            }
            None => problem.features.are_among(kept) && maximum_lags == 0 && !problem.goal.is_tie_break(),
        };
        let mut guide = Self {
            context,
            lead,
            skeleton: Cow::Borrowed(model),
            settlement: Settlement::default(),
            followed: NONE,
            pause: 0,
            deadlines: Vec::new(),
            maximum_lags: Vec::new(),
            needs_checker: problem.features.has_any(&CHECKED),
            rejections: Some(0),
            ticks: 0,
        };
        (is_covered && !model.tasks.is_empty() && guide.settle(Settlement::guess(model))).then_some(())?;
        guide.follow();
        Some(guide)
    }

    /// False, with nothing changed, if the skeleton's links would form a cycle.
    fn settle(&mut self, settlement: Settlement) -> bool {
        let skeleton = settlement.skeleton(self.context.problem);
        if !is_acyclic(&skeleton) {
            return false;
        }
        let deadline = |task: usize| skeleton.tasks[task].deadline.into_iter().chain(skeleton.horizon).min();
        self.deadlines = (0..skeleton.tasks.len()).filter_map(|task| Some((task, deadline(task)?))).collect();
        self.maximum_lags = skeleton.links.iter().filter(|link| link.max.is_some()).cloned().collect();
        self.skeleton = skeleton;
        self.settlement = settlement;
        true
    }

    /// To be called once a turn. Says whether the skeleton has changed.
    pub fn follow(&mut self) -> bool {
        let Context { problem, incumbent, .. } = self.context;
        self.pause = self.pause.saturating_sub(1);
        if self.pause > 0 || incumbent.objective() == self.followed || !Settlement::matters(problem) {
            return false;
        }
        let Some((best, objective)) = incumbent.best() else { return false };
        let count = best.tasks.len();
        self.followed = objective;
        self.ticks += 10 * count as u64;
        let settlement = Settlement::of(problem.model, &best);
        if settlement == self.settlement {
            return false;
        }
        // Building anew takes about a turn for each 500 tasks, and should stay a small part of the work.
        self.pause = count / 100;
        self.ticks += 400 * count as u64;
        self.rejections = self.rejections.map(|count| count.min(MOST_REJECTIONS) / 2);
        self.settle(settlement)
    }

    /// Whether every schedule of the skeleton is valid, and has its makespan as its objective.
    pub fn is_idle(&self) -> bool {
        self.context.problem.goal.is_only_makespan()
            && self.deadlines.is_empty()
            && self.maximum_lags.is_empty()
            && !self.needs_checker
    }

    /// By how much, in all, these times miss deadlines and maximum lags.
    #[inline]
    pub fn overrun(&self, time: impl Fn(usize, Point) -> Time) -> Time {
        let late = self.deadlines.iter().map(|&(task, deadline)| (time(task, Point::Finish) - deadline).max(0));
        late.chain(self.maximum_lags.iter().map(|link| beyond_maximum(link, &time))).fold(0, Time::saturating_add)
    }

    /// Judges a schedule of the skeleton, and offers it if it is valid and its objective is below `ceiling`. Says
    /// also whether it is the best yet.
    pub fn submit(&mut self, mut schedule: Schedule, ceiling: i64) -> (Fitness, bool) {
        let Context { problem, incumbent, .. } = self.context;
        let count = schedule.tasks.len() as u64;
        let overrun = self.overrun(|task, point| schedule.tasks[task].as_ref().map_or(0, |at| at.time(point)));
        self.settlement.restore(&mut schedule);
        let faults = overrun.saturating_add(problem.goal.excess(problem.model, &schedule));
        let objective = problem.goal.value(problem.model, &schedule);
        self.ticks += 10 * count;
        if faults > 0 || objective >= ceiling {
            return ((faults, objective), false);
        }
        if self.needs_checker {
            self.ticks += 150 * count;
            let violations = check_schedule(problem.model, &schedule).len();
            self.rejections = self.rejections.filter(|_| violations > 0).map(|count| count + 1);
            if violations > 0 {
                return ((violations as i64, objective), false);
            }
        }
        ((0, objective), incumbent.offer(schedule))
    }

    /// Whether the rules that the search does not see have spoilt all that it found. A guess is not held against it.
    pub fn is_hopeless(&self) -> bool {
        let is_guess = self.followed == NONE && Settlement::matters(self.context.problem);
        !is_guess && self.rejections.is_some_and(|count| count > MOST_REJECTIONS)
    }
}

/// By how much these times exceed the link's maximum lag.
#[inline]
pub fn beyond_maximum(link: &Link, time: impl Fn(usize, Point) -> Time) -> Time {
    let (from, to) = link.kind.points();
    link.max.map_or(0, |max| (time(link.to.index(), to) - time(link.from.index(), from) - max).max(0))
}

/// The mode of each task of `skeleton` that comes nearest to a schedule of the model.
pub fn modes_of(schedule: &Schedule, skeleton: &Model) -> Vec<usize> {
    let rows = schedule.tasks.iter().zip(&skeleton.tasks);
    rows.map(|(row, task)| row.as_ref().map_or(0, |at| at.mode.min(task.modes.len() - 1))).collect()
}
