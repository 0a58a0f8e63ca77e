//! Which cells of the user's sheet change, whichever kind of file holds it.

use std::collections::{BTreeMap, HashMap};

use gantline_model::Model;

use crate::error::Fault;
use crate::sheet::columns::Columns;
use crate::sheet::read::dates::DateStyle;
use crate::sheet::read::limits::date_style;
use crate::sheet::table::{Cell, GRID_COLUMNS, Row, Table};
use crate::sheet::vocabulary::Role;
use crate::sheet::write::{Column, Sheet, Value, field};
use crate::sheet::{NO_HEADER, capacities, layout, p6, simplify};
use crate::{Format, Source};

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
        let top =
            p6::row_of_fields(stored).unwrap_or(stored.rows.partition_point(|it| it.number < columns.header.number));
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

pub(super) struct Editor<'a, 'sheet> {
    pub job: &'a Job<'a, 'sheet>,
    pub stored: &'a Table,
    /// As the file has it.
    pub header: &'a Row,
    pub columns: &'a Columns<'a>,
    /// One for each of the project's tasks.
    pub rows: Vec<Option<&'a Row>>,
    pub style: DateStyle,
    pub changes: Changes<'sheet>,
    pub notes: &'a mut Vec<String>,
}

impl<'a> Editor<'a, '_> {
    pub fn set(&mut self, row: usize, column: usize, content: Content) {
        self.changes.cells.entry(row).or_default().insert(column, content);
    }

    fn stored_cell(&self, number: usize, column: usize) -> Option<&'a Cell> {
        let rows = &self.stored.rows;
        rows[rows.binary_search_by_key(&number, |row| row.number).ok()?].cell(column)
    }

    /// Replaces the cells that differ.
    pub fn fill(&mut self, column: usize, values: &[Value]) {
        for (index, value) in values.iter().enumerate() {
            let Some(row) = self.rows[index] else { continue };
            let old = self.stored_cell(row.number, column).map_or("", |cell| &cell.text);
            let text = if let Value::Text(text) = value { text.clone() } else { field(value) };
            if old != text {
                self.set(row.number, column, value.clone().into());
            }
        }
    }
}
