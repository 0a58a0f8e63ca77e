//! Typed access to the elements of a document. An empty element counts as absent.

use std::ops::{Range, RangeInclusive};

use gantline_model::{Date, DateTime};
use roxmltree::{Document, Node, ParsingOptions};

use crate::error::Fault;
use crate::planner::Span;
use crate::planner::notes::Notes;
use crate::text::quote;

/// The parser recurses, and the format goes eight deep.
const MAX_DEPTH: usize = 64;

const NO_ENTITIES: &str = "the XML declares entities, which Project does not write and which can expand without limit; write their text in place";

pub(crate) struct Tree<'a> {
    document: Document<'a>,
    /// The blank space before the document.
    margin: usize,
}

impl<'a> Tree<'a> {
    pub fn parse(whole: &'a str) -> Result<Self, Fault> {
        check_depth(whole)?;
        let text = whole.trim_start();
        let margin = whole.len() - text.len();
        let options = ParsingOptions { allow_dtd: true, ..ParsingOptions::default() };
        let document = Document::parse_with_options(text, options).map_err(|error| {
            use roxmltree::Error::{UnclosedRootNode, UnexpectedEndOfStream};
            if matches!(error, UnclosedRootNode | UnexpectedEndOfStream) {
                return Fault::at(
                    whole.trim_end().len(),
                    "the XML ends before its elements are closed; is it cut short?",
                );
            }
            let place = error.pos();
            let line: usize = text.split_inclusive('\n').take(place.row as usize - 1).map(str::len).sum();
            let column: usize = text[line..].chars().take(place.col as usize - 1).map(char::len_utf8).sum();
            let cause = error.to_string().replace(&format!(" at {place}"), "");
            Fault::at(
                margin + line + column,
                format!("the XML is not well formed: {}", gantline_model::printable(&cause)),
            )
        })?;
        Ok(Self { document, margin })
    }

    pub fn root(&self) -> Element<'_> {
        Element { node: self.document.root_element(), margin: self.margin }
    }
}

fn check_depth(text: &str) -> Result<(), Fault> {
    let (mut depth, mut offset) = (0usize, 0);
    while let Some(found) = text[offset..].find('<') {
        offset += found + 1;
        let rest = &text[offset..];
        let opaque = [("!--", "-->"), ("![CDATA[", "]]>"), ("?", "?>")];
        if let Some((open, close)) = opaque.into_iter().find(|(open, _)| rest.starts_with(open)) {
            offset += rest[open.len()..].find(close).map_or(rest.len(), |length| open.len() + length);
        } else if rest.starts_with('/') {
            depth = depth.saturating_sub(1);
        } else if rest.starts_with("!ENTITY") {
            return Err(Fault::at(offset - 1, NO_ENTITIES));
        } else if rest.starts_with('!') {
            // A "<!--" within a declaration would hide the elements after it from this count.
            let ends: &[u8] = if rest.starts_with("!DOCTYPE") { b">[" } else { b">" };
            if tag(rest, ends).is_none() {
                return Err(Fault::at(offset - 1, "the XML is not well formed: this declaration is not closed"));
            }
        } else if !tag(rest, b">").is_some_and(|tag| tag.ends_with('/')) {
            depth += 1;
            if depth > MAX_DEPTH {
                return Err(Fault::at(offset - 1, format!("elements are nested more than {MAX_DEPTH} deep")));
            }
        }
    }
    Ok(())
}

/// The text before the first of `ends` that is not in quotes, unless another tag opens first.
pub(crate) fn tag<'a>(rest: &'a str, ends: &[u8]) -> Option<&'a str> {
    let mut quote = None;
    for (index, byte) in rest.bytes().take_while(|&byte| byte != b'<').enumerate() {
        match (quote, byte) {
            (None, _) if ends.contains(&byte) => return Some(&rest[..index]),
            (None, b'"' | b'\'') => quote = Some(byte),
            (Some(open), _) if open == byte => quote = None,
            _ => {}
        }
    }
    None
}

#[derive(Clone, Copy)]
pub(crate) struct Element<'a> {
    node: Node<'a, 'a>,
    margin: usize,
}

