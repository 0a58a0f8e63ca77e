//! The text of a new XER file.

use std::fmt::Display;

/// A table whose rows all give the same fields, in the same order.
pub(super) struct NewTable {
    name: &'static str,
    fields: Vec<&'static str>,
    rows: String,
    count: usize,
}

impl NewTable {
    pub fn new(name: &'static str) -> Self {
        Self { name, fields: Vec::new(), rows: String::new(), count: 0 }
    }

    /// The number of the next row, from 1, to serve as its key.
    pub fn next_id(&self) -> usize {
        self.count + 1
    }

    pub fn add(&mut self, cells: &[(&'static str, &dyn Display)]) {
        if self.fields.is_empty() {
            self.fields = cells.iter().map(|&(field, _)| field).collect();
        }
        self.count += 1;
        self.rows += "%R";
        for (_, value) in cells {
            self.rows.push('\t');
            self.rows += &value.to_string().replace(char::is_control, " ").replace('"', "\"\"");
        }
        self.rows += "\r\n";
    }

    /// Nothing, if it has no rows.
    pub fn text(&self) -> String {
        if self.count == 0 {
            return String::new();
        }
        format!("%T\t{}\r\n%F\t{}\r\n{}", self.name, self.fields.join("\t"), self.rows)
    }
}
