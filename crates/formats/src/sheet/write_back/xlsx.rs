//! Changes to the cells of a worksheet (ECMA-376, part 1, 18.3). Formulas and the styles of cells stay.

use std::collections::BTreeMap;

use super::changes::{Changes, Content};
use super::parts::Parts;
use super::styles::{Style, Styles};
use crate::error::Fault;
use crate::mspdi::xml::Element;
use crate::sheet::table::column_letters;
use crate::sheet::workbook::package::{damaged, position};
use crate::sheet::write::{Column, Value, field, serial};
use crate::text::{Patch, quote};

const WORKBOOK: &str = "xl/workbook.xml";
const RELATIONSHIPS: &str = "xl/_rels/workbook.xml.rels";
const MAIN: &str = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
const RELATED: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

/// The days by which a workbook that counts from 1904 is behind.
const DAYS_TO_1904: f64 = 1462.0;
/// In characters: a date with its time fits.
const NEW_WIDTH: usize = 18;

/// By row number, a row and its cells by column.
type Grid<'a> = BTreeMap<usize, (Element<'a>, BTreeMap<usize, Element<'a>>)>;

/// The workbook with the `changes` to the sheet of this name. They are given a test for formulas.
pub(super) fn apply<'a>(
    bytes: &[u8],
    name: &str,
    changes: impl FnOnce(&dyn Fn(usize, usize) -> bool) -> Result<Changes<'a>, Fault>,
) -> Result<Vec<u8>, Fault> {
    let mut parts = Parts::open(bytes)?;
    let (path, counts_from_1904) = locate(&mut parts, name)?;
    let mut styles = Styles::of(&mut parts)?;
    let (resources, has_changed) = parts.edit(&path, |root, patch| {
        let grid = grid(root);
        let cell = |row, column| grid.get(&row)?.1.get(&column).copied();
        let changes = changes(&|row, column| cell(row, column).is_some_and(|cell| cell.child("f").is_some()))?;
        let epoch = if counts_from_1904 { DAYS_TO_1904 } else { 0.0 };
        let mut writer = Writer { prefix: patch.prefix(root), epoch, styles: &mut styles };
        writer.write_cells(&changes, &grid, patch);
        widen(root, &changes, patch);
        Ok((changes.resources, !changes.cells.is_empty()))
    })?;
    styles.save(&mut parts)?;
    if has_changed && crate::sheet::workbook::has_results(bytes)? {
        parts.edit(WORKBOOK, |root, patch| {
            root.children("calcPr").for_each(|settings| patch.set_attribute(settings, "fullCalcOnLoad", 1));
            Ok(())
        })?;
    }
    if !resources.is_empty() {
        add_sheet(&mut parts, resources)?;
    }
    parts.pack()
}

/// The path of a sheet's part, and whether the workbook counts days from 1904.
fn locate(parts: &mut Parts, name: &str) -> Result<(String, bool), Fault> {
    let (id, counts_from_1904) = parts.edit(WORKBOOK, |root, _| {
        let sheet = root.list("sheets", "sheet").find(|sheet| sheet.attribute("name") == Some(name));
        let epoch = root.child("workbookPr").and_then(|settings| settings.attribute("date1904"));
        Ok((sheet.and_then(|sheet| sheet.attribute("id")).map(str::to_owned), matches!(epoch, Some("1" | "true"))))
    })?;
    let target = parts.edit(RELATIONSHIPS, |root, _| {
        let found = root.elements().find(|relationship| relationship.attribute("Id") == id.as_deref());
        Ok(found.and_then(|found| found.attribute("Target")).map(|it| it.trim_start_matches(['/', '.']).to_owned()))
    })?;
    let path = target.into_iter().flat_map(|target| [format!("xl/{target}"), target]).find(|path| parts.has(path));
    Ok((path.ok_or_else(|| damaged(format!("sheet {} has no part of its own", quote(name))))?, counts_from_1904))
}

/// A row or cell without an address follows the one before it.
fn grid(root: Element) -> Grid {
    let mut grid = Grid::new();
    let mut number = 0;
    for row in root.list("sheetData", "row") {
        number = row.attribute("r").and_then(|digits| digits.parse().ok()).unwrap_or(number + 1);
        let mut cells = BTreeMap::new();
        let mut next = 0;
        for cell in row.children("c") {
            let column = cell.attribute("r").and_then(|address| position(address).ok()).map_or(next, |at| at.1);
            cells.insert(column, cell);
            next = column + 1;
        }
        grid.insert(number, (row, cells));
    }
    grid
}

struct Writer<'a> {
    prefix: &'a str,
    /// To take from the number of a date.
    epoch: f64,
    styles: &'a mut Styles,
}

