//! Users' text, made to fit and made safe for markup.

use std::borrow::Cow;

use gantline_model::printable;
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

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
