//! The page's text, and the data that its scripts draw.

use gantline_model::{Model, Resource, Task, TaskId};
use gantline_report::{Page, Step, html_page};
use serde_json::{Value, json};

use crate::samples::{HOSTILE, Sample, infeasible, levels, pauses_and_setups, site};

pub fn data(page: &Page<'_>) -> Value {
    let html = html_page(page);
    let (_, rest) = html.split_once(r#"id="chart-data">"#).unwrap();
    serde_json::from_str(rest.split_once("</script>").unwrap().0).unwrap()
}

/// A task's marks, such as `work 0-5`.
pub fn marks(data: &Value, task: usize) -> Vec<String> {
    let kind = |mark: &Value| data["kinds"][mark[0].as_u64().unwrap() as usize]["name"].as_str().unwrap();
    let marks = data["tasks"][task]["marks"].as_array().unwrap();
    marks.iter().map(|mark| format!("{} {}-{}", kind(mark), mark[1], mark[2])).collect()
}

#[test]
fn refers_to_nothing_outside_itself() {
    let html = html_page(&site("pour").page()).replace("http://www.w3.org/2000/svg", "").replace("url(#", "");
    for reference in ["http:", "https:", "src=", "href=", "url(", "@import", "fetch("] {
        assert!(!html.contains(reference), "{reference}");
    }
}

#[test]
fn users_text_stays_text() {
    let (sample, notes) = (site(HOSTILE), [HOSTILE.to_owned()]);
    let page = Page { title: HOSTILE, notes: &notes, ..sample.page() };
    for html in [html_page(&page), html_page(&infeasible(HOSTILE).page())] {
        assert!(!html.contains("<b>") && html.contains("<li>&lt;/script&gt;&lt;b&gt;=1+1</li>"));
    }
    assert_eq!(data(&page)["tasks"][1]["name"], HOSTILE);
}

#[test]
fn without_a_schedule_it_says_why_and_has_no_chart() {
    let html = html_page(&infeasible("the only crane is busy").page());
    assert!(html.contains("No schedule exists") && html.contains("<li>the only crane is busy</li>"));
    assert!(!html.contains("<script"));
}

#[test]
fn dates_skip_the_weekend() {
    let sample = site("pour").with_dates();
    assert!(html_page(&sample.page()).contains("Finishes on 2027-03-12, after 10 working days"));
    let data = data(&sample.page());
    assert_eq!(data["tasks"][1]["when"], "2027-03-08 – 2027-03-12");
    let days = &data["scales"][0];
    assert_eq!([&days["ticks"][4], &days["ticks"][5]], [&json!([4, "Fri 5"]), &json!([5, "Mon 8"])]);
    assert_eq!(days["headings"], json!([[0, "Mar 2027"]]));
}

#[test]
fn shows_slack_and_how_each_critical_task_holds_up_the_next() {
    let sample = site("pour");
    let chain = [2, 0, 1].map(TaskId::new);
    let data = data(&Page { slack: &[Some(0), Some(0), Some(7), None], critical_chain: &chain, ..sample.page() });
    assert_eq!(marks(&data, 1), ["work 5-10", "deadline 10-10"]);
    assert_eq!(marks(&data, 2), ["slack 3-10", "work 1-3"]);
    assert_eq!((marks(&data, 3).len(), &data["tasks"][3]["when"]), (0, &json!("left out")));
    let link = |index: usize| json!(["from", "to", "kind", "remark"].map(|key| &data["links"][index][key]));
    assert_eq!([link(0), link(1)], [json!([0, 1, "chain", "lag 0 to 3"]), json!([2, 0, "wait", "for a resource"])]);
}

#[test]
fn pauses_breaks_and_setups_are_told_apart() {
    let data = data(&pauses_and_setups().page());
    assert_eq!(marks(&data, 0), ["work 0-1", "work 2-3", "held 1-2"]);
    assert_eq!(marks(&data, 1), ["setup 4-6", "work 6-8"]);
    assert_eq!(marks(&data, 2), ["work 0-2", "work 4-6", "pause 2-4"]);
    assert_eq!(marks(&data, 4), ["milestone 8-8"]);
    assert_eq!((&data["calendars"], &data["tasks"][0]["calendars"]), (&json!([[[1, 2]]]), &json!([0])));
    assert_eq!(data["loads"][0]["summary"], "peak 1 of 1, 57% used");
    // Another task runs in the pause of one that gives the server up.
    assert_eq!(data["groups"][1]["lanes"], json!([[[2, 0, 2], [3, 2, 4], [2, 4, 6]]]));
}

#[test]
fn a_task_under_the_upper_levels_of_another_shares_its_lane_and_adds_no_load() {
    let data = data(&levels().page());
    assert_eq!(marks(&data, 0), ["work 0-2", "reserve 0-4", "reserve 0-6"]);
    assert_eq!(data["groups"][0]["lanes"], json!([[[0, 0, 6], [1, 2, 4]]]));
    assert_eq!(data["loads"][0]["used"], json!([[0, 1]]));
}

#[test]
fn each_kind_of_resource_has_its_own_measure() {
    let mut model = Model::new();
    let crew = model.add_resource(Resource::renewable("crew", 3).change(5, 6, 2));
    let parts = model.add_resource(Resource::stock("parts", 5, None));
    let hours = model.add_resource(Resource::energy("hours", 4, 20));
    let oven = model.add_resource(Resource::state("oven"));
    model.add_task(Task::new("a", 5).uses(crew, 2).uses(hours, 3).produces(parts, 1).states(oven, ["hot", "warm"]));
    model.add_task(Task::new("b", 4).uses(crew, 1).consumes(parts, 4).states(oven, ["hot"]));
    model.add_task(Task::new("c", 1).provides(crew, 2));
    let data = data(&Sample::new(model, &[&[(0, 5)], &[(3, 7)], &[(0, 1)]]).page());
    let loads = &data["loads"];
    assert_eq!(loads[0]["used"], json!([[0, 2], [3, 3], [5, 1]]));
    assert_eq!(loads[0]["capacity"], json!([[0, 5], [1, 3], [5, 2], [6, 3]]));
    assert_eq!(loads[0]["summary"], "peak 3 of 5, 64% used");
    assert_eq!(loads[1]["used"], json!([[0, 5], [3, 1], [5, 2]]));
    assert_eq!(loads[2]["used"], json!([[0, 12], [4, 3]]));
    assert_eq!(loads[3]["states"], json!([[0, 3, "hot or warm"], [3, 7, "hot"]]));
    assert_eq!(data["groups"][0]["lanes"], json!([[[0, 0, 5]], [[1, 3, 7]]]));
}

#[test]
fn the_history_shows_only_if_there_is_one() {
    let sample = site("pour");
    let history = [Step { seconds: 0.1, objective: Some(14), bound: Some(5) }];
    assert!(html_page(&Page { history: &history, ..sample.page() }).contains(r#"<circle class="objective-dot""#));
    assert!(!html_page(&sample.page()).contains("How the search went"));
}
