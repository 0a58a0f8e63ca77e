//! One pass over the parts of a workbook before its cells are read. It refuses what would take huge memory, and
//! gathers what the reader of cells does not tell: merges, hidden rows and columns, and formulas without a result.

use std::fmt::Display;
use std::io::{self, BufReader, Cursor, Read};
use std::ops::RangeInclusive;

use foldhash::HashMap;
use gantline_model::printable;
use quick_xml::XmlVersion;
use quick_xml::events::{BytesStart, Event};
use zip::ZipArchive;

use crate::error::Fault;
use crate::limits::{MAX_CELLS, MAX_FILE_BYTES};
use crate::sheet::table::column_index;

/// A row and a column, both from 0.
pub(in crate::sheet) type Position = (usize, usize);

const GRID_ROWS: usize = 1 << 20;

/// Real workbooks unpack to some tens of times their size. A small one may exceed that.
const MOST_EXPANSION: usize = 200;
const ALWAYS_UNPACKED: usize = 16 << 20;

/// Each style gets its own copy of its format and font. Excel allows 65,490 styles and formats of 255 characters.
const MOST_STYLE_PARTS: usize = 200_000;
const LONGEST_STYLE_TAG: usize = 2000;

/// What a worksheet says of its cells besides their values.
#[derive(Default)]
pub(super) struct Marks {
    /// Top left and bottom right.
    pub merges: Vec<(Position, Position)>,
    pub hidden_rows: Vec<usize>,
    pub hidden_columns: Vec<RangeInclusive<usize>>,
    /// Formulas with no stored value.
    pub valueless: Vec<Position>,
    /// Formulas whose stored value is 0.
    pub zeros: Vec<Position>,
}

#[derive(Default)]
pub(super) struct Package {
    /// By the part's path, in lower case.
    marks: HashMap<String, Marks>,
    /// From a sheet's name to its relationship, and from that to its part.
    relationships: HashMap<String, String>,
    targets: HashMap<String, String>,
    /// Programs that cannot calculate set this, and store 0 for each formula.
    pub asks_for_calculation: bool,
    /// Whether some formula has a value other than 0.
    pub has_results: bool,
    style_parts: usize,
}

pub(in crate::sheet) fn damaged(cause: impl Display) -> Fault {
    let cause: String = cause.to_string().chars().take(200).collect();
    Fault::in_file(format!("this is not a whole xlsx workbook: {}", printable(&cause)))
}

pub(super) fn too_large() -> Fault {
    let mebibytes = MAX_FILE_BYTES >> 20;
    Fault::in_file(format!(
        "unpacked, the workbook is beyond the limit of {mebibytes} MiB, {MAX_CELLS} cells or \
         {MOST_EXPANSION} times its size"
    ))
}

/// The cell that is being passed.
#[derive(Default)]
struct OpenCell {
    position: Position,
    is_text: bool,
    has_formula: bool,
    is_in_value: bool,
    is_zero: bool,
    has_value: bool,
}

impl Package {
    pub fn scan(bytes: &[u8]) -> Result<Self, Fault> {
        let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
        let most = bytes.len().saturating_mul(MOST_EXPANSION).clamp(ALWAYS_UNPACKED, MAX_FILE_BYTES);
        // The sizes that an archive declares need not be true, so each part is also unpacked and counted.
        if archive.decompressed_size().is_some_and(|size| size > most as u128) {
            return Err(too_large());
        }
        let mut left = most as u64;
        let mut package = Self::default();
        for index in 0..archive.len() {
            let part = archive.by_index(index).map_err(damaged)?;
            let path = String::from_utf8_lossy(part.name_raw()).replace('\\', "/").to_lowercase();
            let mut content = part.take(left + 1);
            let is_read = path.ends_with(".xml") || path.ends_with("workbook.xml.rels") || path.contains("sheets/");
            let is_read = is_read && !path.ends_with(".bin") && !path.starts_with("customxml");
            let scanned = if is_read { package.scan_part(&mut content, path) } else { Ok(()) };
            io::copy(&mut content, &mut io::sink()).map_err(damaged)?;
            left = content.limit().checked_sub(1).ok_or_else(too_large)?;
            scanned?;
        }
        Ok(package)
    }

    /// `None` if no part holds the sheet, or an earlier sheet had the same part.
    pub fn take_marks(&mut self, sheet: &str) -> Option<Marks> {
        let target = self.targets.get(self.relationships.get(sheet)?)?.to_lowercase();
        let path = target.trim_start_matches(['/', '.']);
        self.marks.remove(&format!("xl/{path}")).or_else(|| self.marks.remove(path))
    }

