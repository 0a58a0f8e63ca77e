//! Why a model has no schedule, or what holds its schedule back.

use std::time::Instant;

use crate::solve::remaining;
use crate::{Error, Gain, Model, Options, Outcome, Slack, Status, check, solve};

/// What [`explain`] found.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Explanation {
    /// The outcome that is explained. If it is infeasible, its [`why`](Outcome::why) says how far each member of
    /// the clash must give.
    pub outcome: Outcome,
    /// The slack and the critical chain of its schedule; empty without one.
    pub slack: Slack,
    /// What one more unit would gain, for each resource that can have one; empty without a schedule.
    pub gains: Vec<Gain>,
}

/// Explains the schedule of `outcome`. If there is none, it first solves the model with half of the limits.
///
/// The limits of `options` cover the whole call. An outcome with a schedule must pass the [checker](check).
///
/// ```
/// use gantline::{Give, Model, Options, Rule, Task};
///
/// let mut model = Model::new();
/// let dig = model.add_task(Task::new("dig", 4).deadline(3));
/// model.add_task(Task::new("fence", 1));
/// let why = gantline::explain(&model, None, &Options::new())?.outcome.why.expect("it is infeasible");
/// assert_eq!((why.members[0].rule, why.members[0].to_get_schedule), (Rule::Deadline(dig), Give::By(1)));
///
/// model[dig].deadline = Some(4);
/// let slack = gantline::explain(&model, None, &Options::new())?.slack;
/// assert_eq!((slack.slack, slack.critical_chain), (vec![Some(0), Some(3)], vec![dig]));
/// # Ok::<(), gantline::Error>(())
/// ```
pub fn explain(model: &Model, outcome: Option<&Outcome>, options: &Options) -> Result<Explanation, Error> {
    let began = Instant::now();
    // Nothing but a solve can confirm a claim that there is no schedule.
    let (work, mut outcome) = match outcome.filter(|outcome| outcome.schedule.is_some()) {
        Some(given) => match check(model, given)?.first() {
            Some(violation) => return Err(Error::Request(format!("the result does not fit the model: {violation}"))),
            None => (0, given.clone()),
        },
        None => {
            let mut half = options.clone().why(false).best_effort(false);
            (half.time_limit, half.work_limit) = (half.time_limit.map(|it| it / 2), half.work_limit.map(|it| it / 2));
            solve(model, &half).map(|solved| (solved.statistics.work, solved))?
        }
    };
    let slack = outcome.schedule.as_ref().map(|schedule| gantline_explain::slack(model, schedule)).unwrap_or_default();
    let options = remaining(options, began, work);
    if outcome.status == Status::Infeasible {
        outcome.why = Some(gantline_explain::why_in_full(model, &options));
    }
    let gains = gantline_explain::gains(model, &outcome, &options);
    outcome.seconds = began.elapsed().as_secs_f64();
    Ok(Explanation { outcome, slack, gains })
}
