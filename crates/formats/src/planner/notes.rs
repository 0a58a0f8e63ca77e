//! One note for each kind of assumption, with the names of all that it concerns.

use std::borrow::Cow;

use crate::text::quote;

const NAMES_SHOWN: usize = 5;

#[derive(Default)]
pub(crate) struct Notes(Vec<(Cow<'static, str>, Vec<String>)>);

impl Notes {
    pub fn add(&mut self, text: impl Into<Cow<'static, str>>, name: &str) {
        let text = text.into();
        let position = self.0.iter().position(|(known, _)| *known == text).unwrap_or_else(|| {
            self.0.push((text, Vec::new()));
            self.0.len() - 1
        });
        self.0[position].1.push(quote(name));
    }

    pub fn write(self, notes: &mut Vec<String>) {
        for (text, mut names) in self.0 {
            let mut seen = std::collections::HashSet::new();
            names.retain(|name| seen.insert(name.clone()));
            let rest = names.len().saturating_sub(NAMES_SHOWN);
            let more = if rest > 0 { format!(" and {rest} more") } else { String::new() };
            notes.push(format!("{text}: {}{more}", names[..names.len() - rest].join(", ")));
        }
    }
}

/// Hands out names that differ from each other.
#[derive(Default)]
pub(super) struct UniqueNames(std::collections::HashSet<String>);

impl UniqueNames {
    /// `wanted` if it is free, and otherwise with a number after it.
    pub fn take(&mut self, wanted: String) -> String {
        let mut name = wanted.clone();
        while !self.0.insert(name.clone()) {
            name = if name == wanted { format!("{wanted} #{}", self.0.len() + 1) } else { name + "+" };
        }
        name
    }
}
