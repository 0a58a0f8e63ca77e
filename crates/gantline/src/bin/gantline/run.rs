//! What the subcommands that search share: their limits, and where their answer goes.

use std::cell::LazyCell;
use std::path::PathBuf;
use std::time::Instant;

use gantline::{Model, Options};
use gantline_model::printable;

use crate::exit::{self, Exit, Failure};
use crate::input::ModelArgs;
use crate::time_limit::TimeLimit;
use crate::{interrupt, output};

#[derive(clap::Args)]
pub struct RunArgs {
    /// Print the JSON result instead of the report
    #[arg(long)]
    json: bool,

    /// Also write the JSON result to this file
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,

    /// The most seconds for the whole run, or "none"
    #[arg(long, value_name = "SECONDS", default_value = "60", allow_negative_numbers = true)]
    pub time_limit: TimeLimit,

    /// The most counted work, at roughly a microsecond a unit; repeatable with --threads 1
    #[arg(long, value_name = "UNITS")]
    work_limit: Option<u64>,

    /// The number of threads; 0 takes one for each core
    #[arg(long, value_name = "N", default_value_t = 0, value_parser = clap::value_parser!(u16).range(..=1024))]
    threads: u16,

    /// Seeds every random choice
    #[arg(long, value_name = "K", default_value_t = 0)]
    seed: u64,
}

impl RunArgs {
    /// Reads the model. If the time limit passes first, the process ends with what `give_up` delivers.
    pub fn load(
        &self,
        source: &ModelArgs,
        began: Instant,
        give_up: impl FnOnce() -> Result<Exit, Failure> + Send,
    ) -> Result<&'static mut Model, Failure> {
        if let Some(path) = &self.output {
            output::check_destination(path, &source.path)?;
        }
        let finish = || {
            output::tell("note: the time limit passed while the model was being read");
            exit::finish(give_up())
        };
        Ok(self.time_limit.watch_reading(began, || source.load(), finish)?)
    }

    /// The options for a search that starts now, and that Ctrl-C stops.
    pub fn options(&self, model: &Model, began: Instant) -> Options {
        let mut options = Options::new().threads(self.threads.into()).seed(self.seed);
        interrupt::stop_on_ctrl_c(&options.stop);
        options.work_limit = self.work_limit;
        options.time_limit = self.time_limit.left_for_solver(began, model, 1 + u32::from(self.output.is_some()));
        options
    }

    /// The file comes first, since a pager may hold up standard output; if either fails, the other is still written.
    pub fn deliver(&self, json: impl FnOnce() -> String, report: impl FnOnce() -> String) -> Result<(), Failure> {
        let json = LazyCell::new(json);
        let saved = self.output.as_ref().map_or(Ok(()), |path| {
            gantline_formats::write_atomically(path, json.as_bytes())
                .map_err(|cause| Failure::bad_input(format!("{}: {cause}", printable(&path.to_string_lossy()))))
        });
        let printed = if self.json { output::print(&json) } else { output::print(&report()) };
        saved.and(printed)
    }
}
