use gantline_generate::{Factory, JobShop, MixedCriticality, Overbooked, Program, Project};
use gantline_model::Model;

use crate::options;

fn each_family(seed: u64) -> [Model; 7] {
    [
        Project::default().generate(seed),
        options::<Project>(|it| it.lags.max_lags = 0.5).generate(seed),
        JobShop::default().generate(seed),
        MixedCriticality::default().generate(seed),
        Program::default().generate(seed),
        Factory::default().generate(seed),
        Overbooked::default().generate(seed),
    ]
    .map(Result::unwrap)
}

fn fingerprint(model: &Model) -> u32 {
    let mut numbers = Vec::new();
    for mode in model.tasks.iter().flat_map(|task| &task.modes) {
        numbers.extend([mode.duration.best(), mode.duration.most()]);
        numbers.extend(mode.duration.levels());
        numbers.extend(mode.uses.iter().flat_map(|&(resource, amount)| [resource.index() as i64, amount]));
    }
    for link in &model.links {
        numbers.extend([link.from.index() as i64, link.to.index() as i64, link.min, link.max.unwrap_or(-1)]);
    }
    numbers.into_iter().fold(0, |hash: u32, number| hash.wrapping_mul(1_000_003).wrapping_add(number as u32))
}

#[test]
fn the_seed_decides_the_model() {
    assert_eq!(each_family(u64::MAX), each_family(u64::MAX));
    for (one, other) in each_family(0).iter().zip(&each_family(1)) {
        assert_ne!(one, other);
    }
}

/// Fails where a platform, or a new version of `fastrand`, draws other numbers.
#[test]
fn a_seed_gives_the_same_model_everywhere() {
    assert_eq!(
        each_family(7).each_ref().map(fingerprint),
        [557067425, 2402388366, 378441210, 4197044031, 801552462, 4023702199, 1318166776]
    );
}
