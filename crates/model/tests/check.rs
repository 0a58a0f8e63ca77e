//! Each rule of the checker, on schedules that it must accept and schedules that it must reject.

use gantline_model::{
    Link, LinkType, Model, Outcome, Placement, Resource, ResourceId, Schedule, Score, Status, Task, TaskId, Time,
    check_outcome, check_schedule, score,
};

fn schedule(spans: &[(Time, Time)]) -> Schedule {
    Schedule::new(spans.iter().map(|&(start, end)| Some(Placement::new(start, end))).collect())
}

fn faults(model: &Model, schedule: &Schedule) -> Vec<String> {
    check_schedule(model, schedule).iter().map(ToString::to_string).collect()
}

/// Tasks `t0`, `t1`, … with these durations and demands on one crew.
fn crew_model(capacity: i64, tasks: &[(Time, i64)]) -> Model {
    let mut model = Model::new();
    let crew = model.add_resource(Resource::renewable("crew", capacity));
    for (index, &(duration, demand)) in tasks.iter().enumerate() {
        model.add_task(Task::new(format!("t{index}"), duration).uses(crew, demand));
    }
    model
}

#[test]
fn every_task_is_placed_in_a_mode_that_it_has() {
    let model = crew_model(2, &[(1, 1), (1, 1)]);
    assert_eq!(faults(&model, &schedule(&[(0, 1)])), ["the number of tasks is 1 in the schedule, but 2 in the model"]);
    let mut in_second_mode = Placement::new(0, 1);
    in_second_mode.mode = 1;
    assert_eq!(
        faults(&model, &Schedule::new(vec![None, Some(in_second_mode)])),
        [r#""t0" is missing from the schedule"#, r#""t1" has no mode 1"#]
    );
}

#[test]
fn durations_and_windows_hold() {
    let mut model = Model::new();
    model.add_task(Task::new("dig\n", 4).release(2).deadline(7));
    model.horizon = Some(8);
    assert!(faults(&model, &schedule(&[(2, 6)])).is_empty());
    assert!(faults(&model, &schedule(&[(3, 7)])).is_empty());
    assert_eq!(faults(&model, &schedule(&[(2, 5)])), [r#""dig\n" runs from 2 to 5, but its duration is 4"#]);
    assert_eq!(faults(&model, &schedule(&[(1, 5)])), [r#""dig\n" starts at 1, before its release at 2"#]);
    assert_eq!(faults(&model, &schedule(&[(4, 8)])), [r#""dig\n" ends at 8, after its deadline at 7"#]);
    assert_eq!(faults(&model, &schedule(&[(5, 9)]))[1], r#""dig\n" ends at 9, after the horizon at 8"#);
}

#[test]
fn each_link_type_measures_its_own_lag() {
    let linked = |kind, min, max| {
        let mut model = Model::new();
        let (a, b) = (model.add_task(Task::new("a", 2)), model.add_task(Task::new("b", 5)));
        model.add_link(Link::new(a, b).kind(kind).min(min).max(max));
        faults(&model, &schedule(&[(1, 3), (2, 7)]))
    };
    for (kind, lag) in [
        (LinkType::FinishToStart, -1),
        (LinkType::StartToStart, 1),
        (LinkType::FinishToFinish, 4),
        (LinkType::StartToFinish, 6),
    ] {
        assert!(linked(kind, lag, lag).is_empty(), "{kind:?}");
        assert_eq!(linked(kind, lag + 1, 9).len(), 1, "{kind:?}");
        assert_eq!(linked(kind, -9, lag - 1).len(), 1, "{kind:?}");
    }
    assert_eq!(
        linked(LinkType::FinishToStart, 0, 3),
        [r#""a" ends at 3 and "b" starts at 2: a lag of -1, where their link asks for at least 0"#]
    );
}

#[test]
fn touching_tasks_and_tasks_of_no_length_do_not_overload() {
    let model = crew_model(1, &[(3, 1), (3, 1), (0, 5), (6, 0)]);
    assert!(faults(&model, &schedule(&[(0, 3), (3, 6), (1, 1), (0, 6)])).is_empty());
}

#[test]
fn an_overload_names_the_tasks_that_hold_the_resource_then() {
    let model = crew_model(4, &[(9, 3), (1, 1), (2, 2), (2, 2)]);
    assert_eq!(
        faults(&model, &schedule(&[(0, 9), (1, 2), (2, 4), (8, 10)])),
        [
            r#""crew" is overloaded at 2: 5 in use by "t0", "t2", but its capacity is 4"#,
            r#""crew" is overloaded at 8: 5 in use by "t0", "t3", but its capacity is 4"#,
        ]
    );
    let crowded = faults(&crew_model(1, &[(1, 1); 8]), &schedule(&[(0, 1); 8]));
    assert!(matches!(&crowded[..], [only] if only.contains("8 in use") && only.contains("and 3 more")), "{crowded:?}");
}

#[test]
fn overloads_agree_with_counting_each_instant() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut rejected = 0;
    for _ in 0..2000 {
        let mut model = Model::new();
        let capacities = [random.i64(0..6), random.i64(2..6)];
        model.resources = capacities.iter().zip(["r0", "r1"]).map(|(&c, name)| Resource::renewable(name, c)).collect();
        let mut spans = Vec::new();
        for index in 0..random.usize(0..7) {
            let (start, duration) = (random.i64(0..8), random.i64(0..4));
            let task = Task::new(index.to_string(), duration);
            model.add_task((0..2).fold(task, |task, r| task.uses(ResourceId::new(r), random.i64(0..3))));
            spans.push((start, start + duration));
        }
        let found = faults(&model, &schedule(&spans));
        for (resource, capacity) in capacities.into_iter().enumerate() {
            let load = |time| -> i64 {
                let running = model.tasks.iter().zip(&spans).filter(|(_, span)| (span.0..span.1).contains(&time));
                running.map(|(task, _)| task.modes[0].uses[resource].1).sum()
            };
            let first_reported = found.iter().find(|text| text.starts_with(&format!("\"r{resource}\"")));
            match (0..12).find(|&time| load(time) > capacity) {
                Some(time) => assert!(first_reported.unwrap().contains(&format!("at {time}: {} in", load(time)))),
                None => assert_eq!(first_reported, None),
            }
        }
        rejected += usize::from(!found.is_empty());
    }
    assert!((200..1800).contains(&rejected), "both verdicts should be common, not {rejected} rejections");
}

#[test]
fn absurd_times_are_rejected_without_overflow() {
    let mut model = crew_model(1, &[(1, 1)]);
    let other = model.add_task(Task::new("other", 1).uses(ResourceId::new(0), 1));
    model.add_link(Link::new(TaskId::new(0), other).max(1));
    let extremes = [Time::MIN, -1, Time::MAX];
    let spans: Vec<_> = extremes.iter().flat_map(|&start| extremes.map(|end| (start, end))).collect();
    for &first in &spans {
        for &second in &spans {
            assert!(!faults(&model, &schedule(&[first, second])).is_empty(), "{first:?} {second:?}");
        }
    }
}

#[test]
fn status_objective_and_bound_fit_together() {
    let model = crew_model(1, &[(4, 1)]);
    let claims = |status, has_schedule: bool, objective: Option<i64>, bound: Option<i64>| {
        let mut outcome = Outcome::new(status);
        outcome.schedule = has_schedule.then(|| schedule(&[(1, 5)]));
        (outcome.objective, outcome.bound) = (objective.map(Score::from), bound.map(Score::from));
        check_outcome(&model, &outcome).iter().map(ToString::to_string).collect::<Vec<_>>().join("; ")
    };
    use Status::{Feasible, Infeasible, Optimal, Unknown};
    assert_eq!(claims(Optimal, true, Some(5), Some(5)), "");
    assert_eq!(claims(Feasible, true, Some(5), Some(4)), "");
    assert_eq!(claims(Feasible, true, Some(5), None), "");
    assert_eq!(claims(Unknown, false, None, Some(4)), "");
    assert_eq!(claims(Infeasible, false, None, None), "");
    assert_eq!(claims(Feasible, false, None, None), "the status is feasible, but there is no schedule");
    assert_eq!(claims(Unknown, false, Some(5), None), "the objective is given as 5, but there is no schedule");
    assert_eq!(claims(Infeasible, true, None, None), "the status is infeasible, but there is a schedule");
    assert_eq!(claims(Feasible, true, None, None), "the objective is not given; the schedule's is 5");
    assert_eq!(claims(Feasible, true, Some(4), None), "the objective is given as 4, but the schedule's is 5");
    assert_eq!(claims(Feasible, true, Some(5), Some(6)), "the bound 6 is above the objective 5");
    assert_eq!(claims(Optimal, true, Some(5), None), "the status is optimal, but there is no bound");
    assert_eq!(
        claims(Optimal, true, Some(5), Some(4)),
        "the status is optimal, but the bound 4 is below the objective 5"
    );
}

#[test]
fn a_model_without_tasks_scores_zero() {
    assert_eq!(score(&Model::new(), &Schedule::default()), Score::from(0));
}

#[test]
fn users_of_a_resource_with_setups_never_overlap_even_if_their_pair_is_not_listed() {
    let mut model = Model::new();
    let press = model.add_resource(Resource::machine("press").setup("x", "x", 1));
    model.add_task(Task::new("a", 1).uses(press, 1).family("x"));
    model.add_task(Task::new("b", 1).uses(press, 1));
    model.add_task(Task::new("more", 2).provides(press, 1));
    assert_eq!(faults(&model, &schedule(&[(0, 1), (0, 1), (0, 2)])).len(), 1);
    assert_eq!(faults(&model, &schedule(&[(0, 1), (1, 2), (0, 2)])).len(), 0);
}

#[test]
fn a_batch_has_one_family_one_span_of_time_and_a_capacity() {
    let mut model = Model::new();
    let oven = model.add_resource(Resource::batch("oven", 3));
    for (name, family, amount) in [("a", "x", 2), ("b", "x", 1), ("c", "x", 2), ("d", "y", 1)] {
        model.add_task(Task::new(name, 2).uses(oven, amount).family(family));
    }
    let is_valid = |starts: [Time; 4]| faults(&model, &schedule(&starts.map(|start| (start, start + 2)))).is_empty();
    assert!(is_valid([0, 0, 2, 4]));
    assert_eq!([[0, 1, 4, 6], [0, 2, 0, 4], [0, 2, 4, 0]].map(is_valid), [false; 3]);
}

#[test]
fn a_need_is_met_by_enough_free_people_with_the_skill() {
    let mut model = Model::new();
    let [ann, bob] = ["ann", "bob"].map(|name| model.add_resource(Resource::machine(name).skills(["weld"])));
    let cy = model.add_resource(Resource::machine("cy"));
    for name in ["a", "b"] {
        model.add_task(Task::new(name, 2).needs(gantline_model::Need::skill("weld")));
    }
    let is_valid = |teams: [Vec<ResourceId>; 2]| {
        let mut both = schedule(&[(0, 2), (1, 3)]);
        both.tasks.iter_mut().flatten().zip(teams).for_each(|(at, team)| at.assigned = vec![team]);
        faults(&model, &both).is_empty()
    };
    assert!(is_valid([vec![ann], vec![bob]]));
    assert_eq!([vec![ann], vec![cy], vec![], vec![bob, cy]].map(|team| is_valid([vec![ann], team])), [false; 4]);
}

#[test]
fn a_span_runs_from_its_first_member_to_its_last() {
    let mut model = crew_model(2, &[(1, 1), (2, 1)]);
    model.add_task(Task::span("job", [0, 1].map(TaskId::new)));
    let is_valid = |span| faults(&model, &schedule(&[(1, 2), (4, 6), span])).is_empty();
    assert_eq!([(1, 6), (0, 6), (1, 7), (4, 6)].map(is_valid), [true, false, false, false]);
}
