//! The benchmark writers through our readers, and what each writer refuses. `python/tests/test_exports.py` gives
//! the files for other solvers to those solvers.

use fastrand::Rng;
use gantline::OutputFormat::{self, *};
use gantline::{Export, Format, Link, LinkType, Mode, Model, Options, ReadOptions, Resource, ResourceId, Task, TaskId};

const BENCHMARKS: [(OutputFormat, Format); 8] = [
    (Psplib, Format::Psplib),
    (PsplibMultiMode, Format::Psplib),
    (Mmlib, Format::Psplib),
    (Patterson, Format::Patterson),
    (ProgenMax, Format::ProgenMax),
    (JobShop, Format::JobShop),
    (Taillard, Format::Taillard),
    (FlexibleJobShop, Format::FlexibleJobShop),
];

fn read(text: &str, format: Option<Format>) -> Model {
    let mut options = ReadOptions::default();
    options.format = format;
    gantline::read_model_from(text.as_bytes(), "export", &options).unwrap_or_else(|it| panic!("{it}\n{text}")).model
}

fn write(model: &Model, format: OutputFormat) -> Result<String, String> {
    let rendered = Export::model(model).render(format).map_err(|error| error.to_string())?;
    Ok(String::from_utf8(rendered.bytes).unwrap())
}

fn optimum(model: &Model) -> Option<i64> {
    let outcome = gantline::solve(model, &Options::new().threads(1)).unwrap();
    assert!(matches!(outcome.status, gantline::Status::Optimal | gantline::Status::Infeasible));
    outcome.objective.map(|score| score.value())
}

fn project(random: &mut Rng, format: OutputFormat) -> Model {
    let mut model = Model::new();
    let has_modes = matches!(format, PsplibMultiMode | Mmlib);
    let budget = has_modes.then(|| model.add_resource(Resource::stock("budget", random.i64(4..12), None)));
    let crews: Vec<_> =
        (0..random.usize(..3)).map(|it| model.add_resource(Resource::renewable(it.to_string(), 3))).collect();
    let count = random.usize(..7);
    for number in 0..count {
        let modes = (0..if has_modes { random.usize(1..4) } else { 1 }).map(|_| {
            let mode = crews.iter().fold(Mode::new(random.i64(0..4)), |mode, &crew| mode.uses(crew, random.i64(0..4)));
            budget.into_iter().fold(mode, |mode, budget| mode.consumes(budget, random.i64(0..4)))
        });
        let mut task = Task::with_modes(format!("task\n{number}"), modes.collect());
        if format == ProgenMax {
            task.release = random.i64(-6..4).max(0);
            task.deadline = (random.u8(..5) == 0).then(|| random.i64(4..14));
        }
        model.add_task(task);
    }
    let mut order: Vec<_> = (0..count).map(TaskId::new).collect();
    random.shuffle(&mut order);
    for later in 1..count {
        for _ in 0..random.usize(..3) {
            let mut link = Link::new(order[random.usize(..later)], order[later]);
            if format == ProgenMax {
                use LinkType::*;
                link.kind = [FinishToStart, StartToStart, FinishToFinish, StartToFinish][random.usize(..4)];
                link.min = random.i64(-3..3);
                link.max = (random.u8(..3) == 0).then(|| link.min + random.i64(0..6));
            }
            model.add_link(link);
        }
    }
    model
}

fn shop(random: &mut Rng, format: OutputFormat) -> Model {
    let mut model = Model::new();
    let mut machines: Vec<_> = (0..3).map(|it| model.add_resource(Resource::machine(it.to_string()))).collect();
    for job in 0..random.usize(1..4) {
        random.shuffle(&mut machines);
        let mut previous = None;
        for step in 0..if format == Taillard { 3 } else { random.usize(1..4) } {
            let choices = if format == FlexibleJobShop { &machines[..=step] } else { &machines[step..=step] };
            let mode = |&machine: &ResourceId| Mode::new(random.i64(0..6)).uses(machine, 1);
            let task = model.add_task(Task::with_modes(format!("{job} {step}"), choices.iter().map(mode).collect()));
            model.links.extend(previous.replace(task).map(|previous| Link::new(previous, task)));
        }
    }
    model
}

#[test]
fn a_benchmark_file_keeps_the_optimum_and_gains_its_dummies_only_once() {
    for (output, input) in BENCHMARKS {
        let is_shop = matches!(output, JobShop | Taillard | FlexibleJobShop);
        for seed in 0..60 {
            let model = (if is_shop { shop } else { project })(&mut Rng::with_seed(seed), output);
            let text = write(&model, output).unwrap();
            let once = read(&text, Some(input));
            assert_eq!(optimum(&once), optimum(&model), "{output:?}, seed {seed}\n{text}");
            let twice = read(&write(&once, output).unwrap(), Some(input));
            if is_shop {
                assert_eq!(twice.tasks, once.tasks, "{output:?}, seed {seed}");
                continue;
            }
            assert_eq!(twice, once, "{output:?}, seed {seed}\n{text}");
            // Other programs minimise the start of the sink.
            let mut by_sink = once;
            by_sink.objective = gantline::Term::End(TaskId::new(by_sink.tasks.len() - 1)).into();
            assert_eq!(optimum(&by_sink), optimum(&model), "{output:?}, seed {seed}\n{text}");
        }
    }
}

