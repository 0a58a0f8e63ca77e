//! Factories: orders with due dates, on stages of alternative machines.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use gantline_model::{Interval, Link, Mode, Model, Resource, ResourceId, Split, Task, Term, Time};

use crate::limits::{InvalidOption, LONGEST_DURATION, MOST_ENTRIES, MOST_RESOURCES, MOST_TASKS, at_most, within};
use crate::random::Random;

const DAY: Time = 1440;
const MOST_DAYS: usize = 500_000;
const MOST_FAMILIES: usize = 1000;
const GREATEST_WEIGHT: i64 = 5;

/// A factory: each order passes through every stage, on one of its machines and with one operator.
/// Time is in minutes, and the objective is the weighted tardiness.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Factory {
    /// How many orders.
    pub orders: usize,
    /// How many stages. An order has one operation at each.
    pub stages: usize,
    /// How many machines each stage has.
    pub machines: usize,
    /// How many product families. A machine needs a setup between two different ones.
    pub families: usize,
    /// The size of the crew. By default, two for every three machines, rounded up.
    pub operators: Option<usize>,
    /// The work that is released in a stretch of time, over what the machines or the crew can do in it.
    pub load: f64,
    /// An order is given from 1 to this many times its own work, from its release to its due date.
    pub due_factor: f64,
    /// The minutes worked each day. At 1440 there are no breaks.
    pub shift: Time,
    /// No operation takes longer.
    pub max_duration: Time,
    /// Setups are drawn from half of this to this.
    pub max_setup: Time,
    /// Whether all orders take the stages in the same sequence. Otherwise each has its own.
    pub flow: bool,
}

impl Default for Factory {
    fn default() -> Self {
        Self {
            orders: 25,
            stages: 5,
            machines: 2,
            families: 6,
            operators: None,
            load: 1.0,
            due_factor: 2.0,
            shift: 960,
            max_duration: 100,
            max_setup: 40,
            flow: false,
        }
    }
}

/// Its times count worked minutes alone.
struct Order {
    family: usize,
    release: Time,
    operations: Vec<Operation>,
}

struct Operation {
    stage: usize,
    /// One for each machine of the stage.
    durations: Vec<Time>,
}

impl Order {
    /// With each operation at the mean of its durations.
    fn work(&self) -> Time {
        self.operations.iter().map(|it| it.durations.iter().sum::<Time>() / it.durations.len() as Time).sum()
    }
}

impl Factory {
    /// The model for this seed. It has a schedule, and its tasks go order by order.
    pub fn generate(&self, seed: u64) -> Result<Model, InvalidOption> {
        self.check()?;
        let random = &mut Random::new(seed);
        let orders = self.draw_orders(random);
        let days = self.days(&orders)?;

        let mut model = Model::new();
        for machine in 0..self.all_machines() {
            model.add_resource(self.draw_machine(machine, days, random));
        }
        let crew = model.add_resource(Resource::renewable("operators", self.crew() as i64));
        for (number, order) in orders.iter().enumerate() {
            self.add_order(&mut model, number, order, crew, random);
        }
        model.horizon = Some(days * DAY);
        model.objective = Term::Tardiness.into();
        Ok(model)
    }

    fn check(&self) -> Result<(), InvalidOption> {
        // The crew is a resource too.
        let most_machines = MOST_RESOURCES - 1;
        within("orders", self.orders, 1..=MOST_TASKS)?;
        within("stages", self.stages, 1..=most_machines)?;
        within("machines", self.machines, 1..=most_machines)?;
        within("families", self.families, 1..=MOST_FAMILIES)?;
        let stages = format!("{} stages", self.stages);
        at_most("orders", self.orders, MOST_TASKS / self.stages, &stages)?;
        at_most("machines", self.machines, most_machines / self.stages, &stages)?;
        let operations = self.orders * self.stages;
        at_most("machines", self.machines, MOST_ENTRIES / operations, &format!("{operations} operations"))?;
        let machines = self.all_machines();
        at_most("families", self.families, (MOST_ENTRIES / machines).isqrt(), &format!("{machines} machines"))?;
        within("operators", self.crew(), 1..=MOST_RESOURCES)?;
        within("load", self.load, 0.01..=100.0)?;
        within("due_factor", self.due_factor, 1.0..=100.0)?;
        within("shift", self.shift, 1..=DAY)?;
        within("max_duration", self.max_duration, 1..=LONGEST_DURATION)?;
        within("max_setup", self.max_setup, 0..=LONGEST_DURATION)
    }

    fn all_machines(&self) -> usize {
        self.stages * self.machines
    }

    fn crew(&self) -> usize {
        self.operators.unwrap_or((2 * self.all_machines()).div_ceil(3))
    }

