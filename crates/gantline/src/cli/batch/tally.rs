//! Takes the answers as they come: moves the progress bar, tells of errors, and prints the JSON lines in order.

use std::time::Duration;

use gantline_model::printable;
use indicatif::{ProgressBar, ProgressStyle};

use super::job::Answer;
use crate::cli::exit::Failure;
use crate::cli::output;

const TEMPLATE: &str = "[{bar:24}] {pos}/{len} files, {elapsed}  {wide_msg}";
const REDRAW_INTERVAL: Duration = Duration::from_millis(200);

pub struct Tally {
    /// Draws only where standard error is a terminal.
    bar: ProgressBar,
    answers: Vec<Option<Answer>>,
    /// Under `--json`: the first answer that is not printed yet.
    next_to_print: Option<usize>,
    printed: Result<(), Failure>,
}

impl Tally {
    pub fn new(files: usize, prints_json: bool) -> Self {
        let style = ProgressStyle::with_template(TEMPLATE).expect("the template is well formed").progress_chars("=> ");
        let bar = ProgressBar::new(files as u64).with_style(style);
        if !bar.is_hidden() {
            bar.enable_steady_tick(REDRAW_INTERVAL);
        }
        let answers = (0..files).map(|_| None).collect();
        Self { bar, answers, next_to_print: prints_json.then_some(0), printed: Ok(()) }
    }

    pub fn add(&mut self, position: usize, answer: Answer) {
        let name = printable(&answer.row.file);
        for note in &answer.notes {
            self.bar.suspend(|| output::tell(format_args!("note: {name}: {note}")));
        }
        if let Some(error) = &answer.error {
            self.bar.suspend(|| output::tell(format_args!("error: {error}")));
        }
        self.bar.set_message(format!("{name}: {}", answer.row.status));
        self.bar.inc(1);
        self.answers[position] = Some(answer);

        let Some(next) = &mut self.next_to_print else { return };
        while let Some(Some(answer)) = self.answers.get_mut(*next) {
            let line = answer.take_json_line();
            if self.printed.is_ok() {
                self.printed = self.bar.suspend(|| output::print(&line));
            }
            *next += 1;
        }
    }

    /// The answers in the order of their files, and whether every JSON line could be printed.
    pub fn finish(self) -> (Vec<Answer>, Result<(), Failure>) {
        self.bar.finish_and_clear();
        (self.answers.into_iter().flatten().collect(), self.printed)
    }
}
