//! The time-indexed form of a model, which is written both as an integer program and as clauses.
//!
//! It consists of choices, each of at most one of a row of options, and linear rules on runs of those options.

mod resources;

use std::ops::Range;
use std::sync::Arc;

use gantline_model::{Mode, Model, Point, Split, Time, WorkingTime, WorkingTimes};

use crate::calendar;
use crate::windows::{Lag, Windows, lags};

/// Options and terms together.
const MAX_SIZE: usize = 10_000_000;

/// A way to carry out a task: a mode and a time worked. Its options are its starts.
pub struct Variant<'a> {
    pub task: usize,
    pub mode_index: usize,
    mode: &'a Mode,
    calendar: Arc<WorkingTime>,
    pub length: Time,
    /// Rising, and so are the ends that go with them.
    pub starts: Vec<Time>,
    pub ends: Vec<Time>,
}

impl Variant<'_> {
    fn times(&self, point: Point) -> &[Time] {
        if point == Point::Start { &self.starts } else { &self.ends }
    }

    /// The options that put `point` in `times`.
    fn with(&self, point: Point, times: Range<Time>) -> Range<usize> {
        let first_from = |limit| self.times(point).partition_point(|&time| time < limit);
        first_from(times.start)..first_from(times.end)
    }
}

#[derive(Clone, Copy)]
pub struct Choice {
    pub options: usize,
    /// Whether an option must be taken.
    pub is_sure: bool,
}

/// `weight` if one of these options of this choice is taken, and otherwise 0.
pub struct Term {
    pub weight: i64,
    pub choice: usize,
    pub options: Range<usize>,
}

/// The terms add up to at most `bound`.
pub struct Constraint {
    pub name: &'static str,
    pub terms: Vec<Term>,
    pub bound: i64,
}

pub struct Periods<'a> {
    model: &'a Model,
    horizon: Time,
    pub variants: Vec<Variant<'a>>,
    /// Each task's part of `variants`.
    pub of_task: Vec<Range<usize>>,
    /// One for each variant, and then those of states.
    pub choices: Vec<Choice>,
    pub constraints: Vec<Constraint>,
    size: usize,
}

impl<'a> Periods<'a> {
    pub fn new(model: &'a Model, windows: &Windows) -> Result<Self, String> {
        let (variants, of_task, choices, constraints) = Default::default();
        let mut periods = Self { model, horizon: windows.horizon, variants, of_task, choices, constraints, size: 0 };
        periods.reserve(windows)?;
        let mut calendars = WorkingTimes::new(model);
        for (task, &window) in windows.tasks.iter().enumerate() {
            periods.add_task(task, window, &mut calendars)?;
        }
        for group in &model.one_of {
            let variants: Vec<_> = group.iter().flat_map(|task| periods.of_task[task.index()].clone()).collect();
            periods.pick_one("one_of", &variants, true)?;
        }
        periods.add_resources()?;
        lags(model).for_each(|lag| periods.add_lag(lag));
        Ok(periods)
    }

    fn spend(&mut self, size: usize) -> Result<(), String> {
        self.size = self.size.saturating_add(size);
        if self.size > MAX_SIZE {
            return Err(format!(
                "with a variable for each period up to {}, it would have more than the limit of {MAX_SIZE} terms; \
                 give the model a shorter horizon (--within) or a coarser unit of time",
                self.horizon
            ));
        }
        Ok(())
    }

    /// Counts the starts, their demands and the links before any is made, so that a long horizon is refused at once.
    fn reserve(&mut self, windows: &Windows) -> Result<(), String> {
        /// The terms that define a start's variables.
        const PER_START: usize = 5;
        let count = |number: Time| usize::try_from(number.max(0)).unwrap_or(usize::MAX);
        // For each task: its variants, and the times at which it may start, or end.
        let mut sizes = Vec::new();
        for (task, &(earliest, latest)) in self.model.tasks.iter().zip(&windows.tasks) {
            let (mut variants, mut times) = (0, 0);
            for mode in &task.modes {
                let least = mode.duration.least();
                let most = mode.duration.most().min(latest - earliest);
                let lengths = count(most - least + 1);
                let starts = lengths.saturating_mul(count(latest - earliest - (least + most) / 2 + 1));
                let demands = mode.uses.len() + mode.provides.len() + mode.states.len();
                self.spend(starts.saturating_mul(PER_START + demands))?;
                variants += lengths;
                times = times.max(count(latest - earliest - least + 1));
            }
            sizes.push((variants, times));
        }
        lags(self.model).try_for_each(|Lag { from: (from, _), to: (to, _), .. }| {
            self.spend(sizes[from].1.saturating_mul(sizes[from].0 + sizes[to].0))
        })
    }

