//! The instants of a model's axis at which a task may work, under any mix of breaks and calendars.
//!
//! Nothing is laid out to a horizon: the size follows the number of breaks and exceptions, and each question costs
//! a binary search or two. The checker has a statement of its own, and does not use this one.

mod layout;
mod shared;

pub use self::layout::{ENDLESS, break_edges};
use self::layout::{Layout, shifted};
pub use self::shared::WorkingTimes;
use crate::{Calendar, Clock, Interval, Time, merge_intervals};

/// One break, or a run of whole weeks.
#[derive(Clone, Copy, Debug)]
struct Block {
    start: Time,
    end: Time,
    /// The working instants before its start, and before its end.
    counts: [Time; 2],
}

impl Block {
    fn is_weeks(&self) -> bool {
        self.counts[0] < self.counts[1]
    }
}

/// Working instants, numbered without gaps. Every instant before time 0 is one, and is its own number.
#[derive(Debug, Default)]
pub struct WorkingTime {
    /// In order and disjoint. Only weeks touch other blocks.
    blocks: Vec<Block>,
    /// The blocks of one week, which begins with work and ends with a break.
    week: Option<Box<Week>>,
}

#[derive(Debug)]
struct Week {
    time: WorkingTime,
    period: Time,
    work: Time,
    longest_shift: Time,
}

impl WorkingTime {
    /// All time outside the breaks, and within the calendar if there is one. The calendar must stop and start
    /// work only between units of the clock.
    pub fn new(breaks: impl IntoIterator<Item = Interval>, calendar: Option<(&Clock, &Calendar)>) -> Self {
        let mut layout = Layout::default();
        if let Some((clock, calendar)) = calendar {
            layout = Layout::new(clock.calendar(), clock.start_at(0), calendar);
            layout.divide(clock.unit_minutes());
        }
        layout.overlay(merge_intervals(breaks));
        let Layout { period, pattern, weeks, singles } = layout;
        let week = (!weeks.is_empty()).then(|| Box::new(Week::new(period, pattern)));
        let mut parts: Vec<(Interval, Time)> = singles.into_iter().map(|off| (off, 0)).collect();
        if let Some(week) = &week {
            parts.extend(weeks.into_iter().map(|run| (run, (run.end - run.start) / period * week.work)));
            parts.sort_unstable();
        }
        let mut time_off = 0;
        let block = |(Interval { start, end }, work): (Interval, Time)| {
            let before = start - time_off;
            time_off += end - start - work;
            Block { start, end, counts: [before, before + work] }
        };
        Self { blocks: parts.into_iter().map(block).collect(), week }
    }

    /// Whether every instant is a working one.
    pub fn is_unbroken(&self) -> bool {
        self.blocks.is_empty()
    }

    /// The number of the first working instant from `time` on.
    pub fn count(&self, time: Time) -> Time {
        let begun = &self.blocks[..self.blocks.partition_point(|block| block.start < time)];
        match (begun.last(), &self.week) {
            (None, _) => time,
            (Some(block), Some(week)) if time < block.end && block.is_weeks() => {
                let passed = time - block.start;
                block.counts[0] + passed / week.period * week.work + week.time.count(passed % week.period)
            }
            (Some(block), _) => block.counts[1] + (time - block.end).max(0),
        }
    }

    /// The working instant with this number: [`ENDLESS`] or more if there is none.
    pub fn instant(&self, count: Time) -> Time {
        let begun = &self.blocks[..self.blocks.partition_point(|block| block.counts[0] <= count)];
        match (begun.last(), &self.week) {
            (None, _) => count,
            (Some(block), Some(week)) if count < block.counts[1] => {
                let worked = count - block.counts[0];
                block.start + worked / week.work * week.period + week.time.instant(worked % week.work)
            }
            (Some(block), _) => block.end + count - block.counts[1],
        }
    }

    /// Whether `time` is a working instant.
    pub fn works_at(&self, time: Time) -> bool {
        self.count(time + 1) > self.count(time)
    }

    /// The end of `work` units, which is positive, that start at `start` or as soon after it as they can.
    pub fn end_of(&self, start: Time, work: Time) -> Time {
        self.instant(self.count(start) + work - 1) + 1
    }

    /// The whole break that holds the instant `time`.
    fn break_at(&self, time: Time) -> Interval {
        let next = self.count(time);
        Interval::new(self.instant(next - 1) + 1, self.instant(next))
    }

    /// The first break that ends after `time`, and the block in which that was found.
    fn next_in_block(&self, time: Time) -> Option<(Interval, &Block)> {
        let block = self.blocks.get(self.blocks.partition_point(|block| block.end <= time))?;
        let Some(week) = &self.week else { return Some((Interval::new(block.start, block.end), block)) };
        let mut inside = block.start;
        if block.is_weeks() {
            let into_week = (time - block.start).max(0) % week.period;
            inside = shifted(week.time.next_break(into_week)?, time.max(block.start) - into_week).start;
        }
        Some((self.break_at(inside), block))
    }

