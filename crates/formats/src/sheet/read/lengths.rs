//! Durations and lags: `5 days?`, `2d 4h`, `1,5 Wochen`, `3 edays`, `50%`.

use gantline_model::DAY_MINUTES;

use super::numbers::number;
use crate::planner::{Lag, Span};
use crate::sheet::columns::{Columns, Role, heading, is_among};
use crate::sheet::table::plain;
use crate::text::quote;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Unit {
    Minute,
    Hour,
    Day,
    Week,
    Month,
}

const UNIT_WORDS: [(Unit, &str); 5] = [
    (Unit::Minute, "min|mins|minute|minutes|minuten|minuto|minutos"),
    (Unit::Hour, "h|hr|hrs|hour|hours|std|stunde|stunden|heure|heures|hora|horas"),
    (Unit::Day, "d|dy|dys|day|days|wd|workday|workdays|workingday|workingdays|tag|tage|j|jr|jrs|jour|jours|dia|dias"),
    (Unit::Week, "w|wk|wks|week|weeks|wo|woche|wochen|sm|sem|sems|semaine|semaines|semana|semanas"),
    (Unit::Month, "mo|mos|mon|mons|month|months|monat|monate|mois|mes|meses"),
];

impl Unit {
    fn minutes(self, is_elapsed: bool) -> i64 {
        let (day, week, month) = if is_elapsed { (DAY_MINUTES, 7, 30) } else { (8 * 60, 5, 20) };
        match self {
            Self::Minute => 1,
            Self::Hour => 60,
            Self::Day => day,
            Self::Week => week * day,
            Self::Month => month * day,
        }
    }

    fn named(word: &str) -> Option<Self> {
        UNIT_WORDS.iter().find(|(_, words)| is_among(words, word)).map(|&(unit, _)| unit)
    }
}

/// Reads lengths of time, and remembers what it had to assume.
#[derive(Clone)]
pub(super) struct Lengths {
    /// The heading of the durations, which tells the language.
    heading: String,
    /// The unit that this heading names, as in `Duration (hours)`.
    stated_unit: Result<Option<Unit>, String>,
    has_bare_number: bool,
    has_estimate: bool,
    is_rounded: bool,
    /// The working units that occur.
    units: [bool; 5],
    has_elapsed_month: bool,
}

impl Lengths {
    pub fn new(columns: &Columns) -> Self {
        let title = columns.title(Role::Duration);
        let (has_bare_number, has_estimate, is_rounded, units, has_elapsed_month) = Default::default();
        let (heading, stated_unit) = (heading(title), stated_unit(title));
        Self { heading, stated_unit, has_bare_number, has_estimate, is_rounded, units, has_elapsed_month }
    }

    pub fn duration(&mut self, text: &str) -> Result<Span, String> {
        let words = plain(text);
        self.has_estimate |= words.ends_with('?');
        if words.starts_with('-') {
            return Err(format!("the duration {} is negative", quote(text)));
        }
        self.span(words.trim_end_matches('?'), text)
    }

    /// A length or a percentage, with or without a sign.
    pub fn lag(&mut self, text: &str) -> Result<Lag, String> {
        let words = plain(text.trim());
        let sign = if words.starts_with('-') { -1 } else { 1 };
        let words = words.strip_prefix(['+', '-']).unwrap_or(&words).trim_end_matches('?');
        if let Some(amount) = words.strip_suffix('%').map(str::trim) {
            let percent = sign as f64 * number(amount.trim_end_matches('e'))?;
            return Ok(Lag::Percent { percent, is_elapsed: amount.ends_with('e') });
        }
        let span = self.span(words, text)?;
        Ok(Lag::Span(Span { minutes: sign * span.minutes, ..span }))
    }

