//! Capacities, skills and rates that are given apart from the tasks: in a sheet of resources, or one by one.

use foldhash::{HashMap, HashSet};
use gantline_model::Model;

use super::columns::Columns;
use super::header::{Kind, is_resource_sheet};
use super::lists::assignments;
use super::mapping::ColumnRoles;
use super::numbers::units;
use super::table::{Cell, Table};
use super::vocabulary::Role;
use super::words::{heading, is_among, is_total, list, note_names};
use super::{delimited, rates, workbook};
use crate::error::{Fault, ReadError};
use crate::planner::Project;
use crate::text::{self, quote};
use crate::{ReadOptions, suggest};

const NO_HEADER: &str =
    "no row names the columns: a sheet of resources needs a header with Name, and Max Units or Skills";

/// Capacities of resources by name, which replace those of the model's own file.
#[derive(Clone, Debug, Default)]
pub struct Capacities {
    /// A later one overrides an earlier one.
    pub(super) entries: Vec<Entry>,
    notes: Vec<String>,
}

#[derive(Clone, Debug)]
pub(super) struct Entry {
    pub name: String,
    pub units: Option<f64>,
    pub skills: Vec<String>,
    /// For a minute of work.
    rate: Option<f64>,
    /// A material or a cost, which limits nothing.
    pub is_material: bool,
    /// A sheet may list resources that no task needs, but a name that is given alone must exist.
    must_exist: bool,
}

impl Entry {
    pub fn listed(name: &str, units: Option<f64>) -> Self {
        Self { name: name.to_owned(), units, skills: Vec::new(), rate: None, is_material: false, must_exist: false }
    }
}

impl Capacities {
    /// Sets one capacity from a text such as `Crew=3` or `Ann=50%`. The error is the cause.
    pub fn set(&mut self, text: &str) -> Result<(), String> {
        let parts = text.rsplit_once('=').and_then(|(name, amount)| Some((Cell::new(0, name, 0)?, amount)));
        let (name, amount) = parts.ok_or_else(|| format!("{} is not NAME=UNITS, such as Crew=3", quote(text)))?;
        self.entries.push(Entry { must_exist: true, ..Entry::listed(&name.text, Some(units(amount)?)) });
        Ok(())
    }

    pub(crate) fn read(bytes: &[u8], source_name: &str, options: &ReadOptions) -> Result<Self, ReadError> {
        let in_file = |fault| ReadError::new(source_name, "", fault);
        let roles = &options.columns;
        let mut capacities = if workbook::is_workbook(bytes) {
            let (sheets, hidden) = workbook::read(bytes).map_err(in_file)?;
            let found = sheet_among(sheets.iter().map(|sheet| &sheet.table).enumerate(), roles).map_err(in_file)?;
            let sheet = &sheets[found.ok_or_else(|| in_file(workbook::with_hidden(NO_HEADER, &hidden)))?];
            let mut capacities = Self::from_table(&sheet.table, roles).map_err(in_file)?;
            capacities.notes.extend_from_slice(&sheet.notes);
            capacities
        } else {
            let decoded = text::decode_as(bytes, options.encoding.as_deref()).map_err(in_file)?;
            let read = delimited::read(&decoded.text, |table| is_resource_sheet(table, roles));
            let read = read.and_then(|table| Self::from_table(&table, roles));
            let mut capacities = read.map_err(|fault| ReadError::new(source_name, &decoded.text, fault))?;
            capacities.notes.extend(decoded.note);
            capacities
        };
        capacities.notes.iter_mut().for_each(|note| note.insert_str(0, "in the sheet of resources, "));
        Ok(capacities)
    }

