//! The flags of `gantline solve`, for one file or several.

use std::path::PathBuf;

use super::input::{ReadArgs, one_of};
use super::objective::ObjectiveArgs;
use super::output::is_standard_stream;
use super::run::RunArgs;
use super::search::SearchArgs;
use crate::OutputFormat;

#[derive(clap::Args)]
pub struct Args {
    /// The model's file, or - for standard input; or several files and folders, to solve each
    #[arg(value_name = "MODEL", required = true)]
    pub models: Vec<PathBuf>,

    #[command(flatten)]
    pub reading: ReadArgs,

    #[command(flatten)]
    pub objective: ObjectiveArgs,

    #[command(flatten)]
    pub run: RunArgs,

    /// Write a new file, even in the model's own format [default: the model's file, with new dates]
    #[arg(long)]
    pub fresh: bool,

    #[command(flatten)]
    pub search: SearchArgs,

    #[command(flatten)]
    pub batch: BatchArgs,
}

impl Args {
    /// With an earlier result, `--now` tells what has begun in that, and is not for the reader.
    pub fn with_now_settled(mut self) -> Self {
        if self.search.replan.from.is_some() {
            self.search.replan.now = self.reading.now.take();
        }
        self
    }
}

const HEADING: &str = "Several files";

#[derive(clap::Args)]
pub struct BatchArgs {
    /// How many files to solve at once; 0 takes one for each core [default: 1]
    #[arg(short, long, value_name = "N", value_parser = clap::value_parser!(u16).range(..=1024), help_heading = HEADING)]
    pub jobs: Option<u16>,

    /// Write the summary to this CSV file, or with - print it instead of the table
    #[arg(long, value_name = "FILE", help_heading = HEADING)]
    csv: Option<PathBuf>,

    /// Write each file's result into this folder, as soon as it is known
    #[arg(long, value_name = "FOLDER", value_hint = clap::ValueHint::DirPath, help_heading = HEADING)]
    pub output_dir: Option<PathBuf>,

    /// The format of the results in --output-dir [default: json]
    #[arg(
        long,
        value_name = "NAME",
        requires = "output_dir",
        value_parser = one_of(OutputFormat::ALL.iter().map(|&format| (format.extension(), format))),
        help_heading = HEADING
    )]
    output_format: Option<OutputFormat>,
}

impl BatchArgs {
    /// These flags make a batch of even one file, so that a script's output does not depend on what a pattern matches.
    pub fn is_given(&self) -> bool {
        self.jobs.is_some() || self.csv.is_some() || self.output_dir.is_some()
    }

    pub fn format(&self) -> Option<OutputFormat> {
        self.output_dir.as_ref().map(|_| self.output_format.unwrap_or(OutputFormat::Json))
    }

    pub fn prints_csv(&self) -> bool {
        self.csv.as_deref().is_some_and(is_standard_stream)
    }

    pub fn csv_file(&self) -> Option<&PathBuf> {
        self.csv.as_ref().filter(|_| !self.prints_csv())
    }
}
