//! A time by which some best schedule ends, if there is any schedule.
//!
//! Past the last date that the model names, mark each task's setup and the work that it must do, and the time that
//! each lag demands. A stretch without a mark can be cut out: no rule breaks and no term gets worse. With energy or
//! calendars only whole cycles of all periods can go, which leaves less than two cycles of each stretch.

use gantline_model::exhaustive::KindCase;
use gantline_model::{
    Candidates, Demand, Mode, Model, ResourceId, Split, Task, Time, UNLIMITED, WorkingTime, WorkingTimes,
};

use crate::text::short_name;
use crate::windows::{LARGEST, lags, sides};

/// The error says why there may be none.
pub fn safe_horizon(model: &Model) -> Result<i128, String> {
    if let Some(measure) = model.measures.iter().find(|measure| measure.rewards_delay()) {
        return Err(format!("the measure {} rewards delay", short_name(&measure.name)));
    }
    let candidates = Candidates::new(model);
    let mut calendars = WorkingTimes::new(model);
    let rhythm = Rhythm::of(model, &candidates, &mut calendars);
    let renewables = model.resources.iter().filter_map(|resource| resource.as_renewable());
    let longest_setup = renewables.flat_map(|rule| &rule.setups).map(|setup| setup.time).fold(0, Time::max);
    let conditional = model.conditional_links.iter().flat_map(|it| sides(&it.link));
    let mut span: i128 = lags(model).chain(conditional).map(|it| i128::from(it.lag.max(0))).sum();
    span += waits_of_sums(model)?;
    for task in &model.tasks {
        let mut longest_work = 0;
        let mut longest_pause = 0;
        for mode in &task.modes {
            let work = needed_work(task, mode);
            longest_work = longest_work.max(work);
            if task.split != Split::OverBreaks {
                continue;
            }
            let mut team = mode.needs.iter().flat_map(|need| candidates.of(need));
            let lasts = match team.any(|&id| calendars.of_resource(id).period() > 1) {
                // A team that works at all shares at least one unit in each cycle.
                true => i128::from(work + 1) * rhythm.cycle,
                false => calendars.of_mode(task, mode).longest_span(work).into(),
            };
            longest_pause = longest_pause.max(lasts - i128::from(work));
        }
        // An end that is not that of the needed work splits one more stretch off.
        let stretches = 1 + i128::from(task.blocking || task.modes.iter().any(is_open));
        span += i128::from(longest_work + longest_setup) + longest_pause + stretches * 2 * (rhythm.cycle - 1);
    }
    Ok(i128::from(last_date(model).max(rhythm.repeats_from)) + span)
}

fn is_open(mode: &Mode) -> bool {
    mode.duration.most() == UNLIMITED
}

/// What can shrink keeps one unit, since a task of no length is on no resource, and that would alter the setups.
fn needed_work(task: &Task, mode: &Mode) -> Time {
    if is_open(mode) { mode.duration.least().max(1) } else { mode.duration.most().max(task.blocking.into()) }
}

/// The last date, outside the calendars, that can make it worthwhile to wait.
fn last_date(model: &Model) -> Time {
    let mut terms = model.objective.ranks.iter().flat_map(|sum| &sum.terms);
    let rewards_delay = terms.any(|&(term, _)| !term.is_regular(model));
    let of_resources = model.resources.iter().filter_map(|resource| match resource.kind.case() {
        KindCase::Renewable(rule) => rule.changes.iter().map(|change| change.during.end).max(),
        KindCase::Stock(rule) => rule.deliveries.iter().map(|delivery| delivery.time).max(),
        KindCase::Energy(_) | KindCase::State => None,
    });
    let of_tasks = model.tasks.iter().flat_map(|task| {
        let early_until = task.earliness().filter(|_| rewards_delay).map(|(from, _)| from);
        [Some(task.release), task.earliest_end, early_until]
    });
    of_resources.chain(of_tasks.flatten()).fold(0, Time::max)
}

/// The waits that sums can force, as dates and lags do. Fails if one weighs times in another way, as "twice as late" does.
fn waits_of_sums(model: &Model) -> Result<i128, String> {
    let mut waits = 0;
    for (index, rule) in model.rules.iter().enumerate() {
        let Demand::Sum { summands, min, max } = &rule.demand else { continue };
        let of_facts: i128 = summands.iter().filter(|it| !it.is_time()).map(|it| i128::from(it.times.abs())).sum();
        // Each side reads: sign × the sum ≤ sign × the limit.
        for (sign, limit) in [(1, max), (-1, min)].into_iter().filter_map(|(sign, limit)| Some((sign, (*limit)?))) {
            let factors = summands.iter().filter(|it| it.is_time() && it.times != 0).map(|it| sign * it.times);
            let (rising, falling): (Vec<i64>, Vec<i64>) = factors.partition(|&factor| factor > 0);
            match (&rising[..], &falling[..]) {
                (_, []) => continue,
                ([], _) => {}
                ([up], [down]) if *up == -down => {}
                _ => {
                    let name = rule
                        .name
                        .as_deref()
                        .map_or_else(|| format!("the sum in rules[{index}]"), |it| format!("rule {}", short_name(it)));
                    return Err(format!("{name} weighs times against each other"));
                }
            }
            waits += (of_facts - i128::from(sign * limit)).max(0);
        }
    }
    Ok(waits)
}

/// From some time on, the calendars that matter and the energy periods repeat together.
struct Rhythm {
    repeats_from: Time,
    cycle: i128,
}

impl Rhythm {
    fn of<'a>(model: &'a Model, candidates: &Candidates, calendars: &mut WorkingTimes<'a>) -> Self {
        let mut rhythm = Self { repeats_from: 0, cycle: 1 };
        for (index, resource) in model.resources.iter().enumerate() {
            match resource.kind.case() {
                // Even a span, which ignores breaks, has its setups outside them.
                KindCase::Renewable(rule) if rule.attached_setups => {
                    rhythm.add_calendar(&calendars.of_resource(ResourceId::new(index)));
                }
                KindCase::Energy(energy) => rhythm.add_period(energy.period),
                KindCase::Renewable(_) | KindCase::Stock(_) | KindCase::State => {}
            }
        }
        for task in &model.tasks {
            for mode in &task.modes {
                rhythm.add_calendar(&calendars.of_mode(task, mode));
                for &id in mode.needs.iter().flat_map(|need| candidates.of(need)) {
                    rhythm.add_calendar(&calendars.of_resource(id));
                }
            }
        }
        rhythm
    }

    fn add_calendar(&mut self, calendar: &WorkingTime) {
        self.repeats_from = self.repeats_from.max(calendar.repeats_from());
        self.add_period(calendar.period());
    }

    fn add_period(&mut self, period: Time) {
        self.cycle = least_common_multiple(self.cycle, period.into()).min(LARGEST.into());
    }
}

fn least_common_multiple(a: i128, b: i128) -> i128 {
    let (mut divisor, mut rest) = (a, b);
    while rest > 0 {
        (divisor, rest) = (rest, divisor % rest);
    }
    a / divisor * b
}
