//! The cheapest solution of a grid at given prices, by dynamic programming over the forest of its precedences.

use gantline_model::{Lists, Point};

use super::grid::{BARRED, Grid, Variant};
use super::network::Network;
use super::prices::Prices;

/// A precedence as one of its nodes sees it.
#[derive(Clone, Copy, Default)]
struct Side {
    precedence: usize,
    other: usize,
    /// Whether this node is the first of the two.
    leads: bool,
    /// The point of the first node.
    point: Option<Point>,
    /// At its cell `c` the precedence is tight with the other's cell `c + shift`.
    shift: i64,
    /// Whether the other is present whenever this one is, and the other way round.
    brings: bool,
    is_brought: bool,
}

impl Side {
    fn is_at_end(self) -> bool {
        self.leads && self.point == Some(Point::Finish)
    }
}

/// A variant and a cell; `None` for an absent node.
pub type Pick = Option<(usize, usize)>;

/// What a neighbour adds to the cost of each cell of a node.
struct Message<'a> {
    table: &'a [i64],
    shift: i64,
    /// For the cells that fall before the table, and after it.
    below: i64,
    above: i64,
    /// No cell costs more than this.
    most: i64,
    is_negated: bool,
    /// For an open last cell, if that differs.
    if_open: Option<i64>,
    if_absent: i64,
}

impl Message<'_> {
    fn at(&self, cell: usize, count: usize) -> i64 {
        let entry = match usize::try_from(cell as i64 + self.shift) {
            Ok(at) => self.table.get(at).copied().unwrap_or(self.above),
            Err(_) => self.below,
        };
        let entry = self.if_open.filter(|_| cell + 1 == count).unwrap_or(entry);
        if self.is_negated { -entry } else { entry.min(self.most) }
    }

    fn add_to(&self, sums: &mut [i64]) {
        let count = sums.len();
        let last = (sums[count - 1] + self.at(count - 1, count)).min(BARRED);
        let from = (-self.shift).clamp(0, count as i64) as usize;
        let to = (self.table.len() as i64 - self.shift).clamp(0, count as i64) as usize;
        let entries = &self.table[(from as i64 + self.shift).clamp(0, self.table.len() as i64) as usize..];
        if self.is_negated {
            sums[..from].iter_mut().for_each(|sum| *sum -= self.below);
            sums[from..to].iter_mut().zip(entries).for_each(|(sum, entry)| *sum -= entry);
            sums[to..].iter_mut().for_each(|sum| *sum -= self.above);
        } else {
            let add = |sum: &mut i64, entry: i64| *sum = (*sum + entry.min(self.most)).min(BARRED);
            sums[..from].iter_mut().for_each(|sum| add(sum, self.below));
            sums[from..to].iter_mut().zip(entries).for_each(|(sum, &entry)| add(sum, entry));
            sums[to..].iter_mut().for_each(|sum| add(sum, self.above));
        }
        sums[count - 1] = last;
    }
}

pub struct Forest {
    /// Each node before its children.
    order: Vec<usize>,
    parents: Vec<Option<Side>>,
    /// For each node, its children and its priced precedences.
    sides: Lists<Side>,
    /// For each node, the least cost of its subtree if it is present: by the latest cell of its point if it leads its
    /// parent, and otherwise by the earliest cell of its start.
    tables: Vec<Vec<i64>>,
    if_absent: Vec<i64>,
    /// Scratch: what the neighbours add by the cell of the start and of the end, and the costs of one variant.
    scratch: [Vec<i64>; 3],
    pub picks: Vec<Pick>,
}

