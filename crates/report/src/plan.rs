//! The pairs of a plan.

use gantline_model::{Model, TaskId, printable};

use crate::table::{Align, Table};

pub(crate) fn order_table(model: &Model, order: &[(TaskId, TaskId)]) -> String {
    if order.is_empty() {
        return "The plan adds no precedences.\n".to_owned();
    }
    let mut table = Table::new(&[("plan: first", Align::Left), ("then", Align::Left)]);
    for &(first, second) in order {
        table.push(printable(&model[first].name));
        table.push(printable(&model[second].name));
    }
    table.render(0..order.len())
}
