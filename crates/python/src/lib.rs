//! `gantline._native`, the private half of the Python package in `python/gantline`.
//!
//! Models and answers cross as the JSON formats, so the library's readers and writers decide what is valid.
//! `python/gantline/_native.pyi` states the types.

mod clock;
mod dispatcher;
mod error;
mod export;
mod model;
mod options;
mod outcome;
mod progress;
mod reading;
mod search;
mod supervise;

use std::ffi::OsString;

use pyo3::prelude::*;

/// The solver is much faster with it. It serves only this module, not the interpreter.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// Runs the `gantline` command, and ends the process.
#[pyfunction]
fn main(args: Vec<OsString>) {
    gantline::cli::main(args)
}

#[pymodule]
mod _native {
    use pyo3::prelude::*;

    #[pymodule_export]
    use super::{
        clock::Clock,
        dispatcher::Dispatcher,
        export::{render, write},
        main,
        model::Model,
        outcome::Outcome,
        progress::progress_line,
        reading::{check_json, compile_json, read},
        search::{explain, pareto, simulate, solve},
    };

    #[pymodule_init]
    fn init(module: &Bound<'_, PyModule>) -> PyResult<()> {
        module.add("VERSION", env!("CARGO_PKG_VERSION"))
    }
}
