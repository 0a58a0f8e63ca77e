use gantline_model::{Link, LinkType, Mode, Model, Resource, Task, TaskId};

use super::*;

fn link(from: usize, to: usize) -> Link {
    Link::new(TaskId::new(from), TaskId::new(to))
}

fn project() -> Model {
    let mut model = Model::new();
    let first = model.add_resource(Resource::renewable("R1", 2));
    let second = model.add_resource(Resource::renewable("R2", 11));
    model.tasks = vec![
        Task::new("1", 0).deadline(0),
        Task::new("2", 3).uses(first, 2),
        Task::new("3", 4).uses(first, 1).uses(second, 7),
        Task::new("4", 12).uses(second, 9),
        Task::new("5", 0),
    ];
    model.links = vec![link(0, 1), link(0, 2), link(1, 3), link(2, 4), link(3, 4)];
    model
}

fn shop(first_machine: usize) -> Model {
    let mut model = Model::new();
    let machines = [0, 1, 2].map(|index| model.add_resource(Resource::machine(format!("M{}", first_machine + index))));
    let operations = [("J1.1", 0, 5), ("J1.2", 2, 13), ("J1.3", 1, 4), ("J2.1", 1, 7), ("J2.2", 0, 0), ("J2.3", 2, 16)];
    model.tasks = operations.map(|(name, machine, time)| Task::new(name, time).uses(machines[machine], 1)).into();
    model.links = vec![link(0, 1), link(1, 2), link(3, 4), link(4, 5)];
    model
}

#[test]
fn each_format_is_recognised_and_fits_no_other_reader() {
    for (format, text) in SAMPLES {
        assert_eq!(load(text).format, format);
        for &forced in Format::ALL {
            assert_eq!(read_with(text, Some(forced), None).is_ok(), forced == format, "{format} read as {forced}");
        }
    }
    assert_refused("\nDear reader,\nthis is a letter.\n", 2, "not recognised");
}

#[test]
fn format_names_parse_back_and_slips_get_a_suggestion() {
    for &format in Format::ALL {
        assert_eq!(format.to_string().parse(), Ok(format));
    }
    assert!("job-shop".parse::<Format>().unwrap_err().to_string().contains("did you mean \"jobshop\""));
}

#[test]
fn psplib_and_patterson_give_the_project() {
    for text in [PSPLIB, &PSPLIB.to_lowercase(), PATTERSON, &PATTERSON.replace('\n', " ")] {
        let loaded = load(text);
        assert_eq!((loaded.model, loaded.notes), (project(), vec![]));
    }
    assert_eq!(load(PATTERSON.replace(' ', "\n")).model, project());
}

#[test]
fn a_first_activity_that_is_no_dummy_is_not_fixed_at_zero() {
    assert_eq!(load("2 1\n4\n3 2 1 2\n5 4 0\n").model.tasks[0].deadline, None);
    assert_eq!(load("2 1\n4\n0 0 0\n5 4 1 1\n").model.tasks[0].deadline, None);
}

#[test]
fn psplib_faults_name_their_line() {
    assert_refused(PSPLIB.replace("):  5", "):  6"), 21, "activity 6");
    assert_refused(PSPLIB.replace("0   N", "2   N"), 25, "the demand of activity 1 for N1");
    assert_refused(PSPLIB.replace("0   D", "2   D"), 8, "doubly constrained resources are not supported");
    assert_refused(PSPLIB.replace("   2        1  ", "   2        3  "), 27, "expected mode 2 of activity 2, found 3");
    assert_refused(PSPLIB.replace("  3      1     4 ", "  4      1     4 "), 27, "the row of activity 3");
    assert_refused(PSPLIB.replace("  12  ", " 1.5  "), 28, "duration of activity 4 (a whole number), found \"1.5\"");
    assert_refused(PSPLIB.replace("2   11", "2   11  3"), 33, "unexpected \"3\"");
    assert!(load(PSPLIB.replace("3      0   ", "3      6   ")).notes[0].contains("release date of 6"));
}

