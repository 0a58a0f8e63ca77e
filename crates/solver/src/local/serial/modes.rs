//! The modes of a model, numbered across its tasks, and the budgets that they draw on.

use fastrand::Rng;
use gantline_model::{Interval, Lists, Model, ResourceKind, Time};

use crate::problem::relaxation::peak_capacities;
use crate::problem::splitting::plain_pattern;

pub struct Modes {
    /// For each task, the number of its first mode.
    first: Vec<usize>,
    /// For each mode, the time from start to end, with the pauses that it must make.
    pub durations: Vec<Time>,
    /// For each mode, the number of its pieces and the pause between two.
    patterns: Vec<(i64, Time)>,
    /// For each task, the positions of the modes that its resources could ever carry.
    pub usable: Lists<usize>,
    /// The tasks that have more than one such mode.
    pub flexible: Vec<usize>,
    /// For each mode, its share of the renewable capacities times its duration.
    loads: Vec<f64>,
    draws: Lists<(usize, i64)>,
    budgets: Vec<i64>,
    /// What the modes last counted leave of each budget; negative where they overdraw it.
    left: Vec<i64>,
    /// The sum of those overdrafts.
    pub excess: i64,
}

impl Modes {
    /// `None` if some task has no usable mode, or limits on splitting that no plain pattern keeps.
    pub fn new(model: &Model) -> Option<Self> {
        let peaks = peak_capacities(model);
        let all = model.tasks.iter().flat_map(|task| &task.modes);
        let first = model
            .tasks
            .iter()
            .scan(0, |count, task| Some(std::mem::replace(count, *count + task.modes.len())))
            .collect();
        let usable = model.tasks.iter().enumerate().flat_map(|(index, task)| {
            let fits = |mode: &gantline_model::Mode| {
                mode.duration.least() == 0
                    || mode.uses.iter().all(|(resource, demand)| *demand <= peaks[resource.index()])
            };
            task.modes.iter().enumerate().filter(move |(_, mode)| fits(mode)).map(move |(at, _)| (index, at))
        });
        let usable = Lists::new(model.tasks.len(), usable);
        let share = |mode: &gantline_model::Mode| {
            mode.uses
                .iter()
                .map(|(resource, demand)| *demand as f64 / peaks[resource.index()].max(1) as f64)
                .sum::<f64>()
        };
        let draws = all
            .clone()
            .enumerate()
            .flat_map(|(at, mode)| mode.consumes.iter().map(move |(stock, amount)| (at, (stock.index(), *amount))));
        let budget = |kind: &ResourceKind| if let ResourceKind::Stock(stock) = kind { stock.initial } else { 0 };
        let of_tasks = model
            .tasks
            .iter()
            .flat_map(|task| task.modes.iter().map(move |mode| plain_pattern(task, mode.duration.least())));
        let patterns: Vec<(i64, Time)> = of_tasks.collect::<Option<_>>()?;
        let modes = Self {
            first,
            durations: all
                .clone()
                .zip(&patterns)
                .map(|(mode, (count, pause))| mode.duration.least() + (count - 1) * pause)
                .collect(),
            patterns,
            flexible: (0..usable.len()).filter(|&task| usable[task].len() > 1).collect(),
            loads: all.clone().map(|mode| share(mode) * mode.duration.least() as f64).collect(),
            draws: Lists::new(all.count(), draws),
            budgets: model.resources.iter().map(|resource| budget(&resource.kind)).collect(),
            left: Vec::new(),
            excess: 0,
            usable,
        };
        let is_usable = modes.usable.iter().all(|own| !own.is_empty());
        is_usable.then_some(modes)
    }

    #[inline]
    pub fn number(&self, task: usize, mode: usize) -> usize {
        self.first[task] + mode
    }

    /// The pieces of a mode that must pause; none for any other.
    pub fn pieces(&self, number: usize, start: Time) -> Vec<Interval> {
        let (count, pause) = self.patterns[number];
        let work = i128::from(self.durations[number] - (count - 1) * pause);
        let done_before = |piece: i64| (work * i128::from(piece) / i128::from(count)) as Time;
        let piece =
            |at: i64| Interval::new(start + done_before(at) + at * pause, start + done_before(at + 1) + at * pause);
        if count > 1 { (0..count).map(piece).collect() } else { Vec::new() }
    }

