//! Writes JSON in the layout of both formats: one line for each top-level key and each row of a table.

use gantline_model::Interval;
use serde::Serialize;

const INDENT: usize = 2;

/// An object being written.
pub(super) struct ObjectWriter<'a> {
    out: &'a mut Vec<u8>,
    /// What goes before the next key.
    lead: &'static str,
    separator: &'static str,
    /// The indentation of the line that is being written.
    margin: usize,
}

/// A whole document, ending with a line end. `rows` sizes the buffer.
pub(super) fn document(rows: usize, fill: impl FnOnce(&mut ObjectWriter)) -> String {
    let mut out = Vec::with_capacity(256 + 64 * rows);
    out.push(b'{');
    fill(&mut ObjectWriter { out: &mut out, lead: "\n  ", separator: ",\n  ", margin: INDENT });
    out.extend_from_slice(b"\n}\n");
    String::from_utf8(out).expect("only UTF-8 was written")
}

impl ObjectWriter<'_> {
    pub fn value(&mut self, key: &'static str, value: impl Serialize) {
        self.key(key);
        self.scalar(value);
    }

    /// A value under a key that the user chose, and that may need escapes.
    pub fn named_value(&mut self, name: &str, value: impl Serialize) {
        self.named_key(name);
        self.scalar(value);
    }

    /// A list on one line, under a key that may need escapes.
    pub fn values(&mut self, name: &str, values: impl IntoIterator<Item = impl Serialize>) {
        self.named_key(name);
        self.inline_list(values, Self::scalar);
    }

    /// A list on one line, whose items `write` makes with [`scalar`](Self::scalar) and the `inline` methods.
    pub fn list<T>(&mut self, key: &'static str, items: impl IntoIterator<Item = T>, write: impl Fn(&mut Self, T)) {
        self.key(key);
        self.inline_list(items, write);
    }

    /// A list of objects on one line. Leaves the key out if there are none.
    pub fn objects<T>(&mut self, key: &'static str, items: &[T], fill: impl Fn(&mut ObjectWriter, &T)) {
        if !items.is_empty() {
            self.list(key, items, |list, item| list.inline_object(|object| fill(object, item)));
        }
    }

    /// `[[start, end]]`. Leaves the key out if there are none.
    pub fn intervals(&mut self, key: &'static str, intervals: &[Interval]) {
        if !intervals.is_empty() {
            self.list(key, intervals, |list, interval| list.inline_list([interval.start, interval.end], Self::scalar));
        }
    }

    /// The time taken, to the microsecond.
    pub fn seconds(&mut self, seconds: f64) {
        self.value("seconds", (seconds * 1e6).round() / 1e6);
    }

    /// Leaves the key out if there is no value.
    pub fn optional(&mut self, key: &'static str, value: Option<impl Serialize>) {
        if let Some(value) = value {
            self.value(key, value);
        }
    }

    /// Leaves the key out if the value is the default.
    pub fn unless<T: Serialize + PartialEq>(&mut self, key: &'static str, value: T, default: T) {
        self.optional(key, Some(value).filter(|value| *value != default));
    }

    /// An object on one line.
    pub fn object(&mut self, key: &'static str, fill: impl FnOnce(&mut ObjectWriter)) {
        self.key(key);
        self.inline_object(fill);
    }

    /// An object on one line, under a key that may need escapes.
    pub fn named_object(&mut self, name: &str, fill: impl FnOnce(&mut ObjectWriter)) {
        self.named_key(name);
        self.inline_object(fill);
    }

    /// A list of objects, one on each line.
    pub fn table<T>(
        &mut self,
        key: &'static str,
        rows: impl IntoIterator<Item = T>,
        fill: impl Fn(&mut ObjectWriter, T),
    ) {
        self.lines(key, rows, |list, row| list.inline_object(|object| fill(object, row)));
    }

    /// As [`list`](Self::list), with one item on each line.
    pub fn lines<T>(&mut self, key: &'static str, rows: impl IntoIterator<Item = T>, write: impl Fn(&mut Self, T)) {
        self.key(key);
        self.put("[");
        let mut is_empty = true;
        self.margin += INDENT;
        for row in rows {
            self.put(if is_empty { "" } else { "," });
            self.new_line();
            write(self, row);
            is_empty = false;
        }
        self.margin -= INDENT;
        if !is_empty {
            self.new_line();
        }
        self.put("]");
    }

    pub fn inline_object(&mut self, fill: impl FnOnce(&mut ObjectWriter)) {
        self.put("{");
        fill(&mut ObjectWriter { out: self.out, lead: "", separator: ", ", margin: self.margin });
        self.put("}");
    }

    pub fn inline_list<T>(&mut self, items: impl IntoIterator<Item = T>, write: impl Fn(&mut Self, T)) {
        self.put("[");
        for (position, item) in items.into_iter().enumerate() {
            self.put(if position == 0 { "" } else { ", " });
            write(self, item);
        }
        self.put("]");
    }

    fn new_line(&mut self) {
        self.put("\n");
        self.out.resize(self.out.len() + self.margin, b' ');
    }

    /// A key that may need escapes, whose value the caller writes next.
    pub fn named_key(&mut self, name: &str) {
        self.separate();
        self.scalar(name);
        self.put(": ");
    }

    /// A key whose value the caller writes next.
    pub fn key(&mut self, key: &'static str) {
        self.separate();
        self.put("\"");
        self.put(key);
        self.put("\": ");
    }

    fn separate(&mut self) {
        self.put(self.lead);
        self.lead = self.separator;
    }

    pub fn scalar(&mut self, value: impl Serialize) {
        serde_json::to_writer(&mut *self.out, &value).expect("numbers and text always serialise into memory");
    }

    fn put(&mut self, text: &str) {
        self.out.extend_from_slice(text.as_bytes());
    }
}
