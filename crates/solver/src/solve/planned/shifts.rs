//! Places one task at a time, late or early, while all the others stay.

use gantline_engine::MAX_VALUE;
use gantline_model::{Float, Lists, Placement, Point, Renewable, Schedule, Task, TaskId, Time, WorkingTimes};

use super::hammocks::extent;
use super::network::{Network, Rigid};

/// Once so many users of resources have been looked at, tasks that compete for one stay where they are.
const MOST_STEPS: usize = 20_000_000;
/// What looking at a resource costs beside its users.
const STEPS_PER_LOOK: usize = 64;

struct Shifter<'a> {
    network: &'a Network<'a>,
    schedule: Schedule,
    makespan: Time,
    times: WorkingTimes<'a>,
    /// For each resource that its users could overload, those with their amounts.
    users: Lists<(usize, i64)>,
    steps: usize,
}

/// A backward pass puts off the tasks that are to be late, with those that would hold them back. A forward pass then
/// brings back all but the first kind. Only links and renewable resources are minded.
pub fn shifted(network: &Network, schedule: &Schedule, pulls_all: bool) -> Schedule {
    let model = network.model;
    let mut follows_late_task = vec![false; model.tasks.len()];
    for &task in &network.order {
        if follows_late_task[task] || model.tasks[task].as_late_as_possible == Some(Float::Total) {
            network.exits[task].iter().for_each(|&link| follows_late_task[model.links[link].to.index()] = true);
        }
    }
    let is_late = |task: usize| model.tasks[task].as_late_as_possible.is_some();
    let gives_way = |task: usize| model.tasks[task].helper || follows_late_task[task];
    let mut shifter = Shifter::new(network, schedule);
    if (0..model.tasks.len()).any(is_late) {
        for &task in network.order.iter().rev().filter(|&&task| is_late(task) || gives_way(task)) {
            shifter.move_late(task);
        }
    }
    for &task in network.order.iter().filter(|&&task| !is_late(task) && (pulls_all || gives_way(task))) {
        let was = schedule.tasks[task].as_ref().filter(|_| !pulls_all && !model.tasks[task].helper);
        shifter.move_early(task, was.map_or(0, |at| at.start));
    }
    let mut schedule = shifter.schedule;
    for span in model.spans_bottom_up() {
        if let Some((extent, at)) = extent(&model[span], &schedule).zip(schedule.tasks[span.index()].as_mut()) {
            (at.start, at.end) = (extent.start, extent.end);
        }
    }
    schedule
}

/// Serial schedule generation, in the order of the stored starts, and work under way first. `wished` is a result of
/// the network's forward pass.
pub fn levelled(network: &Network, wished: &Schedule) -> Option<Schedule> {
    let model = network.model;
    let mut shifter = Shifter::new(network, wished);
    shifter.schedule.tasks.fill(None);
    // The stored starts still tell apart the tasks that a status date has put off to one time.
    let key = |task: usize| {
        let own = &model.tasks[task];
        own.tracked().stored.filter(|_| !own.has_started()).map_or(Time::MIN, |(start, _)| start.minutes())
    };
    for index in network.order_by(key) {
        let task = &model.tasks[index];
        if task.is_span() {
            shifter.schedule.tasks[index] = extent(task, &shifter.schedule);
            continue;
        }
        let mut at = Placement::new(0, 0);
        let rigid = Rigid::new(task, 0, shifter.times.of_placement(task, &at))?;
        let (start, end) = network.floor(index, &shifter.schedule);
        let mut period = rigid.earliest(start, end);
        while let Some((_, last)) = shifter.overload(index, &at, period) {
            period = Some(rigid.earliest(last, end)).filter(|it| it.1 <= MAX_VALUE && shifter.steps <= MOST_STEPS)?;
        }
        rigid.put(&mut at, period);
        shifter.schedule.tasks[index] = Some(at);
    }
    Some(shifter.schedule)
}

impl<'a> Shifter<'a> {
    fn new(network: &'a Network<'a>, schedule: &Schedule) -> Self {
        let model = network.model;
        let mut uses = Vec::new();
        let mut totals = vec![0_i64; model.resources.len()];
        for (index, (task, row)) in model.tasks.iter().zip(&schedule.tasks).enumerate() {
            for (resource, amount) in row.iter().flat_map(|at| at.uses(task)) {
                totals[resource.index()] = totals[resource.index()].saturating_add(amount);
                uses.push((resource.index(), (index, amount)));
            }
        }
        let least = |rule: &Renewable| rule.changes.iter().map(|change| change.capacity).fold(rule.capacity, i64::min);
        let leasts: Vec<_> = model.resources.iter().map(|it| it.as_renewable().map_or(i64::MAX, least)).collect();
        uses.retain(|&(resource, _)| totals[resource] > leasts[resource]);
        Self {
            network,
            schedule: schedule.clone(),
            makespan: schedule.makespan(),
            times: WorkingTimes::new(model),
            users: Lists::new(model.resources.len(), uses.into_iter()),
            steps: 0,
        }
    }

    fn rigid(&mut self, index: usize) -> Option<(&'a Task, Placement, Rigid)> {
        let task = &self.network.model.tasks[index];
        let at = self.schedule.tasks[index].clone()?;
        let rigid = Rigid::new(task, at.mode, self.times.of_placement(task, &at))?;
        Some((task, at, rigid))
    }

