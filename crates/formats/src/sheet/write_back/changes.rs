//! Which cells of the user's sheet change, whichever kind of file holds it.

use std::collections::{BTreeMap, HashMap};

use gantline_model::{Clock, Date, DateTime, Model};

use super::date_pattern::DatePattern;
use crate::error::Fault;
use crate::sheet::columns::Columns;
use crate::sheet::read::dates::{DateStyle, without_marks};
use crate::sheet::read::limits::date_style;
use crate::sheet::table::{Cell, GRID_COLUMNS, Row, Table};
use crate::sheet::vocabulary::{Role, TASK_HEADINGS, role_of};
use crate::sheet::write::{Column, HEADINGS, SLACK_IN_DAYS, STATUS_DATE, Sheet, Value, field};
use crate::sheet::{NO_HEADER, capacities, copies, layout, p6, simplify};
use crate::text::quote;
use crate::{Format, Source};

/// What stands between the dates of a timeline.
const DASHES: [&str; 5] = [" - ", "–", "—", " to ", ".."];

/// The new content of a cell.
pub(super) struct Content {
    pub value: Value,
    /// A date as the user's column spells it.
    pub spelling: Option<String>,
    /// The row of a cell in the same column that holds a date, whose format serves.
    pub like: Option<usize>,
}

impl From<Value> for Content {
    fn from(value: Value) -> Self {
        Self { value, spelling: None, like: None }
    }
}

#[derive(Default)]
pub(super) struct Changes<'a> {
    /// By the number of the row, and by column.
    pub cells: BTreeMap<usize, BTreeMap<usize, Content>>,
    /// The numbers of the header's row, and of the table's last.
    pub rows: (usize, usize),
    /// The first column that is new. The new ones follow it, with their headings.
    pub first_new: usize,
    pub headings: Vec<&'static str>,
    /// Whether the first two new columns go after the third, where a new sheet has Start and Finish.
    pub moves_dates_left: bool,
    /// A table to add, or nothing.
    pub resources: &'a [Column],
}

pub(super) struct Job<'a, 'sheet> {
    pub source: &'a Source,
    pub model: &'a Model,
    /// With a row for each of the project's tasks.
    pub usual: &'sheet Sheet,
    /// By row number and column.
    pub has_formula: &'a dyn Fn(usize, usize) -> bool,
}

impl<'sheet> Job<'_, 'sheet> {
    /// `stored` is the task sheet as the file has it, and `others` are the workbook's other sheets.
    pub fn changes(&self, stored: &Table, others: &[Table], notes: &mut Vec<String>) -> Result<Changes<'sheet>, Fault> {
        let roles = &self.source.options.columns;
        let mut table = stored.clone();
        simplify(&mut table);
        let below = layout::untangle(&mut table, roles, &mut Vec::new())?;
        let columns = Columns::of_tasks(&table, roles)?.ok_or_else(|| Fault::in_file(NO_HEADER))?;
        let top = p6::row_of_fields(stored).unwrap_or(stored.rows.partition_point(|it| it.number < columns.header.number));
        let header = &stored.rows[top];
        let cells = stored.rows[top..].iter().filter_map(|row| row.cells.last());
        let changes = Changes {
            rows: (header.number, columns.rows.last().map_or(header.number, |row| row.number)),
            first_new: cells.map(|cell| cell.column + cell.width).max().unwrap_or(0),
            ..Changes::default()
        };
        let by_number: HashMap<_, _> = columns.rows.iter().map(|row| (row.number, row)).collect();
        let rows = self.source.project.tasks.iter().map(|task| by_number.get(&task.place?).copied()).collect();
        let style = date_style(&columns);
        let mut editor = Editor { job: self, stored, header, columns: &columns, rows, style, changes, notes };

        let mut added = editor.write_usual_columns();
        let lists_resources = capacities::sheet_among(others.iter().chain(&below).enumerate(), roles)?.is_some();
        let is_text = self.source.format == Format::Csv;
        if is_text && (1..=2).contains(&self.usual.resources.len()) {
            added.own.extend((!columns.has(Role::Capacities)).then(|| ("Capacities", self.usual.capacities.clone())));
        } else if !lists_resources && !columns.has(Role::Capacities) {
            editor.changes.resources = &self.usual.resources;
        }
        editor.add(added);
        if editor.changes.first_new + editor.changes.headings.len() > GRID_COLUMNS {
            return Err(Fault::in_file("the sheet has no room for more columns; write a fresh file"));
        }
        Ok(editor.changes)
    }
}

