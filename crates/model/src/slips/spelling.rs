//! Whether two names that are declared nowhere are one name, spelt in two ways.

/// Keeps the search among very many names to some milliseconds.
const MOST_COMPARISONS: usize = 50_000;
/// Edit distance is quadratic.
const LONGEST_COMPARED: usize = 64;
/// Shorter words often differ in one letter by chance.
const SHORTEST_WORD: usize = 4;
/// Notes of one kind, after which the reader has the idea.
pub(super) const MOST_NOTES: usize = 5;

/// Looks for near misses until its comparisons are used up.
pub(super) struct Speller {
    comparisons_left: usize,
}

impl Speller {
    pub fn new() -> Self {
        Self { comparisons_left: MOST_COMPARISONS }
    }

    /// The first of the `others` that looks like another spelling of `name`.
    pub fn near<'a>(&mut self, name: &str, others: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
        self.find(name, others, SHORTEST_WORD)
    }

    /// As [`near`](Self::near), where neither name matches anything, so that less likeness is enough.
    pub fn near_even_if_short<'a>(&mut self, name: &str, others: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
        self.find(name, others, SHORTEST_WORD - 1)
    }

    fn find<'a>(&mut self, name: &str, others: impl IntoIterator<Item = &'a str>, shortest: usize) -> Option<&'a str> {
        others.into_iter().take(self.comparisons_left).find(|other| {
            self.comparisons_left -= 1;
            is_near_miss(name, other, shortest)
        })
    }
}

/// Names of a series, such as `F1` and `F2` or `type A` and `type B`, are close but no slips.
fn is_near_miss(a: &str, b: &str, shortest: usize) -> bool {
    if a == b || a.len().max(b.len()) > LONGEST_COMPARED || !numbers(a).eq(numbers(b)) {
        return false;
    }
    let (a, b) = (words(a), words(b));
    if a.concat().to_lowercase() == b.concat().to_lowercase() {
        return true;
    }
    let mut differing = a.iter().zip(&b).filter(|(a, b)| a.to_lowercase() != b.to_lowercase());
    a.len() == b.len() && differing.next().is_some_and(|(a, b)| is_typo(a, b, shortest)) && differing.next().is_none()
}

fn numbers(name: &str) -> impl Iterator<Item = &str> {
    name.split(|character: char| !character.is_numeric()).filter(|digits| !digits.is_empty())
}

/// A dash at either end is a sign, and stays.
fn words(name: &str) -> Vec<&str> {
    let name = name.trim();
    let is_signed = name.starts_with('-') || name.ends_with('-');
    let is_gap = |character: char| character.is_whitespace() || character == '_' || (character == '-' && !is_signed);
    name.split(is_gap).filter(|word| !word.is_empty()).collect()
}

fn is_typo(a: &str, b: &str, shortest: usize) -> bool {
    let has_label = |word: &str| word.ends_with(char::is_uppercase) && word.contains(char::is_lowercase);
    let is_code = |word: &str| !word.chars().all(char::is_alphabetic) || has_label(word);
    // Acronyms such as HDPE and LDPE differ by one letter on purpose.
    let is_acronym = |word: &str| word.len() <= 4 && word.chars().all(char::is_uppercase);
    if is_code(a) || is_code(b) || (is_acronym(a) && is_acronym(b)) {
        return false;
    }
    let (a, b) = (a.to_lowercase(), b.to_lowercase());
    let is_swap = || strsim::levenshtein(&a, &b) == 2;
    // Pairs such as "coated" and "uncoated" are opposites.
    let is_prefixed = || a.ends_with(&b) || b.ends_with(&a);
    match (a.chars().count().max(b.chars().count()), strsim::osa_distance(&a, &b)) {
        (length, 1) => length >= shortest || (length == 3 && is_swap()),
        (10.., 2) => !is_prefixed(),
        _ => false,
    }
}

#[cfg(test)]
mod tests {
    use super::{SHORTEST_WORD, is_near_miss};

    #[test]
    fn slips_are_near_and_series_are_not() {
        for (a, b) in
            [("white", "whte"), ("Red", "red "), ("hot", "hto"), ("dark blue", "dark_blue"), ("grey 2", "gray 2")]
        {
            assert!(is_near_miss(a, b, SHORTEST_WORD), "{a} {b}");
        }
        let series = [("F1", "F2"), ("type A", "type B"), ("typeA", "typeB"), ("-20", "20"), ("A+", "A-"), ("a", "b")];
        for (a, b) in series.into_iter().chain([("cold", "cool"), ("bleached", "unbleached"), ("PVC", "PVA")]) {
            assert!(!is_near_miss(a, b, SHORTEST_WORD), "{a} {b}");
        }
    }
}
