//! Which summaries become spans. The others leave no trace but in `outline`, since their tasks can stand for them.

use std::collections::{BTreeMap, HashMap};

use gantline_model::Point;

use super::capacity::demands;
use super::notes::Notes;
use super::outline::Outline;
use super::{Limit, Project};

/// Links are passed on to the tasks of summaries as long as that makes no more than so many for each of those tasks.
const MOST_LINKS_PER_TASK: usize = 32;

/// For each task, whether it is a summary that holds resources, or whose start or finish no list of links can
/// stand for exactly, or only a very long one.
pub(super) fn choose(project: &Project, outline: &Outline) -> Vec<bool> {
    let holds = |task: usize| !outline.uses[task].is_empty() || !project.tasks[task].needs.is_empty();
    let mut is_span: Vec<_> = (0..project.tasks.len()).map(|task| outline.is_summary(task) && holds(task)).collect();
    let width = |task, point| outline.frontier(task, point).len();
    for (index, task) in project.tasks.iter().enumerate().filter(|&(index, _)| !outline.has_started[index]) {
        is_span[index] |= task.limits.iter().any(|limit| match limit {
            Limit::StartNoLater(_) => width(index, Point::Start) > 1,
            Limit::FinishNoEarlier(_) => width(index, Point::Finish) > 1,
            Limit::StartNoEarlier(_) | Limit::FinishNoLater(_) => false,
        });
    }
    let mut partners = HashMap::new();
    for link in &project.links {
        let (first, second) = link.kind.points();
        let (sources, targets) = (width(link.from, first), width(link.to, second));
        let has_maximum = link.max_lag.is_some();
        is_span[link.from] |= sources > 1 && (first == Point::Start || has_maximum);
        *partners.entry((link.from, first)).or_insert(0) += targets;
        if !outline.has_started[link.to] {
            is_span[link.to] |= targets > 1 && (second == Point::Finish || has_maximum);
            *partners.entry((link.to, second)).or_insert(0) += sources;
        }
    }
    for ((task, point), others) in partners {
        let own = width(task, point);
        is_span[task] |= own.saturating_mul(others) > MOST_LINKS_PER_TASK * (own + others);
    }
    is_span
}

/// The units that each summary holds from its start to its finish. Planners often put one resource on a summary and
/// on its tasks, and mean the same work. So it gets only what leaves room for each task under it.
pub(super) fn held_by_summaries(project: &Project, outline: &Outline, notes: &mut Notes) -> Vec<BTreeMap<usize, f64>> {
    let mut held = vec![BTreeMap::new(); project.tasks.len()];
    for summary in (0..held.len()).filter(|&task| outline.is_summary(task) && !project.tasks[task].uses.is_empty()) {
        let mut below = HashMap::new();
        for task in outline.leaves(summary).map(|leaf| &project.tasks[leaf]) {
            let picks =
                task.needs.iter().flat_map(|need| project.candidates(need).into_iter().map(|it| (it, need.units)));
            for (resource, units) in demands(task).into_iter().chain(picks) {
                below.entry(resource).and_modify(|most| *most = units.max(*most)).or_insert(units);
            }
        }
        for (position, units) in demands(&project.tasks[summary]).into_iter().filter(|&(_, units)| units > 0.0) {
            let resource = &project.resources[position];
            let above: f64 = outline.lineage(summary).filter_map(|outer| held[outer].get(&position)).sum();
            let fits = units + above + below.get(&position).unwrap_or(&0.0) <= resource.capacity.unwrap_or(units);
            if outline.has_started[summary] || !resource.availability.is_empty() {
                let text =
                    "resources on summaries are not honoured after the start of work, or with periods of availability";
                notes.add(text, &outline.names[summary]);
            } else if fits {
                held[summary].insert(position, units);
                notes.add("summaries hold their resources from their start to their finish", &outline.names[summary]);
            } else {
                let text = "resources on summaries are not honoured where they would leave too little for the tasks under them";
                notes.add(text, &outline.names[summary]);
            }
        }
    }
    held
}
