//! A batch summed up for programs: as CSV, and as an exit code.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use gantline_formats::csv_text;

use super::job::Answer;
use crate::Score;
use crate::cli::exit::{Exit, Failure};

const HEADER: &str = "file,status,tasks,objective,bound,gap_percent,seconds,error";

/// Tells a spreadsheet that the file is UTF-8.
const BYTE_ORDER_MARK: &str = "\u{feff}";

/// A batch ends with the first of these that any of its files has.
const GRAVEST_FIRST: [Exit; 6] =
    [Exit::Interrupted, Exit::Fault, Exit::BadInput, Exit::NoAnswer, Exit::Infeasible, Exit::Unmet];

pub fn exit(answers: &[Answer]) -> Exit {
    GRAVEST_FIRST.into_iter().find(|&exit| answers.iter().any(|answer| answer.exit == exit)).unwrap_or(Exit::Success)
}

pub fn csv(answers: &[Answer]) -> String {
    let mut text = format!("{HEADER}\n");
    for Answer { row, error, .. } in answers {
        let fields = [
            Some(csv_text(&row.file)),
            Some(row.status.clone()),
            row.tasks.map(|count| count.to_string()),
            row.objective.as_ref().map(score_field),
            row.bound.as_ref().map(score_field),
            row.gap().map(|gap| gap.trim_end_matches('%').to_owned()),
            row.seconds.map(|seconds| format!("{seconds:.3}")),
            // The lines after the first quote the file.
            error.as_deref().and_then(|error| error.lines().next()).map(csv_text),
        ];
        text += &fields.map(Option::unwrap_or_default).join(",");
        text.push('\n');
    }
    text
}

/// One rank is a number, even a negative one; several are text.
fn score_field(score: &Score) -> String {
    match score.values() {
        [value] => value.to_string(),
        _ => csv_text(&score.to_string()),
    }
}

pub fn write_csv(path: &Path, answers: &[Answer]) -> Result<(), Failure> {
    Ok(crate::files::write(path, format!("{BYTE_ORDER_MARK}{}", csv(answers)).as_bytes())?)
}

/// Whether an earlier batch wrote this file.
pub fn is_summary(path: &Path) -> bool {
    let expected = format!("{BYTE_ORDER_MARK}{HEADER}").into_bytes();
    let mut found = vec![0; expected.len()];
    path.is_file() && File::open(path).and_then(|mut file| file.read_exact(&mut found)).is_ok() && found == expected
}
