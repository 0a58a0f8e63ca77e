//! The constraints of each kind of resource.

use std::collections::HashMap;

use gantline_model::exhaustive::KindCase;
use gantline_model::{Energy, Renewable, Stock};

use super::{Variant, Writer, list, sum};
use crate::text::{check_size, joined, short_name};

const CUMULATIVE: &str = "include \"cumulative.mzn\";";
const DISJUNCTIVE: &str = "include \"disjunctive.mzn\";";
const SETUPS: &str = include_str!("setups.mzn");
const STATES: &str = include_str!("states.mzn");
const STOCK: &str = include_str!("stock.mzn");

type Amounts<'a> = Vec<(Variant<'a>, i64)>;

/// The start, the length and the demand of something that a `cumulative` holds.
type Block = [String; 3];

impl Variant<'_> {
    /// From start to end at a criticality level, counted from 0, unless it takes no time there.
    fn span(&self, level: usize) -> Option<String> {
        let duration = &self.mode.duration;
        let task = self.task;
        match duration.levels().get(level) {
            Some(&length) => (length > 0).then(|| length.to_string()),
            None if level > 0 => None,
            None if self.pauses.is_none() && duration.least() == duration.most() => Some(duration.most().to_string()),
            None => Some(format!("max(0, finish[{task}] - start[{task}])")),
        }
    }
}

