//! Models on which a search is apt to creep, overflow or overrun.

use fastrand::Rng;
use gantline_model::{
    Link, LinkType, MAX_NUMBER, Model, Objective, Resource, Setup, Split, SplitLimits, Status, Sum, Summand, Task,
    TaskId, Term,
};
use gantline_solver::Options;

use crate::{random, solve_unaudited};

/// A search that creeps along the horizon runs out of this much work.
fn answer(model: &Model) -> (Status, Option<i64>) {
    let outcome = solve_unaudited(model, &Options::new().threads(1).work_limit(300_000));
    (outcome.status, outcome.objective.map(|score| score.value()))
}

fn within(a: TaskId, b: TaskId, distance: i64) -> Link {
    Link::new(a, b).kind(LinkType::StartToStart).min(-distance).max(distance)
}

#[test]
fn an_empty_model_is_optimal() {
    assert_eq!(answer(&Model::new()), (Status::Optimal, Some(0)));
}

#[test]
fn a_positive_cycle_is_refuted_whatever_the_horizon() {
    let mut model = Model::new();
    let [a, b, _] =
        [("a", 1), ("b", 1), ("long", 1_000_000_000)].map(|(name, length)| model.add_task(Task::new(name, length)));
    model.add_link(Link::new(a, b));
    model.add_link(Link::new(b, a).min(-1));
    assert_eq!(answer(&model), (Status::Infeasible, None));
}

#[test]
fn a_tight_knot_inside_a_loose_component_is_refuted() {
    let mut model = Model::new();
    let crew = model.add_resource(Resource::renewable("crew", 2));
    let [a, b, c] = ["a", "b", "c"].map(|name| model.add_task(Task::new(name, 3).uses(crew, 1)));
    let long = model.add_task(Task::new("long", 400_000_000));
    model.links.extend([within(a, b, 2), within(b, c, 2), within(a, c, 2), within(long, a, 500_000_000)]);
    assert_eq!(answer(&model), (Status::Infeasible, None));
}

#[test]
fn a_knot_that_must_wait_for_a_long_task_is_proved() {
    let mut model = Model::new();
    let crew = model.add_resource(Resource::renewable("crew", 2));
    let [a, b] = ["a", "b"].map(|name| model.add_task(Task::new(name, 3).uses(crew, 1)));
    model.add_task(Task::new("long", 400_000_000).uses(crew, 1));
    model.add_link(within(a, b, 2));
    assert_eq!(answer(&model), (Status::Optimal, Some(400_000_003)));
}

#[test]
fn the_horizon_leaves_room_to_straddle_each_period() {
    let mut model = Model::new();
    let hours = model.add_resource(Resource::energy("hours", 5, 4));
    model.add_task(Task::new("a", 4).uses(hours, 2));
    model.add_task(Task::new("b", 3).uses(hours, 2));
    assert_eq!(answer(&model), (Status::Optimal, Some(16)));
}

#[test]
fn the_largest_numbers_do_not_overflow() {
    let mut model = Model::new();
    let crew = model.add_resource(Resource::renewable("crew", MAX_NUMBER));
    for (index, share) in [2, 2, 2, 2, 2].into_iter().enumerate() {
        model.add_task(Task::new(format!("t{index}"), MAX_NUMBER).uses(crew, MAX_NUMBER / share));
    }
    assert_eq!(answer(&model), (Status::Optimal, Some(3 * MAX_NUMBER)));
}

#[test]
fn bounds_that_creep_do_not_outlast_the_work_limit() {
    let mut model = Model::new();
    let task = model.add_task(Task::new("a", 2));
    (model[task].due, model.objective) =
        (Some(1_000_000_000), Sum::new([(Term::Makespan, 1), (Term::Earliness, 1)]).into());
    let outcome = solve_unaudited(&model, &Options::new().threads(1).work_limit(50_000));
    assert_eq!(outcome.objective, Some(1_000_000_000.into()));
    assert!(outcome.statistics.work < 60_000);
}

