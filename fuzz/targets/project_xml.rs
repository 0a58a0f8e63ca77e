//! Microsoft Project XML.

#![no_main]

use gantline_formats::Format;
use gantline_fuzz::{options, read, write_sheet};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    if let Some(model) = read(input, &options(Some(Format::Mspdi))) {
        write_sheet(&model);
    }
});
