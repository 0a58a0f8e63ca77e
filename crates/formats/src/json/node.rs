//! Typed access to a parsed document. Each accessor takes `what`, the value's name in a fault.

use std::fmt::Display;
use std::ops::RangeInclusive;

use gantline_model::Interval;

use super::document::{Document, Item, Packed};
use crate::error::Fault;
use crate::suggest;
use crate::text::quote;

/// Above this, a float no longer holds every whole number.
const LARGEST_EXACT_DECIMAL: f64 = (1u64 << f64::MANTISSA_DIGITS) as f64;

/// A key or a value in a document.
#[derive(Clone, Copy)]
pub(super) struct Node<'a> {
    document: &'a Document<'a>,
    index: usize,
}

impl<'a> Node<'a> {
    pub fn root(document: &'a Document<'a>) -> Self {
        Self { document, index: 0 }
    }

    pub fn fault(self, cause: impl Into<String>) -> Fault {
        Fault::at(self.document.offset_of(self.index), cause)
    }

    pub fn is_null(self) -> bool {
        matches!(self.item(), Item::Null)
    }

    pub fn is_list(self) -> bool {
        matches!(self.item(), Item::List { .. })
    }

    pub fn is_object(self) -> bool {
        matches!(self.item(), Item::Object { .. })
    }

    pub fn as_text(self) -> Option<&'a str> {
        match self.item() {
            Item::Text { start, end } => Some(&self.document.text[start as usize..end as usize]),
            Item::UnescapedText { start, end } => Some(&self.document.unescaped[start as usize..end as usize]),
            _ => None,
        }
    }

    pub fn text(self, what: impl Display) -> Result<&'a str, Fault> {
        self.as_text().ok_or_else(|| self.mismatch(what, "text in quotes"))
    }

    /// The one of `choices` that this text names.
    pub fn choice<T: Copy>(self, what: &str, choices: &[T], name: impl Fn(T) -> &'static str) -> Result<T, Fault> {
        let text = self.text(format_args!("the {what}"))?;
        choices.iter().copied().find(|&choice| name(choice) == text).ok_or_else(|| {
            let names: Vec<_> = choices.iter().copied().map(&name).collect();
            self.fault(suggest::unknown_word(what, text, &names))
        })
    }

    pub fn boolean(self, what: impl Display) -> Result<bool, Fault> {
        match self.item() {
            Item::Boolean(value) => Ok(value),
            _ => Err(self.mismatch(what, "true or false")),
        }
    }

    pub fn decimal(self, what: impl Display) -> Result<f64, Fault> {
        match self.item() {
            Item::Integer(Packed(value)) => Ok(value as f64),
            Item::Decimal(Packed(value)) => Ok(value),
            _ => Err(self.mismatch(what, "a number")),
        }
    }

    /// A whole number in `range`, however it is spelled: `5`, `5.0` or `5e0`.
    pub fn number(self, what: impl Display, range: RangeInclusive<i64>) -> Result<i64, Fault> {
        let value = match self.item() {
            Item::Integer(Packed(value)) => Some(value),
            Item::Decimal(decimal) if { decimal.0 }.fract() == 0.0 => {
                let value = decimal.0;
                (value.abs() <= LARGEST_EXACT_DECIMAL).then_some(value as i64)
            }
            _ => return Err(self.mismatch(what, "a whole number")),
        };
        value
            .filter(|value| range.contains(value))
            .ok_or_else(|| self.mismatch(what, &format!("from {} to {}", range.start(), range.end())))
    }

    /// The elements of a list, of which there may be at most `limit`.
    pub fn list(self, what: impl Display, limit: usize) -> Result<Children<'a>, Fault> {
        match self.item() {
            Item::List { .. } if self.length() <= limit => Ok(self.children()),
            Item::List { .. } => Err(self.fault(format!("{what} has more entries than the limit of {limit}"))),
            _ => Err(self.mismatch(what, "a list")),
        }
    }

    /// The number of elements, or 0 if this is no list.
    pub fn length(self) -> usize {
        match self.item() {
            Item::List { length, .. } => length as usize,
            _ => 0,
        }
    }

    /// The keys and values of an object, repeated keys included.
    pub fn entries(self, what: impl Display) -> Result<Entries<'a>, Fault> {
        match self.item() {
            Item::Object { .. } => Ok(Entries(self.children())),
            _ => Err(self.mismatch(what, "an object")),
        }
    }

    fn item(self) -> Item {
        self.document.items[self.index]
    }

    /// The index after this item and all that it contains.
    fn end(self) -> usize {
        match self.item() {
            Item::List { end, .. } | Item::Object { end } => end as usize,
            _ => self.index + 1,
        }
    }

    fn children(self) -> Children<'a> {
        Children { next: Self { index: self.index + 1, ..self }, end: self.end() }
    }

    fn mismatch(self, what: impl Display, expected: &str) -> Fault {
        let found = match self.item() {
            Item::Null => "null".to_owned(),
            Item::Boolean(value) => value.to_string(),
            Item::Integer(Packed(value)) => value.to_string(),
            Item::Decimal(Packed(value)) => format!("{value:?}"),
            Item::Text { .. } | Item::UnescapedText { .. } => {
                format!("the text {}", quote(self.as_text().unwrap_or_default()))
            }
            Item::List { .. } => "a list".to_owned(),
            Item::Object { .. } => "an object".to_owned(),
        };
        self.fault(format!("{what} must be {expected}, not {found}"))
    }
}

