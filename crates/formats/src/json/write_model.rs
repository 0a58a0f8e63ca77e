use gantline_model::{Link, LinkType, Model, Resource, Task};

use super::writer::{self, ObjectWriter};
use super::{VERSION, link_type_name};

/// A model as JSON, with one resource, task or link on each line, defaults left out, and a final line end.
///
/// # Panics
///
/// May panic if the model is not valid by [`Model::validate`].
pub fn model_to_json(model: &Model) -> String {
    writer::document(model.tasks.len() + model.links.len(), |root| {
        root.value("version", VERSION);
        root.optional("horizon", model.horizon);
        if !model.resources.is_empty() {
            root.table("resources", &model.resources, write_resource);
        }
        root.table("tasks", &model.tasks, |row, task| write_task(row, task, model));
        if !model.links.is_empty() {
            root.table("links", &model.links, |row, link| write_link(row, link, model));
        }
    })
}

fn write_resource(row: &mut ObjectWriter, resource: &Resource) {
    row.value("name", &resource.name);
    if let Some(renewable) = resource.as_renewable() {
        row.unless("capacity", renewable.capacity, 1);
    }
}

fn write_task(row: &mut ObjectWriter, task: &Task, model: &Model) {
    row.value("name", &task.name);
    let mode = &task.modes[0];
    row.value("duration", mode.duration.least());
    if !mode.uses.is_empty() {
        row.object("uses", |uses| mode.uses.iter().for_each(|&(id, amount)| uses.named_value(&model[id].name, amount)));
    }
    row.unless("release", task.release, 0);
    row.optional("deadline", task.deadline);
}

fn write_link(row: &mut ObjectWriter, link: &Link, model: &Model) {
    row.value("from", &model[link.from].name);
    row.value("to", &model[link.to].name);
    row.unless("type", link_type_name(link.kind), link_type_name(LinkType::default()));
    row.unless("min", link.min, 0);
    row.optional("max", link.max);
}