impl Writer<'_> {
    pub(super) fn add_resources(&mut self) -> Result<(), String> {
        let count = self.model.resources.len();
        let (mut takers, mut givers) = (vec![Amounts::new(); count], vec![Amounts::new(); count]);
        let mut holders = vec![Vec::new(); count];
        for &variant in &self.variants {
            let mode = variant.mode;
            let takes_time = variant.mode.duration.most() > 0;
            let sides = [(&mut takers, &mode.uses, &mode.consumes), (&mut givers, &mode.provides, &mode.produces)];
            for (side, while_working, at_once) in sides {
                for &(id, amount) in while_working.iter().filter(|_| takes_time).chain(at_once) {
                    side[id.index()].extend((amount > 0).then_some((variant, amount)));
                }
            }
            for (id, accepted) in mode.states.iter().filter(|_| takes_time) {
                holders[id.index()].push((variant, accepted.as_slice()));
            }
        }
        for (index, resource) in self.model.resources.iter().enumerate() {
            put!(self.text, "\n% resource {}", short_name(&resource.name));
            let (takers, givers) = (&takers[index], &givers[index]);
            match resource.kind.case() {
                KindCase::Renewable(rule) => {
                    self.add_capacity(rule, takers, givers)?;
                    self.add_setups(rule, takers)?;
                }
                KindCase::Stock(rule) => self.add_stock(rule, takers, givers),
                KindCase::Energy(rule) => self.add_energy(rule, takers),
                KindCase::State => self.add_states(&holders[index]),
            }
        }
        Ok(())
    }

    /// The capacity is the most that there ever is, and blocks take up what is missing at other times.
    fn add_capacity(&mut self, rule: &Renewable, takers: &Amounts, givers: &Amounts) -> Result<(), String> {
        let mut changes: Vec<_> = rule.changes.iter().filter(|it| it.during.start < it.during.end).collect();
        changes.retain(|change| change.during.start < self.horizon);
        changes.sort_unstable_by_key(|change| change.during);
        let peak = changes.iter().map(|change| change.capacity).fold(rule.capacity, i64::max);
        let mut missing: Vec<Block> = Vec::new();
        let mut lower = |start: i64, end: i64, capacity: i64| {
            let block = [start, end.min(self.horizon) - start, peak - capacity];
            missing.extend((block[1] > 0 && block[2] > 0).then(|| block.map(|number| number.to_string())));
        };
        let mut time = 0;
        for change in changes {
            lower(time, change.during.start, rule.capacity);
            lower(change.during.start, change.during.end, change.capacity);
            time = change.during.end;
        }
        lower(time, self.horizon, rule.capacity);
        missing.extend(givers.iter().flat_map(|(giver, amount)| self.idle_blocks(giver, *amount)));
        let capacity = peak + givers.iter().map(|(_, amount)| amount).sum::<i64>();

        let is_machine = capacity == 1 && missing.is_empty() && takers.iter().all(|&(_, amount)| amount == 1);
        let levels = takers.iter().map(|(taker, _)| taker.mode.duration.levels().len()).max().unwrap_or(0);
        for level in 0..levels.max(1) {
            let block = |(taker, amount): &(Variant, i64)| {
                let start = format!("start[{}]", taker.task);
                let span = taker.span(level)?;
                let demand = match taker.mode.duration.least() {
                    0 => format!("{amount} * ({})", taker.busy()),
                    _ => taker.if_picked(amount),
                };
                Some([start, if is_machine { taker.if_picked(span) } else { span }, demand])
            };
            let blocks: Vec<Block> = takers.iter().filter_map(block).collect();
            if blocks.is_empty() {
                continue;
            }
            let [starts, spans, demands] =
                [0, 1, 2].map(|part| list(blocks.iter().chain(&missing).map(|it| &it[part])));
            if is_machine {
                self.library.insert(DISJUNCTIVE);
                put!(self.text, "constraint disjunctive(\n  {starts},\n  {spans});");
            } else {
                self.library.insert(CUMULATIVE);
                put!(self.text, "constraint cumulative(\n  {starts},\n  {spans},\n  {demands},\n  {capacity});");
            }
            check_size(self.text.len())?;
        }
        Ok(())
    }

    /// A provider takes its amount back before its start, after its end, in its pauses, and if it is not picked.
    fn idle_blocks(&self, giver: &Variant, amount: i64) -> Vec<Block> {
        let (start, finish) = (format!("start[{}]", giver.task), format!("finish[{}]", giver.task));
        let mut spans = vec![
            ("0".to_owned(), start.clone(), "true".to_owned()),
            (finish.clone(), "horizon".to_owned(), "true".to_owned()),
        ];
        spans.extend(giver.choice.map(|_| (start.clone(), finish.clone(), format!("not ({})", giver.picked()))));
        let calendar = self.calendars.iter().find(|&(_, &number)| Some(number) == giver.pauses);
        for off in calendar.into_iter().flat_map(|(breaks, _)| breaks) {
            let end = off.end.min(self.horizon);
            spans.push((format!("max({start}, {})", off.start), format!("min({finish}, {end})"), giver.picked()));
        }
        let block = |(from, to, condition): (String, String, String)| {
            let demand = format!("{amount} * ({condition} /\\ {from} < {to})");
            [from.clone(), format!("max(0, {to} - {from})"), demand]
        };
        spans.into_iter().map(block).collect()
    }

    fn add_setups(&mut self, rule: &Renewable, users: &Amounts) -> Result<(), String> {
        if rule.setups.is_empty() || users.len() < 2 {
            return Ok(());
        }
        check_size(users.len().saturating_mul(users.len()).saturating_mul("0, ".len()))?;
        let times: HashMap<_, _> = rule.setups.iter().map(|it| ((&it.from, &it.to), it.time)).collect();
        let families = || users.iter().map(|(user, _)| self.model.tasks[user.task - 1].family.as_ref());
        let row =
            |from| joined(families().map(|to| Option::zip(from, to).and_then(|it| times.get(&it)).unwrap_or(&0)), ", ");
        let matrix = joined(families().map(row), "\n   | ");
        self.library.insert(SETUPS);
        put!(self.text, "constraint in_sequence(\n  {},\n  [| {matrix} |]);", tasks_and_busy(users));
        Ok(())
    }

    fn add_stock(&mut self, stock: &Stock, takers: &Amounts, givers: &Amounts) {
        if givers.is_empty() && stock.capacity.is_none() {
            let taken = sum(takers.iter().map(|(taker, amount)| taker.if_picked(amount)));
            return put!(self.text, "constraint {taken} <= {};", stock.initial);
        }
        let mut events = vec![("0".to_owned(), stock.initial.to_string())];
        events.extend(takers.iter().map(|(it, amount)| (format!("start[{}]", it.task), it.if_picked(-amount))));
        events.extend(givers.iter().map(|(it, amount)| (format!("finish[{}]", it.task), it.if_picked(amount))));
        let (times, changes): (Vec<_>, Vec<_>) = events.into_iter().unzip();
        let capacity = stock.capacity.unwrap_or(stock.initial + givers.iter().map(|(_, amount)| amount).sum::<i64>());
        self.library.insert(STOCK);
        put!(self.text, "constraint reservoir(\n  {},\n  {},\n  {capacity});", list(times), list(changes));
    }

    fn add_energy(&mut self, &Energy { period, capacity, .. }: &Energy, users: &Amounts) {
        let spent = users.iter().map(|(user, amount)| {
            let [from, to] = ["start", "finish"].map(|point| {
                let time = format!("min(max({point}[{}], p * {period}), (p + 1) * {period})", user.task);
                user.pauses.map_or_else(|| time.clone(), |it| format!("work_until({time}, from_{it}, to_{it})"))
            });
            format!("\n  {} * max(0, {to} - {from})", user.if_picked(amount))
        });
        put!(self.text, "constraint forall(p in 0..horizon div {period})({} <= {capacity});", sum(spent));
    }

    fn add_states(&mut self, holders: &[(Variant, &[String])]) {
        if holders.len() < 2 {
            return;
        }
        let mut numbers = HashMap::new();
        let mut number = |state| {
            let next = numbers.len() + 1;
            *numbers.entry(state).or_insert(next)
        };
        let sets =
            holders.iter().map(|(_, accepted)| format!("{{{}}}", joined(accepted.iter().map(&mut number), ", ")));
        self.library.insert(STATES);
        put!(self.text, "constraint share_state(\n  {},\n  {});", tasks_and_busy(holders), list(sets));
    }
}

fn tasks_and_busy<T>(users: &[(Variant, T)]) -> String {
    format!("{},\n  {}", list(users.iter().map(|user| user.0.task)), list(users.iter().map(|user| user.0.busy())))
}
