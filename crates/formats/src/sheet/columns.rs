//! A table whose header is understood: its cells by role, and what is left unread.

use std::collections::BTreeMap;

use super::header::{self, Heading, Kind, Likeness};
use super::mapping::ColumnRoles;
use super::table::{Cell, Row, Table, UNCALCULATED, column_letters};
use super::vocabulary::{
    HARMLESS, LONGEST_HEADING, PEOPLE, REMAINING, Role, TASK_HEADINGS, TIMING, UNHONOURED, Vocabulary,
};
use super::words::{heading, is_among, is_nothing, list};
use crate::error::Fault;
use crate::suggest::{nearest, unknown_name};
use crate::text::quote;

/// Excel's, in English, German, French and Spanish, and Smartsheet's.
const SPREADSHEET_ERRORS: &str = "#REF!|#N/A|#VALUE!|#DIV/0!|#NAME?|#NUM!|#NULL!|#SPILL!|#CALC!|#ERROR!|#DATA!|#BEZUG!|\
    #NV|#WERT!|#ZAHL!|#VALEUR!|#NOM?|#¡REF!|#¡VALOR!|#N/D|#REF|#UNPARSEABLE|#INVALID REF|#INVALID VALUE|#BLOCKED|\
    #CIRCULAR REFERENCE|#NO MATCH";

/// Headings that are a slip away from others with another meaning, such as Blocked, Blocker or Remaining Estimate.
const CLOSE_TO_OTHER_WORDS: &str = "blockedby|isblockedby|blocking|waitingon|dependenton|precededby|originalestimate|\
    inwardissuelinkblocks|outwardissuelinkblocks";

/// What stands between the dates of a timeline.
pub(super) const DASHES: [&str; 5] = [" - ", "–", "—", " to ", ".."];

/// Why the cell has no value, if it is a formula that failed or never ran.
pub(super) fn failure(text: &str) -> Option<String> {
    if text == UNCALCULATED {
        return Some("the formula has no stored value; open the workbook and save it again".to_owned());
    }
    (text.starts_with('#') && is_among(SPREADSHEET_ERRORS, text)).then(|| format!("the cell holds the error {text}"))
}

/// How many slips turn `known` into `name`, if they are so few that `name` is hardly a word of its own. This is
/// stricter than a suggestion, since "Headline", "Resource Rate" and "Project State" must not be refused.
fn slips(name: &str, known: &str, role: Role) -> Option<usize> {
    let most = match (role, known.len()) {
        (Role::Predecessors, 11..) => 3,
        (Role::Predecessors | Role::Successors, 9..) => 2,
        (Role::MaxLag, _) | (_, 7..) => 1,
        _ => return None,
    };
    let slips = strsim::osa_distance(name, known) + usize::from(name.chars().next() != known.chars().next());
    (slips <= most).then_some(slips)
}

/// A table whose header is understood.
pub(super) struct Columns<'a> {
    pub table: &'a Table,
    pub header: &'a Row,
    /// Those below the header.
    pub rows: &'a [Row],
    vocabulary: &'static Vocabulary,
    headings: Vec<Heading<'a>>,
    /// The columns that the user said not to read.
    ignored: Vec<usize>,
}

impl<'a> Columns<'a> {
    pub fn of_tasks(table: &'a Table, roles: &'a ColumnRoles) -> Result<Option<Self>, Fault> {
        let Some((header, likeness)) = header::find(table, Kind::Tasks, roles) else { return Ok(None) };
        let row = &table.rows[header];
        if let Some(lost) = roles
            .entries
            .iter()
            .find(|it| it.columns(row).is_empty() && !it.is_for_resource_sheet() && !it.is_for_skills())
        {
            let cause = unknown_name("column", &lost.column, row.cells.iter().map(|cell| cell.text.as_str()));
            return Err(table.fault(row, None, format!("--column: {cause}")));
        }
        let mut columns = Self::new(table, header, Kind::Tasks, roles)?;
        columns.refuse_misspelt()?;
        if likeness < Likeness::Dated {
            let missing = if columns.has(Role::Duration) { "Name" } else { "Duration" };
            let hint = if header::is_resource_sheet(table, roles) {
                "a sheet of resources is given with --resources".to_owned()
            } else {
                format!("--column \"HEADING={missing}\" names one")
            };
            return Err(table.fault(row, None, format!("the header has no {missing} column; {hint}")));
        }
        // Beside a column of names, one that is headed "Task" holds the tasks' labels.
        let labels = columns.unread().find(|cell| is_among("task|activity", &heading(&cell.text)));
        if let Some(Cell { column, text, .. }) = labels.filter(|_| !columns.has(Role::Id)) {
            columns.headings.push(Heading { role: Role::Id, rank: 1, column: *column, title: text, meaning: text });
        }
        let remaining = columns.unread().find(|cell| is_among(REMAINING, &heading(&cell.text)));
        if let Some(Cell { column, text, .. }) = remaining.filter(|_| !columns.has(Role::Remaining)) {
            columns.headings.push(Heading {
                role: Role::Remaining,
                rank: 1,
                column: *column,
                title: text,
                meaning: text,
            });
        }
        Ok(Some(columns))
    }

