//! A model or a result as a file for people and for their own programs.

use std::path::Path;
use std::time::Duration;

use gantline_export::Written;
use gantline_formats::{Sheet, check_mspdi, check_xer, result_to_mspdi_with_notes, result_to_xer};
use gantline_report::{Page, Step, html_page, svg_chart, terminal_report};

use crate::review::reviewed;
use crate::solve::check_as_claimed;
use crate::{Error, Format, Model, Outcome, Schedule, Source, Time, files};

/// A kind of file that can be written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum OutputFormat {
    /// The JSON model or result.
    Json,
    /// A task sheet as text.
    Csv,
    /// A task sheet as an Excel workbook.
    Xlsx,
    /// Microsoft Project XML. It needs a schedule and a start date.
    Mspdi,
    /// A page that works offline. It needs a result.
    Html,
    /// A Gantt chart. It needs a result.
    Svg,
    /// A MiniZinc model. This and those below hold a model, not a result, and refuse one that they cannot express.
    MiniZinc,
    /// An integer program in LP format.
    Lp,
    /// DIMACS clauses that are satisfiable just if there is a schedule. It needs a [horizon](Model::horizon).
    Cnf,
    /// A PSPLIB project with one mode for each task.
    Psplib,
    /// A PSPLIB project with modes and budgets.
    PsplibMultiMode,
    /// An MMLIB project. It shares its extension with [`PsplibMultiMode`](Self::PsplibMultiMode), which that names.
    Mmlib,
    /// A project in Patterson's layout.
    Patterson,
    /// A ProGen/max project with minimum and maximum lags.
    ProgenMax,
    /// A job shop in the OR-Library layout.
    JobShop,
    /// A job shop in Taillard's layout.
    Taillard,
    /// A flexible job shop.
    FlexibleJobShop,
    /// A Primavera P6 project. It needs a schedule and a start date.
    Xer,
}

impl OutputFormat {
    /// Every format that can hold a result.
    pub const ALL: &[Self] = &[Self::Json, Self::Csv, Self::Xlsx, Self::Mspdi, Self::Html, Self::Svg, Self::Xer];

    /// The other formats, which hold only a model.
    pub const MODEL_ONLY: &[Self] = &[
        Self::MiniZinc,
        Self::Lp,
        Self::Cnf,
        Self::Psplib,
        Self::PsplibMultiMode,
        Self::Mmlib,
        Self::Patterson,
        Self::ProgenMax,
        Self::JobShop,
        Self::Taillard,
        Self::FlexibleJobShop,
    ];

