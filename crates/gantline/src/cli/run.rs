//! What the subcommands that search share: their limits, and where their answer goes.

use std::cell::LazyCell;
use std::path::PathBuf;
use std::time::Instant;

use crate::{Export, Model, OutputFormat};
use gantline_model::printable;

use super::exit::{Exit, Failure};
use super::input::ModelArgs;
use super::limits::LimitArgs;
use super::output;
use super::reserve::Reserve;

#[derive(clap::Args)]
pub struct RunArgs {
    /// Print the JSON result instead of the report
    #[arg(long)]
    pub json: bool,

    /// Also write the result to this file: .json, or for solve also .csv, .xlsx, .xml, .xer, .html or .svg
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,

    #[command(flatten)]
    pub limits: LimitArgs,
}

impl RunArgs {
    /// Reads the model. If the time limit passes first, the process ends with what `give_up` delivers.
    pub fn load(
        &self,
        source: &ModelArgs,
        formats: &[OutputFormat],
        began: Instant,
        give_up: impl FnOnce() -> Result<Exit, Failure> + Send,
    ) -> Result<&'static mut Model, Failure> {
        if let Some(path) = &self.output {
            output::check_destination(path, &source.paths(), formats)?;
        }
        let model = self.limits.time_limit.watch_reading(began, || source.load(), give_up)?;
        output::tell_notes(&output::check_format(model, source.original(), self.format())?);
        Ok(model)
    }

    /// The format of the file that is asked for.
    pub fn format(&self) -> Option<OutputFormat> {
        self.output.as_ref().and_then(OutputFormat::of)
    }

    /// For what is printed and for the file.
    pub fn reserve(&self) -> Reserve {
        Reserve::TEXT + Reserve::file(self.format())
    }

    /// The file comes first, since a pager may hold up standard output; if either fails, the other is still written.
    ///
    /// `export` stands for every format but JSON; without it, no such file is written.
    pub fn deliver(
        &self,
        json: impl FnOnce() -> String,
        export: Option<Export>,
        report: impl FnOnce() -> String,
    ) -> Result<(), Failure> {
        let json = LazyCell::new(json);
        let saved = self.output.as_ref().map_or(Ok(()), |path| {
            let name = printable(&path.to_string_lossy()).into_owned();
            match (self.format().unwrap_or(OutputFormat::Json), export) {
                (OutputFormat::Json, _) => gantline_formats::write_atomically(path, json.as_bytes())
                    .map_err(|cause| Failure::bad_input(format!("{name}: {cause}")))?,
                (_, Some(export)) => output::tell_notes(&output::write_result(export, path, || (*json).clone())?),
                (_, None) => output::tell(format_args!("note: there is no schedule, so {name} is not written")),
            }
            Ok(())
        });
        let printed = if self.json { output::print(&json) } else { output::print(&report()) };
        saved.and(printed)
    }
}
