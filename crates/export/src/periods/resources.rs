//! The rule of each kind of resource, at the instants at which it could first be broken.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::ops::Range;

use gantline_model::Point::{Finish, Start};
use gantline_model::exhaustive::KindCase;
use gantline_model::{Energy, Renewable, Stock, Time};

use super::{Choice, Periods, Term, Variant, distinct};

/// The variants that touch one resource, with their amounts.
#[derive(Clone, Default)]
struct Parties<'a> {
    takers: Vec<(usize, i64)>,
    givers: Vec<(usize, i64)>,
    holders: Vec<(usize, &'a [String])>,
}

fn variants<T>(parties: &[(usize, T)]) -> impl Iterator<Item = usize> {
    parties.iter().map(|party| party.0)
}

impl Variant<'_> {
    /// The options under which it spans the instant `time` at a criticality level, counted from 0.
    fn spanning(&self, time: Time, level: usize) -> Range<usize> {
        match self.mode.duration.levels().get(level) {
            Some(length) => self.with(Start, time + 1 - length..time + 1),
            None if level == 0 => self.with(Finish, 0..time + 1).end..self.with(Start, 0..time + 1).end,
            None => 0..0,
        }
    }

    /// The positions of those `times` that it could span.
    fn reach(&self, times: &[Time]) -> Range<usize> {
        let first_from = |limit| times.partition_point(|&time| time < limit);
        first_from(self.starts[0])..first_from(self.ends[self.ends.len() - 1])
    }
}

