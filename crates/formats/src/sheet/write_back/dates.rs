//! New dates in the user's own columns, in the manner of those that are there.

use gantline_model::{Clock, Date, DateTime};

use super::changes::{Content, Editor};
use super::date_pattern::DatePattern;
use crate::sheet::columns::DASHES;
use crate::sheet::read::dates::without_marks;
use crate::sheet::table::{Cell, Row};
use crate::sheet::vocabulary::Role;
use crate::sheet::write::{Column, STATUS_DATE, Value, field};

/// How one of the user's columns gives dates.
struct Manner {
    column: usize,
    pattern: Option<DatePattern>,
    /// The number of the first row that has one.
    first_date: Option<usize>,
}

impl<'a> Editor<'a, '_> {
    fn clock(&self) -> Option<&'a Clock> {
        self.job.model.clock.as_ref().filter(|clock| clock.has_dates())
    }

    /// The project's start or status date is written if the sheet has none, or another was given. Gives the column
    /// if it is to be added.
    pub fn write_given_date(&mut self, mut column: Column, read: Option<usize>, own: Option<usize>) -> Option<Column> {
        let options = &self.job.source.options;
        let is_given = if column.0 == STATUS_DATE { options.now.is_some() } else { options.dates.start.is_some() };
        // The model's own start is earlier if work has been done before the project's.
        if let Some(start) = options.dates.start.filter(|_| column.0 != STATUS_DATE) {
            column.1[0] = Value::Date(start);
        }
        let Some(read) = read else {
            return (own.is_none() && (is_given || column.0 != STATUS_DATE)).then_some(column);
        };
        let mut rows: Vec<_> = self.columns.rows.iter().filter(|row| row.cell(read).is_some()).collect();
        if rows.is_empty() {
            rows.extend(self.rows.iter().flatten().next());
        } else if !is_given {
            return None;
        }
        let manner = self.manner(read, &[read]);
        rows.into_iter().for_each(|row| self.set_date(row, &manner, &column.1[0], None));
        None
    }

    fn date_in(&self, cell: Option<&Cell>, is_finish: bool) -> Option<DateTime> {
        self.style.read(&cell?.text, is_finish)?.ok()
    }

    /// How `column` gives dates, as the cells of `samples` show.
    fn manner(&self, column: usize, samples: &[usize]) -> Manner {
        let rows = self.columns.rows;
        let cells = samples.iter().flat_map(|&column| rows.iter().filter_map(move |row| row.cell(column)));
        Manner {
            column,
            pattern: DatePattern::of(cells.map(|cell| cell.text.as_str()), self.style),
            first_date: rows.iter().find(|row| self.date_in(row.cell(column), false).is_some()).map(|row| row.number),
        }
    }

    /// `moment` has the time of day that `value` may lack.
    fn set_date(&mut self, row: &Row, manner: &Manner, value: &Value, moment: Option<DateTime>) {
        let Manner { column, pattern, first_date } = manner;
        let Value::Date(date) = value else { return self.set(row.number, *column, value.clone().into()) };
        let date = moment.filter(|_| pattern.as_ref().is_some_and(DatePattern::has_times)).unwrap_or(*date);
        let old = row.cell(*column).map_or("", |cell| &cell.text);
        let marks = if old.ends_with('*') { &old[without_marks(old).len()..] } else { "" };
        let content = Content {
            value: Value::Date(date),
            spelling: pattern.as_ref().and_then(|pattern| pattern.spell(date)).map(|text| text + marks),
            like: self.date_in(row.cell(*column), false).map(|_| row.number).or(*first_date),
        };
        self.set(row.number, *column, content);
    }

    /// The moment of a row's start or finish.
    fn moment(&self, index: usize, is_finish: bool) -> Option<DateTime> {
        let (start, finish) = self.clock().and(self.job.usual.extent(index))?;
        Some(Date::from_days(0).at(if is_finish { finish } else { start }))
    }

    fn has_happened(&self, index: usize, is_finish: bool) -> bool {
        let record = &self.job.source.records[index];
        let task = record.task.filter(|&task| record.leaves == [task]).map(|task| &self.job.model[task]);
        task.is_some_and(|task| if is_finish { task.is_finished() } else { task.has_started() })
    }

    /// Tells whether the column will show the schedule.
    pub fn write_dates(&mut self, column: usize, values: &[Value], is_finish: bool) -> bool {
        let is_text = |row: &Row| row.cell(column).is_some_and(|cell| cell.text.parse::<f64>().is_err());
        let Some(clock) = self.clock() else {
            // Numbers must not replace remarks, or dates that could not be understood.
            let has_text = self.columns.rows.iter().any(is_text);
            if !has_text {
                self.fill(column, values);
            }
            return !has_text;
        };
        let ends = [Role::Start, Role::Finish].map(|role| self.columns.heading(role).map(|known| known.column));
        let manner = self.manner(column, &ends.into_iter().flatten().collect::<Vec<_>>());
        let mut is_true = true;
        for (index, value) in values.iter().enumerate() {
            let Some((row, moment)) = self.rows[index].zip(self.moment(index, is_finish)) else { continue };
            let cell = row.cell(column);
            let old = self.date_in(cell, is_finish);
            let is_same = |old: DateTime| {
                let is_the_day = *value == Value::Date(old.plus(-i64::from(is_finish)).date().at(0));
                is_the_day || clock.calendar().work_between(old, moment) == 0
            };
            if old.is_some_and(|old| is_same(old) || self.has_happened(index, is_finish)) {
                continue;
            }
            let is_merged = cell.is_some_and(|cell| cell.is_copy);
            is_true &= !is_merged && !(self.job.has_formula)(row.number, column);
            // A finish at midnight is the end of the day before, which is how a date alone is read.
            let day_before = (is_finish && moment.minute_of_day() == 0).then(|| moment.date().plus(-1).at(0));
            let value = day_before.map_or(value.clone(), Value::Date);
            if !is_merged {
                self.set_date(row, &manner, &value, day_before.or(Some(moment)));
            }
        }
        is_true
    }

    /// Tells whether the column will show the schedule.
    pub fn write_timeline(&mut self) -> bool {
        let usual = self.job.usual;
        let column = self.columns.heading(Role::Timeline).map(|known| known.column);
        let Some((column, (starts, finishes))) = column.zip(usual.column("Start").zip(usual.column("Finish"))) else {
            return false;
        };
        let texts = || self.columns.rows.iter().filter_map(|row| row.cell(column)).map(|cell| cell.text.as_str());
        let dash = DASHES.into_iter().find(|dash| texts().any(|text| text.contains(dash))).unwrap_or(DASHES[0]);
        let is_spaced = texts().any(|text| text.contains(&format!(" {dash} ")));
        let pattern = DatePattern::of(texts().flat_map(|text| text.split(dash)).map(str::trim), self.style);
        let dash = if is_spaced { format!(" {dash} ") } else { dash.to_owned() };
        for (index, ends) in starts.iter().zip(finishes).enumerate() {
            let (Some(row), (Value::Date(start), Value::Date(finish))) = (self.rows[index], ends) else { continue };
            let spell =
                |date: &DateTime| pattern.as_ref().and_then(|it| it.spell(*date)).unwrap_or(field(&Value::Date(*date)));
            let text = [start, finish].map(spell).join(&dash);
            let is_kept = self.has_happened(index, true) || (self.job.has_formula)(row.number, column);
            if row.cell(column).is_none_or(|cell| cell.text != text && !is_kept) {
                self.set(row.number, column, Value::Text(text).into());
            }
        }
        true
    }
}
