//! The key `unmet` of a result: the hard dates that its schedule misses.

use gantline_model::{Miss, Model, Outcome, ResourceId, Rule, Status, TaskId, UNLIMITED, Unmet};

use super::node::{Node, Shape};
use super::read_result::Names;
use super::write_explanation::{rule_name, write_rule};
use super::writer::ObjectWriter;
use crate::error::Fault;
use crate::limits::MAX_JSON_ITEMS;

/// The status of such a result.
pub(super) const STATUS: &str = "unmet";

static UNMET: Shape<5> = Shape::open("\"unmet\"", ["infeasible", "fewest", "least", "best", "misses"]);
static MISS: Shape<6> = Shape::open("a miss", ["rule", "task", "resource", "index", "by", "sentences"]);

pub(super) fn write(out: &mut ObjectWriter, model: &Model, status: Status, unmet: &Unmet) {
    out.value("infeasible", status == Status::Infeasible);
    out.value("fewest", unmet.is_fewest);
    out.value("least", unmet.is_least);
    out.value("best", unmet.is_best);
    out.table("misses", &unmet.misses, |row, miss| {
        write_rule(row, model, miss.rule);
        row.optional("limit", miss.rule.hard_date(model));
        row.value("by", miss.by);
        row.values("sentences", &miss.sentences);
    });
}

/// Gives `outcome` its status and its misses.
pub(super) fn read(node: Node, names: &Names, outcome: &mut Outcome) -> Result<(), Fault> {
    let fields = UNMET.read(node)?;
    outcome.status = if fields.flag("infeasible")? { Status::Infeasible } else { Status::Unknown };
    let unmet = outcome.unmet.insert(Unmet::default());
    unmet.is_fewest = fields.flag("fewest")?;
    unmet.is_least = fields.flag("least")?;
    unmet.is_best = fields.flag("best")?;
    for miss in fields.list("misses", MAX_JSON_ITEMS)? {
        unmet.misses.push(read_miss(miss, names)?);
    }
    Ok(())
}

fn read_miss(node: Node, names: &Names) -> Result<Miss, Fault> {
    let fields = MISS.read(node)?;
    let (any_task, any_stock) = (TaskId::new(0), ResourceId::new(0));
    let kinds = [Rule::Deadline(any_task), Rule::LatestStart(any_task), Rule::Delivery(any_stock, 0), Rule::Horizon];
    let task = || names.find(fields.require("task")?, "\"task\"").map(TaskId::new);
    let rule = match fields.require("rule")?.choice("rule", &kinds, rule_name)? {
        Rule::Deadline(_) => Rule::Deadline(task()?),
        Rule::LatestStart(_) => Rule::LatestStart(task()?),
        Rule::Delivery(..) => {
            let index = fields.required_number("index", 0..=i64::from(u32::MAX))? as usize;
            Rule::Delivery(names.find_resource(fields.require("resource")?)?, index)
        }
        horizon => horizon,
    };
    let mut miss = Miss::new(rule, fields.required_number("by", 1..=UNLIMITED)?);
    for sentence in fields.list("sentences", MAX_JSON_ITEMS)? {
        miss.sentences.push(sentence.text("a sentence")?.to_owned());
    }
    Ok(miss)
}
