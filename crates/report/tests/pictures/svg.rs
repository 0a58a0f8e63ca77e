//! The SVG file, as an XML parser reads it.

use gantline_model::{Duration, Model, Task, TaskId};
use gantline_report::{Page, svg_chart};
use roxmltree::Document;

use crate::samples::{HOSTILE, Sample, chain, infeasible, pauses_and_setups, site};

fn texts(svg: &str) -> Vec<String> {
    let document = Document::parse(svg).unwrap();
    let texts = document.descendants().filter(|node| node.has_tag_name("text"));
    texts.filter_map(|node| node.text()).map(str::to_owned).collect()
}

/// The left edge and the width of the first rectangle of a class.
fn extent(svg: &str, class: &str) -> [f64; 2] {
    let document = Document::parse(svg).unwrap();
    let node = document.descendants().find(|node| node.attribute("class") == Some(class)).unwrap();
    ["x", "width"].map(|name| node.attribute(name).unwrap().parse().unwrap())
}

pub fn assert_shows(svg: &str, expected: &[&str]) {
    let texts = texts(svg);
    for text in expected {
        assert!(texts.iter().any(|it| it == text), "{text} is not among {texts:?}");
    }
}

#[test]
fn shows_the_verdict_the_tasks_and_the_load() {
    let svg = svg_chart(&site("pour").with_dates().page());
    let headline = "Finishes on 2027-03-12, after 10 working days";
    assert_shows(&svg, &[headline, "dig", "2027-03-01 – 2027-03-05", "Mon 8", "left out", "peak 4 of 4, 68% used"]);
    assert!(!svg.contains("var(") && !svg.contains("<script"));
}

#[test]
fn users_text_stays_text() {
    let sample = site(HOSTILE);
    assert_shows(&svg_chart(&Page { title: "a & b\u{ffff}\0", ..sample.page() }), &[HOSTILE, r"a & b\u{ffff}\u{0}"]);
    assert_shows(&svg_chart(&infeasible(HOSTILE).page()), &["No schedule exists", HOSTILE]);
}

#[test]
fn the_legend_names_only_what_occurs() {
    let svg = svg_chart(&pauses_and_setups().page());
    assert_shows(&svg, &["Setup", "Break", "Paused", "Milestone"]);
    assert!(!texts(&svg).iter().any(|text| ["Slack", "Deadline", "Link"].contains(&text.as_str())));
}

#[test]
fn an_uncertain_task_is_solid_only_for_its_best_case() {
    let mut model = Model::new();
    model.add_task(Task::new("grow", Duration::Uncertain { best: 2, worst: 6 }));
    let svg = svg_chart(&Sample::new(model, &[&[(0, 6)]]).page());
    let ([left, sure], [from, unsure]) = (extent(&svg, "work"), extent(&svg, "uncertain"));
    assert!((left + sure - from).abs() <= 1.0 && (unsure - 2.0 * sure).abs() <= 3.0);
    assert_shows(&svg, &["Sure to finish by time 6"]);
}

#[test]
fn many_tasks_share_the_rows_of_an_overview() {
    let height = |count| {
        let sample = chain(count);
        let svg = svg_chart(&Page { critical_chain: &[TaskId::new(0)], ..sample.page() });
        assert_shows(&svg, &[&format!("{count} tasks")]);
        Document::parse(&svg).unwrap().root_element().attribute("height").unwrap().to_owned()
    };
    assert_eq!(height(400), height(4000));
}

#[test]
fn a_schedule_in_which_no_time_passes_can_be_drawn() {
    let mut model = Model::new();
    model.add_task(Task::new("sign", 0));
    for sample in [Sample::new(model, &[&[(0, 0)]]).with_dates(), Sample::new(Model::new(), &[])] {
        let svg = svg_chart(&sample.page());
        assert!(!texts(&svg).is_empty() && !svg.contains("NaN") && !svg.contains("inf"));
    }
}
