//! Columns of Yes and No.

use crate::error::Fault;
use crate::sheet::columns::Columns;
use crate::sheet::table::Row;
use crate::sheet::vocabulary::Role;
use crate::sheet::words::{heading, is_among};
use crate::text::quote;

/// What a column of Yes and No says, if anything.
pub(super) fn truth(columns: &Columns, row: &Row, role: Role) -> Result<Option<bool>, Fault> {
    let Some(text) = columns.value(row, role) else { return Ok(None) };
    let cause = || columns.fault(row, role, format!("{} is neither Yes nor No", quote(text)));
    yes_or_no(text).map(Some).ok_or_else(cause)
}

pub(super) fn yes_or_no(text: &str) -> Option<bool> {
    match heading(text).as_str() {
        word if is_among("yes|y|true|1|x|ja|wahr|oui|vrai|si|verdadero", word) => Some(true),
        word if is_among("no|n|false|0|nein|falsch|non|faux|falso", word) => Some(false),
        _ => None,
    }
}
