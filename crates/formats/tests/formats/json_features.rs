use gantline_formats::{front_to_json, model_to_json, read_result, result_to_json};
use gantline_model::{
    Interval, Mode, Model, Objective, Outcome, Placement, Resource, Schedule, Score, Split, SplitLimits, Status, Sum,
    Task, Term,
};

use super::*;

#[test]
fn reads_and_writes_every_key() {
    let mut model = Model::new();
    let crew = model.add_resource(Resource::renewable("crew", 3).change(2, 4, 1).breaks([(5, 7), (12, 14)]));
    let booth = model.add_resource(Resource::machine("booth").setup("dark", "light", 9));
    let parts = model.add_resource(Resource::stock("parts", 2, Some(6)));
    let hours = model.add_resource(Resource::energy("hours", 7, 40));
    let oven = model.add_resource(Resource::state("oven"));
    let cut = model.add_task(Task::new("cut", 2..=5).provides(crew, 1).produces(parts, 4).cost(-3));
    let spray = Mode::new(1).name("spray").uses(booth, 1).uses(hours, 2).consumes(parts, 3).cost(8);
    let paint = Task::with_modes("paint", vec![spray, Mode::new(4).uses(crew, 2)]);
    model.add_task(paint.due(9).weight(2).family("dark").breaks([(0, 1)]).split(Split::OverBreaks));
    let bake = Task::new("bake", 6).states(oven, ["hot", "warm"]).optional().skip_cost(5).split(Split::freely());
    let mut limits = SplitLimits::default();
    (limits.min_piece, limits.min_pause, limits.min_pauses) = (1, 3, 5);
    (limits.max_piece, limits.max_pause, limits.max_pauses) = (Some(2), Some(4), Some(6));
    (limits.required, limits.holds) = (vec![Interval::new(7, 8)], true);
    let air = Task::with_modes("air", vec![Mode::new(9).name("outside")]).optional().split(limits);
    model.one_of = vec![vec![model.add_task(bake), model.add_task(air)]];
    model.objective =
        Objective::ranked([Sum::new([(Term::Makespan, 1), (Term::Tardiness, 10)]), Term::End(cut).into()]);
    assert_eq!(load(FEATURES).model, model);
    assert_eq!(model_to_json(&model), FEATURES);
}

#[test]
fn an_objective_keeps_its_form_and_gives_it_to_the_result() {
    let mut outcome = Outcome::new(Status::Unknown);
    outcome.bound = Some(3.into());
    for (objective, bound) in [(r#""cost""#, "3"), (r#"{"cost": 2}"#, "3"), (r#"["makespan"]"#, "[3]")] {
        let model = load(format!(r#"{{"tasks": [], "objective": {objective}}}"#)).model;
        assert!(model_to_json(&model).contains(&format!("\"objective\": {objective}\n")));
        assert!(result_to_json(&model, &outcome).contains(&format!("\"bound\": {bound},")));
    }
}

#[test]
fn faults_point_at_their_line() {
    let cases = [
        ("[[5, 7], [12, 14]]", "[5, 7]", 4, "a list of two times"),
        ("[12, 14]", "[12, 14, 15]", 4, "a list of two times"),
        ("[12, 14]", "[14, 12]", 4, "ends before it starts"),
        (r#""booth", "#, r#""booth", "capacity": 2, "#, 5, "setups need a capacity of 1"),
        (r#""kind": "stock", "#, "", 6, r#"kind "renewable" has no "initial""#),
        (r#""period": 7"#, r#""period": 0"#, 7, "from 1 to"),
        (r#", "capacity": 40"#, "", 7, r#"kind "energy" needs "capacity""#),
        (r#""max": 5"#, r#""max": 1"#, 11, "above its max"),
        (r#""produces""#, r#""uses""#, 11, r#"but a stock (for "consumes" and "produces")"#),
        (r#""due": 9"#, r#""cost": 9"#, 12, "give it in each mode"),
        (r#""split": "breaks""#, r#""split": true"#, 12, "an object of limits"),
        (r#""split": "breaks""#, r#""split": {}"#, 12, r#""split" object does not combine with the "setups""#),
        (r#""duration": 4, "#, "", 14, r#"a mode needs "duration""#),
        (r#"["hot", "warm"]"#, r#""hot""#, 16, "must be a list"),
        ("min_piece", "min_peice", 17, r#"did you mean "min_piece"?"#),
        (r#"["bake", "air"]"#, r#"["bake", "cut"]"#, 21, "not optional"),
        (r#"[["bake", "air"]]"#, r#"["bake", "air"]"#, 21, "must be a list"),
        ("tardiness", "tardyness", 22, r#"did you mean "tardiness"?"#),
        ("tardiness", "makespan", 22, "appears twice"),
        ("end:cut", "end:cutt", 22, r#"did you mean "cut"?"#),
    ];
    for (old, new, line, cause) in cases {
        assert_refused(FEATURES.replace(old, new), line, cause);
    }
}

#[test]
fn a_family_that_looks_misspelt_gets_a_note() {
    assert!(load(FEATURES).notes.is_empty());
    assert_eq!(
        load(FEATURES.replace(r#""family": "dark""#, r#""family": "Dark""#)).notes,
        [r#"no task has the family "dark", and no setup names "Dark"; is one misspelt?"#]
    );
}

#[test]
fn rows_carry_modes_pieces_and_absence() {
    let model = load(FEATURES).model;
    let mut paint = Placement::new(3, 9);
    (paint.mode, paint.pieces) = (1, vec![Interval::new(3, 5), Interval::new(7, 9)]);
    let mut outcome = Outcome::new(Status::Feasible);
    outcome.schedule = Some(Schedule::new(vec![Some(Placement::new(0, 2)), Some(paint), None, None]));
    outcome.objective = Some(Score::ranked(vec![9, 2]));
    let text = result_to_json(&model, &outcome);
    assert!(text.contains(r#"{"name": "paint", "start": 3, "end": 9, "mode": 1, "pieces": [[3, 5], [7, 9]]}"#));
    let touching = text.replace("[3, 5]", "[3, 4], [4, 5]").replace(r#""end": 2"#, r#""end": 2, "pieces": [[0, 2]]"#);
    for text in [text, touching] {
        assert_eq!(read_result(text.as_bytes(), "result", &model).unwrap(), outcome);
    }

    let front = front_to_json(&model, [&Term::Makespan.into(), &Term::Cost.into()], &[outcome.clone()], false, 0.5);
    let front: serde_json::Value = serde_json::from_str(&front).unwrap();
    assert_eq!(front["objectives"], serde_json::json!(["makespan", "cost"]));
    assert_eq!(read_result(front["points"][0].to_string().as_bytes(), "point", &model).unwrap(), outcome);
}
