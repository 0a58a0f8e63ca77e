//! Constraint propagation without learning, and bisection on the makespan [Baptiste 1994, section 4.3].

mod network;
mod postponing;
mod rules;
mod sequencing;

use gantline_model::Time;

use self::network::Network;
use self::postponing::Postponing;
use self::sequencing::Sequencing;
use super::ceiling;
use super::tree::{self, End};
use crate::problem::presolve::windows::Windows;
use crate::problem::project::{Cumulative, Project};
use crate::worker::{Context, NONE};

/// Whether a task that is not held back can always move to its earliest start, as postponing assumes.
pub fn may_postpone(project: &Project, windows: &Windows) -> bool {
    windows.is_acyclic() && project.lags().all(|(_, _, length)| length >= 0)
}

pub fn minimise(context: &Context) {
    let incumbent = context.incumbent;
    while incumbent.bound() <= ceiling(context) && !incumbent.limits.is_reached() {
        let least = incumbent.bound();
        let most = ceiling(context);
        // One search of the whole horizon settles a model that has no schedule.
        let target = if incumbent.objective() == NONE { most } else { least + (most - least + 1) / 2 };
        match find_schedule(context, target) {
            End::Satisfied => {}
            End::Exhausted => incumbent.raise_bound(target + 1),
            End::Interrupted => return,
        }
    }
}

/// Offers a schedule that ends by `target`, if there is one.
fn find_schedule(context: &Context, target: Time) -> End {
    let project = &context.problem.project;
    let limits = context.incumbent.limits;
    let mut network = match Network::new(project, target, context.options.propagation, limits) {
        Ok(network) => network,
        Err(halt) => return halt.into(),
    };
    let end = if project.cumulatives.iter().all(Cumulative::is_machine) {
        tree::search(&mut Sequencing::new(&mut network), limits)
    } else {
        tree::search(&mut Postponing::new(&mut network), limits)
    };
    if end == End::Satisfied {
        let starts: Vec<Time> = (0..project.len()).map(|task| network.earliest(task)).collect();
        assert!(context.offer_starts(&starts), "a schedule within the target is better than the best");
    }
    end
}
