//! The network on a grid of time, in whole numbers that cannot overflow.
//!
//! A time `t` lies in cell `⌈t / step⌉`, and only the instants `k · step` have prices. So a task holds the instants
//! from the cell of its start to before that of its end, and lengths and lags are rounded down to whole cells.
//! Where a window goes on beyond the priced instants, its last cell is open: it stands for all later times too.

use std::ops::Range;

use gantline_model::{Point, Time};

use super::network::{Network, Node, Way};
use super::supplies::{Amounts, Row};
use crate::problem::project::FOREVER;

/// The cost of what cannot be. Three of them can be added. A sum with it may be any number, so it errs on the low side.
pub const BARRED: i64 = 1 << 61;
/// Neither all costs nor all prices of a solution add up to more than this, in absolute value.
const MOST_IN_ALL: i128 = 1 << 58;
const FINEST_SCALE: i128 = 1 << 24;

/// A way of a node. Its cells count from the node's first.
pub struct Variant {
    pub length: usize,
    pub hold: usize,
    /// For each cell, that of the end, if breaks make it differ from `length` cells later.
    pub ends: Vec<u32>,
    pub cost: i64,
    /// What each cell adds to the cost; empty for nothing.
    pub costs: Vec<i64>,
    pub uses: Vec<(usize, i64)>,
    pub draws: Vec<(usize, i64)>,
    /// Whether it holds its rows up to its entry in `ends`.
    pub is_stretched: bool,
}

impl Variant {
    /// No later than the cell of its real end.
    pub fn end(&self, cell: usize) -> usize {
        self.ends.get(cell).map_or(cell + self.length, |&end| end as usize)
    }

    pub fn held(&self, cell: usize) -> Range<usize> {
        cell..if self.is_stretched { self.end(cell) } else { cell + self.hold }
    }

    pub fn cost_at(&self, cell: usize) -> i64 {
        self.cost + self.costs.get(cell).copied().unwrap_or(0)
    }
}

/// The cells of a node.
#[derive(Clone, Copy)]
pub struct Window {
    pub first: usize,
    /// The number of cells for its start, and for its end. Neither is 0.
    pub count: usize,
    pub reach: usize,
    pub is_open: bool,
}

impl Window {
    fn new(node: &Node, step: Time, periods: usize) -> Self {
        let periods = periods as Time;
        let open_cell = periods + (node.head / step).min(periods);
        let first = cell_of(node.starts.0, step).min(open_cell);
        let last = cell_of(node.starts.1, step).max(first);
        let count = (last.min(open_cell) - first + 1) as usize;
        let longest = node.ways.iter().map(|way| (way.length / step).min(periods)).max().unwrap_or(0);
        Self { first: first as usize, count, reach: count + longest as usize, is_open: last > open_cell }
    }

    pub fn cells(self, point: Point) -> usize {
        if point == Point::Start { self.count } else { self.reach }
    }
}

pub struct Item {
    pub window: Window,
    pub variants: Vec<Variant>,
    pub absence: Option<(i64, Vec<(usize, i64)>)>,
}

pub struct Grid {
    pub step: Time,
    /// The number of instants with prices.
    pub periods: usize,
    pub items: Vec<Item>,
    /// For each row, the capacity at each of those instants.
    pub capacities: Vec<Vec<i64>>,
    /// For each row of a peak, the most that its prices may add up to.
    pub peak_weights: Vec<Option<i64>>,
    pub budgets: Vec<i64>,
    pub floor: i64,
    /// Costs and prices count in this many parts of a unit of the objective.
    pub scale: i64,
    pub highest_price: i64,
}

fn cell_of(time: Time, step: Time) -> Time {
    (time + step - 1).div_euclid(step)
}

fn narrow(amounts: &Amounts) -> Vec<(usize, i64)> {
    amounts.iter().map(|&(at, amount)| (at, amount as i64)).collect()
}

impl Grid {
    /// About the number of table entries of a grid, which is also what one solution visits.
    pub fn size(network: &Network, step: Time, until: Time) -> usize {
        let periods = cell_of(until, step).max(1) as usize;
        let reach = |node: usize| Window::new(&network.nodes[node], step, periods).reach;
        let of_nodes = network.nodes.iter().enumerate().map(|(at, node)| reach(at).saturating_mul(node.ways.len()));
        let priced = network.precedences.iter().filter(|it| !it.is_in_forest);
        let of_precedences = priced.map(|it| reach(it.from).saturating_mul(3));
        let of_rows = network.rows.iter().map(|row| periods.saturating_mul(3 + row.size()));
        of_nodes.chain(of_precedences).chain(of_rows).fold(0, usize::saturating_add)
    }

