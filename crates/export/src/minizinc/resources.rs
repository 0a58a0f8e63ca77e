//! The constraints of each kind of resource.

use std::collections::HashMap;

use gantline_model::exhaustive::KindCase;
use gantline_model::{Energy, Renewable, ResourceId, Stock, Term};

use super::variant::Variant;
use super::{Writer, list, sum};
use crate::text::{check_size, joined, short_name};

const CUMULATIVE: &str = "include \"cumulative.mzn\";";
const DISJUNCTIVE: &str = "include \"disjunctive.mzn\";";
const STATES: &str = include_str!("states.mzn");
const STOCK: &str = include_str!("stock.mzn");

pub(super) type Amounts<'a> = Vec<(Variant<'a>, i64)>;

/// The start, the length and the demand of something that a `cumulative` holds.
type Block = [String; 3];

impl Writer<'_> {
    pub(super) fn add_resources(&mut self) -> Result<(), String> {
        let count = self.model.resources.len();
        let (mut takers, mut givers) = (self.users.clone(), vec![Amounts::new(); count]);
        let mut holders = vec![Vec::new(); count];
        for &variant in &self.variants {
            let mode = variant.mode;
            let takes_time = variant.may_take_time();
            for &(id, amount) in &mode.consumes {
                takers[id.index()].extend((amount > 0).then_some((variant, amount)));
            }
            for &(id, amount) in mode.provides.iter().filter(|_| takes_time).chain(&mode.produces) {
                givers[id.index()].extend((amount > 0).then_some((variant, amount)));
            }
            for (id, accepted) in mode.states.iter().filter(|_| takes_time) {
                holders[id.index()].push((variant, accepted.as_slice()));
            }
        }
        for (index, resource) in self.model.resources.iter().enumerate() {
            put!(self.text, "\n% resource {}", short_name(&resource.name));
            let (takers, givers) = (&takers[index], &givers[index]);
            match resource.kind.case() {
                KindCase::Renewable(_) if takers.is_empty() => {}
                KindCase::Renewable(rule) => self.add_renewable(ResourceId::new(index), rule, takers, givers)?,
                KindCase::Stock(rule) => self.add_stock(rule, takers, givers),
                KindCase::Energy(rule) => self.add_energy(rule, takers),
                KindCase::State => self.add_states(&holders[index]),
            }
        }
        Ok(())
    }

    fn add_renewable(
        &mut self,
        id: ResourceId,
        rule: &Renewable,
        takers: &Amounts,
        givers: &Amounts,
    ) -> Result<(), String> {
        let capacity = self.add_capacity(rule, takers, givers)?;
        let mut terms = self.model.objective.ranks.iter().flat_map(|sum| &sum.terms);
        if rule.peak_weight > 0 && terms.any(|&(term, _)| term == Term::Peak) {
            self.add_peak(id, rule, takers, capacity);
        }
        if rule.batch {
            self.add_batches(id, rule, takers);
        } else if rule.rate > 0 {
            let cost = |(user, amount): &(Variant, i64)| {
                format!("{} * {} * {}", rule.rate, user.if_picked(amount), user.worked())
            };
            self.charges.cost.extend(takers.iter().map(cost));
        }
        self.add_setups(id, rule, takers)
    }

    /// `peak_R` is a second capacity, which the objective presses down to the most that is in use.
    fn add_peak(&mut self, id: ResourceId, rule: &Renewable, users: &Amounts, capacity: i64) {
        let peak = format!("peak_{}", id.index() + 1);
        let blocks: Vec<Block> = users.iter().filter_map(|(user, amount)| block(user, *amount, 0)).collect();
        let [starts, spans, demands] = [0, 1, 2].map(|part| list(blocks.iter().map(|it| &it[part])));
        self.library.insert(CUMULATIVE);
        put!(self.text, "var 0..{capacity}: {peak};");
        put!(self.text, "constraint cumulative(\n  {starts},\n  {spans},\n  {demands},\n  {peak});");
        self.charges.peak.push(format!("{} * {peak}", rule.peak_weight));
        self.last_choices.push(peak);
    }

    /// The capacity is the most that there ever is, and blocks take up what is missing at other times. Returns it.
    fn add_capacity(&mut self, rule: &Renewable, takers: &Amounts, givers: &Amounts) -> Result<i64, String> {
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
                let [start, span, demand] = block(taker, *amount, level)?;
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
        Ok(capacity)
    }

    /// A provider takes its amount back before its start, after its work, in its pauses, and if it is not picked.
    fn idle_blocks(&self, giver: &Variant, amount: i64) -> Vec<Block> {
        let (start, finish) = (format!("start[{}]", giver.task), giver.done());
        let mut spans = vec![
            ("0".to_owned(), start.clone(), "true".to_owned()),
            (finish.clone(), "horizon".to_owned(), "true".to_owned()),
        ];
        spans.extend(giver.doubt().map(|picked| (start.clone(), finish.clone(), format!("not ({picked})"))));
        let breaks = giver.pauses.map_or(&[][..], |pauses| self.calendars.breaks(pauses.calendar));
        for (position, off) in (1..).zip(breaks) {
            let end = off.end.min(self.horizon);
            let mut counts = giver.picked();
            counts.extend(giver.pauses.and_then(|pauses| pauses.team).map(|it| format!(" /\\ off_{it}[{position}]")));
            spans.push((format!("max({start}, {})", off.start), format!("min({finish}, {end})"), counts));
        }
        let block = |(from, to, condition): (String, String, String)| {
            let demand = format!("{amount} * ({condition} /\\ {from} < {to})");
            [from.clone(), format!("max(0, {to} - {from})"), demand]
        };
        spans.into_iter().map(block).collect()
    }

    fn add_stock(&mut self, stock: &Stock, takers: &Amounts, givers: &Amounts) {
        if givers.is_empty() && stock.capacity.is_none() && stock.deliveries.is_empty() {
            let taken = sum(takers.iter().map(|(taker, amount)| taker.if_picked(amount)));
            return put!(self.text, "constraint {taken} <= {};", stock.initial);
        }
        let mut events = vec![("0".to_owned(), stock.initial.to_string())];
        events.extend(takers.iter().map(|(it, amount)| (format!("start[{}]", it.task), it.if_picked(-amount))));
        events.extend(givers.iter().map(|(it, amount)| (format!("finish[{}]", it.task), it.if_picked(amount))));
        events.extend(stock.deliveries.iter().map(|it| (it.time.to_string(), it.amount.to_string())));
        let (times, changes): (Vec<_>, Vec<_>) = events.into_iter().unzip();
        let gains = givers.iter().map(|giver| giver.1).chain(stock.deliveries.iter().map(|it| it.amount.max(0)));
        let capacity = stock.capacity.unwrap_or(stock.initial + gains.sum::<i64>());
        self.library.insert(STOCK);
        put!(self.text, "constraint reservoir(\n  {},\n  {},\n  {capacity});", list(times), list(changes));
    }

    fn add_energy(&mut self, &Energy { period, capacity, .. }: &Energy, users: &Amounts) {
        let spent = users.iter().map(|(user, amount)| {
            let [from, to] = [format!("start[{}]", user.task), user.done()]
                .map(|time| user.work_until(&format!("min(max({time}, p * {period}), (p + 1) * {period})")));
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

/// What a user holds at a criticality level, counted from 0.
fn block(user: &Variant, amount: i64, level: usize) -> Option<Block> {
    let demand = match user.mode.duration.least() {
        0 => format!("{amount} * ({})", user.busy()),
        _ => user.if_picked(amount),
    };
    Some([format!("start[{}]", user.task), user.span(level)?, demand])
}

pub(super) fn tasks_and_busy<T>(users: &[(Variant, T)]) -> String {
    format!("{},\n  {}", list(users.iter().map(|user| user.0.task)), list(users.iter().map(|user| user.0.busy())))
}
