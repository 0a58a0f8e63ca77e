//! A schedule that grows block by block, and can be taken back to any earlier state.
//!
//! Within a block, a task that leaves an earlier one too early raises that one's floor, and the block is placed
//! again from there. A task that can stretch then waits on its resources, as in a blocking shop.

use std::sync::Arc;

use gantline_model::exhaustive::KindCase;
use gantline_model::{
    Candidates, Demand, Lists, Model, Placement, Point, Resource, ResourceId, Schedule, TaskId, Time, WorkingTime,
    WorkingTimes,
};

use super::blocks::{Blocks, Step};
use super::choice::{Choice, Prices};
use super::presence::Presence;
use super::sites::{Expense, Ledger, NEVER, Request, Site};
use crate::problem::Problem;
use crate::problem::families::Families;
use crate::problem::relaxation::{Arc as Lag, arcs};

/// A block is placed again at most this many times for each of its steps.
const MOST_RETRIES: usize = 200;
/// What a task without a place adds to the faults, where a late one adds its delay.
pub const UNPLACED: i64 = 1 << 40;

/// How one task is placed, where that is not left to the builder.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Gene {
    pub mode: Option<u32>,
    /// Unless 0, it shuffles the preference between resources that can meet its needs.
    pub taste: u32,
    /// It does not end before its due date, and would rather join a batch than open one.
    pub waits: bool,
}

/// The totals of what has been placed.
#[derive(Clone, Copy, Default)]
pub struct Totals {
    pub expense: Expense,
    pub faults: i64,
    pub last_end: Time,
    /// The part of the objective that is a sum over tasks.
    pub outlay: f64,
    /// A hash of the placements, whatever their order.
    pub fingerprint: u64,
}

/// A state to go back to.
#[derive(Clone, Copy, Default)]
pub struct Checkpoint {
    trail: usize,
    pub totals: Totals,
}

pub struct Builder<'a> {
    pub(super) model: &'a Model,
    pub(super) families: &'a Families,
    pub(super) candidates: Candidates<'a>,
    pub(super) prices: Prices,
    /// No task is placed to end later.
    pub(super) last_time: Time,
    pub(super) sites: Vec<Option<Site<'a>>>,
    pub(super) ledgers: Vec<Ledger>,
    /// For each task and mode.
    pub(super) calendars: Vec<Vec<Arc<WorkingTime>>>,
    /// For each task, the `same` and `different` rules that name it.
    pub(super) rules_of: Lists<usize>,
    pub blocks: Blocks,
    pub presence: Presence,
    pub genes: Vec<Gene>,
    /// For each class of `presence`.
    pub wanted: Vec<bool>,
    /// For each task, the lags into it with the position of any condition, and those out of it within its block.
    incoming: Lists<(Lag, Option<usize>)>,
    outgoing: Lists<Lag>,
    parents: Lists<usize>,
    /// For each task, the lists of `same_order` rules that it is in; for each of those, the starts so far.
    lists_of: Lists<usize>,
    list_starts: Vec<Vec<Time>>,
    /// The least start and end of each task of the block in hand. For an open span, the least start of its members.
    floors: Vec<[Time; 2]>,
    gates: Vec<Time>,
    /// The placed tasks, in order.
    trail: Vec<usize>,
    marks: Vec<Checkpoint>,
    pub totals: Totals,
    pub schedule: Schedule,
    pub ticks: u64,
}

