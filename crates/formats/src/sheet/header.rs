//! Finding the header of a table, and the role of each heading.

use super::mapping::ColumnRoles;
use super::table::{HEADER_ROWS, Row, Table};
use super::vocabulary::{LINK_HEADINGS, RESOURCE_HEADINGS, Role, TASK_HEADINGS, Vocabulary, role_of};
use super::words::{heading, is_among};

/// What a table lists.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Tasks,
    Resources,
    Links,
}

impl Kind {
    pub fn vocabulary(self) -> &'static Vocabulary {
        match self {
            Self::Tasks => TASK_HEADINGS,
            Self::Resources => RESOURCE_HEADINGS,
            Self::Links => LINK_HEADINGS,
        }
    }
}

/// How much a row looks like a header.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Likeness {
    None,
    /// It has two known headings.
    Partial,
    /// It has tasks with dates, from which their durations follow.
    Dated,
    /// It has all the headings that are needed.
    Full,
}

/// A column with a role.
#[derive(Clone, Copy)]
pub(super) struct Heading<'a> {
    pub role: Role,
    /// Of two columns with one role, the lower counts. The user's own choice is 0.
    pub rank: usize,
    pub column: usize,
    /// As the sheet spells it.
    pub title: &'a str,
    /// The heading that it is read under: its title, unless the user gave another.
    pub meaning: &'a str,
}

/// The row's known headings, by role and rank.
pub(super) fn headings<'a>(row: &'a Row, kind: Kind, roles: &'a ColumnRoles) -> Vec<Heading<'a>> {
    let known = row.cells.iter().filter_map(|cell| {
        let (role, rank) = role_of(&cell.text, kind.vocabulary())?;
        Some(Heading { role, rank: rank + 1, column: cell.column, title: &cell.text, meaning: &cell.text })
    });
    let mut found: Vec<_> = known.collect();
    if kind == Kind::Tasks {
        read_as_issues(row, &mut found);
    }
    let applying = roles.entries.iter().filter(|mapping| match kind {
        Kind::Tasks => true,
        Kind::Resources => mapping.is_for_resource_sheet() || mapping.is_for_skills() || mapping.meaning.is_none(),
        Kind::Links => false,
    });
    for mapping in applying {
        for column in mapping.columns(row) {
            found.retain(|known| known.column != column);
            let Some(meaning) = &mapping.meaning else { continue };
            let title = row.cell(column).map_or(&mapping.column, |cell| &cell.text);
            let role = role_of(meaning, kind.vocabulary());
            found.extend(role.map(|(role, _)| Heading { role, rank: 0, column, title, meaning }));
        }
    }
    found.sort_by_key(|known| (known.role as usize, known.rank));
    found
}

/// In Jira, `Summary` is an issue's name and `Key` its ID. In Microsoft Project, `Summary` is Yes or No.
fn read_as_issues<'a>(row: &'a Row, found: &mut Vec<Heading<'a>>) {
    let is_named = found.iter().any(|known| known.role == Role::Name && heading(known.title) != "description");
    let is_outline = found.iter().any(|known| known.role == Role::Level);
    let Some(summary) = found.iter_mut().find(|known| known.role == Role::Summary) else { return };
    if is_named || is_outline {
        return;
    }
    summary.role = Role::Name;
    if let Some(key) = row.cells.iter().find(|cell| heading(&cell.text) == "key") {
        found.push(Heading {
            role: Role::Id,
            rank: usize::MAX,
            column: key.column,
            title: &key.text,
            meaning: "Issue key",
        });
    }
}

pub(super) fn rate(row: &Row, kind: Kind, roles: &ColumnRoles) -> Likeness {
    let mut found = headings(row, kind, roles);
    found.retain(|known| !known.role.is_tracking());
    found.dedup_by_key(|known| known.role);
    let has = |role| found.iter().any(|known| known.role == role);
    let is_named = has(Role::Name) || has(Role::Id);
    let is_dated = has(Role::Timeline) || (has(Role::Start) && (has(Role::Finish) || has(Role::Due)));
    match kind {
        Kind::Tasks if is_named && has(Role::Duration) => Likeness::Full,
        Kind::Tasks if is_named && is_dated => Likeness::Dated,
        Kind::Resources if is_named && (has(Role::MaxUnits) || has(Role::Skills)) => Likeness::Full,
        Kind::Links if has(Role::Predecessors) && has(Role::Successors) => Likeness::Full,
        Kind::Tasks | Kind::Resources | Kind::Links if found.len() >= 2 => Likeness::Partial,
        Kind::Tasks | Kind::Resources | Kind::Links => Likeness::None,
    }
}

/// The first of the rows that look most like a header.
pub(super) fn find(table: &Table, kind: Kind, roles: &ColumnRoles) -> Option<(usize, Likeness)> {
    let rated = table.rows.iter().take(HEADER_ROWS).map(|row| rate(row, kind, roles)).enumerate();
    rated.rev().max_by_key(|&(_, likeness)| likeness).filter(|&(_, likeness)| likeness > Likeness::None)
}

/// How much a table looks like a task sheet.
pub(super) fn likeness(table: &Table, roles: &ColumnRoles) -> Likeness {
    find(table, Kind::Tasks, roles).map_or(Likeness::None, |(_, likeness)| likeness)
}

/// Whether it lists resources, and not tasks or their assignments.
pub(super) fn is_resource_sheet(table: &Table, roles: &ColumnRoles) -> bool {
    let Some((header, Likeness::Full)) = find(table, Kind::Resources, roles) else { return false };
    !table.rows[header].cells.iter().any(|cell| is_among("taskname|task|duration|predecessors", &heading(&cell.text)))
}

/// Whether each row is one link, as in P6's sheet of relationships.
pub(super) fn is_link_sheet(table: &Table, roles: &ColumnRoles) -> bool {
    matches!(find(table, Kind::Links, roles), Some((_, Likeness::Full))) && likeness(table, roles) < Likeness::Dated
}
