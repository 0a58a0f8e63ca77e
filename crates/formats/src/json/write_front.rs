use gantline_model::{Model, Outcome, Schedule, Score, Status, Sum};

use super::write_model::write_sum;
use super::write_result::write_rows;
use super::{VERSION, writer};

/// The non-dominated schedules for two objectives, with a final line end. Each point can be read as a result.
pub fn front_to_json(
    model: &Model,
    objectives: [&Sum; 2],
    points: &[Outcome],
    is_complete: bool,
    seconds: f64,
) -> String {
    writer::document(model.tasks.len() * points.len(), |front| {
        front.value("version", VERSION);
        front.list("objectives", objectives, |list, sum| write_sum(list, sum, model));
        front.value("complete", is_complete);
        front.seconds(seconds);
        front.table("points", points, |row, point| {
            row.values("objective", point.objective.iter().flat_map(Score::values));
            row.value("proved", point.status == Status::Optimal);
            write_rows(row, model, point.schedule.as_ref().unwrap_or(&Schedule::default()), None);
        });
    })
}
