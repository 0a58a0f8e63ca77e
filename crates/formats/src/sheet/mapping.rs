//! The meanings that a user gives to columns.

use super::table::{Row, column_index};
use super::vocabulary::{RESOURCE_HEADINGS, Role, TASK_HEADINGS, role_of};
use super::words::plain;
use crate::suggest::unknown_word;
use crate::text::quote;

const IGNORE: &str = "ignore";

/// The usual heading of each role, for messages.
const ROLES: &str = "ID|Name|Duration|Predecessors|Successors|Max Lag|Resources|Skills|Alternatives|Capacities|Outline Level|WBS|Parent|\
    Milestone|Active|Release|Deadline|Due|Constraint Type|Constraint Date|Project Start|Start|Finish|Timeline|\
    % Complete|Actual Start|Actual Finish|Remaining|Status Date|Baseline Start|Baseline Finish|Priority|\
    Resource Name|Max Units|Capacity|Rate|ignore";

/// What the columns of a sheet hold, where their headings do not say it or say something else.
#[derive(Clone, Debug, Default)]
pub struct ColumnRoles {
    /// A later one overrides an earlier one.
    pub(super) entries: Vec<Mapping>,
}

#[derive(Clone, Debug)]
pub(super) struct Mapping {
    /// A heading, or a column's letters.
    pub column: String,
    /// The heading to read it under. `None` ignores the column.
    pub meaning: Option<String>,
}

impl ColumnRoles {
    /// Maps one column from a text such as `Waits for=Predecessors`, `Effort=Duration (hours)` or `F=ignore`. On the
    /// left is its heading or its letter, and on the right any known heading, or `ignore`. The error is the cause.
    pub fn set(&mut self, text: &str) -> Result<(), String> {
        let parts = text.rsplit_once('=').filter(|(column, _)| !column.trim().is_empty());
        let (column, meaning) =
            parts.ok_or_else(|| format!("{} is not HEADING=ROLE, such as \"Waits for=Predecessors\"", quote(text)))?;
        let meaning = Some(meaning.trim()).filter(|meaning| !meaning.eq_ignore_ascii_case(IGNORE));
        let is_known = |meaning| role_of(meaning, TASK_HEADINGS).or(role_of(meaning, RESOURCE_HEADINGS)).is_some();
        if let Some(unknown) = meaning.filter(|&meaning| !is_known(meaning)) {
            return Err(unknown_word("role", unknown, &ROLES.split('|').collect::<Vec<_>>()));
        }
        self.entries.push(Mapping { column: column.trim().to_owned(), meaning: meaning.map(str::to_owned) });
        Ok(())
    }

    pub(crate) fn is_for_task_sheet(&self) -> bool {
        !self.entries.iter().all(Mapping::is_for_resource_sheet)
    }
}

impl Mapping {
    /// The columns that it names, if this row is the header.
    pub fn columns(&self, header: &Row) -> Vec<usize> {
        let words = |text: &str| plain(text).split_whitespace().collect::<String>();
        let wanted = words(&self.column);
        let named = header.cells.iter().filter(|cell| words(&cell.text) == wanted);
        let named: Vec<_> = named.map(|cell| cell.column).collect();
        // "ID" and "WBS" are a column's letters too, but far to the right of any header.
        let by_letters = column_index(&self.column).filter(|&column| column < 26 || header.cell(column).is_some());
        if named.is_empty() { Vec::from_iter(by_letters) } else { named }
    }

    /// Both kinds of sheet may have such a column.
    pub fn is_for_skills(&self) -> bool {
        matches!(self.meaning.as_deref().and_then(|meaning| role_of(meaning, TASK_HEADINGS)), Some((Role::Skills, _)))
    }

    pub fn is_for_resource_sheet(&self) -> bool {
        let role = self.meaning.as_deref().and_then(|meaning| role_of(meaning, RESOURCE_HEADINGS));
        matches!(role, Some((Role::Name, 0) | (Role::MaxUnits | Role::ResourceType | Role::Rate, _)))
    }
}
