//! A JSON text parsed into one flat list of items, in the order of the text.
//!
//! A flat list costs no allocation for each object, and keeps repeated keys for the readers to refuse. It holds no
//! positions: an item's offset is found again from its index, and only when there is a fault to report.

use std::fmt;

use serde::de::{DeserializeSeed, Deserializer, Error, MapAccess, SeqAccess, Visitor};

use crate::error::Fault;
use crate::limits::{MAX_JSON_DEPTH, MAX_JSON_ITEMS};

/// A key or a value. A container is followed by its contents, up to the index `end`; keys and values alternate.
///
/// A large model has millions of items and filling fresh memory is the main cost, so an item is 12 bytes. The
/// limits on file size and items keep offsets and indices within `u32`.
#[derive(Clone, Copy)]
pub(super) enum Item {
    Null,
    Boolean(bool),
    Integer(Packed<i64>),
    Decimal(Packed<f64>),
    /// Bytes of the document's text.
    Text {
        start: u32,
        end: u32,
    },
    /// Bytes of [`Document::unescaped`].
    UnescapedText {
        start: u32,
        end: u32,
    },
    List {
        end: u32,
        length: u32,
    },
    Object {
        end: u32,
    },
}

#[derive(Clone, Copy)]
#[repr(Rust, packed(4))]
pub(super) struct Packed<T>(pub T);

const _: () = assert!(size_of::<Item>() == 12);

pub(super) struct Document<'a> {
    pub text: &'a str,
    /// The strings that had escapes, decoded and joined.
    pub unescaped: String,
    /// Never empty once parsed; the first is the root.
    pub items: Vec<Item>,
}

impl<'a> Document<'a> {
    pub fn parse(text: &'a str) -> Result<Self, Fault> {
        let mut document = Self { text, unescaped: String::new(), items: Vec::new() };
        let mut parser = serde_json::Deserializer::from_str(text);
        let parsed = Collector { document: &mut document, depth: 0 }.deserialize(&mut parser);
        parsed.and_then(|()| parser.end()).map_err(|error| syntax_fault(text, &error))?;
        Ok(document)
    }

    /// Where an item starts. The text is valid JSON, so the items are simply its tokens, less the punctuation.
    pub fn offset_of(&self, index: usize) -> usize {
        let bytes = self.text.as_bytes();
        let is_separator = |byte: u8| byte.is_ascii_whitespace() || matches!(byte, b',' | b':' | b']' | b'}');
        let skip_while = |from: usize, skips: &dyn Fn(u8) -> bool| {
            from + bytes[from..].iter().take_while(|&&byte| skips(byte)).count()
        };
        let mut offset = skip_while(0, &is_separator);
        for _ in 0..index {
            let end = match bytes[offset] {
                b'[' | b'{' => offset + 1,
                b'"' => end_of_string(bytes, offset),
                _ => skip_while(offset, &|byte| !is_separator(byte)),
            };
            offset = skip_while(end, &is_separator);
        }
        offset
    }
}

fn end_of_string(bytes: &[u8], opening_quote: usize) -> usize {
    let mut offset = opening_quote + 1;
    while bytes[offset] != b'"' {
        offset += if bytes[offset] == b'\\' { 2 } else { 1 };
    }
    offset + 1
}

fn syntax_fault(text: &str, error: &serde_json::Error) -> Fault {
    if error.is_eof() {
        return Fault::at(text.len(), "the JSON is incomplete: the file ends before everything in it is closed");
    }
    // The parser counts only LF as a line end, and columns in bytes.
    let line_start: usize = text.split_inclusive('\n').take(error.line().saturating_sub(1)).map(str::len).sum();
    let offset = (line_start + error.column()).saturating_sub(1);
    let message = error.to_string();
    let cause = message.rsplit_once(" at line ").map_or(message.as_str(), |(cause, _)| cause);
    if error.is_data() {
        return Fault::at(offset, cause);
    }
    let hint = match text.get(offset..).and_then(|rest| rest.chars().next()) {
        Some('/' | '#') => "; JSON has no comments",
        Some('\'' | '‘' | '’' | '“' | '”' | '„') => "; JSON needs straight double quotes",
        Some('\u{a0}' | '\u{202f}' | '\u{200b}' | '\u{feff}') => "; there is an invisible special character here",
        _ => "",
    };
    Fault::at(offset, format!("invalid JSON: {cause}{hint}"))
}