    fn draw_orders(&self, random: &mut Random) -> Vec<Order> {
        let mut route: Vec<usize> = (0..self.stages).collect();
        let mut orders = Vec::with_capacity(self.orders);
        for _ in 0..self.orders {
            if !self.flow {
                random.shuffle(&mut route);
            }
            let operations = route.iter().map(|&stage| self.draw_operation(stage, random)).collect();
            orders.push(Order { family: random.index(self.families), release: 0, operations });
        }
        let work: Time = orders.iter().map(Order::work).sum();
        let capacity = self.crew().min(self.all_machines());
        let last_release = (work as f64 / (capacity as f64 * self.load)) as Time;
        for order in &mut orders {
            order.release = random.number(0..=last_release);
        }
        orders
    }

    fn draw_operation(&self, stage: usize, random: &mut Random) -> Operation {
        let longest = random.number((self.max_duration / 5).max(1)..=self.max_duration);
        let durations = (0..self.machines).map(|_| random.number(longest - longest / 3..=longest)).collect();
        Operation { stage, durations }
    }

    /// Twice the days of a schedule that exists, so that the horizon leaves room for others.
    fn days(&self, orders: &[Order]) -> Result<Time, InvalidOption> {
        let days = 2 * (self.dispatch(orders) / self.shift + 1);
        let most = MOST_DAYS.min(MOST_ENTRIES / self.all_machines());
        if days <= most as Time {
            return Ok(days);
        }
        let reason = format!(
            "need a calendar of {days} days, and at most {most} fit: give fewer, a higher load, a longer shift or \
             shorter durations"
        );
        Err(InvalidOption { option: "orders", reason })
    }

    /// The worked minutes that it takes to serve operations as they come, with the longest setup after each.
    ///
    /// All machines share their breaks, so putting the breaks back in keeps that schedule valid.
    fn dispatch(&self, orders: &[Order]) -> Time {
        let mut waiting: BinaryHeap<_> =
            orders.iter().enumerate().map(|(number, order)| Reverse((order.release, number, 0))).collect();
        let mut operators = BinaryHeap::from(vec![Reverse(0); self.crew()]);
        let mut machines_free: Vec<Time> = vec![0; self.all_machines()];
        let mut makespan = 0;
        while let Some(Reverse((ready, number, step))) = waiting.pop() {
            let Some(operation) = orders[number].operations.get(step) else { continue };
            let Reverse(operator_free) = operators.pop().expect("the crew is not empty");
            let ends = (operation.stage * self.machines..)
                .zip(&operation.durations)
                .map(|(machine, duration)| (ready.max(operator_free).max(machines_free[machine]) + duration, machine));
            let (end, machine) = ends.min().expect("a stage has a machine");
            machines_free[machine] = end + self.max_setup;
            operators.push(Reverse(end));
            waiting.push(Reverse((end, number, step + 1)));
            makespan = makespan.max(end);
        }
        makespan
    }

    fn draw_machine(&self, machine: usize, days: Time, random: &mut Random) -> Resource {
        let mut resource = Resource::machine(format!("m{}.{}", machine / self.machines, machine % self.machines));
        if self.shift < DAY {
            resource = resource.breaks((0..days).map(|day| (day * DAY + self.shift, (day + 1) * DAY)));
        }
        if self.max_setup == 0 {
            return resource;
        }
        for from in 0..self.families {
            for to in (0..self.families).filter(|&to| to != from) {
                let time = random.number(self.max_setup - self.max_setup / 2..=self.max_setup);
                resource = resource.setup(format!("f{from}"), format!("f{to}"), time);
            }
        }
        resource
    }

    fn add_order(&self, model: &mut Model, number: usize, order: &Order, crew: ResourceId, random: &mut Random) {
        let mut previous = None;
        for (step, operation) in order.operations.iter().enumerate() {
            let modes = (operation.stage * self.machines..)
                .zip(&operation.durations)
                .map(|(machine, &duration)| Mode::new(duration).uses(ResourceId::new(machine), 1).uses(crew, 1));
            let mut task = Task::with_modes(format!("o{number}.{step}"), modes.collect())
                .family(format!("f{}", order.family))
                .release(self.worked_minute(order.release).start);
            if self.shift < DAY {
                task = task.split(Split::OverBreaks);
            }
            if step + 1 == self.stages {
                let work = order.work();
                let allowed = random.number(work..=(work as f64 * self.due_factor) as Time);
                let due = self.worked_minute(order.release + allowed - 1).end;
                task = task.due(due).weight(random.number(1..=GREATEST_WEIGHT));
            }
            let task = model.add_task(task);
            if let Some(previous) = previous.replace(task) {
                model.add_link(Link::new(previous, task));
            }
        }
    }

    /// When the minute that follows `worked` others is worked.
    fn worked_minute(&self, worked: Time) -> Interval {
        let start = worked / self.shift * DAY + worked % self.shift;
        Interval::new(start, start + 1)
    }
}
