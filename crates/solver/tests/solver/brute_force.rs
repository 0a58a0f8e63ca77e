//! The optimum of a tiny model, by trying every placement of every task against the checker.

use gantline_model::{
    Candidates, Interval, Model, Need, Placement, ResourceId, ResourceKind, Schedule, Score, Split, TaskId, Term, Time,
    WorkingTimes, check_schedule, score,
};

struct Enumeration<'a> {
    /// For each number of tasks, a model of that many whose faults no later task can mend.
    prefixes: Vec<Model>,
    placements: Vec<Vec<Option<Placement>>>,
    /// Told each valid schedule and its score; says whether a partial score is still worth going on from.
    visit: &'a mut dyn FnMut(Option<&Schedule>, &Score) -> bool,
}

/// The best schedule that ends by `horizon`.
pub fn optimum(model: &Model, horizon: Time) -> Option<(Score, Schedule)> {
    let mut best: Option<(Score, Schedule)> = None;
    let is_steady = |term: Term| !matches!(term, Term::MaxLateness | Term::Measure(_));

    let terms = || model.objective.ranks.iter().flat_map(|rank| &rank.terms).map(|term| term.0);
    let can_fall = !terms().all(is_steady);
    enumerate(model, horizon, &mut |schedule, value| {
        let is_better = best.as_ref().is_none_or(|best| *value < best.0);
        if let Some(schedule) = schedule.filter(|_| is_better) {
            best = Some((value.clone(), schedule.clone()));
        }
        is_better || can_fall
    });
    best
}

/// Every schedule that ends by `horizon`.
pub fn schedules(model: &Model, horizon: Time) -> Vec<Schedule> {
    let mut all = Vec::new();
    enumerate(model, horizon, &mut |schedule, _| {
        all.extend(schedule.cloned());
        true
    });
    all
}

/// The non-dominated scores of a model with two ranks, by rising first.
pub fn front(model: &Model, horizon: Time) -> Vec<Score> {
    let mut scores = std::collections::BTreeSet::new();
    enumerate(model, horizon, &mut |schedule, value| schedule.is_none() || scores.insert(value.clone()));
    let mut least = i64::MAX;
    let is_lower = |score: &Score| {
        let before = least;
        least = least.min(score.values()[1]);
        least < before
    };
    scores.into_iter().filter(is_lower).collect()
}

fn enumerate(model: &Model, horizon: Time, visit: &mut dyn FnMut(Option<&Schedule>, &Score) -> bool) {
    let count = model.tasks.len();
    let prefixes = (1..count).map(|count| relaxed(model, 0..count)).chain([model.clone()]).collect();
    let of_task = |task: usize| {
        if model.tasks[task].is_span() { Vec::new() } else { placements(&relaxed(model, task..task + 1), horizon) }
    };
    let placements = (0..count).map(of_task).collect();
    Enumeration { prefixes, placements, visit }.extend(&mut Schedule::default());
}

/// Some of the tasks, without the rules that the others could help them to keep.
fn relaxed(model: &Model, tasks: std::ops::Range<usize>) -> Model {
    let mut part = model.clone();
    part.tasks = model.tasks[tasks.clone()].to_vec();
    part.links.retain(|link| tasks.start == 0 && link.from.index() < tasks.end && link.to.index() < tasks.end);
    part.one_of.clear();
    part.rules.clear();
    part.conditional_links.clear();
    part.measures.iter_mut().for_each(|measure| measure.summands.clear());
    let is_known = |term: Term| !matches!(term, Term::End(task) if tasks.start > 0 || task >= TaskId::new(tasks.end));
    part.objective.ranks.iter_mut().for_each(|rank| rank.terms.retain(|term| is_known(term.0)));
    for &(resource, amount) in model.tasks.iter().flat_map(|task| &task.modes).flat_map(|mode| &mode.provides) {
        let rule = part[resource].as_renewable_mut().unwrap();
        rule.capacity = amount + rule.changes.iter().map(|change| change.capacity).fold(rule.capacity, i64::max);
        rule.changes.clear();
    }
    for resource in &mut part.resources {
        match &mut resource.kind {
            ResourceKind::Renewable(rule) => rule.setups.clear(),
            ResourceKind::Stock(stock) => (stock.initial, stock.capacity) = (1000, None),
            _ => {}
        }
    }
    part
}