    /// Prices the instants before `until`. `None` if the numbers are too large.
    pub fn new(network: &Network, step: Time, until: Time) -> Option<Self> {
        let periods = cell_of(until, step).max(1) as usize;
        let windows: Vec<Window> = network.nodes.iter().map(|node| Window::new(node, step, periods)).collect();
        let of_row = |row: &Row| (0..periods).map(|period| row.capacity_at(period as Time * step)).collect();
        let capacities: Vec<Vec<i64>> = network.rows.iter().map(of_row).collect();
        let (scale, highest_price) = scale_and_highest_price(network, &windows, &capacities, step, periods)?;
        let item = |(node, &window): (&Node, &Window)| Item {
            window,
            variants: node.ways.iter().map(|way| variant(node, way, window, step, scale)).collect(),
            absence: node.absence.as_ref().map(|(cost, draws)| ((cost * scale) as i64, narrow(draws))),
        };
        let peak_weight = |row: &Row| if let Row::Peak(weight) = row { Some((weight * scale) as i64) } else { None };
        Some(Self {
            step,
            periods,
            items: network.nodes.iter().zip(&windows).map(item).collect(),
            capacities,
            peak_weights: network.rows.iter().map(peak_weight).collect(),
            budgets: network.budgets.iter().map(|&limit| limit as i64).collect(),
            floor: (network.floor * scale) as i64,
            scale: scale as i64,
            highest_price,
        })
    }

    /// The least objective that is at least this scaled value.
    pub fn unscaled(&self, value: i64) -> i64 {
        (value + self.scale - 1).div_euclid(self.scale)
    }
}

fn scale_and_highest_price(
    network: &Network,
    windows: &[Window],
    capacities: &[Vec<i64>],
    step: Time,
    periods: usize,
) -> Option<(i128, i64)> {
    let total = |amounts: &Amounts| amounts.iter().map(|it| it.1.abs()).fold(0, i128::saturating_add);
    // The absolute costs, the largest of them, and the absolute factors of all prices.
    let (mut costs, mut dearest, mut factors) = (network.floor.abs(), 1, 1_i128);
    let mut add = |cost: i128, factor: i128| {
        costs = costs.saturating_add(cost);
        dearest = cost.max(dearest);
        factors = factors.saturating_add(factor);
    };
    for (node, window) in network.nodes.iter().zip(windows) {
        for way in &node.ways {
            let last_end = ((window.first + window.count) as Time * step).max(node.starts.0) + way.length;
            let is_near = way.working.is_none() && !node.tariff.rewards_delay();
            let last = if is_near { last_end.max(node.ends.0).min(network.horizon) } else { network.horizon };
            let held = total(&way.uses).saturating_mul(periods as i128);
            add(way.cost.saturating_abs().saturating_add(node.tariff.magnitude(last)), held);
            add(0, total(&way.draws));
        }
        node.absence.iter().for_each(|(cost, draws)| add(cost.abs(), total(draws)));
    }
    for (row, capacities) in network.rows.iter().zip(capacities) {
        let weight = if let Row::Peak(weight) = row { *weight } else { 0 };
        add(weight, capacities.iter().map(|&capacity| i128::from(capacity) + 1).sum());
    }
    network.budgets.iter().for_each(|limit| add(0, limit.abs()));
    let priced = network.precedences.iter().filter(|it| !it.is_in_forest);
    priced.for_each(|it| add(0, 2 * windows[it.from].reach as i128));
    let highest_price = MOST_IN_ALL / factors;
    let scale = (highest_price / dearest).clamp(1, FINEST_SCALE).min(MOST_IN_ALL / costs.max(1));
    (scale > 0 && highest_price > 0).then_some((scale, highest_price as i64))
}

fn variant(node: &Node, way: &Way, window: Window, step: Time, scale: i128) -> Variant {
    let in_cells = |length: Time| (length / step).min((window.reach - window.count) as Time) as usize;
    let length = in_cells(way.length);
    let (mut costs, mut ends) = (Vec::with_capacity(window.count), Vec::<u32>::new());
    for cell in 0..window.count {
        let time = (window.first + cell) as Time * step;
        let is_open = window.is_open && cell + 1 == window.count;
        let timing = node.timing(way, (time - step + 1, if is_open { FOREVER } else { time }));
        costs.push(timing.map_or(BARRED, |(_, cost)| (cost * scale) as i64));
        if way.working.is_some() && way.may_pause {
            let end = timing.map_or(0, |(end, _)| cell_of(end, step) as usize - window.first);
            // A later start never ends sooner, so the ends stay in order across barred cells.
            let end = end.max(ends.last().map_or(0, |&before| before as usize));
            ends.push(end.clamp(cell + length, window.reach - 1) as u32);
        }
    }
    if costs.iter().all(|&cost| cost == 0) {
        costs = Vec::new();
    }
    Variant {
        length,
        hold: in_cells(way.hold),
        is_stretched: !ends.is_empty() && way.hold == way.length,
        ends,
        cost: (way.cost * scale) as i64,
        costs,
        uses: narrow(&way.uses),
        draws: narrow(&way.draws),
    }
}
