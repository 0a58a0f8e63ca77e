//! How a column spells its dates, learnt from its cells: `Mon 3/1/27`, `01.03.2027 08:00`, `March 1, 2027 5:00 PM`.

use gantline_model::DateTime;

use crate::sheet::read::dates::{DateStyle, without_marks};
use crate::sheet::words::plain;

/// So many cells tell the pattern.
const MOST_SAMPLES: usize = 200;

/// The months, and the weekdays from Monday.
const LANGUAGES: [[&str; 2]; 4] = [
    [
        "january february march april may june july august september october november december",
        "monday tuesday wednesday thursday friday saturday sunday",
    ],
    [
        "januar februar märz april mai juni juli august september oktober november dezember",
        "montag dienstag mittwoch donnerstag freitag samstag sonntag",
    ],
    [
        "janvier février mars avril mai juin juillet août septembre octobre novembre décembre",
        "lundi mardi mercredi jeudi vendredi samedi dimanche",
    ],
    [
        "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre",
        "lunes martes miércoles jueves viernes sábado domingo",
    ],
];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Field {
    Weekday,
    Year,
    Month,
    Day,
    Hour,
    Minute,
    Second,
    HalfOfDay,
    Literal,
}

/// A cell's date, and its text as runs of digits, of letters and of other characters.
struct Sample<'a> {
    moment: DateTime,
    tokens: Vec<(Field, &'a str)>,
}

impl<'a> Sample<'a> {
    fn new(text: &'a str, style: DateStyle) -> Option<Self> {
        let moment = style.read(text, false)?.ok()?;
        let mut tokens = runs(without_marks(text));
        let is_word = |text: &str| text.starts_with(char::is_alphanumeric) && !["de", "t"].contains(&&*plain(text));
        let words: Vec<_> = (0..tokens.len()).filter(|&index| is_word(tokens[index].1)).collect();
        let hour = words.iter().position(|&index| tokens.get(index + 1).is_some_and(|next| next.1 == ":"));
        let (of_day, of_time) = words.split_at(hour.unwrap_or(words.len()));
        let (weekday, &[first, second, third]) = of_day.split_last_chunk()?;
        let number = |index: usize| tokens[index].1.parse::<i64>().ok();
        let order = match number(first) {
            Some(_) if tokens[first].1.len() == 4 => [Field::Year, Field::Month, Field::Day],
            Some(_) if number(second).is_none() || tokens[first + 1].1 == "." => {
                [Field::Day, Field::Month, Field::Year]
            }
            Some(_) if is_day_first(style) => [Field::Day, Field::Month, Field::Year],
            _ => [Field::Month, Field::Day, Field::Year],
        };
        let of_time = of_time.iter().zip([Field::Hour, Field::Minute, Field::Second, Field::HalfOfDay]);
        let of_time =
            of_time.map(|(&index, field)| (index, if number(index).is_some() { field } else { Field::HalfOfDay }));
        let fields: Vec<_> = [first, second, third].into_iter().zip(order).chain(of_time).collect();
        for (index, field) in fields.into_iter().chain(weekday.iter().map(|&index| (index, Field::Weekday))) {
            tokens[index].0 = field;
        }
        Some(Self { moment, tokens })
    }

    fn text_of(&self, field: Field) -> Option<&'a str> {
        self.tokens.iter().find(|token| token.0 == field).map(|token| token.1)
    }

    /// Each of its names, with the whole name in a language.
    fn names(&self, language: usize) -> impl Iterator<Item = (Field, String, String)> {
        let names = self.tokens.iter().filter(|token| token.1.starts_with(char::is_alphabetic));
        names.filter_map(move |&(field, text)| Some((field, plain(text), plain(name(language, field, self.moment)?))))
    }
}

fn is_day_first(style: DateStyle) -> bool {
    style.read("1/2/2027", false).is_some_and(|date| date.is_ok_and(|date| date.date().parts().1 == 2))
}

fn runs(mut text: &str) -> Vec<(Field, &str)> {
    let kind = |character: char| (character.is_ascii_digit(), character.is_alphabetic());
    let mut runs = Vec::new();
    while let Some(first) = text.chars().next() {
        let (run, rest) = text.split_at(text.find(|next| kind(next) != kind(first)).unwrap_or(text.len()));
        runs.push((Field::Literal, run));
        text = rest;
    }
    runs
}

fn name(language: usize, field: Field, moment: DateTime) -> Option<&'static str> {
    let [months, weekdays] = LANGUAGES[language];
    let month = (field == Field::Month).then(|| months.split(' ').nth(moment.date().parts().1 as usize - 1));
    month.or((field == Field::Weekday).then(|| weekdays.split(' ').nth(moment.date().weekday())))?
}

struct Part {
    field: Field,
    /// As one of the cells has it.
    example: String,
    /// The least digits of a number, or the most letters of a name.
    width: usize,
}

pub(super) struct DatePattern {
    parts: Vec<Part>,
    language: usize,
    has_times: bool,
    style: DateStyle,
}

