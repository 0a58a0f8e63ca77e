//! A best effort, held against every schedule of tiny models.

use fastrand::Rng;
use gantline_explain::{Softened, best_effort, explain_misses};
use gantline_model::{
    Duration, Feature, Link, LinkType, Miss, Model, Outcome, Resource, ResourceKind, Rule, Status, Task, Term, Time,
    check_outcome, check_schedule, score,
};

use crate::{brute_force, models, options, solve};

/// Longer schedules are too many to list.
const LONGEST: Time = 8;

fn effort(model: &Model) -> Outcome {
    let check = |so_far: &Outcome| assert_eq!(check_outcome(model, so_far), []);
    let mut outcome = best_effort(model, &Softened::of(model), &options(), Some(&check)).unwrap();
    check(&outcome);
    explain_misses(model, &mut outcome);
    outcome
}

fn missed(outcome: &Outcome) -> Vec<(Rule, Time)> {
    outcome.misses().iter().map(|miss| (miss.rule, miss.by)).collect()
}

fn tighten(model: &mut Model, rng: &mut Rng) {
    let takes_latest_starts =
        !model.is_uncertain() && model.tasks.iter().all(|it| it.modes[0].duration.levels().is_empty());
    for task in &mut model.tasks {
        task.deadline = rng.bool().then(|| rng.i64(0..6)).or(task.deadline);
        task.latest_start = (takes_latest_starts && rng.u8(..4) == 0).then(|| rng.i64(0..3)).or(task.latest_start);
    }
}

/// Whether some schedule that ends by [`LONGEST`] comes before `ranks`: its misses, their sum and its objective.
fn is_beaten(model: &Model, ranks: &[i64]) -> bool {
    let undated = Softened::of(model).base;
    let mut unstocked = undated.clone();
    for resource in &mut unstocked.resources {
        if let ResourceKind::Stock(stock) = &mut resource.kind {
            (stock.initial, stock.capacity) = (1000, None);
        }
    }
    // Every way to put the demands off.
    let mut ways = vec![(undated, Vec::new())];
    for (rule, _) in model.hard_dates().filter(|(rule, _)| matches!(rule, Rule::Delivery(..))) {
        let put_off = |(mut model, mut amounts): (Model, Vec<Time>), by| {
            Miss::new(rule, by).move_date(&mut model);
            amounts.push(by);
            (model, amounts)
        };
        ways = ways.iter().flat_map(|way| (0..=LONGEST).map(|by| put_off(way.clone(), by))).collect();
    }
    brute_force::schedules(&unstocked, LONGEST).iter().any(|schedule| {
        let own: Vec<_> =
            model.hard_dates().filter_map(|(rule, date)| Some(rule.limited_time(schedule)? - date)).collect();
        let objective = score(model, schedule);
        ways.iter().any(|(moved, amounts)| {
            let late = own.iter().chain(amounts).filter(|&&by| by > 0);
            let found = [&[late.clone().count() as i64, late.sum()], objective.values()].concat();
            found[..ranks.len()] < *ranks && check_schedule(moved, schedule).is_empty()
        })
    })
}

#[test]
fn no_schedule_misses_fewer_dates_or_by_less_or_is_better() {
    let (mut rng, mut unmet_count) = (Rng::with_seed(19), 0);
    for (label, mut model) in models(4, 3) {
        tighten(&mut model, &mut rng);
        let (plain, outcome) = (solve(&model), effort(&model));
        if plain.schedule.is_some() {
            assert_eq!(
                (outcome.status, outcome.schedule, outcome.unmet),
                (plain.status, plain.schedule, None),
                "{label}"
            );
            continue;
        }
        assert_eq!(outcome.status, Status::Infeasible, "{label}");
        if model.is_uncertain() {
            continue;
        }
        let Some((unmet, objective)) = outcome.unmet.as_ref().zip(outcome.objective.as_ref()) else {
            assert!(!is_beaten(&model, &[i64::MAX]), "{label}");
            continue;
        };
        unmet_count += 1;
        let may_stay_open =
            [Feature::Levels, Feature::SingleLevel, Feature::Deliveries].map(|it| model.features().has(it));
        assert!(unmet.is_fewest && unmet.is_least && (unmet.is_best || may_stay_open.contains(&true)), "{label}");
        assert!(unmet.misses.iter().all(|miss| !miss.sentences.is_empty()), "{label}");
        let mut ranks = vec![unmet.misses.len() as i64, unmet.misses.iter().map(|miss| miss.by).sum()];
        ranks.extend(objective.values().iter().filter(|_| unmet.is_best));
        assert!(!is_beaten(&model, &ranks), "{label}");
    }
    assert!(unmet_count > 35, "{unmet_count}");
}

