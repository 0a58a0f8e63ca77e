use gantline_generate::Project;
use gantline_model::{Link, Model, ResourceKind, Time};

use crate::options;

fn large(change: impl FnOnce(&mut Project)) -> Model {
    let mut project = options::<Project>(|it| it.tasks = 2000);
    change(&mut project);
    project.generate(3).unwrap()
}

#[test]
fn by_default_links_are_precedences_within_the_width() {
    let model = large(|it| it.width = 7);
    assert_eq!((model.tasks.len(), model.resources.len()), (2000, 4));
    assert!(model.links.len() > 2000);
    for link in &model.links {
        assert_eq!(*link, Link::new(link.from, link.to));
        assert!((1..=7).contains(&(link.to.index() - link.from.index())));
    }
}

#[test]
fn the_resource_factor_is_the_mean_share_of_resources_used() {
    for (factor, expected) in [(0.0, 0.25), (0.5, 0.5), (0.8, 0.8), (1.0, 1.0)] {
        let model = large(|it| it.resource_factor = factor);
        let uses: usize = model.tasks.iter().map(|task| task.modes[0].uses.len()).sum();
        assert!((uses as f64 / 8000.0 - expected).abs() < 0.02, "{uses} uses at {factor}");
    }
}

#[test]
fn capacity_rises_with_the_strength_from_the_largest_demand() {
    let [least, middle, most] = [0.0, 0.5, 1.0].map(|strength| {
        let model = large(|it| it.resource_strength = strength);
        let ResourceKind::Renewable(first) = &model.resources[0].kind else { panic!("not renewable") };
        first.capacity
    });
    assert_eq!(least, 10);
    assert!(most > 20 && (2 * middle - least - most).abs() <= 1, "{middle} and {most}");
}

#[test]
fn tightness_shrinks_the_same_maximum_lags() {
    let [loose, tight] = [0.0, 1.0].map(|tightness| -> Vec<Time> {
        let model = large(|it| (it.lags.max_lags, it.lags.tightness) = (0.25, tightness));
        model.links.iter().filter_map(|link| link.max).collect()
    });
    assert!((430..570).contains(&loose.len()), "{}", loose.len());
    assert_eq!(loose.len(), tight.len());
    assert!(loose.iter().zip(&tight).all(|(loose, tight)| loose >= tight));
    assert_ne!(loose, tight);
}

#[test]
fn the_extremes_give_a_valid_model() {
    let model = large(|it| {
        (it.tasks, it.width, it.max_duration) = (50_000, 1_000_000, 1_000_000);
        (it.resources, it.resource_strength, it.lags.max_lags) = (1, 0.0, 1.0);
    });
    assert!(model.validate().is_ok());
    assert!(large(|it| (it.tasks, it.resources) = (1, 1000)).validate().is_ok());
}
