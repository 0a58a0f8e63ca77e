//! Objectives that one longest path decides, with little else.

use gantline_model::exhaustive::TermCase;
use gantline_model::{Feature, Model, Task, Term, Time};

use super::Problem;
use super::goal::{Goal, Measure};

/// The other terms are slight if they rest on so few tasks, or in all rise at most so many times as fast.
const FEW_TASKS: usize = 3;
const MOST_SLOPE: i128 = 2;

/// The makespan or the greatest lateness, where a search may pursue it and only watch the other terms.
#[derive(Clone, Copy)]
pub struct Lead {
    pub term: Term,
    pub weight: i64,
}

impl Lead {
    pub fn of(problem: &Problem) -> Option<Self> {
        let Problem { model, goal, features, .. } = problem;
        let Measure::Sum(sum) = &goal.measure else { return None };
        let find = |wanted: Term| sum.terms.iter().find(|&&(term, weight)| term == wanted && weight > 0);
        let &(term, weight) = find(Term::Makespan).or(find(Term::MaxLateness))?;
        let lead = Self { term, weight };

        let differs = |task: &Task| task.modes.iter().any(|mode| mode.cost != task.modes[0].cost);
        let mut setups = model.resources.iter().filter_map(|it| it.as_renewable()).flat_map(|rule| &rule.setups);
        let modes_cost =
            model.tasks.iter().any(differs) || features.has(Feature::Rates) && features.has(Feature::Modes);
        let is_cost_settled = !modes_cost && setups.all(|setup| setup.cost == 0);
        let is_watchable = |term: Term| match term.case() {
            TermCase::Cost => is_cost_settled,
            TermCase::Earliness | TermCase::SetupTime | TermCase::Peak | TermCase::Measure(_) => false,
            TermCase::Makespan
            | TermCase::Completion
            | TermCase::Tardiness
            | TermCase::LateTasks
            | TermCase::MaxLateness
            | TermCase::End(_) => true,
        };
        let (mut tasks, mut slope) = (0, 0);
        for &(other, factor) in sum.terms.iter().filter(|&&(other, factor)| other != term && factor > 0) {
            for (_, _, own) in stakes(model, other) {
                tasks += 1;
                slope = (i128::from(factor) * i128::from(own)).saturating_add(slope);
            }
        }
        let is_slight = tasks <= FEW_TASKS || slope <= MOST_SLOPE * i128::from(weight);
        let mut terms = goal.sums().flat_map(|sum| &sum.terms);
        (is_slight && terms.all(|&(term, weight)| weight == 0 || is_watchable(term))).then_some(lead)
    }
}

/// The tasks on whose ends the terms but the leading one rest, each with the time from which its end costs.
pub fn wishes(goal: &Goal, lead: Option<Lead>, model: &Model) -> Vec<(usize, Time)> {
    let is_other = |&&(term, weight): &&(Term, i64)| weight > 0 && lead.is_none_or(|lead| lead.term != term);
    let terms = goal.sums().flat_map(|sum| &sum.terms).filter(is_other);
    terms.flat_map(|&(term, _)| stakes(model, term)).map(|(task, time, _)| (task, time)).collect()
}

/// Each task whose end the term counts, the time from which it does, and the weight.
fn stakes(model: &Model, term: Term) -> impl Iterator<Item = (usize, Time, i64)> {
    let stake = move |(index, task): (usize, &Task)| match term.case() {
        TermCase::Completion => Some((index, 0, task.weight)),
        TermCase::Tardiness | TermCase::LateTasks => Some((index, task.due?, task.weight)),
        TermCase::MaxLateness => Some((index, task.due?, 1)),
        TermCase::End(own) => (own.index() == index).then_some((index, 0, 1)),
        TermCase::Makespan
        | TermCase::Cost
        | TermCase::Earliness
        | TermCase::SetupTime
        | TermCase::Peak
        | TermCase::Measure(_) => None,
    };
    model.tasks.iter().enumerate().filter_map(stake).filter(|stake| stake.2 > 0)
}
