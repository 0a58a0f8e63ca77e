//! The tables of an XER file, as ranges of its bytes.
//!
//! Tabs and line ends are the same bytes in UTF-8 and in every Windows code page. So a file and its decoded text have
//! the same tables and rows, and a writer can patch the file without decoding it.

use std::ops::Range;

/// The tables in the file's order. A name may repeat.
pub(crate) struct Tables<'a>(pub Vec<Table<'a>>);

pub(crate) struct Table<'a> {
    pub name: &'a [u8],
    pub fields: Vec<&'a [u8]>,
    pub rows: Vec<Row>,
}

/// A row may have fewer cells than its table has fields.
pub(crate) struct Row {
    /// From its `%R` to before its line end.
    pub line: Range<usize>,
    pub cells: Vec<Range<usize>>,
}

impl<'a> Tables<'a> {
    /// Lines of other kinds are passed over, as are rows before the first table and all that follows `%E`.
    pub fn parse(bytes: &'a [u8]) -> Self {
        let mut tables: Vec<Table> = Vec::new();
        let line_end = if bytes.contains(&b'\n') { b'\n' } else { b'\r' };
        for mut line in parts(bytes, 0..bytes.len(), line_end) {
            line.end -= bytes[line.clone()].iter().rev().take_while(|&&byte| byte == b'\r').count();
            let mut cells = parts(bytes, line.clone(), b'\t');
            let word = |cell: Range<usize>| bytes[cell].trim_ascii();
            match (cells.next().map(word), tables.last_mut()) {
                (Some(b"%T"), _) => {
                    let name = cells.next().map(word).unwrap_or_default();
                    tables.push(Table { name, fields: Vec::new(), rows: Vec::new() });
                }
                (Some(b"%F"), Some(table)) => table.fields = cells.map(word).collect(),
                (Some(b"%R"), Some(table)) => {
                    table.rows.push(Row { line, cells: cells.take(table.fields.len()).collect() });
                }
                (Some(b"%E"), _) => break,
                _ => {}
            }
        }
        Self(tables)
    }

    /// The rows of all the tables of this name, each with its table.
    pub fn rows(&self, name: &str) -> impl Iterator<Item = (&Table<'a>, &Row)> {
        let named = self.0.iter().filter(move |table| table.name.eq_ignore_ascii_case(name.as_bytes()));
        named.flat_map(|table| table.rows.iter().map(move |row| (table, row)))
    }
}

impl Table<'_> {
    pub fn column(&self, field: &str) -> Option<usize> {
        self.fields.iter().position(|name| name.eq_ignore_ascii_case(field.as_bytes()))
    }

    /// Where a row has a field, unless the table lacks it or the row is cut short.
    pub fn cell(&self, row: &Row, field: &str) -> Option<Range<usize>> {
        row.cells.get(self.column(field)?).cloned()
    }
}

fn parts(bytes: &[u8], within: Range<usize>, separator: u8) -> impl Iterator<Item = Range<usize>> {
    let mut next = within.start;
    bytes[within].split(move |&byte| byte == separator).map(move |part| {
        let start = next;
        next += part.len() + 1;
        start..start + part.len()
    })
}
