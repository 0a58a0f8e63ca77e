//! Playing a result, once it has passed the checker.

use crate::{Error, Model, Outcome, Scenario, Simulation, check};

/// Plays the mixed-criticality schedule or the plan of `outcome` under the durations of `scenario`.
///
/// Fails if `outcome` is neither, or does not pass [`check`]. A run that breaks a rule is no error:
/// see [`Simulation::failed_runs`].
///
/// ```
/// use gantline::{Duration, Model, Options, Scenario, Task};
///
/// let mut model = Model::new();
/// model.add_task(Task::new("cure", Duration::Uncertain { best: 2, worst: 6 }));
/// let outcome = gantline::solve(&model, &Options::new())?;
/// let simulation = gantline::simulate(&model, &outcome, &Scenario::new().runs(100))?;
/// assert_eq!((simulation.makespans.min, simulation.makespans.max), (2, 6));
/// # Ok::<(), gantline::Error>(())
/// ```
pub fn simulate(model: &Model, outcome: &Outcome, scenario: &Scenario) -> Result<Simulation, Error> {
    if let Some(violation) = check(model, outcome)?.first() {
        return Err(Error::Request(format!("the result is not valid, so it cannot be simulated: {violation}")));
    }
    gantline_simulate::simulate(model, outcome, scenario).map_err(Error::Request)
}
