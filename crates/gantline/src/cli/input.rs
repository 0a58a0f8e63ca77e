//! The files that subcommands read, where `-` is standard input.

use std::io;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use clap::builder::{PossibleValuesParser, TypedValueParser};

use super::output::{self, is_standard_stream};
use crate::{Error, Format, Model, Outcome, ReadOptions, Source};

const STANDARD_INPUT: &str = "standard input";

/// A model file and how to read it.
#[derive(clap::Args)]
pub struct ModelArgs {
    /// The model's file, or - for standard input
    #[arg(value_name = "MODEL")]
    pub path: PathBuf,

    #[command(flatten)]
    reading: ReadArgs,

    /// The reader's notes, once the model is loaded.
    #[arg(skip)]
    notes: OnceLock<Vec<String>>,

    /// Whether results are new files, even in the model's own format.
    #[arg(skip)]
    is_fresh: bool,

    /// The planner's file, once the model is loaded.
    #[arg(skip)]
    original: OnceLock<Option<Source>>,
}

/// How to read a model.
#[derive(Clone, clap::Args)]
pub struct ReadArgs {
    /// The model's format [default: recognised by content]
    #[arg(long, value_parser = one_of(Format::ALL.iter().map(|&format| (format.name(), format))))]
    format: Option<Format>,

    /// Which instance to read from a file that holds several, counted from 1
    #[arg(long, value_name = "N")]
    instance: Option<NonZeroUsize>,

    /// The encoding of text that is not Unicode, such as windows-1251 or shift_jis [default: windows-1252]
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,

    /// What a sheet's column holds, such as "Waits for=Predecessors" or Owner=ignore; may be repeated
    #[arg(long, value_name = "HEADING=ROLE")]
    column: Vec<String>,

    /// A sheet of capacities, with the columns Name and Max Units
    #[arg(long, value_name = "FILE")]
    pub resources: Option<PathBuf>,

    /// One resource's capacity, such as Crew=3 or Ann=50%; may be repeated
    #[arg(long, value_name = "NAME=UNITS")]
    capacity: Vec<String>,

    /// The project's first day, such as 2027-03-01; output then shows dates
    #[arg(long, value_name = "DATE")]
    start: Option<String>,

    /// The working days, such as mon-sat or mon,wed,fri [default: the file's, or mon-fri]
    #[arg(long, value_name = "DAYS")]
    week: Option<String>,

    /// Days off, such as 2027-03-26,2027-12-24..2027-12-31; may be repeated
    #[arg(long, value_name = "DATES")]
    holidays: Vec<String>,

    /// The status date, or a time: no work that is left starts before it. With --from, what started before it stays
    #[arg(long, value_name = "T")]
    pub now: Option<String>,

    /// Lift the limits of all resources, for the plain critical-path schedule
    #[arg(long)]
    ignore_resources: bool,
}

impl ReadArgs {
    pub fn options(&self) -> Result<ReadOptions, Error> {
        let in_flag = |flag: &'static str| move |cause: String| Error::Input(format!("{flag}: {cause}"));
        let mut options = ReadOptions::default();
        options.format = self.format;
        options.instance = self.instance.map(NonZeroUsize::get);
        options.encoding.clone_from(&self.encoding);
        options.now.clone_from(&self.now);
        options.ignore_resources = self.ignore_resources;
        self.start.iter().try_for_each(|text| options.dates.set_start(text)).map_err(in_flag("--start"))?;
        self.week.iter().try_for_each(|text| options.dates.set_week(text)).map_err(in_flag("--week"))?;
        self.holidays.iter().try_for_each(|text| options.dates.add_holidays(text)).map_err(in_flag("--holidays"))?;
        self.column.iter().try_for_each(|text| options.columns.set(text)).map_err(in_flag("--column"))?;
        if let Some(path) = &self.resources {
            options.capacities = crate::read_capacities(path, &options)?;
        }
        self.capacity.iter().try_for_each(|text| options.capacities.set(text)).map_err(in_flag("--capacity"))?;
        Ok(options)
    }
}

impl ModelArgs {
    pub fn new(path: PathBuf, reading: ReadArgs, is_fresh: bool) -> Self {
        Self { path, reading, notes: OnceLock::new(), is_fresh, original: OnceLock::new() }
    }

    /// Reads the model and shows the reader's notes.
    ///
    /// The model is never freed: it is needed until the process ends, and freeing a large one takes
    /// time that counts against the time limit.
    pub fn load(&self) -> Result<&'static mut Model, Error> {
        let options = self.reading.options()?;
        let loaded = if is_standard_stream(&self.path) {
            crate::read_model_from(io::stdin().lock(), STANDARD_INPUT, &options)?
        } else {
            crate::read_model(&self.path, &options)?
        };
        output::tell_notes(self.notes.get_or_init(|| loaded.notes));
        self.original.get_or_init(|| loaded.source.filter(|_| !self.is_fresh));
        Ok(Box::leak(Box::new(loaded.model)))
    }

    /// The files that the model is read from.
    pub fn paths(&self) -> Vec<&Path> {
        [self.path.as_path()].into_iter().chain(self.reading.resources.as_deref()).collect()
    }

    /// The file to write back.
    pub fn original(&self) -> Option<&Source> {
        self.original.get()?.as_ref()
    }

    pub fn notes(&self) -> &[String] {
        self.notes.get().map_or(&[], Vec::as_slice)
    }

    pub fn title(&self) -> String {
        title(&self.path)
    }
}

/// The file's name without its folder, which a page that is passed on should not give away.
pub fn title(path: &Path) -> String {
    let name = path.file_name().filter(|_| !is_standard_stream(path));
    name.map_or_else(|| "Schedule".to_owned(), |name| name.to_string_lossy().into_owned())
}

pub fn load_result(path: &Path, model: &Model) -> Result<Outcome, Error> {
    if is_standard_stream(path) {
        crate::read_result_from(io::stdin().lock(), STANDARD_INPUT, model)
    } else {
        crate::read_result(path, model)
    }
}

/// Parses a flag's value by name, so that the help lists the names and an error suggests the nearest.
pub fn one_of<T: Copy + Send + Sync + 'static>(
    choices: impl IntoIterator<Item = (&'static str, T)>,
) -> impl TypedValueParser<Value = T> {
    let choices: Vec<_> = choices.into_iter().collect();
    PossibleValuesParser::new(choices.iter().map(|&(name, _)| name))
        .try_map(move |given| choices.iter().find(|(name, _)| *name == given).map(|&(_, value)| value).ok_or("unknown"))
}
