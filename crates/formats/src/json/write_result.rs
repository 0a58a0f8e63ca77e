use gantline_model::{Model, Outcome, Placement, Score, Task, TaskId};

use super::writer::{self, ObjectWriter};
use super::{VERSION, status_name};

const NULL: () = ();

/// The JSON result of solving `model`, with one task on each line and a final line end.
pub fn result_to_json(model: &Model, outcome: &Outcome) -> String {
    writer::document(model.tasks.len(), |result| {
        result.value("version", VERSION);
        result.value("status", status_name(outcome.status));
        write_score(result, "objective", outcome.objective.as_ref(), model.objective.is_list);
        write_score(result, "bound", outcome.bound.as_ref(), model.objective.is_list);
        result.optional("best_case", outcome.best_case);
        result.seconds(outcome.seconds);
        result.object("statistics", |statistics| {
            statistics.value("conflicts", outcome.statistics.conflicts);
            statistics.value("work", outcome.statistics.work);
        });
        match &outcome.schedule {
            Some(schedule) => result.table("tasks", model.tasks.iter().zip(&schedule.tasks), write_row),
            None => result.value("tasks", NULL),
        }
        if let Some(order) = outcome.schedule.as_ref().and_then(|schedule| schedule.order.as_ref()) {
            // A task that the model does not have gets no name, which no reader accepts.
            let name = |task: TaskId| model.tasks.get(task.index()).map(|task| &task.name);
            result.lines("order", order, |list, &(first, second)| {
                list.inline_list([name(first), name(second)], ObjectWriter::scalar);
            });
        }
    })
}

fn write_score(result: &mut ObjectWriter, key: &'static str, score: Option<&Score>, is_list: bool) {
    match score.map(Score::values) {
        None => result.value(key, NULL),
        Some([value]) if !is_list => result.value(key, value),
        Some(ranks) => result.values(key, ranks),
    }
}

pub(super) fn write_row(row: &mut ObjectWriter, (task, placement): (&Task, &Option<Placement>)) {
    row.value("name", &task.name);
    match placement {
        Some(placement) => {
            row.value("start", placement.start);
            row.value("end", placement.end);
            row.optional("mode", (task.modes.len() > 1).then_some(placement.mode));
            if placement.pieces.len() > 1 {
                row.intervals("pieces", &placement.pieces);
            }
        }
        None => row.value("absent", true),
    }
}
