//! The best place for one task, over its modes and the resources that could meet its needs.

use gantline_model::{Demand, Interval, Placement, ResourceId, Task, Term, Time};

use super::builder::Builder;
use super::sites::{Expense, NEVER, Request, Site};
use super::staffing::staff;
use crate::problem::Problem;
use crate::problem::goal::Measure;
use crate::problem::joint::Joint;
use crate::problem::splitting::pauses_over_breaks;

/// A team is picked again at most this often, when its members turn out to be free at different times.
const MOST_TEAMS: usize = 3;
/// The most later starts that are tried for one task.
const MOST_STARTS: usize = 2000;
/// What a unit of time is worth when the objective does not say: later tasks may need it.
const LEAST_PRICE_OF_TIME: f64 = 0.05;

/// The weights by which one place is preferred to another.
pub struct Prices {
    time: f64,
    completion: f64,
    tardiness: f64,
    late: f64,
    cost: f64,
    setup_time: f64,
    pub has_earliness: bool,
}

impl Prices {
    pub fn of(problem: &Problem) -> Self {
        let terms = if let Measure::Sum(sum) = &problem.goal.measure { &sum.terms[..] } else { &[] };
        let weight =
            |wanted: &[Term]| terms.iter().filter(|it| wanted.contains(&it.0)).map(|it| it.1 as f64).sum::<f64>();
        let tardiness = weight(&[Term::Tardiness]);
        let time =
            weight(&[Term::Makespan, Term::Completion, Term::MaxLateness]) + LEAST_PRICE_OF_TIME * tardiness.max(1.0);
        let has_earliness = problem.goal.counts(Term::Earliness);
        Self {
            time,
            completion: weight(&[Term::Completion]),
            tardiness,
            late: weight(&[Term::LateTasks]),
            cost: weight(&[Term::Cost]),
            setup_time: weight(&[Term::SetupTime]),
            has_earliness,
        }
    }

    /// What a placed task adds to the objective, as far as that is a sum over tasks.
    pub fn outlay(&self, task: &Task, end: Time, expense: Expense) -> f64 {
        let of_time = (self.completion * task.weight as f64 - self.time) * end as f64;
        let of_expense = self.cost * expense.cost as f64 + self.setup_time * expense.setup_time as f64;
        self.of_end(task, end) + of_time + of_expense
    }

    fn of_end(&self, task: &Task, end: Time) -> f64 {
        let lateness = task.due.map_or(0, |due| (end - due).max(0));
        let of_lateness = self.tardiness * lateness as f64 + if lateness > 0 { self.late } else { 0.0 };
        self.time * end as f64 + task.weight as f64 * of_lateness
    }
}

pub struct Choice {
    pub placement: Placement,
    pub expense: Expense,
    /// By how much it misses its deadline and its latest start.
    pub delay: Time,
    price: f64,
}

/// One mode of a task, and the times that it must not come before.
#[derive(Clone, Copy)]
struct Attempt {
    task: usize,
    mode: usize,
    least: [Time; 2],
    /// The least and the most time that it may work.
    work: (Time, Time),
}

/// The resources that the `same` and `different` rules ask of a task, and those that they deny it.
#[derive(Default)]
struct Bias {
    required: Vec<ResourceId>,
    banned: Vec<ResourceId>,
}

