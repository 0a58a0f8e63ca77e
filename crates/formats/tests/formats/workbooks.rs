//! What only a workbook has: typed cells, formats, and several sheets.

use rust_xlsxwriter::{Format as Style, Workbook, Worksheet};

use super::sheets::assert_noted;
use super::*;

/// Cells are parted by `|`, and those that look like numbers become numbers.
fn add_sheet<'a>(workbook: &'a mut Workbook, name: &str, rows: &[&str]) -> &'a mut Worksheet {
    let sheet = workbook.add_worksheet().set_name(name).unwrap();
    for (row, cells) in (0..).zip(rows) {
        for (column, cell) in (0..).zip(cells.split('|')) {
            match cell.parse::<f64>() {
                Ok(number) => sheet.write(row, column, number).unwrap(),
                Err(_) => sheet.write(row, column, cell).unwrap(),
            };
        }
    }
    sheet
}

#[test]
fn cells_are_read_as_they_are_shown() {
    let style = |code| Style::new().set_num_format(code);
    let mut workbook = Workbook::new();
    add_sheet(&mut workbook, "Read me", &["Draft"]);
    let tasks = add_sheet(&mut workbook, "Plan", &["Name|Duration|Resources|Start", "Site", "|2|Crew[2]", "|"]);
    tasks.write_with_format(2, 0, "dig", &Style::new().set_indent(1)).unwrap();
    tasks.write_with_format(3, 0, "fill", &Style::new().set_indent(1)).unwrap();
    tasks.write_with_format(3, 1, 8, &style("0 \"hrs\"")).unwrap();
    tasks.write_with_format(2, 3, 46_447, &style("d/m/yy")).unwrap();
    add_sheet(&mut workbook, "Staff", &["Name|Max Units", "Crew"]).write_with_format(1, 1, 3, &style("0%")).unwrap();

    let loaded = load(workbook.save_to_buffer().unwrap());
    let twin = "Name,Duration,Resources,Start,Capacities\nSite\n  dig,2,Crew[2],2027-03-01,Crew[3]\n  fill,1\n";
    assert_eq!((loaded.format, &loaded.model), (Format::Xlsx, &load(twin).model));
    assert_noted(&loaded, "not read: \"Read me\"");
}

#[test]
fn other_lists_of_names_and_amounts_are_not_taken_for_tasks_or_capacities() {
    let mut workbook = Workbook::new();
    add_sheet(&mut workbook, "Resources", &["Name|Max Units|Hours", "Crew|3|40"]);
    add_sheet(&mut workbook, "Plan", &["Name|Duration|Resources", "dig|1|Crew"]);
    add_sheet(&mut workbook, "Orders", &["Name|Quantity", "Bricks|900"]);
    let twin = load("Name,Duration,Resources,Capacities\ndig,1,Crew,Crew[3]\n");
    assert_eq!(load(workbook.save_to_buffer().unwrap()).model, twin.model);
}

#[test]
fn an_instance_is_one_of_several_task_sheets() {
    let mut workbook = Workbook::new();
    add_sheet(&mut workbook, "Old", &["Name|Duration", "dig|1"]);
    add_sheet(&mut workbook, "New", &["Name|Duration", "dig|long"]);
    let bytes = workbook.save_to_buffer().unwrap();
    assert_noted(&load(&bytes), "--instance");
    assert!(read_with(&bytes, None, Some(2)).unwrap_err().message().starts_with("sheet \"New\", cell B2"));
    assert!(read_with(&bytes, None, Some(3)).unwrap_err().message().contains("no instance 3"));
}

#[test]
fn a_broken_or_older_workbook_is_named() {
    let bytes = gantline_formats::Sheet::new(&load(sheets::HOUSE).model, None).to_xlsx().unwrap();
    assert_refused(&bytes[..bytes.len() - 100], None, "not a whole xlsx workbook");
    assert_refused(b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", None, ".xls or .mpp");

    let mut archive = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    archive.start_file("xl/worksheets/sheet1.xml", zip::write::SimpleFileOptions::default()).unwrap();
    std::io::Write::write_all(&mut archive, br#"<row r="1"><c r="A99999999999"/></row>"#).unwrap();
    assert_refused(archive.finish().unwrap().into_inner(), None, "address");
}
