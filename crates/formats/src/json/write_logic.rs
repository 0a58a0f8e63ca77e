//! Writes facts, rules and measures.

use gantline_model::{Constraint, Demand, Detail, Fact, Model, Point, Quantity, ResourceId, Summand, TaskId};

use super::writer::ObjectWriter;

pub(super) fn write_rule(row: &mut ObjectWriter, rule: &Constraint, model: &Model) {
    let names = |tasks: &[TaskId]| tasks.iter().map(|&task| &model[task].name).collect::<Vec<_>>();
    let write_among = |row: &mut ObjectWriter, among: &[ResourceId]| {
        row.values("among", among.iter().map(|&resource| &model[resource].name));
    };
    row.optional("name", rule.name.as_ref());
    match &rule.demand {
        Demand::AnyOf(facts) => {
            row.list("any_of", facts, |list, &fact| list.inline_object(|object| write_fact(object, fact, model)));
        }
        Demand::Sum { summands, min, max } => {
            row.key("sum");
            write_summands(row, summands, model);
            row.optional("min", *min);
            row.optional("max", *max);
        }
        Demand::AllOrNone(tasks) => row.values("all_or_none", names(tasks)),
        Demand::Same(tasks, among) => {
            row.values("same", names(tasks));
            write_among(row, among);
        }
        Demand::Different(tasks, among) => {
            row.values("different", names(tasks));
            write_among(row, among);
        }
        Demand::Consecutive(pair, machine) => {
            row.values("consecutive", names(pair));
            row.value("on", &model[*machine].name);
        }
        Demand::SameOrder(lists) => {
            row.list("same_order", lists, |list, tasks| list.inline_list(names(tasks), ObjectWriter::scalar));
        }
    }
    write_condition(row, &rule.when, model);
}

/// Leaves the key out if there are no facts.
pub(super) fn write_condition(row: &mut ObjectWriter, facts: &[Fact], model: &Model) {
    row.objects("if", facts, |object, &fact| write_fact(object, fact, model));
}

pub(super) fn write_measures(object: &mut ObjectWriter, model: &Model) {
    for measure in &model.measures {
        object.named_key(&measure.name);
        write_summands(object, &measure.summands, model);
    }
}

fn write_summands(out: &mut ObjectWriter, summands: &[Summand], model: &Model) {
    out.inline_list(summands, |list, summand| {
        list.inline_object(|object| {
            match summand.quantity {
                Quantity::Time(task, Point::Start) => object.value("start", &model[task].name),
                Quantity::Time(task, Point::Finish) => object.value("end", &model[task].name),
                Quantity::Fact(fact) => write_fact(object, fact, model),
            }
            object.unless("times", summand.times, 1);
        });
    });
}

fn write_fact(object: &mut ObjectWriter, fact: Fact, model: &Model) {
    object.value("task", &model[fact.task].name);
    match fact.detail {
        Detail::Present => {}
        Detail::Mode(mode) => object.value("mode", mode),
        Detail::On(resource) => object.value("on", &model[resource].name),
    }
    object.unless("not", fact.negated, false);
}
