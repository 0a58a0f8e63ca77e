//! Durations and lags: `5 days?`, `2d 4h`, `1,5 Wochen`, `3 edays`, `50%`.

use gantline_model::DAY_MINUTES;

use crate::planner::{Lag, Span};
use crate::sheet::columns::Columns;
use crate::sheet::numbers::number;
use crate::sheet::vocabulary::Role;
use crate::sheet::words::{heading, heading_and_remark, is_among, plain};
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
    /// Jira exports its estimates in seconds.
    is_in_seconds: bool,
    has_seconds: bool,
    has_bare_number: bool,
    has_estimate: bool,
    is_rounded: bool,
    /// The working units that occur.
    units: [bool; 5],
    has_elapsed_month: bool,
}

impl Lengths {
    pub fn new(columns: &Columns) -> Self {
        let title = columns.meaning(Role::Duration);
        let (name, remark) = heading_and_remark(title);
        let is_jira = is_among("issuekey|workitemkey", &heading(columns.meaning(Role::Id))) || columns.has(Role::Alias);
        let is_in_seconds = match remark {
            Some(remark) => is_among("seconds|secs|sec|inseconds", &remark),
            None => is_jira && name == "originalestimate",
        };
        Self {
            heading: name,
            stated_unit: if is_in_seconds { Ok(None) } else { stated_unit(title) },
            is_in_seconds,
            has_seconds: false,
            has_bare_number: false,
            has_estimate: false,
            is_rounded: false,
            units: [false; 5],
            has_elapsed_month: false,
        }
    }

    /// A lag whose column may name its own unit, as in `Lag (h)`.
    pub fn lag_under(&mut self, text: &str, title: &str) -> Result<Lag, String> {
        if heading_and_remark(title).1.is_none() {
            return self.lag(text);
        }
        let usual = std::mem::replace(&mut self.stated_unit, stated_unit(title));
        let lag = self.lag(text);
        self.stated_unit = usual;
        lag
    }

    pub fn duration(&mut self, text: &str) -> Result<Span, String> {
        let words = plain(text);
        self.has_estimate |= words.ends_with('?') || words.starts_with('~');
        if words.starts_with('-') {
            return Err(format!("the duration {} is negative", quote(text)));
        }
        if self.is_in_seconds && words.replace(',', ".").parse::<f64>().is_ok() {
            self.has_seconds = true;
            return self.span(&format!("{:.6} min", number(&words)? / 60.0), text);
        }
        self.span(words.trim_start_matches('~').trim_end_matches('?'), text)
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
        let respelled = respell(words.trim());
        let words = respelled.as_deref().unwrap_or(words.trim());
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
            (self.has_seconds, "durations without a unit are seconds"),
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
    let (name, remark) = heading_and_remark(title);
    if name == "originalestimate" && remark.is_none() {
        let flag = quote(&format!("{title}=Duration (hours)"));
        return Err(format!("an estimate may be in seconds, hours or days; say which, as in --column {flag}"));
    }
    let word = remark.as_deref().unwrap_or_else(|| name.trim_start_matches("duration"));
    match Unit::named(word.strip_prefix("in").unwrap_or(word)) {
        None if remark.is_some() => {
            Err(format!("the heading {} names no known unit; write one after the number", quote(title)))
        }
        unit => Ok(unit),
    }
}

/// Spells `8:30` as `8h 30min`, and ISO 8601's `P2D` or `PT8H30M` likewise.
fn respell(words: &str) -> Option<String> {
    if let Some(period) = words.strip_prefix('p') {
        let (days, time) = period.split_once('t').unwrap_or((period, ""));
        let time = time.strip_suffix("m0s").map_or_else(|| time.to_owned(), |time| format!("{time}m"));
        return Some(format!("{}{}", days.replace('m', "mon"), time.replace('m', "min")));
    }
    let (hours, rest) = words.split_once(':')?;
    let minutes = rest.strip_suffix(":00").unwrap_or(rest);
    let is_time = hours.parse::<u32>().is_ok() && minutes.len() == 2 && minutes.parse::<u8>().is_ok_and(|it| it < 60);
    is_time.then(|| format!("{hours}h {minutes}min"))
}
