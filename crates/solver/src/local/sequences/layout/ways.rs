//! Lists the ways of each task, and lays out the lanes and the changeovers that they need.

use std::collections::HashMap;
use std::sync::Arc;

use gantline_model::{Candidates, Lists, Mode, Placement, Renewable, ResourceId, Time, WorkingTimes};

use super::{Changeover, Demand, Hold, Layout, NOBODY, Way};
use crate::local::sequences::roster::Roster;
use crate::problem::families::{BEGINNING, Families, Family};

/// Beyond these a model is left to other searches: the teams of one mode, the units of one crew, and the pairs of
/// families on all machines.
const MOST_TEAMS: usize = 64;
const MOST_UNITS: i64 = 200;
const MOST_CHANGEOVERS: usize = 1 << 21;
/// Divided by a number that grows with each calendar, the shifts of one that are laid out.
const SHIFTS_LAID_OUT: usize = 4096;
/// What a forbidden changeover adds to the overrun, where a missed deadline adds its delay.
const FORBIDDEN: Time = 1000;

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

    pub(super) fn add_ways(&mut self, families: &Families) -> Option<()> {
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
}
