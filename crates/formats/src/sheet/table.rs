//! Cells of text, whichever kind of file held them.

use unicode_normalization::UnicodeNormalization;

use crate::error::Fault;
use crate::text::quote;

/// The header is among so many rows that are not empty.
pub(super) const HEADER_ROWS: usize = 50;

/// The columns of a spreadsheet.
pub(super) const GRID_COLUMNS: usize = 1 << 14;

/// Stands for a formula that the file holds no value of.
pub(super) const UNCALCULATED: &str = "#UNCALCULATED!";

/// The rows that are not empty.
#[derive(Clone, Default)]
pub(super) struct Table {
    /// The worksheet's name. A text file has none.
    pub name: Option<String>,
    pub rows: Vec<Row>,
}

#[derive(Clone)]
pub(super) struct Row {
    /// As a spreadsheet shows it: from 1, empty rows included.
    pub number: usize,
    /// Those that are not empty, from left to right. There is at least one.
    pub cells: Vec<Cell>,
}

#[derive(Clone)]
pub(super) struct Cell {
    pub column: usize,
    pub text: String,
    /// In spaces.
    pub indent: usize,
    /// Where it begins in a text file.
    pub offset: usize,
    /// The columns that it is merged over.
    pub width: usize,
    /// Whether it is the lower part of a cell that is merged over several rows.
    pub is_copy: bool,
}

impl Cell {
    /// Trims the text, and composes its accents so that names match across files. `None` if nothing is left.
    pub fn new(column: usize, raw: &str, offset: usize) -> Option<Self> {
        let is_blank = |character: char| character.is_whitespace() || matches!(character, '\u{200b}' | '\u{feff}');
        let trimmed = raw.trim_matches(is_blank);
        let text = if trimmed.is_ascii() { trimmed.to_owned() } else { trimmed.nfc().collect() };
        let indent = raw.chars().take_while(|&character| is_blank(character)).count();
        (!text.is_empty()).then_some(Self { column, text, indent, offset, width: 1, is_copy: false })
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

/// The inverse of [`column_letters`], within a spreadsheet's grid.
pub(super) fn column_index(letters: &str) -> Option<usize> {
    let is_letters = (1..=3).contains(&letters.len()) && letters.bytes().all(|letter| letter.is_ascii_uppercase());
    let index = || letters.bytes().fold(0, |count, letter| 26 * count + usize::from(letter - b'A') + 1) - 1;
    is_letters.then(index).filter(|&index| index < GRID_COLUMNS)
}
