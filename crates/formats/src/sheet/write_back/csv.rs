//! Changes to a CSV file, in its own separator, quoting and line ends.

use std::ops::Range;

use super::changes::{Changes, Content};
use crate::sheet::write::{Value, field};
use crate::text::Patch;

/// Start and Finish follow this column in a new sheet.
const DURATION_COLUMN: usize = 2;

pub(super) fn is_formula(text: &str, field: Option<&Range<usize>>) -> bool {
    field.is_some_and(|field| text[field.clone()].trim_start_matches([' ', '"']).starts_with('='))
}

/// `fields` are those of each row of the text.
pub(super) fn apply(changes: &Changes, fields: &[Vec<Range<usize>>], separator: char, patch: &mut Patch) {
    let text = patch.text;
    let is_quoted = |field: &Range<usize>| text[field.clone()].trim_start().starts_with('"');
    let (top, bottom) = changes.rows;
    let is_all_quoted = |row: &[Range<usize>]| row.iter().all(|field| field.is_empty() || is_quoted(field));
    let width = changes.first_new + changes.headings.len();
    for (number, row) in (top..=bottom).zip(&fields[top - 1..]) {
        let cells = changes.cells.get(&number);
        if cells.is_none() && row.len() == 1 {
            continue;
        }
        let new = |column: usize, is_quoted| Some(spell(cells?.get(&column)?, is_quoted, separator));
        let quotes_all = is_all_quoted(row);
        let moved = changes.first_new..changes.first_new + if changes.moves_dates_left { 2 } else { 0 };
        let columns = (0..width).filter(|column| !moved.contains(column));
        let mut inserted = String::new();
        for column in moved.clone() {
            inserted += &format!("{separator}{}", new(column, quotes_all).unwrap_or_default());
        }
        let mut appended = String::new();
        for (position, column) in columns.enumerate() {
            let old = row.get(position);
            match (old, new(column, quotes_all || old.is_some_and(is_quoted))) {
                (Some(old), Some(value)) if !is_formula(text, Some(old)) => patch.replace(old.clone(), value),
                (Some(_), _) => {}
                (None, value) => appended += &format!("{separator}{}", value.unwrap_or_default()),
            }
            match old.filter(|_| position == DURATION_COLUMN) {
                Some(old) => patch.insert(old.end, &inserted),
                None if position == DURATION_COLUMN => appended += &inserted,
                None => {}
            }
        }
        if cells.is_some() || !changes.headings.is_empty() {
            patch.insert(row.last().map_or(0, |last| last.end), appended);
        }
    }
    add_resources(changes, fields, separator, patch);
}

fn spell(content: &Content, is_quoted: bool, separator: char) -> String {
    let text = content.spelling.clone().unwrap_or_else(|| field(&content.value));
    let needs_quotes = is_quoted || text.contains(separator);
    if needs_quotes && !text.starts_with('"') { format!("\"{text}\"") } else { text }
}

fn add_resources(changes: &Changes, fields: &[Vec<Range<usize>>], separator: char, patch: &mut Patch) {
    let Some((_, first)) = changes.resources.first() else { return };
    let text = patch.text;
    let after_header = &text[fields[changes.rows.0 - 1].last().map_or(0, |last| last.end)..];
    let line_end = ["\r\n", "\r"].into_iter().find(|end| after_header.starts_with(end)).unwrap_or("\n");
    let line = |cell: &dyn Fn(&str, &[Value]) -> String| {
        let cells: Vec<_> = changes.resources.iter().map(|(heading, values)| cell(heading, values)).collect();
        cells.join(&separator.to_string()) + line_end
    };
    let mut table = line_end.repeat(if text.ends_with(['\n', '\r']) { 1 } else { 2 });
    table += &line(&|heading, _| heading.to_owned());
    table.extend((0..first.len()).map(|row| line(&|_, values| field(&values[row]))));
    patch.insert(text.len(), table);
}
