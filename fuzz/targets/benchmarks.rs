//! The benchmark formats. The first byte picks one, or leaves it to be recognised.

#![no_main]

use gantline_formats::Format::{FlexibleJobShop, JobShop, Patterson, ProgenMax, Psplib, Taillard};
use gantline_fuzz::{options, read, write_benchmarks};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Some((&choice, text)) = input.split_first() else { return };
    let formats = [Psplib, Patterson, ProgenMax, JobShop, Taillard, FlexibleJobShop];
    if let Some(model) = read(text, &options(formats.get(usize::from(choice % 8)).copied())) {
        write_benchmarks(&model);
    }
});