    /// Replaces each mode that its task lacks or cannot use.
    pub fn make_usable(&self, picked: &mut [usize]) {
        for (mode, usable) in picked.iter_mut().zip(self.usable.iter()).filter(|(mode, usable)| !usable.contains(mode))
        {
            *mode = usable[0];
        }
    }

    /// Takes stock of a choice of modes.
    pub fn count(&mut self, picked: &[usize]) {
        self.left.clone_from(&self.budgets);
        self.excess = 0;
        if self.draws.total() > 0 {
            picked.iter().enumerate().for_each(|(task, &mode)| self.draw(self.number(task, mode), 1));
        }
    }

    #[inline]
    fn draw(&mut self, number: usize, sign: i64) {
        for &(stock, amount) in &self.draws[number] {
            let before = self.left[stock];
            self.left[stock] -= sign * amount;
            self.excess += before.min(0) - self.left[stock].min(0);
        }
    }

    #[inline]
    pub fn switch(&mut self, picked: &mut [usize], task: usize, mode: usize) {
        self.draw(self.number(task, std::mem::replace(&mut picked[task], mode)), -1);
        self.draw(self.number(task, mode), 1);
    }

    /// Switches unless that overdraws the budgets further, and says whether it did.
    #[inline]
    pub fn try_switch(&mut self, picked: &mut [usize], task: usize, mode: usize) -> bool {
        let before = picked[task];
        let excess = self.excess;
        self.switch(picked, task, mode);
        let is_affordable = self.excess <= excess;
        if !is_affordable {
            self.switch(picked, task, before);
        }
        is_affordable
    }

    /// A random task with a choice, and one of its modes.
    pub fn any(&self, rng: &mut Rng) -> Option<(usize, usize)> {
        let task = *rng.choice(&self.flexible)?;
        Some((task, self.usable[task][rng.usize(..self.usable[task].len())]))
    }

    /// Makes random switches that cost nothing, until the budgets hold or patience runs out. Returns the tries.
    pub fn repair(&mut self, picked: &mut [usize], rng: &mut Rng) -> usize {
        let tries = (0..3 * self.flexible.len()).take_while(|_| {
            let change = self.any(rng).filter(|_| self.excess > 0);
            change.map(|(task, mode)| self.try_switch(picked, task, mode)).is_some()
        });
        tries.count()
    }

    /// Modes that are short and light, in a random balance.
    pub fn choose(&mut self, picked: &mut Vec<usize>, rng: &mut Rng) {
        let balance = rng.f64();
        let noise: Vec<f64> = self.durations.iter().map(|_| 1.0 + 0.3 * rng.f64()).collect();
        let worth = |number: usize| {
            noise[number] * (balance * self.durations[number] as f64 + (1.0 - balance) * self.loads[number])
        };
        let worths: Vec<f64> = (0..self.durations.len()).map(worth).collect();
        self.choose_by(&worths, picked);
    }

    /// The modes of least worth, at prices that rise on each overdrawn budget.
    pub fn choose_by(&mut self, worths: &[f64], picked: &mut Vec<usize>) {
        let mut prices = vec![0.0; self.budgets.len()];
        let step = 0.02 * worths.iter().sum::<f64>()
            / self.draws.iter().flatten().map(|draw| draw.1 as f64).sum::<f64>().max(1.0);
        for _ in 0..if self.flexible.is_empty() { 1 } else { 60 } {
            let cost = |number: usize| {
                worths[number]
                    + self.draws[number].iter().map(|&(stock, amount)| prices[stock] * amount as f64).sum::<f64>()
            };
            let cheapest = |task: usize| {
                self.usable[task]
                    .iter()
                    .copied()
                    .min_by(|&a, &b| cost(self.number(task, a)).total_cmp(&cost(self.number(task, b))))
            };
            *picked = (0..self.first.len()).filter_map(cheapest).collect();
            self.count(picked);
            if self.excess == 0 {
                break;
            }
            prices
                .iter_mut()
                .zip(&self.left)
                .filter(|(_, left)| **left < 0)
                .for_each(|(price, _)| *price = 1.15 * *price + step);
        }
    }
}
