//! Cells of text, whichever kind of file held them.

use unicode_normalization::UnicodeNormalization;

use crate::error::Fault;
use crate::text::quote;

/// The rows that are not empty.
#[derive(Default)]
pub(super) struct Table {
    /// The worksheet's name. A text file has none.
    pub name: Option<String>,
    pub rows: Vec<Row>,
}

pub(super) struct Row {
    /// As a spreadsheet shows it: from 1, empty rows included.
    pub number: usize,
    /// Those that are not empty, from left to right. There is at least one.
    pub cells: Vec<Cell>,
}

pub(super) struct Cell {
    pub column: usize,
    pub text: String,
    /// In spaces.
    pub indent: usize,
    /// Where it begins in a text file.
    pub offset: usize,
}

impl Cell {
    /// Trims the text, and composes its accents so that names match across files. `None` if nothing is left.
    pub fn new(column: usize, raw: &str, offset: usize) -> Option<Self> {
        let is_blank = |character: char| character.is_whitespace() || matches!(character, '\u{200b}' | '\u{feff}');
        let trimmed = raw.trim_matches(is_blank);
        let text = if trimmed.is_ascii() { trimmed.to_owned() } else { trimmed.nfc().collect() };
        let indent = raw.chars().take_while(|&character| is_blank(character)).count();
        (!text.is_empty()).then_some(Self { column, text, indent, offset })
    }
}

impl Row {
    pub fn cell(&self, column: usize) -> Option<&Cell> {
        self.cells.binary_search_by_key(&column, |cell| cell.column).ok().map(|index| &self.cells[index])
    }
}

impl Table {
    pub fn title(&self) -> &str {
        self.name.as_deref().unwrap_or_default()
    }

    /// A fault in a cell, or in its row as a whole.
    pub fn fault(&self, row: &Row, cell: Option<&Cell>, cause: impl Into<String>) -> Fault {
        let Some(name) = &self.name else { return Fault::at(cell.unwrap_or(&row.cells[0]).offset, cause) };
        let place = cell.map_or("row ".to_owned(), |cell| format!("cell {}", column_letters(cell.column)));
        Fault::in_file(format!("sheet {}, {place}{}: {}", quote(name), row.number, cause.into()))
    }
}

pub(super) fn column_letters(column: usize) -> String {
    let earlier = if column >= 26 { column_letters(column / 26 - 1) } else { String::new() };
    format!("{earlier}{}", char::from(b'A' + (column % 26) as u8))
}

/// Lower case, without accents or full-width forms: for comparing a cell with the words of a format.
pub(super) fn plain(text: &str) -> String {
    if text.is_ascii() {
        return text.to_ascii_lowercase();
    }
    let letters = text.nfkd().filter(|character| !('\u{300}'..='\u{36f}').contains(character));
    letters
        .map(|character| if matches!(character, '−' | '–') { '-' } else { character })
        .collect::<String>()
        .to_lowercase()
}

/// Whether a spreadsheet would run this text as a formula, once any apostrophes before it are gone.
pub(super) fn looks_like_formula(text: &str) -> bool {
    text.trim_start_matches('\'').trim_start().starts_with(['=', '+', '-', '@'])
}
