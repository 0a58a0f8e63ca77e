//! Showing a piece of the input in a message. Input may be one huge line and may hold terminal escapes, so
//! whatever is shown is clipped and made printable.

use super::LINE_ENDS;

/// Characters shown on each side of a fault, and of a quoted word.
const REACH: usize = 50;

/// Where an offset lies in a text, and what surrounds it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Place {
    pub line: usize,
    pub column: usize,
    pub excerpt: String,
    /// Characters of the excerpt that come before the offset.
    pub caret: usize,
}

impl Place {
    pub fn of(text: &str, offset: usize) -> Self {
        // A fault at the end of the file is shown after its last word, not on an empty line.
        let mut offset = offset.min(text.trim_end().len());
        while !text.is_char_boundary(offset) {
            offset -= 1;
        }
        let (earlier, later) = text.split_at(offset);
        let line = 1 + earlier.matches(LINE_ENDS).count() - earlier.matches("\r\n").count();
        let before = earlier.rsplit(LINE_ENDS).next().unwrap_or_default();
        let after = later.split(LINE_ENDS).next().unwrap_or_default();
        let characters_before = before.chars().count();

        let hidden = characters_before.saturating_sub(REACH);
        let mut excerpt = String::from(if hidden > 0 { "..." } else { "" });
        excerpt.extend(before.chars().skip(hidden).map(printable));
        let caret = excerpt.chars().count();
        excerpt.extend(clip(after).chars().map(printable));
        Self { line, column: characters_before + 1, excerpt, caret }
    }
}

/// A word of the input, in quotes.
pub(crate) fn quote(word: &str) -> String {
    format!("{:?}", clip(word))
}

fn clip(text: &str) -> String {
    match text.char_indices().nth(REACH) {
        Some((end, _)) => format!("{}...", &text[..end]),
        None => text.to_owned(),
    }
}

fn printable(character: char) -> char {
    match character {
        _ if character.is_whitespace() => ' ',
        _ if character.is_control() => char::REPLACEMENT_CHARACTER,
        _ => character,
    }
}

#[cfg(test)]
mod tests {
    use super::Place;

    #[test]
    fn counts_each_kind_of_line_end_once() {
        let text = "a\r\nb\rc\né\tx";
        let place = Place::of(text, text.len() - 1);
        assert_eq!((place.line, place.column, place.excerpt.as_str(), place.caret), (4, 3, "é x", 2));
    }

    #[test]
    fn clips_a_long_line_around_the_offset() {
        let text = format!("{}X\u{1b}{}", "a".repeat(500), "b".repeat(500));
        let place = Place::of(&text, 500);
        assert_eq!(place.column, 501);
        assert_eq!(place.excerpt.chars().nth(place.caret), Some('X'));
        assert!(place.excerpt.len() < 120 && !place.excerpt.contains('\u{1b}'));
    }
}
