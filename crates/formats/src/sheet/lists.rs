//! Lists of names with amounts in brackets: `Ann, Crew[300%]`.

use super::capacities::NameIndex;
use super::delimited::closing_quote;
use crate::text::quote;

pub(super) struct Assignment {
    pub name: String,
    /// What stands in the brackets.
    pub amount: Option<String>,
}

/// A name may hold a comma if it is quoted, is the whole cell and listed, or stands in a list with semicolons.
pub(super) fn assignments(text: &str, listed: &NameIndex) -> Result<Vec<Assignment>, String> {
    let bare = text.split('[').next().unwrap_or_default();
    let is_one =
        text.matches('[').count() <= 1 && (bare == text || text.ends_with(']')) && listed.find(bare.trim()).is_some();
    let has_semicolons = text.split('"').step_by(2).any(|unquoted| unquoted.contains(';'));
    let ends: &[char] = match (is_one, has_semicolons) {
        (true, _) => &['['],
        (false, true) => &['[', ';', '\n'],
        (false, false) => &['[', ',', '\n'],
    };
    let malformed = || format!("{} is not a list of resources such as Ann, Crew[200%]", quote(text));
    let mut found = Vec::new();
    let mut rest = text;
    loop {
        rest = rest.trim_start_matches(|next: char| next.is_whitespace() || matches!(next, ',' | ';'));
        if rest.is_empty() {
            return Ok(found);
        }
        let name = if let Some(inside) = rest.strip_prefix('"') {
            let length = closing_quote(inside).ok_or_else(malformed)?;
            rest = inside[length + 1..].trim_start_matches(' ');
            inside[..length].trim().replace("\"\"", "\"")
        } else {
            let name;
            (name, rest) = rest.split_at(rest.find(ends).unwrap_or(rest.len()));
            name.trim().to_owned()
        };
        let mut amount = None;
        if let Some(inside) = rest.strip_prefix('[') {
            let (inside, after) = inside.split_once(']').ok_or_else(malformed)?;
            amount = Some(inside.to_owned());
            rest = after.trim_start_matches(' ');
        }
        if name.is_empty() || !(rest.is_empty() || rest.starts_with([',', ';', '\n'])) {
            return Err(malformed());
        }
        found.push(Assignment { name, amount });
    }
}
