//! CSV and its kin. The splitter is our own because errors need each cell's offset, a quote that is never closed
//! must be an error, and people put spaces before quotes.

use std::borrow::Cow;
use std::ops::Range;

use super::table::{Cell, GRID_COLUMNS, HEADER_ROWS, Row, Table};
use super::words::looks_like_formula;
use crate::error::Fault;
use crate::limits::MAX_CELLS;

const SEPARATORS: [char; 3] = ['\t', ';', ','];
const LINE_ENDS: [char; 2] = ['\n', '\r'];

/// The header lies within so many bytes of the start.
const HEAD_BYTES: usize = 1 << 18;

/// The separator under which the top of the text rates highest, and that rating.
pub(super) fn best_separator<R: Ord + Copy>(text: &str, rate: impl Fn(&Table) -> R) -> (char, R) {
    let end = (0..=HEAD_BYTES.min(text.len())).rev().find(|&end| text.is_char_boundary(end)).unwrap_or(0);
    let rated = SEPARATORS.map(|separator| {
        let rows = Splitter::new(&text[..end], separator).map_while(Result::ok).take(HEADER_ROWS).collect();
        (separator, rate(&Table { name: None, rows }))
    });
    rated.into_iter().max_by_key(|&(_, rating)| rating).unwrap_or(rated[0])
}

pub(super) fn read<R: Ord + Copy>(text: &str, rate: impl Fn(&Table) -> R) -> Result<Table, Fault> {
    let rows = Splitter::new(text, best_separator(text, rate).0).collect::<Result<_, _>>()?;
    Ok(Table { name: None, rows })
}

/// For each row, the empty ones too, where each of its fields stands.
pub(super) fn fields(text: &str, separator: char) -> Result<Vec<Vec<Range<usize>>>, Fault> {
    let mut splitter = Splitter::new(text, separator);
    let mut rows = Vec::new();
    while splitter.offset < text.len() {
        let mut row = Vec::new();
        splitter.row(|range| row.push(range))?;
        rows.push(row);
    }
    Ok(rows)
}

/// Yields the rows that are not empty.
struct Splitter<'a> {
    text: &'a str,
    separator: char,
    offset: usize,
    rows: usize,
    cells: usize,
}

impl Iterator for Splitter<'_> {
    type Item = Result<Row, Fault>;

    fn next(&mut self) -> Option<Self::Item> {
        while self.offset < self.text.len() {
            match self.row(drop) {
                Ok(row) if row.cells.is_empty() => {}
                row => return Some(row),
            }
        }
        None
    }
}

impl<'a> Splitter<'a> {
    fn new(text: &'a str, separator: char) -> Self {
        Self { text, separator, offset: 0, rows: 0, cells: 0 }
    }

    fn rest(&self) -> &'a str {
        &self.text[self.offset..]
    }

    fn row(&mut self, mut on_field: impl FnMut(Range<usize>)) -> Result<Row, Fault> {
        let mut cells = Vec::new();
        for column in 0.. {
            let offset = self.offset;
            let field = self.field()?;
            on_field(offset..self.offset);
            let unguarded = field.strip_prefix('\'').filter(|text| looks_like_formula(text));
            cells.extend(Cell::new(column, unguarded.unwrap_or(&field), offset));
            if self.cells + cells.len() > MAX_CELLS {
                return Err(Fault::at(offset, format!("the sheet has more cells than the limit of {MAX_CELLS}")));
            }
            if column >= GRID_COLUMNS && !field.trim().is_empty() {
                return Err(Fault::at(offset, format!("the row has more columns than the limit of {GRID_COLUMNS}")));
            }
            if !self.rest().starts_with(self.separator) {
                break;
            }
            self.offset += 1;
        }
        self.offset += if self.rest().starts_with("\r\n") { 2 } else { self.rest().len().min(1) };
        self.rows += 1;
        self.cells += cells.len();
        Ok(Row { number: self.rows, cells })
    }

    /// Moves up to the separator or line end after the field.
    fn field(&mut self) -> Result<Cow<'a, str>, Fault> {
        let rest = self.rest();
        let ends = [self.separator, '\n', '\r'];
        if let Some(inside) = rest.trim_start_matches(' ').strip_prefix('"') {
            let unclosed = || Fault::at(self.offset, "this quote is never closed");
            let length = closing_quote(inside).ok_or_else(unclosed)?;
            let (content, after) = (&inside[..length], inside[length + 1..].trim_start_matches(' '));
            if after.is_empty() || after.starts_with(ends) {
                self.offset = self.text.len() - after.len();
                return Ok(content.replace("\"\"", "\"").replace("\r\n", "\n").into());
            }
            // Otherwise the quotes are part of the text, as in: "Big" room.
            if content.contains(LINE_ENDS) {
                return Err(unclosed());
            }
        }
        let length = rest.find(ends).unwrap_or(rest.len());
        self.offset += length;
        Ok(rest[..length].into())
    }
}

/// The offset of the first quote that is not doubled.
pub(super) fn closing_quote(text: &str) -> Option<usize> {
    let mut from = 0;
    loop {
        let quote = from + text[from..].find('"')?;
        if !text[quote + 1..].starts_with('"') {
            return Some(quote);
        }
        from = quote + 2;
    }
}