    /// The last break that starts before `time`, and the block in which that was found.
    fn previous_in_block(&self, time: Time) -> Option<(Interval, &Block)> {
        let block = self.blocks[..self.blocks.partition_point(|block| block.start < time)].last()?;
        let Some(week) = &self.week else { return Some((Interval::new(block.start, block.end), block)) };
        let mut inside = block.end - 1;
        if block.is_weeks() && time < block.end {
            let into_week = (time - block.start) % week.period;
            inside = match week.time.previous_break(into_week) {
                Some(off) => off.start + time - into_week,
                None if time - into_week > block.start => time - into_week - 1,
                None => return self.previous_in_block(block.start),
            };
        }
        Some((self.break_at(inside), block))
    }

    /// The first break that ends after `time`.
    pub fn next_break(&self, time: Time) -> Option<Interval> {
        self.next_in_block(time).map(|found| found.0)
    }

    /// The last break that starts before `time`.
    pub fn previous_break(&self, time: Time) -> Option<Interval> {
        self.previous_in_block(time).map(|found| found.0)
    }

    /// The breaks that meet `[from, to)`, whole and in order.
    pub fn breaks_within(&self, from: Time, to: Time) -> impl Iterator<Item = Interval> + Clone {
        std::iter::successors(self.next_break(from), |off| self.next_break(off.end))
            .take_while(move |off| off.start < to)
    }

    /// At least the number of breaks before `time`, found without visiting them.
    pub fn most_breaks_before(&self, time: Time) -> i64 {
        let weekly = self.week.as_ref().map_or(0, |week| (time / week.period + 1) * week.time.blocks.len() as i64);
        self.blocks.len() as i64 + weekly
    }

    /// About the most weekly breaks that `work` units pause over.
    pub fn weekly_pauses(&self, work: Time) -> i64 {
        self.week.as_ref().map_or(0, |week| (work / week.work + 1) * week.time.blocks.len() as i64)
    }

    /// Whether no shift between two breaks of the block is as long as `length`.
    fn has_no_room(&self, block: &Block, length: Time) -> bool {
        block.is_weeks() && self.week.as_ref().is_some_and(|week| week.longest_shift < length)
    }

    /// The first start from `earliest` on that has no break within `length`: [`ENDLESS`] or more if there is none.
    pub fn first_gap(&self, earliest: Time, length: Time) -> Time {
        let mut start = earliest;
        while let Some((off, block)) = self.next_in_block(start).filter(|(off, _)| off.start < start + length) {
            start = if self.has_no_room(block, length) { block.end.max(off.end) } else { off.end };
        }
        start
    }

    /// The last end up to `latest` that has no break within `length` before it.
    pub fn last_gap(&self, latest: Time, length: Time) -> Time {
        let mut end = latest;
        while let Some((off, block)) = self.previous_in_block(end).filter(|(off, _)| off.end > end - length) {
            let first = self.has_no_room(block, length).then(|| self.next_break(block.start)).flatten();
            end = first.unwrap_or(off).start;
        }
        end
    }

    /// The pieces of a task that starts and ends in working time; none if it meets no break.
    pub fn pieces(&self, start: Time, end: Time) -> Vec<Interval> {
        let mut pieces = Vec::new();
        let mut from = start;
        for off in self.breaks_within(start, end).filter(|_| start < end) {
            pieces.push(Interval::new(from, off.start));
            from = off.end;
        }
        if !pieces.is_empty() {
            pieces.push(Interval::new(from, end));
        }
        pieces
    }

    /// From this time on it repeats with its [`period`](Self::period).
    pub fn repeats_from(&self) -> Time {
        self.blocks.last().map_or(0, |last| if last.end >= ENDLESS { last.start } else { last.end })
    }

    /// The length of its week, or 1 if in the end it always works or never does.
    pub fn period(&self) -> Time {
        self.week.as_ref().map_or(1, |week| week.period)
    }

    /// Once it repeats, `work` units that pause only over breaks last no longer than this.
    pub fn longest_span(&self, work: Time) -> Time {
        self.week.as_ref().map_or(work, |week| (work / week.work + 1).saturating_mul(week.period))
    }
}

impl Week {
    fn new(period: Time, breaks: Vec<Interval>) -> Self {
        let shift_starts = [0].into_iter().chain(breaks.iter().map(|off| off.end));
        let longest_shift = shift_starts.zip(&breaks).map(|(start, off)| off.start - start).fold(0, Time::max);
        let time = WorkingTime::new(breaks, None);
        Self { work: time.count(period), time, period, longest_shift }
    }
}
