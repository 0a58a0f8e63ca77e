//! What each task needs: `Ann, Crew[300%], Cement[5 tons]`.

use foldhash::{HashMap, HashSet};
use unicode_normalization::UnicodeNormalization;

use super::needs;
use super::outline::Outline;
use crate::error::Fault;
use crate::limits::MAX_RESOURCES;
use crate::planner::{Need, Pick, Project, Resource};
use crate::sheet::capacities::{Capacities, Entry, NameIndex};
use crate::sheet::columns::Columns;
use crate::sheet::lists::{Assignment, assignments};
use crate::sheet::numbers::{number, units};
use crate::sheet::vocabulary::Role;
use crate::sheet::words::note_names;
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
    if columns.has_people_as_resources() {
        let title = quote(columns.title(Role::Resources));
        notes.push(format!(
            "column {title} is read as the tasks' resources; ignore it with --column if it should not limit them"
        ));
    }
    let mut choices = Vec::new();
    let cells = outline.active.iter().map(|entry| {
        let text = columns.value(entry.row, Role::Resources).unwrap_or_default();
        let (found, inline) = needs::among_resources(text, &listed_index)
            .map_err(|cause| columns.fault(entry.row, Role::Resources, cause))?;
        let apart =
            needs::alternatives(columns.value(entry.row, Role::Alternatives).unwrap_or_default(), &listed_index);
        let apart = apart.map_err(|cause| columns.fault(entry.row, Role::Alternatives, cause))?;
        choices.push([(Role::Resources, inline), (Role::Alternatives, apart)]);
        match columns.value(entry.row, Role::Loads) {
            Some(loads) => with_loads(found, text, loads).map_err(|cause| columns.fault(entry.row, Role::Loads, cause)),
            None => Ok(found),
        }
    });
    let mut cells = cells.collect::<Result<Vec<_>, _>>()?;
    read_counts(&mut cells, &listed_index, notes);
    note_joined_names(&cells, &listed_index, notes);
    // Two spellings are one resource, unless a list has both.
    let mut positions = HashMap::default();
    let mut position_of = |name: String, resources: &mut Vec<Resource>| {
        let key = (listed_index.find(&name), name.nfkc().collect::<String>().to_lowercase());
        let position = *positions.entry(key).or_insert_with(|| {
            resources.push(Resource { name, ..Resource::default() });
            resources.len() - 1
        });
        let too_many = || format!("there are more resources than the limit of {MAX_RESOURCES}");
        (position < MAX_RESOURCES).then_some(position).ok_or_else(too_many)
    };
    let mut materials = Vec::new();
    for (task, ((entry, cell), choices)) in outline.active.iter().zip(cells).zip(choices).enumerate() {
        let fault = |cause: String| columns.fault(entry.row, Role::Resources, cause);
        for Assignment { name, amount } in cell {
            let known = listed_index.find(&name);
            let units = match amount.as_deref() {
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
            let position = position_of(name, &mut project.resources).map_err(fault)?;
            project.tasks[task].uses.push((position, units));
        }
        for (role, choice) in choices.into_iter().flat_map(|(role, all)| all.into_iter().map(move |it| (role, it))) {
            let fault = |cause: String| columns.fault(entry.row, role, cause);
            let mut among = Vec::new();
            for name in choice.names {
                let shown = quote(&name);
                if listed_index.find(&name).is_some_and(|known| listed[known].is_material) {
                    return Err(fault(format!("{shown} is a material or a cost, and so no alternative")));
                }
                let position = position_of(name, &mut project.resources).map_err(fault)?;
                if among.contains(&position) {
                    return Err(fault(format!("{shown} stands twice among the alternatives")));
                }
                among.push(position);
            }
            project.tasks[task].needs.push(Need { pick: Pick::AnyOf(among), count: choice.count, units: choice.units });
        }
    }
    let has_needs = outline.active.iter().any(|entry| columns.value(entry.row, Role::Skills).is_some());
    let skilled = || listed.iter().filter(|entry| !entry.is_material && !entry.skills.is_empty());
    for entry in skilled().filter(|_| has_needs) {
        position_of(entry.name.clone(), &mut project.resources).map_err(Fault::in_file)?;
    }
    if columns.has(Role::Loads) {
        give_whole_units(project);
    }
    note_names(notes, "materials and costs do not limit the schedule", &distinct(materials));
    sources.iter().try_for_each(|source| source.apply_to_project(project, notes)).map_err(Fault::in_file)?;
    let known: Vec<_> = skilled().flat_map(|entry| &entry.skills).map(String::as_str).collect();
    if !known.is_empty() {
        return needs::read_skills(columns, outline, &known, project);
    }
    if has_needs {
        let title = quote(columns.title(Role::Skills));
        notes.push(format!("column {title} is not honoured, since no sheet of resources says who has which Skills"));
    }
    Ok(())
}

/// A task that asks for more of one person than they have takes longer. A crew that is too small cannot do it at all.
pub(super) fn stretch_for_part_timers(project: &mut Project, notes: &mut Vec<String>) {
    let mut stretched = Vec::new();
    for task in project.tasks.iter_mut().filter(|task| !task.is_finished() && !task.duration.is_elapsed) {
        let mut factor = 1.0_f64;
        for (resource, units) in task.uses.iter_mut().filter(|(_, units)| *units <= 1.0 && task.duration.minutes > 0) {
            if let Some(most) = project.resources[*resource].capacity.filter(|&most| 0.0 < most && most < *units) {
                factor = factor.max(*units / most);
                *units = most;
            }
        }
        if factor > 1.0 {
            task.resize(task.duration.minutes as f64 * factor);
            stretched.push(task.name.clone());
        }
    }
    note_names(notes, "work above a part-timer's units stretches the task", &stretched);
}