/// Appends one value, with all that it contains.
struct Collector<'parse, 'a> {
    document: &'parse mut Document<'a>,
    depth: usize,
}

impl<'a> Collector<'_, 'a> {
    #[inline]
    fn push<E: Error>(&mut self, item: Item) -> Result<(), E> {
        if self.document.items.len() == MAX_JSON_ITEMS {
            return Err(E::custom(format_args!("there are more keys and values than the limit of {MAX_JSON_ITEMS}")));
        }
        self.document.items.push(item);
        Ok(())
    }

    /// Reserves a container's place until its end is known.
    fn open<E: Error>(&mut self) -> Result<usize, E> {
        if self.depth == MAX_JSON_DEPTH {
            return Err(E::custom(format_args!("the nesting is deeper than the limit of {MAX_JSON_DEPTH} levels")));
        }
        self.push(Item::Null)?;
        Ok(self.document.items.len() - 1)
    }

    fn inner(&mut self) -> Collector<'_, 'a> {
        Collector { document: self.document, depth: self.depth + 1 }
    }
}

impl<'a> DeserializeSeed<'a> for Collector<'_, 'a> {
    type Value = ();

    fn deserialize<D: Deserializer<'a>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_any(self)
    }
}

impl<'a> Visitor<'a> for Collector<'_, 'a> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a JSON value")
    }

    fn visit_unit<E: Error>(mut self) -> Result<(), E> {
        self.push(Item::Null)
    }

    fn visit_bool<E: Error>(mut self, value: bool) -> Result<(), E> {
        self.push(Item::Boolean(value))
    }

    fn visit_i64<E: Error>(mut self, value: i64) -> Result<(), E> {
        self.push(Item::Integer(Packed(value)))
    }

    fn visit_u64<E: Error>(self, value: u64) -> Result<(), E> {
        match i64::try_from(value) {
            Ok(value) => self.visit_i64(value),
            Err(_) => self.visit_f64(value as f64),
        }
    }

    fn visit_f64<E: Error>(mut self, value: f64) -> Result<(), E> {
        self.push(Item::Decimal(Packed(value)))
    }

    fn visit_borrowed_str<E: Error>(mut self, text: &'a str) -> Result<(), E> {
        let start = text.as_ptr().addr() - self.document.text.as_ptr().addr();
        self.push(Item::Text { start: start as u32, end: (start + text.len()) as u32 })
    }

    fn visit_str<E: Error>(mut self, text: &str) -> Result<(), E> {
        let start = self.document.unescaped.len();
        self.document.unescaped.push_str(text);
        self.push(Item::UnescapedText { start: start as u32, end: (start + text.len()) as u32 })
    }

    fn visit_seq<A: SeqAccess<'a>>(mut self, mut list: A) -> Result<(), A::Error> {
        let index = self.open()?;
        let mut length = 0;
        while list.next_element_seed(self.inner())?.is_some() {
            length += 1;
        }
        self.document.items[index] = Item::List { end: self.document.items.len() as u32, length };
        Ok(())
    }

    fn visit_map<A: MapAccess<'a>>(mut self, mut object: A) -> Result<(), A::Error> {
        let index = self.open()?;
        while object.next_key_seed(self.inner())?.is_some() {
            object.next_value_seed(self.inner())?;
        }
        self.document.items[index] = Item::Object { end: self.document.items.len() as u32 };
        Ok(())
    }
}
