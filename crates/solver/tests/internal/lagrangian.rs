//! The Lagrangian relaxation's own values against optima that a search without it has proved.

use fastrand::Rng;
use gantline_model::{Constraint, Fact, Model, Resource, Status, Sum, Summand, Task, TaskId, Term, value};

use crate::bounds::own_bounds;
use crate::features::{self, Feature};
use crate::random::{self, chance};
use crate::{Options, Search, richer, solve};

fn seeds(usual: u64) -> u64 {
    usual * std::env::var("GANTLINE_SEED_FACTOR").map_or(1, |factor| factor.parse().expect("a whole number"))
}

/// A measure with factors of both signs, and a rule on a sum of facts.
fn signed_sums(model: &mut Model, rng: &mut Rng) {
    let count = model.tasks.len();
    let [a, b, c] = [(); 3].map(|()| TaskId::new(rng.usize(..count)));
    let summands = [Summand::start(a), Summand::end(b), Fact::present(c).into(), (!Fact::mode(a, 0)).into()];
    let summands = summands.map(|summand| summand.times(rng.i64(-3..=3)));
    model.horizon = Some(rng.i64(8..25));
    let term = model.add_measure("signed", summands);
    model.objective.ranks[0].terms.push((term, 1));
    model.add_rule(Constraint::sum(summands[2..].to_vec(), Some(rng.i64(-3..=0)), Some(rng.i64(0..=3))));
    model.add_rule(Constraint::all_or_none([TaskId::new(0), TaskId::new(1)]));
}

fn huge_weights(model: &mut Model, rng: &mut Rng) {
    let factor = 10_i64.pow(rng.u32(3..9));
    model.tasks.iter_mut().for_each(|task| task.weight *= factor);
}

/// Holds every bound of each rank against its optimum, on coarse and fine grids that may stop short of the schedule.
fn assert_sound(features: &[Feature]) {
    let (mut tested, mut tight) = (0, 0);
    for seed in 0..seeds(60) {
        let mut rng = Rng::with_seed(seed);
        let mut model = random::project(&mut rng, 2 + seed as usize % 4, 1 + seed as i64 % 3 / 2);
        features.iter().for_each(|feature| feature(&mut model, &mut rng));
        let options = Options::new().search(Search::Restart).threads(1).work_limit(20_000);
        let outcome = model.validate().ok().and_then(|()| solve(&model, &options, None).ok());
        let Some(schedule) = outcome.filter(|it| it.status == Status::Optimal).and_then(|it| it.schedule) else {
            continue;
        };
        let mut caps = Vec::new();
        for sum in &model.objective.ranks {
            let (optimum, end) = (value(&model, &schedule, sum), schedule.makespan());
            let until = |rng: &mut Rng| if chance(rng, 40) { rng.i64(1..=end + 1) } else { end + 3 };
            let grids = [rng.i64(3..=5), 2, 1].map(|step| (step, until(&mut rng)));
            let bounds = own_bounds(&model, (sum, &caps), &grids, optimum + 2 + optimum.abs() / 4);
            let others = bounds.by_prices.iter().copied().chain(bounds.by_sequence).map(i128::from);
            let highest = others.chain(bounds.by_knapsacks).max();
            assert!(highest <= Some(optimum.into()), "seed {seed}: {bounds:?} exceed {optimum} in {model:?}");
            tested += 1;
            tight += u64::from(highest == Some(optimum.into()));
            caps.push((sum.clone(), optimum));
        }
    }
    assert!(tested >= seeds(10) && 10 * tight >= tested, "{tight} of {tested} bounds reach the optimum");
}

macro_rules! sound_with {
    ($($name:ident: [$($feature:expr),*],)*) => {$(
        #[test]
        fn $name() {
            assert_sound(&[$($feature),*]);
        }
    )*};
}

sound_with! {
    sound_on_projects: [features::objectives],
    sound_with_huge_weights: [features::objectives, huge_weights],
    sound_with_modes_and_ranges: [features::modes, features::ranges, features::objectives],
    sound_with_optional_tasks: [features::modes, features::optional],
    sound_with_optional_due_dates: [features::optional, features::objectives],
    sound_with_changing_capacity: [features::changes, features::objectives],
    sound_with_providers: [features::providers, features::objectives, richer::timing],
    sound_with_breaks: [features::modes, features::breaks, features::objectives, richer::timing],
    sound_with_calendars: [features::calendars, features::objectives],
    sound_with_stocks: [features::modes, features::optional, features::stocks, richer::timing],
    sound_with_splits: [features::breaks, features::splits, features::objectives, richer::timing],
    sound_with_levels: [features::modes, features::levels, features::objectives],
    sound_with_needs: [features::objectives, richer::needs],
    sound_with_needs_over_breaks: [features::breaks, features::objectives, richer::needs, richer::timing],
    sound_with_spans: [features::optional, features::objectives, richer::spans, signed_sums],
    sound_with_rules: [features::modes, features::optional, richer::rules],
    sound_with_signed_sums: [features::modes, features::optional, features::breaks, signed_sums],
    sound_with_changeovers: [features::modes, features::setups, features::objectives, richer::changeovers],
    sound_with_batches: [features::objectives, richer::timing, richer::batches, richer::changeovers],
    sound_with_a_mix: [features::mixed],
    sound_with_a_richer_mix: [richer::mixed],
}

#[test]
fn a_budget_is_bounded_as_a_knapsack() {
    let mut model = Model::new();
    let budget = model.add_resource(Resource::stock("budget", 10, None));
    for (amount, worth) in [(6, 8), (5, 5), (5, 5)] {
        let task = Task::new(format!("t{}", model.tasks.len()), 1);
        model.add_task(task.consumes(budget, amount).optional().skip_cost(worth));
    }
    let bounds = own_bounds(&model, (&Term::Cost.into(), &[]), &[(1, 2)], 8);
    assert_eq!((bounds.by_prices, bounds.by_knapsacks), (vec![6], Some(8)));
}

#[test]
fn one_machine_is_solved_exactly() {
    let sum = Sum::new([(Term::Earliness, 1), (Term::Tardiness, 1)]);
    for seed in 0..seeds(20) {
        let mut rng = Rng::with_seed(seed);
        let mut model = Model::new();
        let machine = model.add_resource(Resource::machine("machine"));
        for index in 0..6 {
            let task = Task::new(format!("t{index}"), rng.i64(1..=9)).uses(machine, 1).release(rng.i64(0..8));
            model.add_task(task.due(rng.i64(10..25)).weight(rng.i64(1..=5)));
        }
        model.objective = sum.clone().into();
        let schedule = solve(&model, &Options::new().search(Search::Restart).threads(1), None).unwrap().schedule;
        let optimum = value(&model, &schedule.unwrap(), &sum);
        assert_eq!(own_bounds(&model, (&sum, &[]), &[(1, 90)], optimum + 9).by_sequence, Some(optimum), "seed {seed}");
    }
}
