//! `gantline convert`

use std::path::PathBuf;

use crate::{Export, MAX_NUMBER, OutputFormat, Time, files};

use super::exit::{Exit, Failure};
use super::input::{ModelArgs, one_of};
use super::objective::ObjectiveArgs;
use super::output;

/// Those that hold a model without a schedule.
pub const FORMATS: [(&str, OutputFormat); 14] = [
    ("json", OutputFormat::Json),
    ("csv", OutputFormat::Csv),
    ("xlsx", OutputFormat::Xlsx),
    ("minizinc", OutputFormat::MiniZinc),
    ("lp", OutputFormat::Lp),
    ("cnf", OutputFormat::Cnf),
    ("psplib", OutputFormat::Psplib),
    ("psplib-mm", OutputFormat::PsplibMultiMode),
    ("mmlib", OutputFormat::Mmlib),
    ("patterson", OutputFormat::Patterson),
    ("progen-max", OutputFormat::ProgenMax),
    ("jobshop", OutputFormat::JobShop),
    ("taillard", OutputFormat::Taillard),
    ("fjsp", OutputFormat::FlexibleJobShop),
];

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    model: ModelArgs,

    /// Write to this file instead of standard output
    ///
    /// Unless --to is given, its extension names the format: .json, .csv or .xlsx; .mzn, .lp or .cnf for other
    /// solvers; .sm, .mm, .rcp, .sch, .jsp, .tai or .fjs for the benchmark formats.
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,

    /// The format to write [default: by the extension of -o, or json]
    #[arg(long, value_name = "FORMAT", value_parser = one_of(FORMATS))]
    to: Option<OutputFormat>,

    /// Every task must end by this time; cnf needs it, unless the model has a horizon
    #[arg(long, value_name = "T", value_parser = clap::value_parser!(Time).range(0..=MAX_NUMBER))]
    within: Option<Time>,

    #[command(flatten)]
    objective: ObjectiveArgs,
}

pub fn run(args: &Args) -> Result<Exit, Failure> {
    let format = args.to.or_else(|| OutputFormat::of(args.output.as_ref()?)).unwrap_or(OutputFormat::Json);
    if let Some(path) = &args.output {
        let formats = FORMATS.map(|(_, format)| format);
        output::check_destination(path, &args.model.paths(), if args.to.is_some() { &[] } else { &formats })?;
    } else if format == OutputFormat::Xlsx {
        return Err(Failure::bad_input("a workbook is not text: name a file with -o"));
    }
    let model = args.model.load()?;
    args.objective.apply(model)?;
    output::tell_notes(&args.objective.slips(model));
    model.horizon = model.horizon.into_iter().chain(args.within).min();
    // A file's own dates are a schedule, and no part of its model.
    model.tasks.iter_mut().filter_map(|task| task.tracking.as_mut()).for_each(|tracking| tracking.stored = None);
    let rendered = Export::model(model).render(format)?;
    match &args.output {
        Some(path) => files::write(path, &rendered.bytes)?,
        None => output::print(&String::from_utf8_lossy(&rendered.bytes))?,
    }
    output::tell_notes(&rendered.notes);
    Ok(Exit::Success)
}
