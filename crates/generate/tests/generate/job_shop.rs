use std::collections::BTreeSet;

use gantline_generate::JobShop;
use gantline_model::{Link, TaskId};

use crate::options;

#[test]
fn each_job_is_a_chain_that_visits_every_machine_once() {
    let model = options::<JobShop>(|it| (it.jobs, it.machines, it.max_duration) = (60, 3, 4)).generate(1).unwrap();
    model.validate().unwrap();
    let routes: BTreeSet<Vec<usize>> =
        model.tasks.chunks(3).map(|job| job.iter().map(|task| task.modes[0].uses[0].0.index()).collect()).collect();
    let all_orders = [[0, 1, 2], [0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0]];
    assert_eq!(routes, all_orders.map(Vec::from).into());

    let chains = (0..180).filter(|task| task % 3 != 0).map(|task| Link::new(TaskId::new(task - 1), TaskId::new(task)));
    assert_eq!(model.links, chains.collect::<Vec<_>>());
    let durations: BTreeSet<_> = model.tasks.iter().map(|task| task.modes[0].duration.most()).collect();
    assert_eq!(durations, [1, 2, 3, 4].into());
}