    /// For a table of resources or links.
    pub fn of(table: &'a Table, kind: Kind, roles: &'a ColumnRoles) -> Result<Option<Self>, Fault> {
        let found = header::find(table, kind, roles).filter(|&(_, likeness)| likeness == Likeness::Full);
        found.map(|(header, _)| Self::new(table, header, kind, roles)).transpose()
    }

    fn new(table: &'a Table, header: usize, kind: Kind, roles: &'a ColumnRoles) -> Result<Self, Fault> {
        let (header, rows) = (&table.rows[header], &table.rows[header + 1..]);
        let mut headings = header::headings(header, kind, roles);
        let is_load =
            |cell: &Cell| cell.text.starts_with(|first: char| first.is_ascii_digit()) && cell.text.contains(':');
        headings.retain(|it| it.role != Role::Loads || rows.iter().filter_map(|row| row.cell(it.column)).all(is_load));
        let is_repeat = |pair: &&[Heading]| (pair[0].role, pair[0].rank) == (pair[1].role, pair[1].rank);
        let is_single =
            |pair: &&[Heading]| kind == Kind::Links || !(pair[0].role.is_link() || pair[0].role.is_tracking());
        let is_overruled = |role| headings.iter().filter(|it| it.role == role && it.rank == 0).count() == 1;
        let repeated = headings.windows(2).filter(is_repeat).filter(is_single).find(|pair| !is_overruled(pair[0].role));
        if let Some([_, second]) = repeated {
            let cause = format!(
                "two columns are headed {}; rename the one that should not count, or give --column {}=ignore",
                quote(second.meaning),
                column_letters(second.column)
            );
            return Err(table.fault(header, header.cell(second.column), cause));
        }
        // Jira repeats a heading for each link, and a column that the user maps to links adds to the others.
        let mut best: Vec<Heading> = Vec::new();
        for next in headings {
            let adds = |last: &Heading| next.role.is_link() && (last.rank == next.rank || last.rank == 0);
            if best.last().is_none_or(|last| last.role != next.role || adds(last)) {
                best.push(next);
            }
        }
        let ignoring = roles.entries.iter().filter(|mapping| mapping.meaning.is_none());
        let ignored = ignoring.flat_map(|mapping| mapping.columns(header)).collect();
        let columns = Self { table, header, rows, vocabulary: kind.vocabulary(), headings: best, ignored };
        rows.iter().try_for_each(|row| columns.check(row))?;
        Ok(columns)
    }

    fn check(&self, row: &Row) -> Result<(), Fault> {
        let last_column = self.header.cells.last().map_or(0, |cell| cell.column);
        let is_stray =
            |cell: &&Cell| cell.column > last_column && self.table.name.is_none() && self.is_unread(cell.column);
        if let Some(cell) = row.cells.iter().find(is_stray) {
            let cause = "this row has more cells than the header; put quotes around a cell that holds the separator";
            return Err(self.table.fault(row, Some(cell), cause));
        }
        let may_fail = |role: Role| role.is_tracking() || matches!(role, Role::Start | Role::Finish | Role::Timeline);
        for known in self.headings.iter().filter(|it| !may_fail(it.role)) {
            if let Some(cause) = row.cell(known.column).and_then(|cell| failure(&cell.text)) {
                return Err(self.fault_under(row, known, cause));
            }
        }
        Ok(())
    }

    /// A schedule that lacks a whole column of links or limits looks right, so a note is not enough.
    fn refuse_misspelt(&self) -> Result<(), Fault> {
        let is_absent = |role| !self.has(role) || (role == Role::Resources && self.has_people_as_resources());
        let wanted = TASK_HEADINGS.iter().filter(|(role, _)| is_absent(*role)).filter_map(|&(role, words)| {
            TIMING.iter().find(|timing| timing.0 == role).map(|&(_, title)| (role, words, title))
        });
        let wanted = wanted.flat_map(|(role, words, title)| words.split('|').map(move |word| (role, word, title)));
        let wanted: Vec<_> = wanted.filter(|(_, word, _)| !is_among(CLOSE_TO_OTHER_WORDS, word)).collect();
        for cell in self.unread().filter(|cell| cell.text.len() <= LONGEST_HEADING) {
            let name = heading(&cell.text);
            let near = wanted.iter().filter_map(|&(role, word, title)| Some((slips(&name, word, role)?, word, title)));
            let Some((1.., word, title)) = near.min_by_key(|near| near.0) else { continue };
            if self.rows.iter().any(|row| row.cell(cell.column).is_some_and(|it| !is_nothing(&it.text))) {
                let known = if heading(title) == word { title } else { word };
                let cause = format!(
                    "unknown heading {}; did you mean {}? Correct it, or give --column {}",
                    quote(&cell.text),
                    quote(known),
                    quote(&format!("{}=ignore", cell.text))
                );
                return Err(self.table.fault(self.header, Some(cell), cause));
            }
        }
        Ok(())
    }

    pub fn has_people_as_resources(&self) -> bool {
        is_among(PEOPLE, &heading(self.meaning(Role::Resources)))
    }

