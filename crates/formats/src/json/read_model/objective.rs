use gantline_model::{Model, Objective, Sum};

use super::AMOUNTS;
use super::names::Names;
use crate::error::Fault;
use crate::json::node::Node;
use crate::objective::{in_fixed_order, term_named};

pub(super) fn read(node: Node, model: &Model, tasks: &Names) -> Result<Objective, Fault> {
    if !node.is_list() {
        return read_sum(node, model, tasks).map(Objective::from);
    }
    let ranks = node.list("\"objective\"", usize::MAX)?.map(|rank| read_sum(rank, model, tasks));
    Ok(Objective::ranked(ranks.collect::<Result<Vec<_>, _>>()?))
}

fn read_sum(node: Node, model: &Model, tasks: &Names) -> Result<Sum, Fault> {
    let term = |name: Node| {
        let text = name.text("an objective that is no object of weights")?;
        term_named(text, model, |task| tasks.position(task)).map_err(|cause| name.fault(cause))
    };
    if !node.is_object() {
        return term(node).map(Sum::from);
    }
    let terms =
        node.entries("an objective")?.map(|(name, weight)| Ok((term(name)?, weight.number("a weight", AMOUNTS)?)));
    Ok(in_fixed_order(terms.collect::<Result<_, Fault>>()?))
}
