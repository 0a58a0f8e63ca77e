//! A model as the search on sequences sees it: ways to run each task, the lanes that they hold, and what ends cost.
//!
//! A machine is one lane. A crew has a lane for each of its units, and a task may take any of them.

use std::collections::HashMap;
use std::sync::Arc;

use gantline_model::{
    Candidates, Lists, Mode, Model, Placement, Point, Renewable, ResourceId, Time, WorkingTimes, finishing_order,
};

use super::roster::Roster;
use crate::local::weights::Weights;
use crate::problem::Problem;
use crate::problem::families::{BEGINNING, Families, Family};

use crate::problem::project::FOREVER;
use crate::problem::splitting::pauses_over_breaks;

/// Beyond these a model is left to other searches: the teams of one mode, the units of one crew, and the pairs of
/// families on all machines.
const MOST_TEAMS: usize = 64;
const MOST_UNITS: i64 = 200;
const MOST_CHANGEOVERS: usize = 1 << 21;
/// Divided by a number that grows with each calendar, the shifts of one that are laid out.
const SHIFTS_LAID_OUT: usize = 4096;
/// What a forbidden changeover adds to the overrun, where a missed deadline adds its delay.
const FORBIDDEN: Time = 1000;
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

/// Each way to meet the needs, if each is for one resource and there are few.
fn teams(mode: &Mode, candidates: &Candidates) -> Option<Vec<Vec<Vec<ResourceId>>>> {
    let mut teams = vec![Vec::new()];
    for need in &mode.needs {
        let able = candidates.of(need);
        (need.count == 1 && teams.len() * able.len() <= MOST_TEAMS).then_some(())?;
        let mut larger = Vec::new();
        for (team, &id) in teams.iter().flat_map(|team| able.iter().map(move |id| (team, id))) {
            if !team.contains(&vec![id]) && mode.uses.iter().all(|used| used.0 != id || used.1 == 0) {
                larger.push([&team[..], &[vec![id]]].concat());
            }
        }
        teams = larger;
    }
    Some(teams)
}

/// A renewable resource, while the layout is built.
struct Site<'a> {
    rule: &'a Renewable,
    first_lane: u32,
    /// The numbers of the families that it serves, if it has setups.
    numbers: HashMap<Family, u32>,
}

