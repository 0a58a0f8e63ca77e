//! Numbers with a decimal point or a decimal comma.

use gantline_model::MAX_NUMBER;

use super::words::plain;
use crate::text::quote;

/// A number that is not negative. One that may have a thousands separator is refused.
pub(super) fn number(text: &str) -> Result<f64, String> {
    let digits = plain(text.trim());
    if let Some((whole, fraction)) = digits.split_once([',', '.']) {
        let is_digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
        let is_grouped = (1..=3).contains(&whole.len()) && !whole.starts_with('0') && fraction.len() == 3;
        // Nothing writes a decimal point before three digits that end in 0, so that one may group thousands too.
        if is_grouped && is_digits(whole) && is_digits(fraction) && (digits.contains(',') || fraction.ends_with('0')) {
            let decimal = format!("{whole}.{fraction}");
            let decimal = decimal.trim_end_matches('0').trim_end_matches('.');
            return Err(format!("{} may mean {whole}{fraction} or {decimal}; write one of those", quote(text)));
        }
    }
    match digits.replace(',', ".").parse::<f64>() {
        Ok(number) if number < 0.0 => Err(format!("{} is negative", quote(text))),
        Ok(number) if number <= MAX_NUMBER as f64 => Ok(number),
        Ok(number) if number.is_finite() => Err(format!("{} is beyond the limit of {MAX_NUMBER}", quote(text))),
        _ => Err(format!("{} is not a number", quote(text))),
    }
}

pub(super) fn whole_number(text: &str) -> Option<usize> {
    number(text).ok().filter(|number| number.fract() == 0.0).map(|number| number as usize)
}

/// Units of a resource: `3` and `300%` are both three.
pub(super) fn units(text: &str) -> Result<f64, String> {
    match text.trim().strip_suffix(['%', '％']) {
        Some(percent) => Ok(number(percent)? / 100.0),
        None => number(text),
    }
}

/// The form in which two IDs are compared: `12.0` is `12`, and letter case does not count.
pub(super) fn id_key(text: &str) -> String {
    whole_number(text).map_or_else(|| text.trim().to_lowercase(), |number| number.to_string())
}
