//! Changes to a text, made in the bytes that it was decoded from, so that all other bytes stay as they are.

use std::ops::Range;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

/// These bytes stand for the same characters in every encoding that extends ASCII, and are part of no other character.
const MARKS: &[u8] = b"\t\n\r\",;<>";

/// How a file spells its characters.
#[derive(Clone, Copy)]
pub(crate) enum Charset {
    Named(&'static Encoding),
    Utf32(fn(u32) -> [u8; 4]),
}

impl Charset {
    fn encode(self, text: &str) -> Vec<u8> {
        match self {
            Self::Utf32(to_bytes) => text.chars().flat_map(|character| to_bytes(character.into())).collect(),
            Self::Named(encoding) if encoding == UTF_16LE => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            Self::Named(encoding) if encoding == UTF_16BE => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            Self::Named(encoding) => encoding.encode(text).0.into_owned(),
        }
    }

    /// Whether decoding may lose the length of a character, as it does for a stray byte among UTF-8.
    fn extends_ascii(self) -> bool {
        matches!(self, Self::Named(encoding) if encoding.is_ascii_compatible())
    }

    /// Where the text begins in `bytes`.
    fn margin(self, bytes: &[u8]) -> usize {
        let mark = if self.extends_ascii() { Self::Named(UTF_8) } else { self }.encode("\u{feff}");
        bytes.chunks(mark.len()).take_while(|&chunk| chunk == mark).count() * mark.len()
    }
}

/// Replacements of parts of a text, which must not overlap. Insertions at one place keep their order.
pub(crate) struct Patch<'a> {
    pub text: &'a str,
    edits: Vec<(Range<usize>, String)>,
}

impl<'a> Patch<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, edits: Vec::new() }
    }

    pub fn replace(&mut self, range: Range<usize>, with: impl Into<String>) {
        self.edits.push((range, with.into()));
    }

    pub fn insert(&mut self, offset: usize, text: impl Into<String>) {
        self.replace(offset..offset, text);
    }

    /// The changed text, in UTF-8.
    pub fn apply(self) -> Vec<u8> {
        let bytes = self.text.as_bytes();
        self.splice(bytes, Charset::Named(UTF_8), |offset| offset)
    }

    /// The `bytes` that hold the text in `charset`, with the changes.
    pub fn apply_to(self, bytes: &[u8], charset: Charset) -> Vec<u8> {
        let mut cursor = Cursor { text: self.text, bytes, charset, offset: 0, position: charset.margin(bytes) };
        self.splice(bytes, charset, |offset| cursor.advance(offset))
    }

    fn splice(mut self, bytes: &[u8], charset: Charset, mut position: impl FnMut(usize) -> usize) -> Vec<u8> {
        self.edits.sort_by_key(|(range, _)| (range.start, range.end));
        let mut patched = Vec::with_capacity(bytes.len());
        let mut copied = 0;
        for (range, with) in &self.edits {
            patched.extend_from_slice(&bytes[copied..position(range.start)]);
            patched.extend(charset.encode(with));
            copied = position(range.end);
        }
        patched.extend_from_slice(&bytes[copied..]);
        patched
    }
}

/// One place, in a text and in its bytes.
struct Cursor<'a> {
    text: &'a str,
    bytes: &'a [u8],
    charset: Charset,
    offset: usize,
    position: usize,
}

impl Cursor<'_> {
    /// Moves on to an offset in the text, and gives its position in the bytes.
    fn advance(&mut self, offset: usize) -> usize {
        let mut passed = &self.text[self.offset..offset];
        self.offset = offset;
        if self.charset.extends_ascii() {
            while let Some(mark) = passed.bytes().position(|byte| MARKS.contains(&byte)) {
                passed = &passed[mark + 1..];
                self.position = self.bytes.len().min(self.next_mark() + 1);
            }
            if self.text.as_bytes().get(offset).is_none_or(|byte| MARKS.contains(byte)) {
                self.position = self.next_mark();
                return self.position;
            }
        }
        self.position = self.bytes.len().min(self.position + self.charset.encode(passed).len());
        self.position
    }

    /// Or else the end of the text, which DOS may have marked.
    fn next_mark(&self) -> usize {
        let rest = &self.bytes[self.position..];
        let end = || rest.iter().rposition(|&byte| byte != 0x1a).map_or(0, |last| last + 1);
        self.position + rest.iter().position(|byte| MARKS.contains(byte)).unwrap_or_else(end)
    }
}
