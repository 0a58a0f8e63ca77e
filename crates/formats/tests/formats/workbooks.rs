//! What only a workbook has: typed cells, formats, and several sheets.

use rust_xlsxwriter::{Format as Style, Formula, Workbook, Worksheet};

use super::exporters::{assert_same, fixture};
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

fn workbook_of(rows: &[&str], change: impl FnOnce(&mut Worksheet)) -> Vec<u8> {
    let mut workbook = Workbook::new();
    change(add_sheet(&mut workbook, "Plan", rows));
    workbook.save_to_buffer().unwrap()
}

fn merge(sheet: &mut Worksheet, (top, left): (u32, u16), (bottom, right): (u32, u16), text: &str) {
    sheet.merge_range(top, left, bottom, right, text, &Style::new()).unwrap();
}

/// The workbook with a text replaced in each of its parts.
fn edited(bytes: &[u8], from: &str, to: &str) -> Vec<u8> {
    let mut source = zip::ZipArchive::new(std::io::Cursor::new(bytes)).unwrap();
    let mut archive = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for index in 0..source.len() {
        let part = source.by_index(index).unwrap();
        archive.start_file(String::from_utf8_lossy(part.name_raw()), zip::write::SimpleFileOptions::default()).unwrap();
        let content = std::io::read_to_string(part).unwrap().replace(from, to);
        std::io::Write::write_all(&mut archive, content.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

#[test]
fn a_format_gives_the_unit() {
    let model = load(fixture("unit-format.xlsx")).model;
    let unit = model.clock.as_ref().unwrap().unit_minutes();
    assert_eq!(model.tasks.iter().map(|task| task.modes[0].duration.least() * unit).collect::<Vec<_>>(), [480; 7]);
    for (value, code, meant) in [(1.5, "[h]:mm", "36 hrs"), (0.25, "h:mm", "6 hrs"), (2.0, r"0\ \w\k\s", "10 days")] {
        let style = Style::new().set_num_format(code);
        let bytes = workbook_of(&["Name|Duration", "a"], |it| _ = it.write_with_format(1, 1, value, &style).unwrap());
        assert_same(bytes, &format!("a;{meant}"));
    }
}

#[test]
fn a_merged_cell_counts_for_all_that_it_covers() {
    assert_same(fixture("merged.xlsx"), "a;3;;Crane\nb;3;;Crane\nc;3;;Crane");
    let stacked = workbook_of(&["", "|||Predecessors|Resources", "a|8|hrs", "b|2|wks|a|Ann", "||||Bob"], |sheet| {
        merge(sheet, (0, 0), (1, 0), "Name");
        merge(sheet, (0, 1), (1, 2), "Duration");
        merge(sheet, (0, 3), (0, 4), "Takes");
        merge(sheet, (3, 0), (4, 0), "b");
    });
    let beside = workbook_of(&["|Name|Duration", "|a|1", "|b|2"], |sheet| merge(sheet, (0, 0), (2, 0), "Draft"));
    assert_same(beside, "a;1\nb;2");
    assert_same(stacked, "a;1\nb;10;1;Ann, Bob");
}

#[test]
fn a_formula_needs_its_result() {
    assert_refused(fixture("formula-zero.xlsx"), None, "cell C2: column \"Duration\": the formula has no stored value");
    let with_result = |result: &str| {
        let formula = Formula::new("2+3").set_result(result);
        workbook_of(&["Name|Duration", "a"], |sheet| _ = sheet.write(1, 1, formula).unwrap())
    };
    assert_same(with_result("5"), "a;5");
    assert_same(edited(&with_result("0"), r#" fullCalcOnLoad="1""#, ""), "a;0");
    assert_refused(edited(&with_result("5"), "<v>5</v>", "<v/>"), None, "no stored value");
    assert_refused(with_result("#DIV/0!"), None, "holds the error #DIV/0!");
}

#[test]
fn hidden_sheets_are_not_read_and_hidden_rows_are_named() {
    assert_noted(&assert_same(fixture("hidden.xlsx"), "current;3"), "hidden sheets are not read: \"Old\"");
    let bytes = workbook_of(&["Name|Duration", "a|1", "b|2"], |sheet| {
        sheet.set_row_hidden(2).unwrap().set_column_hidden(1).unwrap();
    });
    let loaded = assert_same(bytes, "a;1\nb;2");
    assert_noted(&loaded, "hidden rows of sheet \"Plan\" count like the others: \"3\"");
    assert_noted(&loaded, "hidden columns of sheet \"Plan\" count like the others: \"B\"");
}

#[test]
fn p6_keeps_its_links_on_a_sheet_of_their_own() {
    let mut workbook = Workbook::new();
    let labels = "Activity ID|Activity Name|Original Duration(d)";
    add_sheet(&mut workbook, "TASK", &["task_code|task_name|target_drtn_hr_cnt", labels, "A10|a|5", "A20|b|2"]);
    let labels = "Predecessor|Successor|Relationship Type|Lag(h)";
    add_sheet(&mut workbook, "TASKPRED", &["pred_task_id|task_id|pred_type|lag_hr_cnt", labels, "A10|A20|SS|16"]);
    assert_same(workbook.save_to_buffer().unwrap(), "a;5\nb;2;1SS+2");
}

#[test]
fn a_small_file_cannot_ask_for_huge_memory() {
    let merged = fixture("merged.xlsx");
    assert_same(edited(&merged, "D2:D4", "D2:XFD1048576"), "a;3;;Crane\nb;3;;Crane\nc;3;;Crane");
    assert_refused(edited(&merged, "D2:D4", "D2:D4000000000"), None, "address");
    assert_refused(edited(&merged, "<sheetData>", &format!("<sheetData>{}", " ".repeat(17 << 20))), None, "limit");
    let far = workbook_of(&["Name|Duration", "a|1"], |sheet| _ = sheet.write(1_048_575, 16_383, "x").unwrap());
    assert_same(&far, "a;1");
    assert_refused(edited(&far, "uniqueCount=\"", "uniqueCount=\"99999999999"), None, "limit");
    assert_refused(format!("Name,Duration\na,1{}x\n", ",".repeat(20_000)), 2, "more columns than the limit");
}
