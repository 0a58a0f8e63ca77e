//! What each task waits for: the link, the resource or the date that keeps it from coming earlier.

use std::cell::RefCell;
use std::collections::HashSet;

use gantline_model::exhaustive::KindCase;
use gantline_model::{Model, Placement, Point, ResourceId, Schedule, TaskId, Time, WorkingTimes};

use super::drivers::{Driver, MOST_STEPS, Tracer};
use super::mover::Mover;
use super::network::{Network, Reason};
use crate::phrases::Phrases;

/// A task's own days off are told only if they are more than these.
const WEEKEND_DAYS: Time = 3;

/// A task on the way back from one that is late.
#[derive(Clone, Copy)]
pub(crate) struct Step {
    pub task: TaskId,
    driver: Option<Driver>,
    /// How much earlier the driver could be to no avail, since time off further on would swallow the gain.
    spare: Time,
}

impl Step {
    /// Whether it simply follows the end of the task before it.
    pub fn is_plain(&self) -> bool {
        let plain = (Reason::Lag(0), (Point::Finish, Point::Start), 0);
        self.driver.is_some_and(|it| (it.reason, it.points, it.idle) == plain)
    }
}

/// What the tasks of one schedule wait for.
pub struct Waits<'a> {
    model: &'a Model,
    schedule: &'a Schedule,
    movers: Vec<Mover>,
    drivers: Vec<Option<Driver>>,
    /// For each task, the link that comes nearest to holding it back.
    links: Vec<Option<Driver>>,
    calendars: RefCell<WorkingTimes<'a>>,
}

impl<'a> Waits<'a> {
    /// Of a schedule that has passed the checker, in near-linear time.
    pub fn of(model: &'a Model, schedule: &'a Schedule) -> Self {
        let movers = Mover::all(model, schedule);
        let network = super::network(model, schedule, &movers);
        Self::in_network(model, schedule, &network, movers, &[])
    }

    /// Where several tasks hold one of `chain` back, it waits for the one before it there.
    pub(super) fn in_network(
        model: &'a Model,
        schedule: &'a Schedule,
        network: &Network,
        movers: Vec<Mover>,
        chain: &[TaskId],
    ) -> Self {
        let tracer = Tracer::new(model, network);
        let mut preferred = vec![None; model.tasks.len()];
        chain.windows(2).for_each(|pair| preferred[pair[1].index()] = Some(pair[0]));
        let is_link = |it: &Driver| matches!(it.reason, Reason::Lag(_));
        let has_followed = |it: &Driver| model[it.task].as_late_as_possible.is_some();
        let of_task = |(task, mover): (usize, &Mover)| {
            // A task that is as late as possible has followed its successor, which may well wait for something else.
            let is_released = schedule.tasks[task]
                .as_ref()
                .is_some_and(|at| !mover.can_advance(Point::Start, at.start - model.tasks[task].release));
            let all = tracer.candidates(task).filter(|it| !(is_released && has_followed(it)));
            let binding = all.clone().filter(|it| !mover.can_advance(it.points.1, it.idle));
            let driver =
                binding.min_by_key(|it| (has_followed(it), Some(it.task) != preferred[task], it.idle, !is_link(it)));
            (driver, all.filter(is_link).min_by_key(|it| (has_followed(it), it.idle)))
        };
        let (drivers, links) = movers.iter().enumerate().map(of_task).unzip();
        let mut waits = Self { model, schedule, movers, drivers, links, calendars: WorkingTimes::new(model).into() };
        waits.links = waits.links.iter().map(|&link| waits.past_helpers(link?)).collect();
        waits.drivers = waits.drivers.iter().map(|&driver| waits.past_helpers(driver?)).collect();
        waits
    }