impl Periods<'_> {
    pub(super) fn add_resources(&mut self) -> Result<(), String> {
        let mut parties = vec![Parties::default(); self.model.resources.len()];
        for (index, &Variant { mode, length, .. }) in self.variants.iter().enumerate() {
            let occupies = |_: &_| length > 0;
            for &(id, amount) in mode.uses.iter().filter(occupies).chain(&mode.consumes) {
                parties[id.index()].takers.extend((amount > 0).then_some((index, amount)));
            }
            for &(id, amount) in mode.provides.iter().filter(occupies).chain(&mode.produces) {
                parties[id.index()].givers.extend((amount > 0).then_some((index, amount)));
            }
            for (id, accepted) in mode.states.iter().filter(|_| length > 0) {
                parties[id.index()].holders.push((index, accepted));
            }
        }
        for (resource, parties) in self.model.resources.iter().zip(&parties) {
            match resource.kind.case() {
                KindCase::Renewable(rule) => {
                    self.add_capacity(rule, parties)?;
                    if !rule.setups.is_empty() && !parties.givers.is_empty() {
                        self.keep_apart(&parties.takers)?;
                    }
                    self.add_setups(rule, &parties.takers)?;
                }
                KindCase::Stock(rule) => self.add_stock(rule, parties)?,
                KindCase::Energy(rule) => self.add_energy(rule, &parties.takers)?,
                KindCase::State => self.add_states(&parties.holders)?,
            }
        }
        Ok(())
    }

    fn add_capacity(&mut self, rule: &Renewable, Parties { takers, givers, .. }: &Parties) -> Result<(), String> {
        let mut changes: Vec<_> = rule.changes.iter().filter(|it| it.during.start < it.during.end).collect();
        changes.sort_unstable_by_key(|change| change.during);
        let capacity_at = |time| match changes.get(changes.partition_point(|change| change.during.end <= time)) {
            Some(change) if change.during.start <= time => change.capacity,
            _ => rule.capacity,
        };
        // An overload begins where a task starts, the capacity changes or a provider stops.
        let mut times = self.times(variants(takers), Start);
        times.extend(changes.iter().flat_map(|change| [change.during.start, change.during.end]));
        times.extend(self.times(variants(givers), Finish));
        self.spend(
            variants(givers).map(|giver| self.variants[giver].calendar.most_breaks_before(self.horizon) as usize).sum(),
        )?;
        times.extend(
            variants(givers)
                .flat_map(|giver| self.variants[giver].calendar.breaks_within(0, self.horizon))
                .map(|off| off.start),
        );
        let times = distinct(times);

        let levels = variants(takers).map(|taker| self.variants[taker].mode.duration.levels().len()).max();
        for level in 0..levels.unwrap_or(0).max(1) {
            let all = || takers.iter().copied().chain(givers.iter().map(|&(giver, amount)| (giver, -amount)));
            self.spend(all().map(|(index, _)| self.variants[index].reach(&times).len()).sum())?;
            let mut sums: Vec<Vec<Term>> = times.iter().map(|_| Vec::new()).collect();
            for (choice, weight) in all() {
                let variant = &self.variants[choice];
                for at in variant.reach(&times).filter(|&at| weight > 0 || variant.calendar.works_at(times[at])) {
                    sums[at].push(Term { weight, choice, options: variant.spanning(times[at], level) });
                }
            }
            for (&time, terms) in times.iter().zip(sums) {
                self.add_paid("capacity", terms, capacity_at(time));
            }
        }
        Ok(())
    }

    /// The users of a resource with setups never overlap, even where a provider leaves room for two.
    fn keep_apart(&mut self, users: &[(usize, i64)]) -> Result<(), String> {
        for time in self.times(variants(users), Start) {
            let spans = |choice: usize| Term { weight: 1, choice, options: self.variants[choice].spanning(time, 0) };
            self.add("apart", variants(users).map(spans).collect(), 1)?;
        }
        Ok(())
    }

    /// If one task ends and another starts too soon after it, a third starts between them.
    fn add_setups(&mut self, rule: &Renewable, users: &[(usize, i64)]) -> Result<(), String> {
        let mut after: BTreeMap<&str, HashMap<&str, Time>> = BTreeMap::new();
        for setup in &rule.setups {
            after.entry(&setup.from).or_default().insert(&setup.to, setup.time);
        }
        let tasks = &self.model.tasks;
        let families: Vec<_> =
            variants(users).map(|it| (it, tasks[self.variants[it].task].family.as_deref())).collect();
        for (family, setups) in after {
            let members: Vec<_> = families.iter().filter(|it| it.1 == Some(family)).map(|it| it.0).collect();
            let setup_to = |family: Option<&str>| family.and_then(|it| setups.get(it).copied()).unwrap_or(0);
            let waits: Vec<_> = families.iter().map(|&(user, family)| (user, setup_to(family))).collect();
            let longest = waits.iter().map(|&(_, wait)| wait).fold(0, Time::max);
            let starts = self.times(variants(users), Start);
            for end in self.times(members.iter().copied(), Finish) {
                let later = &starts[starts.partition_point(|&start| start < end)..];
                for &start in later.iter().take_while(|&&start| start < end + longest) {
                    let ends = members.iter().map(|&member| self.term(1, member, Finish, end..end + 1));
                    let hasty = waits.iter().filter(|&&(_, wait)| start < end + wait);
                    let follows = hasty.map(|&(user, _)| self.term(1, user, Start, start..start + 1));
                    let between = variants(users).map(|user| self.term(-1, user, Start, end..start));
                    self.add("setup", ends.chain(follows).chain(between).collect(), 1)?;
                }
            }
        }
        Ok(())
    }

    fn add_stock(&mut self, stock: &Stock, Parties { takers, givers, .. }: &Parties) -> Result<(), String> {
        // A budget is lowest in the end.
        let lows = if givers.is_empty() { vec![self.horizon] } else { self.times(variants(takers), Start) };
        let mut limits = vec![(1, lows, stock.initial)];
        if let Some(capacity) = stock.capacity {
            let highs = distinct([vec![0], self.times(variants(givers), Finish)].concat());
            limits.push((-1, highs, capacity - stock.initial));
        }
        for (sign, times, bound) in limits {
            self.spend(times.len().saturating_mul(takers.len() + givers.len()))?;
            for time in times {
                let taken = takers.iter().map(|&(it, amount)| self.term(sign * amount, it, Start, 0..time + 1));
                let given = givers.iter().map(|&(it, amount)| self.term(-sign * amount, it, Finish, 0..time + 1));
                self.add_paid("stock", taken.chain(given).collect(), bound);
            }
        }
        Ok(())
    }

    fn add_energy(&mut self, &Energy { period, capacity, .. }: &Energy, users: &[(usize, i64)]) -> Result<(), String> {
        let periods = |(&start, &end): (&Time, &Time)| start / period..(end - 1) / period + 1;
        let mut sums: BTreeMap<Time, Vec<Term>> = BTreeMap::new();
        for &(choice, amount) in users {
            let Variant { starts, ends, .. } = &self.variants[choice];
            let counts = starts.iter().zip(ends).map(periods).map(|it| (it.end - it.start) as usize);
            self.spend(counts.fold(0, usize::saturating_add))?;
            let Variant { starts, ends, calendar, .. } = &self.variants[choice];
            for (option, (start, end)) in starts.iter().zip(ends).enumerate() {
                for number in periods((start, end)) {
                    let [from, to] = [number, number + 1].map(|it| calendar.count((it * period).clamp(*start, *end)));
                    // Any amount above the capacity rules the option out alike.
                    let weight = amount.saturating_mul(to - from).min(capacity + 1);
                    sums.entry(number).or_default().push(Term { weight, choice, options: option..option + 1 });
                }
            }
        }
        sums.into_values().for_each(|terms| self.add_paid("energy", terms, capacity));
        Ok(())
    }

    /// Each instant has a choice of state, which its holders accept.
    fn add_states(&mut self, holders: &[(usize, &[String])]) -> Result<(), String> {
        let states = Vec::from_iter(holders.iter().flat_map(|holder| holder.1).collect::<BTreeSet<_>>());
        let times = self.times(variants(holders), Start);
        self.spend(times.len().saturating_mul(states.len()))?;
        let first_choice = self.choices.len();
        self.choices.extend(times.iter().map(|_| Choice { options: states.len(), is_sure: true }));
        for &(holder, accepted) in holders {
            let options: Vec<_> = accepted.iter().map(|state| states.partition_point(|&it| it < state)).collect();
            for at in self.variants[holder].reach(&times) {
                let holds = Term { weight: 1, choice: holder, options: self.variants[holder].spanning(times[at], 0) };
                let suits =
                    options.iter().map(|&it| Term { weight: -1, choice: first_choice + at, options: it..it + 1 });
                self.add("state", suits.chain([holds]).collect(), 0)?;
            }
        }
        Ok(())
    }
}
