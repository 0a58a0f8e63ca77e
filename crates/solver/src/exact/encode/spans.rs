//! A span is present if a member is, and reaches from the least start to the greatest end of those that are.

use gantline_model::Model;

use super::Encoding;
use crate::exact::propagate::minimum;

pub fn post(encoding: &mut Encoding, model: &Model) {
    let Encoding { engine, tasks, .. } = encoding;
    for (task, span) in model.tasks.iter().zip(&*tasks).filter(|(task, _)| task.is_span()) {
        let members = || task.spans.iter().map(|member| &tasks[member.index()]);
        engine.add_clause(members().map(|member| member.present).chain([!span.present]));
        for member in members() {
            engine.add_clause([!member.present, span.present]);
            engine.add_edge(span.start, member.start, member.present);
            engine.add_edge(member.end, span.end, member.present);
        }
        minimum::post(engine, span.start, members().map(|it| (it.start, it.present)).collect(), span.present);
        minimum::post(engine, -span.end, members().map(|it| (-it.end, it.present)).collect(), span.present);
    }
}
