use std::fmt;

use crate::text::Place;

/// A reader's complaint, with the byte offset in the decoded text that it is about.
#[derive(Debug)]
pub(crate) struct Fault {
    pub offset: Option<usize>,
    pub cause: String,
}

impl Fault {
    pub fn at(offset: usize, cause: impl Into<String>) -> Self {
        Self { offset: Some(offset), cause: cause.into() }
    }

    pub fn in_file(cause: impl Into<String>) -> Self {
        Self { offset: None, cause: cause.into() }
    }
}

/// Why a file could not be read. It displays as `file:line:column: cause`, above the offending text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ReadError {
    source_name: String,
    place: Option<Place>,
    cause: String,
}

impl ReadError {
    pub(crate) fn new(source_name: &str, text: &str, fault: Fault) -> Self {
        let place = fault.offset.map(|offset| Place::of(text, offset));
        Self { source_name: source_name.to_owned(), place, cause: fault.cause }
    }

    /// What is wrong, without the place.
    pub fn message(&self) -> &str {
        &self.cause
    }

    /// The line, from 1, unless the fault lies in the file as a whole.
    pub fn line(&self) -> Option<usize> {
        self.place.as_ref().map(|place| place.line)
    }

    /// The column, in characters from 1, unless the fault lies in the file as a whole.
    pub fn column(&self) -> Option<usize> {
        self.place.as_ref().map(|place| place.column)
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { source_name, place, cause } = self;
        let Some(Place { line, column, excerpt, caret }) = place else {
            return write!(f, "{source_name}: {cause}");
        };
        let margin = line.to_string().len();
        writeln!(f, "{source_name}:{line}:{column}: {cause}")?;
        writeln!(f, "  {line} | {excerpt}")?;
        write!(f, "  {:margin$} | {:caret$}^", "", "")
    }
}

impl std::error::Error for ReadError {}