impl Forest {
    pub fn new(network: &Network, grid: &Grid) -> Self {
        let count = grid.items.len();
        let mut all = Vec::with_capacity(2 * network.precedences.len());
        for (precedence, it) in network.precedences.iter().enumerate() {
            let [from, to] = [it.from, it.to].map(|node| grid.items[node].window.first as i64);
            let shift = from + it.lag.div_euclid(grid.step) - to;
            let (brings, is_brought) = (it.brings_to, it.brings_from);
            let leading =
                Side { precedence, other: it.to, leads: true, point: Some(it.point), shift, brings, is_brought };
            let (brings, is_brought) = (is_brought, brings);
            let following = Side { other: it.from, leads: false, shift: -shift, brings, is_brought, ..leading };
            all.extend([(it.from, leading), (it.to, following)]);
        }
        let neighbours = Lists::new(count, all.iter().copied());
        let (mut order, mut parents, mut is_seen) = (Vec::new(), vec![None; count], vec![false; count]);
        for root in (0..count).rev() {
            let mut stack = Vec::from_iter((!is_seen[root]).then_some(root));
            while let Some(node) = stack.pop() {
                is_seen[node] = true;
                order.push(node);
                for &side in neighbours[node].iter().filter(|it| network.precedences[it.precedence].is_in_forest) {
                    if is_seen[side.other] {
                        parents[node] = Some(side);
                    } else {
                        stack.push(side.other);
                    }
                }
            }
        }
        all.retain(|(node, side)| parents[*node].is_none_or(|parent: Side| parent.precedence != side.precedence));
        let point = |node: usize| if parents[node].is_some_and(Side::is_at_end) { Point::Finish } else { Point::Start };
        let cells = |node: usize| grid.items[node].window.cells(point(node));
        Self {
            order,
            sides: Lists::new(count, all.iter().copied()),
            tables: (0..count).map(|node| vec![0; cells(node)]).collect(),
            parents,
            if_absent: vec![0; count],
            scratch: Default::default(),
            picks: vec![None; count],
        }
    }

    pub fn len(&self) -> usize {
        self.order.len()
    }

    fn least_if_present(&self, node: usize) -> i64 {
        let table = &self.tables[node];
        table[0].min(table[table.len() - 1])
    }

    fn message<'a>(&'a self, grid: &Grid, prices: &'a Prices, node: usize, side: Side) -> Message<'a> {
        let is_open = grid.items[node].window.is_open;
        let running = &prices.values[prices.of_precedences[side.precedence].clone()];
        if let Some(&above) = running.last() {
            let is_negated = !side.leads;
            return Message {
                table: running,
                shift: if side.leads { 0 } else { side.shift },
                below: 0,
                above,
                most: BARRED,
                is_negated,
                if_open: (is_negated && is_open).then_some(above),
                if_absent: if side.leads { 0 } else { -above },
            };
        }
        let table = &self.tables[side.other][..];
        let (least, absent) = (self.least_if_present(side.other), self.if_absent[side.other]);
        let beyond = if grid.items[side.other].window.is_open { table[table.len() - 1] } else { BARRED };
        let (below, above) = if side.leads { (least, beyond) } else { (BARRED, least) };
        Message {
            table,
            shift: side.shift,
            below,
            above,
            most: if side.brings { BARRED } else { absent },
            is_negated: false,
            if_open: (is_open && !side.leads).then_some(least),
            if_absent: if side.is_brought { absent } else { absent.min(least) },
        }
    }

    /// Fills the table of the node that has `done` others before it, children first. Returns the entries visited.
    pub fn tabulate(&mut self, grid: &Grid, prices: &Prices, done: usize) -> usize {
        let node = self.order[self.order.len() - 1 - done];
        let item = &grid.items[node];
        let (window, count) = (item.window, item.window.count);
        let [mut by_start, mut by_end, mut costs] = std::mem::take(&mut self.scratch);
        by_start.clear();
        by_start.resize(count, 0);
        by_end.clear();
        let mut if_absent = item.absence.as_ref().map_or(BARRED, |(cost, draws)| cost + prices.of_draws(draws));
        for &side in &self.sides[node] {
            let message = self.message(grid, prices, node, side);
            if side.is_at_end() {
                by_end.resize(window.reach, 0);
            }
            message.add_to(if side.is_at_end() { &mut by_end } else { &mut by_start });
            if_absent = (if_absent + message.if_absent).min(BARRED);
        }
        self.if_absent[node] = if item.absence.is_some() { if_absent } else { BARRED };

        let parent = self.parents[node].unwrap_or_default();
        let table = &mut self.tables[node];
        table.fill(BARRED);
        let mut passes = 2 + self.sides[node].len();
        for variant in &item.variants {
            let fixed = variant.cost + prices.of_draws(&variant.draws);
            costs.clear();
            costs.extend(by_start.iter().map(|cost| cost + fixed));
            costs.iter_mut().zip(&variant.costs).for_each(|(cost, own)| *cost += own);
            add_prices(&mut costs, variant, prices, window.first);
            if variant.ends.is_empty() {
                costs.iter_mut().zip(by_end.iter().skip(variant.length)).for_each(|(cost, added)| *cost += added);
                let slots = &mut table[if parent.is_at_end() { variant.length } else { 0 }..];
                slots.iter_mut().zip(&costs).for_each(|(slot, &cost)| *slot = cost.min(*slot));
            } else {
                for (cell, (&cost, &end)) in costs.iter().zip(&variant.ends).enumerate() {
                    let slot = &mut table[if parent.is_at_end() { end as usize } else { cell }];
                    *slot = (cost + by_end.get(end as usize).copied().unwrap_or(0)).min(*slot);
                }
            }
            passes += 2 + variant.uses.len();
        }
        let mut least = BARRED;
        let lower = |slot: &mut i64| {
            least = least.min(*slot);
            *slot = least;
        };
        if parent.leads {
            table.iter_mut().for_each(lower)
        } else {
            table.iter_mut().rev().for_each(lower)
        }
        self.scratch = [by_start, by_end, costs];
        passes * (count + 20)
    }

