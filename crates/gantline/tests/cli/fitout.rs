//! The plan of `docs/plan-under-way.md`.

use crate::support::run;

pub const FITOUT: &str = "examples/fitout.xml";

#[test]
fn the_report_on_a_plan_under_way_tells_of_its_progress_and_its_chain() {
    let report = run(&["solve", FITOUT, "--threads=1", "--work-limit=100000"]).exits(0).stdout;
    for told in ["finished", "50% done", "Moved: ", "Critical chain: ", "busy with"] {
        assert!(report.contains(told), "{told}: {report}");
    }
}
