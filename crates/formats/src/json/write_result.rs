use gantline_model::{
    Clock, Model, Outcome, Placement, ResourceId, Schedule, Score, Task, TaskId, term_name, term_values,
};

use super::write_explanation::write_why;
use super::writer::{self, ObjectWriter};
use super::{VERSION, unmet};

const NULL: () = ();

/// The JSON result of solving `model`, with one task on each line and a final line end.
pub fn result_to_json(model: &Model, outcome: &Outcome) -> String {
    writer::document(model.tasks.len(), |result| write_result(result, model, outcome))
}

pub(super) fn write_result(result: &mut ObjectWriter, model: &Model, outcome: &Outcome) {
    result.value("version", VERSION);
    result.value("status", outcome.status_name());
    write_score(result, "objective", outcome.objective.as_ref(), model.objective.is_list);
    write_score(result, "bound", outcome.bound.as_ref(), model.objective.is_list);
    if let Some(schedule) = &outcome.schedule {
        result.object("terms", |terms| {
            for (term, value) in term_values(model, schedule) {
                terms.named_value(&term_name(model, term), value);
            }
        });
    }
    if let Some(unmet) = &outcome.unmet {
        result.object("unmet", |object| unmet::write(object, model, outcome.status, unmet));
    }
    result.unless("conditional", outcome.conditional.0, false);
    result.optional("best_case", outcome.best_case);
    result.seconds(outcome.seconds);
    result.object("statistics", |statistics| {
        statistics.value("conflicts", outcome.statistics.conflicts);
        statistics.value("work", outcome.statistics.work);
    });
    result.optional("unit_minutes", model.clock.as_ref().map(Clock::unit_minutes));
    let dates = model.clock.as_ref().filter(|clock| clock.has_dates());
    if let Some(clock) = dates {
        result.value("start_date", clock.start_text(0));
        result.optional("end_date", outcome.schedule.as_ref().map(|schedule| end_text(model, schedule, clock)));
        result.optional("status_date", model.status_date.map(|moment| moment.to_string()));
    }
    match &outcome.schedule {
        Some(schedule) => write_rows(result, model, schedule, dates),
        None => result.value("tasks", NULL),
    }
    if let Some(order) = outcome.schedule.as_ref().and_then(|schedule| schedule.order.as_ref()) {
        // A task that the model does not have gets no name, which no reader accepts.
        let name = |task: TaskId| model.tasks.get(task.index()).map(|task| &task.name);
        result.lines("order", order, |list, &(first, second)| {
            list.inline_list([name(first), name(second)], ObjectWriter::scalar);
        });
    }
    if let Some(why) = &outcome.why {
        result.object("why", |object| write_why(object, model, why));
    }
}

/// Finished work may end off the axis, such as on a Sunday. Dates of one form sort as text.
fn end_text(model: &Model, schedule: &Schedule, clock: &Clock) -> String {
    let finished = model.tasks.iter().zip(&schedule.tasks).filter(|(task, _)| task.is_finished());
    let ends = finished.filter_map(|(task, at)| Some(clock.task_texts(task, at.as_ref()?).1));
    ends.chain([clock.end_text(schedule.makespan())]).max_by_key(|text| (text.len(), text.clone())).unwrap_or_default()
}

/// Helpers are no tasks to a reader of the result, but a check needs their times, so they get a list of their own.
pub(super) fn write_rows(out: &mut ObjectWriter, model: &Model, schedule: &Schedule, dates: Option<&Clock>) {
    let rows = |helper: bool| model.tasks.iter().zip(&schedule.tasks).filter(move |(task, _)| task.helper == helper);
    let fill = |row: &mut ObjectWriter, (task, placement): (&Task, &Option<Placement>)| {
        write_row(row, model, task, placement.as_ref());
        let Some((clock, at)) = dates.zip(placement.as_ref()) else { return };
        let (start, end) = clock.task_texts(task, at);
        row.value("start_date", start);
        row.value("end_date", end);
        let is_under_way = task.has_started() && !task.is_finished();
        row.optional("resume_date", is_under_way.then(|| clock.start_text(at.start)));
    };
    out.table("tasks", rows(false), fill);
    if rows(true).next().is_some() {
        out.table("helpers", rows(true), fill);
    }
}

pub(super) fn write_score(result: &mut ObjectWriter, key: &'static str, score: Option<&Score>, is_list: bool) {
    match score.map(Score::values) {
        None => result.value(key, NULL),
        Some([value]) if !is_list => result.value(key, value),
        Some(ranks) => result.values(key, ranks),
    }
}

fn write_row(row: &mut ObjectWriter, model: &Model, task: &Task, placement: Option<&Placement>) {
    row.value("name", &task.name);
    row.optional("id", task.tracked().id.as_ref());
    match placement {
        Some(placement) => {
            row.value("start", placement.start);
            row.value("end", placement.end);
            row.optional("mode", (task.modes.len() > 1).then_some(placement.mode));
            if task.blocking || placement.pieces.len() > 1 {
                row.list("pieces", &placement.pieces, |list, piece| {
                    list.inline_list([piece.start, piece.end], ObjectWriter::scalar);
                });
            }
            if !placement.assigned.is_empty() {
                let name = |id: &ResourceId| model.resources.get(id.index()).map(|resource| &resource.name);
                row.list("assigned", &placement.assigned, |list, team| {
                    list.inline_list(team.iter().map(name), ObjectWriter::scalar);
                });
            }
        }
        None => row.value("absent", true),
    }
}
