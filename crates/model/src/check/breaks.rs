//! A task works in none of its own breaks or those of the resources that it uses, and one that
//! pauses over breaks pauses at no other time.

use super::{Placed, Violation};
use crate::text::quoted;
use crate::{Interval, Model, Split, Time};

/// The breaks of each resource, prepared once for all tasks.
pub(super) struct Calendars<'a>(Vec<Calendar<'a>>);

struct Calendar<'a> {
    owner: &'a str,
    /// In order, and neither empty nor touching.
    breaks: Vec<Interval>,
}

impl<'a> Calendars<'a> {
    pub(super) fn of(model: &'a Model) -> Self {
        let calendars = model.resources.iter().map(|resource| {
            Calendar::new(&resource.name, resource.as_renewable().map_or(&[], |renewable| &renewable.breaks))
        });
        Self(calendars.collect())
    }

    pub(super) fn check(&self, placed: &Placed<'_>, found: &mut Vec<Violation>) {
        let own = Calendar::new(&placed.task.name, &placed.task.breaks);
        let used = placed.mode.uses.iter().filter(|(_, amount)| *amount > 0).map(|(id, _)| &self.0[id.index()]);
        let calendars = used.chain([&own]).filter(|calendar| !calendar.breaks.is_empty());
        for calendar in calendars.clone() {
            if let Some((time, Interval { start, end })) = placed.pieces().find_map(|piece| calendar.clash(piece)) {
                let owner = quoted(calendar.owner);
                found.push(
                    placed.violation(format_args!("works at {time}, in a break of {owner} from {start} to {end}")),
                );
            }
        }
        if matches!(placed.task.split, Split::OverBreaks)
            && let Some(time) = placed.pauses().find_map(|pause| first_free_instant(calendars.clone(), pause))
        {
            found.push(placed.violation(format_args!("pauses at {time}, but may pause only over breaks")));
        }
    }
}

impl<'a> Calendar<'a> {
    fn new(owner: &'a str, breaks: &[Interval]) -> Self {
        let mut breaks: Vec<_> = breaks.iter().copied().filter(|off| off.start < off.end).collect();
        breaks.sort_unstable();
        breaks.dedup_by(|later, earlier| {
            let joins = later.start <= earlier.end;
            if joins {
                earlier.end = earlier.end.max(later.end);
            }
            joins
        });
        Self { owner, breaks }
    }

    fn first_ending_after(&self, time: Time) -> Option<Interval> {
        self.breaks.get(self.breaks.partition_point(|off| off.end <= time)).copied()
    }

    /// The first instant of `piece` that lies in a break, and that break.
    fn clash(&self, piece: Interval) -> Option<(Time, Interval)> {
        let off = self.first_ending_after(piece.start).filter(|off| off.start < piece.end)?;
        Some((off.start.max(piece.start), off))
    }
}

/// The first instant of `pause` that lies in no calendar's break.
fn first_free_instant<'a>(calendars: impl Iterator<Item = &'a Calendar<'a>> + Clone, pause: Interval) -> Option<Time> {
    let mut time = pause.start;
    while time < pause.end {
        let covering = calendars.clone().filter_map(|it| it.first_ending_after(time)).filter(|off| off.start <= time);
        match covering.map(|off| off.end).max() {
            Some(end) => time = end,
            None => return Some(time),
        }
    }
    None
}