#[test]
fn a_multi_mode_project_has_stocks_for_its_non_renewable_resources() {
    let mut model = Model::new();
    let crew = model.add_resource(Resource::renewable("R1", 4));
    let budget = model.add_resource(Resource::stock("N1", 13, None));
    model.tasks = vec![
        Task::new("1", 0).deadline(0),
        Task::with_modes("2", vec![Mode::new(2).uses(crew, 4).consumes(budget, 9), Mode::new(6).uses(crew, 1)]),
        Task::with_modes("3", vec![Mode::new(3).consumes(budget, 8), Mode::new(5).uses(crew, 2).consumes(budget, 4)]),
        Task::new("4", 0),
    ];
    model.links = vec![link(0, 1), link(0, 2), link(1, 3), link(2, 3)];
    assert_eq!(load(MULTI_MODE).model, model);
    assert_eq!(load(MULTI_MODE.replace('\t', "   ")).model, model);
    assert_refused(MULTI_MODE.replace("\t2\t6\t1\t0\n", ""), 19, "expected mode 2 of activity 2, found 3");
    assert_refused(MULTI_MODE.replace("\t2\t5\t2\t4\n", "\t2\t5\t2\n"), 21, "demand of activity 3 for N1");
}

#[test]
fn a_flexible_job_shop_has_a_mode_for_each_machine() {
    let mut model = Model::new();
    let [m1, m2, m3] = ["M1", "M2", "M3"].map(|name| model.add_resource(Resource::machine(name)));
    model.tasks = vec![
        Task::with_modes("J1.1", vec![Mode::new(5).uses(m3, 1), Mode::new(7).uses(m1, 1)]),
        Task::new("J1.2", 4).uses(m2, 1),
        Task::with_modes("J2.1", vec![Mode::new(6).uses(m1, 1), Mode::new(12).uses(m2, 1)]),
    ];
    model.links = vec![link(0, 1)];
    for average in ["1.67", "1,67", "2", ""] {
        let loaded = load(FLEXIBLE_SHOP.replace("1.67", average));
        assert_eq!((&loaded.model, loaded.notes.len()), (&model, 0), "{average}");
    }
    assert!(load("1 2 1.5\n2 2 0 5 1 7 1 1 4\n").notes[0].contains("numbered from 0"));
    assert_refused(FLEXIBLE_SHOP.replace("2 12", "0 12"), 3, "must be from 1 to 3, not 0");
    assert_refused(FLEXIBLE_SHOP.replace("1 2 4", "0"), 2, "the machine count of operation 2 of job 1");
    assert_refused(FLEXIBLE_SHOP.replace("1 2 4", "1 2 4 1"), 2, "unexpected \"1\"");
}

#[test]
fn patterson_faults_name_their_line() {
    assert_refused(PATTERSON.replace("9 1 5", "9 1 6"), 6, "a successor of activity 4 must be from 1 to 5, not 6");
    assert_refused(PATTERSON.replace("9 1 5", "9 1 4"), 6, "its own successor");
    assert_refused(PATTERSON.replace("2 11", "2 -11"), 2, "the capacity of R2");
}

#[test]
fn progen_max_lags_run_from_start_to_start() {
    let model = load(PROGEN_MAX).model;
    let lags = [(0, 1, 0), (0, 2, 0), (1, 2, 1), (1, 3, 3), (2, 1, -6), (2, 0, -20), (2, 3, 4)];
    assert_eq!(model.links, lags.map(|(from, to, lag)| link(from, to).kind(LinkType::StartToStart).min(lag)));
    assert_eq!(model.resources, [Resource::renewable("R1", 10)]);
    assert_eq!(model.tasks[0], Task::new("0", 0).deadline(0));
    assert_eq!(model.tasks[2], Task::new("2", 4).uses(gantline_model::ResourceId::new(0), 9));
    assert_refused(PROGEN_MAX.replace("[-6]", "-6"), 4, "a lag in brackets");
    assert_refused(PROGEN_MAX.replace("\t[4]", ""), 4, "the lag from activity 2 to 3");
}

