//! The front of a schedule that grows only at its end: when each lane is free, and after which task.

use std::hint::select_unpredictable;

use gantline_model::{Interval, Time};

use super::layout::{Hold, Layout, NOBODY, Way};
use crate::local::weights::cost_of_end;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Lane {
    pub free: Time,
    pub task: u32,
    pub family: u32,
}

/// The times of a task, and what they cost.
#[derive(Clone, Copy, Default)]
pub struct Row {
    pub start: Time,
    pub end: Time,
    /// Its part of the objective's sums.
    pub cost: f64,
    /// By how much it breaks hard rules.
    pub overrun: Time,
    /// The time that it takes from its machines, with setups.
    pub load: Time,
    /// The task that it waits for, and whether it does so for a resource.
    pub cause: u32,
    pub is_queued: bool,
}

pub struct Front {
    /// The lanes of a crew are kept by rising time.
    pub lanes: Vec<Lane>,
    /// For each calendar, the stretch of work that was last met.
    shifts: Vec<Interval>,
}

/// The least start that a task's predecessors allow, and the one that says so.
fn by_links(layout: &Layout, rows: &[Row], task: usize, way: &Way) -> (Time, u32) {
    let times = layout.predecessors[task].iter().map(|lag| {
        let other = &rows[lag.other as usize];
        let time = lag.lag + if lag.from_start { other.start } else { other.end };
        (time - if lag.to_end { way.length } else { 0 }, lag.other)
    });
    times.max().unwrap_or((0, NOBODY))
}

impl Front {
    pub fn new(layout: &Layout) -> Self {
        Self {
            lanes: vec![Lane { free: 0, task: NOBODY, family: 0 }; layout.lane_count],
            shifts: vec![Interval::new(0, 0); layout.calendars.len()],
        }
    }

    /// The row of a task that is put behind the front. `rows` has those of its predecessors.
    #[inline(always)]
    pub fn time(&mut self, layout: &Layout, rows: &[Row], task: usize, way: &Way) -> Row {
        let dates = &layout.dates[task];
        let (ready, cause) = match dates.only_before {
            Some((other, lag)) => (rows[other as usize].end + lag, other),
            None => by_links(layout, rows, task, way),
        };
        let cause = if ready >= dates.release && cause < layout.len() as u32 { cause } else { NOBODY };
        let mut row = Row { start: ready.max(dates.release), cost: way.cost, cause, ..Row::default() };
        if let Some(hold) = &way.only {
            self.queue(layout, hold, way, &mut row);
        } else {
            layout.machines(way).iter().for_each(|hold| self.queue(layout, hold, way, &mut row));
            for demand in layout.crews(way) {
                let lane = self.lanes[(demand.first_lane + demand.amount - 1) as usize];
                row.cause = select_unpredictable(lane.free > row.start, lane.task, row.cause);
                row.start = row.start.max(lane.free);
            }
        }
        row.is_queued = row.cause != cause;
        row.end = row.start + way.length;
        if let Some(shift) = self.shifts.get_mut(way.calendar as usize)
            && (row.start < shift.start || row.end > shift.end)
        {
            (row.start, row.end) =
                layout.calendars[way.calendar as usize].fit(row.start, way.length, dates.pauses, shift);
        }
        row.cost += cost_of_end(dates.prices, dates.due, row.end);
        if dates.earliness.1 > 0.0 {
            row.cost += dates.earliness.1 * (dates.earliness.0 - row.end).max(0) as f64;
        }
        row.overrun += (row.end - dates.deadline).clamp(0, 1 << 40);
        row
    }

    #[inline(always)]
    fn queue(&self, layout: &Layout, hold: &Hold, way: &Way, row: &mut Row) {
        let lane = self.lanes[hold.lane as usize];
        let changeover = layout.changeovers[(hold.changeovers + lane.family) as usize];
        row.cause = select_unpredictable(lane.free + changeover.time >= row.start, lane.task, row.cause);
        row.start = row.start.max(lane.free + changeover.time);
        row.cost += f64::from(changeover.cost);
        row.overrun += Time::from(changeover.overrun);
        row.load += changeover.time + way.length;
    }

    /// Of a crew it takes the lanes that came free last, which leaves the most room to others.
    #[inline(always)]
    pub fn advance(&mut self, layout: &Layout, task: u32, way: &Way, row: &Row) {
        if let Some(hold) = &way.only {
            self.lanes[hold.lane as usize] = Lane { free: row.end, task, family: hold.family };
            return;
        }
        for hold in layout.machines(way) {
            self.lanes[hold.lane as usize] = Lane { free: row.end, task, family: hold.family };
        }
        for demand in layout.crews(way) {
            let lanes = &mut self.lanes[demand.first_lane as usize..][..demand.units as usize];
            let amount = demand.amount as usize;
            let mut next = amount;
            while next < lanes.len() && lanes[next].free <= row.start {
                next += 1;
            }
            while next < lanes.len() && lanes[next].free < row.end {
                lanes[next - amount] = lanes[next];
                next += 1;
            }
            lanes[next - amount..next].fill(Lane { free: row.end, task, family: 0 });
        }
    }
}
