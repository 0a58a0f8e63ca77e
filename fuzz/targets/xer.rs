//! Primavera's XER.

#![no_main]

use gantline_formats::Format;
use gantline_fuzz::{options, read, write_sheet};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let mut options = options(Some(Format::Xer));
    options.ignore_resources = input.len() % 2 == 1;
    if let Some(model) = read(input, &options) {
        write_sheet(&model);
    }
});
