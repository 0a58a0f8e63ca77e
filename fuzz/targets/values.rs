//! The small parsers of flags and cells. The first byte picks one, and an accepted value is put to use.

#![no_main]

use std::sync::LazyLock;

use gantline_formats::{Format, model_to_json, parse_objective, parse_task_time};
use gantline_fuzz::{assert_printable, options, read};
use gantline_model::{Date, DateTime, MAX_NUMBER, Model};

const SHEET: &str = "Name,Duration,Resources,Predecessors\ndig,2d,Crew\npour,4h,Crew[50%],1\n";

static MODEL: LazyLock<Model> = LazyLock::new(|| {
    let mut options = options(Some(Format::Csv));
    options.dates.set_start("2027-03-01").unwrap();
    read(SHEET.as_bytes(), &options).unwrap()
});

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    if let Some((&choice, rest)) = input.split_first() {
        let _ = parse(choice, &String::from_utf8_lossy(rest)).map_err(assert_printable);
    }
});

fn parse(choice: u8, text: &str) -> Result<(), String> {
    let mut options = options(Some(Format::Csv));
    options.dates.set_start("2027-03-01")?;
    let mut sheet = SHEET.to_owned();
    match choice % 8 {
        0 => options.dates.set_start(text)?,
        1 => options.dates.set_week(text)?,
        2 => options.dates.add_holidays(text)?,
        3 => options.capacities.set(text)?,
        // A duration, and the cells that follow it.
        4 => sheet += &format!("cure,{text}\n"),
        5 => {
            let mut model = MODEL.clone();
            model.objective = parse_objective(text, &model)?;
            if model.validate().is_ok() {
                assert_eq!(read(model_to_json(&model).as_bytes(), &Default::default()), Some(model));
            }
            return Ok(());
        }
        6 => return parse_task_time(text, &MODEL).map(|(_, time)| assert!((0..=MAX_NUMBER).contains(&time))),
        _ => return parse_date(text),
    }
    read(sheet.as_bytes(), &options);
    Ok(())
}

fn parse_date(text: &str) -> Result<(), String> {
    if let Ok(date) = text.parse::<Date>() {
        assert_eq!(date.to_string().parse(), Ok(date));
    }
    let _ = DateTime::parse_time_of_day(text).map_err(assert_printable);
    let clock = MODEL.clock.as_ref().unwrap();
    let (start, _) = (clock.parse_time(text)?, clock.parse_end_time(text)?);
    clock.start_text(start);
    Ok(())
}
