//! One file of a batch: reading it, solving it and writing its result. Whatever goes wrong stays in its answer.

use std::path::Path;
use std::sync::Arc;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use gantline_model::printable;
use gantline_report::BatchRow;
use serde_json::json;

use super::sources::Source;
use crate::cli::exit::{Exit, Failure};
use crate::cli::progress::Listener;
use crate::cli::reserve::Reserve;
use crate::cli::solve_args::Args;
use crate::cli::time_limit::PASSED_WHILE_READING;
use crate::cli::{ending, input, output, search};
use crate::{Error, Export, History, Loaded, Method, Model, Outcome, OutputFormat, ReadOptions, Status, StopHandle};

/// How often a wait for a file looks for Ctrl-C.
const POLL_INTERVAL: Duration = Duration::from_millis(20);

/// What every file of a batch is solved with.
pub struct Job<'a> {
    pub args: &'a Args,
    pub method: Method,
    pub reading: ReadOptions,
    /// The threads for one file, unless the user gives a number.
    pub share_of_cores: usize,
    pub stop: StopHandle,
}

/// What became of one file.
pub struct Answer {
    pub row: BatchRow,
    /// The exit code of a batch of this file alone.
    pub exit: Exit,
    /// Names the file. It may stand beside an outcome, if that could not be written.
    pub error: Option<String>,
    pub notes: Vec<String>,
    /// The JSON result, under `--json` and until it is printed.
    result: Option<String>,
}

impl Answer {
    /// The JSON result on one line, after the keys that a batch adds.
    fn json_line(&self) -> String {
        let mut line = format!("{{\"file\": {}", json!(self.row.file));
        if let Some(error) = &self.error {
            line += &format!(", \"error\": {}", json!(error));
        }
        match self.result.as_ref().and_then(|result| result.strip_prefix('{')) {
            // A line end within a string is escaped, so all of these are layout.
            Some(keys) => line + ", " + &keys.lines().map(str::trim_start).collect::<String>(),
            None => format!("{line}, \"status\": {}}}", json!(self.row.status)),
        }
    }

    /// Gives up the schedule, so that a long batch does not hold them all.
    pub fn take_json_line(&mut self) -> String {
        let line = self.json_line();
        self.result = None;
        line
    }
}

impl Job<'_> {
    pub fn answer(&self, source: &Source) -> Answer {
        let file = source.path.to_string_lossy().into_owned();
        let row = BatchRow { file, status: "skipped".to_owned(), ..BatchRow::default() };
        let mut answer = Answer { row, exit: Exit::Interrupted, error: None, notes: Vec::new(), result: None };
        if self.stop.is_stopped() {
            return answer;
        }
        if let Err(Failure { exit, message }) = ending::catching_panics(|| self.solve(source, &mut answer)) {
            let name = printable(&answer.row.file);
            let names_file = message.strip_prefix(&*name).is_some_and(|rest| rest.starts_with([':', ',']));
            answer.error = Some(if names_file { message } else { format!("{name}: {message}") });
            answer.exit = exit;
            if answer.row.seconds.is_none() {
                answer.row.status = "error".to_owned();
            }
        }
        answer
    }

    fn solve(&self, source: &Source, answer: &mut Answer) -> Result<(), Failure> {
        if let Some(cause) = &source.fault {
            return Err(Failure::bad_input(cause));
        }
        let began = Instant::now();
        let Some(Loaded { mut model, notes, source: original, .. }) = self.read(&source.path, began)? else {
            if !self.stop.is_stopped() {
                answer.notes.push(PASSED_WHILE_READING.to_owned());
                self.record(answer, &Model::new(), &mut Outcome::new(Status::Unknown), began);
            }
            return Ok(());
        };
        answer.row.tasks = Some(model.tasks.len());
        answer.notes.clone_from(&notes);
        let format = self.args.batch.format();
        let original = original.filter(|_| !self.args.fresh);
        output::check_format(&model, original.as_ref(), format)?;
        self.args.objective.apply(&mut model)?;
        answer.notes.extend(self.args.objective.slips(&model));
        let earlier = self.args.search.replan.load(&model, &mut answer.notes)?;

        let model = Arc::new(model);
        let reserve = Reserve::TEXT * self.args.run.json.into() + Reserve::file(format);
        let mut limits = self.args.run.limits.unwatched_options(&model, began, reserve).stop_with(&self.stop);
        if limits.threads == 0 {
            limits.threads = self.share_of_cores;
        }
        let options = self.args.search.configure(limits, self.method);
        let mut history = History::default();
        let record: Listener = Box::new(|so_far| history.record(so_far));
        let listener = (format == Some(OutputFormat::Html)).then_some(record);
        let mut outcome = search::run(Arc::clone(&model), earlier.clone(), &options, reserve, listener)?;
        self.record(answer, &model, &mut outcome, began);

        let Some(destination) = &source.destination else { return Ok(()) };
        if let Some(format) = format.filter(|format| format.needs_schedule() && outcome.schedule.is_none()) {
            answer.notes.push(format!("there is no schedule, so no {} is written", format.extension().to_uppercase()));
            return Ok(());
        }
        let title = input::title(&source.path);
        let export = Export::result(&model, &outcome).title(&title).notes(&notes).history(&history);
        let export = earlier.as_ref().map_or(export, |(schedule, now)| export.earlier(schedule, *now));
        let export = export.source(original.as_ref());
        answer.notes.extend(output::write_result(export, destination, || crate::result_to_json(&model, &outcome))?);
        Ok(())
    }

    fn record(&self, answer: &mut Answer, model: &Model, outcome: &mut Outcome, began: Instant) {
        outcome.seconds = began.elapsed().as_secs_f64();
        answer.exit = Exit::from(&*outcome);
        answer.result = self.args.run.json.then(|| crate::result_to_json(model, outcome));
        let row = &mut answer.row;
        row.status = outcome.status_name();
        row.seconds = Some(outcome.seconds);
        (row.objective, row.bound) = (outcome.objective.clone(), outcome.bound.clone());
    }

    /// `None` if the time limit or Ctrl-C comes first. Reading cannot be interrupted, so its thread is left behind.
    fn read(&self, path: &Path, began: Instant) -> Result<Option<Loaded>, Error> {
        let (sender, read) = mpsc::channel();
        let path = path.to_owned();
        let options = self.reading.clone();
        thread::spawn(move || drop(sender.send(crate::read_model(path, &options))));
        loop {
            let left = self.args.run.limits.time_limit.left_for_reading(began).unwrap_or(Duration::MAX);
            match read.recv_timeout(left.min(POLL_INTERVAL)) {
                Ok(loaded) => return loaded.map(Some),
                Err(RecvTimeoutError::Timeout) if left > POLL_INTERVAL && !self.stop.is_stopped() => {}
                Err(RecvTimeoutError::Timeout) => return Ok(None),
                Err(RecvTimeoutError::Disconnected) => return Err(ending::bug()),
            }
        }
    }
}