    /// Without the dot.
    pub const fn extension(self) -> &'static str {
        match self {
            Self::Json => "json",
            Self::Csv => "csv",
            Self::Xlsx => "xlsx",
            Self::Mspdi => "xml",
            Self::Xer => "xer",
            Self::Html => "html",
            Self::Svg => "svg",
            Self::MiniZinc => "mzn",
            Self::Lp => "lp",
            Self::Cnf => "cnf",
            Self::Psplib => "sm",
            Self::PsplibMultiMode | Self::Mmlib => "mm",
            Self::Patterson => "rcp",
            Self::ProgenMax => "sch",
            Self::JobShop => "jsp",
            Self::Taillard => "tai",
            Self::FlexibleJobShop => "fjs",
        }
    }

    /// The format that a file's extension names, in any letter case. A name without one is JSON.
    pub fn of(path: impl AsRef<Path>) -> Option<Self> {
        let Some(extension) = path.as_ref().extension() else { return Some(Self::Json) };
        let mut formats = Self::ALL.iter().chain(Self::MODEL_ONLY).copied();
        formats.find(|format| extension.eq_ignore_ascii_case(format.extension()))
    }

    /// Whether a result in this format is `source` itself, written back.
    pub(crate) fn is_that_of(self, source: &Source) -> bool {
        let pairs = [
            (Self::Csv, Format::Csv),
            (Self::Xlsx, Format::Xlsx),
            (Self::Mspdi, Format::Mspdi),
            (Self::Xer, Format::Xer),
        ];
        pairs.contains(&(self, source.format()))
    }

    /// Whether a result without a schedule gives no file.
    #[cfg(feature = "cli")]
    pub(crate) fn needs_schedule(self) -> bool {
        matches!(self, Self::Mspdi | Self::Xer)
    }

    /// Finds out before a search whether this format can hold a result of `model`. The error names the task or
    /// resource that it cannot hold, and the notes say what the file will lack.
    ///
    /// Writing can still fail for what only the schedule tells, such as an end after the format's last date.
    pub fn check(self, model: &Model) -> Result<Vec<String>, Error> {
        model.validate()?;
        self.check_valid(model)
    }

    /// As [`check`](Self::check), for a model that is known to be well formed.
    pub(crate) fn check_valid(self, model: &Model) -> Result<Vec<String>, Error> {
        let verdict = match self {
            // These have no limit on sizes or dates, and an escape for every character.
            Self::Json | Self::Html | Self::Svg => Ok(Vec::new()),
            Self::Csv => Ok(Vec::from_iter(lost_in_csv(model))),
            Self::Xlsx => Sheet::check_model_fits_xlsx(model, true).map(|()| Vec::new()),
            Self::Mspdi => check_mspdi(model),
            Self::Xer => check_xer(model),
            Self::MiniZinc
            | Self::Lp
            | Self::Cnf
            | Self::Psplib
            | Self::PsplibMultiMode
            | Self::Mmlib
            | Self::Patterson
            | Self::ProgenMax
            | Self::JobShop
            | Self::Taillard
            | Self::FlexibleJobShop => Err(format!("a .{} file holds a model, not a result", self.extension())),
        };
        verdict.map_err(Error::Request)
    }
}

/// How the objective and the bound moved during a solve, for a page to draw.
#[derive(Clone, Debug, Default)]
pub struct History(Vec<Step>);

impl History {
    /// Adds an answer that [`solve_with`](crate::solve_with) has reported.
    pub fn record(&mut self, so_far: &Outcome) {
        let [objective, bound] = [&so_far.objective, &so_far.bound].map(|score| Some(score.as_ref()?.value()));
        self.0.push(Step { seconds: so_far.seconds, objective, bound });
    }
}

/// What to write: a model, or a result of it.
///
/// ```
/// use gantline::{Export, Model, Options, OutputFormat, Task};
///
/// let mut model = Model::new();
/// model.add_task(Task::new("dig", 4));
/// let outcome = gantline::solve(&model, &Options::new())?;
/// let sheet = Export::result(&model, &outcome).render(OutputFormat::Csv)?;
/// assert!(sheet.bytes.ends_with(b"1,dig,4,0,4,1\n"));
/// # Ok::<(), gantline::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Export<'a> {
    model: &'a Model,
    outcome: Option<&'a Outcome>,
    title: &'a str,
    notes: &'a [String],
    history: &'a [Step],
    earlier: Option<(&'a Schedule, Time)>,
    source: Option<&'a Source>,
}

/// The content of a file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Rendered {
    /// What to write.
    pub bytes: Vec<u8>,
    /// What the format could not hold, for the user to see.
    pub notes: Vec<String>,
}

impl<'a> Export<'a> {
    /// A model without a schedule, for JSON, a sheet, another solver or a benchmark format.
    pub fn model(model: &'a Model) -> Self {
        Self { model, outcome: None, title: "Schedule", notes: &[], history: &[], earlier: None, source: None }
    }

    /// An outcome of `model`, for any format in [`OutputFormat::FOR_RESULTS`].
    pub fn result(model: &'a Model, outcome: &'a Outcome) -> Self {
        Self { outcome: Some(outcome), ..Self::model(model) }
    }

    /// Heads a page or a chart, and names a new XER project.
    pub fn title(self, title: &'a str) -> Self {
        Self { title, ..self }
    }

    /// Shown on a page, such as those that came with the model.
    pub fn notes(self, notes: &'a [String]) -> Self {
        Self { notes, ..self }
    }

    /// Drawn on a page.
    pub fn history(self, history: &'a History) -> Self {
        Self { history: &history.0, ..self }
    }