    fn scan_part(&mut self, content: impl Read, path: String) -> Result<(), Fault> {
        let mut reader = quick_xml::Reader::from_reader(BufReader::new(content));
        reader.config_mut().expand_empty_elements = true;
        reader.config_mut().check_end_names = false;
        let mut marks = Marks::default();
        let mut next: Position = (0, 0);
        let mut cell = OpenCell::default();
        let mut root = String::new();
        let mut buffer = Vec::new();
        loop {
            buffer.clear();
            let event = match reader.read_event_into(&mut buffer) {
                Ok(event) => event,
                // Charts, properties and the like are never read.
                Err(_) if !matches!(&*root, "worksheet" | "workbook" | "styleSheet") => return Ok(()),
                Err(error) => return Err(damaged(error)),
            };
            match event {
                Event::Start(tag) => {
                    let name = tag.local_name().into_inner();
                    if root.is_empty() {
                        root = name.to_owned();
                    }
                    match name {
                        "row" => {
                            next = (attribute(&tag, "r").map_or(Ok(next.0), |row| row_index(&row))?, 0);
                            marks.hidden_rows.extend(is_set(&tag, "hidden").then_some(next.0));
                        }
                        "c" => {
                            let position = attribute(&tag, "r").map_or(Ok(next), |address| position(&address))?;
                            let is_text = attribute(&tag, "t").is_some_and(|kind| kind == "str");
                            cell = OpenCell { position, is_text, ..OpenCell::default() };
                            next.1 = position.1 + 1;
                        }
                        "f" => cell.has_formula = true,
                        "v" | "is" => {
                            cell.is_in_value = true;
                            // A formula may well give the empty text.
                            cell.has_value |= cell.is_text || name == "is";
                        }
                        _ => self.note_tag(name, &tag, &path, &mut marks)?,
                    }
                }
                Event::Text(text) if cell.is_in_value && cell.has_formula => {
                    cell.has_value = true;
                    cell.is_zero = text.trim().parse() == Ok(0.0);
                }
                Event::End(tag) => match tag.local_name().into_inner() {
                    "row" => next = (next.0 + 1, 0),
                    "v" | "is" => cell.is_in_value = false,
                    "c" if cell.has_formula && !cell.has_value => marks.valueless.push(cell.position),
                    "c" if cell.has_formula && cell.is_zero => marks.zeros.push(cell.position),
                    "c" => self.has_results |= cell.has_formula,
                    _ => {}
                },
                Event::Eof => break,
                _ => {}
            }
        }
        self.marks.insert(path, marks);
        Ok(())
    }

    fn note_tag(&mut self, name: &str, tag: &BytesStart, path: &str, marks: &mut Marks) -> Result<(), Fault> {
        let count = |key| attribute(tag, key).and_then(|count| count.parse::<usize>().ok());
        match name {
            "mergeCell" => marks.merges.extend(attribute(tag, "ref").map(|range| corners(&range)).transpose()?),
            "dimension" => drop(attribute(tag, "ref").map(|range| corners(&range)).transpose()?),
            "col" if is_set(tag, "hidden") => {
                let columns = count("min").zip(count("max"));
                marks.hidden_columns.extend(columns.map(|(min, max)| min.saturating_sub(1)..=max.saturating_sub(1)));
            }
            "calcPr" => self.asks_for_calculation |= is_set(tag, "fullCalcOnLoad"),
            "sheet" => self.relationships.extend(attribute(tag, "name").zip(attribute(tag, "id"))),
            "Relationship" if path.ends_with("workbook.xml.rels") => {
                self.targets.extend(attribute(tag, "Id").zip(attribute(tag, "Target")));
            }
            // The reader of cells reserves room for so many texts.
            "sst" if count("uniqueCount").is_some_and(|count| count > MAX_CELLS) => return Err(too_large()),
            "xf" | "font" | "fill" | "border" | "numFmt" | "name" => {
                self.style_parts += 1;
                if self.style_parts > MOST_STYLE_PARTS || tag.len() > LONGEST_STYLE_TAG {
                    return Err(damaged("its styles are more or longer than any spreadsheet allows"));
                }
            }
            _ => {}
        }
        Ok(())
    }
}

fn attribute(tag: &BytesStart, key: &str) -> Option<String> {
    let mut attributes = tag.attributes();
    let found =
        attributes.with_checks(false).map_while(Result::ok).find(|it| it.key.local_name().into_inner() == key)?;
    Some(found.normalized_value(XmlVersion::Implicit1_0).ok()?.into_owned())
}

fn is_set(tag: &BytesStart, key: &str) -> bool {
    attribute(tag, key).is_some_and(|value| value == "1" || value == "true")
}

/// The arithmetic of the reader of cells would overflow on such an address, and move the cell elsewhere.
fn outside() -> Fault {
    damaged("a cell's address lies outside any sheet")
}

fn row_index(digits: &str) -> Result<usize, Fault> {
    digits.parse::<usize>().ok().filter(|row| (1..=GRID_ROWS).contains(row)).map(|row| row - 1).ok_or_else(outside)
}

pub(in crate::sheet) fn position(address: &str) -> Result<Position, Fault> {
    let (letters, digits) = address.split_at(address.find(|next: char| next.is_ascii_digit()).ok_or_else(outside)?);
    Ok((row_index(digits)?, column_index(&letters.trim_matches('$').to_ascii_uppercase()).ok_or_else(outside)?))
}

fn corners(range: &str) -> Result<(Position, Position), Fault> {
    let (first, last) = range.split_once(':').unwrap_or((range, range));
    let (first, last) = (position(first)?, position(last)?);
    Ok(((first.0.min(last.0), first.1.min(last.1)), (first.0.max(last.0), first.1.max(last.1))))
}
