use gantline_model::{Model, TaskId};
use gantline_simulate::{Run, Simulation};

use super::VERSION;
use super::write_result::write_rows;
use super::writer::{self, ObjectWriter};

/// A simulation of a result of `model`, with a final line end.
pub fn simulation_to_json(model: &Model, simulation: &Simulation) -> String {
    writer::document(model.tasks.len(), |root| {
        root.value("version", VERSION);
        root.value("runs", simulation.runs);
        root.value("failed_runs", simulation.failed_runs);
        root.value("planned", simulation.planned);
        root.object("makespan", |object| {
            let spread = simulation.makespans;
            object.value("min", spread.min);
            object.value("median", spread.median);
            object.value("mean", spread.mean);
            object.value("p95", spread.p95);
            object.value("max", spread.max);
        });
        if let Some(drops) = &simulation.drops {
            root.table("drops", model.tasks.iter().zip(drops), |row, (task, runs)| {
                row.value("name", &task.name);
                row.value("runs", runs);
            });
        }
        root.object("sample", |sample| write_run(sample, model, &simulation.sample));
    })
}

fn write_run(out: &mut ObjectWriter, model: &Model, run: &Run) {
    let name = |task: TaskId| &model[task].name;
    write_rows(out, model, &run.schedule, None);
    out.table("switches", &run.switches, |row, switch| {
        row.value("time", switch.time);
        row.value("name", name(switch.task));
        row.value("level", switch.level);
    });
    out.table("dropped", &run.dropped, |row, dropped| {
        row.value("time", dropped.time);
        row.value("name", name(dropped.task));
        row.value("for", name(dropped.cause));
    });
    out.lines("violations", &run.violations, |list, violation| list.scalar(violation.to_string()));
}