#[test]
fn limits_on_splitting_that_cannot_be_met_are_refuted_beside_a_long_task() {
    let mut model = Model::new();
    let mut limits = SplitLimits::default();
    (limits.max_piece, limits.max_pauses) = (Some(2_000), Some(1));
    let [cut, long] =
        [("cut", 5_000), ("long", 1_000_000)].map(|(name, length)| model.add_task(Task::new(name, length)));
    (model[cut].split, model[long].split) = (Split::Anywhere(Box::new(limits)), Split::freely());
    model.add_link(within(cut, long, 5));
    assert_eq!(answer(&model), (Status::Infeasible, None));
}

#[test]
fn a_front_may_reach_a_makespan_of_zero() {
    let mut model = Model::new();
    let task = model.add_task(Task::new("a", 2));
    (model[task].optional, model[task].skip_cost) = (true, 5);
    let front = gantline_solver::pareto(&model, [&Term::Cost.into(), &Term::Makespan.into()], &Options::new()).unwrap();
    let points: Vec<Vec<i64>> =
        front.points.iter().map(|point| point.objective.as_ref().unwrap().values().to_vec()).collect();
    assert_eq!((points, front.is_complete), (vec![vec![0, 2], vec![5, 0]], true));
}

#[test]
fn one_thread_repeats_itself_under_a_work_limit() {
    let model = random::job_shop(&mut Rng::with_seed(1), 20, 20);
    let run = || solve_unaudited(&model, &Options::new().threads(1).seed(7).work_limit(40_000));
    let (first, second) = (run(), run());
    assert_eq!(first.status, Status::Feasible);
    assert_eq!((first.schedule, first.bound), (second.schedule, second.bound));
}

#[test]
fn an_absent_blocking_task_may_be_longer_than_the_horizon() {
    let mut model = Model::new();
    model.add_task(Task::new("long", 3).blocking().optional());
    model.add_task(Task::new("short", 1));
    model.horizon = Some(2);
    let outcome = crate::solve(&model, &Options::new().threads(1).search(gantline_solver::Search::Vsids));
    assert_eq!((outcome.status, outcome.objective), (Status::Optimal, Some(1.into())));
}

#[test]
fn wide_ranges_do_not_stand_in_the_way_of_a_proof() {
    let mut model = Model::new();
    let machine = model.add_resource(Resource::machine("machine"));
    for number in 0..40 {
        let name = format!("t{number}");
        model.add_task(if number < 2 {
            Task::new(name, 3).uses(machine, 1).due(3)
        } else {
            Task::new(name, 1..=10_000_000_000)
        });
    }
    model.objective = Term::Tardiness.into();
    assert_eq!(answer(&model), (Status::Optimal, Some(3)));
}

#[test]
fn a_latest_start_does_not_limit_the_end_of_a_task_that_pauses() {
    let mut model = Model::new();
    let machine = model.add_resource(Resource::machine("machine"));
    model.add_task(Task::new("long", 5).uses(machine, 1).split(Split::freely()).latest_start(0));
    model.add_task(Task::new("urgent", 2).uses(machine, 1).release(1).deadline(3));
    assert_eq!(answer(&model), (Status::Optimal, Some(7)));
}

#[test]
fn a_blocking_task_without_work_can_part_two_families() {
    let mut model = Model::new();
    let [there, back] = [("x", "y"), ("y", "x")].map(|(from, to)| Setup::new(from, to, 0).forbidden());
    let line = model.add_resource(Resource::machine("line").changeover(there).changeover(back));
    model.add_task(Task::new("a", 2).uses(line, 1).family("x"));
    model.add_task(Task::new("b", 2).uses(line, 1).family("y"));
    model.add_task(Task::new("rinse", 0).uses(line, 1).blocking());
    assert_eq!(answer(&model), (Status::Optimal, Some(5)));
}

#[test]
fn a_rank_that_is_out_of_reach_claims_no_bound_that_delay_could_beat() {
    let mut model = Model::new();
    let task = model.add_task(Task::new("a", 1));
    let late = model.add_measure("late", [Summand::start(task).times(-1_000_000_000)]);
    model.horizon = Some(1000);
    model.objective = Objective::ranked([Term::Cost.into(), late.into()]);
    let bound = solve_unaudited(&model, &Options::new().threads(1)).bound.unwrap();
    assert!(bound.values()[1] <= -999_000_000_000);
}
