//! Recognises a format by content.
//!
//! Most formats have a mark of their own. Four open with the same two numbers, and only a strict reading of the
//! whole file tells them apart.

use crate::benchmark::{flexible_job_shop, job_shop, psplib, taillard};
use crate::error::Fault;
use crate::sheet::{self, Likeness};
use crate::text::{Place, Scanner};
use crate::{Format, ReadOptions, Reading, read_as};

pub(crate) fn read_any(text: &str, options: &ReadOptions) -> Result<Reading, Fault> {
    let mut readings = Vec::new();
    let mut faults = Vec::new();
    let candidates = candidates(text);
    for &format in candidates {
        match read_as(format, text, options) {
            Ok(loaded) => readings.push(loaded),
            Err(fault) => faults.push((format, fault)),
        }
    }
    if let [first, second, ..] = &readings[..] {
        let (first, second) = (first.format, second.format);
        return Err(Fault::in_file(format!(
            "the file is valid both as {first} and as {second}; choose with --format {first} or --format {second}"
        )));
    }
    if let Some(loaded) = readings.pop() {
        return Ok(loaded);
    }
    // A sheet's title can look like anything, so its header counts only once the other formats have failed.
    let needed = if candidates.is_empty() { Likeness::Partial } else { Likeness::Dated };
    // An XER file's table of activities would pass for a sheet.
    let is_marked = text.trim_start().starts_with('{') || candidates == [Format::Xer];
    if !is_marked && sheet::likeness(text, &options.columns) >= needed {
        return read_as(Format::Csv, text, options);
    }
    Err(likeliest_fault(text, faults))
}

/// The formats that the text could be in, the likeliest first.
fn candidates(text: &str) -> &'static [Format] {
    let mut file = Scanner::new(text);
    let Some(first_line) = file.next_line() else { return &[] };
    // JSON has no comments, but its reader is the one to say so.
    if ["{", "[", "//", "/*"].iter().any(|opening| first_line.rest().starts_with(opening)) {
        return &[Format::Json];
    }
    if crate::xer::is_xer(text) {
        return &[Format::Xer];
    }
    if crate::mspdi::is_xml(text) {
        return &[Format::Mspdi];
    }
    if flexible_job_shop::has_average(&first_line) {
        return &[Format::FlexibleJobShop, Format::Patterson, Format::Taillard];
    }
    if !first_line.clone().all(|word| word.is_number()) {
        return candidates_with_words(text, &first_line);
    }
    let second_line = file.next_line();
    if second_line.clone().is_some_and(|mut line| line.any(|word| word.text.starts_with('['))) {
        return &[Format::ProgenMax];
    }
    let header: Vec<_> = first_line.take(7).collect();
    // A Patterson file's second line holds one capacity for each resource.
    let lists_capacities = |width: &str| second_line.is_some_and(|line| width.parse() == Ok(line.count()));
    match header[..] {
        [_, width] if lists_capacities(width.text) => {
            &[Format::Patterson, Format::Taillard, Format::JobShop, Format::FlexibleJobShop]
        }
        [_, _] => &[Format::JobShop, Format::Patterson, Format::Taillard, Format::FlexibleJobShop],
        [_, _, _, _] => &[Format::ProgenMax, Format::Patterson],
        _ => &[Format::Patterson, Format::Taillard],
    }
}

/// The candidates for a text whose first line is not all numbers.
fn candidates_with_words(text: &str, first_line: &Scanner) -> &'static [Format] {
    if taillard::has_caption(first_line) {
        &[Format::Taillard]
    } else if psplib::has_heading(text) {
        &[Format::Psplib]
    } else if job_shop::skip_title(text).is_some() {
        &[Format::JobShop]
    } else if first_line.peek().is_some_and(|word| word.is_number()) {
        &[Format::JobShop, Format::Patterson, Format::FlexibleJobShop]
    } else {
        &[]
    }
}

/// The fault of the reader that got furthest, or of the likelier one among equals.
fn likeliest_fault(text: &str, faults: Vec<(Format, Fault)>) -> Fault {
    let is_guess = faults.len() > 1;
    let line = |fault: &Fault| fault.offset.map_or(usize::MAX, |offset| Place::of(text, offset).line);
    let Some((format, mut fault)) = faults.into_iter().rev().max_by_key(|(_, fault)| line(fault)) else {
        let names: Vec<_> = Format::ALL.iter().map(|format| format.name()).collect();
        let offset = Scanner::new(text).peek().map_or(0, |word| word.offset);
        let sheets = "a task sheet needs a header with Name and Duration";
        return Fault::at(
            offset,
            format!("the format is not recognised; the formats are {}; {sheets}", names.join(", ")),
        );
    };
    if is_guess {
        fault.cause += &format!(" (read as {format}; --format names another)");
    }
    fault
}
