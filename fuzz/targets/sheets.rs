//! Task and resource sheets. The first byte's lowest bit gives a start date, and the next one makes the rest the
//! parts of a workbook: names and contents in turn, with zero bytes between. Random edits to an archive itself
//! would only break its checksums. The third bit maps two columns.

#![no_main]

use std::io::{Cursor, Write};

use gantline_formats::{Format, read_capacities};
use gantline_fuzz::{assert_printable, options, read, write_sheet};
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Some((&choice, rest)) = input.split_first() else { return };
    let (format, bytes) = if choice & 2 == 0 { (Format::Csv, Some(rest.to_vec())) } else { (Format::Xlsx, pack(rest)) };
    let Some(bytes) = bytes else { return };
    let mut options = options(Some(format));
    if choice & 1 == 1 {
        options.dates.set_start("2027-03-01").unwrap();
    }
    if choice & 4 == 4 {
        options.columns.set("C=Predecessors").unwrap();
        options.columns.set("D=ignore").unwrap();
    }
    let _ = read_capacities(&bytes, "resources", &options).map_err(assert_printable);
    if let Some(model) = read(&bytes, &options) {
        write_sheet(&model);
    }
});

fn pack(input: &[u8]) -> Option<Vec<u8>> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    let mut parts = input.split(|&byte| byte == 0);
    while let Some((name, content)) = parts.next().zip(parts.next()) {
        let stored = SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
        archive.start_file(String::from_utf8_lossy(name), stored).ok()?;
        archive.write_all(content).ok()?;
    }
    Some(archive.finish().ok()?.into_inner())
}
