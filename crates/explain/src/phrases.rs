//! Names, times and lists as they stand in a sentence.

use gantline_model::exhaustive::DurationCase;
use gantline_model::{
    Calendar, Delivery, Duration, ENDLESS, Eligible, Interval, Model, Need, ResourceId, ResourceKind, Setup, TaskId,
    Time, WorkingTime, quoted,
};

/// The most intervals, setups or states that one sentence lists.
pub const MOST_DETAILS: usize = 4;

#[derive(Clone, Copy)]
pub struct Phrases<'a>(pub &'a Model);

impl Phrases<'_> {
    /// A helper is told as what it stands for.
    pub fn task(self, task: TaskId) -> String {
        let model = self.0;
        let name = |task: TaskId| quoted(&model[task].name);
        if !model[task].helper {
            return name(task);
        }
        if let Some(span) = model.tasks.iter().find(|span| span.spans.contains(&task)) {
            return format!("one end of {}", quoted(&span.name));
        }
        let from = model.links.iter().find(|link| link.to == task).map(|link| name(link.from));
        let to = model.links.iter().find(|link| link.from == task).map(|link| name(link.to));
        let ends = [from.map(|name| format!(" from {name}")), to.map(|name| format!(" to {name}"))];
        format!("the lag{}", ends.into_iter().flatten().collect::<String>())
    }

    pub fn resource(self, resource: ResourceId) -> String {
        quoted(&self.0[resource].name)
    }

    /// The tasks of a `one_of` list.
    pub fn choices(self, index: usize) -> String {
        match &self.0.one_of[index][..] {
            [] => "an empty list of tasks".to_owned(),
            tasks => list(tasks.iter().map(|&task| self.task(task)), 2 * MOST_DETAILS, "and"),
        }
    }

    /// What follows "needs".
    pub fn need(self, need: &Need) -> String {
        let count = need.count;
        let who = match &need.eligible {
            Eligible::AnyOf(resources) if resources.is_empty() => format!("{count} of no resources"),
            Eligible::AnyOf(resources) => format!("{count} of {}", self.resources(resources)),
            Eligible::Skill(skill) => format!("{count} with the skill {}", quoted(skill)),
        };
        if need.amount == 1 { who } else { format!("{who} ({} units of each)", need.amount) }
    }

    /// Nothing for a task with one mode.
    pub fn in_mode(self, task: TaskId, mode: usize) -> String {
        if self.0[task].modes.len() > 1 { format!(" in {}", self.mode(task, mode)) } else { String::new() }
    }

    pub fn delivery(self, resource: ResourceId, index: usize) -> Option<Delivery> {
        let ResourceKind::Stock(stock) = &self.0[resource].kind else { return None };
        stock.deliveries.get(index).copied()
    }

    pub fn span(self, length: Time) -> String {
        self.0.clock.as_ref().map_or_else(|| length.to_string(), |clock| clock.span_text(length))
    }

    pub fn start(self, time: Time) -> String {
        match &self.0.clock {
            Some(clock) if clock.has_dates() => clock.start_text(time),
            Some(clock) => format!("{} from the start", clock.span_text(time)),
            None => time.to_string(),
        }
    }

    pub fn end(self, time: Time) -> String {
        self.0.clock.as_ref().filter(|clock| clock.has_dates()).map_or_else(|| self.start(time), |it| it.end_text(time))
    }

    pub fn interval(self, Interval { start, end }: Interval) -> String {
        if !self.0.clock.as_ref().is_some_and(|clock| clock.has_dates()) {
            return format!("from {start} to {end}");
        }
        let (start, end) = (self.start(start), self.end(end));
        if start == end { format!("on {start}") } else { format!("from {start} to {end}") }
    }

    /// The first few that take time and end after `from`, or the first few of all if there are none.
    pub fn intervals(self, intervals: &[Interval], from: Time) -> String {
        let mut intervals: Vec<_> = intervals.iter().copied().filter(|it| it.start < it.end).collect();
        intervals.sort_unstable();
        let first = intervals.iter().position(|interval| interval.end > from).unwrap_or(0);
        intervals.rotate_left(first);
        list(intervals.into_iter().map(|interval| self.interval(interval)), MOST_DETAILS, "and")
    }

    /// The breaks, and those of a calendar, from `from` on.
    pub fn breaks(self, breaks: &[Interval], calendar: Option<&Calendar>, from: Time) -> String {
        let Some(calendar) = self.0.clock.as_ref().zip(calendar) else { return self.intervals(breaks, from) };
        let time = WorkingTime::new(breaks.iter().copied(), Some(calendar));
        let first = time.next_break(from).or(time.previous_break(from)).map_or(from, |off| off.start);
        let coming: Vec<Interval> = time.breaks_within(first, ENDLESS).take(MOST_DETAILS + 1).collect();
        let phrase = |&off: &Interval| match off.end {
            ENDLESS.. => format!("from {} on", self.start(off.start)),
            _ => self.interval(off),
        };
        if coming.len() <= MOST_DETAILS {
            return list(coming.iter().map(phrase), MOST_DETAILS, "and");
        }
        let first_few: Vec<String> = coming[..MOST_DETAILS].iter().map(phrase).collect();
        format!("{} and so on, by its calendar", first_few.join(", "))
    }

    pub fn duration(self, duration: &Duration) -> String {
        match duration.case() {
            DurationCase::Range { min, max } => format!("{} to {}", self.span(min), self.span(max)),
            DurationCase::AtLeast(min) => format!("at least {}", self.span(min)),
            DurationCase::Uncertain { best, worst } => {
                format!("an uncertain {} to {}", self.span(best), self.span(worst))
            }
            DurationCase::Levels(levels) if levels.len() > 1 => {
                format!("{} by level", list(levels.iter().map(|&length| self.span(length)), MOST_DETAILS, "or"))
            }
            DurationCase::Fixed(_) | DurationCase::Levels(_) => self.span(duration.most()),
        }
    }
}

/// The verbs are for a first setup and for any other.
pub fn changeover(setup: &Setup, [start, change]: [&str; 2]) -> String {
    match setup.after() {
        Some(from) => format!("{change} from {} to {}", quoted(from), quoted(&setup.to)),
        None => format!("{start} with {}", quoted(&setup.to)),
    }
}

pub fn counted(count: i64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// `a, b and c`, or `a, b and 7 more`.
pub fn list(items: impl ExactSizeIterator<Item = String>, most: usize, conjunction: &str) -> String {
    let left_out = items.len().saturating_sub(most);
    let mut items: Vec<_> = items.take(most).chain((left_out > 0).then(|| format!("{left_out} more"))).collect();
    match items.pop() {
        Some(last) if !items.is_empty() => format!("{} {conjunction} {last}", items.join(", ")),
        only => only.unwrap_or_default(),
    }
}