/// The columns that the sheet lacks.
#[derive(Default)]
struct Added {
    /// Those that say something new, and are read.
    own: Vec<Column>,
    copies: Vec<Column>,
}

/// How one of the user's columns gives dates.
struct Manner {
    column: usize,
    pattern: Option<DatePattern>,
    /// The number of the first row that has one.
    first_date: Option<usize>,
}

struct Editor<'a, 'sheet> {
    job: &'a Job<'a, 'sheet>,
    stored: &'a Table,
    /// As the file has it.
    header: &'a Row,
    columns: &'a Columns<'a>,
    /// One for each of the project's tasks.
    rows: Vec<Option<&'a Row>>,
    style: DateStyle,
    changes: Changes<'sheet>,
    notes: &'a mut Vec<String>,
}

impl<'a> Editor<'a, '_> {
    fn clock(&self) -> Option<&'a Clock> {
        self.job.model.clock.as_ref().filter(|clock| clock.has_dates())
    }

    fn set(&mut self, row: usize, column: usize, content: Content) {
        self.changes.cells.entry(row).or_default().insert(column, content);
    }

    fn stored_cell(&self, number: usize, column: usize) -> Option<&'a Cell> {
        let rows = &self.stored.rows;
        rows[rows.binary_search_by_key(&number, |row| row.number).ok()?].cell(column)
    }

    /// The user's own column with just this heading.
    fn headed(&self, heading: &str) -> Option<usize> {
        let copies = copies::columns(self.header);
        let is_own = |cell: &&Cell| cell.text == heading && !copies.contains(&cell.column);
        self.header.cells.iter().find(is_own).map(|cell| cell.column)
    }

    fn is_read_as(&self, column: usize, role: Role) -> bool {
        self.columns.heading(role).is_some_and(|known| known.column == column)
    }

    fn write_usual_columns(&mut self) -> Added {
        let mut added = Added::default();
        let has_timeline = self.columns.has(Role::Timeline);
        let is_timeline_true = has_timeline && self.write_timeline();
        for (heading, values) in &self.job.usual.columns {
            let own = self.headed(heading);
            let role = role_of(heading, TASK_HEADINGS).map(|(role, _)| role);
            let read = role.and_then(|role| self.columns.heading(role)).map(|known| known.column);
            let column = (*heading, values.clone());
            let is_true = match (*heading, read) {
                ("Start" | "Finish", Some(read)) => self.write_dates(read, values, *heading == "Finish"),
                ("Start" | "Finish", None) if own.is_none() && !has_timeline => {
                    added.own.push(column);
                    continue;
                }
                ("Start" | "Finish", None) => own.is_none() && is_timeline_true,
                ("Project Start" | STATUS_DATE, _) => {
                    added.own.extend(self.write_given_date(column, read, own));
                    continue;
                }
                ("Chosen Resources" | "Pieces" | "Slack" | SLACK_IN_DAYS, _) => match own {
                    Some(own) if self.is_gantlines(heading, own) => self.fill(own, values),
                    Some(_) => false,
                    None => {
                        added.own.extend(HEADINGS.contains(heading).then_some(column));
                        continue;
                    }
                },
                // Dates no longer tell the duration of work that has paused until the status date.
                ("Duration", None) if own.is_none() && self.job.model.tasks.iter().any(|task| task.has_started()) => {
                    let minutes = self.job.source.project.tasks.iter().map(|task| task.duration.minutes);
                    let whole = |(value, minutes): (&Value, i64)| match value {
                        Value::Empty => Value::Empty,
                        _ if minutes % self.job.source.project.day_minutes == 0 => {
                            Value::Text(format!("{} days", minutes / self.job.source.project.day_minutes))
                        }
                        _ => Value::Text(format!("{minutes} mins")),
                    };
                    added.own.push((heading, values.iter().zip(minutes).map(whole).collect()));
                    continue;
                }
                _ if !HEADINGS.contains(heading) => continue,
                _ => own.zip(role).is_none_or(|(own, role)| self.is_read_as(own, role)),
            };
            let is_read = own.is_some() && (own == read || role.is_none());
            if !is_true && own.is_some() {
                let text = "cannot take the schedule's values, so a second column with that heading has them";
                self.notes.push(format!("column {} {text}", quote(heading)));
            }
            if !(is_true && is_read) {
                added.copies.push(column);
            }
        }
        // A flat outline restates nothing, and alone it is not worth a mark.
        let is_flat = |values: &[Value]| values.iter().all(|level| *level == Value::Number(1));
        let may_nest = [Role::Level, Role::Parent, Role::OutlineNumber].iter().any(|&role| self.columns.has(role));
        if let [("Outline Level", levels)] = &added.copies[..]
            && is_flat(levels)
            && !may_nest
            && self.headed("Outline Level").is_none()
            && copies::columns(self.header).is_empty()
            && self.rows.len() == self.columns.rows.len()
        {
            let place = added.own.iter().take_while(|(heading, _)| HEADINGS[..10].contains(heading)).count();
            added.own.insert(place, added.copies.remove(0));
        }
        added
    }

    /// Whether a column holds what an earlier solve put there. `Pieces` may as well count parts.
    fn is_gantlines(&self, heading: &str, column: usize) -> bool {
        heading != "Pieces" || self.columns.rows.iter().filter_map(|row| row.cell(column)).all(|it| it.text.contains(" to "))
    }

    /// The project's start or status date is written if the sheet has none, or another was given. Gives the column
    /// if it is to be added.
    fn write_given_date(&mut self, mut column: Column, read: Option<usize>, own: Option<usize>) -> Option<Column> {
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

    /// Replaces the cells that differ. It gives true, as the column then holds the values.
    fn fill(&mut self, column: usize, values: &[Value]) -> bool {
        for (index, value) in values.iter().enumerate() {
            let Some(row) = self.rows[index] else { continue };
            let old = self.stored_cell(row.number, column).map_or("", |cell| &cell.text);
            let text = if let Value::Text(text) = value { text.clone() } else { field(value) };
            if old != text {
                self.set(row.number, column, value.clone().into());
            }
        }
        true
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
    fn write_dates(&mut self, column: usize, values: &[Value], is_finish: bool) -> bool {
        let is_date = |row: &Row| row.cell(column).is_some_and(|cell| self.style.read(&cell.text, false).is_some());
        let Some(clock) = self.clock() else {
            // Numbers must not replace dates that could not be understood.
            return !self.columns.rows.iter().any(is_date) && self.fill(column, values);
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
    fn write_timeline(&mut self) -> bool {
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
            let spell = |date: &DateTime| pattern.as_ref().and_then(|it| it.spell(*date)).unwrap_or(field(&Value::Date(*date)));
            let text = [start, finish].map(spell).join(&dash);
            let is_kept = self.has_happened(index, true) || (self.job.has_formula)(row.number, column);
            if row.cell(column).is_none_or(|cell| cell.text != text && !is_kept) {
                self.set(row.number, column, Value::Text(text).into());
            }
        }
        true
    }

    fn add(&mut self, Added { own, mut copies }: Added) {
        let marked = copies::columns(self.header);
        for cell in marked.iter().skip(1).filter_map(|&column| self.header.cell(column)) {
            let is_wanted = |(heading, _): &Column| *heading == cell.text;
            let values = match copies.iter().position(is_wanted) {
                Some(position) => copies.remove(position).1,
                None => self.job.usual.column(&cell.text).map_or(vec![Value::Empty; self.rows.len()], <[_]>::to_vec),
            };
            self.fill(cell.column, &values);
        }
        let is_there = |heading: &str| marked.iter().filter_map(|&it| self.header.cell(it)).any(|it| it.text == heading);
        let mut new: Vec<_> = own.into_iter().filter(|(heading, _)| !is_there(heading)).collect();
        new.extend((marked.is_empty() && !copies.is_empty()).then(|| (copies::MARK, Vec::new())));
        new.extend(copies);

        let titles = || self.header.cells.iter().map(|cell| cell.text.as_str());
        let is_usual = titles().take(3).eq(HEADINGS.into_iter().take(3)) && titles().all(|it| HEADINGS.contains(&it));
        self.changes.headings = new.iter().map(|&(heading, _)| heading).collect();
        self.changes.moves_dates_left = is_usual
            && self.changes.first_new == titles().count()
            && self.changes.headings.starts_with(&HEADINGS[3..5])
            && self.job.source.options.columns.entries.is_empty();
        // Some exports repeat the header above each group.
        let is_header = |row: &&Row| row.cells.iter().map(|cell| cell.text.as_str()).eq(titles());
        let headers: Vec<_> = self.stored.rows.iter().filter(is_header).map(|row| row.number).collect();
        for (column, (heading, values)) in (self.changes.first_new..).zip(new) {
            headers.iter().for_each(|&number| self.set(number, column, Value::Text(heading.to_owned()).into()));
            self.fill(column, &values);
        }
    }
}
