//! Seeded damage to each sample. Whatever comes of it is a valid model or a short, printable error.

use fastrand::Rng;
use gantline_formats::{model_to_json, read_result};

use super::*;

const ROUNDS: u64 = 2000;
const XER: &str = include_str!("fixtures/plant.xer");

const INSERTS: [&str; 24] = [
    "0",
    "1",
    "-1",
    " -1 -1",
    "999999",
    "99999999999999999999",
    "1e400",
    "0.5",
    " ",
    "\n",
    "\r",
    "#",
    "[",
    "]",
    "{",
    "}",
    ",",
    ":",
    "\"",
    "\\",
    "null",
    "é",
    "\u{a0}",
    "\u{1b}",
];

fn mutate(text: &str, seed: u64) -> Vec<u8> {
    let mut rng = Rng::with_seed(seed);
    let mut bytes = text.as_bytes().to_vec();
    for _ in 0..rng.usize(1..4) {
        let start = rng.usize(..=bytes.len());
        let end = bytes.len().min(start + rng.usize(..12));
        let (replaced, insert) = match rng.u8(..5) {
            0 => (start..end, Vec::new()),
            1 => (start..start, bytes[start..end].to_vec()),
            2 => (start..end.min(start + 1), vec![rng.u8(..)]),
            3 => (start..end.min(start + 1), vec![rng.u8(b'0'..=b'9')]),
            _ => (start..start, INSERTS[rng.usize(..INSERTS.len())].into()),
        };
        bytes.splice(replaced, insert);
    }
    bytes
}

fn assert_presentable(error: &ReadError) {
    let shown = error.to_string();
    assert!(shown.len() < 1000 && shown.lines().count() <= 3, "{shown}");
    assert!(shown.chars().all(|character| character == '\n' || !character.is_control()), "{shown:?}");
}

#[test]
fn a_damaged_model_is_refused_or_valid_and_round_trips() {
    let plain = SAMPLES.into_iter().map(|sample| (sample, ROUNDS));
    let with_calendars =
        [(Format::Csv, sheets::HOUSE), (Format::Json, DATED), (Format::Mspdi, PROJECT_XML), (Format::Xer, XER)]
            .map(|sample| (sample, ROUNDS / 4));
    for ((format, text), rounds) in plain.chain(with_calendars) {
        let mut accepted = 0;
        for seed in 0..rounds {
            let forced = Format::ALL.get(seed as usize % (3 * Format::ALL.len())).copied();
            match read_with(mutate(text, seed), forced, None) {
                Ok(loaded) => {
                    assert_eq!(loaded.model.validate(), Ok(()), "{format}, seed {seed}");
                    assert_eq!(load(model_to_json(&loaded.model)).model, loaded.model, "{format}, seed {seed}");
                    accepted += 1;
                }
                Err(error) => assert_presentable(&error),
            }
        }
        assert!((1..rounds).contains(&accepted), "{format}: both outcomes should occur");
    }
}

#[test]
fn a_damaged_result_is_refused_or_fits_the_model() {
    let model = load(JSON).model;
    for seed in 0..ROUNDS {
        match read_result(&mutate(json_result::RESULT, seed), "result", &model) {
            Ok(outcome) => assert!(outcome.schedule.is_none_or(|schedule| schedule.tasks.len() == model.tasks.len())),
            Err(error) => assert_presentable(&error),
        }
    }
}
