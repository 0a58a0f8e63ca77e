//! The flags that say how `solve` searches, for one model or for each of a batch.

use std::ops::Deref;

use crate::solve::solve_reporting_unchecked;
use crate::{Error, Method, Model, Options, Outcome, Propagation, Schedule, Search, Split, Time};

use super::input::one_of;
use super::method::MethodArgs;
use super::progress::Listener;
use super::replan::ReplanArgs;
use super::reserve::Reserve;
use super::supervise;

/// From so many modes and links on, a step of the search may take long enough to overrun a limit.
const LARGE: usize = 1000;
/// From so many on, writing the pieces of tasks that pause may do so.
const LARGE_WITH_PAUSES: usize = 100;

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

    /// If the model cannot be met, miss the fewest hard dates by the least, and say why each is missed
    #[arg(long)]
    best_effort: bool,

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
        let options = limits.method(method).search(self.search).propagation(self.propagation);
        options.plan(self.plan).why(!self.no_why).best_effort(self.best_effort)
    }
}

/// Solves `model`, or replans it if there is an `earlier` schedule. `options` keep `reserve` back.
pub fn run(
    model: impl Deref<Target = Model> + Clone + Send + 'static,
    earlier: Option<(Schedule, Time)>,
    options: &Options,
    reserve: Reserve,
    listener: Option<Listener>,
) -> Result<Outcome, Error> {
    if needs_supervision(&model, options, earlier.is_some()) {
        let shared = model.clone();
        return supervise::run(&model, options, reserve, listener, move |options, report| match earlier {
            None => solve_reporting_unchecked(&shared, options, report),
            Some((earlier, now)) => crate::replan_with(&shared, &earlier, now, options, report),
        });
    }
    match (earlier, listener) {
        (None, None) => crate::solve(&model, options),
        (None, Some(listener)) => crate::solve_with(&model, options, listener),
        (Some((earlier, now)), None) => crate::replan(&model, &earlier, now, options),
        (Some((earlier, now)), Some(listener)) => crate::replan_with(&model, &earlier, now, options, listener),
    }
}

/// Supervision needs a report of each improvement. For a plan each would have to be chained and judged, and for a
/// replan checked, which slows the search.
fn needs_supervision(model: &Model, options: &Options, is_replan: bool) -> bool {
    let is_plan = model.is_uncertain() || options.plan || options.method == Method::Pcp;
    let size = model.links.len() + model.tasks.iter().map(|task| task.modes.len()).sum::<usize>();
    let may_pause = model.tasks.iter().any(|task| task.split != Split::Never);
    !is_plan && if may_pause { size >= LARGE_WITH_PAUSES } else { size >= LARGE && !is_replan }
}