/// Three tasks for one crane, of which "long" must go first to be on time.
fn crane() -> Model {
    let mut model = Model::new();
    let crane = model.add_resource(Resource::machine("crane"));
    for (name, length, deadline) in [("long", 5, 5), ("a", 1, 5), ("b", 1, 5)] {
        model.add_task(Task::new(name, length).uses(crane, 1).deadline(deadline));
    }
    model
}

#[test]
fn one_large_miss_comes_before_two_small_ones_and_has_its_cause() {
    let mut model = crane();
    model.tasks[1].deadline = Some(1);
    let outcome = effort(&model);
    let told = [
        r#""long" must end by 5, but does so at 7: 2 late."#,
        r#""a" takes 1, must end by 1 and waits for the start of the schedule."#,
        r#""b" takes 1, must end by 5 and waits for "crane", busy with "a"."#,
        r#""long" takes 5 and waits for "crane", busy with "b"."#,
    ];
    assert_eq!((outcome.misses().len(), &outcome.misses()[0].sentences[..]), (1, &told.map(String::from)[..]));
    assert_eq!((outcome.status_name().as_str(), outcome.bound), ("unmet", None));
}

#[test]
fn a_wait_that_time_off_swallows_is_not_given_as_the_cause() {
    let mut model = Model::new();
    let bob = model.add_resource(Resource::machine("Bob"));
    model.add_task(Task::new("other", 4).uses(bob, 1).deadline(4));
    let chain =
        [("a", 1), ("b", 1), ("c", 1), ("paint", 1), ("test", 1)].map(|it| model.add_task(Task::new(it.0, it.1)));
    model.links.extend(chain.windows(2).map(|pair| Link::new(pair[0], pair[1])));
    model[chain[3]].modes[0].uses.push((bob, 1));
    model[chain[4]] = Task::new("test", 1).breaks([(4, 6)]).deadline(2);
    let told = [
        r#""a" takes 1 and waits for the start of the schedule."#,
        r#"Then come "b", "c" and "paint", one after another, which take 3."#,
        r#""test" takes 1 and waits for the end of "paint", and then its own time off."#,
    ];
    assert_eq!(effort(&model).misses()[0].sentences[1..], told);
}

#[test]
fn the_models_own_objective_picks_among_equal_misses() {
    for heavy in 0..2 {
        let mut model = crane();
        model.tasks.remove(0);
        model.tasks.iter_mut().for_each(|task| task.deadline = Some(1));
        model.tasks[heavy].weight = 10;
        model.objective = Term::Completion.into();
        let outcome = effort(&model);
        assert_eq!(outcome.misses()[0].rule.task().unwrap().index(), 1 - heavy);
        assert_eq!((outcome.objective, outcome.unmet.unwrap().is_best), (Some(12.into()), true));
    }
}

#[test]
fn a_plan_gets_more_room_than_its_worst_case_where_it_needs_that() {
    let mut model = Model::new();
    let cure = model.add_task(Task::new("cure", 5));
    let strip = model.add_task(Task::new("strip", Duration::Uncertain { best: 1, worst: 4 }).deadline(4));
    // "strip" may be quick, so it cannot start before 4; and then it may be slow.
    model.add_link(Link::new(cure, strip).kind(LinkType::FinishToFinish));
    let outcome = effort(&model);
    assert_eq!(missed(&outcome), [(Rule::Deadline(strip), 4)]);
    assert!(outcome.schedule.unwrap().order.is_some());
}

#[test]
fn a_clash_that_no_date_is_in_is_told() {
    let mut model = crane();
    model.tasks[0].modes[0].uses[0].1 = 2;
    let outcome = effort(&model);
    let why = outcome.why.unwrap();
    assert!(outcome.schedule.is_none() && !why.suggests_best_effort);
    assert!(why.sentences[0].starts_with("No schedule exists even if") && why.sentences[1].contains("needs 2 of"));
}

#[test]
fn a_search_that_is_cut_short_claims_no_proof() {
    let mut rng = Rng::with_seed(1);
    let mut model = crate::random::job_shop(&mut rng, 30, 10);
    model.tasks.iter_mut().for_each(|task| task.deadline = Some(rng.i64(20..150)));
    let outcome = best_effort(&model, &Softened::of(&model), &options().work_limit(100_000), None).unwrap();
    assert_eq!(check_outcome(&model, &outcome), []);
    let unmet = outcome.unmet.unwrap();
    assert!(!unmet.is_fewest && !unmet.is_least && !unmet.is_best);
}
