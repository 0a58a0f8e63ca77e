//! The front of a schedule that grows only at its end: when each lane is free, and after which task.

use gantline_model::{Interval, Time};

use super::layout::{Dates, Layout, NOBODY, Way};
use crate::problem::project::FOREVER;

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
        let mut ready = dates.release;
        let mut cause = NOBODY;
        for lag in &layout.predecessors[task] {
            let other = &rows[lag.other as usize];
            let time = if lag.from_start { other.start } else { other.end } + lag.lag;
            let time = time - if lag.to_end { way.length } else { 0 };
            cause = if time >= ready { lag.other } else { cause };
            ready = ready.max(time);
        }
        let mut row = Row { start: ready, cost: way.cost, cause, ..Row::default() };
        for hold in layout.machines(way) {
            let lane = self.lanes[hold.lane as usize];
            let changeover = layout.changeovers[(hold.changeovers + lane.family) as usize];
            row.cause = if lane.free + changeover.time >= row.start { lane.task } else { row.cause };
            row.start = row.start.max(lane.free + changeover.time);
            row.cost += f64::from(changeover.cost);
            row.overrun += Time::from(changeover.overrun);
            row.load += changeover.time + way.length;
        }
        for demand in layout.crews(way) {
            let lane = self.lanes[(demand.first_lane + demand.amount - 1) as usize];
            row.cause = if lane.free > row.start { lane.task } else { row.cause };
            row.start = row.start.max(lane.free);
        }
        row.is_queued = row.cause != cause;
        row.end = row.start + way.length;
        if let Some(shift) = self.shifts.get(way.calendar as usize)
            && (row.start < shift.start || row.end > shift.end)
        {
            (row.start, row.end) = self.around_breaks(layout, dates, way, row.start);
        }
        let (weights, lateness) = (&layout.weights, (row.end - dates.due).max(0));
        if lateness > 0 {
            row.cost += dates.weight * (weights.tardiness * lateness as f64 + weights.late);
        }
        row.cost += dates.weight * weights.completion * row.end as f64;
        row.overrun += (row.end - dates.deadline).clamp(0, 1 << 40);
        row
    }

    /// A task that never finds working time gets times beyond every deadline.
    #[inline(never)]
    fn around_breaks(&mut self, layout: &Layout, dates: &Dates, way: &Way, ready: Time) -> (Time, Time) {
        let calendar = &layout.calendars[way.calendar as usize];
        let start = calendar.first_gap(ready.min(FOREVER / 4), if dates.pauses { 1 } else { way.length });
        if start >= FOREVER / 4 {
            return (FOREVER / 4, FOREVER / 4);
        }
        let shift_end = calendar.next_break(start).map_or(FOREVER, |off| off.start);
        let shift_start = calendar.previous_break(start).map_or(0, |off| off.end);
        self.shifts[way.calendar as usize] = Interval::new(shift_start, shift_end);
        let end = if start + way.length <= shift_end { start + way.length } else { calendar.end_of(start, way.length) };
        (start, end.min(FOREVER / 4))
    }

    /// Of a crew it takes the lanes that came free last, which leaves the most room to others.
    #[inline(always)]
    pub fn advance(&mut self, layout: &Layout, task: u32, way: &Way, row: &Row) {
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
