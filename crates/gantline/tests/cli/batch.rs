//! `solve` on several files.

use std::fs;

use serde_json::Value;
use tempfile::TempDir;

use crate::support::{Run, hard_project, run, run_with_input};

const EASY: &str = r#"{"tasks": [{"name": "dig", "duration": 4}]}"#;
const INFEASIBLE: &str = r#"{"tasks": [{"name": "dig", "duration": 4, "deadline": 3}]}"#;
const BROKEN: &str = r#"{"tasks": [{"name": "dig", "duration": }]}"#;

struct Folder(TempDir);

impl Folder {
    fn of(files: &[(&str, &str)]) -> Self {
        let folder = tempfile::tempdir().unwrap();
        for (name, content) in files {
            let path = folder.path().join(name);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, content).unwrap();
        }
        Self(folder)
    }

    fn start(&self, args: &str) -> std::process::Child {
        crate::support::start_in(self.0.path(), &["solve"].into_iter().chain(args.split(' ')).collect::<Vec<_>>())
    }

    fn solve(&self, args: &str) -> Run {
        Run::of(self.start(args))
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }
}

fn lines(run: &Run) -> Vec<Value> {
    run.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

fn column(run: &Run, key: &str) -> Vec<String> {
    lines(run).iter().map(|line| line[key].as_str().unwrap().replace('\\', "/")).collect()
}

#[test]
fn a_bad_file_does_not_stop_the_rest() {
    let folder = Folder::of(&[("a", EASY), ("b", BROKEN), ("c", INFEASIBLE), ("d", EASY)]);
    let solved = folder.solve("a b missing c d").exits(2);
    let rows: Vec<Vec<_>> = solved.stdout.lines().map(|line| line.split_whitespace().take(6).collect()).collect();
    assert_eq!(rows[0], ["file", "status", "tasks", "objective", "bound", "gap"]);
    assert_eq!(rows[1], ["a", "optimal", "1", "4", "4", "0%"]);
    assert_eq!(rows[2..4], [["b", "error"], ["missing", "error"]]);
    assert_eq!([&rows[4][..2], &rows[5][..2]], [["c", "infeasible"], ["d", "optimal"]]);
    assert!(solved.stdout.contains("files      5 (2 error, 2 optimal, 1 infeasible)"), "{solved:?}");
    assert!(solved.stderr.starts_with(folder.solve("b").stderr.as_str()), "{solved:?}");
    assert!(solved.stderr.contains("error: missing: "), "{solved:?}");
}

#[test]
fn the_exit_code_is_that_of_the_gravest_file() {
    let folder = Folder::of(&[("a", EASY), ("b", EASY), ("c", INFEASIBLE), ("d", BROKEN)]);
    assert_eq!(folder.solve("a b").exits(0).stderr, "", "progress is only for a terminal");
    folder.solve("a c").exits(3);
    folder.solve("d c").exits(2);
}

#[test]
fn a_folder_gives_its_own_files_in_natural_order_and_each_once() {
    let names = ["in/j10", "in/j2", "in/j1", "in/.hidden", "in/deeper/j3", "bare/.hidden"];
    let solved = Folder::of(&names.map(|name| (name, EASY))).solve("in ./in/j2 bare --json --jobs 3").exits(2);
    assert_eq!(column(&solved, "file"), ["in/j1", "in/j2", "in/j10", "bare"]);
    assert_eq!(column(&solved, "status"), ["optimal", "optimal", "optimal", "error"]);
    assert!(lines(&solved)[3]["error"].as_str().unwrap().contains("holds no files"));
}

#[test]
fn a_json_line_is_the_result_of_that_file_alone() {
    let flags = ["--json", "--threads", "1", "--seed", "5"];
    let files = ["examples/bakery.json", "examples/two-sites.json"];
    let batch = run(&[&["solve", "-j", "2"], &files[..], &flags[..]].concat()).exits(0);
    assert_eq!(column(&batch, "file"), files);
    for (file, line) in files.into_iter().zip(lines(&batch)) {
        let alone = run(&[&["solve", file], &flags[..]].concat()).exits(0).json();
        assert_eq!((&line["objective"], &line["tasks"]), (&alone["objective"], &alone["tasks"]));
        run_with_input(&["check", file, "-"], &line.to_string()).exits(0);
    }
}

#[test]
fn each_file_has_the_whole_time_limit() {
    let folder = Folder::of(&[("a", &hard_project()), ("b", &hard_project()), ("c", EASY)]);
    let solved = folder.solve(". --json --time-limit 1").exits(0);
    assert_eq!(column(&solved, "status"), ["feasible", "feasible", "optimal"]);
    assert!(lines(&solved)[1]["seconds"].as_f64().unwrap() > 0.5);
}

#[test]
fn results_keep_their_names_and_folders() {
    let folder = Folder::of(&[("in/x/p.json", EASY), ("in/y/p.json", INFEASIBLE), ("in/y/q", BROKEN)]);
    folder.solve("in/x in/y --output-dir out --csv out/all.csv").exits(2);
    assert!(folder.read("out/x/p.json.json").contains("\"optimal\""));
    assert!(folder.read("out/y/p.json.json").contains("\"infeasible\""));
    assert!(!folder.0.path().join("out/y/q.json").exists());
    assert_eq!(folder.read("out/all.csv").lines().count(), 4);

    folder.solve("in/x/p.json --output-dir pages --output-format html").exits(0);
    assert!(folder.read("pages/p.json.html").contains("dig"));
}

#[test]
fn a_result_that_cannot_be_written_is_an_error_beside_the_outcome() {
    let folder = Folder::of(&[("a", EASY), ("b", EASY), ("out/b.json/in-the-way", "")]);
    let solved = folder.solve("a b --output-dir out --json").exits(2);
    assert_eq!(column(&solved, "status"), ["optimal", "optimal"]);
    assert!(lines(&solved)[1]["error"].as_str().unwrap().contains("b.json"));
}

#[test]
fn no_input_is_overwritten() {
    let folder = Folder::of(&[("a", EASY), ("a.json", EASY), ("plan.csv", "Name,Duration\ndig,4\n")]);
    folder.solve(". --output-dir .").is_refused_for("the batch reads it");
    folder.solve(". --csv plan.csv").is_refused_for("own file");
    assert_eq!(folder.read("a.json"), EASY);
    for _ in 0..2 {
        folder.solve(". --csv summary.csv").exits(0);
        assert_eq!(folder.read("summary.csv").lines().count(), 4, "an earlier summary is no model");
    }
}

#[test]
fn flags_apply_to_each_file() {
    let slower = r#"{"tasks": [{"name": "dig", "duration": 6}, {"name": "pour", "duration": 1}]}"#;
    let earlier = r#"{"tasks": [{"name": "dig", "start": 2, "end": 6}]}"#;
    let folder = Folder::of(&[("a", EASY), ("b", slower), ("earlier", earlier)]);
    let replanned = folder.solve(". --from earlier --now 3 --json").exits(0);
    assert_eq!(lines(&replanned).iter().map(|line| line["objective"].clone()).collect::<Vec<_>>(), [6, 8]);

    let solved = folder.solve("a b --objective end:pour,makespan --csv -").exits(2);
    assert!(solved.stdout.contains("\na,error,1,,,,,"), "{solved:?}");
    assert!(solved.stdout.contains("\nb,optimal,2,\"1, 6\",\"1, 6\",0,"), "{solved:?}");
    assert!(solved.stderr.starts_with("error: a: --objective"), "{solved:?}");
}

#[test]
fn clashing_flags_are_refused_before_any_work() {
    let folder = Folder::of(&[("a", EASY), ("b", EASY)]);
    folder.solve("a b -o all.json").is_refused_for("--output-dir");
    folder.solve("a -").is_refused_for("standard input");
    folder.solve("a b --json --csv -").is_refused_for("standard output");
    folder.solve("a b --csv nowhere/all.csv").is_refused_for("does not exist");
    folder.solve("a b --csv all.xlsx").is_refused_for(".csv");
    folder.solve("a b --output-dir a").is_refused_for("cannot write a");
    folder.solve("a b --output-format html").is_refused_for("--output-dir");
}

#[cfg(unix)]
mod unix {
    use std::io::{BufRead, BufReader};
    use std::process::Command;
    use std::time::Duration;

    use super::*;
    use crate::support::interrupt;

    #[test]
    fn names_stay_text() {
        let name = "=1+1,\"x\"\n\u{1b}[2J";
        let folder = Folder::of(&[(name, EASY)]);
        let csv = folder.solve(&format!("{name} --csv -")).exits(0).stdout;
        assert!(csv.contains("\n\"'=1+1,\"\"x\"\"\n\u{1b}[2J\",optimal,1,4,4,0,"), "{csv}");
        assert_eq!(lines(&folder.solve(&format!("{name} -j 1 --json")))[0]["file"], name);
        let table = folder.solve(".").exits(0).stdout;
        assert!(!table.contains('\u{1b}') && table.lines().nth(1).unwrap().contains("optimal"), "{table}");
    }

    #[test]
    fn a_file_that_never_arrives_uses_up_only_its_own_time() {
        let folder = Folder::of(&[("b", INFEASIBLE)]);
        assert!(Command::new("mkfifo").arg(folder.0.path().join("a")).status().unwrap().success());
        let solved = folder.solve("a b --json --time-limit 1").exits(4);
        assert_eq!(column(&solved, "status"), ["unknown", "infeasible"]);
        assert!(solved.stderr.contains("note: a: the time limit passed"), "{solved:?}");
    }

    #[test]
    fn ctrl_c_keeps_what_is_done() {
        let folder = Folder::of(&[("a", EASY), ("b", &hard_project()), ("c", EASY)]);
        let mut child = folder.start("a b c --json --csv all.csv --output-dir out");
        let mut output = BufReader::new(child.stdout.take().unwrap()).lines();
        assert!(output.next().unwrap().unwrap().contains("\"optimal\""));
        std::thread::sleep(Duration::from_secs(2));
        interrupt(&child);
        assert_eq!(output.count(), 2);
        Run::of(child).exits(130);
        let summary = folder.read("all.csv");
        let statuses: Vec<_> = summary.lines().skip(1).map(|line| line.split(',').nth(1).unwrap()).collect();
        assert_eq!(statuses, ["optimal", "feasible", "skipped"]);
        assert!(folder.read("out/b.json").contains("\"feasible\""));
    }
}
