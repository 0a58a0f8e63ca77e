//! The ways in which the tasks of an overbooked model can be carried out.

use std::rc::Rc;
use std::sync::Arc;

use gantline_model::{Feature, Features, Lists, Term, Time, WorkingTime, WorkingTimes};

use crate::problem::families::{Families, Family};
use crate::problem::{FOR_OBJECTIVES, Problem};

const ACCEPTED: Features = FOR_OBJECTIVES.but(&[Feature::Links]).and(&[
    Feature::Optional,
    Feature::Modes,
    Feature::Ranges,
    Feature::InnerLimits,
    Feature::Breaks,
    Feature::Calendars,
    Feature::Setups,
    Feature::Changeovers,
]);

/// One mode of a task.
#[derive(Clone, Copy)]
pub struct Way {
    pub task: usize,
    pub mode: usize,
    pub machine: usize,
    pub family: Family,
    pub length: Time,
    pub release: Time,
    pub last_start: Time,
    /// By how much it lowers the cost, against leaving the task out.
    pub gain: i64,
    /// Its position in `Ways::calendars`, if it has breaks.
    pub calendar: Option<u32>,
}

pub struct Ways {
    pub of_task: Lists<Way>,
    pub calendars: Rc<[Arc<WorkingTime>]>,
    /// The cost if all were left out. A task that must not be counts for more than all choices together.
    pub cost_of_none: i64,
    /// The weight of the cost in the objective.
    pub weight: i64,
    /// A cost from here on means that such a task is missing.
    pub ruinous: i64,
    /// Of the optional tasks.
    pub mean_gain: f64,
}

impl Ways {
    /// `None` unless only the cost counts, some tasks are optional, and each mode holds one machine.
    pub fn new(problem: &Problem, families: &Families) -> Option<Self> {
        let model = problem.model;
        let mut terms = problem.goal.sums().flat_map(|sum| &sum.terms).filter(|it| it.1 > 0);
        let (Some(&(Term::Cost, weight)), None) = (terms.next(), terms.next()) else { return None };
        (problem.features.are_among(ACCEPTED) && problem.features.has(Feature::Optional)).then_some(())?;
        let mut setups = model.resources.iter().filter_map(|it| it.as_renewable()).flat_map(|rule| &rule.setups);
        setups.all(|setup| setup.cost == 0).then_some(())?;
        let (least, most) = (problem.range.0 / weight, problem.range.1 / weight);
        let penalty = (most - least + 1).checked_mul(2)?;
        let has_sure_tasks = model.tasks.iter().any(|task| !task.optional);
        (!has_sure_tasks || penalty.checked_mul(8 + model.tasks.len() as i64).is_some()).then_some(())?;
        let mut shared = WorkingTimes::new(model);
        let mut calendars = Vec::new();
        let mut ways = Vec::new();
        let mut cost_of_none = 0;
        for (index, task) in model.tasks.iter().enumerate() {
            let skip_cost = if task.optional { task.skip_cost } else { penalty + most.max(0) };
            cost_of_none = skip_cost.checked_add(cost_of_none)?;
            let last_end =
                task.deadline.into_iter().chain(model.horizon).fold(problem.horizon_under(i64::MAX), Time::min);
            for (position, mode) in task.modes.iter().enumerate() {
                let [(machine, amount)] = mode.uses[..] else { return None };
                let (rule, length) = (model[machine].as_renewable()?, mode.duration.least());
                (amount == 1 && rule.capacity == 1 && length > 0).then_some(())?;
                let calendar = shared.of_mode(task, mode);
                let way = Way {
                    task: index,
                    mode: position,
                    machine: machine.index(),
                    family: families.of_task[index],
                    length,
                    release: task.release.max(task.earliest_end.unwrap_or(0) - length).max(0),
                    last_start: task.latest_start.into_iter().fold(last_end - length, Time::min),
                    gain: (skip_cost - mode.cost).saturating_sub(rule.rate.saturating_mul(length)),
                    calendar: (!calendar.is_unbroken()).then_some(calendars.len() as u32),
                };
                calendars.extend(way.calendar.map(|_| calendar));
                ways.extend((way.gain > 0 && way.release <= way.last_start).then_some((index, way)));
            }
        }
        let gains = ways.iter().filter(|it| model.tasks[it.0].optional).map(|it| it.1.gain as f64);
        Some(Self {
            mean_gain: gains.clone().sum::<f64>().max(1.0) / gains.count().max(1) as f64,
            of_task: Lists::new(model.tasks.len(), ways.into_iter()),
            calendars: calendars.into(),
            cost_of_none,
            weight,
            ruinous: most + 1,
        })
    }
}
