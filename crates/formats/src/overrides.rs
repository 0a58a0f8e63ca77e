//! What `--now` and `--ignore-resources` do to a model, whatever file it came from.

use gantline_model::exhaustive::KindCase;
use gantline_model::{Candidates, DateTime, Demand, MAX_NUMBER, Model, Resource, Time, printable};

use crate::ReadOptions;
use crate::planner::Project;

/// What [`ReadOptions::now`] holds.
enum Now {
    Time(Time),
    Moment(DateTime),
}

fn in_flag(text: &str, cause: impl AsRef<str>) -> String {
    format!("--now {}: {}", printable(text), cause.as_ref())
}

fn parse_now(text: &str) -> Result<Now, String> {
    match text.trim().parse() {
        Ok(time @ 0..=MAX_NUMBER) => Ok(Now::Time(time)),
        Ok(_) => Err(in_flag(text, format!("a time must be from 0 to {MAX_NUMBER}"))),
        Err(_) => {
            DateTime::parse_start(text).map(Now::Moment).map_err(|cause| in_flag(text, cause + ", nor a whole number"))
        }
    }
}

impl ReadOptions {
    /// [`now`](Self::now), if it is a date.
    pub(crate) fn status_date(&self) -> Result<Option<DateTime>, String> {
        Ok(match self.now.as_deref().map(parse_now).transpose()? {
            Some(Now::Moment(moment)) => Some(moment),
            Some(Now::Time(_)) | None => None,
        })
    }

    /// For a planner's project, before it is lowered.
    pub(crate) fn apply_to_project(&self, project: &mut Project) -> Result<(), String> {
        project.status_date = self.status_date()?.or(project.status_date);
        project.ignores_resources = self.ignore_resources;
        self.dates.apply_to_project(project)
    }

    /// `is_lowered` says that the model comes from a project to which these options were applied.
    pub(crate) fn override_model(&self, model: &mut Model, is_lowered: bool) -> Result<(), String> {
        if let Some(text) = &self.now {
            let clock = model.clock.as_ref().filter(|clock| clock.has_dates());
            let (time, moment) = match (parse_now(text)?, clock) {
                (Now::Time(time), _) => (time, clock.map(|clock| clock.start_at(time))),
                (Now::Moment(moment), _) if is_lowered => (0, Some(moment)),
                (Now::Moment(moment), Some(clock)) => (clock.parse_time(text)?, Some(moment)),
                (Now::Moment(_), None) => {
                    return Err(in_flag(text, "expected a whole number, since the model has no dates"));
                }
            };
            model.status_date = moment;
            hold_until(model, time);
        }
        if self.ignore_resources {
            lift_limits(model);
            model.validate().map_err(|error| format!("without the limits of resources, {error}"))?;
        }
        Ok(())
    }
}

/// No work that is left starts before `now`. A milestone that is fixed, such as a benchmark's source, is no work.
fn hold_until(model: &mut Model, now: Time) {
    for task in &mut model.tasks {
        let is_fixed = task.deadline == Some(task.release) && task.modes.iter().all(|mode| mode.duration.most() == 0);
        if !(is_fixed || task.is_span() || task.helper || task.is_finished()) {
            task.release = task.release.max(now);
        }
    }
}

/// Each renewable resource gets room for all its users at once, and keeps only its working time. The other kinds go.
fn lift_limits(model: &mut Model) {
    let mut totals = vec![0_i64; model.resources.len()];
    let candidates = Candidates::new(model);
    for mode in model.tasks.iter().flat_map(|task| &task.modes) {
        let picks = mode.needs.iter().flat_map(|need| candidates.of(need).iter().map(|&id| (id, need.amount)));
        for (resource, amount) in mode.uses.iter().copied().chain(picks) {
            totals[resource.index()] = (totals[resource.index()] + amount).min(MAX_NUMBER);
        }
    }
    let is_renewable: Vec<bool> = model.resources.iter().map(|resource| resource.as_renewable().is_some()).collect();
    for mode in model.tasks.iter_mut().flat_map(|task| &mut task.modes) {
        mode.uses.retain(|(resource, _)| is_renewable[resource.index()]);
        mode.provides.clear();
        mode.consumes.clear();
        mode.produces.clear();
        mode.states.clear();
    }
    model.rules.retain(|rule| !matches!(rule.demand, Demand::Consecutive(..)));
    for (resource, total) in model.resources.iter_mut().zip(totals) {
        match resource.kind.case() {
            KindCase::Stock(_) => *resource = Resource::stock(&resource.name, 0, None),
            KindCase::Renewable(_) | KindCase::Energy(_) | KindCase::State => {}
        }
        if let Some(rule) = resource.as_renewable_mut() {
            rule.capacity = rule.capacity.max(total);
            rule.changes.clear();
            rule.setups.clear();
            rule.attached_setups = false;
            rule.batch = false;
        }
    }
}
