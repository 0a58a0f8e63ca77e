//! What each task needs: `Ann, Crew[300%], Cement[5 tons]`.

use super::note_names;
use super::numbers::{number, units};
use super::outline::Outline;
use crate::error::Fault;
use crate::limits::MAX_RESOURCES;
use crate::planner::{Project, Resource};
use crate::sheet::Capacities;
use crate::sheet::capacities::{Entry, NameIndex};
use crate::sheet::columns::{Columns, Role};
use crate::sheet::delimited::closing_quote;
use crate::text::quote;

/// `given` are the capacities from outside the task sheet, of which the later count.
pub(super) fn read(
    columns: &Columns,
    outline: &Outline,
    given: [&Capacities; 2],
    project: &mut Project,
    notes: &mut Vec<String>,
) -> Result<(), Fault> {
    let own = own_capacities(columns)?;
    let sources = [&own, given[0], given[1]];
    let listed: Vec<_> = sources.iter().flat_map(|source| &source.entries).collect();
    let mut listed_index = NameIndex::default();
    listed.iter().enumerate().for_each(|(position, entry)| listed_index.insert(&entry.name, position));
    // Two spellings are one resource, unless a list has both.
    let mut positions = foldhash::HashMap::default();
    let mut materials = Vec::new();
    for (task, entry) in outline.active.iter().enumerate() {
        let fault = |cause: String| columns.fault(entry.row, Role::Resources, cause);
        let text = columns.value(entry.row, Role::Resources).unwrap_or_default();
        for Assignment { name, amount } in assignments(text, &listed_index).map_err(fault)? {
            let known = listed_index.find(&name);
            let units = match amount {
                _ if known.is_some_and(|known| listed[known].is_material) => None,
                None if known.is_none() && number(&name).is_ok() => {
                    return Err(fault(format!("{} is a number, not a resource such as Crew[2]", quote(&name))));
                }
                None => Some(1.0),
                Some(amount) if is_material(amount) => None,
                Some(amount) => Some(units(amount).map_err(fault)?),
            };
            let Some(units) = units else {
                materials.push(name);
                continue;
            };
            let position = *positions.entry((known, name.to_lowercase())).or_insert_with(|| {
                project.resources.push(Resource { name, ..Resource::default() });
                project.resources.len() - 1
            });
            if position >= MAX_RESOURCES {
                return Err(fault(format!("there are more resources than the limit of {MAX_RESOURCES}")));
            }
            project.tasks[task].uses.push((position, units));
        }
    }
    materials.sort_unstable();
    materials.dedup();
    note_names(notes, "materials and costs do not limit the schedule", &materials);
    sources.iter().try_for_each(|source| source.apply_to_project(project, notes)).map_err(Fault::in_file)
}

/// From a column that lets one CSV file hold the capacities too.
fn own_capacities(columns: &Columns) -> Result<Capacities, Fault> {
    let mut capacities = Capacities::default();
    let mut seen = foldhash::HashMap::default();
    for row in columns.rows {
        let fault = |cause: String| columns.fault(row, Role::Capacities, cause);
        let text = columns.value(row, Role::Capacities).unwrap_or_default();
        for Assignment { name, amount } in assignments(text, &NameIndex::default()).map_err(fault)? {
            let units = amount.map_or(Ok(1.0), units).map_err(fault)?;
            capacities.entries.push(Entry::listed(&name, Some(units)));
            if seen.insert(name.clone(), units).is_some_and(|earlier| earlier != units) {
                return Err(fault(format!("an earlier row gives {} another capacity", quote(&name))));
            }
        }
    }
    Ok(capacities)
}

/// An amount with a label or a currency, such as `5 tons` or `$200`.
fn is_material(amount: &str) -> bool {
    let is_label = |character: char| character.is_alphabetic() || "$€£¥".contains(character);
    amount.contains(is_label) && amount.contains(|digit: char| digit.is_ascii_digit()) && !amount.contains('%')
}

struct Assignment<'a> {
    name: String,
    /// What stands in the brackets.
    amount: Option<&'a str>,
}

/// A name may hold a comma if it is quoted, is the whole cell and listed, or stands in a list with semicolons.
fn assignments<'a>(text: &'a str, listed: &NameIndex) -> Result<Vec<Assignment<'a>>, String> {
    let bare = text.split('[').next().unwrap_or_default();
    let is_one =
        text.matches('[').count() <= 1 && (bare == text || text.ends_with(']')) && listed.find(bare.trim()).is_some();
    let has_semicolons = text.split('"').step_by(2).any(|unquoted| unquoted.contains(';'));
    let ends: &[char] = match (is_one, has_semicolons) {
        (true, _) => &['['],
        (false, true) => &['[', ';', '\n'],
        (false, false) => &['[', ',', '\n'],
    };
    let malformed = || format!("{} is not a list of resources such as Ann, Crew[200%]", quote(text));
    let mut found = Vec::new();
    let mut rest = text;
    loop {
        rest = rest.trim_start_matches(|next: char| next.is_whitespace() || matches!(next, ',' | ';'));
        if rest.is_empty() {
            return Ok(found);
        }
        let name = if let Some(inside) = rest.strip_prefix('"') {
            let length = closing_quote(inside).ok_or_else(malformed)?;
            rest = inside[length + 1..].trim_start_matches(' ');
            inside[..length].trim().replace("\"\"", "\"")
        } else {
            let name;
            (name, rest) = rest.split_at(rest.find(ends).unwrap_or(rest.len()));
            name.trim().to_owned()
        };
        let mut amount = None;
        if let Some(inside) = rest.strip_prefix('[') {
            let (inside, after) = inside.split_once(']').ok_or_else(malformed)?;
            (amount, rest) = (Some(inside), after.trim_start_matches(' '));
        }
        if name.is_empty() || !(rest.is_empty() || rest.starts_with([',', ';', '\n'])) {
            return Err(malformed());
        }
        found.push(Assignment { name, amount });
    }
}