impl<'a> Element<'a> {
    pub fn name(self) -> &'a str {
        self.node.tag_name().name()
    }

    pub fn fault(self, cause: impl Into<String>) -> Fault {
        Fault::at(self.margin + self.node.range().start, cause)
    }

    /// Where it stands in the text.
    pub fn range(self) -> Range<usize> {
        self.margin + self.node.range().start..self.margin + self.node.range().end
    }

    pub fn attribute(self, name: &str) -> Option<&'a str> {
        self.node.attributes().find(|attribute| attribute.name() == name).map(|attribute| attribute.value())
    }

    /// Where the value of an attribute stands in the text.
    pub fn attribute_range(self, name: &str) -> Option<Range<usize>> {
        let value = self.node.attributes().find(|attribute| attribute.name() == name)?.range_value();
        Some(self.margin + value.start..self.margin + value.end)
    }

    pub fn elements(self) -> impl Iterator<Item = Self> {
        self.node.children().filter(Node::is_element).map(move |node| Self { node, ..self })
    }

    pub fn children(self, name: &'static str) -> impl Iterator<Item = Self> {
        let named = self.node.children().filter(move |node| node.tag_name().name() == name);
        named.map(move |node| Self { node, ..self })
    }

    pub fn child(self, name: &'static str) -> Option<Self> {
        self.children(name).next()
    }

    /// The `item` elements in the `list` element.
    pub fn list(self, list: &'static str, item: &'static str) -> impl Iterator<Item = Self> {
        self.children(list).flat_map(move |list| list.children(item))
    }

    pub fn text(self, name: &'static str) -> Option<String> {
        let pieces = self.child(name)?.node.children().filter(Node::is_text);
        let text: String = pieces.filter_map(|node| node.text()).collect();
        Some(text.trim().to_owned()).filter(|text| !text.is_empty())
    }

    /// For a field that must be there.
    pub fn required<T>(
        self,
        name: &'static str,
        read: impl Fn(Self, &'static str) -> Result<Option<T>, Fault>,
    ) -> Result<T, Fault> {
        read(self, name)?.ok_or_else(|| self.fault(format!("<{}> needs <{name}>", self.name())))
    }

    /// For a field that may not matter. Unless it `matters`, a fault in it is a note that names the `owner`.
    pub fn strict_if<T>(
        self,
        matters: bool,
        name: &'static str,
        read: impl Fn(Self, &'static str) -> Result<Option<T>, Fault>,
        owner: &str,
        notes: &mut Notes,
    ) -> Result<Option<T>, Fault> {
        if matters { read(self, name) } else { Ok(self.lenient(name, read, owner, notes)) }
    }

    /// For a field that the schedule can do without. A fault in it is a note that names the `owner`.
    pub fn lenient<T>(
        self,
        name: &'static str,
        read: impl Fn(Self, &'static str) -> Result<Option<T>, Fault>,
        owner: &str,
        notes: &mut Notes,
    ) -> Option<T> {
        read(self, name).unwrap_or_else(|_| {
            notes.add(format!("<{name}> in <{}> cannot be read, and is passed over", self.name()), owner);
            None
        })
    }

    fn value<T>(
        self,
        name: &'static str,
        expected: &str,
        parse: impl Fn(&str) -> Option<T>,
    ) -> Result<Option<T>, Fault> {
        let Some(text) = self.text(name) else { return Ok(None) };
        if let Some(again) = self.children(name).nth(1) {
            return Err(again.fault(format!("<{name}> appears twice in <{}>", self.name())));
        }
        let mismatch =
            || self.child(name).unwrap_or(self).fault(format!("<{name}> must be {expected}, not {}", quote(&text)));
        parse(&text).map(Some).ok_or_else(mismatch)
    }

    pub fn flag(self, name: &'static str) -> Result<Option<bool>, Fault> {
        self.value(name, "0 or 1", |text| match text.to_ascii_lowercase().as_str() {
            "0" | "false" => Some(false),
            "1" | "true" => Some(true),
            _ => None,
        })
    }

    pub fn is_set(self, name: &'static str) -> Result<bool, Fault> {
        Ok(self.flag(name)? == Some(true))
    }

    pub fn decimal(self, name: &'static str) -> Result<Option<f64>, Fault> {
        self.value(name, "a number such as 1.5", |text| text.parse().ok().filter(|number: &f64| number.is_finite()))
    }

    /// A number, unless it is 0.
    pub fn nonzero(self, name: &'static str) -> Result<Option<f64>, Fault> {
        Ok(self.decimal(name)?.filter(|&number| number != 0.0))
    }

    pub fn integer(self, name: &'static str) -> Result<Option<i64>, Fault> {
        self.value(name, "a whole number", whole_number)
    }

    pub fn integer_in(self, name: &'static str, range: RangeInclusive<i64>) -> Result<Option<i64>, Fault> {
        let expected = format!("a whole number from {} to {}", range.start(), range.end());
        self.value(name, &expected, |text| whole_number(text).filter(|number| range.contains(number)))
    }

    /// In minutes, which may have a fraction.
    pub fn duration(self, name: &'static str) -> Result<Option<f64>, Fault> {
        self.value(name, "hours, minutes and seconds such as PT8H0M0S, and at most 1,000 years", |text| {
            minutes(text).filter(|&minutes| minutes <= Span::LONGEST as f64)
        })
    }

    /// As [`duration`](Self::duration), but of any size: plans that are loaded with costs hold money in it.
    pub fn work(self, name: &'static str) -> Result<Option<f64>, Fault> {
        self.value(name, "hours, minutes and seconds such as PT8H0M0S", minutes)
    }

    /// To the nearest minute, as the clock on the wall shows it.
    pub fn moment(self, name: &'static str) -> Result<Option<DateTime>, Fault> {
        let parts = self.date_and_time(name)?;
        Ok(parts.map(|(date, minute)| date.at(minute)))
    }

    pub fn date(self, name: &'static str) -> Result<Option<Date>, Fault> {
        Ok(self.date_and_time(name)?.map(|(date, _)| date))
    }

    /// As [`moment`](Self::moment), for a field in which some writers put 2000-01-01T00:00:00 for "none".
    pub fn optional_moment(self, name: &'static str) -> Result<Option<DateTime>, Fault> {
        Ok(self.moment(name)?.filter(|&moment| Some(moment) != Date::new(2000, 1, 1).map(|date| date.at(0))))
    }

    pub fn time_of_day(self, name: &'static str) -> Result<Option<i64>, Fault> {
        self.value(name, "a time such as 08:00:00", minute_of_day)
    }

    fn date_and_time(self, name: &'static str) -> Result<Option<(Date, i64)>, Fault> {
        self.value(name, "a date such as 2027-03-01T08:00:00", |text| {
            let (date, time) = text.split_once(['T', ' ']).unwrap_or((text, "00:00"));
            Some((date.parse().ok()?, minute_of_day(time)?))
        })
    }
}

fn minutes(text: &str) -> Option<f64> {
    let (days, mut rest) = text.strip_prefix('P')?.split_once('T')?;
    // A day could be 8 hours or 24.
    days.chars().all(|character| "0YMD".contains(character)).then_some(())?;
    let mut minutes = None;
    for (letter, scale) in [('H', 60.0), ('M', 1.0), ('S', 1.0 / 60.0)] {
        if let Some((number, after)) = rest.split_once(letter) {
            *minutes.get_or_insert(0.0) += scale * number.parse().ok().filter(|it: &f64| *it >= 0.0)?;
            rest = after;
        }
    }
    minutes.filter(|minutes: &f64| rest.is_empty() && minutes.is_finite())
}

fn whole_number(text: &str) -> Option<i64> {
    text.parse().ok().filter(|number: &f64| number.fract() == 0.0 && number.abs() < 1e15).map(|number| number as i64)
}

/// Calendars have no time zone, so one that is given is passed over.
fn minute_of_day(text: &str) -> Option<i64> {
    let local = text.split(['Z', '+', '-']).next()?;
    let (time, seconds) = match local.rsplit_once(':') {
        Some((time, seconds)) if time.contains(':') => (time, seconds.parse().ok()?),
        _ => (local, 0.0),
    };
    let minute = DateTime::parse_time_of_day(time).ok()?;
    (0.0..60.0).contains(&seconds).then(|| minute + i64::from(seconds >= 30.0))
}