    fn add_task(
        &mut self,
        index: usize,
        (earliest, latest): (Time, Time),
        calendars: &mut WorkingTimes<'a>,
    ) -> Result<(), String> {
        let (task, first) = (&self.model.tasks[index], self.variants.len());
        for (mode_index, mode) in task.modes.iter().enumerate() {
            let calendar = calendars.of_mode(task, mode);
            self.spend(calendar.most_breaks_before(self.horizon) as usize)?;
            for length in mode.duration.least()..=mode.duration.most().min(latest - earliest) {
                let fits = |&(start, end): &(Time, Time)| {
                    end <= latest && (end == start + length || task.split == Split::OverBreaks)
                };
                let spans =
                    (earliest..=latest - length).filter_map(|at| Some((at, calendar::end(&calendar, at, length)?)));
                let (starts, ends): (Vec<_>, Vec<_>) = spans.filter(fits).unzip();
                if !starts.is_empty() {
                    self.choices.push(Choice { options: starts.len(), is_sure: false });
                    let calendar = Arc::clone(&calendar);
                    self.variants.push(Variant { task: index, mode_index, mode, calendar, length, starts, ends });
                }
            }
        }
        self.of_task.push(first..self.variants.len());
        match &mut self.choices[first..] {
            [only] => only.is_sure = !task.optional,
            _ => self.pick_one("mode", &Vec::from_iter(first..self.variants.len()), !task.optional)?,
        }
        Ok(())
    }

    fn pick_one(&mut self, name: &'static str, variants: &[usize], is_needed: bool) -> Result<(), String> {
        for sign in [1].into_iter().chain(is_needed.then_some(-1)) {
            let terms = variants.iter().map(|&variant| self.term(sign, variant, Point::Start, 0..Time::MAX));
            self.add(name, terms.collect(), sign)?;
        }
        Ok(())
    }

    /// For each time: the first point is not that late, or the second is not too early for it.
    fn add_lag(&mut self, Lag { from, to, lag }: Lag) {
        let (earlier, later) = (self.of_task[from.0].clone(), self.of_task[to.0].clone());
        for time in self.times(earlier.clone(), from.1) {
            let late = earlier.clone().map(|variant| self.term(1, variant, from.1, time..Time::MAX));
            let early = later.clone().map(|variant| self.term(1, variant, to.1, 0..time + lag));
            let mut terms: Vec<_> = early.collect();
            if terms.iter().any(|term| !term.options.is_empty()) {
                terms.extend(late);
                self.add_paid("link", terms, 1);
            }
        }
    }

    /// The times at which `point` may lie in any of these variants, rising.
    fn times(&self, variants: impl IntoIterator<Item = usize>, point: Point) -> Vec<Time> {
        distinct(variants.into_iter().flat_map(|variant| self.variants[variant].times(point)).copied().collect())
    }

    fn term(&self, weight: i64, variant: usize, point: Point, times: Range<Time>) -> Term {
        Term { weight, choice: variant, options: self.variants[variant].with(point, times) }
    }

    fn add(&mut self, name: &'static str, terms: Vec<Term>, bound: i64) -> Result<(), String> {
        self.spend(terms.len() + 1)?;
        self.add_paid(name, terms, bound);
        Ok(())
    }

    /// Adds a rule whose size has been spent, unless nothing could break it.
    fn add_paid(&mut self, name: &'static str, mut terms: Vec<Term>, bound: i64) {
        terms.retain(|term| term.weight != 0 && !term.options.is_empty());
        if terms.iter().map(|term| i128::from(term.weight.max(0))).sum::<i128>() > bound.into() {
            self.constraints.push(Constraint { name, terms, bound });
        }
    }
}

fn distinct(mut times: Vec<Time>) -> Vec<Time> {
    times.sort_unstable();
    times.dedup();
    times
}
