//! Which rows are tasks, what they are called, and which lie under which.

use foldhash::HashSet;

use super::parents;
use super::truth::{truth, yes_or_no};
use crate::error::Fault;
use crate::limits::MAX_TASKS;
use crate::sheet::columns::Columns;
use crate::sheet::numbers::{id_key, whole_number};
use crate::sheet::table::{Cell, Row};
use crate::sheet::vocabulary::Role;
use crate::sheet::words::{heading, is_nothing, is_total, note_names};
use crate::text::quote;

pub(super) struct Entry<'a> {
    pub row: &'a Row,
    /// From the ID column, or else the row's number below the header.
    pub id: String,
    pub level: usize,
    pub is_summary: bool,
}

pub(super) struct Outline<'a> {
    /// The project's tasks, in its order.
    pub active: Vec<Entry<'a>>,
    pub inactive: Vec<Entry<'a>>,
    /// The column that links refer to. Without one they give row numbers.
    pub id_column: Option<Role>,
}

impl<'a> Outline<'a> {
    pub fn read(columns: &Columns<'a>, notes: &mut Vec<String>) -> Result<Self, Fault> {
        let (rows, mut skipped) = task_rows(columns);
        if rows.len() > MAX_TASKS {
            return Err(Fault::in_file(format!("the sheet has more tasks than the limit of {MAX_TASKS}")));
        }
        let has_levels = rows.iter().any(|row| columns.cell(row, Role::Level).is_some());
        let arranged = if has_levels { None } else { parents::arrange(columns, &rows, notes)? };
        let (rows, levels): (Vec<_>, Vec<_>) = match arranged {
            Some(arranged) => arranged.into_iter().unzip(),
            None => (rows.clone(), levels(columns, &rows, notes)?),
        };
        let is_filled = |role: &Role| rows.iter().any(|row| columns.cell(row, *role).is_some());
        let names_are_numbers = rows.iter().all(|row| whole_number(columns.text(row, Role::Name)).is_some());
        let id_column = Some(Role::Id).filter(is_filled).or(names_are_numbers.then_some(Role::Name));

        let mut outline = Self { active: Vec::new(), inactive: Vec::new(), id_column };
        let mut ids = HashSet::default();
        let mut inactive_above = None;
        for (index, (&row, &level)) in rows.iter().zip(&levels).enumerate() {
            let is_summary = levels.get(index + 1).is_some_and(|&next| next > level);
            if !is_summary && is_remark(columns, row) && columns.has(Role::Id) {
                skipped.push(&row.cells[0].text);
                continue;
            }
            if !is_summary && yes_or_no(columns.text(row, Role::Summary)) == Some(true) {
                let cause = "no row lies under this summary; give its tasks a deeper Outline Level";
                return Err(columns.fault(row, Role::Summary, cause));
            }
            let id = match id_column {
                Some(role) => id_key(columns.text(row, role)),
                None => (row.number - columns.header.number).to_string(),
            };
            if let Some(role) = id_column.filter(|_| !id.is_empty() && !ids.insert(id.clone())) {
                return Err(columns.fault(row, role, format!("an earlier row is also {}", quote(&id))));
            }
            inactive_above = inactive_above.filter(|&above| above < level);
            if truth(columns, row, Role::Active)? == Some(false) {
                inactive_above.get_or_insert(level);
            }
            let list = if inactive_above.is_some() { &mut outline.inactive } else { &mut outline.active };
            list.push(Entry { row, id, level, is_summary });
        }
        if outline.active.is_empty() && outline.inactive.is_empty() {
            return Err(columns.table.fault(columns.header, None, "there are no tasks below the header"));
        }
        outline.drop_emptied_summaries();
        let inactive: Vec<_> = outline.inactive.iter().map(|entry| columns.text(entry.row, Role::Name)).collect();
        note_names(notes, "rows that are no tasks were skipped", &skipped);
        note_names(notes, "inactive tasks are left out, with their links", &inactive);
        Ok(outline)
    }

    /// For each active row, the position after the last one under it.
    pub fn ends(&self) -> Vec<usize> {
        let mut ends = vec![self.active.len(); self.active.len()];
        let mut open: Vec<usize> = Vec::new();
        for (index, entry) in self.active.iter().enumerate() {
            while let Some(closed) = open.pop_if(|above| self.active[*above].level >= entry.level) {
                ends[closed] = index;
            }
            open.push(index);
        }
        ends
    }

    /// A summary whose tasks are all inactive must not turn into work of its own.
    fn drop_emptied_summaries(&mut self) {
        let mut kept: Vec<Entry> = Vec::new();
        for entry in std::mem::take(&mut self.active).into_iter().rev() {
            let is_emptied = entry.is_summary && kept.last().is_none_or(|next| next.level <= entry.level);
            if is_emptied { &mut self.inactive } else { &mut kept }.push(entry);
        }
        kept.reverse();
        self.active = kept;
    }
}

/// A lone text, such as a heading or a footnote.
fn is_remark(columns: &Columns, row: &Row) -> bool {
    row.cells.len() == 1 && columns.cell(row, Role::Duration).is_none()
}

fn has_digits(row: &Row) -> bool {
    row.cells.iter().any(|cell| cell.text.starts_with(|first: char| first.is_ascii_digit()))
}

fn has_activity_ids(columns: &Columns) -> bool {
    heading(columns.meaning(Role::Id)) == "activityid"
}

/// P6 heads each part of the WBS with a band, which has its title under Activity ID, no name, and its tasks' span.
fn is_band(columns: &Columns, row: &Row) -> bool {
    let is_title =
        |id: &Cell| id.indent > 0 || id.text.contains(' ') || !id.text.contains(|it: char| it.is_ascii_digit());
    columns.has(Role::Name)
        && columns.cell(row, Role::Name).is_none()
        && has_activity_ids(columns)
        && columns.cell(row, Role::Id).is_some_and(|id| is_title(id) || columns.has(Role::Start))
}

