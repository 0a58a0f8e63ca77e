//! `gantline generate`

use gantline::generate::{Factory, JobShop, MixedCriticality, Overbooked, Program, Project};

use crate::support::{Run, run, run_with_input};

fn generate(flags: &str) -> Run {
    run(&["generate"].into_iter().chain(flags.split(' ')).collect::<Vec<_>>())
}

#[test]
fn the_defaults_are_the_library_s() {
    for (family, model) in [
        ("project", Project::default().generate(9)),
        ("jobshop", JobShop::default().generate(9)),
        ("criticality", MixedCriticality::default().generate(9)),
        ("program", Program::default().generate(9)),
        ("factory", Factory::default().generate(9)),
        ("overbooked", Overbooked::default().generate(9)),
    ] {
        let printed = generate(&format!("{family} --seed 9")).exits(0).stdout;
        let loaded = gantline::read_model_from(printed.as_bytes(), family, &Default::default()).unwrap();
        assert_eq!(loaded.model, model.unwrap(), "{family}");
    }
}

#[test]
fn every_flag_changes_the_model() {
    let lags = "--tasks=9 --max-duration=7 --width=3 --tightness=1 --allow-infeasible";
    for (family, flags) in [
        ("project", "--resources=2 --resource-factor=1 --resource-strength=1 --max-lags=1 --seed=1"),
        ("project --max-lags=0.5", lags),
        ("jobshop", "--jobs=3 --machines=3 --max-duration=7"),
        ("criticality", "--machines=2 --levels=5 --stretch=elongating --max-ratio=3 --max-lags=0"),
        ("criticality", lags),
        ("program", "--tasks=20 --platform=b --branching=2 --branching=6-8"),
        ("factory", "--orders=3 --stages=2 --machines=3 --families=2 --operators=2 --load=2 --due-factor=3"),
        ("factory", "--shift=480 --max-duration=7 --max-setup=0 --flow"),
        ("overbooked", "--requests=9 --stations=3 --alternatives=1 --load=2"),
        ("overbooked", "--max-duration=7 --max-slack=0 --max-cost=1"),
    ] {
        let plain = generate(family).exits(0).stdout;
        for flag in flags.split(' ') {
            assert!(generate(&format!("{family} {flag}")).exits(0).stdout != plain, "{family} {flag}");
        }
    }
}

#[test]
fn each_family_can_be_solved() {
    for flags in [
        "project --tasks 12 --max-lags 1 --tightness 1",
        "jobshop --jobs 4 --machines 3",
        "criticality --tasks 7 --stretch elongating --tightness 1",
        "program --tasks 20 --platform b",
        "factory --orders 3 --stages 2",
        "overbooked --requests 8 --max-slack 10",
    ] {
        let result = run_with_input(&["solve", "-", "--json"], &generate(flags).exits(0).stdout).exits(0).json();
        assert_eq!(result["status"], "optimal", "{flags}");
    }
}

#[test]
fn a_file_takes_the_place_of_standard_output() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("shop.json");
    std::fs::write(&path, "old").unwrap();
    assert_eq!(run(&["generate", "jobshop", "-o", path.to_str().unwrap()]).exits(0).stdout, "");
    assert_eq!(std::fs::read_to_string(&path).unwrap().trim_end(), generate("jobshop").stdout.trim_end());
}

#[test]
fn bad_flags_are_refused_by_name() {
    generate("project --resource-factor -1").is_refused_for("--resource-factor must be from 0 to 1, not -1");
    generate("project --tightness 1").is_refused_for("need --max-lags above 0");
    generate("program --branching 3..5").is_refused_for("a range such as 3-5");
    generate("program --branching 5-3").is_refused_for("--branching must give the smaller number first");
    generate("factory --due-factor 0.5").is_refused_for("--due-factor must be from 1 to 100, not 0.5");
    generate("jobshop -o shop.txt").is_refused_for("must end in .json");
}
