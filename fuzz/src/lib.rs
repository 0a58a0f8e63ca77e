//! What every target asks of an input that is accepted.

use gantline_formats::{Format, ReadOptions, Sheet, model_to_json, read_model};
use gantline_model::Model;

type Writer = fn(&Model) -> Result<gantline_export::Written, String>;

const BENCHMARK_WRITERS: [(Format, Writer); 6] = [
    (Format::Psplib, gantline_export::psplib_multi),
    (Format::Patterson, gantline_export::patterson),
    (Format::ProgenMax, gantline_export::progen_max),
    (Format::JobShop, gantline_export::job_shop),
    (Format::Taillard, gantline_export::taillard),
    (Format::FlexibleJobShop, gantline_export::flexible_job_shop),
];

/// Keeps the time-indexed exports small.
const SHORT_HORIZON: i64 = 6;

/// Options that name a format, or leave it to be recognised.
pub fn options(format: Option<Format>) -> ReadOptions {
    let mut options = ReadOptions::default();
    options.format = format;
    options
}

/// Reads a model. An error must be fit to print, and a model must be valid and come back from JSON as it was.
pub fn read(bytes: &[u8], options: &ReadOptions) -> Option<Model> {
    let model = read_model(bytes, "input", options).map_err(assert_printable).ok()?.model;
    assert_eq!(model.validate(), Ok(()));
    assert_eq!(read_back(&model_to_json(&model), Format::Json), model);
    Some(model)
}

/// Nothing in the message could steer a terminal.
pub fn assert_printable(error: impl ToString) {
    let message = error.to_string();
    assert!(message.chars().all(|character| character == '\n' || !character.is_control()), "{message:?}");
}

/// Each benchmark writer refuses the model, or writes what its reader accepts.
pub fn write_benchmarks(model: &Model) {
    for (format, write) in BENCHMARK_WRITERS {
        if let Ok(written) = write(model) {
            assert!(read_back(&written.text, format).tasks.len() >= model.tasks.len());
        }
    }
}

/// No writer for another solver panics.
pub fn write_for_solvers(mut model: Model) {
    let _ = gantline_export::minizinc(&model).map_err(assert_printable);
    model.horizon = Some(SHORT_HORIZON);
    for write in [gantline_export::lp, gantline_export::cnf] {
        let _ = write(&model).map_err(assert_printable);
    }
}

/// A sheet may lose parts of a model, but what is read of it is sound.
pub fn write_sheet(model: &Model) {
    read(Sheet::new(model, None).to_csv().as_bytes(), &options(Some(Format::Csv)));
}

fn read_back(text: &str, format: Format) -> Model {
    match read_model(text.as_bytes(), "written", &options(Some(format))) {
        Ok(loaded) => loaded.model,
        Err(error) => panic!("what was written as {format} is refused: {error}"),
    }
}
