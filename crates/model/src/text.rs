//! Names are any text, so they are made safe before a person sees them.

use std::borrow::Cow;

/// `text` with an escape such as `\n` or `\u{1b}` for each character that could steer a terminal.
pub fn printable(text: &str) -> Cow<'_, str> {
    if !text.chars().any(steers_display) {
        return Cow::Borrowed(text);
    }
    let mut safe = String::with_capacity(text.len() + 8);
    for character in text.chars() {
        if steers_display(character) {
            safe.extend(character.escape_default());
        } else {
            safe.push(character);
        }
    }
    Cow::Owned(safe)
}

/// Control characters, line and paragraph separators, and the marks that reorder the rest of a line.
fn steers_display(character: char) -> bool {
    character.is_control() || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// A name as it stands in a message.
pub fn quoted(name: &str) -> String {
    format!("\"{}\"", printable(name))
}

#[cfg(test)]
mod tests {
    use super::printable;

    #[test]
    fn escapes_only_what_steers_a_terminal() {
        assert_eq!(printable("a\nb\u{1b}[2J\u{9b}\u{202e}"), r"a\nb\u{1b}[2J\u{9b}\u{202e}");
        assert_eq!(printable("基礎 \"é\" हिन्दी"), "基礎 \"é\" हिन्दी");
    }
}
