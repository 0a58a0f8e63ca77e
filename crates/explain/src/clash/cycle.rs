//! Clashes of times alone, by longest paths: a chain that overruns a deadline, or a cycle of lags.

use std::cmp::Reverse;
use std::collections::VecDeque;

use gantline_model::{Duration, Model, Point, Rule, TaskId, Time};

use super::helpers::Helpers;
use super::part::{Easing, Part};
use super::submodel::pauses_over;
use crate::budget::Budget;
use crate::graph::Graph;

/// Tasks and rules that are laid out for one unit of work.
const SIZE_PER_UNIT: u64 = 6;
/// Points that are visited for one unit of work.
const VISITS_PER_UNIT: usize = 30;

pub enum Finding {
    /// This part of the part has no schedule.
    Clash(Part),
    Consistent,
    OutOfBudget,
}

/// `to` lies at least `lag` after `from`. A duration has no rule.
struct Lag {
    from: usize,
    to: usize,
    lag: Time,
    rule: Option<Rule>,
}

/// A point on a chain, and a rule that binds it.
type Step = (usize, Option<Rule>);

/// Whether [`find`] sees all of a part, so that it has a schedule if its times are consistent.
pub fn decides(model: &Model, helpers: &Helpers, part: &Part) -> bool {
    let is_plain = |&id: &TaskId| {
        let task = &model[id];
        matches!(&task.modes[..], [only] if !matches!(only.duration, Duration::Uncertain { .. }))
            && task.split.limits().is_none()
            && !task.is_span()
            && (task.modes[0].needs.is_empty() || !helpers.has_fixed_needs[id.index()])
            && pauses_over(model, helpers, id).next().is_none()
    };
    let is_temporal = |rule: &Rule| {
        matches!(
            rule,
            Rule::Release(_)
                | Rule::MinLag(_)
                | Rule::MaxLag(_)
                | Rule::Deadline(_)
                | Rule::Horizon
                | Rule::LatestStart(_)
                | Rule::EarliestEnd(_)
        )
    };
    part.rules.iter().all(is_temporal) && part.tasks.iter().all(is_plain)
}

/// Looks at the part's sure tasks, each as short or as long as suits.
pub fn find(model: &Model, helpers: &Helpers, part: &Part, easing: Option<Easing>, budget: &mut Budget) -> Finding {
    if !budget.pay(1 + part.size() / SIZE_PER_UNIT) {
        return Finding::OutOfBudget;
    }
    let clash = |steps: Vec<Step>| {
        let tasks = steps.iter().map(|&(point, _)| part.tasks[point / 2]).collect();
        Finding::Clash(Part::of_rules(model, steps.iter().filter_map(|&(_, rule)| rule).collect(), tasks))
    };
    let mut network = Network::of(model, helpers, part, easing);
    let points = network.earliest.len();
    let graph = Graph::new(points, network.lags.iter().map(|lag| (lag.from, lag.to)));
    // In the order of the forward lags, a project without cycles takes one pass.
    let forward = network.lags.iter().filter(|lag| lag.lag >= 0).map(|lag| (lag.from, lag.to));
    let components = Graph::new(points, forward).components();
    let mut queue = Vec::from_iter(0..points);
    queue.sort_unstable_by_key(|&point| (Reverse(components[point]), point));
    let (mut queue, mut is_queued, mut visits) = (VecDeque::from(queue), vec![true; points], 0);
    while let Some(point) = queue.pop_front() {
        is_queued[point] = false;
        if let Some((_, rule)) = network.latest[point].filter(|&(latest, _)| network.earliest[point] > latest) {
            return clash(network.trace(point, Some(rule)));
        }
        for &(to, arc) in graph.leaving(point) {
            let reached = network.earliest[point] + network.lags[arc].lag;
            if reached > network.earliest[to] {
                network.earliest[to] = reached;
                network.pushed_by[to] = Some(arc);
                if !std::mem::replace(&mut is_queued[to], true) {
                    queue.push_back(to);
                }
            }
        }
        visits += 1;
        if visits % points == 0 {
            if let Some(point) = network.point_on_cycle() {
                return clash(network.trace(point, None));
            }
            if !budget.pay((points / VISITS_PER_UNIT) as u64) {
                return Finding::OutOfBudget;
            }
        }
    }
    Finding::Consistent
}

/// Two points for each task of the part: its start, then its end.
struct Network {
    lags: Vec<Lag>,
    earliest: Vec<Time>,
    latest: Vec<Option<(Time, Rule)>>,
    releases: Vec<Option<Rule>>,
    pushed_by: Vec<Option<usize>>,
}

