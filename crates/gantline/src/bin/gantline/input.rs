//! The files that subcommands read, where `-` is standard input.

use std::io;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use gantline::{Error, Format, Model, Outcome, ReadOptions};

use crate::output;

const STANDARD_INPUT: &str = "standard input";

/// A model file and how to read it.
#[derive(clap::Args)]
pub struct ModelArgs {
    /// The model's file, or - for standard input
    #[arg(value_name = "MODEL")]
    pub path: PathBuf,

    /// The model's format [default: recognised by content]
    #[arg(long, value_parser = one_of(Format::ALL.iter().map(|&format| (format.name(), format))))]
    format: Option<Format>,

    /// Which instance to read from a file that holds several, counted from 1
    #[arg(long, value_name = "N")]
    instance: Option<NonZeroUsize>,
}

impl ModelArgs {
    /// Reads the model and shows the reader's notes.
    ///
    /// The model is never freed: it is needed until the process ends, and freeing a large one takes
    /// time that counts against the time limit.
    pub fn load(&self) -> Result<&'static mut Model, Error> {
        let mut options = ReadOptions::default();
        options.format = self.format;
        options.instance = self.instance.map(NonZeroUsize::get);
        let loaded = if is_standard_stream(&self.path) {
            gantline::read_model_from(io::stdin().lock(), STANDARD_INPUT, &options)?
        } else {
            gantline::read_model(&self.path, &options)?
        };
        for note in &loaded.notes {
            output::tell(format_args!("note: {note}"));
        }
        Ok(Box::leak(Box::new(loaded.model)))
    }
}

pub fn load_result(path: &Path, model: &Model) -> Result<Outcome, Error> {
    if is_standard_stream(path) {
        gantline::read_result_from(io::stdin().lock(), STANDARD_INPUT, model)
    } else {
        gantline::read_result(path, model)
    }
}

pub fn is_standard_stream(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// Parses a flag's value by name, so that the help lists the names and an error suggests the nearest.
pub fn one_of<T: Copy + Send + Sync + 'static>(
    choices: impl IntoIterator<Item = (&'static str, T)>,
) -> impl TypedValueParser<Value = T> {
    let choices: Vec<_> = choices.into_iter().collect();
    PossibleValuesParser::new(choices.iter().map(|&(name, _)| name))
        .try_map(move |given| choices.iter().find(|(name, _)| *name == given).map(|&(_, value)| value).ok_or("unknown"))
}