impl Writer<'_> {
    fn write_cells(&mut self, changes: &Changes, grid: &Grid, patch: &mut Patch) {
        for (number, contents) in &changes.cells {
            let Some((row, cells)) = grid.get(number) else { continue };
            let last_heading = cells.range(..changes.first_new).next_back().filter(|_| *number == changes.rows.0);
            let mut appended = String::new();
            for (&column, content) in contents {
                let old = cells.get(&column).copied();
                let like = content.like.and_then(|like| grid.get(&like)?.1.get(&column).copied());
                let styled = like.or(last_heading.map(|(_, &cell)| cell)).or(old);
                let formula = old.and_then(|cell| cell.child("f")).map_or("", |formula| &patch.text[formula.range()]);
                let markup = self.cell(&format!("{}{number}", column_letters(column)), content, like, styled, formula);
                match (old, cells.range(column..).next()) {
                    (Some(old), _) => patch.replace(old.range(), markup),
                    (None, Some((_, next))) => patch.insert(next.range().start, markup),
                    (None, None) => appended += &markup,
                }
            }
            if !appended.is_empty() {
                let first = cells.keys().chain(contents.keys()).min().map_or(1, |first| first + 1);
                let last = contents.keys().next_back().map_or(1, |last| last + 1);
                row.attribute("spans").inspect(|_| patch.set_attribute(*row, "spans", format_args!("{first}:{last}")));
                patch.append(*row, appended);
            }
        }
    }

    /// A date is stored `like` another cell's, and the cell gets the style of `styled`. A `formula` stays, with the
    /// content as its last result.
    fn cell(
        &mut self,
        address: &str,
        content: &Content,
        like: Option<Element>,
        styled: Option<Element>,
        formula: &str,
    ) -> String {
        let prefix = self.prefix;
        let mut style = styled.and_then(|cell| cell.attribute("s")?.parse().ok());
        let is_like_text = like.is_some_and(|cell| matches!(cell.attribute("t"), Some("s" | "str" | "inlineStr")));
        let as_text = || content.spelling.clone().unwrap_or_else(|| field(&content.value));
        let value = match &content.value {
            Value::Empty => Ok(String::new()),
            Value::Number(_) | Value::Decimal(_) => Ok(field(&content.value)),
            Value::Text(text) => {
                style = style.or_else(|| self.styles.number(Style::Text));
                Err(text.clone())
            }
            Value::Date(_) if is_like_text => Err(as_text()),
            Value::Date(moment) => {
                if like.is_none() {
                    style = self.styles.number(if moment.minute_of_day() == 0 { Style::Day } else { Style::Minute });
                }
                let number = serial(*moment).map(|days| days - self.epoch).filter(|&days| days >= 1.0);
                number.filter(|_| style.is_some()).map(|days| days.to_string()).ok_or_else(as_text)
            }
        };
        let (kind, inner) = match value {
            Ok(number) if number.is_empty() => ("", String::new()),
            Ok(number) => ("", format!("<{prefix}v>{number}</{prefix}v>")),
            Err(text) if !formula.is_empty() => (" t=\"str\"", format!("<{prefix}v>{}</{prefix}v>", escape(&text))),
            Err(text) => (" t=\"inlineStr\"", inline_text(prefix, &text)),
        };
        let style = style.map(|style: usize| format!(" s=\"{style}\"")).unwrap_or_default();
        format!("<{prefix}c r=\"{address}\"{style}{kind}>{formula}{inner}</{prefix}c>")
    }
}

fn inline_text(prefix: &str, text: &str) -> String {
    format!("<{prefix}is><{prefix}t xml:space=\"preserve\">{}</{prefix}t></{prefix}is>", escape(text))
}

/// A workbook spells the characters that XML lacks as `_xHHHH_`.
fn escape(text: &str) -> String {
    let mut escaped = String::new();
    for (offset, character) in text.char_indices() {
        let opens_code = text[offset..].starts_with("_x") && text.as_bytes().get(offset + 6) == Some(&b'_');
        match character {
            '&' => escaped += "&amp;",
            '<' => escaped += "&lt;",
            '>' => escaped += "&gt;",
            '\t' | '\n' => escaped.push(character),
            _ if opens_code || matches!(character, '\0'..' ' | '\u{fffe}' | '\u{ffff}') => {
                escaped += &format!("_x{:04X}_", u32::from(character));
            }
            _ => escaped.push(character),
        }
    }
    escaped
}

