use gantline_model::{Gain, Give, Member, Model, Outcome, Rule, TaskId, Time, Why};

use super::write_result::{write_result, write_score};
use super::writer::{self, ObjectWriter};

/// The JSON result, and for one with a schedule its slack, critical chain and gains; with a final line end.
pub fn explanation_to_json(
    model: &Model,
    outcome: &Outcome,
    slack: &[Option<Time>],
    critical_chain: &[TaskId],
    gains: &[Gain],
) -> String {
    writer::document(2 * model.tasks.len(), |root| {
        write_result(root, model, outcome);
        if outcome.schedule.is_none() {
            return;
        }
        root.table("slack", model.tasks.iter().zip(slack).filter(|(task, _)| !task.helper), |row, (task, slack)| {
            row.value("name", &task.name);
            row.value("slack", slack);
        });
        root.values("critical_chain", critical_chain.iter().map(|&task| &model[task].name));
        root.table("gains", gains, |row, gain| {
            row.value("resource", &model[gain.resource].name);
            write_score(row, "objective", Some(&gain.objective), model.objective.is_list);
            row.value("proved", gain.is_proved);
        });
    })
}

pub(super) fn write_why(out: &mut ObjectWriter, model: &Model, why: &Why) {
    out.value("minimal", why.is_minimal);
    out.values("tasks", why.tasks.iter().map(|&task| task_name(model, task)));
    out.lines("sentences", &why.sentences, ObjectWriter::scalar);
    out.table("members", &why.members, |row, member| write_member(row, model, member));
}

/// What the model does not have gets no name.
fn task_name(model: &Model, task: TaskId) -> Option<&String> {
    model.tasks.get(task.index()).map(|task| &task.name)
}

/// The keys that say which rule is meant.
pub(super) fn write_rule(row: &mut ObjectWriter, model: &Model, rule: Rule) {
    row.value("rule", rule_name(rule));
    match rule {
        Rule::MinLag(index) | Rule::MaxLag(index) => {
            let link = model.links.get(index);
            row.value("link", model.link_place(index));
            row.value("from", link.and_then(|link| task_name(model, link.from)));
            row.value("to", link.and_then(|link| task_name(model, link.to)));
        }
        Rule::ConditionalLink(index) => {
            let link = model.conditional_links.get(index).map(|it| it.link);
            row.value("link", model.conditional_link_place(index));
            row.value("from", link.and_then(|link| task_name(model, link.from)));
            row.value("to", link.and_then(|link| task_name(model, link.to)));
        }
        Rule::Constraint(index) => {
            row.value("index", index);
            row.value("name", model.rules.get(index).and_then(|rule| rule.name.as_ref()));
        }
        Rule::Need(task, mode, index) => {
            row.value("task", task_name(model, task));
            row.value("mode", mode);
            row.value("index", index);
        }
        Rule::Forbidden(id, index) | Rule::Delivery(id, index) => {
            row.value("resource", model.resources.get(id.index()).map(|resource| &resource.name));
            row.value("index", index);
        }
        Rule::OneOf(index) => row.value("list", index),
        Rule::Capacity(id)
        | Rule::Supply(id)
        | Rule::States(id)
        | Rule::Setups(id)
        | Rule::ResourceBreaks(id)
        | Rule::Batch(id) => {
            row.value("resource", model.resources.get(id.index()).map(|resource| &resource.name));
        }
        rule => {
            if let Some(task) = rule.task() {
                row.value("task", task_name(model, task));
            }
        }
    }
}

fn write_member(row: &mut ObjectWriter, model: &Model, member: &Member) {
    write_rule(row, model, member.rule);
    for (key, give) in [("to_end_clash", member.to_end_clash), ("to_get_schedule", member.to_get_schedule)] {
        match give {
            Give::By(amount) => row.value(key, amount),
            Give::Wholly => row.value(key, "wholly"),
            Give::NotEnough => row.value(key, "not_enough"),
            _ => {}
        }
    }
}

pub(super) fn rule_name(rule: Rule) -> &'static str {
    match rule {
        Rule::Release(_) => "release",
        Rule::MinLag(_) => "min_lag",
        Rule::MaxLag(_) => "max_lag",
        Rule::Deadline(_) => "deadline",
        Rule::Horizon => "horizon",
        Rule::OneOf(_) => "one_of",
        Rule::Capacity(_) => "capacity",
        Rule::Supply(_) => "supply",
        Rule::States(_) => "states",
        Rule::Setups(_) => "setups",
        Rule::ResourceBreaks(_) | Rule::TaskBreaks(_) => "breaks",
        Rule::MinPiece(_) => "min_piece",
        Rule::MaxPiece(_) => "max_piece",
        Rule::MinPause(_) => "min_pause",
        Rule::MaxPause(_) => "max_pause",
        Rule::MinPauses(_) => "min_pauses",
        Rule::MaxPauses(_) => "max_pauses",
        Rule::Required(_) => "required",
        Rule::EarliestEnd(_) => "earliest_end",
        Rule::Span(_) => "span",
        Rule::Need(..) => "need",
        Rule::LatestStart(_) => "latest_start",
        Rule::ConditionalLink(_) => "conditional_link",
        Rule::Constraint(_) => "rule",
        Rule::Batch(_) => "batch",
        Rule::Forbidden(..) => "forbidden",
        Rule::Delivery(..) => "delivery",
        _ => "other",
    }
}
