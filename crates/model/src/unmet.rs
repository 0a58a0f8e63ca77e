//! A schedule that misses some of its model's hard dates.

use std::borrow::Cow;

use crate::{Delivery, Model, Outcome, ResourceId, ResourceKind, Rule, Schedule, TaskId, Time};

/// Says that an outcome's schedule does not meet the model as given, and how far it falls short.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Unmet {
    /// The hard dates that it misses; at least one. It keeps every other rule.
    pub misses: Vec<Miss>,
    /// Whether it is proved that no schedule misses fewer dates.
    pub is_fewest: bool,
    /// Whether it is also proved that no schedule misses as few by less in all.
    pub is_least: bool,
    /// Whether it is also proved that of those schedules none has a better objective.
    pub is_best: bool,
}

/// A hard date that a schedule does not keep.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Miss {
    /// A deadline, a latest start, the horizon, or a demand on a stock.
    pub rule: Rule,
    /// How much later the date would have to be.
    pub by: Time,
    /// For people to read: the miss, and then what holds the work up. Empty while the search goes on.
    pub sentences: Vec<String>,
}

impl Miss {
    /// The date of `rule` is missed by so much.
    pub fn new(rule: Rule, by: Time) -> Self {
        Self { rule, by, sentences: Vec::new() }
    }

    /// Puts the date off in `model`, if it has such a date.
    pub fn move_date(&self, model: &mut Model) {
        let task = self.rule.task().and_then(|task| model.tasks.get_mut(task.index()));
        let date = match self.rule {
            Rule::Deadline(_) => task.and_then(|task| task.deadline.as_mut()),
            Rule::LatestStart(_) => task.and_then(|task| task.latest_start.as_mut()),
            Rule::Horizon => model.horizon.as_mut(),
            Rule::Delivery(stock, index) => match model.resources.get_mut(stock.index()).map(|it| &mut it.kind) {
                Some(ResourceKind::Stock(stock)) => stock.deliveries.get_mut(index).map(|it| &mut it.time),
                _ => None,
            },
            _ => None,
        };
        if let Some(date) = date {
            *date = date.saturating_add(self.by);
        }
    }
}

#[doc(hidden)]
impl Rule {
    /// Its date, if it is one by which something must happen. Those of finished work only pin it.
    pub fn hard_date(self, model: &Model) -> Option<Time> {
        let open = |task: TaskId| model.tasks.get(task.index()).filter(|task| !task.is_finished() && !task.helper);
        match self {
            Self::Deadline(task) => open(task)?.deadline,
            Self::LatestStart(task) => open(task)?.latest_start,
            Self::Horizon => model.horizon,
            Self::Delivery(stock, index) => {
                model.deliveries(stock).get(index).filter(|it| it.amount < 0).map(|it| it.time)
            }
            _ => None,
        }
    }

    /// The time of `schedule` that its hard date limits. There is none for an absent task, or for a demand.
    pub fn limited_time(self, schedule: &Schedule) -> Option<Time> {
        match self {
            Self::Deadline(task) => schedule.get(task).map(|at| at.end),
            Self::LatestStart(task) => schedule.get(task).map(|at| at.start),
            Self::Horizon => Some(schedule.makespan()),
            _ => None,
        }
    }
}

#[doc(hidden)]
impl Model {
    /// Each rule that has a [hard date](Rule::hard_date), with that date.
    pub fn hard_dates(&self) -> impl Iterator<Item = (Rule, Time)> {
        let tasks = (0..self.tasks.len()).map(TaskId::new);
        let of_tasks = tasks.flat_map(|task| [Rule::LatestStart(task), Rule::Deadline(task)]);
        let of_stock = |stock| (0..self.deliveries(stock).len()).map(move |index| Rule::Delivery(stock, index));
        let of_stocks = (0..self.resources.len()).map(ResourceId::new).flat_map(of_stock);
        of_tasks.chain(of_stocks).chain([Rule::Horizon]).filter_map(|rule| Some((rule, rule.hard_date(self)?)))
    }

    /// Empty for what is no stock of this model.
    pub fn deliveries(&self, stock: ResourceId) -> &[Delivery] {
        match self.resources.get(stock.index()).map(|resource| &resource.kind) {
            Some(ResourceKind::Stock(stock)) => &stock.deliveries,
            _ => &[],
        }
    }
}

impl Outcome {
    /// The status as reports and JSON give it: `unmet` for a schedule that misses hard dates.
    pub fn status_name(&self) -> String {
        if self.unmet.is_some() { "unmet".to_owned() } else { self.status.to_string() }
    }

    /// The hard dates that its schedule misses.
    pub fn misses(&self) -> &[Miss] {
        self.unmet.as_ref().map_or(&[], |unmet| &unmet.misses)
    }

    /// The model that its schedule meets: `model`, with each missed date put off.
    pub fn model_as_met<'a>(&self, model: &'a Model) -> Cow<'a, Model> {
        let mut met = Cow::Borrowed(model);
        self.misses().iter().for_each(|miss| miss.move_date(met.to_mut()));
        met
    }
}