    fn span(&mut self, words: &str, text: &str) -> Result<Span, String> {
        let not_a_length = || format!("{} is not a length of time such as 5 days, 4 hrs or 2 wks", quote(text));
        let is_numeral = |character: char| character.is_ascii_digit() || matches!(character, '.' | ',');
        let words = words.trim();
        // Smartsheet marks elapsed time before the number, and Project before the unit.
        let (mut rest, all_elapsed) = words.strip_prefix('e').map_or((words, false), |rest| (rest, true));
        let mut terms: Vec<(f64, Unit, bool)> = Vec::new();
        if !all_elapsed && rest.starts_with(is_numeral) && rest.replace(',', ".").parse::<f64>().is_ok() {
            let amount = number(rest)?;
            self.has_bare_number |= amount > 0.0;
            terms.push((amount, self.stated_unit.clone()?.unwrap_or(Unit::Day), false));
            rest = "";
        }
        while !rest.is_empty() {
            let (amount, after) = rest.split_at(rest.find(|next| !is_numeral(next)).ok_or_else(not_a_length)?);
            let word;
            (word, rest) = after.split_at(after.find(|next: char| next.is_ascii_digit()).unwrap_or(after.len()));
            let word: String =
                word.chars().filter(|&next| !next.is_whitespace() && !matches!(next, '.' | ',')).collect();
            let previous = terms.last().map(|&(_, unit, _)| unit);
            let (unit, is_elapsed) = match self.unit(&word, previous) {
                Some(found) if !amount.is_empty() && previous.is_none_or(|previous| found.0 < previous) => found,
                None if !amount.is_empty() && is_among("m|t|s|em", &word) => {
                    let cause = "means different units in different languages; write mins, hrs, days, wks or mons";
                    return Err(format!("in {}, {word:?} {cause}", quote(text)));
                }
                _ => return Err(not_a_length()),
            };
            terms.push((number(amount)?, unit, is_elapsed || all_elapsed));
        }
        let is_elapsed = terms.first().ok_or_else(not_a_length)?.2;
        let mut minutes = 0.0;
        for (amount, unit, term_is_elapsed) in terms {
            if term_is_elapsed != is_elapsed {
                return Err(format!("{} mixes working and elapsed time", quote(text)));
            }
            self.units[unit as usize] |= !is_elapsed && amount > 0.0;
            self.has_elapsed_month |= is_elapsed && unit == Unit::Month;
            minutes += amount * unit.minutes(is_elapsed) as f64;
        }
        self.is_rounded |= (minutes - minutes.round()).abs() > 1e-3;
        let minutes = if minutes > 0.0 { (minutes.round() as i64).max(1) } else { 0 };
        Ok(Span { minutes, is_elapsed })
    }

    /// The unit, and whether it is elapsed time.
    fn unit(&self, word: &str, previous: Option<Unit>) -> Option<(Unit, bool)> {
        let working = |word: &str| match (word, self.heading.as_str()) {
            ("m", _) if previous.is_some() => Some(Unit::Minute),
            ("t", "dauer") => Some(Unit::Day),
            ("s", "duree" | "duracion") => Some(Unit::Week),
            _ => Unit::named(word),
        };
        let prefixed = ["e", "f", "elapsed", "calendar"].iter().filter_map(|mark| word.strip_prefix(mark));
        let suffixed = ["ecoule", "ecoules", "transcurridos"].iter().filter_map(|mark| word.strip_suffix(mark));
        let elapsed = || prefixed.chain(suffixed).find_map(working).map(|unit| (unit, true));
        working(word).map(|unit| (unit, false)).or_else(elapsed)
    }

    pub fn note_assumptions(&self, notes: &mut Vec<String>) {
        let [minutes, hours, _, weeks, months] = self.units;
        let sizes = [
            (minutes || hours, "a day counts as 8 working hours"),
            (weeks, "a week counts as 5 working days"),
            (months, "a month counts as 20 working days"),
            (self.has_elapsed_month, "an elapsed month counts as 30 days"),
            (self.has_bare_number && self.stated_unit == Ok(None), "numbers without a unit are working days"),
            (self.has_estimate, "an estimated duration (with a ?) counts as certain"),
        ];
        let taken: Vec<_> = sizes.iter().filter(|(applies, _)| *applies).map(|&(_, words)| words).collect();
        if !taken.is_empty() {
            notes.push(format!("in this sheet, {}", taken.join("; ")));
        }
        if self.is_rounded {
            notes.push("lengths of time are rounded to whole minutes".to_owned());
        }
    }
}

/// The error is for a bare number under a heading whose remark is no unit that can be honoured.
fn stated_unit(title: &str) -> Result<Option<Unit>, String> {
    let words = plain(title);
    let remark = words.split_once(['(', '[']).map(|(_, remark)| heading(remark));
    let name = heading(title);
    let word = remark.as_deref().unwrap_or_else(|| name.trim_start_matches("duration"));
    match Unit::named(word.strip_prefix("in").unwrap_or(word)) {
        None if remark.is_some() => {
            Err(format!("the heading {} names no known unit; write one after the number", quote(title)))
        }
        unit => Ok(unit),
    }
}
