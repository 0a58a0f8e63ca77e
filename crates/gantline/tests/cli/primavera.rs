//! XER files, held against dates that were worked out from P6's rules.

use std::fs;

use serde_json::Value;

use crate::support::{run, run_with_input};
use crate::under_way::{days, edited, row, solve};

const PLANT: &str = include_str!("../../../formats/tests/formats/fixtures/plant.xer");
const FENCE: &str = "Fence\tTT_Task\tTK_NotStart\t32\t32\t\t\t\t";
const POUR: &str = "Pour\tTT_Task\tTK_NotStart\t16\t16\t\t\t\t";

#[track_caller]
fn unlevelled(edits: &[(&str, &str)]) -> Value {
    solve(&edits.iter().fold(PLANT.to_owned(), |text, (old, new)| edited(&text, old, new)), &["--ignore-resources"])
}

#[test]
fn the_critical_path_goes_by_progress_calendars_and_constraints() {
    let result = unlevelled(&[]);
    let rows = result["tasks"].as_array().unwrap().iter();
    let found: Vec<_> = rows
        .map(|it| format!("{} {}", it["id"].as_str().unwrap(), days(&result, it["name"].as_str().unwrap())))
        .collect();
    let expected = [
        "A10 03-01 03-02",
        "A20 03-03 03-10",
        "A30 03-11 03-12",
        "A40 03-16 03-18",
        "B10 03-18 03-18",
        "B20 03-19 03-25",
        "B30 03-08 03-11",
        "B40 03-25 03-25",
        "B50 03-11 03-25",
    ];
    assert_eq!(found, expected);
    assert_eq!(result["status"], "optimal");
}

#[test]
fn levelling_keeps_to_the_limit_and_the_result_passes_the_check() {
    let result = solve(PLANT, &[]);
    assert_eq!([days(&result, "Fence"), days(&result, "Handover")], ["03-15 03-18", "03-25 03-25"]);
    assert_eq!(days(&solve(PLANT, &["--capacity", "Gang=2"]), "Fence"), "03-08 03-11");
    let folder = tempfile::tempdir().unwrap();
    let [model, saved] = ["plant.xer", "result.json"].map(|name| folder.path().join(name).to_str().unwrap().to_owned());
    fs::write(&model, PLANT).unwrap();
    fs::write(&saved, result.to_string()).unwrap();
    run(&["check", &model, &saved]).exits(0);
    let renamed = solve(&edited(PLANT, "Pour", "Cast"), &["--from", &saved, "--now", "2027-03-16"]);
    assert_eq!([days(&renamed, "Cast"), days(&renamed, "Cure")], ["03-11 03-12", "03-16 03-18"]);
}

#[test]
fn a_lag_passes_by_the_calendar_that_the_options_name() {
    for (option, cure) in
        [("rcal_Successor", "03-14 03-16"), ("rcal_ProjDefault", "03-16 03-18"), ("rcal_24Hour", "03-13 03-15")]
    {
        assert_eq!(days(&unlevelled(&[("rcal_Predecessor", option)]), "Cure"), cure, "{option}");
    }
}

#[test]
fn only_mandatory_constraints_override_links() {
    for (kind, date, pour) in [
        ("CS_MSO", "09 08:00", "03-11 03-12"),
        ("CS_MSOA", "15 08:00", "03-15 03-16"),
        ("CS_MEO", "26 16:00", "03-24 03-25"),
        ("CS_MEOB", "09 16:00", "03-11 03-12"),
        ("CS_MANDSTART", "09 08:00", "03-09 03-10"),
        ("CS_MANDFIN", "09 16:00", "03-08 03-09"),
    ] {
        let constrained = format!("Pour\tTT_Task\tTK_NotStart\t16\t16\t\t\t{kind}\t2027-03-{date}");
        assert_eq!(days(&unlevelled(&[(POUR, &constrained)]), "Pour"), pour, "{kind}");
    }
}

