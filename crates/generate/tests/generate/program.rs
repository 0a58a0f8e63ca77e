use gantline_generate::{Platform, Program};
use gantline_model::{Link, Model, ResourceKind, TaskId, plan};

use crate::options;

fn program(tasks: usize, platform: Platform, seed: u64) -> Model {
    options::<Program>(|it| (it.tasks, it.platform) = (tasks, platform)).generate(seed).unwrap()
}

/// The processor on which a task receives its input, and the one on which it leaves its output.
fn processors(model: &Model, task: TaskId) -> (&str, &str) {
    let number = |prefix| model[task].modes[0].uses.iter().find_map(|&(used, _)| model[used].name.strip_prefix(prefix));
    number("cpu").map_or_else(|| (number("out").unwrap(), number("in").unwrap()), |host| (host, host))
}

#[test]
fn the_size_counts_the_transfers() {
    for platform in [Platform::A, Platform::B] {
        for (tasks, seeds) in [(1, 1), (2, 1), (40, 20), (120, 50), (1000, 5), (20_000, 1)] {
            for seed in 0..seeds {
                let size = program(tasks, platform, seed).tasks.len();
                assert!(size.abs_diff(tasks) <= tasks.div_ceil(50), "{size} for {tasks} on {platform:?}, seed {seed}");
            }
        }
    }
}

#[test]
fn the_platforms_have_their_processors_and_ports() {
    for (platform, processors, threads) in [(Platform::A, 16, 1), (Platform::B, 4, 4)] {
        let capacities = program(10, platform, 0).resources.into_iter().map(|resource| match resource.kind {
            ResourceKind::Renewable(renewable) => renewable.capacity,
            other => panic!("{other:?}"),
        });
        assert_eq!(capacities.collect::<Vec<_>>(), [vec![threads; processors], vec![10; 2 * processors]].concat());
    }
}

#[test]
fn data_changes_processor_only_by_a_transfer() {
    for seed in 0..20 {
        let model = program(120, [Platform::A, Platform::B][seed as usize % 2], seed);
        for link in &model.links {
            assert_eq!(processors(&model, link.from).1, processors(&model, link.to).0);
        }
        for (index, task) in model.tasks.iter().enumerate() {
            let (source, target) = processors(&model, TaskId::new(index));
            assert_eq!(task.name.contains('-'), source != target);
            assert!(task.modes[0].uses.iter().all(|(_, amount)| (1..=9).contains(amount)));
            assert!((1..task.modes[0].duration.most()).contains(&task.modes[0].duration.best()));
        }
    }
}

#[test]
fn a_program_is_valid_and_has_one_source_one_sink_and_no_cycle() {
    for tasks in 1..100 {
        let model = program(tasks, Platform::A, tasks as u64);
        model.validate().unwrap();
        assert!(plan::controllable(&model, &[], None).is_ok());
        let tasks_never = |end: fn(&Link) -> TaskId| {
            (0..model.tasks.len()).filter(|&task| model.links.iter().all(|link| end(link).index() != task)).count()
        };
        assert_eq!((tasks_never(|link| link.to), tasks_never(|link| link.from)), (1, 1));
    }
}

#[test]
fn the_first_block_has_the_branches_asked_for() {
    for branches in [2, 5, 9] {
        let model = options::<Program>(|it| (it.tasks, it.branching) = (200, branches..=branches)).generate(4).unwrap();
        assert_eq!(model.links.iter().filter(|link| link.from.index() == 0).count(), branches);
    }
}