    /// A lag that has a helper is told as the link that it stands for.
    fn past_helpers(&self, mut driver: Driver) -> Option<Driver> {
        for _ in 0..MOST_STEPS {
            let helper = &self.model[driver.task];
            if !helper.helper {
                return Some(driver);
            }
            let before = self.drivers[driver.task.index()]?;
            let length = helper.modes[0].duration.least();
            let offset = |point| if point == Point::Finish { length } else { 0 };
            driver.reason = match (before.reason, driver.reason) {
                (Reason::Lag(entry), Reason::Lag(exit)) => {
                    Reason::Lag(entry - offset(before.points.1) + offset(driver.points.0) + exit)
                }
                (reason, _) => reason,
            };
            driver.task = before.task;
            driver.points.0 = before.points.0;
        }
        None
    }

    /// The task that holds this one back, if one does.
    pub fn awaited(&self, task: TaskId) -> Option<TaskId> {
        self.drivers[task.index()].map(|driver| driver.task)
    }

    /// The way back from `last`, which may run in a circle. It keeps to the links where a wait for a resource makes no
    /// difference to `last`.
    pub(crate) fn trace(&self, last: TaskId) -> impl Iterator<Item = Step> {
        std::iter::successors(Some(self.step(last, 0)), |step| Some(self.step(step.driver?.task, step.spare)))
    }

    fn step(&self, task: TaskId, spare: Time) -> Step {
        let time_off = |driver: &Driver| self.movers[task.index()].time_off_before(driver.points.1);
        let link = self.links[task.index()].filter(|link| link.idle <= spare + time_off(link));
        match link.or(self.drivers[task.index()]) {
            Some(driver) => {
                let told = Driver { idle: driver.idle.min(time_off(&driver)), ..driver };
                Step { task, driver: Some(told), spare: (spare + time_off(&driver) - driver.idle).max(0) }
            }
            None => Step { task, driver: None, spare: 0 },
        }
    }

    /// `chain`, after the unfinished tasks that lead up to its first. Those have slack only through days off.
    pub fn lengthened(&self, chain: &[TaskId]) -> Vec<TaskId> {
        let mut seen: HashSet<_> = chain.iter().copied().collect();
        let before = |&task: &TaskId| self.awaited(task).filter(|&it| !self.model[it].is_finished() && seen.insert(it));
        let mut longer: Vec<_> = std::iter::successors(chain.first().copied(), before).skip(1).collect();
        longer.reverse();
        longer.extend(chain);
        longer
    }

    /// What follows "waits for". Nothing for a task that is absent, finished or a span, or that nothing is known to
    /// hold back.
    pub fn text(&self, task: TaskId) -> Option<String> {
        self.step_text(Step { task, driver: self.drivers[task.index()], spare: 0 })
    }

    pub(crate) fn step_text(&self, Step { task: id, driver, .. }: Step) -> Option<String> {
        let task = &self.model[id];
        let at = self.schedule.get(id).filter(|_| !task.is_finished() && !task.is_span())?;
        match driver {
            Some(driver) => Some(self.driver_text(id, driver) + &self.time_off(id, at, driver.idle)),
            None => self.date_text(id, at),
        }
    }

    fn driver_text(&self, id: TaskId, Driver { task, points, reason, .. }: Driver) -> String {
        let say = Phrases(self.model);
        let other = say.task(task);
        let point = format!("the {} of {other}", if points.0 == Point::Start { "start" } else { "end" });
        let for_end =
            if points.1 == Point::Finish && self.model[id].modes[0].duration.most() > 0 { ", to end" } else { "" };
        match reason {
            Reason::Lag(0) | Reason::Span => format!("{point}{for_end}"),
            Reason::Lag(lag @ 1..) => format!("{point} and a lag of {}{for_end}", say.span(lag)),
            Reason::Lag(lead) => format!("{point} less a lead of {}{for_end}", say.span(-lead)),
            Reason::MaxLag => format!("{point}, by their greatest lag"),
            Reason::SameOrder => format!("{point}, by a rule on their order"),
            Reason::Plan => format!("{point}, by the plan"),
            Reason::Resource(resource) => {
                let name = self.resource(resource, [id, task]);
                match self.model[resource].kind.case() {
                    KindCase::Stock(_) => format!("the level of {name} that {other} leaves"),
                    KindCase::Renewable(_) if points.0 == Point::Start => format!("{name}, until {other} starts"),
                    KindCase::Renewable(_) | KindCase::State | KindCase::Energy(_) => {
                        format!("{name}, busy with {other}")
                    }
                }
            }
        }
    }

