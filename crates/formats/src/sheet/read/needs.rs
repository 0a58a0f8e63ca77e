//! What the solver picks for a task: `any of Ann, Bob`, `2 of Ann, Bob, Cy`, or a skill such as `weld[2]`.

use foldhash::HashSet;

use super::outline::Outline;
use crate::error::Fault;
use crate::planner::{Need, Pick, Project};
use crate::sheet::capacities::NameIndex;
use crate::sheet::columns::Columns;
use crate::sheet::lists::{Assignment, assignments};
use crate::sheet::numbers::{units, whole_number};
use crate::sheet::vocabulary::Role;
use crate::suggest::unknown_name;
use crate::text::quote;

/// So many of these resources, and so many units of each.
pub(super) struct Choice {
    pub count: i64,
    pub names: Vec<String>,
    pub units: f64,
}

/// The count of `any of …` or `2 of …`, and what follows.
fn opening(text: &str) -> Option<(usize, &str)> {
    let (first, rest) = text.trim_start().split_once(char::is_whitespace)?;
    let (second, rest) = rest.trim_start().split_once(|it: char| it.is_whitespace() || it == ':')?;
    let word = ["any", "one", "two", "three", "four"].iter().position(|word| word.eq_ignore_ascii_case(first));
    let count = word.map(|position| position.max(1)).or_else(|| whole_number(first))?;
    second.eq_ignore_ascii_case("of").then_some((count, rest))
}

/// The pieces of a list, cut where `is_cut` accepts a separator outside quotes and brackets, and the text after it.
fn cut(text: &str, is_cut: impl Fn(char, &str) -> bool) -> Vec<&str> {
    let (mut pieces, mut start, mut is_quoted, mut is_bracketed) = (Vec::new(), 0, false, false);
    for (at, character) in text.char_indices() {
        match character {
            '"' => is_quoted = !is_quoted,
            _ if is_quoted => {}
            '[' | ']' => is_bracketed = character == '[',
            ',' | ';' | '\n' if !is_bracketed && is_cut(character, &text[at + 1..]) => {
                pieces.push(&text[start..at]);
                start = at + 1;
            }
            _ => {}
        }
    }
    pieces.push(&text[start..]);
    pieces.retain(|piece| !piece.trim().is_empty());
    pieces
}

/// A choice runs to the next one, or to a semicolon or the end of the line. Where no comma is used, semicolons
/// take the place of commas, as they do in a spreadsheet of many countries.
fn groups(text: &str) -> Vec<&str> {
    let has_commas = text.contains(',') || text.contains(" or ");
    cut(text, |separator, rest| separator == '\n' || (separator == ';' && has_commas) || opening(rest).is_some())
}

fn choice(count: usize, list: &str, listed: &NameIndex) -> Result<Choice, String> {
    let mut found = Vec::new();
    for item in cut(list, |_, _| true).into_iter().map(str::trim) {
        let item = item.strip_prefix("or ").unwrap_or(item);
        let is_whole = item.starts_with('"') || listed.find(item).is_some();
        for name in if is_whole { vec![item] } else { item.split(" or ").collect() } {
            found.extend(assignments(name, listed)?);
        }
    }
    let amounts = found.iter().map(|it| it.amount.as_deref().map_or(Ok(1.0), units));
    let amounts = amounts.collect::<Result<Vec<_>, _>>()?;
    let list = quote(list.trim());
    if !(1..=found.len()).contains(&count) {
        return Err(format!("{count} cannot be picked from {list}; separate the names by commas"));
    }
    if amounts[0] == 0.0 || amounts.iter().any(|&amount| amount != amounts[0]) {
        return Err(format!("the alternatives {list} must all have the same units, and more than 0"));
    }
    Ok(Choice { count: count as i64, names: found.into_iter().map(|it| it.name).collect(), units: amounts[0] })
}

/// A cell of resources, as those that the task uses and its choices.
pub(super) fn among_resources(text: &str, listed: &NameIndex) -> Result<(Vec<Assignment>, Vec<Choice>), String> {
    // "1 of a kind" is a name.
    let is_choice = |group: &str| {
        let is_list = |rest: &str| rest.contains([',', ';']) || rest.contains(" or ");
        opening(group).is_some_and(|(_, rest)| is_list(rest)) && listed.find(group.trim()).is_none()
    };
    let groups = groups(text);
    if !groups.iter().any(|group| is_choice(group)) {
        return Ok((assignments(text, listed)?, Vec::new()));
    }
    let (mut used, mut choices) = (Vec::new(), Vec::new());
    for group in groups {
        match opening(group).filter(|_| is_choice(group)) {
            Some((count, list)) => choices.push(choice(count, list, listed)?),
            None => used.extend(assignments(group.trim(), listed)?),
        }
    }
    Ok((used, choices))
}

/// A cell of alternatives, in which `any of` may be left out.
pub(super) fn alternatives(text: &str, listed: &NameIndex) -> Result<Vec<Choice>, String> {
    let counted = groups(text).into_iter().map(|group| opening(group).unwrap_or((1, group)));
    counted.map(|(count, list)| choice(count, list, listed)).collect()
}

/// The skills in a cell, each with what stands in its brackets.
pub(super) fn skills(text: &str) -> Result<Vec<Assignment>, String> {
    assignments(text, &NameIndex::default())
        .map_err(|_| format!("{} is not a list of skills such as weld[2], rig", quote(text)))
}

/// How many resources `2`, `200%`, `50%` or `2 x 50%` asks for, and the units of each.
fn head_count(amount: &str) -> Result<(i64, f64), String> {
    let (count, each) = match amount.split_once(['x', 'X', '×']) {
        Some((count, each)) => (units(count)?, units(each)?),
        None => units(amount).map(|all| if all < 1.0 { (1.0, all) } else { (all, 1.0) })?,
    };
    if count < 1.0 || count.fract() != 0.0 || each == 0.0 {
        return Err(format!("{} is no number of resources such as 2, 50% or 2 x 50%", quote(amount)));
    }
    Ok((count as i64, each))
}

/// Spells each skill of the project's resources in one way, and gives the tasks the skills that they need.
pub(super) fn read_skills(
    columns: &Columns,
    outline: &Outline,
    known: &[&str],
    project: &mut Project,
) -> Result<(), Fault> {
    let mut index = NameIndex::default();
    known.iter().enumerate().for_each(|(position, skill)| index.insert(&skill.to_lowercase(), position));
    let spelt = |skill: &str| index.find(&skill.to_lowercase()).map(|position| known[position].to_owned());
    for resource in &mut project.resources {
        let mut seen = HashSet::default();
        resource.skills =
            resource.skills.iter().filter_map(|it| spelt(it)).filter(|it| seen.insert(it.clone())).collect();
    }
    for (entry, task) in outline.active.iter().zip(&mut project.tasks) {
        let fault = |cause: String| columns.fault(entry.row, Role::Skills, cause);
        for Assignment { name, amount } in
            skills(columns.value(entry.row, Role::Skills).unwrap_or_default()).map_err(fault)?
        {
            let skill = spelt(&name).ok_or_else(|| fault(unknown_name("skill", &name, known.iter().copied())))?;
            let (count, units) = amount.as_deref().map_or(Ok((1, 1.0)), head_count).map_err(fault)?;
            task.needs.push(Need { pick: Pick::Skill(skill), count, units });
        }
    }
    Ok(())
}
