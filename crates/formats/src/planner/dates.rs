//! A start date, a working week and holidays that are given beside a file.

use gantline_model::{Calendar, Clock, Date, DateTime, Hours, Model};

use super::Project;

pub(crate) const WEEKDAYS: [&str; 7] = ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];

/// The longest run of holidays, in days.
const LONGEST_RANGE: i64 = 36_600;

/// A start date, a working week and holidays for any model. Each overrides or adds to what the file says.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Dates {
    pub(crate) start: Option<DateTime>,
    week: Option<[bool; 7]>,
    holidays: Vec<Date>,
}

impl Dates {
    /// Sets the start: `2027-03-01` or `2027-03-01T13:00`.
    pub fn set_start(&mut self, text: &str) -> Result<(), String> {
        self.start = Some(DateTime::parse_start(text)?);
        Ok(())
    }

    /// Sets the working days: `mon-fri`, `sun-thu` or `mon,wed,fri-sat`.
    pub fn set_week(&mut self, text: &str) -> Result<(), String> {
        self.week = Some(parse_weekdays(text)?);
        Ok(())
    }

    /// Adds days off: `2027-03-26`, `2027-12-24..2027-12-31`, or several of these with commas between.
    pub fn add_holidays(&mut self, text: &str) -> Result<(), String> {
        for part in text.split(',') {
            self.holidays.extend(parse_days(part)?);
        }
        Ok(())
    }

    pub(crate) fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    /// The calendar with this week and these holidays. A day that is added gets the hours of the longest one.
    pub(crate) fn adjust(&self, calendar: &Calendar) -> Calendar {
        let longest = calendar.week().iter().rev().max_by_key(|hours| hours.minutes()).cloned().unwrap_or_default();
        let week =
            std::array::from_fn(|weekday| match (self.week.map(|week| week[weekday]), &calendar.week()[weekday]) {
                (Some(false), _) => Hours::default(),
                (Some(true), hours) if hours.minutes() == 0 => longest.clone(),
                (_, hours) => hours.clone(),
            });
        let holidays = self.holidays.iter().map(|&date| (date, Hours::default()));
        Calendar::new(week, calendar.exceptions().iter().cloned().chain(holidays))
    }

    /// For a planner's project, before it is lowered. The week goes to the calendars that share the project's, and
    /// the holidays to all.
    pub(crate) fn apply_to_project(&self, project: &mut Project) -> Result<(), String> {
        project.start = self.start.or(project.start);
        self.check_start(project.start)?;
        let holidays_only = Self { week: None, ..self.clone() };
        for calendar in &mut project.calendars {
            *calendar = if calendar.week() == project.calendar.week() { self } else { &holidays_only }.adjust(calendar);
        }
        project.calendar = self.adjust(&project.calendar);
        Ok(())
    }

    /// For a model in plain numbers, each of which becomes a working day.
    pub(crate) fn apply_to_model(&self, model: &mut Model, notes: &mut Vec<String>) -> Result<(), String> {
        if self.is_empty() || model.clock.is_some() {
            return Ok(());
        }
        self.check_start(self.start)?;
        let day = Hours::office().minutes();
        model.clock = Some(Clock::new(self.adjust(&Calendar::standard()), self.start, day, day)?);
        let week = if self.week.is_none() { ", Monday to Friday" } else { "" };
        notes.push(format!("the file names no unit of time: one unit is taken as a working day{week}"));
        Ok(())
    }

    pub(crate) fn check_start(&self, start: Option<DateTime>) -> Result<(), String> {
        if start.is_none() && !self.holidays.is_empty() {
            return Err("holidays need a start date: give one with --start".to_owned());
        }
        Ok(())
    }
}

/// Which days, from Monday, a text such as `mon-wed,fri` names.
pub(crate) fn parse_weekdays(text: &str) -> Result<[bool; 7], String> {
    let weekday = |word: &str| {
        let word = word.trim().to_lowercase();
        let found = WEEKDAYS.iter().position(|name| word.len() >= 2 && name.starts_with(&word));
        found.ok_or_else(|| format!("{word:?} is not a day of the week: write such as mon-fri or mon,wed,sat"))
    };
    let mut week = [false; 7];
    for part in text.split(',') {
        let (first, last) = part.split_once(['-', '–']).unwrap_or((part, part));
        let (first, last) = (weekday(first)?, weekday(last)?);
        (0..=(last + 7 - first) % 7).for_each(|step| week[(first + step) % 7] = true);
    }
    Ok(week)
}

/// The days of `2027-03-26` or `2027-12-24..2027-12-31`, both ends included.
pub(crate) fn parse_days(text: &str) -> Result<impl Iterator<Item = Date> + use<>, String> {
    let (first, last) = text.split_once("..").unwrap_or((text, text));
    let (first, last): (Date, Date) = (first.parse()?, last.parse()?);
    match last.days() - first.days() {
        ..0 => Err(format!("the days from {first} to {last} end before they begin")),
        LONGEST_RANGE.. => Err(format!("the days from {first} to {last} span more than 100 years")),
        _ => Ok((first.days()..=last.days()).map(Date::from_days)),
    }
}