impl Network {
    fn of(model: &Model, helpers: &Helpers, part: &Part, easing: Option<Easing>) -> Self {
        let points = 2 * part.tasks.len();
        let (mut lags, mut earliest) = (Vec::new(), vec![0; points]);
        let (mut latest, mut releases) = (vec![None::<(Time, Rule)>; points], vec![None; points]);
        let point = |task: TaskId, side: Point| {
            Some(
                2 * part.position(task).filter(|_| !helpers.may_be_absent[task.index()])?
                    + usize::from(side == Point::Finish),
            )
        };
        for (position, &id) in part.tasks.iter().enumerate() {
            let task = &model[id];
            let start = 2 * position;
            let end = 2 * position + 1;
            let least = task.modes.iter().map(|mode| mode.duration.least()).min().unwrap_or(0);
            lags.push(Lag { from: start, to: end, lag: least, rule: None });
            let never_pauses = task.split.limits().is_none() && pauses_over(model, helpers, id).next().is_none();
            if never_pauses && !task.blocking && !task.is_span() {
                let most = task.modes.iter().map(|mode| mode.duration.most()).max().unwrap_or(0);
                lags.push(Lag { from: end, to: start, lag: -most, rule: None });
            }
        }
        for &rule in &part.rules {
            let Some(by) = easing.filter(|it| it.rule == rule).map_or(Some(0), |it| it.by) else { continue };
            let mut end_by = |task: TaskId, time: Option<Time>| {
                if let Some((end, time)) = point(task, Point::Finish).zip(time) {
                    latest[end] = latest[end].into_iter().chain([(time + by, rule)]).min();
                }
            };
            match rule {
                Rule::Deadline(task) => end_by(task, model[task].deadline),
                Rule::Horizon => part.tasks.iter().for_each(|&task| end_by(task, model.horizon)),
                Rule::Release(task) => {
                    let Some(start) = point(task, Point::Start) else { continue };
                    earliest[start] = (model[task].release - by).max(0);
                    releases[start] = Some(rule);
                }
                Rule::EarliestEnd(task) => {
                    let Some((end, time)) = point(task, Point::Finish).zip(model[task].earliest_end) else { continue };
                    earliest[end] = (time - by).max(0);
                    releases[end] = Some(rule);
                }
                Rule::LatestStart(task) => {
                    let Some((start, time)) = point(task, Point::Start).zip(model[task].latest_start) else { continue };
                    latest[start] = Some((time + by, rule));
                }
                Rule::Span(task) => {
                    let Some(start) = point(task, Point::Start) else { continue };
                    for member in model[task].spans.iter().filter_map(|&member| point(member, Point::Start)) {
                        lags.push(Lag { from: start, to: member, lag: 0, rule: Some(rule) });
                        lags.push(Lag { from: member + 1, to: start + 1, lag: 0, rule: Some(rule) });
                    }
                }
                Rule::MinLag(index) | Rule::MaxLag(index) => {
                    let link = &model.links[index];
                    let (first, second) = link.kind.points();
                    let Some((from, to)) = point(link.from, first).zip(point(link.to, second)) else { continue };
                    lags.push(match link.max.filter(|_| rule == Rule::MaxLag(index)) {
                        Some(max) => Lag { from: to, to: from, lag: -(max + by), rule: Some(rule) },
                        None => Lag { from, to, lag: link.min - by, rule: Some(rule) },
                    });
                }
                _ => {}
            }
        }
        Self { lags, earliest, latest, releases, pushed_by: vec![None; points] }
    }

    /// A cycle of pushes has a positive length.
    fn point_on_cycle(&self) -> Option<usize> {
        let mut seen_from = vec![None; self.earliest.len()];
        (0..seen_from.len()).find_map(|first| {
            let mut point = first;
            while seen_from[point].is_none() {
                seen_from[point] = Some(first);
                point = self.lags[self.pushed_by[point]?].from;
            }
            (seen_from[point] == Some(first)).then_some(point)
        })
    }

    /// The rules that pushed `point` beyond `limit`, or only those of a cycle, if the way back runs into one.
    fn trace(&self, mut point: usize, limit: Option<Rule>) -> Vec<Step> {
        let (mut steps, mut met_at) = (vec![(point, limit)], vec![None; self.earliest.len()]);
        loop {
            if let Some(position) = met_at[point].replace(steps.len()) {
                return steps.split_off(position);
            }
            let Some(arc) = self.pushed_by[point] else {
                steps.push((point, self.releases[point]));
                return steps;
            };
            steps.push((point, self.lags[arc].rule));
            point = self.lags[arc].from;
        }
    }
}
