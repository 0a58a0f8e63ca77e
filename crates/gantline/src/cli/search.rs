//! The flags that say how `solve` searches, for one model or for each of a batch.

use crate::{Error, Method, Model, Options, Outcome, Propagation, Schedule, Search, Time};

use super::input::one_of;
use super::method::MethodArgs;
use super::progress::Listener;
use super::replan::ReplanArgs;

/// By the names that the command and the Python package share.
pub const SEARCHES: [(&str, Search); 6] = [
    ("auto", Search::Auto),
    ("mslf", Search::Mslf),
    ("vsids", Search::Vsids),
    ("restart", Search::Restart),
    ("hot-start", Search::HotStart),
    ("hot-restart", Search::HotRestart),
];

/// Likewise.
pub const PROPAGATIONS: [(&str, Propagation); 4] = [
    ("auto", Propagation::Auto),
    ("basic", Propagation::Basic),
    ("edge-finding", Propagation::EdgeFinding),
    ("energetic", Propagation::Energetic),
];

#[derive(clap::Args)]
pub struct SearchArgs {
    #[command(flatten)]
    pub method: MethodArgs,

    #[command(flatten)]
    pub replan: ReplanArgs,

    /// Also give an ordinary model a plan: added precedences under which its schedule can absorb delays
    #[arg(long)]
    plan: bool,

    /// Do not look for the reason when there is no schedule
    #[arg(long)]
    no_why: bool,

    /// How the exact search branches and restarts
    #[arg(long, value_name = "NAME", default_value = "auto", value_parser = one_of(SEARCHES))]
    search: Search,

    /// How much the exact search infers at each node
    #[arg(long, value_name = "NAME", default_value = "auto", value_parser = one_of(PROPAGATIONS))]
    propagation: Propagation,
}

impl SearchArgs {
    pub fn configure(&self, limits: Options, method: Method) -> Options {
        limits.method(method).search(self.search).propagation(self.propagation).plan(self.plan).why(!self.no_why)
    }
}

/// Solves `model`, or replans it if there is an `earlier` schedule.
pub fn run(
    model: &Model,
    earlier: Option<&(Schedule, Time)>,
    options: &Options,
    listener: Option<Listener>,
) -> Result<Outcome, Error> {
    match (earlier, listener) {
        (None, None) => crate::solve(model, options),
        (None, Some(listener)) => crate::solve_with(model, options, listener),
        (Some((earlier, now)), None) => crate::replan(model, earlier, *now, options),
        (Some((earlier, now)), Some(listener)) => crate::replan_with(model, earlier, *now, options, listener),
    }
}
