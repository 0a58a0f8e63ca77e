//! The values of the relaxation itself, which the tests in `tests/internal` hold against optima.

use gantline_model::{Model, Sum, Time};

use super::ascent::Ascent;
use super::knapsack;
use super::network::Network;
use super::sequence::{Progress, Sequence};
use crate::base::limits::Limits;
use crate::base::options::Options;
use crate::problem::Problem;
use crate::problem::goal::{Goal, Measure};
use crate::problem::normal::normalised;
use crate::problem::presolve::windows::Windows;

/// No incumbent caps these.
#[derive(Debug, Default)]
pub struct OwnBounds {
    pub by_knapsacks: Option<i128>,
    /// For each grid.
    pub by_prices: Vec<i64>,
    pub by_sequence: Option<i64>,
}

/// Prices each `(step, until)` grid in turn, with steps aimed at `target`. The model must have a schedule.
pub fn own_bounds(model: &Model, goal: (&Sum, &[(Sum, i64)]), grids: &[(Time, Time)], target: i64) -> OwnBounds {
    let model = &*normalised(model);
    let problem = Problem::new(model, Goal { measure: Measure::Sum(goal.0.clone()), caps: goal.1.to_vec() }).unwrap();
    if !problem.is_horizon_safe {
        return OwnBounds::default();
    }
    let windows = Windows::new(&problem.project, &Limits::new(&Options::new())).expect("there is a schedule");
    let network = Network::new(&problem, &windows, goal.0).expect("there is a schedule");
    let mut bounds = OwnBounds { by_knapsacks: knapsack::select(&network).map(|it| it.bound), ..OwnBounds::default() };
    let mut earlier: Option<Ascent> = None;
    for &(step, until) in grids {
        let Some(mut ascent) = Ascent::new(&network, step, until, earlier.as_ref()) else { continue };
        while ascent.solutions < 120 {
            ascent.advance(&network, target);
        }
        bounds.by_prices.push(ascent.bound);
        earlier = Some(ascent);
    }
    let mut sequence = earlier.and_then(|mut ascent| ascent.sequence(&network));
    while let Some(progress) = sequence.as_mut().map(|sequence: &mut Sequence| sequence.advance(target)) {
        match progress {
            Progress::GoesOn => {}
            Progress::Bound(bound) if bound <= target => bounds.by_sequence = Some(bound),
            Progress::Bound(bound) | Progress::Solved(bound, _) => {
                bounds.by_sequence = Some(bound);
                break;
            }
            Progress::TooLarge => break,
        }
    }
    bounds
}
