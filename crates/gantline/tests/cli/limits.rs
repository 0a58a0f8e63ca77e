//! Stopping early. The times here only tell a limit that holds from one that is ignored.

use std::time::{Duration, Instant};

use serde_json::json;

use crate::support::{Run, hard_project, run, run_with_input, start};

/// Far above every limit set here, and well below the default one.
const PATIENCE: Duration = Duration::from_secs(20);

#[test]
fn the_time_limit_ends_the_search_with_the_best_so_far() {
    let began = Instant::now();
    let solved = run_with_input(&["solve", "-", "--json", "--time-limit", "1"], &hard_project()).exits(0);
    assert!(began.elapsed() < PATIENCE);
    assert_eq!(solved.json()["status"], "feasible");
    assert_eq!(solved.stderr, "", "progress is only for a terminal");
}

#[test]
fn the_time_limit_ends_pareto_with_the_points_so_far() {
    let began = Instant::now();
    let args = ["pareto", "-", "--objectives", "makespan,completion", "--json", "--time-limit", "1"];
    let front = run_with_input(&args, &hard_project()).exits(0).json();
    assert!(began.elapsed() < PATIENCE);
    assert_eq!(front["complete"], false);
    assert_eq!(front["points"][0]["proved"], false);
}

#[test]
fn the_time_limit_holds_while_input_is_awaited() {
    let awaiting: [&[&str]; 3] = [&["solve", "-"], &["explain", "-"], &["explain", "examples/bakery.json", "-"]];
    for command in awaiting {
        let mut child = start(&[command, &["--json", "--time-limit", "0.1"]].concat());
        let _open = child.stdin.take();
        let stopped = Run::of(child).exits(4);
        assert_eq!(stopped.json()["status"], "unknown");
        assert!(stopped.stderr.contains("being read"), "{stopped:?}");
    }
}

#[test]
fn any_long_time_limit_is_accepted() {
    for limit in ["none", "1e19", "1e300"] {
        let result = run(&["solve", "examples/bakery.json", "--json", "--time-limit", limit]).exits(0).json();
        assert_eq!(result["status"], "optimal", "{limit}");
    }
}

#[test]
fn one_thread_with_a_work_limit_repeats_itself() {
    let args = ["solve", "-", "--json", "--threads", "1", "--seed", "3", "--work-limit", "200000"];
    let [first, second] = [(); 2].map(|()| run_with_input(&args, &hard_project()).exits(0).json());
    assert_eq!(first["status"], "feasible");
    assert_eq!((&first["tasks"], &first["bound"]), (&second["tasks"], &second["bound"]));
}

#[test]
fn a_large_model_is_solved_and_explained_like_a_small_one() {
    let tasks: Vec<_> =
        (0..1500).map(|index| json!({"name": format!("t{index}"), "duration": 1 + index % 7})).collect();
    let solved = run_with_input(&["solve", "-", "--json"], &json!({"tasks": tasks}).to_string()).exits(0).json();
    assert_eq!((&solved["status"], &solved["objective"]), (&json!("optimal"), &json!(7)));
    let late = run_with_input(&["solve", "-"], &json!({"tasks": tasks, "horizon": 6}).to_string()).exits(3);
    assert!(late.stdout.contains("takes 7"), "{late:?}");
}

#[cfg(unix)]
mod ctrl_c {
    use std::io::Read;
    use std::thread::sleep;

    use super::*;
    use crate::support::{interrupt, start_with_input, wordy_model};

    #[test]
    fn the_first_prints_the_best_so_far() {
        let began = Instant::now();
        let child = start_with_input(&["solve", "-", "--json"], &hard_project());
        sleep(Duration::from_secs(2));
        interrupt(&child);
        assert_eq!(Run::of(child).exits(0).json()["status"], "feasible");
        assert!(began.elapsed() < PATIENCE);
    }

    #[test]
    fn the_second_ends_a_process_that_is_stuck() {
        let mut child = start_with_input(&["solve", "-"], &wordy_model());
        // It has begun to print, and cannot finish while nobody reads on.
        child.stdout.as_mut().unwrap().read_exact(&mut [0]).unwrap();
        let began = Instant::now();
        while child.try_wait().unwrap().is_none() && began.elapsed() < PATIENCE {
            interrupt(&child);
            sleep(Duration::from_millis(200));
        }
        Run::of(child).exits(130);
    }
}