/// In P6, the WBS is the code of the part that an activity lies in, and no number of the activity's own.
fn names_parts_of_wbs(columns: &Columns, rows: &[&Row]) -> bool {
    let mut seen = HashSet::default();
    let mut codes = rows.iter().filter_map(|row| columns.value(row, Role::OutlineNumber));
    has_activity_ids(columns) && codes.any(|code| code.contains(char::is_alphabetic) || !seen.insert(code))
}

/// The rows that may be tasks, and the openings of those with text that are not.
fn task_rows<'a>(columns: &Columns<'a>) -> (Vec<&'a Row>, Vec<&'a str>) {
    let (mut rows, mut skipped) = (Vec::new(), Vec::new());
    for (index, row) in columns.rows.iter().enumerate() {
        let has = |role| columns.value(row, role).is_some();
        let id = columns.text(row, Role::Id);
        let opening = row.cells[0].text.as_str();
        let has_links = columns.links().any(|known| row.cell(known.column).is_some_and(|cell| !is_nothing(&cell.text)));
        let is_unlinked = !has_links && !has(Role::Resources);
        let is_dated = !columns.has(Role::Duration) && has(Role::Id) && has(Role::Start);
        let is_blank = is_unlinked && columns.cell(row, Role::Name).is_none() && !has(Role::Duration) && !is_dated;
        let is_last = index + 1 == columns.rows.len() && index > 0;
        let is_sum = is_last && is_unlinked && is_total(opening) && (id.is_empty() || id == opening);
        let is_fence = row.cells.len() == 1 && opening == "```";
        let repeats_header =
            [Role::Name, Role::Duration].iter().all(|&role| columns.text(row, role) == columns.title(role))
                && (columns.has(Role::Duration) || row.cells.len() == columns.header.cells.len() && !has_digits(row));
        if !(is_blank || is_sum || is_fence || repeats_header || (is_unlinked && is_band(columns, row))) {
            rows.push(row);
        } else if whole_number(id).is_none() {
            // Project numbers its empty rows, which need no note.
            skipped.push(opening);
        }
    }
    (rows, skipped)
}

/// From the first of these that the sheet has: a column of levels, numbers such as 1.2, or indented names.
fn levels(columns: &Columns, rows: &[&Row], notes: &mut Vec<String>) -> Result<Vec<usize>, Fault> {
    if rows.iter().any(|row| columns.cell(row, Role::Level).is_some()) {
        let level = |row: &&Row| {
            let cause = match columns.text(row, Role::Level) {
                // A remark takes the next row's level, which changes nothing around it.
                "" if is_remark(columns, row) && columns.has(Role::Id) => return Ok(None),
                "" => "the level is missing".to_owned(),
                text => match whole_number(text) {
                    Some(level) => return Ok(Some(level)),
                    None => format!("{} is not a whole number", quote(text)),
                },
            };
            Err(columns.fault(row, Role::Level, cause))
        };
        let given = rows.iter().map(level).collect::<Result<Vec<_>, _>>()?;
        let mut levels = vec![0; rows.len()];
        let mut below = 0;
        for (slot, level) in levels.iter_mut().zip(given).rev() {
            below = level.unwrap_or(below);
            *slot = below;
        }
        return Ok(levels);
    }
    for role in [Role::OutlineNumber, Role::Id] {
        if role == Role::OutlineNumber && names_parts_of_wbs(columns, rows) {
            continue;
        }
        let numbers: Vec<_> = rows
            .iter()
            .map(|row| format!("{}.", id_key(columns.text(row, role)).replace(',', ".").trim_end_matches('.')))
            .collect();
        let mut above: Vec<&str> = Vec::new();
        let mut levels = Vec::new();
        for number in &numbers {
            while above.last().is_some_and(|parent| *parent == number || !number.starts_with(parent)) {
                above.pop();
            }
            levels.push(above.len());
            above.push(number);
        }
        if role == Role::OutlineNumber {
            // A summary that has lost its number would pass for work.
            let is_orphan = |index: usize| levels[index] == 0 && numbers[index].matches('.').count() > 1;
            let is_unnumbered = |index: usize| !numbers[index].starts_with(|first: char| first.is_ascii_digit());
            let above_orphans =
                (1..rows.len()).filter(|&index| is_orphan(index) && !is_unnumbered(index) && is_unnumbered(index - 1));
            let names: Vec<_> = above_orphans.map(|index| columns.text(rows[index - 1], Role::Name)).collect();
            let title = quote(columns.title(role));
            note_names(notes, &format!("these have no number in column {title}, and so are no summaries"), &names);
        }
        if levels.iter().any(|&level| level > 0) {
            notes.push(format!("summaries are taken from the numbering in column {}", quote(columns.title(role))));
            return Ok(levels);
        }
    }
    // One space is a slip of the hand, not an indent.
    let indent = |row: &Row| columns.cell(row, Role::Name).map_or(0, |cell| cell.indent);
    let margin = rows.first().map_or(0, |row| indent(row));
    let levels: Vec<_> = rows.iter().map(|row| indent(row).saturating_sub(margin) / 2).collect();
    let summaries = rows.iter().zip(levels.windows(2)).filter(|(_, pair)| pair[1] > pair[0]);
    let summaries: Vec<_> = summaries.map(|(row, _)| columns.text(row, Role::Name)).collect();
    note_names(notes, "the names below these are indented, so they are taken as summaries", &summaries);
    Ok(levels)
}