/// In GanttProject everyone has a load of 100%, even if no single task asks for that much.
fn give_whole_units(project: &mut Project) {
    project.resources.iter_mut().for_each(|resource| resource.capacity = Some(1.0));
    for &(resource, _) in project.tasks.iter().flat_map(|task| &task.uses).filter(|(_, units)| *units > 1.0) {
        project.resources[resource].capacity = None;
    }
}

/// GanttProject lists a resource's number and percentage for each name, in the same order: `0:100.00;2:50.00`.
fn with_loads(mut found: Vec<Assignment>, names: &str, loads: &str) -> Result<Vec<Assignment>, String> {
    let percents: Vec<_> = loads.split(':').skip(1).map(|load| load.split(';').next().unwrap_or_default()).collect();
    if percents.len() == 1 && found.len() > 1 && !names.contains(';') {
        found = vec![Assignment { name: names.to_owned(), amount: None }];
    }
    if percents.len() != found.len() {
        return Err(format!("{} does not give one load for each of the task's resources", quote(loads)));
    }
    for (assignment, percent) in found.iter_mut().zip(percents) {
        assignment.amount = Some(format!("{percent}%"));
    }
    Ok(found)
}

/// `Crew (2)` may be two of `Crew` or a name of its own. It is a count only if the rest of the sheet points that way.
fn read_counts(cells: &mut [Vec<Assignment>], listed: &NameIndex, notes: &mut Vec<String>) {
    let is_plain =
        |it: &&Assignment| it.amount.is_some() || listed.find(&it.name).is_some() || count(&it.name).is_none();
    let names: HashSet<_> = cells.iter().flatten().filter(is_plain).map(|it| it.name.to_lowercase()).collect();
    let is_doubtful = |it: &Assignment| !names.contains(&it.name.to_lowercase());
    let (mut first_counts, mut varying) = (HashMap::default(), HashSet::default());
    for (bare, amount) in cells.iter().flatten().filter(|it| is_doubtful(it)).filter_map(|it| count(&it.name)) {
        if *first_counts.entry(bare.to_lowercase()).or_insert_with(|| units(amount)) != units(amount) {
            varying.insert(bare.to_lowercase());
        }
    }
    let mut counted = Vec::new();
    let mut kept = Vec::new();
    let mut suggestion = None;
    for assignment in cells.iter_mut().flatten().filter(|it| is_doubtful(it)) {
        let Some((bare, amount)) = count(&assignment.name) else { continue };
        let folded = bare.to_lowercase();
        if names.contains(&folded) || varying.contains(&folded) || listed.find(bare).is_some() {
            let read = Assignment { name: bare.to_owned(), amount: Some(amount.to_owned()) };
            counted.push(std::mem::replace(assignment, read).name);
        } else {
            suggestion.get_or_insert_with(|| quote(&format!("{bare}[{amount}]")).to_string());
            kept.push(assignment.name.clone());
        }
    }
    let opening = "the number in each of these is read as units; give one a capacity if it is a resource of its own";
    note_names(notes, opening, &distinct(counted));
    if let Some(suggestion) = suggestion {
        let opening = format!("the number in each of these is read as part of the name; for units write {suggestion}");
        note_names(notes, &opening, &distinct(kept));
    }
}

/// The name and the units in `Crew (2)`, `Ann (50%)` or `Bob x2`.
fn count(text: &str) -> Option<(&str, &str)> {
    let (bare, amount) = match text.strip_suffix(')') {
        Some(opened) => opened.rsplit_once('(')?,
        None => text.rsplit_once('×').or_else(|| text.rsplit_once(" x")).or_else(|| text.rsplit_once(" X"))?,
    };
    let (bare, amount) = (bare.trim(), amount.trim());
    (!bare.is_empty() && !is_material(amount) && units(amount).is_ok_and(|units| units > 0.0)).then_some((bare, amount))
}

/// `Ann & Bob` keeps neither Ann nor Bob busy, which is worth saying if one of them works elsewhere.
fn note_joined_names(cells: &[Vec<Assignment>], listed: &NameIndex, notes: &mut Vec<String>) {
    let names: HashSet<_> = cells.iter().flatten().map(|it| it.name.to_lowercase()).collect();
    let is_known = |part: &str| names.contains(&part.trim().to_lowercase()) || listed.find(part.trim()).is_some();
    let is_joined =
        |name: &str| ["&", "+", "/", " and "].iter().any(|sign| name.contains(sign) && name.split(sign).any(is_known));
    let joined = cells.iter().flatten().filter(|it| is_joined(&it.name) && listed.find(&it.name).is_none());
    let opening = "each of these is read as one resource; separate several by commas";
    note_names(notes, opening, &distinct(joined.map(|it| it.name.clone()).collect()));
}

fn distinct(mut names: Vec<String>) -> Vec<String> {
    names.sort_unstable();
    names.dedup();
    names
}

/// From a column that lets one CSV file hold the capacities too.
fn own_capacities(columns: &Columns) -> Result<Capacities, Fault> {
    let mut capacities = Capacities::default();
    let mut seen = HashMap::default();
    for row in columns.rows {
        let fault = |cause: String| columns.fault(row, Role::Capacities, cause);
        let text = columns.value(row, Role::Capacities).unwrap_or_default();
        for Assignment { name, amount } in assignments(text, &NameIndex::default()).map_err(fault)? {
            let units = amount.as_deref().map_or(Ok(1.0), units).map_err(fault)?;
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
