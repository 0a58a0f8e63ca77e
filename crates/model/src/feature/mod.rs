//! The one inventory of what a model can say.
//!
//! [`survey`] takes every part of a model apart, field by field, so a new field does not compile until it is a
//! feature. Whatever consumes a model lists the features that it accepts and declines the others by name, so a
//! new feature is refused until someone has taught it to that consumer.

mod survey;

use std::fmt;

use self::survey::survey;
use crate::{Model, Subject};

macro_rules! features {
    ($($(#[$doc:meta])* $feature:ident => $name:literal,)*) => {
        /// Something that a model may use, beyond tasks with one fixed duration.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Feature {
            $(#[doc = concat!("In messages: ", $name, ".")] $(#[$doc])* $feature,)*
        }

        impl Feature {
            /// Of several that a consumer declines, it names the first in this order.
            pub const ALL: &[Self] = &[$(Self::$feature),*];

            /// How messages call it.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$feature => $name,)*
                }
            }
        }
    };
}

features! {
    Uncertainty => "uncertain durations",
    Splitting => "split tasks",
    Needs => "needs",
    Spans => "spans",
    Rules => "rules",
    ConditionalLinks => "conditional links",
    Batches => "batch resources",
    Blocking => "blocking tasks",
    OpenRanges => "durations without an upper end",
    /// First setups, forbidden ones, and those with a cost.
    Changeovers => "changeovers that are first, forbidden or have a cost",
    AttachedSetups => "attached setups",
    Deliveries => "deliveries",
    InnerLimits => "\"latest_start\" or \"earliest_end\"",
    Modes => "modes",
    Ranges => "duration ranges",
    OneOf => "\"one_of\" lists",
    Optional => "optional tasks",
    CapacityChanges => "capacity changes",
    Providers => "tasks that provide capacity",
    Breaks => "breaks",
    Calendars => "calendars of tasks or resources",
    /// It has no effect without breaks or calendars.
    PausesOverBreaks => "pauses over breaks",
    Setups => "setups",
    Stocks => "stocks",
    Production => "stocks that are replenished",
    StockCapacity => "a stock's capacity",
    OverfullStocks => "stocks that start above their capacity",
    Energy => "energy resources",
    States => "state resources",
    Levels => "criticality levels",
    /// It means the same as a fixed duration.
    SingleLevel => "durations with one criticality level",
    /// Renewable resources of capacity 1.
    Machines => "machines",
    Cumulatives => "a capacity other than 1",
    Links => "links",
    LinkTypes => "links other than finish to start",
    MinimumLags => "minimum lags",
    MaximumLags => "maximum lags",
    Releases => "releases",
    Deadlines => "deadlines",
    Horizon => "a horizon",
    DueDates => "due dates",
    Weights => "weights",
    Costs => "costs",
    Families => "families",
    /// A `due_from` or an `early_weight`.
    DueWindows => "due windows or weights for earliness",
    Overdue => "negative due dates",
    Rates => "rates",
    PeakWeights => "peak weights",
    Measures => "measures",
    Skills => "skills",
    Clock => "dates",
    /// What is only for output, such as outlines and progress, or only chooses among equally good schedules.
    Labels => "labels",
    Makespan => "the term makespan",
    Completion => "the term completion",
    Tardiness => "the term tardiness",
    Earliness => "the term earliness",
    LateTasks => "the term late_tasks",
    MaxLateness => "the term max_lateness",
    Cost => "the term cost",
    TaskEnd => "a task's end as a term",
    SetupTime => "the term setup_time",
    Peak => "the term peak",
    MeasureTerm => "a measure as a term",
    /// Anything but one term of weight 1.
    CompoundObjective => "weighted or ranked objectives",
}

/// A set of features.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Features(u128);

impl Features {
    /// What rules out no schedule, and has a bearing only through the objective or another feature.
    pub const INERT: Self = Self::of(&[
        Feature::DueDates,
        Feature::Weights,
        Feature::Costs,
        Feature::Families,
        Feature::Skills,
        Feature::Clock,
        Feature::Labels,
        Feature::PausesOverBreaks,
    ]);

    /// The resource-constrained project scheduling problem with time lags (RCPSP/max), and all that is inert.
    pub const PROJECT: Self = Self::INERT.and(&[
        Feature::SingleLevel,
        Feature::Machines,
        Feature::Cumulatives,
        Feature::Links,
        Feature::LinkTypes,
        Feature::MinimumLags,
        Feature::MaximumLags,
        Feature::Releases,
        Feature::Deadlines,
        Feature::Horizon,
        Feature::Makespan,
    ]);

    /// The set of these.
    pub const fn of(features: &[Feature]) -> Self {
        Self(0).and(features)
    }

    /// This set and those features.
    #[must_use]
    pub const fn and(mut self, mut features: &[Feature]) -> Self {
        while let [first, rest @ ..] = features {
            self.0 |= 1 << *first as u32;
            features = rest;
        }
        self
    }

    /// This set without those features.
    #[must_use]
    pub const fn but(self, features: &[Feature]) -> Self {
        Self(self.0 & !Self::of(features).0)
    }

    /// Whether it holds `feature`.
    pub const fn has(self, feature: Feature) -> bool {
        self.0 >> feature as u32 & 1 == 1
    }

    /// Whether it holds at least one of them.
    pub const fn has_any(self, features: &[Feature]) -> bool {
        self.0 & Self::of(features).0 != 0
    }

    /// Whether `accepted` holds all of these.
    pub const fn are_among(self, accepted: Self) -> bool {
        self.0 & !accepted.0 == 0
    }

    /// Those that `accepted` does not hold.
    pub fn beyond(self, accepted: Self) -> impl Iterator<Item = Feature> {
        Feature::ALL.iter().copied().filter(move |&feature| self.has(feature) && !accepted.has(feature))
    }
}

impl fmt::Debug for Features {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.beyond(Self::default())).finish()
    }
}

/// A feature that a consumer does not accept. It reads as in `setups, which resource "lathe" has`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Declined {
    /// The feature.
    pub feature: Feature,
    /// The first part of the model that has it.
    pub subject: Subject,
    /// How messages call that part.
    pub owner: String,
}

impl fmt::Display for Declined {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}, which {} has", self.feature.name(), self.owner)
    }
}

#[doc(hidden)]
impl Model {
    /// Everything that it uses, its objective's terms included.
    pub fn features(&self) -> Features {
        let mut features = Features::default();
        survey(self, true, |feature, _| features = features.and(&[feature]));
        features
    }

    /// The same without the objective.
    pub fn rule_features(&self) -> Features {
        let mut features = Features::default();
        survey(self, false, |feature, _| features = features.and(&[feature]));
        features
    }

    /// The first part that has `feature`.
    pub fn first_with(&self, feature: Feature) -> Option<Subject> {
        let mut first = None;
        survey(self, true, |found, subject| first = first.or((found == feature).then_some(subject)));
        first
    }

    /// Fails with the first feature that it uses and that is not `accepted`.
    pub fn keeps_to(&self, accepted: Features) -> Result<(), Declined> {
        let features = self.features();
        // Rates have a bearing only through the cost.
        let accepted = if features.has(Feature::Cost) { accepted } else { accepted.and(&[Feature::Rates]) };
        let found = features.beyond(accepted).find_map(|feature| Some((feature, self.first_with(feature)?)));
        found.map_or(Ok(()), |(feature, subject)| Err(Declined { feature, subject, owner: self.title(subject) }))
    }
}