    /// Once all tables are filled: at most the scaled objective of any schedule.
    pub fn value(&self, grid: &Grid, prices: &Prices) -> i64 {
        let roots = self.order.iter().filter(|&&node| self.parents[node].is_none());
        let costs = roots.map(|&root| self.least_if_present(root).min(self.if_absent[root]));
        costs.fold(grid.floor - prices.worth, |sum, cost| (sum + cost).min(BARRED))
    }

    /// The cell of a present node at its side of a precedence.
    fn cell_at(&self, grid: &Grid, node: usize, is_at_end: bool) -> Option<usize> {
        let (variant, cell) = self.picks[node]?;
        Some(if is_at_end { grid.items[node].variants[variant].end(cell) } else { cell })
    }

    /// Finds the picks that have that value.
    pub fn trace(&mut self, grid: &Grid, prices: &Prices) {
        for position in 0..self.order.len() {
            let node = self.order[position];
            self.picks[node] = self.best_entry(grid, node).and_then(|entry| self.pick_of(grid, prices, node, entry));
        }
    }

    /// The entry of its table that is best beside the pick of its parent; `None` if it is better absent.
    fn best_entry(&self, grid: &Grid, node: usize) -> Option<usize> {
        let (table, side) = (&self.tables[node], self.parents[node].unwrap_or_default());
        let last = table.len() - 1;
        let (mut limit, mut may_be_absent) = (if side.leads { last } else { 0 }, true);
        if self.parents[node].is_some() {
            let window = grid.items[side.other].window;
            let is_at_end = !side.leads && side.point == Some(Point::Finish);
            match self.cell_at(grid, side.other, is_at_end) {
                None if side.brings => return None,
                None => {}
                Some(cell) => {
                    may_be_absent = !side.is_brought;
                    let tight = cell as i64 - side.shift;
                    if !(side.leads && window.is_open && cell + 1 == window.count) {
                        let is_beyond = tight > last as i64 && !grid.items[node].window.is_open;
                        if if side.leads { tight < 0 } else { is_beyond } {
                            return None;
                        }
                        limit = tight.clamp(0, last as i64) as usize;
                    }
                }
            }
        }
        let least = table[limit];
        if may_be_absent && self.if_absent[node] < least {
            return None;
        }
        Some(
            table.partition_point(|&cost| if side.leads { cost > least } else { cost <= least })
                - usize::from(!side.leads),
        )
    }