#[test]
fn a_rule_that_a_format_lacks_is_refused_by_name() {
    let task = |keys: &str| format!(r#"{{"tasks": [{{"name": "a", {keys}}}]}}"#);
    let plain = |keys: &str| {
        format!(r#"{{"tasks": [{{"name": "a", "duration": 1}}, {{"name": "b", "duration": 1}}], {keys}}}"#)
    };
    let resource = |keys: &str| plain(&format!(r#""resources": [{{"name": "r", {keys}}}]"#));
    let link = |keys: &str| plain(&format!(r#""links": [{{"from": "a", "to": "b", {keys}}}]"#));
    let benchmarks = BENCHMARKS.map(|(format, _)| format);
    let every = [&benchmarks[..], &[MiniZinc, Lp, Cnf]].concat();
    let untimed = [Psplib, Mmlib, Patterson, JobShop, FlexibleJobShop];
    let cases: &[(String, &[OutputFormat], &str)] = &[
        (task(r#""duration": {"best": 1, "worst": 2}"#), &every, "uncertain durations, which task \"a\" has"),
        (task(r#""duration": 2, "split": {}"#), &every, "pauses at any time"),
        (task(r#""duration": {"levels": [1, 2]}"#), &benchmarks, "criticality levels"),
        (task(r#""duration": {"min": 1, "max": 2}"#), &benchmarks, "duration ranges"),
        (task(r#""duration": 1, "optional": true"#), &benchmarks, "optional tasks"),
        (task(r#""duration": 1, "breaks": [[0, 1]]"#), &benchmarks, "breaks"),
        (task(r#""modes": [{"duration": 1}, {"duration": 2}]"#), &[Psplib, Patterson, ProgenMax, JobShop], "modes"),
        (task(r#""duration": 1, "release": 1"#), &untimed, "a release"),
        (task(r#""duration": 1, "deadline": 1"#), &untimed, "a deadline"),
        (task(r#""duration": 1"#), &[JobShop, Taillard, FlexibleJobShop], "one unit of one machine"),
        (task(r#""duration": 1"#), &[Cnf], "--within"),
        (plain(r#""horizon": 9"#), &untimed, "a horizon"),
        (plain(r#""objective": "completion""#), &benchmarks, "an objective other than the makespan"),
        (resource(r#""changes": [{"start": 0, "end": 1, "capacity": 0}]"#), &benchmarks, "changes of capacity"),
        (resource(r#""kind": "state""#), &benchmarks, "states, which resource \"r\" has"),
        (resource(r#""kind": "energy", "period": 2, "capacity": 1"#), &benchmarks, "energy"),
        (resource(r#""kind": "stock", "capacity": 1"#), &benchmarks, "a stock's capacity"),
        (resource(r#""kind": "stock""#), &[Patterson, ProgenMax, JobShop], "a stock"),
        (resource(r#""capacity": 2"#), &[JobShop, FlexibleJobShop], "a capacity other than 1"),
        (link(r#""max": 2"#), &untimed, "a maximum lag, which the link from \"a\" to \"b\" has"),
        (link(r#""min": -1"#), &untimed, "a lag"),
        (link(r#""type": "SS""#), &untimed, "finish-to-start"),
        (plain(r#""links": [{"from": "a", "to": "b"}, {"from": "b", "to": "a"}]"#), &untimed, "a cycle"),
    ];
    for (json, formats, cause) in cases {
        for &format in *formats {
            let error = write(&read(json, None), format).expect_err(json);
            assert!(error.contains(cause), "{format:?}, {json}: {error}");
        }
    }
}

#[test]
fn a_horizon_too_long_for_a_variable_in_each_period_is_refused() {
    let mut model = Model::new();
    let crew = model.add_resource(Resource::renewable("crew", 2));
    model.tasks.extend(["a", "b"].map(|name| Task::new(name, 4_000_000_000).uses(crew, 2)));
    model.horizon = Some(gantline::MAX_NUMBER);
    for format in [Lp, Cnf] {
        assert!(write(&model, format).unwrap_err().contains("a variable for each period up to 8000000000"));
    }
    assert!(Export::model(&model).render(MiniZinc).unwrap().notes[0].contains("32-bit"));
}

#[test]
fn a_note_warns_of_amounts_and_dates_past_32_bits() {
    let notes = |demand: i64, due: i64| {
        let mut model = Model::new();
        let power = model.add_resource(Resource::renewable("power", 2 * demand));
        model.tasks.extend(["a", "b", "c"].map(|name| Task::new(name, 2).uses(power, demand).due(due)));
        Export::model(&model).render(MiniZinc).unwrap().notes.join("\n")
    };
    assert_eq!(notes(1_000_000, 5), "");
    assert!(notes(1_000_000_000, 5).contains("may reach 5000000000"));
    assert!(notes(1, 3_000_000_000).contains("may reach 3000000000"));
}

#[test]
fn notes_say_what_a_benchmark_file_loses_and_a_result_is_refused() {
    let mut model = Model::new();
    model.add_task(Task::new("dig", 4).due(3));
    let notes = Export::model(&model).render(Patterson).unwrap().notes.join("\n");
    assert!(
        ["names are lost", "from 2", "due dates", "source and sink"].iter().all(|it| notes.contains(it)),
        "{notes}"
    );

    let outcome = gantline::solve(&model, &Options::new()).unwrap();
    for format in OutputFormat::MODEL_ONLY {
        assert!(Export::result(&model, &outcome).render(*format).unwrap_err().to_string().contains("not a result"));
    }
}
