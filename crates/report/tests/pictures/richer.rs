//! Needs, spans, batches, changeovers, blocking and the like, in each of the reports.

use gantline_model::{Fact, Interval, Link, Model, Need, Placement, Resource, Setup, Sum, Task, Term};
use gantline_report::{Page, html_page, svg_chart, terminal_report};
use serde_json::json;

use crate::html::{data, marks};
use crate::samples::{HOSTILE, Sample};
use crate::svg::assert_shows;

/// `name` is that of a task in a batch and a span, and of somebody who is assigned.
fn pottery(name: &str) -> Sample {
    let mut model = Model::new();
    let ann = model.add_resource(Resource::machine(name).skills(["throw"]).breaks([(9, 11)]).rate(2));
    let bob = model.add_resource(Resource::machine("bob").skills(["throw"]));
    let kiln = Resource::batch("kiln", 4).changeover(Setup::first("clay", 2).cost(5)).setup("clay", "glaze", 1);
    let kiln = model.add_resource(kiln.attached_setups());
    let shelf = model.add_resource(Resource::renewable("shelf", 4).peak_weight(3).breaks([(1, 2)]));
    let clay = model.add_resource(Resource::stock("clay", 1, None).delivery(3, 4).delivery(8, -2).delivery(99, 7));
    let throw = model.add_task(Task::new("throw", 3).needs(Need::skill("throw").count(2)).consumes(clay, 1).due(-2));
    let cups = model.add_task(Task::new(name, 4).uses(kiln, 1).family("clay").latest_start(5));
    let bowls = model.add_task(Task::new("bowls", 4).uses(kiln, 2).family("clay").due_from(9).due(11));
    model.add_task(Task::new("vases", 4).uses(kiln, 4).family("glaze").earliest_end(10));
    let dry = model.add_task(Task::new("dry", 2).uses(shelf, 1).blocking());
    model.add_task(Task::new("wait", 0).needs(Need::any_of([bob])).blocking());
    model.add_task(Task::span("order", [throw, cups]).uses(shelf, 1));
    model.add_link_if(Link::new(throw, cups), [Fact::on(throw, bob)]);
    model.add_link_if(Link::new(dry, bowls), [!Fact::on(throw, bob)]);
    model.objective = Sum::new([(Term::Makespan, 1), (Term::Cost, 2), (Term::Peak, 1)]).into();
    let mut rows =
        [(0, 3), (3, 7), (3, 7), (8, 12), (2, 8), (5, 7), (0, 7)].map(|(start, end)| Placement::new(start, end));
    rows[0].assigned = vec![vec![ann, bob]];
    rows[4].pieces = vec![Interval::new(2, 4)];
    rows[5].assigned = vec![vec![bob]];
    Sample::of(model, rows.map(Some).to_vec())
}

#[test]
fn the_terminal_tells_of_teams_batches_setups_blocking_spans_and_terms() {
    let Sample { model, outcome } = pottery("ann");
    let report = terminal_report(&Page::new(&model, &outcome), None);
    let expected = "\
task   start  end  uses      assigned  batch    setup               blocks  spans
order      0    7  shelf                                                    throw, ann
throw      0    3            ann, bob
dry        2    8  shelf                                            4-8
ann        3    7  kiln                kiln #1  2 on kiln (cost 5)
bowls      3    7  kiln (2)            kiln #1  2 on kiln (cost 5)
wait       5    7            bob                                    5-7
vases      8   12  kiln (4)            kiln #2  1 on kiln

      0                                               12
order │════════════════════════════                    │
throw │████████████                                    │
dry   │        ████████▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒                │
ann   │    ////////████████████████                    │
bowls │    ////////████████████████                    │
wait  │                    ▒▒▒▒▒▒▒▒                    │
vases │                            ////████████████████│

status     optimal (no better schedule exists)
objective  40 (makespan + 2*cost + peak)
terms      makespan 12, cost 11, peak 6
";
    assert!(report.starts_with(expected), "{report}");
}

#[test]
fn those_who_are_assigned_have_lanes_loads_and_breaks() {
    let data = data(&pottery("ann").page());
    assert_eq!(data["groups"][1]["lanes"], json!([[[0, 0, 3], [5, 5, 7]]]));
    assert_eq!(data["loads"][0]["summary"], "peak 1 of 1, 30% used");
    assert_eq!(data["tasks"][0]["calendars"], data["groups"][0]["calendars"]);
    assert_eq!(data["tasks"][6]["calendars"], json!([]), "a span ignores breaks");
}

#[test]
fn spans_holds_and_dates_have_marks_of_their_own() {
    let data = data(&pottery("ann").page());
    assert_eq!(marks(&data, 0), ["work 0-3", "overdue 0-0"]);
    assert_eq!(marks(&data, 2), ["setup 1-3", "work 3-7", "due-from 9-9", "due 11-11"]);
    assert_eq!(marks(&data, 4), ["work 2-4", "blocked 4-8"]);
    assert_eq!(marks(&data, 5), ["blocked 5-7"]);
    assert_eq!(marks(&data, 6), ["span 0-7"]);
    assert_eq!(data["links"].as_array().unwrap().len(), 1, "a link that lapses is not drawn");
}

#[test]
fn loads_show_batches_setups_peaks_and_deliveries() {
    let data = data(&pottery("ann").page());
    assert_eq!(data["loads"][2]["batches"], json!([[3, 7, "ann, bowls"], [8, 12, "vases"]]));
    assert_eq!(data["loads"][2]["setups"], json!([[1, 3], [7, 8]]));
    assert_eq!(data["loads"][3]["peak"], 2);
    assert_eq!(data["loads"][4]["used"], json!([[0, 0], [3, 4], [8, 2]]));
    assert_eq!(data["loads"][4]["summary"], "stock, 1 at first, 2 left");
}

#[test]
fn users_text_stays_text() {
    let mut sample = pottery(HOSTILE);
    let measure = sample.model.add_measure(HOSTILE, []);
    sample.model.objective.ranks[0].terms.push((measure, 1));
    assert!(!html_page(&sample.page()).contains("<b>"));
    assert_shows(
        &svg_chart(&sample.page()),
        &[&format!("{HOSTILE}, bowls"), &format!("{HOSTILE}, bob"), "Span", "Batch", "Peak"],
    );
}
