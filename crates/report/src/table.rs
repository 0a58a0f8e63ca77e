//! Columns of text, aligned by the width that a terminal gives each character.

use std::fmt::{Display, Write};

use unicode_width::UnicodeWidthStr;

/// A longer cell is shown whole, but does not push the other rows' columns off the screen.
const WIDEST_COLUMN: usize = 48;
const GUTTER: usize = 2;

#[derive(Clone, Copy)]
pub(crate) enum Align {
    Left,
    Right,
}

struct Column {
    align: Align,
    width: usize,
}

/// Cells in reading order, held in one string so that a large table takes few allocations.
pub(crate) struct Table {
    columns: Vec<Column>,
    text: String,
    /// For each cell, where it ends in `text` and how wide it shows.
    cells: Vec<(usize, usize)>,
}

impl Table {
    pub(crate) fn new(headings: &[(&str, Align)]) -> Self {
        let columns = headings.iter().map(|&(_, align)| Column { align, width: 0 }).collect();
        let mut table = Self { columns, text: String::new(), cells: Vec::new() };
        headings.iter().for_each(|(heading, _)| table.push(heading));
        table
    }

    /// Adds the next cell, which must hold no control characters.
    pub(crate) fn push(&mut self, cell: impl Display) {
        let start = self.text.len();
        write!(self.text, "{cell}").expect("a string takes any text");
        let written = &self.text[start..];
        let width = if written.is_ascii() { written.len() } else { written.width() };
        let position = self.cells.len() % self.columns.len();
        let column = &mut self.columns[position];
        column.width = column.width.max(width.min(WIDEST_COLUMN));
        self.cells.push((self.text.len(), width));
    }

    /// The headings, then the rows at these positions, counted from 0 as they were added.
    pub(crate) fn render(&self, order: impl Iterator<Item = usize>) -> String {
        let line_width: usize = self.columns.iter().map(|column| column.width + GUTTER).sum();
        let mut out = String::with_capacity(line_width * self.cells.len() / self.columns.len());
        for row in std::iter::once(0).chain(order.map(|position| position + 1)) {
            self.render_row(row, &mut out);
        }
        out
    }

    fn render_row(&self, row: usize, out: &mut String) {
        let first = row * self.columns.len();
        let mut start = first.checked_sub(1).map_or(0, |previous| self.cells[previous].0);
        // Spaces wait until text follows them, so that no line ends in any.
        let mut owed = 0;
        for (column, &(end, width)) in self.columns.iter().zip(&self.cells[first..]) {
            let padding = column.width.saturating_sub(width);
            let before = match column.align {
                Align::Left => 0,
                Align::Right => padding,
            };
            owed += before;
            if end > start {
                out.extend(std::iter::repeat_n(' ', std::mem::take(&mut owed)));
                out.push_str(&self.text[start..end]);
            }
            owed += padding - before + GUTTER;
            start = end;
        }
        out.push('\n');
    }
}