    pub(super) fn from_table(table: &Table, roles: &ColumnRoles) -> Result<Self, Fault> {
        let columns = Columns::of(table, Kind::Resources, roles)?.ok_or_else(|| Fault::in_file(NO_HEADER))?;
        let mut capacities = Self::default();
        columns.note_unread(&mut capacities.notes);
        let title = columns.meaning(Role::MaxUnits);
        let mut names = HashSet::default();
        let mut unread_rates = Vec::new();
        for row in columns.rows {
            let (name, amount) = (columns.text(row, Role::Name), columns.value(row, Role::MaxUnits));
            if (name.is_empty() && amount.is_none()) || (name.is_empty() && is_total(&row.cells[0].text)) {
                continue;
            }
            if name.is_empty() {
                return Err(columns.fault(row, Role::Name, "this resource has no name"));
            }
            if !names.insert(name) {
                return Err(columns.fault(row, Role::Name, format!("{} is listed twice", quote(name))));
            }
            let kind = heading(columns.text(row, Role::ResourceType));
            let is_material = is_among("material|materiel|cost|kosten|cout|costo", &kind);
            let units = amount.filter(|_| !is_material).map(|amount| max_units(amount, title)).transpose();
            let units = units.map_err(|cause| columns.fault(row, Role::MaxUnits, cause))?;
            let skills = skills(columns.value(row, Role::Skills).unwrap_or_default());
            let skills = skills.map_err(|cause| columns.fault(row, Role::Skills, cause))?;
            let price = columns.value(row, Role::Rate).filter(|_| !is_material);
            let rate = price.and_then(|text| rates::per_minute(text, columns.meaning(Role::Rate)));
            unread_rates.extend(price.filter(|_| rate.is_none()));
            capacities.entries.push(Entry { is_material, skills, rate, ..Entry::listed(name, units) });
        }
        note_names(&mut capacities.notes, "these are no rates such as 1500/day, and are not read", &unread_rates);
        let is_bare =
            |text: &str| text.contains(|it| matches!(it, '1'..='9')) && !text.contains('/') && !text.contains(" per ");
        let heading_of_rates = columns.meaning(Role::Rate);
        let says_period = rates::is_daily(heading_of_rates) || heading_of_rates.to_lowercase().contains("hour");
        if !says_period && columns.rows.iter().filter_map(|row| columns.value(row, Role::Rate)).any(is_bare) {
            capacities.notes.push("a rate without a period is taken as one for an hour".to_owned());
        }
        Ok(capacities)
    }

    /// For a planner's project, before it is lowered.
    pub(crate) fn apply_to_project(&self, project: &mut Project, notes: &mut Vec<String>) -> Result<(), String> {
        let names: Vec<_> = project.resources.iter().map(|resource| resource.name.as_str()).collect();
        for (index, entry) in self.matches(&names, notes)? {
            let resource = &mut project.resources[index];
            resource.rate = entry.rate.unwrap_or(resource.rate);
            if !entry.skills.is_empty() {
                resource.skills.clone_from(&entry.skills);
            }
            let Some(units) = entry.units else { continue };
            if !std::mem::take(&mut resource.availability).is_empty() {
                notes.push(format!("the capacity given for {} replaces its availability", quote(&resource.name)));
            }
            resource.capacity = Some(units);
        }
        Ok(())
    }

    /// For a model in whole numbers.
    pub(crate) fn apply_to_model(&self, model: &mut Model, notes: &mut Vec<String>) -> Result<(), String> {
        if self.entries.is_empty() {
            return Ok(());
        }
        let names: Vec<_> = model.resources.iter().map(|resource| resource.name.as_str()).collect();
        if self.entries.iter().any(|entry| entry.rate > Some(0.0) || !entry.skills.is_empty()) {
            notes.push("the sheet of resources gives this format only capacities, and no skills or rates".to_owned());
        }
        for (index, entry) in self.matches(&names, notes)? {
            let Some(units) = entry.units else { continue };
            let name = quote(&model.resources[index].name);
            let Some(renewable) = model.resources[index].as_renewable_mut() else {
                return Err(format!("a capacity is given for {name}, which is not a renewable resource"));
            };
            if units.fract() != 0.0 {
                return Err(format!("the capacity of {name} must be a whole number in this format, not {units}"));
            }
            if !renewable.changes.is_empty() {
                notes.push(format!("the capacity given for {name} holds outside its changes, which stay"));
            }
            renewable.capacity = units as i64;
        }
        model.validate().map_err(|error| format!("with the given capacities, {error}"))
    }