    /// The planner's file that the model was read from, as [`Loaded::source`](crate::Loaded::source) has it. A result in
    /// the same format is then that file with new dates. Without a source, every file is a new one.
    ///
    /// ```
    /// use gantline::{Export, Options, OutputFormat};
    ///
    /// let sheet = "Name;Duration;Start;Cost\nDig;2;;500\n";
    /// let loaded = gantline::read_model_from(sheet.as_bytes(), "site", &Default::default())?;
    /// let outcome = gantline::solve(&loaded.model, &Options::new())?;
    /// let file = Export::result(&loaded.model, &outcome).source(loaded.source.as_ref()).render(OutputFormat::Csv)?;
    /// assert!(file.bytes.starts_with(b"Name;Duration;Start;Cost;Finish;"));
    /// # Ok::<(), gantline::Error>(())
    /// ```
    pub fn source(self, source: Option<&'a Source>) -> Self {
        Self { source, ..self }
    }

    /// What a [replan](crate::replan()) started from. A page or a chart shows what has moved since.
    pub fn earlier(self, earlier: &'a Schedule, now: Time) -> Self {
        Self { earlier: Some((earlier, now)), ..self }
    }

    /// The command's report on an outcome that has passed the checker. A fresh solve in plain numbers, such as that
    /// of a benchmark, is not worth the time that its critical chain takes.
    #[doc(hidden)]
    pub fn report(self, time_limit: Option<Duration>) -> String {
        let Some(page) = self.outcome.map(|outcome| self.page(outcome)) else { return String::new() };
        let draw = |page: &Page| terminal_report(page, time_limit);
        if self.model.clock.is_some() || self.earlier.is_some() { reviewed(page, draw) } else { draw(&page) }
    }

    /// The file's content. Fails if the outcome does not pass [`check`](crate::check) but for the misses that it
    /// lists, or if the format needs more.
    pub fn render(self, format: OutputFormat) -> Result<Rendered, Error> {
        let Self { model, outcome, .. } = self;
        match outcome.map(|outcome| check_as_claimed(model, outcome)).transpose()?.as_deref() {
            Some([violation, ..]) => {
                return Err(Error::Request(format!("the result does not fit the model: {violation}")));
            }
            Some([]) => {}
            None => model.validate()?,
        }
        if let Some((source, outcome)) = self.source.filter(|source| format.is_that_of(source)).zip(outcome) {
            let written = gantline_formats::write_back(source, model, outcome.schedule.as_ref(), &|| self.slack());
            return written.map(|(bytes, notes)| Rendered { bytes, notes }).map_err(Error::Request);
        }
        let result = || outcome.ok_or_else(|| Error::Request(format!("a .{} file needs a result", format.extension())));
        let text = match format {
            OutputFormat::Csv | OutputFormat::Xlsx => return self.sheet(format),
            OutputFormat::Json => match outcome {
                Some(outcome) => gantline_formats::result_to_json(model, outcome),
                None => gantline_formats::model_to_json(model),
            },
            OutputFormat::Mspdi => {
                let (text, notes) = result_to_mspdi_with_notes(model, result()?).map_err(Error::Request)?;
                return Ok(Rendered { bytes: text.into_bytes(), notes });
            }
            OutputFormat::Xer => {
                let name = self.title.rsplit_once('.').map_or(self.title, |(stem, _)| stem);
                let (bytes, notes) = result_to_xer(model, result()?, name).map_err(Error::Request)?;
                return Ok(Rendered { bytes, notes });
            }
            OutputFormat::Html => reviewed(self.page(result()?), html_page),
            OutputFormat::Svg => reviewed(self.page(result()?), svg_chart),
            OutputFormat::MiniZinc => return self.translate("MiniZinc", gantline_export::minizinc),
            OutputFormat::Lp => return self.translate("an integer program", gantline_export::lp),
            OutputFormat::Cnf => return self.translate("DIMACS CNF", gantline_export::cnf),
            OutputFormat::Psplib => return self.translate("single-mode PSPLIB", gantline_export::psplib_single),
            OutputFormat::PsplibMultiMode => return self.translate("multi-mode PSPLIB", gantline_export::psplib_multi),
            OutputFormat::Mmlib => return self.translate("MMLIB", gantline_export::mmlib),
            OutputFormat::Patterson => return self.translate("a Patterson project", gantline_export::patterson),
            OutputFormat::ProgenMax => return self.translate("ProGen/max", gantline_export::progen_max),
            OutputFormat::JobShop => return self.translate("a job shop", gantline_export::job_shop),
            OutputFormat::Taillard => return self.translate("a Taillard job shop", gantline_export::taillard),
            OutputFormat::FlexibleJobShop => {
                return self.translate("a flexible job shop", gantline_export::flexible_job_shop);
            }
        };
        Ok(Rendered { bytes: text.into_bytes(), notes: Vec::new() })
    }

