//! Notes on a valid model that almost surely does not say what its author meant.
//!
//! A false alarm teaches people to overlook notes, so whatever has a likely innocent reason gets none.

mod objective;
mod setups;
mod skills;
mod spelling;
mod states;

pub use objective::{idle_terms, unread_data};

use crate::Model;
use crate::text::quoted;

const NAMES_SHOWN: usize = 5;

impl Model {
    /// Notes on what the model almost surely does not mean, such as setups that match no task or an objective of
    /// due dates without any. They change nothing about a solve. A model that is not valid has none.
    ///
    /// ```
    /// # use gantline_model::{Model, Task, Term};
    /// let mut model = Model::new();
    /// model.add_task(Task::new("dig", 4));
    /// assert!(model.likely_slips().is_empty());
    /// model.objective = Term::Tardiness.into();
    /// assert!(model.likely_slips()[0].contains("no task has a due date"));
    /// ```
    pub fn likely_slips(&self) -> Vec<String> {
        if self.validate().is_err() {
            return Vec::new();
        }
        [in_rules(self), idle_terms(self), unread_data(self)].concat()
    }
}

/// The notes on a valid model that hold under any objective.
pub fn in_rules(model: &Model) -> Vec<String> {
    let mut notes = setups::notes(model);
    notes.extend(skills::notes(model));
    notes.extend(states::notes(model));
    let never_skipped = model.tasks.iter().filter(|task| task.skip_cost != 0 && !task.optional && !task.is_span());
    let text = "tasks that are not optional are never left out, so their skip cost does not count";
    notes.extend(naming(text, never_skipped.map(|task| task.name.as_str())));
    notes
}

/// `text` with the first few names and a count of the rest, unless there are none.
fn naming<'a>(text: &str, names: impl IntoIterator<Item = &'a str>) -> Option<String> {
    let mut names = names.into_iter().fuse();
    let shown: Vec<_> = names.by_ref().take(NAMES_SHOWN).map(quoted).collect();
    let more = match names.count() {
        0 => String::new(),
        rest => format!(" and {rest} more"),
    };
    (!shown.is_empty()).then(|| format!("{text}: {}{more}", shown.join(", ")))
}
