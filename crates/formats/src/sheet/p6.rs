//! Primavera P6 heads its spreadsheets twice: with the names of its fields, and below them with labels in the
//! user's language, which also give the units.

use super::table::{HEADER_ROWS, Row, Table};

const FIELDS: [(&str, &str); 23] = [
    ("task_code", "Activity ID"),
    ("task_name", "Activity Name"),
    ("task_type", "Activity Type"),
    ("status_code", "Activity Status"),
    ("wbs_id", "WBS Code"),
    ("target_drtn_hr_cnt", "Original Duration"),
    ("remain_drtn_hr_cnt", "Remaining Duration"),
    ("total_drtn_hr_cnt", "At Completion Duration"),
    ("start_date", "Start"),
    ("end_date", "Finish"),
    ("act_start_date", "Actual Start"),
    ("act_end_date", "Actual Finish"),
    ("pred_list", "Predecessors"),
    ("succ_list", "Successors"),
    ("pred_details", "Predecessor Details"),
    ("succ_details", "Successor Details"),
    ("resource_list", "Resources"),
    ("cstr_type", "Primary Constraint"),
    ("cstr_date", "Primary Constraint Date"),
    ("pred_task_id", "Predecessor"),
    ("task_id", "Successor"),
    ("pred_type", "Relationship Type"),
    ("lag_hr_cnt", "Lag"),
];

fn has(row: &Row, field: &str) -> bool {
    row.cells.iter().any(|cell| cell.text.eq_ignore_ascii_case(field))
}

/// The position of the upper header, if the table is P6's.
pub(super) fn row_of_fields(table: &Table) -> Option<usize> {
    table.rows.iter().take(HEADER_ROWS).position(|row| has(row, "task_code") || has(row, "pred_task_id"))
}

/// Leaves one header in English, if the table is P6's.
pub(super) fn join_header(table: &mut Table) {
    let Some(index) = row_of_fields(table) else { return };
    let lists_links = has(&table.rows[index], "pred_task_id");
    // Labels stand under every field and are words, whereas data has a duration, a date or a type of link.
    let is_data = |text: &str| text.starts_with(|first: char| first.is_ascii_digit()) || text.len() <= 2;
    let is_labels = |row: &Row| !row.cells.iter().any(|cell| is_data(&cell.text) || cell.text.starts_with("PR_"));
    let labels = table.rows.get(index + 1).is_some_and(is_labels).then(|| table.rows.remove(index + 1));
    let header = &mut table.rows[index];
    for cell in &mut header.cells {
        let label = labels.as_ref().and_then(|labels| labels.cell(cell.column)).map(|label| label.text.as_str());
        let known = FIELDS.iter().find(|(field, _)| cell.text.eq_ignore_ascii_case(field));
        cell.text = match known.filter(|(field, _)| lists_links || *field != "task_id") {
            Some((field, title)) if field.ends_with("_hr_cnt") => {
                let unit = label.map_or(Some("h)"), |label| Some(label.trim_start_matches("(*)").rsplit_once('(')?.1));
                unit.map_or_else(|| (*title).to_owned(), |unit| format!("{title} ({unit}"))
            }
            Some((_, title)) => (*title).to_owned(),
            None => label.unwrap_or(&cell.text).to_owned(),
        };
    }
    header.number = labels.map_or(header.number, |labels| labels.number);
}