    /// Positions among `names`, with their entries.
    fn matches(&self, names: &[&str], notes: &mut Vec<String>) -> Result<Vec<(usize, &Entry)>, String> {
        notes.extend_from_slice(&self.notes);
        let mut index = NameIndex::default();
        names.iter().enumerate().for_each(|(position, name)| index.insert(name, position));
        let (mut matches, mut unused) = (Vec::new(), Vec::new());
        for entry in self.entries.iter().filter(|entry| !entry.is_material) {
            match index.find(&entry.name) {
                Some(position) => matches.push((position, entry)),
                None if entry.must_exist => {
                    let cause = suggest::unknown_name("resource", &entry.name, names.iter().copied());
                    return Err(format!("a capacity is given, but {cause}"));
                }
                None => unused.push(&entry.name),
            }
        }
        if !unused.is_empty() {
            notes.push(format!("listed as resources, but used by no task: {}", list(&unused)));
        }
        Ok(matches)
    }
}

/// The number of the one table that lists resources, if there is one.
pub(super) fn sheet_among<'a>(
    tables: impl Iterator<Item = (usize, &'a Table)>,
    roles: &ColumnRoles,
) -> Result<Option<usize>, Fault> {
    let mut lists: Vec<_> = tables.filter(|(_, table)| is_resource_sheet(table, roles)).collect();
    let says_so = |(_, table): &(usize, &Table)| {
        ["resource", "ressource", "recurso"].iter().any(|word| heading(table.title()).contains(word))
    };
    if lists.iter().any(says_so) {
        lists.retain(says_so);
    }
    match lists[..] {
        [(_, first), (_, second), ..] if first.name == second.name => {
            Err(second.fault(&second.rows[0], None, "a second table of capacities begins here; join the two"))
        }
        [(_, first), (_, second), ..] => {
            let (first, second) = (quote(first.title()), quote(second.title()));
            Err(Fault::in_file(format!("sheets {first} and {second} both list capacities; name one of them Resources")))
        }
        ref found => Ok(found.first().map(|&(number, _)| number)),
    }
}

fn skills(text: &str) -> Result<Vec<String>, String> {
    let refuse = || format!("{} is not a list of skills such as weld, rig", quote(text));
    let found = assignments(text, &NameIndex::default()).map_err(|_| refuse())?;
    found.into_iter().map(|it| if it.amount.is_none() { Ok(it.name) } else { Err(refuse()) }).collect()
}

fn max_units(text: &str, title: &str) -> Result<f64, String> {
    let amount = units(text)?;
    match text.contains(['%', '％']) {
        false if title.contains('%') => Ok(amount / 100.0),
        false if amount >= 100.0 && heading(title).starts_with("max") => Err(format!(
            "{amount} may be units or percent; write {amount}% for percent, or head the column Capacity for units"
        )),
        _ => Ok(amount),
    }
}

/// Finds a name as it is spelled, or else in any letter case.
#[derive(Default)]
pub(super) struct NameIndex {
    exact: HashMap<String, usize>,
    folded: HashMap<String, usize>,
}

impl NameIndex {
    pub fn insert(&mut self, name: &str, position: usize) {
        self.exact.entry(name.to_owned()).or_insert(position);
        self.folded.entry(name.to_lowercase()).or_insert(position);
    }

    pub fn find(&self, name: &str) -> Option<usize> {
        self.exact.get(name).or_else(|| self.folded.get(&name.to_lowercase())).copied()
    }
}