impl<'a> Builder<'a> {
    fn site(&self, resource: ResourceId) -> &Site<'a> {
        self.sites[resource.index()].as_ref().expect("only renewable resources are used")
    }

    /// `length` is that of a span.
    pub(super) fn choose(&mut self, task: usize, mut least: [Time; 2], length: Option<Time>) -> Option<Choice> {
        let (own, gene, bias) = (&self.model.tasks[task], self.genes[task], self.bias(task));
        if let Some((from, _)) = own.earliness().filter(|_| gene.waits && self.prices.has_earliness && length.is_none())
        {
            least[1] = least[1].max(from);
        }
        let mut ticks = 0;
        let mut best: Option<Choice> = None;
        for forced in [gene.mode, None].into_iter().take(1 + usize::from(gene.mode.is_some())) {
            for (mode, way) in
                own.modes.iter().enumerate().filter(|(mode, _)| forced.is_none_or(|it| it as usize == *mode))
            {
                let work = length.map_or((way.duration.least(), way.duration.most()), |length| (length, length));
                let in_stock =
                    way.consumes.iter().map(|&(stock, amount)| self.ledgers[stock.index()].first_with(amount));
                let attempt = Attempt { task, mode, least: [in_stock.fold(least[0], Time::max), least[1]], work };
                let Some(placement) = self.with_team(attempt, &bias, &mut ticks) else { continue };
                let is_on = |resource: &ResourceId| placement.uses(own).any(|(used, _)| used == *resource);
                if bias.required.iter().all(is_on) && !bias.banned.iter().any(is_on) {
                    let choice = self.priced(task, placement);
                    if best.as_ref().is_none_or(|best| (choice.delay, choice.price) < (best.delay, best.price)) {
                        best = Some(choice);
                    }
                }
            }
            if best.is_some() {
                break;
            }
        }
        self.ticks += ticks;
        best
    }

    fn bias(&self, task: usize) -> Bias {
        let mut bias = Bias::default();
        for &rule in &self.rules_of[task] {
            let demand = &self.model.rules[rule].demand;
            let (Demand::Same(tasks, among) | Demand::Different(tasks, among)) = demand else { continue };
            let is_same = matches!(demand, Demand::Same(..));
            let placed = tasks.iter().filter_map(|&other| Some(self.schedule.get(other)?.uses(&self.model[other])));
            for uses in placed.take(if is_same { 1 } else { usize::MAX }) {
                for &resource in among {
                    match (uses.clone().any(|(used, _)| used == resource), is_same) {
                        (true, true) => bias.required.push(resource),
                        (true, false) | (false, true) => bias.banned.push(resource),
                        (false, false) => {}
                    }
                }
            }
        }
        bias
    }

    fn priced(&self, index: usize, placement: Placement) -> Choice {
        let task = &self.model.tasks[index];
        let worked = placement.work(task).map(|piece| piece.end - piece.start).sum();
        let mut expense = Expense { cost: task.modes[placement.mode].cost - task.skip_cost, setup_time: 0 };
        for (resource, amount) in placement.uses(task).filter(|_| placement.start < placement.end) {
            let own = self.site(resource).expense(&self.request(index, &placement, amount), worked);
            expense.cost = expense.cost.saturating_add(own.cost);
            expense.setup_time += own.setup_time;
        }
        let past_end = task.deadline.into_iter().chain(self.model.horizon).map(|end| placement.end - end);
        let delay = past_end.chain(task.latest_start.map(|start| placement.start - start)).fold(0, Time::max);
        let prices = &self.prices;
        let price = prices.of_end(task, placement.end)
            + prices.cost * expense.cost as f64
            + prices.setup_time * expense.setup_time as f64;
        Choice { placement, expense, delay, price }
    }

    /// Meets the needs with the resources that could finish soonest and cheapest, each by itself.
    fn with_team(&self, mut attempt: Attempt, bias: &Bias, ticks: &mut u64) -> Option<Placement> {
        let task = &self.model.tasks[attempt.task];
        let mode = &task.modes[attempt.mode];
        if mode.needs.is_empty() {
            return self.fit(attempt, Vec::new(), &[], ticks);
        }
        attempt.least[0] = self.fit(attempt, Vec::new(), &[], ticks)?.start;
        let is_allowed =
            |id: &ResourceId| !bias.banned.contains(id) && mode.uses.iter().all(|used| used.0 != *id || used.1 == 0);
        let mut eligible = Vec::new();
        for (position, need) in mode.needs.iter().enumerate() {
            let able = self.candidates.of(need).iter().filter(|id| is_allowed(id));
            eligible.extend(
                able.filter(|&&id| need.amount <= self.site(id).peak || attempt.work.0 == 0).map(|&id| (id, position)),
            );
        }
        eligible.sort_unstable();
        let taste = self.genes[attempt.task].taste;
        let mut best: Option<Placement> = None;
        for _ in 0..MOST_TEAMS {
            let mut offers = Vec::new();
            for roles in eligible.chunk_by(|a, b| a.0 == b.0) {
                let (id, site) = (roles[0].0, self.site(roles[0].0));
                let amount = roles.iter().map(|&(_, need)| mode.needs[need].amount).fold(0, i64::max);
                let Some(alone) = self.fit(attempt, Vec::new(), &[(id, amount)], ticks) else { continue };
                let expense = site.expense(&self.request(attempt.task, &alone, amount), attempt.work.0);
                let whim = if taste == 0 {
                    0.0
                } else {
                    fastrand::Rng::with_seed(u64::from(taste) << 32 | id.index() as u64).f64()
                };
                let end = alone.end + (whim * 2.0 * attempt.work.0 as f64) as Time;
                let price = self.prices.of_end(task, end)
                    + self.prices.cost * expense.cost as f64
                    + self.prices.setup_time * expense.setup_time as f64;
                // Among equals, whoever can do least else.
                offers.push((!bias.required.contains(&id), price, site.rule.skills.len(), id, alone.start));
            }
            offers.sort_by(|a, b| a.partial_cmp(b).expect("prices are finite"));
            let mut assigned = Vec::new();
            let can_meet = |need: usize, id: ResourceId| eligible.binary_search(&(id, need)).is_ok();
            if !staff(&mode.needs, offers.iter().map(|offer| offer.3), can_meet, &mut assigned) {
                break;
            }
            let team = offers.iter().filter(|offer| assigned.iter().any(|ids| ids.contains(&offer.3)));
            let hoped = team.map(|offer| offer.4).fold(attempt.least[0], Time::max);
            let found = self.fit(attempt, assigned, &[], ticks);
            let is_as_hoped = found.as_ref().is_some_and(|found| found.start <= hoped);
            best = best.into_iter().chain(found).min_by_key(|placement| placement.end);
            if is_as_hoped || hoped == attempt.least[0] {
                break;
            }
            attempt.least[0] = hoped;
        }
        best
    }

    /// The first placement with room on the mode's own resources, on those `assigned`, and on `more`.
    fn fit(
        &self,
        attempt: Attempt,
        assigned: Vec<Vec<ResourceId>>,
        more: &[(ResourceId, i64)],
        ticks: &mut u64,
    ) -> Option<Placement> {
        let Attempt { task: index, mode, least: [least_start, least_end], work: (least, most) } = attempt;
        let task = &self.model.tasks[index];
        let mut at = Placement::new(0, 0);
        at.mode = mode;
        at.assigned = assigned;
        let uses = at.uses(task).chain(more.iter().copied());
        let of_team = uses.clone().skip(task.modes[mode].uses.iter().filter(|used| used.1 > 0).count());
        let of_team = of_team.map(|(id, _)| &*self.site(id).calendar).filter(|_| !task.is_span());
        let calendars = of_team.chain([&*self.calendars[index][mode]]).filter(|calendar| !calendar.is_unbroken());
        let has_breaks = least > 0 && calendars.clone().next().is_some();
        let time = Joint { calendars, limit: self.last_time };
        let pauses = has_breaks && pauses_over_breaks(task);
        // Work stretches to a later end only where that cannot meet a break.
        let stretches = task.blocking || least < most && time.calendars.clone().next().is_none();
        let mut start = least_start;
        if !task.blocking && least_end > start + least {
            let by_end = if pauses {
                time.start_of(time.next_work(least_end - 1).min(time.limit) + 1, least)
            } else {
                least_end - least
            };
            start = start.max(if stretches { least_end - most } else { by_end });
        }
        for _ in 0..MOST_STARTS {
            *ticks += if has_breaks { 50 } else { 15 };
            start = if pauses {
                time.next_work(start)
            } else if has_breaks {
                time.first_gap(start, least)
            } else {
                start
            };
            let work_end = if pauses { time.end_of(start, least) } else { start + least };
            let mut end = if stretches { work_end.max(least_end) } else { work_end };
            if end > time.limit || start >= NEVER {
                return None;
            }
            let lengths = (least.max(1), if has_breaks && uses.clone().count() > 1 { least } else { most });
            let mut next = start;
            // A batch that is joined may set a later end, which all the others must then allow.
            let mut is_settled = start == end;
            while !is_settled && next == start {
                is_settled = true;
                for (resource, amount) in uses.clone() {
                    let lengths = if self.site(resource).rule.batch { (end - start, lengths.1) } else { lengths };
                    let request = Request {
                        start,
                        end,
                        lengths,
                        family: self.families.of_task[index],
                        amount,
                        waits: self.genes[index].waits,
                    };
                    let (room, joined) = self.site(resource).room_for(&request, ticks);
                    if room > start {
                        next = room;
                        break;
                    }
                    if let Some(later) = joined.filter(|&later| later > end) {
                        end = later;
                        is_settled = false;
                    }
                }
            }
            if next == start {
                let mut pieces = Vec::new();
                if pauses && work_end - start > least {
                    pieces.extend(time.pieces(start, work_end));
                } else if task.blocking && least > 0 {
                    pieces.push(Interval::new(start, work_end));
                }
                drop((uses, time));
                at.start = start;
                at.end = end;
                at.pieces = pieces;
                return Some(at);
            }
            start = next;
        }
        None
    }
}
