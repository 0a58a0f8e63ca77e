use std::collections::BTreeSet;

use gantline_generate::{MixedCriticality, Stretch};
use gantline_model::Time;

use crate::options;

fn levels(stretch: Stretch) -> Vec<Vec<Time>> {
    let options = options::<MixedCriticality>(|it| (it.tasks, it.levels, it.stretch) = (300, 4, stretch));
    let model = options.generate(5).unwrap();
    model.validate().unwrap();
    model.tasks.iter().map(|task| task.modes[0].duration.levels().to_vec()).collect()
}

#[test]
fn the_drawn_duration_is_the_top_level_when_shortening_and_the_lowest_when_elongating() {
    for (short, long) in levels(Stretch::Shortening).iter().zip(levels(Stretch::Elongating)) {
        assert_eq!(short.last(), long.first());
        assert!((1..=50).contains(&long[0]));
    }
}

#[test]
fn every_criticality_occurs_and_levels_keep_within_the_ratio() {
    for (stretch, rounding) in [(Stretch::Shortening, 1), (Stretch::Elongating, 0)] {
        let tasks = levels(stretch);
        assert_eq!(tasks.iter().map(Vec::len).collect::<BTreeSet<_>>(), [1, 2, 3, 4].into());
        let steps = || tasks.iter().flat_map(|levels| levels.windows(2));
        assert!(steps().all(|step| step[0] >= 1 && (step[0]..=2 * step[0] + rounding).contains(&step[1])));
        assert!(steps().any(|step| step[0] > 10 && 2 * step[1] > 3 * step[0]));
    }
}
