//! Writes JSON in the layout of both formats: one line for each top-level key and each row of a table.

use serde::Serialize;

/// An object being written.
pub(super) struct ObjectWriter<'a> {
    out: &'a mut Vec<u8>,
    /// What goes before the next key.
    lead: &'static str,
    separator: &'static str,
}

/// A whole document, ending with a line end. `rows` sizes the buffer.
pub(super) fn document(rows: usize, fill: impl FnOnce(&mut ObjectWriter)) -> String {
    let mut out = Vec::with_capacity(256 + 64 * rows);
    out.push(b'{');
    fill(&mut ObjectWriter { out: &mut out, lead: "\n  ", separator: ",\n  " });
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
        self.separate();
        self.scalar(name);
        self.put(": ");
        self.scalar(value);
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

    /// A list of objects, one on each line.
    pub fn table<T>(
        &mut self,
        key: &'static str,
        rows: impl IntoIterator<Item = T>,
        fill: impl Fn(&mut ObjectWriter, T),
    ) {
        self.key(key);
        self.put("[");
        let mut is_empty = true;
        for row in rows {
            self.put(if is_empty { "\n    " } else { ",\n    " });
            self.inline_object(|object| fill(object, row));
            is_empty = false;
        }
        self.put(if is_empty { "]" } else { "\n  ]" });
    }

    fn inline_object(&mut self, fill: impl FnOnce(&mut ObjectWriter)) {
        self.put("{");
        fill(&mut ObjectWriter { out: self.out, lead: "", separator: ", " });
        self.put("}");
    }

    fn key(&mut self, key: &'static str) {
        self.separate();
        self.put("\"");
        self.put(key);
        self.put("\": ");
    }

    fn separate(&mut self) {
        self.put(self.lead);
        self.lead = self.separator;
    }

    fn scalar(&mut self, value: impl Serialize) {
        serde_json::to_writer(&mut *self.out, &value).expect("numbers and text always serialise into memory");
    }

    fn put(&mut self, text: &str) {
        self.out.extend_from_slice(text.as_bytes());
    }
}