#[test]
fn work_out_of_order_goes_by_retained_logic_or_progress_override() {
    let started = (POUR, "Pour\tTT_Task\tTK_Active\t16\t8\t2027-03-05 08:00\t\t\t");
    let finished = (POUR, "Pour\tTT_Task\tTK_Complete\t16\t0\t2027-03-03 08:00\t2027-03-04 16:00\t\t");
    let overriding = ("1\tY\tN\trcal", "1\tN\tY\trcal");
    assert_eq!(days(&unlevelled(&[started]), "Pour"), "03-05 03-11");
    assert_eq!(days(&unlevelled(&[started, overriding]), "Pour"), "03-05 03-08");
    assert_eq!(days(&unlevelled(&[finished]), "Cure"), "03-11 03-13");
    assert_eq!(days(&unlevelled(&[finished, overriding]), "Cure"), "03-08 03-10");
}

#[test]
fn activities_of_each_type_follow_their_own_rule() {
    let as_type = |kind: &str| FENCE.replace("TT_Task", kind);
    assert_eq!(days(&unlevelled(&[(FENCE, &as_type("TT_WBS"))]), "Fence"), "03-18 03-25");
    let by_resource = unlevelled(&[(FENCE, &as_type("TT_Rsrc")), ("7\t1\t32\t1", "7\t1\t28\t0.5")]);
    assert_eq!(days(&by_resource, "Fence"), "03-08 03-14");
    let opening = unlevelled(&[(FENCE, &as_type("TT_Mile")), ("%T\tTASKRSRC", "%R\t9\t3\t7\tPR_FS\t0\n%T\tTASKRSRC")]);
    assert_eq!(days(&opening, "Fence"), "03-15 03-15");
}

#[test]
fn each_project_keeps_its_data_date_and_a_baseline_is_not_scheduled() {
    let second = |exported: &str, copy_of: &str| {
        let project =
            format!("%R\t2\tYARD\t5\t2027-03-01 00:00\t2027-04-05 00:00\t{exported}\t{copy_of}\t\n%T\tCALENDAR");
        unlevelled(&[("%T\tCALENDAR", &project), ("%R\t7\t1\t12", "%R\t7\t2\t")])
    };
    let both = second("Y", "");
    assert_eq!([days(&both, "Fence"), days(&both, "Pour")], ["04-05 04-08", "03-11 03-12"]);
    assert_eq!(second("N", "1")["tasks"].as_array().unwrap().len(), 8);
}

#[test]
fn the_wbs_is_the_outline() {
    let model = run_with_input(&["convert", "-"], PLANT).exits(0).json();
    assert_eq!([&row(&model, "Dig")["outline"][0], &row(&model, "Fence")["outline"][0]], ["Civils", "Fit out"]);
}

#[test]
fn files_of_other_locales_and_versions_give_the_same_dates() {
    let plain = solve(PLANT, &[])["tasks"].clone();
    for variant in [
        PLANT.replace('\n', "\r\n"),
        PLANT.replace('\n', "\r"),
        format!("Sent on Monday\n{PLANT}"),
        PLANT.replace("s|08:00|f|16:00", "f|4:00 PM|s|8:00 AM").replace("(0||", "\u{7f}\u{7f}  (0||"),
        PLANT.replace("\t32\t32\t", "\t32,0\t32,0\t").replace(" 00:00\t", " 00:00:00.000\t"),
        PLANT.replace("Five days", "Five\0days"),
    ] {
        assert_eq!(solve(&variant, &[])["tasks"], plain);
    }
}

#[test]
fn a_fault_is_refused_only_where_it_matters() {
    let refused = |old, new, cause| run_with_input(&["solve", "-"], &edited(PLANT, old, new)).is_refused_for(cause);
    refused("\t32\t32\t", "\t32\tlong\t", "remain_drtn_hr_cnt must be a number of hours");
    refused("PR_SS", "PR_XX", "pred_type must be");
    refused("(d|46472)", "(d|46472", "the calendar \"Five days\"");
    refused("%T\tTASK\n", "%T\tOTHER\n", "no activities");
    let noted = |old, new, note| {
        assert!(run_with_input(&["solve", "-"], &edited(PLANT, old, new)).exits(0).stderr.contains(note))
    };
    noted("%R\t1\t1\t2\tPR_FS", "%R\t1\t77\t2\tPR_FS", "not in the file");
    noted("\t2027-03-19 16:00", "\t", "without a date");
    noted("%E", "", "cut short");
}