impl<'a> Builder<'a> {
    pub fn new(problem: &Problem<'a>, families: &'a Families) -> Option<Self> {
        let model = problem.model;
        let count = model.tasks.len();
        let blocks = Blocks::new(model)?;
        let mut shared = WorkingTimes::new(model);
        let site = |(index, resource): (usize, &'a Resource)| {
            let id = ResourceId::new(index);
            Some(Site::new(id, resource.as_renewable()?, families, shared.of_resource(id)))
        };
        let sites = model.resources.iter().enumerate().map(site).collect();
        let ledgers = model.resources.iter().map(|resource| match resource.kind.case() {
            KindCase::Stock(stock) => Ledger::new(stock),
            KindCase::Renewable(_) | KindCase::Energy(_) | KindCase::State => Ledger::default(),
        });
        let lags = model.links.iter().flat_map(arcs);
        let conditional = model.conditional_links.iter().enumerate();
        let conditional = conditional.flat_map(|(at, it)| arcs(&it.link).map(move |lag| (lag, Some(at))));
        let all = lags.clone().map(|lag| (lag, None)).chain(conditional);
        let within = lags.filter(|lag| blocks.last_block[lag.from.0.index()] >= blocks.first_step[lag.to.0.index()].0);
        let mut rules_of = Vec::new();
        let mut lists_of = Vec::new();
        let mut list_starts = Vec::new();
        for (index, rule) in model.rules.iter().enumerate() {
            if let Demand::Same(tasks, _) | Demand::Different(tasks, _) = &rule.demand {
                rules_of.extend(tasks.iter().map(|task| (task.index(), index)));
            } else if let Demand::SameOrder(lists) = &rule.demand {
                for list in lists {
                    lists_of.extend(list.iter().map(|task| (task.index(), list_starts.len())));
                    list_starts.push(Vec::new());
                }
            }
        }
        let members =
            model.tasks.iter().enumerate().flat_map(|(span, task)| task.spans.iter().map(move |it| (it.index(), span)));
        let presence = Presence::new(model);
        Some(Self {
            model,
            families,
            candidates: Candidates::new(model),
            prices: Prices::of(problem),
            last_time: problem.horizon.saturating_mul(4).clamp(1000, NEVER - 1),
            sites,
            ledgers: ledgers.collect(),
            calendars: model
                .tasks
                .iter()
                .map(|task| task.modes.iter().map(|mode| shared.of_mode(task, mode)).collect())
                .collect(),
            rules_of: Lists::new(count, rules_of.into_iter()),
            genes: vec![Gene::default(); count],
            wanted: presence.first_choice(model),
            presence,
            incoming: Lists::new(count, all.map(|entry| (entry.0.to.0.index(), entry))),
            outgoing: Lists::new(count, within.map(|lag| (lag.from.0.index(), lag))),
            blocks,
            parents: Lists::new(count, members),
            lists_of: Lists::new(count, lists_of.into_iter()),
            list_starts,
            floors: vec![[0; 2]; count],
            gates: vec![0; count],
            trail: Vec::new(),
            marks: Vec::new(),
            totals: Totals::default(),
            schedule: Schedule::new(vec![None; count]),
            ticks: 0,
        })
    }

    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint { trail: self.trail.len(), totals: self.totals }
    }

    pub fn take_back(&mut self, checkpoint: Checkpoint) {
        self.totals = checkpoint.totals;
        self.ticks += 15 * (self.trail.len() - checkpoint.trail) as u64;
        for index in self.trail.drain(checkpoint.trail..).rev() {
            let (task, at) = (&self.model.tasks[index], self.schedule.tasks[index].take().expect("it was placed"));
            for (resource, amount) in at.uses(task).filter(|_| at.start < at.end) {
                self.sites[resource.index()].iter_mut().for_each(|site| site.give(at.start, at.end, amount));
            }
            let mode = &task.modes[at.mode];
            mode.produces.iter().for_each(|(stock, _)| self.ledgers[stock.index()].cancel(at.end));
            mode.consumes.iter().for_each(|(stock, _)| self.ledgers[stock.index()].cancel(at.start));
            self.lists_of[index].iter().for_each(|&list| _ = self.list_starts[list].pop());
        }
    }

    /// Places a block whose predecessors are placed. What it cannot keep adds to the faults.
    pub fn place(&mut self, block: usize) {
        let count = self.blocks.steps[block].len();
        for &(Step::Task(task) | Step::Open(task) | Step::Close(task)) in &self.blocks.steps[block] {
            self.floors[task] = [0; 2];
        }
        let began = self.checkpoint();
        self.marks.clear();
        let mut retries = 0;
        while self.marks.len() < count {
            let position = self.marks.len();
            self.marks.push(self.checkpoint());
            let Some((task, point, time)) = self.take_step(self.blocks.steps[block][position]) else { continue };
            let (own_block, mut back_to) = self.blocks.first_step[task];
            retries += 1;
            if own_block != block || back_to > position || retries > 2 * MOST_RETRIES * count.isqrt() || time >= NEVER {
                self.totals.faults = self.totals.faults.saturating_add(UNPLACED);
                continue;
            }
            let floor = &mut self.floors[task][usize::from(point == Point::Finish)];
            *floor = time.max(*floor);
            if retries == MOST_RETRIES * count.isqrt() {
                // After everything else, it is only in its own way.
                for &(Step::Task(task) | Step::Open(task) | Step::Close(task)) in &self.blocks.steps[block] {
                    self.floors[task] = [began.totals.last_end, 0];
                }
                back_to = 0;
            }
            self.take_back(self.marks[back_to]);
            self.marks.truncate(back_to);
        }
    }

    /// The least start and end that the placed tasks allow.
    fn least_times(&self, index: usize) -> [Time; 2] {
        let task = &self.model.tasks[index];
        let [start, end] = self.floors[index];
        let gates = self.parents[index].iter().map(|&span| self.gates[span]);
        let in_lists = self.lists_of[index].iter().filter_map(|&list| self.list_starts[list].last().copied());
        let mut least =
            [gates.chain(in_lists).fold(start.max(task.release), Time::max), end.max(task.earliest_end.unwrap_or(0))];
        for &(Lag { from, to, lag }, condition) in &self.incoming[index] {
            let when = condition.map_or(&[][..], |at| &self.model.conditional_links[at].when);
            // A fact on the task itself may well come true.
            let applies = when.iter().all(|fact| fact.task == to.0 || fact.holds(self.model, &self.schedule));
            if let Some(at) = self.schedule.get(from.0).filter(|_| applies) {
                let bound = &mut least[usize::from(to.1 == Point::Finish)];
                *bound = (at.time(from.1) + lag).max(*bound);
            }
        }
        least
    }

    /// Gives a point that has to be later, and the time that it needs, if there is one.
    fn take_step(&mut self, step: Step) -> Option<(usize, Point, Time)> {
        self.ticks += 60;
        let index = match step {
            Step::Open(span) => {
                self.gates[span] = self.least_times(span)[0];
                return None;
            }
            Step::Task(task) if !self.wanted[self.presence.class_of[task]] => return None,
            Step::Task(task) => {
                let choice = self.choose(task, self.least_times(task), None);
                let may_drop = self.presence.is_loner(task);
                match choice.filter(|choice| !may_drop || choice.delay == 0) {
                    Some(choice) => self.put(task, choice),
                    None => self.totals.faults = self.totals.faults.saturating_add(if may_drop { 0 } else { UNPLACED }),
                }
                task
            }
            Step::Close(span) => {
                let members = self.model.tasks[span].spans.iter().filter_map(|&member| self.schedule.get(member));
                let extent =
                    members.map(|at| (at.start, at.end)).reduce(|all, one| (all.0.min(one.0), all.1.max(one.1)))?;
                let [start, end] = self.least_times(span);
                if extent.1 < end {
                    return Some(self.pusher(span, Point::Finish, end));
                }
                match self.choose(span, [start.max(extent.0), 0], Some(extent.1 - extent.0)) {
                    Some(choice) if choice.placement.start == extent.0 => self.put(span, choice),
                    later => return Some((span, Point::Start, later.map_or(NEVER, |choice| choice.placement.start))),
                }
                span
            }
        };
        let own = self.schedule.tasks[index].as_ref()?;
        let broken = self.outgoing[index].iter().find_map(|&Lag { from, to, lag }| {
            let needed = own.time(from.1) + lag;
            (self.schedule.get(to.0)?.time(to.1) < needed).then_some((to.0.index(), to.1, needed))
        });
        broken.map(|(task, point, time)| self.pusher(task, point, time))
    }

    /// A span ends later by its last member.
    fn pusher(&self, mut task: usize, point: Point, time: Time) -> (usize, Point, Time) {
        let end = |member: &&TaskId| self.schedule.get(**member).map(|at| at.end);
        while let Some(last) = self.model.tasks[task].spans.iter().max_by_key(end).filter(|_| point == Point::Finish) {
            task = last.index();
        }
        (task, point, time)
    }

    fn put(&mut self, index: usize, Choice { placement: at, expense, delay, .. }: Choice) {
        let task = &self.model.tasks[index];
        for (resource, amount) in at.uses(task).filter(|_| at.start < at.end) {
            let request = self.request(index, &at, amount);
            self.sites[resource.index()].iter_mut().for_each(|site| site.take(&request));
        }
        let mode = &task.modes[at.mode];
        mode.consumes.iter().for_each(|&(stock, amount)| self.ledgers[stock.index()].book(at.start, -amount));
        mode.produces.iter().for_each(|&(stock, amount)| self.ledgers[stock.index()].book(at.end, amount));
        self.lists_of[index].iter().for_each(|&list| self.list_starts[list].push(at.start));
        let totals = &mut self.totals;
        totals.expense.cost = totals.expense.cost.saturating_add(expense.cost);
        totals.expense.setup_time += expense.setup_time;
        totals.faults = totals.faults.saturating_add(delay);
        totals.last_end = totals.last_end.max(at.end);
        totals.outlay += self.prices.outlay(task, at.end, expense);
        let assigned = at.assigned.iter().flatten().map(|resource| resource.index() as u64);
        let facts = [index as u64, at.start as u64, at.end as u64, at.mode as u64].into_iter().chain(assigned);
        let hash = facts.fold(1, |hash, fact| fastrand::Rng::with_seed(hash ^ fact).u64(..));
        totals.fingerprint = totals.fingerprint.wrapping_add(hash);
        self.schedule.tasks[index] = Some(at);
        self.trail.push(index);
    }

    /// What a placement asks of a resource, at just its own times.
    pub(super) fn request(&self, task: usize, at: &Placement, amount: i64) -> Request {
        let length = at.end - at.start;
        Request {
            start: at.start,
            end: at.end,
            lengths: (length, length),
            family: self.families.of_task[task],
            amount,
            waits: false,
        }
    }
}
