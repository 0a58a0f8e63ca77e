//! Models with every feature go through each writer, reader, export and restriction. Each keeps the model whole, or
//! names what it declines or loses. `python/tests/test_every_feature.py` uses the same files.

use gantline::OutputFormat::{self, *};
use gantline::{Export, Model, Options, Outcome, ReadOptions, Task, TaskId};
use gantline_model::{Feature, Features, Keep, Restriction, check_schedule};

const FILES: [&str; 4] = [
    include_str!("rules.json"),
    include_str!("richer.json"),
    include_str!("levels.json"),
    include_str!("uncertain.json"),
];

fn read(bytes: &[u8], extension: &str) -> Model {
    gantline::read_model_from(bytes, &format!("model.{extension}"), &ReadOptions::default()).unwrap().model
}

fn models() -> [Model; 4] {
    FILES.map(|text| read(text.as_bytes(), "json"))
}

fn solved(model: &Model) -> Outcome {
    let outcome = gantline::solve(model, &Options::new().threads(1).work_limit(300_000)).unwrap();
    assert!(outcome.schedule.is_some(), "{outcome:?}");
    outcome
}

/// Whether a message names a feature, or a family of features that includes it.
fn names(message: &str, feature: Feature) -> bool {
    use Feature::*;
    let other_words: &[(&[Feature], &str)] = &[
        (&[Splitting, PausesOverBreaks], "pauses"),
        (&[Ranges, OpenRanges], "ranges"),
        (&[Changeovers, AttachedSetups], "setups"),
        (&[Optional, OneOf], "optional tasks"),
        (&[Optional, OneOf], "choices of modes and tasks"),
        (&[CapacityChanges], "changes of capacity"),
        (&[Providers], "provided capacity"),
        (&[Calendars], "breaks"),
        (&[Stocks, Production, StockCapacity, OverfullStocks, Deliveries, Energy, States], "stocks, energy and state"),
        (&[SingleLevel], "criticality levels"),
        (&[Horizon], "the horizon"),
        (&[Completion, Tardiness, Earliness, LateTasks, MaxLateness, Cost, TaskEnd, CompoundObjective], "objective"),
        (&[SetupTime, Peak, MeasureTerm], "objective"),
    ];
    message.contains(feature.name())
        || other_words.iter().any(|(features, words)| features.contains(&feature) && message.contains(words))
}

#[test]
fn the_models_have_every_feature_between_them() {
    let found = models().map(|model| model.features());
    let missing: Vec<_> = Feature::ALL.iter().filter(|&&feature| !found.iter().any(|it| it.has(feature))).collect();
    assert!(missing.is_empty(), "add {missing:?} to a model");
}

#[test]
fn json_keeps_models_and_results_whole() {
    for model in models() {
        assert_eq!(read(gantline::model_to_json(&model).unwrap().as_bytes(), "json"), model);
        let outcome = solved(&model);
        let text = gantline::result_to_json(&model, &outcome);
        let mut back = gantline::read_result_from(text.as_bytes(), "result", &model).unwrap();
        back.seconds = outcome.seconds;
        assert_eq!(back, outcome);
    }
}

#[test]
fn planners_files_bring_each_feature_back_or_note_its_loss() {
    for model in models() {
        let outcome = solved(&model);
        for format in [Csv, Xlsx, Mspdi] {
            let file = Export::result(&model, &outcome).render(format).unwrap();
            let notes = file.notes.join("\n");
            let back = read(&file.bytes, format.extension());
            let mut kept = back.features();
            // Project has one field for deadlines and due dates, which reads as a due date.
            if format == Mspdi && back.tasks.iter().any(|task| task.name == "sand" && task.due.is_some()) {
                kept = kept.and(&[Feature::Deadlines]);
            }
            // With its length fixed, a task's latest start is a deadline, and its earliest end a release.
            let any = |name, has: fn(&Task) -> bool| back.tasks.iter().any(|task| task.name == name && has(task));
            if any("hull", |task| task.deadline == Some(11)) && any("coat", |task| task.release > 0) {
                kept = kept.and(&[Feature::InnerLimits]);
            }
            // A lag that only conditional links have is lost with them.
            if model.links.iter().all(|link| link.max.is_none()) {
                kept = kept.and(&[Feature::MaximumLags]);
            }
            // One level means the same as a fixed duration.
            let lost = model.features().beyond(kept.and(&[Feature::SingleLevel]));
            let unnamed: Vec<_> = lost.filter(|&feature| !names(&notes, feature)).collect();
            assert!(unnamed.is_empty(), "{format:?} loses {unnamed:?}, and says: {notes}");
        }
    }
}

#[test]
fn pictures_show_every_present_task() {
    for model in models() {
        let outcome = solved(&model);
        for format in [Html, Svg] {
            let text = String::from_utf8(Export::result(&model, &outcome).render(format).unwrap().bytes).unwrap();
            assert!(model.tasks.iter().filter(|task| !task.optional).all(|task| text.contains(&task.name)));
        }
    }
}

#[test]
fn exports_decline_by_name_what_they_do_not_state() {
    let [rules, richer, levels, uncertain] = models();
    let mut unsplit = rules.clone();
    unsplit.tasks[3].split = gantline::Split::Never;
    for &format in OutputFormat::MODEL_ONLY {
        let is_for_solver = matches!(format, MiniZinc | Lp | Cnf);
        for (model, suits_solvers) in
            [(&rules, false), (&uncertain, false), (&levels, true), (&unsplit, true), (&richer, format == MiniZinc)]
        {
            let written = Export::model(model).render(format);
            assert_eq!(written.is_ok(), is_for_solver && suits_solvers, "{format:?}: {:?}", written.err());
            if let Err(error) = written {
                let error = error.to_string();
                assert!(model.features().beyond(Features::PROJECT).any(|it| names(&error, it)), "{error}");
                assert!(error.ends_with(" has"), "{error}");
            }
        }
    }
}

#[test]
fn a_restriction_is_whole_with_all_tasks_and_a_relaxation_with_fewer() {
    for model in models() {
        let all = || (0..model.tasks.len()).map(|task| (TaskId::new(task), Keep::Whole));
        assert_eq!(Restriction::new(&model, all().collect(), None).model, model);
        let schedule = solved(&model).schedule.unwrap();
        // The last task helps no other.
        let part = Restriction::new(&model, all().take(model.tasks.len() - 1).collect(), None);
        part.model.validate().unwrap();
        assert_eq!(check_schedule(&part.model, &part.narrow(&schedule)), []);
    }
}

#[test]
fn slack_and_clashes_cover_every_feature() {
    for mut model in models() {
        let schedule = solved(&model).schedule.unwrap();
        assert_eq!(check_schedule(&model, &gantline_explain::slack(&model, &schedule).latest), []);
        model.horizon = Some(2);
        let why = gantline_explain::why_in_full(&model, &Options::new().threads(1));
        assert!(why.is_minimal && why.tasks.len() < model.tasks.len(), "{why:?}");
    }
}
