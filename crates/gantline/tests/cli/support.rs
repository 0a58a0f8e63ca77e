//! Running the binary, and models to give it.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};

use serde_json::{Value, json};

/// A finished run.
#[derive(Debug)]
pub struct Run {
    pub code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Run {
    pub fn of(child: Child) -> Self {
        let output = child.wait_with_output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self { code: output.status.code(), stdout: text(output.stdout), stderr: text(output.stderr) }
    }

    #[track_caller]
    pub fn exits(self, code: i32) -> Self {
        assert_eq!(self.code, Some(code), "{self:?}");
        self
    }

    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap()
    }

    #[track_caller]
    pub fn is_refused_for(&self, cause: &str) {
        assert!(self.code == Some(2) && self.stdout.is_empty() && self.stderr.contains(cause), "{cause}: {self:?}");
    }
}

pub fn project_root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

/// Starts the binary in the project's root, with a pipe for each stream.
pub fn start(args: &[&str]) -> Child {
    start_in(&project_root(), args)
}

pub fn start_in(folder: &Path, args: &[&str]) -> Child {
    let mut command = Command::new(env!("CARGO_BIN_EXE_gantline"));
    command.args(args).current_dir(folder);
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

/// Starts the binary, and returns once it has taken all of `input` that the pipe cannot hold.
pub fn start_with_input(args: &[&str], input: &str) -> Child {
    let mut child = start(args);
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    child
}

pub fn run(args: &[&str]) -> Run {
    Run::of(start(args))
}

pub fn run_with_input(args: &[&str], input: &str) -> Run {
    Run::of(start_with_input(args, input))
}

/// Presses Ctrl-C.
#[cfg(unix)]
pub fn interrupt(child: &Child) {
    assert!(Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap().success());
}

/// A project with schedules that are easy to find, and an optimum far too hard to prove.
pub fn hard_project() -> String {
    let mut random = fastrand::Rng::with_seed(7);
    let resources = ["a", "b", "c", "d"];
    let tasks: Vec<_> = (0..150)
        .map(|index| {
            let uses: Value = resources.iter().map(|&name| (name, random.i64(1..=10))).collect();
            json!({"name": format!("t{index}"), "duration": random.i64(1..=50), "uses": uses})
        })
        .collect();
    json!({"resources": resources.map(|name| json!({"name": name, "capacity": 23})), "tasks": tasks}).to_string()
}

/// A trivial model whose every output is far more than a pipe holds.
pub fn wordy_model() -> String {
    let tasks: Vec<_> = (0..200).map(|index| json!({"name": format!("{index:x>5000}"), "duration": 1})).collect();
    json!({"tasks": tasks}).to_string()
}
