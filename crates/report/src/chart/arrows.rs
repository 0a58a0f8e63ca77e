//! What one task waits for from another.

use std::collections::{BTreeSet, HashSet};

use gantline_model::{Link, LinkType, Point, Schedule, TaskId};

use crate::Page;
use crate::times::Times;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Cause {
    Link,
    /// A link between neighbours in the critical chain.
    Chain,
    /// Neighbours in the critical chain with no link between them.
    Wait,
    /// A pair of the plan.
    Plan,
}

impl Cause {
    pub(crate) const ALL: [Self; 4] = [Self::Link, Self::Chain, Self::Wait, Self::Plan];

    /// Its class in `chart.css`, and its entry in the legend.
    pub(crate) fn class_and_legend(self) -> (&'static str, &'static str) {
        match self {
            Self::Link => ("link", "Link"),
            Self::Chain => ("chain", "Critical link"),
            Self::Wait => ("wait", "Waits for a resource"),
            Self::Plan => ("plan", "Order added by the plan"),
        }
    }
}

pub(crate) struct Arrow {
    pub(crate) from: TaskId,
    pub(crate) to: TaskId,
    pub(crate) points: (Point, Point),
    pub(crate) cause: Cause,
    /// How it differs from a plain finish-to-start link.
    pub(crate) remark: String,
}

/// The arrows between present tasks.
pub(super) fn of(page: &Page<'_>, schedule: &Schedule) -> Vec<Arrow> {
    let chain: BTreeSet<_> = page.critical_chain.windows(2).map(|pair| (pair[0], pair[1])).collect();
    let mut joined = HashSet::new();
    let mut arrows = Vec::new();
    let conditional = page.model.conditional_links.iter();
    let in_force = conditional.filter(|it| it.when.iter().all(|fact| fact.holds(page.model, schedule)));
    for link in page.model.links.iter().chain(in_force.map(|it| &it.link)) {
        let (from, to) = (link.from, link.to);
        // A maximum lag holds back the first task for the sake of the second.
        let pairs = [Some((from, to)), link.max.map(|_| (to, from))];
        let in_chain = pairs.into_iter().flatten().find(|pair| chain.contains(pair));
        joined.extend(in_chain);
        let cause = if in_chain.is_some() { Cause::Chain } else { Cause::Link };
        arrows.push(Arrow { from, to, points: link.kind.points(), cause, remark: remark(Times::of(page.model), link) });
    }
    let added = |(from, to), cause, remark: &str| {
        // A task may wait for only part of another, such as a lower criticality level.
        let overlaps = schedule.get(from).zip(schedule.get(to)).is_some_and(|(first, then)| then.start < first.end);
        let points = (if overlaps { Point::Start } else { Point::Finish }, Point::Start);
        Arrow { from, to, points, cause, remark: remark.to_owned() }
    };
    for &pair in schedule.order.iter().flatten() {
        let is_in_chain = chain.contains(&pair) && joined.insert(pair);
        arrows.push(added(pair, if is_in_chain { Cause::Wait } else { Cause::Plan }, "by the plan"));
    }
    let unlinked = chain.into_iter().filter(|pair| !joined.contains(pair));
    arrows.extend(unlinked.map(|pair| added(pair, Cause::Wait, "for a resource")));
    arrows.retain(|arrow| schedule.get(arrow.from).is_some() && schedule.get(arrow.to).is_some());
    arrows
}

fn remark(times: Times<'_>, link: &Link) -> String {
    let kind = match link.kind {
        LinkType::FinishToStart => None,
        LinkType::StartToStart => Some("start to start"),
        LinkType::FinishToFinish => Some("finish to finish"),
        LinkType::StartToFinish => Some("start to finish"),
    };
    let lag = match (link.min, link.max) {
        (0, None) => None,
        (min, None) => Some(format!("lag {}", times.length(min))),
        (min, Some(max)) if min == max => Some(format!("lag exactly {}", times.length(min))),
        (min, Some(max)) => Some(format!("lag {} to {}", times.length(min), times.length(max))),
    };
    kind.into_iter().chain(lag.as_deref()).collect::<Vec<_>>().join(", ")
}
