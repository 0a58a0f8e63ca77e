//! The lag of each link between two present tasks lies within its limits.

use super::Violation;
use super::rule::holds;
use crate::text::quoted;
use crate::{Model, Point, Schedule};

pub(super) fn check(model: &Model, schedule: &Schedule, found: &mut Vec<Violation>) {
    let in_force = model.conditional_links.iter().filter(|it| it.when.iter().all(|&fact| holds(model, schedule, fact)));
    for link in model.links.iter().chain(in_force.map(|it| &it.link)) {
        let (Some(from), Some(to)) = (schedule.get(link.from), schedule.get(link.to)) else { continue };
        let (from_point, to_point) = link.kind.points();
        let from_time = from.time(from_point);
        let to_time = to.time(to_point);
        let lag = i128::from(to_time) - i128::from(from_time);
        let (side, limit) = match link.max {
            _ if lag < i128::from(link.min) => ("least", link.min),
            Some(max) if lag > i128::from(max) => ("most", max),
            _ => continue,
        };
        found.push(Violation(format!(
            "{} {} at {from_time} and {} {} at {to_time}: a lag of {lag}, where their link asks for at {side} {limit}",
            quoted(&model[link.from].name),
            verb(from_point),
            quoted(&model[link.to].name),
            verb(to_point),
        )));
    }
}

fn verb(point: Point) -> &'static str {
    match point {
        Point::Start => "starts",
        Point::Finish => "ends",
    }
}
