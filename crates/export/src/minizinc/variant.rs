//! A task in one of its modes, as expressions.

use std::fmt;

use gantline_model::Mode;

#[derive(Clone, Copy)]
pub struct Variant<'a> {
    /// From 1.
    pub task: usize,
    pub mode: &'a Mode,
    pub condition: Condition,
    pub is_blocking: bool,
    pub pauses: Option<Pauses>,
}

/// When a variant counts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Condition {
    Always,
    /// The task is in the mode at this position.
    Mode(usize),
    /// This entry of `assigned` holds, which it can only in the variant's mode.
    Assigned(usize),
}

/// The breaks over which a task pauses. It reads as the arguments of the predicates on calendars.
#[derive(Clone, Copy)]
pub struct Pauses {
    /// The number of the list of breaks.
    pub calendar: usize,
    /// If they depend on who is assigned, the number of the flags that say which of them count.
    pub team: Option<usize>,
}

impl fmt::Display for Pauses {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "from_{0}, to_{0}", self.calendar)?;
        self.team.map_or(Ok(()), |team| write!(f, ", off_{team}"))
    }
}

impl Variant<'_> {
    pub fn picked(&self) -> String {
        match self.condition {
            Condition::Always => "true".to_owned(),
            Condition::Mode(mode) => format!("mode[{}] = {mode}", self.task),
            Condition::Assigned(slot) => format!("assigned[{slot}]"),
        }
    }

    /// Nothing if it is sure to be picked.
    pub fn doubt(&self) -> Option<String> {
        (self.condition != Condition::Always).then(|| self.picked())
    }

    /// `amount` if it is picked, and otherwise 0.
    pub fn if_picked(&self, amount: impl ToString) -> String {
        let amount = amount.to_string();
        self.doubt().map_or_else(|| amount.clone(), |picked| format!("{amount} * ({picked})"))
    }

    pub fn may_take_time(&self) -> bool {
        self.is_blocking || self.mode.duration.most() > 0
    }

    /// Whether it is picked and takes time.
    pub fn busy(&self) -> String {
        match self.mode.duration.least() {
            0 => format!("{} /\\ start[{task}] < finish[{task}]", self.picked(), task = self.task),
            _ => self.picked(),
        }
    }

    /// When its work ends.
    pub fn done(&self) -> String {
        if self.is_blocking { format!("done_{}", self.task) } else { format!("finish[{}]", self.task) }
    }

    /// A clock that stands still in its pauses.
    pub fn work_until(&self, time: &str) -> String {
        self.pauses.map_or_else(|| time.to_owned(), |pauses| format!("work_until({time}, {pauses})"))
    }

    /// The time that it works, should it be picked.
    pub fn worked(&self) -> String {
        let duration = &self.mode.duration;
        if duration.least() == duration.most() {
            return duration.most().to_string();
        }
        format!("({} - {})", self.work_until(&self.done()), self.work_until(&format!("start[{}]", self.task)))
    }

    /// From start to end at a criticality level, counted from 0, unless it takes no time there.
    pub fn span(&self, level: usize) -> Option<String> {
        let duration = &self.mode.duration;
        let task = self.task;
        let is_rigid = self.pauses.is_none() && !self.is_blocking && duration.least() == duration.most();
        match duration.levels().get(level) {
            Some(&length) => (length > 0).then(|| length.to_string()),
            None if level > 0 => None,
            None if is_rigid => Some(duration.most().to_string()),
            None => Some(format!("max(0, finish[{task}] - start[{task}])")),
        }
    }
}
