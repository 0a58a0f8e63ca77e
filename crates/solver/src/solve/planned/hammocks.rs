//! Spans that only follow their members. They would switch off the fastest searches, so they are left out of the
//! search and filled in afterwards.

use gantline_model::{Feature, Model, Outcome, Placement, Schedule, Task, TaskId};

/// What could name a span, or leave it out.
const LOGIC: [Feature; 6] =
    [Feature::Rules, Feature::ConditionalLinks, Feature::Measures, Feature::OneOf, Feature::Optional, Feature::TaskEnd];

pub struct Hammocks<'a> {
    whole: &'a Model,
    spans: Vec<TaskId>,
    /// The model in which each of them is a free task of no length.
    pub model: Model,
}

/// From the first start to the last end of a span's members.
pub fn extent(span: &Task, schedule: &Schedule) -> Option<Placement> {
    let members = span.spans.iter().filter_map(|&member| schedule.get(member));
    let (start, end) = members.map(|at| (at.start, at.end)).reduce(|all, one| (all.0.min(one.0), all.1.max(one.1)))?;
    Some(Placement::new(start, end))
}

impl<'a> Hammocks<'a> {
    /// `None` if the model has none.
    pub fn of(whole: &'a Model) -> Option<Self> {
        let is_bare = |task: &Task| {
            let mode = &task.modes[0];
            let has_dates = task.release > 0
                || [task.deadline, task.latest_start, task.earliest_end, task.due, task.due_from] != [None; 5];
            let holds = !mode.needs.is_empty() || mode.uses.iter().any(|&(_, amount)| amount > 0);
            task.is_span() && task.weight == 0 && mode.cost == 0 && !has_dates && !holds
        };
        let mut is_hammock: Vec<bool> = whole.tasks.iter().map(is_bare).collect();
        if !is_hammock.contains(&true) || whole.features().has_any(&LOGIC) {
            return None;
        }
        let linked = whole.links.iter().flat_map(|link| [link.from, link.to]);
        let members = whole.tasks.iter().flat_map(|task| task.spans.iter().copied());
        linked.chain(members).for_each(|task| is_hammock[task.index()] = false);
        let spans: Vec<TaskId> = (0..whole.tasks.len()).filter(|&task| is_hammock[task]).map(TaskId::new).collect();
        if spans.is_empty() {
            return None;
        }
        let mut model = whole.clone();
        for &span in &spans {
            model[span] = Task::new(&whole[span].name, 0).weight(0);
            model[span].helper = true;
        }
        Some(Self { whole, spans, model })
    }

    /// Turns a schedule of the whole model into one of this.
    pub fn clear(&self, schedule: &mut Schedule) {
        for span in &self.spans {
            schedule.tasks.get_mut(span.index()).into_iter().for_each(|row| *row = Some(Placement::new(0, 0)));
        }
    }

    /// Turns an outcome of this model into one of the whole.
    pub fn filled(&self, mut outcome: Outcome) -> Outcome {
        if let Some(schedule) = &mut outcome.schedule {
            for &span in &self.spans {
                schedule.tasks[span.index()] = extent(&self.whole[span], schedule);
            }
        }
        outcome
    }
}
