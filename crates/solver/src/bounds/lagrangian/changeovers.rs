//! The least that changeovers add up to: each family that must run is changed over to at least once.

use std::collections::{HashMap, HashSet};

use gantline_model::{Candidates, Mode, Model, Setup};

/// At most the sum of `amount` over the setups that happen.
pub fn least_total(model: &Model, amount: fn(&Setup) -> i64) -> i128 {
    let mut families = vec![HashSet::new(); model.resources.len()];
    let candidates = Candidates::new(model);
    let has_setups = |index: &usize| model.resources[*index].as_renewable().is_some_and(|it| !it.setups.is_empty());
    if !(0..model.resources.len()).any(|index| has_setups(&index)) {
        return 0;
    }
    for task in &model.tasks {
        for mode in &task.modes {
            let needed = mode.needs.iter().flat_map(|need| candidates.of(need)).copied();
            for index in mode.uses.iter().map(|it| it.0).chain(needed).map(|id| id.index()).filter(has_setups) {
                families[index].insert(task.family.as_deref());
            }
        }
    }
    // By resource and family, the least setup before its first run there. A pair that is not listed is free.
    let mut entries: HashMap<(usize, &str), i64> = HashMap::new();
    for (index, families) in families.iter().enumerate().filter(|(index, _)| has_setups(index)) {
        let mut listed: HashMap<&str, (HashSet<Option<&str>>, i64)> = HashMap::new();
        let setups = model.resources[index].as_renewable().into_iter().flat_map(|rule| &rule.setups);
        let is_entry = |it: &&Setup| it.is_first || it.from != it.to && families.contains(&it.after());
        for setup in setups.filter(is_entry) {
            let (sources, least) = listed.entry(&setup.to).or_insert((HashSet::new(), i64::MAX));
            sources.insert(setup.after());
            *least = amount(setup).min(*least);
        }
        // Its sources are the other families, and the start.
        let is_full = |sources: &HashSet<_>| sources.len() == families.len() && !families.contains(&None);
        entries.extend(listed.into_iter().filter(|(_, it)| is_full(&it.0)).map(|(to, it)| ((index, to), it.1)));
    }
    let mut totals: HashMap<&str, i128> = HashMap::new();
    for task in model.tasks.iter().filter(|task| !task.optional) {
        let Some(family) = task.family.as_deref() else { continue };
        let of_mode = |mode: &Mode| -> i128 {
            let held = mode.uses.iter().filter(|it| it.1 > 0 && mode.duration.least() > 0);
            held.filter_map(|it| entries.get(&(it.0.index(), family))).map(|&least| i128::from(least)).sum()
        };
        let total = totals.entry(family).or_default();
        *total = task.modes.iter().map(of_mode).min().unwrap_or(0).max(*total);
    }
    totals.values().sum()
}
