//! The readers and writers, through the crate's public interface.

mod atomic;
mod benchmarks;
mod encodings;
mod exporters;
mod json_dates;
mod json_features;
mod json_model;
mod json_overruns;
mod json_result;
mod json_richer;
mod mutations;
mod objective;
mod project_xml;
mod sheet_needs;
mod sheets;
mod summaries;
mod workbooks;

use gantline_formats::{Format, Loaded, ReadError, ReadOptions};

const JSON: &str = include_str!("fixtures/model.json");
const PSPLIB: &str = include_str!("fixtures/project.sm");
const PATTERSON: &str = include_str!("fixtures/project.rcp");
const PROGEN_MAX: &str = include_str!("fixtures/lags.sch");
const JOB_SHOP: &str = include_str!("fixtures/shop.txt");
const TAILLARD: &str = include_str!("fixtures/taillard.txt");
const FEATURES: &str = include_str!("fixtures/features.json");
const MULTI_MODE: &str = include_str!("fixtures/modes.mm");
const DATED: &str = include_str!("fixtures/dated.json");
const PROJECT_XML: &str = include_str!("fixtures/project.xml");
const FLEXIBLE_SHOP: &str = include_str!("fixtures/flexible.fjs");

const SAMPLES: [(Format, &str); 9] = [
    (Format::Json, FEATURES),
    (Format::Psplib, MULTI_MODE),
    (Format::FlexibleJobShop, FLEXIBLE_SHOP),
    (Format::Json, JSON),
    (Format::Psplib, PSPLIB),
    (Format::Patterson, PATTERSON),
    (Format::ProgenMax, PROGEN_MAX),
    (Format::JobShop, JOB_SHOP),
    (Format::Taillard, TAILLARD),
];

/// Tests compare files that spell one plan in different ways, so a file's own ids and dates are left out.
fn read_model(bytes: &[u8], name: &str, options: &ReadOptions) -> Result<Loaded, ReadError> {
    let mut loaded = gantline_formats::read_model(bytes, name, options)?;
    for task in loaded.model.tasks.iter_mut().filter(|_| loaded.source.is_some()) {
        task.tracking = task.has_started().then(|| task.tracking.take()).flatten();
        if let Some(tracking) = &mut task.tracking {
            tracking.id = None;
            tracking.stored = None;
        }
    }
    Ok(loaded)
}

fn read_with(bytes: impl AsRef<[u8]>, format: Option<Format>, instance: Option<usize>) -> Result<Loaded, ReadError> {
    let mut options = ReadOptions::default();
    (options.format, options.instance) = (format, instance);
    read_model(bytes.as_ref(), "input", &options)
}

#[track_caller]
fn load(bytes: impl AsRef<[u8]>) -> Loaded {
    match read_with(bytes, None, None) {
        Ok(loaded) => loaded,
        Err(error) => panic!("{error}"),
    }
}

#[track_caller]
fn assert_refused(bytes: impl AsRef<[u8]>, line: impl Into<Option<usize>>, cause: &str) {
    let error = read_with(bytes, None, None).expect_err("the input should be refused");
    assert!(error.message().contains(cause), "expected {cause:?} in:\n{error}");
    assert_eq!(error.line(), line.into(), "{error}");
}
