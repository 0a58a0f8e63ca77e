//! Changes to the elements of an XML document that leave its layout alone.

use std::fmt::Display;
use std::ops::Range;

use crate::mspdi::xml::{Element, tag};
use crate::text::Patch;

impl<'a> Patch<'a> {
    /// The element's opening tag, without its angle brackets.
    fn opening(&self, element: Element) -> &'a str {
        tag(&self.text[element.range().start + 1..], b">").unwrap_or_default()
    }

    /// The prefix of the element's name with its colon, or nothing.
    pub fn prefix(&self, element: Element) -> &'a str {
        let opening = self.opening(element);
        let name = opening.split(char::is_whitespace).next().unwrap_or(opening);
        name.find(':').map_or("", |colon| &name[..=colon])
    }

    /// What lies between the element's tags, unless it has only one.
    fn content(&self, element: Element) -> Option<Range<usize>> {
        let Range { start, end } = element.range();
        let opening = self.opening(element);
        let closing = self.text[..end].rfind('<').filter(|_| !opening.ends_with('/'))?;
        Some(start + opening.len() + 2..closing)
    }

    pub fn set_content(&mut self, element: Element, markup: impl Display) {
        match self.content(element) {
            Some(content) => self.replace(content, markup.to_string()),
            None => {
                let end = element.range().end;
                self.replace(end - 2..end, format!(">{markup}</{}{}>", self.prefix(element), element.name()));
            }
        }
    }

    /// Adds to the end of the element's content. An element with one tag takes this only once.
    pub fn append(&mut self, element: Element, markup: String) {
        match self.content(element) {
            Some(content) => self.insert(content.end, markup),
            None => self.set_content(element, markup),
        }
    }

    /// Adds an element after `sibling`, on a line of its own if that has one.
    pub fn add_after(&mut self, sibling: Element, name: &str, value: impl Display) {
        let Range { start, end } = sibling.range();
        let indent = &self.text[self.text[..start].trim_end().len()..start];
        let prefix = self.prefix(sibling);
        self.insert(end, format!("{indent}<{prefix}{name}>{value}</{prefix}{name}>"));
    }

    /// Sets a child of `parent`. One that is missing is added where `order`, the schema's sequence up to it, has it.
    pub fn set_child(&mut self, parent: Element, name: &'static str, value: impl Display, order: &str) {
        if let Some(child) = parent.child(name) {
            return self.set_content(child, value);
        }
        let earlier: Vec<_> = order.split_whitespace().take_while(|&other| other != name).collect();
        let rank = |child: &Element| earlier.iter().position(|&other| other == child.name());
        if let Some(sibling) = parent.elements().filter(|child| rank(child).is_some()).max_by_key(rank) {
            self.add_after(sibling, name, value);
        } else if let Some(content) = self.content(parent) {
            let prefix = self.prefix(parent);
            self.insert(content.start, format!("<{prefix}{name}>{value}</{prefix}{name}>"));
        }
    }

    /// For a value that needs no escapes.
    pub fn set_attribute(&mut self, element: Element, name: &str, value: impl Display) {
        match element.attribute_range(name) {
            Some(range) => self.replace(range, value.to_string()),
            None => {
                let end = element.range().start + 1 + self.opening(element).trim_end_matches('/').len();
                self.insert(end, format!(" {name}=\"{value}\""));
            }
        }
    }
}
