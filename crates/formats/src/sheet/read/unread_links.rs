//! Links in a column that is not read. A schedule that lacks them looks right, so a note is not enough.

use std::collections::BTreeMap;

use foldhash::HashSet;

use super::outline::Outline;
use crate::error::Fault;
use crate::planner::Link;
use crate::sheet::columns::Columns;
use crate::sheet::table::{Cell, column_letters};
use crate::sheet::vocabulary::{HARMLESS, Role};
use crate::sheet::words::{heading, is_among, is_nothing};
use crate::text::quote;

/// Parts of headings that speak of an order.
const ORDER_WORDS: &str = "pred|prec|succ|depend|block|after|before|wait|follow|prereq|require|need|priorto|priortask|\
    prev|next|link|upstream";

/// Parts of headings whose numbers are amounts, and only by chance those of rows.
const AMOUNT_WORDS: &str = "cost|price|budget|rate|priority|point|%|percent|complet|progress|float|slack|days|hours|\
    duration|estimate|effort|work|lag|lead|delay|weight|qty|quantity|count|size|unit|crew|staff|people|level|rank|risk|\
    score|sprint|week|month|year|phase|stage|floor|zone|room|version|vote|time|amount|value|variance|start|finish";

/// Headings of columns that name rows without ordering them.
const UNORDERED: &str = "parent|parentid|parentkey|parenttask|parentsummary|epiclink|epicname|epiclinksummary|subitems|\
    subtasks|children|ancestors|sectioncolumn|section|projects|project|projectname|status|tags|labels|description|\
    wbs|wbscode|wbsname|coordinator|inwardissuelinkrelates|outwardissuelinkrelates|inwardissuelinkcloners|\
    outwardissuelinkcloners|inwardissuelinkduplicate|outwardissuelinkduplicate";

/// Microsoft Project's other spellings of the same links.
const RESTATED: &str = "uniqueidpredecessors|uniqueidsuccessors|wbspredecessors|wbssuccessors";

/// `named` gives the tasks that a cell lists, if it is a list of tasks.
pub(super) fn refuse(
    columns: &Columns,
    outline: &Outline,
    links: &[Link],
    mut named: impl FnMut(&str) -> Option<Vec<usize>>,
) -> Result<(), Fault> {
    let mut unread: BTreeMap<usize, Vec<(usize, &Cell)>> = BTreeMap::new();
    for (task, entry) in outline.active.iter().enumerate() {
        for cell in entry.row.cells.iter().filter(|cell| columns.is_unread(cell.column) && !is_nothing(&cell.text)) {
            unread.entry(cell.column).or_default().push((task, cell));
        }
    }
    if unread.is_empty() {
        return Ok(());
    }
    let linked: HashSet<_> = links.iter().map(|link| (link.from, link.to)).collect();
    let ends = outline.ends();
    // A row may well name its own summary, or what it is linked to already.
    let is_new = |task: usize, other: usize| {
        !(other..ends[other]).contains(&task) && !linked.contains(&(task, other)) && !linked.contains(&(other, task))
    };
    for (column, mut cells) in unread {
        let title = columns.header.cell(column).map(|cell| cell.text.clone());
        let name = heading(title.as_deref().unwrap_or_default());
        let has_links = Role::LINKS.iter().any(|&role| columns.has(role));
        if is_among(HARMLESS, &name) || is_among(UNORDERED, &name) || (has_links && is_among(RESTATED, &name)) {
            continue;
        }
        let has_part = |parts: &str| parts.split('|').any(|part| name.contains(part));
        let is_numbers = cells.iter().all(|(_, cell)| cell.text.parse::<f64>().is_ok());
        if is_numbers && has_part(AMOUNT_WORDS) {
            continue;
        }
        cells.retain(|(_, cell)| cell.text != "0" || named("0").is_some());
        let lists: Vec<_> = cells.iter().filter_map(|&(task, cell)| Some((task, cell, named(&cell.text)?))).collect();
        let pairs = || lists.iter().flat_map(|(task, _, others)| others.iter().map(move |other| (*task, *other)));
        let holds_links = if pairs().any(|(task, other)| task == other) && (is_numbers || !has_part(ORDER_WORDS)) {
            false
        } else if is_numbers {
            // If every row named another, they would form a circle.
            let is_one_way = pairs().all(|(task, other)| other < task) || pairs().all(|(task, other)| other > task);
            let is_open = cells.len() < outline.active.len();
            is_open && (has_part(ORDER_WORDS) || (lists.len() == cells.len() && is_one_way))
        } else {
            has_part(ORDER_WORDS) || 2 * lists.len() > cells.len()
        };
        let first = lists.iter().find(|(task, _, others)| others.iter().any(|&other| is_new(*task, other)));
        if let Some(&(task, cell, _)) = first.filter(|_| holds_links) {
            let title = title.unwrap_or_else(|| column_letters(column));
            let cause = format!(
                "column {} is not read, but names other rows; say what it holds with --column {}, or with Successors, \
                 Parent or ignore after the sign",
                quote(&title),
                quote(&format!("{title}=Predecessors"))
            );
            return Err(columns.table.fault(outline.active[task].row, Some(cell), cause));
        }
    }
    Ok(())
}