    /// Writes the format that the extension names, replacing the file whole or not at all. Returns
    /// [`Rendered::notes`].
    pub fn write(self, path: impl AsRef<Path>) -> Result<Vec<String>, Error> {
        let path = path.as_ref();
        let unknown = || Error::Request(format!("the extension of {path:?} names no format that can be written"));
        let rendered = self.render(OutputFormat::of(path).ok_or_else(unknown)?)?;
        files::write(path, &rendered.bytes)?;
        Ok(rendered.notes)
    }

    fn translate(self, title: &str, write: fn(&Model) -> Result<Written, String>) -> Result<Rendered, Error> {
        let refuse = |cause: &str| Error::Request(format!("cannot write {title}: {cause}"));
        if self.outcome.is_some() {
            return Err(refuse("the format holds a model, not a result"));
        }
        let Written { text, notes } = write(self.model).map_err(|cause| refuse(&cause))?;
        Ok(Rendered { bytes: text.into_bytes(), notes })
    }

    /// Of each task. Empty without a schedule.
    fn slack(self) -> Vec<Option<Time>> {
        let of_outcome = |outcome: &Outcome| {
            Some(gantline_explain::slack(&outcome.model_as_met(self.model), outcome.schedule.as_ref()?).slack)
        };
        self.outcome.and_then(of_outcome).unwrap_or_default()
    }

    fn sheet(self, format: OutputFormat) -> Result<Rendered, Error> {
        let schedule = self.outcome.and_then(|outcome| outcome.schedule.as_ref());
        let sheet = match format {
            OutputFormat::Xlsx => Sheet::for_workbook(self.model, schedule, &self.slack()),
            _ => Sheet::new(self.model, schedule),
        };
        let mut notes = sheet.notes().to_vec();
        if format == OutputFormat::Xlsx {
            Sheet::check_model_fits_xlsx(self.model, false).map_err(Error::Request)?;
            sheet.check_fits_xlsx().map_err(Error::Request)?;
        } else {
            notes.extend(lost_in_csv(self.model));
        }
        if self.outcome.is_some() && schedule.is_none() {
            notes.push("there is no schedule, so the sheet has no Start and Finish".to_owned());
        }
        let bytes = match format {
            OutputFormat::Xlsx => sheet.to_xlsx().map_err(Error::Request)?,
            _ => sheet.to_csv().into_bytes(),
        };
        Ok(Rendered { bytes, notes })
    }

    fn page(self, outcome: &'a Outcome) -> Page<'a> {
        let Self { model, title, notes, history, .. } = self;
        let (earlier, now) = self.earlier.unzip();
        Page { title, notes, history, earlier, now: now.unwrap_or(0), ..Page::new(model, outcome) }
    }
}

/// Text files for spreadsheets cannot hold the character 0.
fn lost_in_csv(model: &Model) -> Option<String> {
    let of_tasks = model.tasks.iter().flat_map(|task| task.outline.iter().chain([&task.name]));
    let mut names = of_tasks.chain(model.resources.iter().map(|resource| &resource.name));
    let first = gantline_model::printable(names.find(|name| name.contains('\0'))?);
    Some(format!("CSV cannot hold the character U+0000, so it becomes U+FFFD in names such as \"{first}\""))
}
