use gantline_model::{Model, Outcome, Placement, Score, Task};

use super::writer::{self, ObjectWriter};
use super::{VERSION, status_name};

const NULL: () = ();

/// The JSON result of solving `model`, with one task on each line and a final line end.
pub fn result_to_json(model: &Model, outcome: &Outcome) -> String {
    writer::document(model.tasks.len(), |result| {
        result.value("version", VERSION);
        result.value("status", status_name(outcome.status));
        write_score(result, "objective", outcome.objective.as_ref());
        write_score(result, "bound", outcome.bound.as_ref());
        result.value("seconds", (outcome.seconds * 1e6).round() / 1e6);
        result.object("statistics", |statistics| {
            statistics.value("conflicts", outcome.statistics.conflicts);
            statistics.value("work", outcome.statistics.work);
        });
        match &outcome.schedule {
            Some(schedule) => result.table("tasks", model.tasks.iter().zip(&schedule.tasks), write_row),
            None => result.value("tasks", NULL),
        }
    })
}

fn write_score(result: &mut ObjectWriter, key: &'static str, score: Option<&Score>) {
    match score.map(Score::values) {
        None => result.value(key, NULL),
        Some([value]) => result.value(key, value),
        Some(ranks) => result.value(key, ranks),
    }
}

fn write_row(row: &mut ObjectWriter, (task, placement): (&Task, &Option<Placement>)) {
    row.value("name", &task.name);
    match placement {
        Some(placement) => {
            row.value("start", placement.start);
            row.value("end", placement.end);
            row.optional("mode", (task.modes.len() > 1).then_some(placement.mode));
        }
        None => row.value("absent", true),
    }
}