impl DatePattern {
    /// `None` if no text is a date.
    pub fn of<'a>(texts: impl Iterator<Item = &'a str>, style: DateStyle) -> Option<Self> {
        let samples: Vec<_> = texts.filter_map(|text| Sample::new(text, style)).take(MOST_SAMPLES).collect();
        let first = samples.iter().find(|sample| sample.text_of(Field::Hour).is_some()).or(samples.first())?;
        let names = |language| samples.iter().flat_map(move |sample| sample.names(language));
        let fits = |&language: &usize| names(language).all(|(_, given, whole)| whole.starts_with(&given));
        let language = (0..LANGUAGES.len()).find(fits).unwrap_or(0);
        let numbers =
            |field| samples.iter().filter_map(move |it| it.text_of(field)).filter(|it| it.parse::<u8>().is_ok());
        let has_zero = |field| numbers(field).any(|digits| digits.len() == 2 && digits.starts_with('0'));
        let is_bare = |field| numbers(field).any(|digits| digits.len() == 1);
        let width = |field, example: &str| match field {
            _ if example.starts_with(char::is_alphabetic) => {
                let cut = names(language).filter(|(other, given, whole)| *other == field && given != whole);
                cut.map(|(_, given, _)| given.len()).max().unwrap_or(usize::MAX)
            }
            Field::Month | Field::Day | Field::Hour if !has_zero(field) => {
                let is_unpadded =
                    is_bare(field) || (field != Field::Hour && is_bare(Field::Month) | is_bare(Field::Day));
                if is_unpadded { 1 } else { 2 }
            }
            Field::Weekday
            | Field::Year
            | Field::Month
            | Field::Day
            | Field::Hour
            | Field::Minute
            | Field::Second
            | Field::HalfOfDay
            | Field::Literal => example.len(),
        };
        let part = |&(field, example): &(Field, &str)| Part {
            field,
            example: example.to_owned(),
            width: width(field, example),
        };
        let has_times = samples.iter().any(|sample| sample.moment.minute_of_day() > 0);
        Some(Self { parts: first.tokens.iter().map(part).collect(), language, has_times, style })
    }

    /// Whether the cells give times of day other than midnight.
    pub fn has_times(&self) -> bool {
        self.has_times
    }

    /// `None` if the text would not read back, as with a year of two digits in another century.
    pub fn spell(&self, moment: DateTime) -> Option<String> {
        let has = |field| self.parts.iter().any(|part| part.field == field);
        let (year, month, day) = moment.date().parts();
        let (hour, minute) = (moment.minute_of_day() / 60, moment.minute_of_day() % 60);
        let mut text = String::new();
        for Part { field, example, width } in &self.parts {
            let name = name(self.language, *field, moment).filter(|_| example.starts_with(char::is_alphabetic));
            text += &match (field, name) {
                (_, Some(name)) => in_case_of(example, &name.chars().take(*width).collect::<String>()),
                (Field::Year, _) => format!("{:0width$}", if *width == 2 { year % 100 } else { year }),
                (Field::Month, _) => format!("{month:0width$}"),
                (Field::Day, _) => format!("{day:0width$}"),
                (Field::Hour, _) => {
                    format!("{:0width$}", if has(Field::HalfOfDay) { (hour + 11) % 12 + 1 } else { hour })
                }
                (Field::Minute, _) => format!("{minute:02}"),
                (Field::Second, _) => "00".to_owned(),
                (Field::HalfOfDay, _) => in_case_of(example, if hour < 12 { "am" } else { "pm" }),
                (Field::Weekday | Field::Literal, _) => example.clone(),
            };
        }
        if !has(Field::Hour) && moment.minute_of_day() > 0 {
            text += &format!(" {hour:02}:{minute:02}");
        }
        (self.style.read(&text, false)? == Ok(moment)).then_some(text)
    }
}

fn in_case_of(example: &str, word: &str) -> String {
    let capitals = example.chars().take_while(|letter| letter.is_uppercase()).count();
    let (head, tail) = word.split_at(if capitals > 1 { word.len() } else { capitals });
    head.to_uppercase() + tail
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_date_is_spelt_as_the_column_spells_others() {
        for (samples, moment, spelt) in [
            (&["Mon 3/1/27"][..], "2027-04-09", "Fri 4/9/27"),
            (&["25/03/2027"], "2027-04-09", "09/04/2027"),
            (&["01.03.2027 08:00"], "2027-04-09T17:00", "09.04.2027 17:00"),
            (&["March 1, 2027 8:00 AM"], "2027-04-09T17:00", "April 9, 2027 5:00 PM"),
            (&["01-MAR-27 A", "05-May-27*"], "2027-09-09", "09-SEP-27"),
            (&["Di 2. März 2027"], "2027-10-07", "Do 7. Oktober 2027"),
            (&["1 de marzo de 2027"], "2027-08-02", "2 de agosto de 2027"),
            (&["2027-11-10T08:00:00"], "2028-01-03T09:30", "2028-01-03T09:30:00"),
            (&["2027-11-10"], "2028-01-03T09:30", "2028-01-03 09:30"),
        ] {
            let texts = || samples.iter().copied();
            let pattern = DatePattern::of(texts(), DateStyle::of(texts())).unwrap();
            assert_eq!(pattern.spell(DateTime::parse_start(moment).unwrap()).as_deref(), Some(spelt));
        }
    }
}
