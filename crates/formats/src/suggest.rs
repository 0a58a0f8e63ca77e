//! Messages for unknown words, with the nearest known one.

use crate::text::quote;

/// Edit distance is quadratic, so longer names get no suggestion.
const LONGEST_COMPARED: usize = 100;

/// Keeps the search among very many names to a fraction of a second.
const MOST_COMPARED_CELLS: usize = 50_000_000;

/// For a word from a short fixed vocabulary, which is listed if nothing in it is near.
pub(crate) fn unknown_word(what: &str, word: &str, known: &[&str]) -> String {
    match nearest(word, known.iter().copied()) {
        Some(near) => format!("unknown {what} {}; did you mean {}?", quote(word), quote(near)),
        None => format!("unknown {what} {}; expected one of: {}", quote(word), known.join(", ")),
    }
}

/// For a name that the user chose.
pub(crate) fn unknown_name<'a>(what: &str, name: &str, known: impl Iterator<Item = &'a str>) -> String {
    let hint = nearest(name, known).map(|near| format!("; did you mean {}?", quote(near)));
    format!("no {what} is named {}{}", quote(name), hint.unwrap_or_default())
}

/// The first of the nearest candidates, ignoring letter case, if it is near enough to be a slip.
pub(crate) fn nearest<'a>(word: &str, candidates: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let word = word.trim().to_lowercase();
    let length = word.chars().count();
    if length > LONGEST_COMPARED {
        return None;
    }
    let mut too_far = 2 + length / 4;
    let mut best = None;
    let mut cells = 0;
    for candidate in candidates {
        let candidate_length = candidate.trim().chars().count();
        if candidate_length.abs_diff(length) >= too_far {
            continue;
        }
        cells += length * candidate_length;
        if cells > MOST_COMPARED_CELLS {
            break;
        }
        let distance = strsim::osa_distance(&word, &candidate.trim().to_lowercase());
        if distance < too_far && distance < length {
            best = Some(candidate);
            too_far = distance;
        }
    }
    best
}

#[cfg(test)]
mod tests {
    use super::nearest;

    #[test]
    fn suggests_slips_but_not_strangers() {
        let near = |word| nearest(word, ["duration", "deadline", "uses", "a"].into_iter());
        assert_eq!(near("duratoin"), Some("duration"));
        assert_eq!(near("DEADLINE "), Some("deadline"));
        assert_eq!(near("use"), Some("uses"));
        assert_eq!(near("colour"), None);
        assert_eq!(near("b"), None);
    }
}
