//! The features of a model that a format may lack.

use gantline_model::{Duration, Mode, Model, Renewable, Resource, ResourceKind, Split, Sum, Task, Term};

use crate::text::quoted;

#[derive(Clone, Copy, PartialEq)]
pub enum Feature {
    Uncertainty,
    FreeSplits,
    Levels,
    Ranges,
    Modes,
    Optional,
    Breaks,
    Changes,
    Setups,
    Providers,
    Stocks,
    Production,
    StockCapacity,
    Energy,
    States,
    /// A renewable resource that is not a machine.
    Pools,
    OtherObjective,
}

use Feature::*;

/// What no solver's format covers.
pub const BEYOND_SOLVERS: &[Feature] = &[Uncertainty, FreeSplits];

/// What no benchmark format covers.
pub const BEYOND_BENCHMARKS: &[Feature] = &[
    Uncertainty,
    FreeSplits,
    Levels,
    Ranges,
    Optional,
    Breaks,
    Changes,
    Setups,
    Providers,
    Production,
    StockCapacity,
    Energy,
    States,
    OtherObjective,
];

/// Fails with the name of the first of these features that the model has, and of the part that has it.
pub fn refuse(model: &Model, features: &[Feature]) -> Result<(), String> {
    let found = features.iter().find_map(|&feature| find(model, feature));
    found.map_or(Ok(()), |(feature, owner)| Err(uncovered(feature, &owner)))
}

pub fn uncovered(feature: &str, owner: &str) -> String {
    format!("the format does not cover {feature}, which {owner} has")
}

pub fn task_title(task: &Task) -> String {
    format!("task {}", quoted(&task.name))
}

fn find(model: &Model, feature: Feature) -> Option<(&'static str, String)> {
    let task = |has: &dyn Fn(&Task) -> bool| model.tasks.iter().find(|task| has(task)).map(task_title);
    let mode = |has: fn(&Mode) -> bool| task(&|task| task.modes.iter().any(has));
    let resource = |has: &dyn Fn(&Resource) -> bool| {
        model.resources.iter().find(|it| has(it)).map(|it| format!("resource {}", quoted(&it.name)))
    };
    let renewable = |has: fn(&Renewable) -> bool| resource(&|it| it.as_renewable().is_some_and(has));
    let kind = |is: fn(&ResourceKind) -> bool| resource(&|it| is(&it.kind));
    let the_model = |has: bool| has.then(|| "the model".to_owned());
    let (name, owner) = match feature {
        Uncertainty => ("uncertain durations", mode(|it| matches!(it.duration, Duration::Uncertain { .. }))),
        FreeSplits => ("pauses at any time (a \"split\" object)", task(&|it| matches!(it.split, Split::Anywhere(_)))),
        Levels => ("criticality levels", mode(|it| it.duration.levels().len() > 1)),
        Ranges => ("duration ranges", mode(|it| it.duration.least() < it.duration.most())),
        Modes => ("several modes", task(&|it| it.modes.len() > 1)),
        Optional if !model.one_of.is_empty() => ("\"one_of\" lists", the_model(true)),
        Optional => ("optional tasks", the_model(model.tasks.iter().any(|it| it.optional))),
        Breaks => ("breaks", renewable(Renewable::has_breaks).or_else(|| task(&Task::has_breaks))),
        Changes => ("changes of capacity", renewable(|it| !it.changes.is_empty())),
        Setups => ("setups", renewable(|it| !it.setups.is_empty())),
        Providers => ("provided capacity", mode(|it| !it.provides.is_empty())),
        Stocks => ("the rule of a stock", kind(|it| matches!(it, ResourceKind::Stock(_)))),
        Production => ("production into a stock", mode(|it| !it.produces.is_empty())),
        StockCapacity => {
            ("a stock's capacity", kind(|it| matches!(it, ResourceKind::Stock(stock) if stock.capacity.is_some())))
        }
        Energy => ("a limit on energy", kind(|it| matches!(it, ResourceKind::Energy(_)))),
        States => ("states", kind(|it| matches!(it, ResourceKind::State))),
        Pools => ("a capacity other than 1", renewable(|it| it.capacity != 1)),
        OtherObjective => {
            ("an objective other than the makespan", the_model(model.objective.ranks != [Sum::from(Term::Makespan)]))
        }
    };
    Some((name, owner?))
}