/// Every placement of a model's only task.
fn placements(model: &Model, horizon: Time) -> Vec<Option<Placement>> {
    let mut all = vec![None];
    let mut shared = WorkingTimes::new(model);
    let mut resting: Vec<_> = (0..model.resources.len()).map(|it| shared.of_resource(ResourceId::new(it))).collect();
    resting.push(shared.of_task(&model.tasks[0]));
    for (index, mode) in model.tasks[0].modes.iter().enumerate() {
        for (length, start) in (mode.duration.least()..=mode.duration.most().min(horizon))
            .flat_map(|length| (0..=horizon - length).map(move |start| (length, start)))
        {
            let mut worked: Vec<Vec<Time>> = vec![(start..start + length.min(1)).collect()];
            let task = &model.tasks[0];
            let is_short = length <= 4;
            for _ in 1..length {
                let last_choice = |times: &[Time]| {
                    if model.tasks[0].split == Split::Never { times[times.len() - 1] + 2 } else { horizon }
                };
                let longer = |times: &Vec<Time>| {
                    // A long task pauses only where a break could be, which keeps its patterns few.
                    let could_rest = |time: Time| is_short || resting.iter().any(|calendar| !calendar.works_at(time));
                    let after = times[times.len() - 1] + 1;
                    let nexts = (after..last_choice(times)).take_while(|&next| next == after || could_rest(next - 1));
                    nexts.map(|next| [&times[..], &[next]].concat()).collect::<Vec<_>>()
                };
                worked = worked.iter().flat_map(longer).collect();
            }
            for times in worked {
                let pieces: Vec<Interval> = times
                    .chunk_by(|a, b| a + 1 == *b)
                    .map(|run| Interval::new(run[0], run[run.len() - 1] + 1))
                    .collect();
                let mut placement = Placement::new(start, pieces.last().map_or(start, |piece| piece.end));
                placement.mode = index;
                placement.pieces = if pieces.len() > 1 || task.blocking { pieces } else { Vec::new() };
                for end in placement.end..=if task.blocking { horizon } else { placement.end } {
                    for assigned in teams(model, &mode.needs) {
                        (placement.end, placement.assigned) = (end, assigned);
                        all.push(Some(placement.clone()));
                    }
                }
            }
        }
    }
    all.retain(|placement| check_schedule(model, &Schedule::new(vec![placement.clone()])).is_empty());
    all
}

/// Every way to give each need its count of eligible resources.
fn teams(model: &Model, needs: &[Need]) -> Vec<Vec<Vec<ResourceId>>> {
    let Some((last, earlier)) = needs.split_last() else { return vec![Vec::new()] };
    let eligible = Candidates::new(model).of(last).to_vec();
    let subset = |bits: u32| (0..eligible.len()).filter(|at| bits >> at & 1 == 1).map(|at| eligible[at]).collect();
    let own: Vec<Vec<ResourceId>> =
        (0..1 << eligible.len()).filter(|bits: &u32| i64::from(bits.count_ones()) == last.count).map(subset).collect();
    let with_each =
        |team: Vec<Vec<ResourceId>>| own.iter().map(move |one| [&team[..], std::slice::from_ref(one)].concat());
    teams(model, earlier).into_iter().flat_map(with_each).collect()
}

impl Enumeration<'_> {
    fn extend(&mut self, schedule: &mut Schedule) {
        let task = schedule.tasks.len();
        let model = &self.prefixes[task];
        if model.tasks[task].is_span() {
            // Its members come before it.
            let members = model.tasks[task].spans.iter().filter_map(|&member| schedule.get(member));
            let extent = members.map(|at| (at.start, at.end)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)));
            let with_team = |assigned| {
                let mut placement = extent.map(|(start, end)| Placement::new(start, end))?;
                placement.assigned = assigned;
                Some(placement)
            };
            self.placements[task] =
                teams(model, &model.tasks[task].modes[0].needs).into_iter().map(with_team).collect();
        }
        for at in 0..self.placements[task].len() {
            schedule.tasks.push(self.placements[task][at].clone());
            let value = score(&self.prefixes[task], schedule);
            if (self.visit)(None, &value) && check_schedule(&self.prefixes[task], schedule).is_empty() {
                if task + 1 == self.prefixes.len() {
                    (self.visit)(Some(schedule), &value);
                } else {
                    self.extend(schedule);
                }
            }
            schedule.tasks.pop();
        }
    }
}
