//! Users' text, made to fit and made safe for markup.

use std::borrow::Cow;

use gantline_model::{Model, ResourceId, printable};
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

const MOST_NAMED: usize = 6;

/// With commas between them; nothing if there is none.
pub(crate) fn listed(items: impl Iterator<Item = String>) -> Option<String> {
    items.reduce(|list, item| list + ", " + &item)
}

/// Such as `1 task` or `2 tasks`.
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// As [`listed`], but a long list ends in the number of those that are left.
pub(crate) fn first_few(mut items: impl Iterator<Item = String>) -> Option<String> {
    let named = listed(items.by_ref().take(MOST_NAMED))?;
    let others = items.count();
    Some(if others > 0 { format!("{named}, and {others} more") } else { named })
}

/// Such as `crane, crew (2)`, without the amounts of 0.
pub(crate) fn amounts(model: &Model, amounts: impl Iterator<Item = (ResourceId, i64)>) -> Option<String> {
    listed(amounts.filter(|&(_, amount)| amount > 0).map(|(resource, amount)| {
        let name = printable(&model[resource].name);
        if amount == 1 { name.into_owned() } else { format!("{name} ({amount})") }
    }))
}

/// `text` in at most `columns` columns of a terminal, ending in an ellipsis if it was cut.
pub(crate) fn shortened(text: &str, columns: usize) -> Cow<'_, str> {
    if text.width() <= columns {
        return Cow::Borrowed(text);
    }
    let mut width = 1;
    let kept = text.chars().take_while(|character| {
        width += character.width().unwrap_or(0);
        width <= columns
    });
    Cow::Owned(kept.chain(['…']).collect())
}

/// `text` as the content of an HTML or XML element.
pub(crate) fn escaped(text: &str) -> String {
    let mut safe = String::with_capacity(text.len());
    for character in printable(text).chars() {
        match character {
            '&' => safe.push_str("&amp;"),
            '<' => safe.push_str("&lt;"),
            '>' => safe.push_str("&gt;"),
            // XML forbids these two, besides the control characters.
            '\u{fffe}' | '\u{ffff}' => safe.extend(character.escape_default()),
            _ => safe.push(character),
        }
    }
    safe
}
