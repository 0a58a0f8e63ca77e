//! Words and lines of a plain text format. Blank lines and `#` comments are invisible.

use std::fmt::Display;
use std::ops::RangeInclusive;

use gantline_model::MAX_NUMBER;

use super::{LINE_ENDS, quote};
use crate::error::Fault;

/// A run of characters between spaces.
#[derive(Clone, Copy)]
pub(crate) struct Word<'a> {
    pub text: &'a str,
    pub offset: usize,
}

impl Word<'_> {
    pub fn fault(self, cause: impl Into<String>) -> Fault {
        Fault::at(self.offset, cause)
    }

    pub fn is_number(self) -> bool {
        self.digits().is_some()
    }

    /// Its sign and digits, if it spells a whole number. `5.0` does.
    fn digits(&self) -> Option<&str> {
        let (whole, fraction) = self.text.split_once('.').unwrap_or((self.text, ""));
        let unsigned = whole.strip_prefix(['-', '+']).unwrap_or(whole);
        let is_whole = !unsigned.is_empty() && unsigned.bytes().all(|byte| byte.is_ascii_digit());
        (is_whole && fraction.bytes().all(|byte| byte == b'0')).then_some(whole)
    }

    /// Its value as a whole number in `range`. `what` names it in a fault, as in "a duration".
    pub fn number(self, what: impl Display, range: RangeInclusive<i64>) -> Result<i64, Fault> {
        match self.text.parse().ok().or_else(|| self.digits()?.parse().ok()) {
            Some(value) if range.contains(&value) => Ok(value),
            _ if self.is_number() => Err(self.fault(format!(
                "{what} must be from {} to {}, not {}",
                range.start(),
                range.end(),
                quote(self.text).trim_matches('"')
            ))),
            _ => Err(self.fault(format!("expected {what} (a whole number), found {}", quote(self.text)))),
        }
    }
}

/// A cursor over a whole file or over one of its lines; as an iterator, it yields the words.
#[derive(Clone)]
pub(crate) struct Scanner<'a> {
    rest: &'a str,
    /// Where `rest` ends in the file.
    end: usize,
    /// "file" or "line", for messages.
    extent: &'static str,
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { rest: text, end: text.len(), extent: "file" }
    }

    /// The text not yet scanned.
    pub fn rest(&self) -> &'a str {
        self.rest
    }

    pub fn offset(&self) -> usize {
        self.end - self.rest.len()
    }

    pub fn fault(&self, cause: impl Into<String>) -> Fault {
        Fault::at(self.offset(), cause)
    }

    pub fn peek(&self) -> Option<Word<'a>> {
        self.clone().next()
    }

    /// Whether `label` comes next, whatever the spacing and letter case.
    pub fn opens_with(&self, label: &str) -> bool {
        fn letters(text: &str) -> impl Iterator<Item = char> {
            text.chars().filter(|letter| !letter.is_whitespace()).map(|letter| letter.to_ascii_lowercase())
        }
        letters(self.rest).take(letters(label).count()).eq(letters(label))
    }

    /// The next line that holds a word, from that word on.
    pub fn next_line(&mut self) -> Option<Self> {
        let Word { text, offset } = self.take_until(|character| LINE_ENDS.contains(&character))?;
        Some(Self { rest: text, end: offset + text.len(), extent: "line" })
    }

    /// Skips the lines that hold only these marks, and says whether there were any.
    pub fn skip_lines_made_of(&mut self, marks: &[char]) -> bool {
        let start = self.offset();
        let mut ahead = self.clone();
        while ahead.next_line().is_some_and(|line| line.rest.trim_start_matches(marks).trim().is_empty()) {
            *self = ahead.clone();
        }
        self.offset() > start
    }

    /// What follows the first `mark`, or nothing if there is none.
    pub fn after(&self, mark: char) -> Self {
        Self { rest: self.rest.split_once(mark).map_or("", |(_, rest)| rest), ..*self }
    }

    /// The next line, which must exist.
    pub fn line(&mut self, what: impl Display) -> Result<Self, Fault> {
        self.next_line().ok_or_else(|| self.ended_before(what))
    }

    /// The next word, which must exist.
    pub fn word(&mut self, what: impl Display) -> Result<Word<'a>, Fault> {
        self.next().ok_or_else(|| self.ended_before(what))
    }

    pub fn number(&mut self, what: impl Display, range: RangeInclusive<i64>) -> Result<i64, Fault> {
        self.word(&what)?.number(&what, range)
    }

    /// A duration, a demand or a capacity.
    pub fn amount(&mut self, what: impl Display) -> Result<i64, Fault> {
        self.number(what, 0..=MAX_NUMBER)
    }

    /// A count of things.
    pub fn size(&mut self, what: impl Display, range: RangeInclusive<usize>) -> Result<usize, Fault> {
        Ok(self.number(what, *range.start() as i64..=*range.end() as i64)? as usize)
    }

    /// Requires that nothing follows `what`.
    pub fn finish(&mut self, what: impl Display) -> Result<(), Fault> {
        match self.next() {
            Some(word) => Err(word.fault(format!("unexpected {} after {what}", quote(word.text)))),
            None => Ok(()),
        }
    }

    fn ended_before(&self, what: impl Display) -> Fault {
        self.fault(format!("the {} ends where {what} should be", self.extent))
    }

    /// Skips spaces and comments, then takes the text up to the first character that `stops`.
    fn take_until(&mut self, stops: impl Fn(char) -> bool) -> Option<Word<'a>> {
        self.rest = self.rest.trim_start();
        while self.rest.starts_with('#') {
            self.rest = self.rest.trim_start_matches(|character| !LINE_ENDS.contains(&character)).trim_start();
        }
        let offset = self.offset();
        let (text, rest) = self.rest.split_at(self.rest.find(stops).unwrap_or(self.rest.len()));
        self.rest = rest;
        (!text.is_empty()).then_some(Word { text, offset })
    }
}

impl<'a> Iterator for Scanner<'a> {
    type Item = Word<'a>;

    fn next(&mut self) -> Option<Word<'a>> {
        self.take_until(char::is_whitespace)
    }
}
