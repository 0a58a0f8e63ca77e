//! Calendars, which are written as nested nodes of the form `(0||name(key|value|…)(children))`.

use foldhash::HashMap;
use gantline_model::{Calendar, DAY_MINUTES, Date, Hours, Interval};

use super::Reader;
use super::records::{File, Record, time_of_day};
use crate::error::Fault;
use crate::text::quote;

/// Days are counted as in Excel, to which 1970-01-01 is this one.
const EPOCH: i64 = 25_569;
/// The form goes four nodes deep.
const MAX_DEPTH: usize = 16;

/// A calendar is read when it is first needed, so a fault in any other does not matter.
pub(super) struct Calendars<'a> {
    records: HashMap<&'a str, Record<'a>>,
    positions: HashMap<&'a str, usize>,
}

/// What one record says.
#[derive(Default)]
struct Pattern {
    week: [Hours; 7],
    exceptions: Vec<(Date, Hours)>,
}

struct Node<'a> {
    name: &'a str,
    attributes: &'a str,
    children: Vec<Node<'a>>,
}

impl<'a> Calendars<'a> {
    pub fn of(file: &'a File<'a>) -> Self {
        let records = file.records("CALENDAR").map(|record| (record.key("clndr_id"), record)).collect();
        Self { records, positions: HashMap::default() }
    }

    /// The working minutes that count as a day in a calendar.
    pub fn day_minutes(&self, id: &str) -> Option<i64> {
        self.records.get(id)?.minutes("day_hr_cnt").ok()?.filter(|minutes| (1..=DAY_MINUTES).contains(minutes))
    }
}

impl<'a> Reader<'a> {
    /// The position among the project's calendars of the one with this id, if the file has it.
    pub(super) fn calendar(&mut self, id: &'a str) -> Result<Option<usize>, Fault> {
        if let Some(&position) = self.calendars.positions.get(id) {
            return Ok(Some(position));
        }
        let Some(&record) = self.calendars.records.get(id) else { return Ok(None) };
        let own = pattern(record)?;
        // A calendar has the holidays of the global one that it is based on.
        let base = record.get("base_clndr_id").and_then(|base| self.calendars.records.get(base));
        let base = base.map(|&base| pattern(base)).transpose()?.unwrap_or_default();
        let week = [own.week, base.week].into_iter().find(|week| week.iter().any(|hours| hours.minutes() > 0));
        if week.is_none() {
            let text = "calendars without a working week are taken as Monday to Friday, 8 to 12 and 13 to 17";
            self.notes.add(text, record.key("clndr_name"));
        }
        let week = week.unwrap_or_else(|| Calendar::standard().week().clone());
        self.project.calendars.push(Calendar::new(week, base.exceptions.into_iter().chain(own.exceptions)));
        self.calendars.positions.insert(id, self.project.calendars.len() - 1);
        Ok(Some(self.project.calendars.len() - 1))
    }
}

fn pattern(record: Record) -> Result<Pattern, Fault> {
    let Some(mut data) = record.get("clndr_data") else { return Ok(Pattern::default()) };
    let fault = |cause: String| record.fault(format!("the calendar {} {cause}", quote(record.key("clndr_name"))));
    let root =
        Node::parse(&mut data, 0).ok_or_else(|| fault("has a clndr_data whose brackets do not fit".to_owned()))?;
    let mut pattern = Pattern::default();
    for day in root.under("DaysOfWeek") {
        // 1 is Sunday.
        let number = day.name.parse().ok().filter(|number| (1..=7).contains(number));
        let number: usize = number.ok_or_else(|| fault(format!("has a day of the week {}", quote(day.name))))?;
        pattern.week[(number + 5) % 7] = day.hours().map_err(fault)?;
    }
    for day in root.under("Exceptions") {
        let text = day.attribute("d").unwrap_or_default();
        let number = text.parse().ok().filter(|number| (0..2_958_466).contains(number));
        let number: i64 = number.ok_or_else(|| fault(format!("has an exception on the day {}", quote(text))))?;
        pattern.exceptions.push((Date::from_days(number - EPOCH), day.hours().map_err(fault)?));
    }
    Ok(pattern)
}

impl<'a> Node<'a> {
    /// Takes one node from the front of `rest`.
    fn parse(rest: &mut &'a str, depth: usize) -> Option<Self> {
        take(rest, '(').filter(|()| depth < MAX_DEPTH)?;
        let (label, after) = rest.split_once('(')?;
        let (attributes, after) = after.split_once(')')?;
        *rest = after;
        take(rest, '(')?;
        let mut children = Vec::new();
        while take(rest, ')').is_none() {
            children.push(Self::parse(rest, depth + 1)?);
        }
        take(rest, ')')?;
        Some(Self { name: label.rsplit('|').next()?.trim(), attributes, children })
    }

    /// The children of its children of this name.
    fn under(&self, name: &'static str) -> impl Iterator<Item = &Self> {
        self.children.iter().filter(move |child| child.name == name).flat_map(|child| &child.children)
    }

    fn attribute(&self, key: &str) -> Option<&'a str> {
        let parts = || self.attributes.split('|').map(str::trim);
        parts().zip(parts().skip(1)).step_by(2).find(|&(own, _)| own == key).map(|(_, value)| value)
    }

    /// The shifts that are its children.
    fn hours(&self) -> Result<Hours, String> {
        let mut shifts = Vec::new();
        for shift in &self.children {
            let given = |key| shift.attribute(key).filter(|text| !text.is_empty());
            let Some((start, end)) = given("s").zip(given("f")) else { continue };
            let time = |text| time_of_day(text).ok_or_else(|| format!("has the time of day {}", quote(text)));
            let (start, end) = (time(start)?, time(end)?);
            // The midnight that ends a day is written as 00:00, or by some programs as 23:59.
            let is_to_midnight = end == 0 || end == DAY_MINUTES - 1 || end < start;
            shifts.push(Interval::new(start, if is_to_midnight { DAY_MINUTES } else { end }));
            shifts.extend((end < start).then_some(Interval::new(0, end)));
        }
        Ok(Hours::new(shifts))
    }
}

/// Takes a bracket from the front of `rest`, and the spaces and DEL characters that P6 indents with.
fn take(rest: &mut &str, bracket: char) -> Option<()> {
    *rest = rest.trim_start_matches(|next: char| next.is_whitespace() || next.is_control()).strip_prefix(bracket)?;
    Some(())
}
