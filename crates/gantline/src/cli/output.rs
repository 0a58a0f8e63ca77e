//! Standard output, standard error, and the file that `-o` names.

use std::collections::BTreeSet;
use std::fmt::Display;
use std::fs;
use std::io::{self, ErrorKind, Write};
use std::path::Path;
use std::sync::{Mutex, PoisonError};

use gantline_model::printable;

use super::exit::Failure;
use crate::{Error, Export, Model, OutputFormat, Source, files};

pub fn is_standard_stream(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// Writes to standard output, ending with one line end. A reader that has seen enough is no failure.
pub fn print(text: &str) -> Result<(), Failure> {
    let mut out = io::stdout().lock();
    match writeln!(out, "{}", text.trim_end_matches('\n')).and_then(|()| out.flush()) {
        Err(cause) if cause.kind() != ErrorKind::BrokenPipe => {
            Err(Failure::bad_input(format!("standard output: {cause}")))
        }
        _ => Ok(()),
    }
}

/// Writes a line to standard error. If that fails, there is nowhere left to say so.
pub fn tell(line: impl Display) {
    let _ = io::stderr().write_all(format!("{line}\n").as_bytes());
}

/// Each note is told once, though what is found before the search is found again in writing.
pub fn tell_notes(notes: &[String]) {
    static TOLD: Mutex<BTreeSet<String>> = Mutex::new(BTreeSet::new());
    for note in notes {
        let is_new = TOLD.lock().unwrap_or_else(PoisonError::into_inner).insert(note.clone());
        if is_new {
            tell(format_args!("note: {note}"));
        }
    }
}

/// Finds out before the search whether a result of a model that was read can be written as `format`. Gives the notes
/// on what the file will lack.
pub fn check_format(
    model: &Model,
    source: Option<&Source>,
    format: Option<OutputFormat>,
) -> Result<Vec<String>, Error> {
    // A file that is written back lacks nothing that it had.
    let fresh = format.filter(|format| !source.is_some_and(|source| format.is_that_of(source)));
    fresh.map_or(Ok(Vec::new()), |format| format.check_valid(model))
}

/// Writes a result, and gives the notes. If the format cannot hold it, `json` goes to a new file beside `path`, so
/// that the search was not in vain.
pub fn write_result(export: Export, path: &Path, json: impl FnOnce() -> String) -> Result<Vec<String>, Failure> {
    let cause = match export.write(path) {
        Err(Error::Request(cause)) => cause,
        written => return Ok(written?),
    };
    let mut spare = path.with_extension("result.json");
    let mut count = 1;
    while fs::symlink_metadata(&spare).is_ok() {
        count += 1;
        spare = path.with_extension(format!("result-{count}.json"));
    }
    let shown = |path: &Path| printable(&path.to_string_lossy()).into_owned();
    let fate = match files::write(&spare, json().as_bytes()) {
        Ok(()) => format!("the result is saved as {}", shown(&spare)),
        Err(error) => format!("nor can the result be saved as JSON: {error}"),
    };
    Err(Failure::bad_input(format!("cannot write {}: {cause}; {fate}", shown(path))))
}

/// Finds out before any work is done whether one of `formats` can be written at `path`, sparing the `inputs`.
/// Without `formats`, any extension will do.
pub fn check_destination(path: &Path, inputs: &[&Path], formats: &[OutputFormat]) -> Result<(), Failure> {
    probe(path, inputs, formats)
        .map_err(|cause| Failure::bad_input(format!("cannot write {}: {cause}", printable(&path.to_string_lossy()))))
}

fn probe(path: &Path, inputs: &[&Path], formats: &[OutputFormat]) -> io::Result<()> {
    let refuse = |cause: &str| Err(io::Error::other(cause));
    if is_standard_stream(path) {
        return refuse("-o takes a file; leave it out to use standard output");
    }
    match fs::metadata(path) {
        Ok(existing) if existing.is_dir() => return refuse("it is a folder"),
        // A device or a pipe is written in place, and opening it to try could block or end it.
        Ok(existing) if !existing.is_file() => return Ok(()),
        Ok(_) if inputs.iter().any(|input| fs::canonicalize(path).ok() == fs::canonicalize(input).ok()) => {
            return refuse("it is the model's own file");
        }
        // Fails if the file is read-only.
        Ok(_) => drop(fs::OpenOptions::new().append(true).open(path)?),
        Err(cause) if cause.kind() == ErrorKind::NotFound => {}
        Err(cause) => return Err(cause),
    }
    // `Path` overlooks a closing separator, which makes the name a folder's.
    if !path.file_name().is_some_and(|name| path.as_os_str().as_encoded_bytes().ends_with(name.as_encoded_bytes())) {
        return refuse("it does not name a file");
    }
    if !formats.is_empty() && !OutputFormat::of(path).is_some_and(|format| formats.contains(&format)) {
        let mut extensions: Vec<_> = formats.iter().map(|format| format!(".{}", format.extension())).collect();
        extensions.dedup();
        return refuse(&format!("the name must end in {} or have no extension", extensions.join(", ")));
    }
    // The atomic write will create a file beside the one that any symbolic link leads to.
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let trial = target.with_file_name(format!(".gantline-{}.trial", std::process::id()));
    match fs::File::create_new(&trial) {
        Ok(_) => fs::remove_file(&trial),
        Err(cause) if cause.kind() == ErrorKind::NotFound => refuse("its folder does not exist"),
        Err(cause) => Err(cause),
    }
}
