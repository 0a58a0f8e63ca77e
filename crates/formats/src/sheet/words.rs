//! Comparing cells with the words of a format, and listing them in notes.

use unicode_normalization::UnicodeNormalization;

use crate::text::quote;

/// Lower case, without accents or full-width forms: for comparing a cell with the words of a format.
pub(super) fn plain(text: &str) -> String {
    if text.is_ascii() {
        return text.to_ascii_lowercase();
    }
    let letters = text.nfkd().filter(|character| !('\u{300}'..='\u{36f}').contains(character));
    letters
        .map(|character| if matches!(character, '−' | '–') { '-' } else { character })
        .collect::<String>()
        .to_lowercase()
}

/// Whether a spreadsheet would run this text as a formula, once any apostrophes before it are gone.
pub(super) fn looks_like_formula(text: &str) -> bool {
    text.trim_start_matches('\'').trim_start().starts_with(['=', '+', '-', '@'])
}

/// A heading in plain letters, without spaces, punctuation or a remark in brackets. Jira's brackets hold no remark,
/// but the name of a custom field or the kind of a link.
pub(super) fn heading(text: &str) -> String {
    let (name, remark) = heading_and_remark(text);
    if name.ends_with("wardissuelink") { name + &remark.unwrap_or_default() } else { name }
}

pub(super) fn heading_and_remark(text: &str) -> (String, Option<String>) {
    let letters =
        |text: &str| text.chars().filter(|&it| it.is_alphanumeric() || "#%°".contains(it)).collect::<String>();
    let text = plain(text);
    // P6 marks the columns that it would not import.
    let mut parts = text.trim_start_matches("(*)").split(['(', '[']).map(letters);
    let name = parts.next().unwrap_or_default();
    let name = if name == "customfield" { parts.next().unwrap_or(name) } else { name };
    (name, parts.next())
}

pub(super) fn is_among(words: &str, word: &str) -> bool {
    words.split('|').any(|known| known == word)
}

/// Whether a cell is empty, or holds what people and programs write for "none".
pub(super) fn is_nothing(text: &str) -> bool {
    ["", "-", "--", "–", "—", "na", "n/a", "nv", "none"].iter().any(|word| word.eq_ignore_ascii_case(text))
}

pub(super) fn is_total(text: &str) -> bool {
    is_among("total|totals|grandtotal|sum|summe|gesamt", &heading(text))
}

/// Adds a note that ends in a list of names, unless there are none.
pub(super) fn note_names(notes: &mut Vec<String>, opening: &str, names: &[impl AsRef<str>]) {
    if !names.is_empty() {
        notes.push(format!("{opening}: {}", list(names)));
    }
}

/// Names in quotes, cut short if there are many.
pub(super) fn list(names: &[impl AsRef<str>]) -> String {
    const MOST_SHOWN: usize = 12;
    let shown: Vec<_> = names.iter().take(MOST_SHOWN).map(|name| quote(name.as_ref())).collect();
    match names.len() - shown.len() {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}
