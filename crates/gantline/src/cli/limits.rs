//! The flags that bound and seed a search.

use std::time::Instant;

use crate::{Model, Options};

use super::interrupt;
use super::reserve::Reserve;
use super::time_limit::TimeLimit;

#[derive(clap::Args)]
pub struct LimitArgs {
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

impl LimitArgs {
    /// The options for a search that starts now, that Ctrl-C stops, and that keeps `reserve` back.
    pub fn options(&self, model: &Model, began: Instant, reserve: Reserve) -> Options {
        let options = self.unwatched_options(model, began, reserve);
        interrupt::stop_on_ctrl_c(&options.stop);
        options
    }

    /// As `options`, for a caller that sees to Ctrl-C itself.
    pub fn unwatched_options(&self, model: &Model, began: Instant, reserve: Reserve) -> Options {
        let mut options = Options::new().threads(self.threads.into()).seed(self.seed);
        options.work_limit = self.work_limit;
        options.time_limit = self.time_limit.left_for_solver(began, model, reserve);
        options
    }
}
