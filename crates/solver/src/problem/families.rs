//! The families of a model by number, and its setups by those numbers.

use std::collections::HashMap;

use gantline_model::{Lists, Model, ResourceId, Setup};

pub type Family = u32;
/// That of a task without one, and the stand-in for the task before a resource's first.
pub const NO_FAMILY: Family = 0;
pub const BEGINNING: Family = 1;

pub struct Families {
    pub of_task: Vec<Family>,
    pub count: usize,
    /// For each resource with setups and each earlier family: the later ones, rising, and their setups' positions.
    tables: Vec<Option<Lists<(Family, u32)>>>,
}

impl Families {
    pub fn new(model: &Model) -> Self {
        let mut numbers: HashMap<&str, Family> = HashMap::new();
        let mut of_task = Vec::with_capacity(model.tasks.len());
        for task in &model.tasks {
            let next = numbers.len() as Family + 2;
            of_task.push(task.family.as_deref().map_or(NO_FAMILY, |name| *numbers.entry(name).or_insert(next)));
        }
        let count = numbers.len() + 2;
        let table = |setups: &[Setup]| {
            let numbered = setups.iter().zip(0..).filter_map(|(setup, position)| {
                let from = setup.after().map_or(Some(&BEGINNING), |name| numbers.get(name))?;
                Some((*from as usize, (*numbers.get(setup.to.as_str())?, position)))
            });
            let mut entries: Vec<_> = numbered.collect();
            entries.sort_unstable();
            Lists::new(count, entries.into_iter())
        };
        let rules = model.resources.iter().map(|it| it.as_renewable().filter(|rule| !rule.setups.is_empty()));
        Self { tables: rules.map(|rule| Some(table(&rule?.setups))).collect(), of_task, count }
    }

    /// The setups of a resource that follow a family: the later family of each, and its position.
    pub fn after(&self, resource: ResourceId, from: Family) -> &[(Family, u32)] {
        self.tables[resource.index()].as_ref().map_or(&[], |table| &table[from as usize])
    }
}
