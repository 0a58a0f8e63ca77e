use std::ops::RangeInclusive;

use gantline_generate::{Factory, JobShop, MixedCriticality, Overbooked, Program, Project, Stretch};

use crate::options;

#[test]
fn a_bad_option_is_named_with_what_it_may_be() {
    let project = |change: fn(&mut Project)| options(change).generate(0);
    let shop = |change: fn(&mut JobShop)| options(change).generate(0);
    let mixed = |change: fn(&mut MixedCriticality)| options(change).generate(0);
    let program = |change: fn(&mut Program)| options(change).generate(0);
    let factory = |change: fn(&mut Factory)| options(change).generate(0);
    let overbooked = |change: fn(&mut Overbooked)| options(change).generate(0);
    for (result, expected) in [
        (project(|it| it.tasks = 0), "tasks must be from 1 to 1000000, not 0"),
        (project(|it| it.resources = 0), "resources must be from 1 to 1000, not 0"),
        (project(|it| (it.tasks, it.resources) = (100_000, 101)), "resources must be at most 100 with 100000 tasks"),
        (project(|it| it.resource_factor = f64::NAN), "resource_factor must be from 0 to 1, not NaN"),
        (project(|it| it.resource_strength = -0.5), "resource_strength must be from 0 to 1, not -0.5"),
        (project(|it| it.max_duration = i64::MAX), "max_duration must be from 1 to 1000000"),
        (project(|it| it.width = 0), "width must be from 1"),
        (project(|it| it.lags.max_lags = 2.0), "max_lags must be from 0 to 1, not 2"),
        (shop(|it| it.jobs = usize::MAX), "jobs must be from 1 to 1000000"),
        (shop(|it| it.jobs = 100_001), "jobs must be at most 100000 with 10 machines"),
        (shop(|it| it.machines = 0), "machines must be from 1"),
        (shop(|it| it.max_duration = 0), "max_duration must be from 1"),
        (mixed(|it| it.levels = 0), "levels must be from 1 to 20, not 0"),
        (mixed(|it| it.max_ratio = 0.5), "max_ratio must be from 1 to 100, not 0.5"),
        (mixed(|it| it.lags.tightness = f64::INFINITY), "tightness must be from 0 to 1, not inf"),
        (mixed(|it| (it.levels, it.stretch) = (16, Stretch::Elongating)), "levels must be at most 15 with durations"),
        (program(|it| it.tasks = 0), "tasks must be from 1"),
        (program(|it| it.branching = 1..=3), "branching must be from 2 to 100, not 1"),
        (program(|it| it.branching = RangeInclusive::new(5, 3)), "branching must give the smaller number first"),
        (factory(|it| it.stages = 0), "stages must be from 1 to 999, not 0"),
        (factory(|it| it.orders = 200_001), "orders must be at most 200000 with 5 stages"),
        (factory(|it| it.machines = 200), "machines must be at most 199 with 5 stages"),
        (factory(|it| (it.machines, it.families) = (20, 400)), "families must be at most 316 with 100 machines"),
        (factory(|it| it.operators = Some(0)), "operators must be from 1 to 1000, not 0"),
        (factory(|it| it.load = f64::NAN), "load must be from 0.01 to 100, not NaN"),
        (factory(|it| it.shift = 1441), "shift must be from 1 to 1440, not 1441"),
        (factory(|it| (it.shift, it.max_duration) = (1, 1_000_000)), "orders need a calendar of"),
        (overbooked(|it| it.stations = 0), "stations must be from 1 to 1000, not 0"),
        (overbooked(|it| it.alternatives = 0), "alternatives must be from 1"),
        (overbooked(|it| it.max_slack = -1), "max_slack must be from 0"),
        (overbooked(|it| (it.load, it.max_duration) = (0.01, 1_000_000)), "requests would be released until"),
    ] {
        let message = result.unwrap_err().to_string();
        assert!(message.starts_with(expected), "{message}");
    }
}