    fn pick_of(&self, grid: &Grid, prices: &Prices, node: usize, entry: usize) -> Pick {
        let item = &grid.items[node];
        let window = item.window;
        let is_at_end = self.parents[node].is_some_and(Side::is_at_end);
        let cells = |variant: &Variant| match (is_at_end, variant.ends.is_empty()) {
            (false, _) => entry..entry + 1,
            (true, true) => {
                entry.saturating_sub(variant.length)..(entry + 1).saturating_sub(variant.length).min(window.count)
            }
            (true, false) => {
                let ending = |end: usize| variant.ends.partition_point(|&own| (own as usize) < end);
                ending(entry)..ending(entry + 1)
            }
        };
        let cost = |&(at, cell): &(usize, usize)| {
            let variant = &item.variants[at];
            let held = variant.held(cell);
            let rent = |&(row, amount): &(usize, i64)| {
                amount * (prices.before[row][window.first + held.end] - prices.before[row][window.first + held.start])
            };
            let added = self.sides[node].iter().map(|&side| {
                let message = self.message(grid, prices, node, side);
                if side.is_at_end() {
                    message.at(variant.end(cell), window.reach)
                } else {
                    message.at(cell, window.count)
                }
            });
            let own = variant.cost_at(cell) + prices.of_draws(&variant.draws);
            variant.uses.iter().map(rent).chain(added).fold(own, i64::saturating_add)
        };
        let picks =
            item.variants.iter().enumerate().flat_map(|(at, variant)| cells(variant).map(move |cell| (at, cell)));
        picks.min_by_key(cost)
    }

    /// By how much the picks exceed each priced limit: a subgradient. A peak counts as its load's mean by price.
    pub fn excess(&self, network: &Network, grid: &Grid, prices: &Prices, excess: &mut [f64]) {
        excess.fill(0.0);
        for (item, pick) in grid.items.iter().zip(&self.picks) {
            let draws = pick.map(|(at, _)| &item.variants[at].draws).or(item.absence.as_ref().map(|it| &it.1));
            for &(budget, amount) in draws.into_iter().flatten() {
                excess[prices.of_budgets.start + budget] += amount as f64;
            }
            let Some((at, cell)) = *pick else { continue };
            let held = item.variants[at].held(cell);
            let [from, to] = [held.start, held.end].map(|cell| (item.window.first + cell).min(grid.periods));
            for &(row, amount) in &item.variants[at].uses {
                excess[prices.of_rows[row].clone()][from..to].iter_mut().for_each(|load| *load += amount as f64);
            }
        }
        for (row, range) in prices.of_rows.iter().enumerate() {
            let (loads, before) = (&mut excess[range.clone()], &prices.before[row]);
            if grid.peak_weights[row].is_some() {
                let paid: f64 =
                    loads.iter().zip(before.windows(2)).map(|(load, it)| load * (it[1] - it[0]) as f64).sum();
                let mean = paid / before[grid.periods].max(1) as f64;
                loads.iter_mut().for_each(|load| *load -= mean);
            } else {
                loads.iter_mut().zip(&grid.capacities[row]).for_each(|(load, &capacity)| *load -= capacity as f64);
            }
        }
        excess[prices.of_budgets.clone()].iter_mut().zip(&grid.budgets).for_each(|(it, &limit)| *it -= limit as f64);
        for (it, range) in network.precedences.iter().zip(&prices.of_precedences).filter(|it| !it.1.is_empty()) {
            let [from, to] = [it.from, it.to].map(|node| grid.items[node].window);
            let shift = from.first as i64 + it.lag.div_euclid(grid.step) - to.first as i64;
            let reached = self.cell_at(grid, it.from, it.point == Point::Finish).map_or(0, |cell| cell + 1);
            let start = self.cell_at(grid, it.to, false).filter(|cell| !to.is_open || cell + 1 < to.count);
            let allowed =
                start.map_or(range.len(), |cell| (cell as i64 - shift + 1).clamp(0, range.len() as i64) as usize);
            let sign = if reached > allowed { 1.0 } else { -1.0 };
            excess[range.clone()][reached.min(allowed)..reached.max(allowed)].fill(sign);
        }
    }
}

/// Adds what a variant pays for its rows, by the cell of its start.
fn add_prices(costs: &mut [i64], variant: &Variant, prices: &Prices, first: usize) {
    for &(row, amount) in &variant.uses {
        let before = &prices.before[row][first..];
        let cells = costs.iter_mut().zip(before);
        if variant.is_stretched {
            cells.zip(&variant.ends).for_each(|((cost, from), &end)| *cost += amount * (before[end as usize] - from));
        } else if amount == 1 {
            cells.zip(&before[variant.hold..]).for_each(|((cost, from), to)| *cost += to - from);
        } else {
            cells.zip(&before[variant.hold..]).for_each(|((cost, from), to)| *cost += amount * (to - from));
        }
    }
}