/// Extends the sheet's range over the new columns, and gives them a width in which a date shows.
fn widen(root: Element, changes: &Changes, patch: &mut Patch) {
    if changes.headings.is_empty() {
        return;
    }
    // Here columns count from 1.
    let (first, last) = (changes.first_new + 1, changes.first_new + changes.headings.len());
    if let Some((dimension, range)) = root.child("dimension").and_then(|it| Some((it, it.attribute("ref")?))) {
        let (from, to) = range.split_once(':').unwrap_or((range, range));
        if let Some((row, _)) = position(to).ok().filter(|&(_, column)| column + 1 < last) {
            patch.set_attribute(dimension, "ref", format_args!("{from}:{}{}", column_letters(last - 1), row + 1));
        }
    }
    let prefix = patch.prefix(root);
    let new = format!("<{prefix}col min=\"{first}\" max=\"{last}\" width=\"{NEW_WIDTH}\" customWidth=\"1\"/>");
    let Some(list) = root.child("cols") else {
        let list = format!("<{prefix}cols>{new}</{prefix}cols>");
        return root.children("sheetData").for_each(|data| patch.insert(data.range().start, &list));
    };
    let mut new = Some(new);
    for old in list.children("col") {
        let bound = |name| old.attribute(name).and_then(|digits| digits.parse::<usize>().ok());
        let Some((min, max)) = bound("min").zip(bound("max")).filter(|&(_, max)| max >= first) else { continue };
        let text = &patch.text[old.range()];
        let narrowed = |name, bound: usize| {
            let value = old.attribute_range(name).unwrap_or_default();
            format!("{}{bound}{}", &text[..value.start - old.range().start], &text[value.end - old.range().start..])
        };
        let before = (min < first).then(|| narrowed("max", first - 1));
        let after = (max > last).then(|| narrowed("min", min.max(last + 1)));
        patch.replace(old.range(), [before, new.take(), after].into_iter().flatten().collect::<String>());
    }
    new.into_iter().for_each(|new| patch.append(list, new));
}

/// Adds the sheet of resources after the others.
fn add_sheet(parts: &mut Parts, columns: &[Column]) -> Result<(), Fault> {
    let is_free = |number: &usize| !parts.has(&format!("xl/worksheets/resources{number}.xml"));
    let stem = format!("resources{}", (1..).find(is_free).unwrap_or(1));
    let mut rows = String::new();
    for row in 0..=columns[0].1.len() {
        rows += &format!("<row r=\"{}\">", row + 1);
        for (column, (heading, values)) in columns.iter().enumerate() {
            let text = match row.checked_sub(1).map(|row| &values[row]) {
                Some(Value::Text(text)) => text.as_str(),
                Some(_) => continue,
                None => heading,
            };
            rows += &format!(
                "<c r=\"{}{}\" t=\"inlineStr\">{}</c>",
                column_letters(column),
                row + 1,
                inline_text("", text)
            );
        }
        rows += "</row>";
    }
    let declaration = "<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"yes\"?>";
    let content = format!("{declaration}\n<worksheet xmlns=\"{MAIN}\"><sheetData>{rows}</sheetData></worksheet>");
    parts.add(format!("xl/worksheets/{stem}.xml"), content);
    parts.edit("[Content_Types].xml", |root, patch| {
        let kind = "application/vnd.openxmlformats-officedocument.spreadsheetml.worksheet+xml";
        let prefix = patch.prefix(root);
        patch
            .append(root, format!("<{prefix}Override PartName=\"/xl/worksheets/{stem}.xml\" ContentType=\"{kind}\"/>"));
        Ok(())
    })?;
    parts.edit(RELATIONSHIPS, |root, patch| {
        let prefix = patch.prefix(root);
        let target = format!("Type=\"{RELATED}/worksheet\" Target=\"worksheets/{stem}.xml\"");
        patch.append(root, format!("<{prefix}Relationship Id=\"{stem}\" {target}/>"));
        Ok(())
    })?;
    parts.edit(WORKBOOK, |root, patch| {
        let sheets = || root.list("sheets", "sheet");
        let is_taken =
            |name: &String| sheets().any(|it| it.attribute("name").is_some_and(|it| it.eq_ignore_ascii_case(name)));
        let mut names = ["Resources".to_owned()].into_iter().chain((2..).map(|number| format!("Resources {number}")));
        let name = names.find(|name| !is_taken(name)).unwrap_or_default();
        let id = sheets().filter_map(|sheet| sheet.attribute("sheetId")?.parse::<u32>().ok()).max().unwrap_or(0);
        let prefix = patch.prefix(root);
        let names = format!("name=\"{name}\" sheetId=\"{}\"", u64::from(id) + 1);
        let sheet = format!("<{prefix}sheet xmlns:r=\"{RELATED}\" {names} r:id=\"{stem}\"/>");
        root.children("sheets").for_each(|list| patch.append(list, sheet.clone()));
        Ok(())
    })
}