impl Site<'_> {
    fn is_machine(&self) -> bool {
        self.rule.capacity == self.rule.whole || !self.rule.setups.is_empty()
    }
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

    /// The machines get the first lanes.
    fn sites(&mut self) -> Option<Vec<Option<Site<'a>>>> {
        let site = |rule| Site { rule, first_lane: 0, numbers: HashMap::from([(BEGINNING, 0)]) };
        let mut sites: Vec<_> = self.model.resources.iter().map(|it| it.as_renewable().map(site)).collect();
        for site in sites.iter_mut().flatten().filter(|site| site.is_machine()) {
            site.first_lane = self.machine_count as u32;
            self.machine_count += 1;
        }
        self.lane_count = self.machine_count;
        for site in sites.iter_mut().flatten().filter(|site| !site.is_machine()) {
            (site.rule.capacity <= MOST_UNITS).then_some(())?;
            site.first_lane = self.lane_count as u32;
            self.lane_count += site.rule.capacity as usize;
        }
        Some(sites)
    }

    fn add_ways(&mut self, families: &Families) -> Option<()> {
        let model = self.model;
        let (mut sites, candidates, mut shared) = (self.sites()?, Candidates::new(model), WorkingTimes::new(model));
        let mut calendar_numbers = HashMap::new();
        let mut ways = Vec::new();
        for (index, task) in model.tasks.iter().enumerate() {
            let known = ways.len();
            for (number, mode) in task.modes.iter().enumerate() {
                for team in teams(mode, &candidates)? {
                    let mut at = Placement::new(0, mode.duration.least());
                    (at.mode, at.assigned) = (number, team);
                    let fits = |(id, amount): (ResourceId, i64)| {
                        sites[id.index()].as_ref().is_some_and(|site| amount <= site.rule.capacity)
                    };
                    if at.end > 0 && !at.uses(task).all(fits) {
                        continue;
                    }
                    let mut way = self.way(index, &at, &mut sites, families);
                    let calendar = shared.of_placement(task, &at);
                    if at.end > 0 && !calendar.is_unbroken() {
                        way.calendar = *calendar_numbers.entry(Arc::as_ptr(&calendar)).or_insert_with(|| {
                            let count = (SHIFTS_LAID_OUT / (8 + self.calendars.len())).max(8);
                            self.calendars.push(Roster::new(calendar, count));
                            self.calendars.len() as u32 - 1
                        });
                    }
                    if !at.assigned.is_empty() {
                        way.team = self.teams.len() as u32;
                        self.teams.push(at.assigned);
                    }
                    ways.push((index, way));
                }
            }
            (ways.len() > known).then_some(())?;
        }
        self.add_changeovers(&sites, families)?;
        for (_, way) in &mut ways {
            if let ([hold], []) = (self.machines(way), self.crews(way)) {
                way.only = Some(*hold);
            }
        }
        self.ways = Lists::new(model.tasks.len(), ways.into_iter());
        Some(())
    }

    fn way(&mut self, index: usize, at: &Placement, sites: &mut [Option<Site>], families: &Families) -> Way {
        let task = &self.model.tasks[index];
        let (first_hold, first_demand) = (self.holds.len() as u32, self.demands.len() as u32);
        let mut cost = task.modes[at.mode].cost as f64;
        for (id, amount) in at.uses(task).filter(|_| at.end > 0) {
            let site = sites[id.index()].as_mut().expect("the way fits");
            cost += site.rule.rate as f64 * amount as f64 * at.end as f64;
            if site.is_machine() {
                let next = site.numbers.len() as u32;
                let has_setups = !site.rule.setups.is_empty();
                let family = if has_setups { *site.numbers.entry(families.of_task[index]).or_insert(next) } else { 0 };
                self.holds.push(Hold { lane: site.first_lane, changeovers: 0, family });
            } else {
                let units = site.rule.capacity as u32;
                self.demands.push(Demand { first_lane: site.first_lane, units, amount: amount as u32 });
            }
        }
        Way {
            length: at.end,
            cost: cost * self.weights.cost,
            calendar: NOBODY,
            only: None,
            mode: at.mode as u32,
            team: 0,
            machines: [first_hold, self.holds.len() as u32],
            crews: [first_demand, self.demands.len() as u32],
        }
    }

    fn add_changeovers(&mut self, sites: &[Option<Site>], families: &Families) -> Option<()> {
        // For each machine, where its table begins and how wide it is.
        let mut tables = vec![(0, 0); self.machine_count];
        for (index, site) in sites.iter().enumerate() {
            let Some(site) = site.as_ref().filter(|site| !site.rule.setups.is_empty()) else { continue };
            let (first, width) = (self.changeovers.len(), site.numbers.len());
            (first + width * width <= MOST_CHANGEOVERS).then_some(())?;
            self.changeovers.resize(first + width * width, Changeover::default());
            tables[site.first_lane as usize] = (first as u32, width as u32);
            for (&family, &from) in &site.numbers {
                for &(to, position) in families.after(ResourceId::new(index), family) {
                    let (Some(&to), setup) = (site.numbers.get(&to), &site.rule.setups[position as usize]) else {
                        continue;
                    };
                    let cost = self.weights.cost * setup.cost as f64 + self.weights.setup_time * setup.time as f64;
                    let overrun = if setup.forbidden { FORBIDDEN as u32 } else { 0 };
                    self.changeovers[first + to as usize * width + from as usize] =
                        Changeover { time: setup.time, cost: cost as f32, overrun };
                }
            }
        }
        for hold in &mut self.holds {
            let (first, width) = tables[hold.lane as usize];
            hold.changeovers = first + hold.family * width;
        }
        Some(())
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
