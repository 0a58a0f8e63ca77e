/// A resource's position in its model.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ResourceId(usize);

impl ResourceId {
    /// The resource at this position in [`Model::resources`](crate::Model::resources).
    pub const fn new(index: usize) -> Self {
        Self(index)
    }

    /// The position in [`Model::resources`](crate::Model::resources).
    pub const fn index(self) -> usize {
        self.0
    }
}

/// Something that tasks need and must share.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Resource {
    /// Unique among resources; any text.
    pub name: String,
    /// The rule that it imposes.
    pub kind: ResourceKind,
}

/// The rule that a resource imposes.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum ResourceKind {
    /// Held while a task runs and given back when it ends: a machine or a crew.
    Renewable(Renewable),
}

/// At each instant, the demands of the tasks that hold the resource add up to at most its capacity.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Renewable {
    /// The units available.
    pub capacity: i64,
}

impl Resource {
    /// A renewable resource with this many units.
    pub fn renewable(name: impl Into<String>, capacity: i64) -> Self {
        Self { name: name.into(), kind: ResourceKind::Renewable(Renewable { capacity }) }
    }

    /// A renewable resource with one unit.
    pub fn machine(name: impl Into<String>) -> Self {
        Self::renewable(name, 1)
    }

    /// Its rule, if it is renewable.
    pub fn as_renewable(&self) -> Option<&Renewable> {
        match &self.kind {
            ResourceKind::Renewable(renewable) => Some(renewable),
        }
    }
}
