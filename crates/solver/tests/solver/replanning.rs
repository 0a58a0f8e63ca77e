//! Solving again after a change: nothing that has begun moves, and little else.

use fastrand::Rng;
use gantline_model::{Interval, Model, Outcome, Placement, Schedule, Split, Status, Task, check_outcome};
use gantline_solver::{Options, Replanning};

use crate::{brute_force, features, random, richer, solve};

fn replan(model: &Model, earlier: &Schedule, now: i64) -> Outcome {
    let (replanning, mut options) = (Replanning::new(model, earlier, now).unwrap(), Options::new().threads(1));
    options.earlier = Some(replanning.earlier.clone().into());
    let mut outcome = solve(&replanning.model, &options);
    outcome.schedule.iter_mut().for_each(|schedule| replanning.restore(schedule));
    assert_eq!(check_outcome(model, &outcome), []);
    outcome
}

fn moves(earlier: &Schedule, later: &Schedule) -> usize {
    let place = |row: &Option<Placement>| row.as_ref().map(|at| (at.start, at.mode));
    earlier
        .tasks
        .iter()
        .zip(&later.tasks)
        .filter(|(before, after)| before.is_some() && place(before) != place(after))
        .count()
}

#[test]
fn an_unchanged_model_keeps_its_schedule_whenever_now_is() {
    let mut replanned = 0;
    for seed in 0..crate::seeds(300) {
        let rng = &mut Rng::with_seed(seed);
        let mut model = random::project(rng, 4, 1);
        if seed % 2 == 0 {
            features::mixed(&mut model, rng)
        } else {
            richer::mixed(&mut model, rng)
        }
        let first = solve(&model, &Options::new().threads(1));
        let Some(earlier) = first.schedule else { continue };
        let again = replan(&model, &earlier, rng.i64(0..=earlier.makespan()));
        assert_eq!((again.status, again.objective), (Status::Optimal, first.objective), "seed {seed}");
        assert_eq!(moves(&earlier, &again.schedule.unwrap()), 0, "seed {seed}");
        replanned += 1;
    }
    assert!(replanned > 50);
}

#[test]
fn a_changed_model_gets_its_best_schedule_with_the_fewest_moves() {
    let mut moved = 0;
    for seed in 0..crate::seeds(100) {
        let rng = &mut Rng::with_seed(seed);
        let mut model = random::project(rng, 4, 1);
        model.horizon = Some(14);
        let Some(earlier) = solve(&model, &Options::new().threads(1)).schedule else { continue };
        model.tasks[rng.usize(..4)].modes[0].duration = rng.i64(1..=5).into();
        let now = rng.i64(0..3);

        let start = |row: &Option<Placement>| row.as_ref().unwrap().start;
        let keeps_past = |later: &Schedule| {
            earlier.tasks.iter().zip(&later.tasks).all(|(before, after)| {
                if start(before) < now { start(after) == start(before) } else { start(after) >= now }
            })
        };
        let rank = |later: &Schedule| (later.makespan(), moves(&earlier, later));
        let truth = brute_force::schedules(&model, 14).iter().filter(|later| keeps_past(later)).map(rank).min();
        let later = replan(&model, &earlier, now).schedule;
        assert!(later.iter().all(keeps_past), "seed {seed}");
        assert_eq!(later.as_ref().map(rank), truth, "seed {seed}");
        moved += truth.map_or(0, |truth| truth.1);
    }
    assert!(moved > 20);
}

#[test]
fn the_past_is_not_rewritten() {
    let mut model = Model::new();
    let task = model.add_task(Task::new("a", 4));
    let earlier = Schedule::new(vec![Some(Placement::new(2, 4))]);
    (model[task].split, model[task].breaks) = (Split::OverBreaks, vec![Interval::new(1, 4)]);
    assert_eq!(replan(&model, &earlier, 3).status, Status::Infeasible);

    (model[task].split, model[task].breaks) = (Split::freely(), vec![Interval::new(4, 6)]);
    let later = replan(&model, &earlier, 10).schedule.unwrap();
    assert_eq!(later.get(task).unwrap().pieces, [Interval::new(2, 4), Interval::new(10, 12)]);
}

#[test]
fn a_split_task_without_an_upper_end_keeps_the_work_that_it_has_done() {
    let mut model = Model::new();
    model.add_task(Task::new("watch", gantline_model::Duration::AtLeast(1)).split(Split::freely()).earliest_end(6));
    model.horizon = Some(20);
    let earlier = Schedule::new(vec![Some(Placement::new(0, 6))]);
    assert_eq!(replan(&model, &earlier, 7).schedule, Some(earlier));
}