#[test]
fn job_shop_dialects_give_the_same_shop() {
    assert_eq!(load(JOB_SHOP).model, shop(0));
    assert_eq!(load("2 3\n0 5.0 2 13 1 4 -1 -1\n\n1 7 0 0 2 16 -1 -1 # last\n").model, shop(0));
    let titled = load("instance tiny\n+++++\nTwo jobs (2x3)\n2 3\n0 5 2 13 1 4\n1 7 0 0 2 16\n+++++\n");
    assert_eq!((titled.model, titled.notes.len()), (shop(0), 1));
    let from_one = load("2 3\n1 5 3 13 2 4\n2 7 1 0 3 16\n");
    assert_eq!(from_one.model, shop(1));
    assert!(from_one.notes[0].contains("numbered from 1"));
    assert_refused(JOB_SHOP.replace("2 16", "3 16"), 4, "from 0 to 2, not 3");
}

#[test]
fn jobs_may_vary_in_length_and_revisit_a_machine() {
    let model = load("3 4\n0 5\n3 2 0 1 3 8\n0 6 3 9\n").model;
    assert_eq!(model.resources, [Resource::machine("M0"), Resource::machine("M3")]);
    assert_eq!(model.links, [link(1, 2), link(2, 3), link(4, 5)]);
    assert_refused("3 4\n0 5 -1 -1\n3 2 -1 -1\n0 6 3 9\n", 4, "cut short");
}

#[test]
fn taillard_files_hold_several_instances() {
    let first = load(TAILLARD);
    assert_eq!(first.model, shop(1));
    assert!(first.notes[0].contains("2 instances"));
    let second = read_with(TAILLARD, None, Some(2)).unwrap();
    assert_eq!((second.model.tasks.len(), second.notes.len()), (2, 0));
    for (text, instance) in [(TAILLARD, 0), (TAILLARD, 3), (JOB_SHOP, 2)] {
        assert!(read_with(text, None, Some(instance)).unwrap_err().message().contains("there is no instance"));
    }
    assert_eq!(load("2 3\n5 13 4\n7 0 16\n1 3 2\n2 1 3\n").model, shop(1));
    assert_refused(TAILLARD.replace("2 1 3", "2 1 2"), 8, "visits machine 2 twice");
}

#[test]
fn a_file_that_fits_two_formats_needs_the_option() {
    let text = "2 2\n1 1 0 0 0 0\n1 1 0 0\n";
    assert_refused(text, None, "--format");
    assert_eq!(read_with(text, Some(Format::Patterson), None).unwrap().model.tasks.len(), 2);
    assert_eq!(read_with(text, Some(Format::JobShop), None).unwrap().model.tasks.len(), 5);
}

#[test]
fn absurd_sizes_are_refused_in_the_header() {
    assert_refused("99999999999999999999 3\n0 1\n", 1, "from 1 to 1000000");
    assert_refused("3 4000000000\n0 1\n", 1, "to 100000");
    assert_refused("4000000000 5 0 0\n0 1 1 1 [0]\n", 1, "to 999998");
    assert_refused(PSPLIB.replace("):  5", "):  5000000000"), 3, "from 1 to 1000000");
    assert_refused(TAILLARD.replace(" 2 3 11", " 900000 90000 11"), 2, "limit of 1000000");
}

#[test]
fn trailing_junk_is_refused() {
    for (format, text) in SAMPLES {
        for junk in ["7\n", "the end\n", "0 1 1 1 2 1\n"] {
            assert!(read_with(format!("{text}{junk}"), None, None).is_err(), "{format} with {junk:?}");
        }
    }
}

#[test]
fn no_truncation_is_silently_misread() {
    for (format, text) in SAMPLES {
        let whole = load(text).model;
        for length in 0..text.len() {
            if let Ok(cut) = read_with(&text.as_bytes()[..length], None, None) {
                let is_noted = cut.notes.iter().any(|note| note.contains("no line end"));
                let is_in_last_number =
                    text[length..].trim_end_matches(['\n', '*']).bytes().all(|byte| byte.is_ascii_digit());
                assert!(cut.model == whole || is_noted && is_in_last_number, "{format} cut at {length}");
            }
        }
    }
}