    fn move_late(&mut self, index: usize) {
        let Some((task, mut at, rigid)) = self.rigid(index) else { return };
        let (start, mut end) = self.ceiling(index, &at);
        end = end.min(task.due.map_or(end, |due| due.max(at.end)));
        while let Some(period) = Some(rigid.latest(start, end)).filter(|period| period.0 > at.start) {
            let Some((first, _)) = self.overload(index, &at, period) else {
                rigid.put(&mut at, period);
                break;
            };
            end = first;
        }
        self.schedule.tasks[index] = Some(at);
    }

    fn move_early(&mut self, index: usize, not_before: Time) {
        let Some((_, mut at, rigid)) = self.rigid(index) else { return };
        let (mut start, end) = self.floor(index, &at);
        start = start.max(not_before);
        while let Some(period) = Some(rigid.earliest(start, end)).filter(|period| period.0 < at.start) {
            let Some((_, last)) = self.overload(index, &at, period) else {
                rigid.put(&mut at, period);
                break;
            };
            start = last;
        }
        self.schedule.tasks[index] = Some(at);
    }

    /// The least start and end that the rest of the schedule allows, resources apart.
    fn floor(&self, index: usize, at: &Placement) -> (Time, Time) {
        let Network { model, exits, spans, .. } = self.network;
        let (mut start, mut end) = self.network.floor(index, &self.schedule);
        for link in exits[index].iter().map(|&link| &model.links[link]) {
            let Some((to, max)) = self.schedule.get(link.to).zip(link.max) else { continue };
            let (first, second) = link.kind.points();
            let bound = if first == Point::Start { &mut start } else { &mut end };
            *bound = (to.time(second) - max).max(*bound);
        }
        for &span in &spans[index] {
            let Some(whole) = &self.schedule.tasks[span] else { continue };
            start = start.max(whole.start);
            if whole.end == at.end && self.is_held(span, Point::Finish) {
                end = at.end;
            }
        }
        (start, end)
    }

    /// The greatest start and end likewise, within the makespan.
    fn ceiling(&self, index: usize, at: &Placement) -> (Time, Time) {
        let Network { model, entries, exits, spans, .. } = self.network;
        let task = &model.tasks[index];
        let within = |limit: Option<Time>| limit.unwrap_or(self.makespan).min(self.makespan);
        let (mut start, mut end) = (within(task.latest_start), within(task.deadline));
        let mut lower = |point: Point, time: Time| {
            let bound = if point == Point::Start { &mut start } else { &mut end };
            *bound = time.min(*bound);
        };
        for link in exits[index].iter().map(|&link| &model.links[link]) {
            let (first, second) = link.kind.points();
            if let Some(to) = self.schedule.get(link.to) {
                lower(first, to.time(second) - link.min);
            }
        }
        for link in entries[index].iter().map(|&link| &model.links[link]) {
            let (first, second) = link.kind.points();
            if let Some((from, max)) = self.schedule.get(link.from).zip(link.max) {
                lower(second, from.time(first) + max);
            }
        }
        for &span in &spans[index] {
            let Some(whole) = &self.schedule.tasks[span] else { continue };
            lower(Point::Finish, whole.end);
            if whole.start == at.start && self.is_held(span, Point::Start) {
                lower(Point::Start, at.start);
            }
        }
        (start, end)
    }

    /// Whether a link or a limit may keep this point of a span, or of one above it, from moving inwards.
    fn is_held(&self, span: usize, point: Point) -> bool {
        let Network { model, entries, exits, spans, .. } = self.network;
        let task = &model[TaskId::new(span)];
        let limit = if point == Point::Start { task.latest_start } else { task.earliest_end };
        let is_start = point == Point::Start;
        let mut entries = entries[span].iter().map(|&link| &model.links[link]);
        let mut exits = exits[span].iter().map(|&link| &model.links[link]);
        limit.is_some()
            || entries.any(|link| link.kind.points().1 == point && (!is_start || link.max.is_some()))
            || exits.any(|link| link.kind.points().0 == point && (is_start || link.max.is_some()))
            || spans[span].iter().any(|&outer| self.is_held(outer, point))
    }

    /// From when to when the task would overload some resource, if it ran in this period.
    fn overload(&mut self, index: usize, at: &Placement, (start, end): (Time, Time)) -> Option<(Time, Time)> {
        let model = self.network.model;
        for (resource, amount) in at.uses(&model.tasks[index]).filter(|_| start < end) {
            let users = &self.users[resource.index()];
            let Some(rule) = model[resource].as_renewable().filter(|_| !users.is_empty()) else { continue };
            self.steps += STEPS_PER_LOOK + users.len() + rule.changes.len();
            if self.steps > MOST_STEPS {
                return Some((0, self.makespan));
            }
            let others = users.iter().filter(|&&(user, _)| user != index);
            let loads = others.filter_map(|&(user, amount)| {
                self.schedule.tasks[user].as_ref().map(|other| (other.start, other.end, amount))
            });
            let losses = rule.changes.iter().map(|it| (it.during.start, it.during.end, rule.capacity - it.capacity));
            let meeting = loads.chain(losses).chain([(start, end, amount)]).filter(|it| it.0 < end && start < it.1);
            let mut events: Vec<_> =
                meeting.flat_map(|(from, to, by)| [(from.max(start), by), (to.min(end), -by)]).collect();
            events.sort_unstable();
            let mut load = 0;
            let mut overloaded = events.windows(2).filter(|pair| {
                load += pair[0].1;
                load > rule.capacity && pair[0].0 < pair[1].0
            });
            if let Some(first) = overloaded.next() {
                return Some((first[0].0, overloaded.last().unwrap_or(first)[1].0));
            }
        }
        None
    }
}
