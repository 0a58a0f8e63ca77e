//! A plan under way: its outline, its progress, what has moved, and the dates that it misses.

use gantline_model::{DateTime, Link, Miss, Model, Resource, Rule, Status, Task, TaskId, Tracking, Unmet};
use gantline_report::{Page, html_page, svg_chart, terminal_report};
use serde_json::json;

use crate::html::{data, marks};
use crate::samples::Sample;

/// From the morning of one day of March 2027 to the evening of another.
fn days(first: u8, last: u8) -> (DateTime, DateTime) {
    let moment = |day: u8, time: &str| DateTime::parse_start(&format!("2027-03-{day:02}T{time}")).unwrap();
    (moment(first, "08:00"), moment(last, "17:00"))
}

/// After one week "survey" is finished, "dig" has two days left, and "pour" follows it after a lag that has a helper.
pub fn site_under_way() -> Sample {
    let mut model = Model::new();
    let ann = model.add_resource(Resource::machine("Ann"));
    let survey = model.add_task(Task::new("survey", 2).uses(ann, 0).deadline(2).due(1));
    let dig = model.add_task(Task::new("dig", 2).uses(ann, 1).release(5));
    let pour = model.add_task(Task::new("pour", 2).release(5).due(9));
    let lag = model.add_task(Task::new("lag: dig to pour", 1));
    model.links.extend([Link::new(dig, lag), Link::new(lag, pour)]);
    model[lag].helper = true;
    model.status_date = Some(days(5, 5).1);
    for (task, outline, stored) in
        [(survey, "", days(1, 2)), (dig, "ground", days(3, 5)), (pour, "ground", days(9, 10))]
    {
        let mut tracking = Tracking::default();
        tracking.stored = Some(stored);
        tracking.baseline = (task == pour).then(|| days(8, 9));
        tracking.actual_start = (task != pour).then_some(stored.0);
        tracking.actual_finish = (task == survey).then_some(stored.1);
        tracking.percent_complete = if task == dig { 60 } else { 0 };
        model[task].tracking = Some(Box::new(tracking));
        model[task].outline = ["site", outline].into_iter().filter(|it| !it.is_empty()).map(String::from).collect();
    }
    Sample::new(model, &[&[(0, 2)], &[(5, 7)], &[(8, 10)], &[(7, 8)]]).with_dates()
}

#[test]
fn the_chart_has_summaries_progress_ghosts_and_no_flag_on_finished_work() {
    let data = data(&site_under_way().page());
    assert_eq!((&data["outline"], &data["now"]), (&json!([3, 0, 4, 1, 2]), &json!(5)));
    assert_eq!(marks(&data, 0), ["done 0-2"]);
    assert_eq!(marks(&data, 1), ["done 2-5", "work 5-7", "earlier 2-5"]);
    assert_eq!(marks(&data, 2), ["work 8-10", "due 9-9", "earlier 6-8", "baseline 5-7"]);
    assert_eq!(marks(&data, 4), ["summary 2-10", "earlier 2-8"]);
    assert_eq!(
        (&data["tasks"][4]["name"], &data["tasks"][4]["when"]),
        (&json!("ground"), &json!("2027-03-03 – 2027-03-12"))
    );
    assert_eq!([&data["tasks"][0]["team"][2], &data["tasks"][1]["team"][2]], ["Ann", "Ann"]);
    assert_eq!(data["groups"][0]["lanes"], json!([[[0, 0, 2], [1, 5, 7]]]));
    assert_eq!(data["loads"][0]["summary"], "peak 1 of 1, 40% used");
    assert!(!data["tasks"][0]["facts"].to_string().contains("Deadline"));
}

#[test]
fn every_report_lists_the_moves_and_the_waits_and_hides_the_lag() {
    let sample = site_under_way();
    let waits = [None, Some("the status date".to_owned()), Some("the end of \"dig\"".to_owned()), None];
    let page = Page { critical_chain: &[1, 3, 2].map(TaskId::new), waits: &waits, ..sample.page() };
    let expected = "\
Moved: 2 of 3 tasks against the file's dates, and the finish is 2 working days later
  task  moved                      was
  dig   ends 2 working days later  2027-03-03 – 2027-03-05
  pour  2 working days later       2027-03-09 – 2027-03-10

Critical chain: 2 tasks up to the finish
  task  ends        waits for
  dig   2027-03-09  the status date
  pour  2027-03-12  the end of \"dig\"

Late: 1 task past a soft date
  task  late by        due
  pour  1 working day  2027-03-11

status     optimal";
    let (report, html) = (terminal_report(&page, None), html_page(&page));
    assert!(report.contains(expected) && report.contains("2027-03-03  2027-03-09  2 working days left"), "{report}");
    assert!(html.contains("<td>ends 2 working days later") && html.contains("<td>the status date"));
    assert!([report, html, svg_chart(&page)].iter().all(|text| !text.contains("lag: ")));
    assert_eq!(["kind", "remark"].map(|key| data(&page)["links"][0][key].clone()), ["chain", "lag 1 working day"]);
}

#[test]
fn an_earlier_result_comes_before_the_files_dates() {
    let sample = site_under_way();
    let mut earlier = sample.outcome.schedule.clone().unwrap();
    earlier.tasks[2].iter_mut().for_each(|at| (at.start, at.end) = (11, 13));
    let report = terminal_report(&Page { earlier: Some(&earlier), ..sample.page() }, None);
    assert!(
        report.contains("1 of 3 tasks against the earlier result, and the finish is 3 working days earlier"),
        "{report}"
    );
}

#[test]
fn a_missed_date_is_never_called_optimal_or_feasible() {
    let mut sample = site_under_way();
    let pour = TaskId::new(2);
    sample.model[pour].deadline = Some(8);
    let mut miss = Miss::new(Rule::Deadline(pour), 2);
    miss.sentences = vec!["It is late.".to_owned(), "It waits.".to_owned()];
    sample.outcome.status = Status::Infeasible;
    sample.outcome.bound = None;
    sample.outcome.unmet.insert(Unmet::default()).misses.push(miss);
    let page = sample.page();
    for text in [terminal_report(&page, None), html_page(&page), svg_chart(&page)] {
        assert!(text.contains("It is late.") && text.contains("the model as given has no schedule"));
        assert!(text.contains("1 hard date by 2 working days") && text.contains("not proved"));
        assert!([">optimal", ">feasible", "status     optimal"].iter().all(|word| !text.contains(word)));
    }
    assert!(marks(&data(&page), 2).contains(&"missed 8-10".to_owned()));
}
