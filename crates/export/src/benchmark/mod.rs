//! The formats of the published benchmark sets.

mod network;
mod project;
mod shop;

use gantline_model::{Feature, Link, LinkType, Model};

pub use project::{mmlib, patterson, progen_max, psplib_multi, psplib_single};
pub use shop::{flexible_job_shop, job_shop, taillard};

use crate::coverage::{task_title, uncovered};
use crate::text::short_name;

/// Refuses any rule on time but plain precedence. The first `exempt` tasks may have a deadline.
fn refuse_timing(model: &Model, exempt: usize) -> Result<(), String> {
    if model.horizon.is_some() {
        return Err(uncovered("a horizon", "the model"));
    }
    for (index, task) in model.tasks.iter().enumerate() {
        if task.release > 0 {
            return Err(uncovered("a release", &task_title(task)));
        } else if task.deadline.is_some() && index >= exempt {
            return Err(uncovered("a deadline", &task_title(task)));
        }
    }
    for link in &model.links {
        let feature = match link {
            Link { max: Some(_), .. } => "a maximum lag",
            Link { kind: LinkType::FinishToStart, min: 0, .. } => continue,
            Link { kind: LinkType::FinishToStart, .. } => "a lag",
            _ => "a type other than finish-to-start",
        };
        let [from, to] = [link.from, link.to].map(|task| short_name(&model[task].name));
        return Err(uncovered(feature, &format!("the link from {from} to {to}")));
    }
    Ok(())
}

/// What is lost besides rules, of which none is. `numbering` says how to find a task again.
fn losses(model: &Model, numbering: &str) -> Vec<String> {
    let features = model.features();
    let extras = [
        (features.has_any(&[Feature::DueDates, Feature::Weights]), "due dates and weights"),
        (features.has(Feature::Costs), "costs"),
        (features.has(Feature::Families), "families"),
        (model.tasks.iter().any(|task| !task.outline.is_empty()), "summary tasks"),
        (features.has(Feature::Clock), "dates"),
    ];
    let lost: Vec<_> = extras.iter().filter(|(is_present, _)| *is_present).map(|&(_, name)| name).collect();
    let mut notes = vec![format!("names are lost: {numbering}")];
    notes.extend((!lost.is_empty()).then(|| format!("also lost, as they bind nothing: {}", lost.join("; "))));
    notes
}
