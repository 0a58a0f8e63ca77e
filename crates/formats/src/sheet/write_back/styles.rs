//! The styles that new cells need, added after the workbook's own.

use super::parts::Parts;
use crate::error::Fault;
use crate::mspdi::xml::Element;
use crate::sheet::write::{DAY_FORMAT, MINUTE_FORMAT};
use crate::text::Patch;

const PATH: &str = "xl/styles.xml";
/// The lower numbers are the built-in formats.
const FIRST_OWN_FORMAT: usize = 164;
const TEXT_FORMAT: usize = 49;

#[derive(Clone, Copy)]
pub(super) enum Style {
    Day,
    Minute,
    Text,
}

pub(super) struct Styles {
    /// The number of the first new style, unless the workbook has no styles.
    first: Option<usize>,
    are_used: bool,
}

impl Styles {
    pub fn of(parts: &mut Parts) -> Result<Self, Fault> {
        let count = |root: Element, _: &mut Patch| Ok(root.child("cellXfs").map(|list| list.children("xf").count()));
        let first = if parts.has(PATH) { parts.edit(PATH, count)? } else { None };
        Ok(Self { first, are_used: false })
    }

    pub fn number(&mut self, style: Style) -> Option<usize> {
        self.are_used = true;
        Some(self.first? + style as usize)
    }

    pub fn save(self, parts: &mut Parts) -> Result<(), Fault> {
        let Some(first) = self.first.filter(|_| self.are_used) else { return Ok(()) };
        parts.edit(PATH, |root, patch| {
            let prefix = patch.prefix(root);
            let ids = root.list("numFmts", "numFmt").filter_map(|it| it.attribute("numFmtId")?.parse::<u16>().ok());
            let id = ids.map(|id| usize::from(id) + 1).fold(FIRST_OWN_FORMAT, usize::max);
            let formats = [(id, DAY_FORMAT), (id + 1, MINUTE_FORMAT)]
                .map(|(id, code)| format!("<{prefix}numFmt numFmtId=\"{id}\" formatCode=\"{code}\"/>"))
                .concat();
            if let Some(list) = root.child("numFmts") {
                patch.set_attribute(list, "count", list.children("numFmt").count() + 2);
                patch.append(list, formats);
            } else if let Some(next) = root.elements().next() {
                patch.insert(next.range().start, format!("<{prefix}numFmts count=\"2\">{formats}</{prefix}numFmts>"));
            }
            let plain = "fontId=\"0\" fillId=\"0\" borderId=\"0\" xfId=\"0\" applyNumberFormat=\"1\"";
            let styles = [id, id + 1, TEXT_FORMAT].map(|id| format!("<{prefix}xf numFmtId=\"{id}\" {plain}/>"));
            if let Some(list) = root.child("cellXfs") {
                patch.set_attribute(list, "count", first + styles.len());
                patch.append(list, styles.concat());
            }
            Ok(())
        })
    }
}