    /// A helper goes by the name of a resource that both tasks use.
    fn resource(&self, resource: ResourceId, tasks: [TaskId; 2]) -> String {
        let [own, other] = tasks.map(|task| self.uses(task).collect::<Vec<_>>());
        let shared = own.into_iter().find(|id| other.contains(id));
        match (self.is_helper(resource), shared) {
            (false, _) => Phrases(self.model).resource(resource),
            (true, Some(shared)) => Phrases(self.model).resource(shared),
            (true, None) => "a resource".to_owned(),
        }
    }

    fn is_helper(&self, resource: ResourceId) -> bool {
        self.model[resource].as_renewable().is_some_and(|rule| rule.helper)
    }

    fn uses(&self, task: TaskId) -> impl Iterator<Item = ResourceId> {
        let uses = self.schedule.get(task).into_iter().flat_map(move |at| at.uses(&self.model[task]));
        uses.map(|(resource, _)| resource).filter(|&resource| !self.is_helper(resource))
    }

    /// What fills `idle` units before the task. Nights and the like go without saying.
    fn time_off(&self, id: TaskId, at: &Placement, idle: Time) -> String {
        let day = self.model.clock.as_ref().map_or(1, |clock| (clock.day_minutes() / clock.unit_minutes()).max(1));
        if idle < day {
            return String::new();
        }
        let is_off = |&resource: &ResourceId| {
            let calendar = self.calendars.borrow_mut().of_resource(resource);
            calendar.count(at.start) - calendar.count((at.start - idle).max(0)) < idle
        };
        match self.uses(id).find(is_off) {
            Some(resource) => format!(", and then the time off of {}", Phrases(self.model).resource(resource)),
            None if self.model.clock.is_some() && idle <= WEEKEND_DAYS * day => String::new(),
            None => ", and then its own time off".to_owned(),
        }
    }

    fn date_text(&self, id: TaskId, at: &Placement) -> Option<String> {
        let (task, say) = (&self.model[id], Phrases(self.model));
        let binds = |side, time: Time| {
            time <= at.time(side) && !self.movers[id.index()].can_advance(side, at.time(side) - time)
        };
        if binds(Point::Start, task.release) {
            let dated = self.model.clock.as_ref().zip(self.model.status_date);
            let is_past = dated.is_some_and(|(clock, now)| {
                clock.calendar().work_between(now, clock.start_at(task.release)) < clock.unit_minutes()
            });
            let date = match task.release {
                _ if is_past => "the status date".to_owned(),
                0 => "the start of the schedule".to_owned(),
                release => format!("its earliest start, {}", say.start(release)),
            };
            return Some(date + &self.time_off(id, at, at.start - task.release));
        }
        if let Some(end) = task.earliest_end.filter(|&end| binds(Point::Finish, end)) {
            return Some(format!("its earliest end, {}", say.end(end)));
        }
        if task.as_late_as_possible.is_some() {
            return Some("nothing, as it is to start as late as possible".to_owned());
        }
        let changes = |&resource: &ResourceId| {
            let changes = self.model[resource].as_renewable().map_or(&[][..], |rule| &rule.changes);
            changes.iter().any(|it| binds(Point::Start, it.during.start) || binds(Point::Start, it.during.end))
        };
        let is_delivered =
            |&stock: &ResourceId| self.model.deliveries(stock).iter().any(|it| binds(Point::Start, it.time));
        let mut stocks = task.modes[at.mode].consumes.iter().map(|&(stock, _)| stock);
        let supply = self.uses(id).find(changes).or_else(|| stocks.find(is_delivered))?;
        Some(format!("more of {}, which comes on {}", say.resource(supply), say.start(at.start)))
    }
}
