//! What a resource costs: `$50.00/hr`, `400 per day`.

use super::numbers::number;
use super::words::{is_among, plain};

const HOUR: f64 = 60.0;
const DAY: f64 = 8.0 * HOUR;

const PERIODS: [(&str, f64); 5] = [
    ("min|minute", 1.0),
    ("h|hr|hour|std|stunde|heure|hora", HOUR),
    ("d|dy|day|tag|j|jour|dia", DAY),
    ("w|wk|week|woche|semaine|semana", 5.0 * DAY),
    ("mo|mon|month|monat|mois|mes", 20.0 * DAY),
];

/// Whether the heading of the rates says that a bare number is for a day. Otherwise it is for an hour.
pub(super) fn is_daily(title: &str) -> bool {
    ["day", "daily"].iter().any(|word| plain(title).contains(word))
}

/// The cost of a minute of work, unless the text is no rate or may be one of two.
pub(super) fn per_minute(text: &str, title: &str) -> Option<f64> {
    let text = plain(text);
    let (amount, minutes) = match text.split_once('/').or_else(|| text.split_once(" per ")) {
        Some((amount, period)) => {
            (amount, PERIODS.iter().find(|(words, _)| is_among(words, period.trim().trim_end_matches('.')))?.1)
        }
        None => (text.as_str(), if is_daily(title) { DAY } else { HOUR }),
    };
    let bare = ["usd", "eur", "gbp", "chf"].iter().fold(amount.to_owned(), |text, code| text.replace(code, ""));
    let mut digits = bare.replace(|it: char| it.is_whitespace() || "$€£¥".contains(it), "");
    // With both marks, the first one groups thousands.
    if let Some((comma, point)) = digits.find(',').zip(digits.find('.')) {
        digits = digits.replace(if comma < point { ',' } else { '.' }, "");
    }
    Some(number(&digits).ok()? / minutes)
}
