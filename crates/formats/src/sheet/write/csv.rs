use super::{Sheet, Value};
use crate::sheet::words::looks_like_formula;

/// Capacities alone fit in a column of the tasks. With skills or rates, the resources get a table below them.
pub(super) fn write(sheet: &Sheet) -> String {
    let mut columns: Vec<_> = sheet.columns.iter().map(|(heading, values)| (*heading, values)).collect();
    let resources: Vec<_> = sheet.resources.iter().map(|(heading, values)| (*heading, values)).collect();
    if resources.len() > 2 {
        return format!("\u{feff}{}\n{}", table(&columns), table(&resources));
    }
    if !resources.is_empty() {
        columns.push(("Capacities", &sheet.capacities));
    }
    format!("\u{feff}{}", table(&columns))
}

fn table(columns: &[(&str, &Vec<Value>)]) -> String {
    let headings: Vec<_> = columns.iter().map(|&(heading, _)| heading).collect();
    let mut text = headings.join(",") + "\n";
    for row in 0..columns[0].1.len() {
        text += &columns.iter().map(|(_, values)| field(&values[row])).collect::<Vec<_>>().join(",");
        text.push('\n');
    }
    text
}

pub(in crate::sheet) fn field(value: &Value) -> String {
    match value {
        Value::Empty => String::new(),
        Value::Number(number) => number.to_string(),
        Value::Decimal(number) => number.to_string(),
        Value::Date(moment) if moment.minute_of_day() == 0 => moment.date().to_string(),
        Value::Date(moment) => moment.to_string().replace('T', " "),
        Value::Text(text) => csv_text(text),
    }
}

/// A field of CSV that every spreadsheet reads as this text.
pub fn csv_text(text: &str) -> String {
    // Quotes do not stop a spreadsheet from running a formula; an apostrophe does.
    let guard = if looks_like_formula(text) { "'" } else { "" };
    let text = format!("{guard}{}", text.replace('\0', "\u{fffd}"));
    if text.contains([',', ';', '\t', '"', '\n', '\r']) { format!("\"{}\"", text.replace('"', "\"\"")) } else { text }
}
