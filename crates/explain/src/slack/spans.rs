//! Spans follow their members.

use gantline_model::{Model, Point, Schedule};

use super::network::{Hull, Network, Spot};

/// Call it before any other arc is added.
pub fn add(model: &Model, schedule: &Schedule, network: &mut Network) {
    for span in model.spans_bottom_up() {
        let Some(at) = schedule.get(span) else { continue };
        let members = || model[span].spans.iter().filter_map(|&it| Some((it.index(), schedule.get(it)?)));
        let opener = members().find(|(_, it)| it.start == at.start).map(|(task, _)| Spot::start(task, at.start));
        let closer = members().find(|(_, it)| it.end == at.end).map(|(task, _)| Spot::finish(task, at.end));
        let Some((opener, closer)) = opener.zip(closer) else { continue };
        let (before, after) = (network.add_marker(at.start), network.add_marker(at.end));
        for (task, it) in members() {
            network.order(before, Spot::start(task, it.start), 0);
            network.order(Spot::finish(task, it.end), after, 0);
        }
        let hull = Hull { opener: network.upper(opener), closer: network.lower(closer), before, after };
        network.hulls.insert(span.index(), hull);

        let (start, end) = (Spot::start(span.index(), at.start), Spot::finish(span.index(), at.end));
        let limit = network.limits[span.index()];
        network.hold(start, at.start + limit.of(Point::Start));
        network.hold(end, at.end + limit.of(Point::Finish));
        let mut held = at.uses(&model[span]).filter_map(|(id, _)| model[id].as_renewable()).peekable();
        if held.peek().is_some() {
            // It neither joins nor leaves the sequence on a resource, and costs no more.
            network.order(start, end, (at.end - at.start).min(1));
            if at.start == at.end || held.any(|rule| rule.rate > 0) {
                network.order(end, start, at.start - at.end);
            }
        }
    }
}

/// Puts each span around its members.
pub fn fit(model: &Model, schedule: &mut Schedule) {
    for span in model.spans_bottom_up() {
        let members = model[span].spans.iter().filter_map(|&member| schedule.get(member));
        let extent = members.map(|at| (at.start, at.end)).reduce(|all, one| (all.0.min(one.0), all.1.max(one.1)));
        if let Some((at, extent)) = schedule.tasks[span.index()].as_mut().zip(extent) {
            (at.start, at.end) = extent;
        }
    }
}