pub(super) struct Children<'a> {
    next: Node<'a>,
    end: usize,
}

impl<'a> Iterator for Children<'a> {
    type Item = Node<'a>;

    fn next(&mut self) -> Option<Node<'a>> {
        let child = Some(self.next).filter(|child| child.index < self.end)?;
        self.next.index = child.end();
        Some(child)
    }
}

pub(super) struct Entries<'a>(Children<'a>);

impl<'a> Iterator for Entries<'a> {
    type Item = (Node<'a>, Node<'a>);

    fn next(&mut self) -> Option<Self::Item> {
        Some((self.0.next()?, self.0.next()?))
    }
}

/// A kind of object, and the keys that it may have.
pub(super) struct Shape<const N: usize> {
    /// As in "a task".
    pub what: &'static str,
    pub keys: [&'static str; N],
    pub ignores_other_keys: bool,
}

impl<const N: usize> Shape<N> {
    pub const fn closed(what: &'static str, keys: [&'static str; N]) -> Self {
        Self { what, keys, ignores_other_keys: false }
    }

    pub const fn open(what: &'static str, keys: [&'static str; N]) -> Self {
        Self { what, keys, ignores_other_keys: true }
    }

    pub fn read<'a>(&'static self, node: Node<'a>) -> Result<Fields<'a, N>, Fault> {
        let mut values = [None; N];
        for (key, value) in node.entries(self.what)? {
            let name = key.text("a key")?;
            match self.slot(name) {
                Some(slot) if values[slot].is_some() => {
                    return Err(key.fault(format!("the key {} appears twice in {}", quote(name), self.what)));
                }
                Some(slot) => values[slot] = Some(value),
                None if self.ignores_other_keys => {}
                None => return Err(key.fault(suggest::unknown_word("key", name, &self.keys))),
            }
        }
        Ok(Fields { shape: self, node, values })
    }

    fn slot(&self, key: &str) -> Option<usize> {
        // Keys are so short that a loop beats a call to `memcmp`.
        let is_key = |known: &&str| known.len() == key.len() && known.bytes().zip(key.bytes()).all(|(a, b)| a == b);
        self.keys.iter().position(is_key)
    }
}

/// An object whose keys fit a [`Shape`]. A key whose value is `null` counts as absent.
pub(super) struct Fields<'a, const N: usize> {
    shape: &'static Shape<N>,
    node: Node<'a>,
    values: [Option<Node<'a>>; N],
}

impl<'a, const N: usize> Fields<'a, N> {
    pub fn get(&self, key: &str) -> Option<Node<'a>> {
        let slot = self.shape.slot(key);
        debug_assert!(slot.is_some(), "{key} is not a key of {}", self.shape.what);
        self.values[slot?].filter(|value| !value.is_null())
    }

    pub fn require(&self, key: &str) -> Result<Node<'a>, Fault> {
        self.get(key).ok_or_else(|| self.node.fault(format!("{} needs \"{key}\"", self.shape.what)))
    }

    /// Refuses the shape's keys other than `keys`, which are those of the kind of object that is `what`.
    pub fn allow_only(&self, keys: &[&str], what: impl Display) -> Result<(), Fault> {
        let mut others = self.shape.keys.into_iter().filter(|key| !keys.contains(key));
        match others.find_map(|key| Some((key, self.get(key)?))) {
            Some((key, value)) => {
                Err(value.fault(format!("{what} has no \"{key}\"; its keys are: {}", keys.join(", "))))
            }
            None => Ok(()),
        }
    }

    pub fn number(&self, key: &str, range: RangeInclusive<i64>) -> Result<Option<i64>, Fault> {
        self.get(key).map(|value| value.number(format_args!("\"{key}\""), range)).transpose()
    }

    pub fn required_number(&self, key: &str, range: RangeInclusive<i64>) -> Result<i64, Fault> {
        self.require(key)?.number(format_args!("\"{key}\""), range)
    }

    pub fn text(&self, key: &str) -> Result<Option<&'a str>, Fault> {
        self.get(key).map(|value| value.text(format_args!("\"{key}\""))).transpose()
    }

    /// False if it is absent.
    pub fn flag(&self, key: &str) -> Result<bool, Fault> {
        self.get(key).map_or(Ok(false), |value| value.boolean(format_args!("\"{key}\"")))
    }

    /// The `[[start, end]]` under `key`, with times in `range`; none if it is absent.
    pub fn intervals(&self, key: &str, range: RangeInclusive<i64>) -> Result<Vec<Interval>, Fault> {
        let interval = |pair: Node| {
            if pair.length() != 2 {
                let cause = format!("each entry of \"{key}\" must be a list of two times, as in [[5, 7], [12, 14]]");
                return Err(pair.fault(cause));
            }
            let time = |node: Node| node.number(format_args!("a time in \"{key}\""), range.clone());
            let first = pair.children().next;
            let start = time(first)?;
            let end = time(Node { index: first.end(), ..first })?;
            if end < start {
                return Err(pair.fault(format!("[{start}, {end}] in \"{key}\" ends before it starts")));
            }
            Ok(Interval::new(start, end))
        };
        self.list(key, usize::MAX)?.map(interval).collect()
    }

    /// The elements under `key`; none if it is absent.
    pub fn list(&self, key: &str, limit: usize) -> Result<Children<'a>, Fault> {
        match self.get(key) {
            Some(list) => list.list(format_args!("\"{key}\""), limit),
            None => Ok(Children { next: self.node, end: 0 }),
        }
    }
}
