//! What a new XER file cannot hold.

use gantline_model::{Clock, Date, Feature, Model};

use crate::fresh::{HELD, Visible};
use crate::planner::notes::Notes;
use crate::summaries;

/// 1900-01-01.
const FIRST_DAY: Date = Date::from_days(-25_567);
/// 9999-12-31.
pub(super) const LAST_DAY: Date = Date::from_days(2_932_896);
/// Of an activity, in characters.
const LONGEST_NAME: usize = 120;

/// Fails, with the cause, if no schedule of a valid `model` can be written as a new XER file. Otherwise gives notes on
/// what the file will lack.
pub fn check_xer(model: &Model) -> Result<Vec<String>, String> {
    let visible = Visible::new(model, None);
    let model = &*visible.model;
    let start = dated_clock(model)?.start_at(0).date();
    if start < FIRST_DAY {
        return Err(format!("the project starts on {start}, but XER holds no date before 1900; give --start"));
    }
    let mut notes = Notes::default();
    let of_tasks = model.tasks.iter().flat_map(|task| task.outline.iter().chain([&task.name]));
    for name in of_tasks.chain(model.resources.iter().map(|resource| &resource.name)) {
        if name.contains(char::is_control) {
            notes.add("XER cannot hold tabs, line ends and other control characters, so they become spaces", name);
        }
        if name.chars().count() > LONGEST_NAME {
            notes.add(format!("P6 keeps at most {LONGEST_NAME} characters of a name"), name);
        }
    }
    for task in model.tasks.iter().filter(|task| task.deadline.is_some() && !task.is_finished()) {
        notes.add("deadlines become \"finish on or before\", which is soft in P6", &task.name);
    }
    let mut texts = Vec::new();
    notes.write(&mut texts);
    let phrase = |feature| match feature {
        Feature::Needs => "needs (the resources that were chosen are assigned)",
        Feature::Spans => "spans that are no summaries (they are written as activities)",
        other => other.name(),
    };
    let lost: Vec<_> = model.features().beyond(HELD.and(&summaries::held_features(model))).map(phrase).collect();
    if !lost.is_empty() {
        texts.push(format!("the XER file does not hold these parts of the model: {}", lost.join("; ")));
    }
    Ok(texts)
}

pub(super) fn dated_clock(model: &Model) -> Result<&Clock, String> {
    let clock = model.clock.as_ref().filter(|clock| clock.has_dates());
    clock.ok_or_else(|| "an XER file needs real dates: give a start date with --start".to_owned())
}