    pub fn has(&self, role: Role) -> bool {
        self.heading(role).is_some()
    }

    /// The heading as the sheet spells it, or nothing.
    pub fn title(&self, role: Role) -> &'a str {
        self.shown_in(role).map_or("", |known| known.title)
    }

    /// The heading that the column is read under, or nothing.
    pub fn meaning(&self, role: Role) -> &'a str {
        self.heading(role).map_or("", |known| known.meaning)
    }

    pub fn heading(&self, role: Role) -> Option<&Heading<'a>> {
        self.headings.iter().find(|known| known.role == role)
    }

    /// The columns of links, of which a role may have several.
    pub fn links(&self) -> impl Iterator<Item = &Heading<'a>> {
        self.headings.iter().filter(|known| known.role.is_link())
    }

    pub fn cell<'r>(&self, row: &'r Row, role: Role) -> Option<&'r Cell> {
        row.cell(self.heading(role)?.column)
    }

    /// Empty if the cell or the column is missing.
    pub fn text<'r>(&self, row: &'r Row, role: Role) -> &'r str {
        let cell = self.cell(row, role).map(|cell| cell.text.as_str());
        cell.or_else(|| self.end_of_timeline(row, role)).unwrap_or_default()
    }

    fn end_of_timeline<'r>(&self, row: &'r Row, role: Role) -> Option<&'r str> {
        let end = [Role::Start, Role::Finish].iter().position(|&end| end == role)?;
        let text = self.cell(row, Role::Timeline)?.text.as_str();
        let ends = DASHES.iter().find_map(|mark| text.split_once(mark));
        Some(<[&str; 2]>::from(ends.unwrap_or((text, text)))[end].trim())
    }

    /// The text, unless it is missing or a way of saying "none".
    pub fn value<'r>(&self, row: &'r Row, role: Role) -> Option<&'r str> {
        Some(self.text(row, role)).filter(|text| !is_nothing(text))
    }

    pub fn fault(&self, row: &Row, role: Role, cause: impl AsRef<str>) -> Fault {
        match self.shown_in(role) {
            Some(known) => self.fault_under(row, known, cause),
            None => self.table.fault(row, None, cause.as_ref()),
        }
    }

    pub fn fault_under(&self, row: &Row, known: &Heading, cause: impl AsRef<str>) -> Fault {
        self.table.fault(row, row.cell(known.column), format!("column {}: {}", quote(known.title), cause.as_ref()))
    }

    fn shown_in(&self, role: Role) -> Option<&Heading<'a>> {
        let timeline = || self.heading(Role::Timeline).filter(|_| matches!(role, Role::Start | Role::Finish));
        self.heading(role).or_else(timeline)
    }

    pub fn is_unread(&self, column: usize) -> bool {
        self.headings.iter().all(|read| read.column != column) && !self.ignored.contains(&column)
    }

    fn unread(&self) -> impl Iterator<Item = &'a Cell> {
        self.header.cells.iter().filter(|cell| self.is_unread(cell.column))
    }

    /// Names what the table holds beside the columns that are read.
    pub fn note_unread(&self, notes: &mut Vec<String>) {
        let above = &self.table.rows[..self.table.rows.len() - self.rows.len() - 1];
        if !above.is_empty() {
            let openings: Vec<_> = above.iter().map(|row| &row.cells[0].text).collect();
            notes.push(format!("the text above the header was skipped: {}", list(&openings)));
        }
        let mut values: BTreeMap<usize, Vec<&str>> = BTreeMap::new();
        for cell in self.rows.iter().flat_map(|row| &row.cells) {
            if self.is_unread(cell.column) && !is_nothing(&cell.text) {
                values.entry(cell.column).or_default().push(&cell.text);
            }
        }
        let (mut unhonoured, mut unknown) = (Vec::new(), Vec::new());
        for (column, values) in values {
            let Some(cell) = self.header.cell(column) else {
                unknown.push(format!("{} (no heading)", column_letters(column)));
                continue;
            };
            let name = heading(&cell.text);
            let timing = UNHONOURED.iter().find(|(headings, _)| is_among(headings, &name));
            let is_neutral = |text: &&str| timing.is_some_and(|(_, usual)| is_among(usual, &heading(text)));
            if is_among(HARMLESS, &name) || values.iter().all(is_neutral) {
                continue;
            }
            let missing = self.vocabulary.iter().filter(|(role, _)| !self.has(*role) && !role.is_tracking());
            let near = nearest(&name, missing.filter_map(|(_, words)| words.split('|').next()));
            match (timing, near.filter(|near| near.len() > 6)) {
                (Some(_), _) => unhonoured.push(&cell.text),
                (None, Some(near)) => {
                    notes.push(format!("column {} is not read; did you mean {near:?}?", quote(&cell.text)))
                }
                (None, None) => unknown.push(cell.text.clone()),
            }
        }
        for title in unhonoured {
            notes.push(format!("column {} can affect timing, but is not honoured", quote(title)));
        }
        if !unknown.is_empty() {
            notes.push(format!("columns that are not read: {}", list(&unknown)));
        }
    }
}
