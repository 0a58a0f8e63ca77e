//! An outline in which each row names its parent, as Jira's and Asana's do.

use foldhash::HashMap;

use crate::error::Fault;
use crate::sheet::columns::Columns;
use crate::sheet::numbers::id_key;
use crate::sheet::table::Row;
use crate::sheet::vocabulary::Role;
use crate::sheet::words::note_names;
use crate::text::quote;

/// The rows with their levels, each just below its parent. `None` if no row has a parent in the sheet.
pub(super) fn arrange<'a>(
    columns: &Columns,
    rows: &[&'a Row],
    notes: &mut Vec<String>,
) -> Result<Option<Vec<(&'a Row, usize)>>, Fault> {
    if !columns.has(Role::Parent) {
        return Ok(None);
    }
    let by_key = [Role::Id, Role::Alias, Role::Name].map(|role| {
        let mut positions: HashMap<String, Vec<usize>> = HashMap::default();
        for (index, row) in rows.iter().enumerate() {
            positions.entry(id_key(columns.text(row, role))).or_default().push(index);
        }
        positions
    });
    let mut children = vec![Vec::new(); rows.len()];
    let mut roots = Vec::new();
    let mut absent = Vec::new();
    for (index, row) in rows.iter().enumerate() {
        let text = columns.value(row, Role::Parent);
        match text.and_then(|text| by_key.iter().find_map(|positions| positions.get(&id_key(text)))) {
            // Of several with one name, the nearest above is meant.
            Some(found) => children[found[found.partition_point(|&it| it < index).saturating_sub(1)]].push(index),
            None => {
                roots.push(index);
                absent.extend(text.filter(|&text| text != "0"));
            }
        }
    }
    absent.sort_unstable();
    absent.dedup();
    note_names(notes, "these parents are not in the sheet", &absent);
    if roots.len() == rows.len() {
        return Ok(None);
    }
    let mut arranged = Vec::new();
    let mut is_reached = vec![false; rows.len()];
    let mut open: Vec<_> = roots.into_iter().rev().map(|root| (root, 0)).collect();
    while let Some((index, level)) = open.pop() {
        is_reached[index] = true;
        arranged.push((rows[index], level));
        open.extend(children[index].iter().rev().map(|&child| (child, level + 1)));
    }
    if let Some(lost) = is_reached.iter().position(|&is_reached| !is_reached) {
        return Err(columns.fault(rows[lost], Role::Parent, "the parents of this row lead round in a circle"));
    }
    let parents = rows.iter().zip(&children).filter(|(_, children)| !children.is_empty());
    let names: Vec<_> = parents.map(|(row, _)| columns.text(row, Role::Name)).collect();
    let title = quote(columns.title(Role::Parent));
    note_names(notes, &format!("column {title} makes these summaries, which are no work of their own"), &names);
    Ok(Some(arranged))
}
