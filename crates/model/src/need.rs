use std::collections::HashMap;

use crate::{Model, ResourceId};

/// The renewable resources from which a need is met.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Eligible {
    /// These.
    AnyOf(Vec<ResourceId>),
    /// Those that have this skill.
    Skill(String),
}

/// The solver assigns `count` resources, and the task uses `amount` of each. A task gets no resource twice, nor
/// one that it uses anyway.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Need {
    /// The resources to pick from.
    pub eligible: Eligible,
    /// How many of them.
    pub count: i64,
    /// The units of each.
    pub amount: i64,
}

impl Need {
    /// One unit of one of these resources.
    pub fn any_of(resources: impl IntoIterator<Item = ResourceId>) -> Self {
        Self { eligible: Eligible::AnyOf(resources.into_iter().collect()), count: 1, amount: 1 }
    }

    /// One unit of one resource that has this skill.
    pub fn skill(skill: impl Into<String>) -> Self {
        Self { eligible: Eligible::Skill(skill.into()), count: 1, amount: 1 }
    }

    /// Sets how many resources are assigned.
    #[must_use]
    pub fn count(mut self, count: i64) -> Self {
        self.count = count;
        self
    }

    /// Sets the units of each.
    #[must_use]
    pub fn amount(mut self, amount: i64) -> Self {
        self.amount = amount;
        self
    }
}

/// The resources of a model by their skills.
pub struct Candidates<'a>(HashMap<&'a str, Vec<ResourceId>>);

impl<'a> Candidates<'a> {
    /// Takes one pass over the resources.
    pub fn new(model: &'a Model) -> Self {
        let mut by_skill: HashMap<&str, Vec<ResourceId>> = HashMap::new();
        for (index, resource) in model.resources.iter().enumerate() {
            for skill in resource.as_renewable().into_iter().flat_map(|rule| &rule.skills) {
                by_skill.entry(skill).or_default().push(ResourceId::new(index));
            }
        }
        Self(by_skill)
    }

    /// The resources that may meet the need.
    pub fn of<'n>(&'n self, need: &'n Need) -> &'n [ResourceId] {
        match &need.eligible {
            Eligible::AnyOf(resources) => resources,
            Eligible::Skill(skill) => self.0.get(skill.as_str()).map_or(&[], Vec::as_slice),
        }
    }
}
