//! A JSON model and, after a zero byte, a result for it.

#![no_main]

use gantline_formats::{Format, Sheet, read_earlier, read_result, result_to_json, result_to_mspdi};
use gantline_fuzz::{assert_printable, options, read, write_benchmarks, write_for_solvers, write_sheet};
use gantline_model::{Model, check_outcome};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let mut parts = input.splitn(2, |&byte| byte == 0);
    let Some(model) = parts.next().and_then(|text| read(text, &options(Some(Format::Json)))) else { return };
    if let Some(result) = parts.next() {
        try_result(&model, result);
    } else {
        write_sheet(&model);
        write_benchmarks(&model);
        write_for_solvers(model);
    }
});

fn try_result(model: &Model, text: &[u8]) {
    let _ = read_earlier(text, "earlier", model).map_err(assert_printable);
    let Ok(outcome) = read_result(text, "result", model).map_err(assert_printable) else { return };
    if check_outcome(model, &outcome).is_empty() {
        let again = read_result(result_to_json(model, &outcome).as_bytes(), "written", model).unwrap();
        assert_eq!((again.status, &again.schedule), (outcome.status, &outcome.schedule));
        Sheet::new(model, outcome.schedule.as_ref()).to_csv();
        let _ = result_to_mspdi(model, &outcome).map_err(assert_printable);
    }
}
