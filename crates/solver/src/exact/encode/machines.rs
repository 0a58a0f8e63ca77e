//! Order literals on machines whose tasks may be elsewhere, vary in length, need setups, or run in batches.

use std::collections::HashMap;

use gantline_engine::{Effort, Lit};
use gantline_model::Time;

use super::renewables::Shared;
use super::{Encoding, changeovers};
use crate::base::limits::{Interrupted, Limits};
use crate::base::options::Propagation;
use crate::exact::propagate::{Span, disjunctive, setups};
use crate::problem::presolve::Presolved;
use crate::problem::project::FOREVER;

/// Machines without setups get a time-table instead, once the open pairs number more than this.
const MOST_PAIRS: usize = 30_000;
/// With more families, detours are not worked out, and the rule for direct successors does it all.
const MOST_FAMILIES_FOR_DETOURS: usize = 150;

#[derive(Default)]
pub struct Pairs {
    /// By two tasks and a gap, the literal that puts that gap between the first's end and the second's start.
    known: HashMap<(usize, usize, Time), Lit>,
    count: usize,
}

/// The setups of one machine, by the numbers of its users' families.
struct Families {
    of_user: Vec<usize>,
    count: usize,
    direct: HashMap<(usize, usize), Time>,
    /// The least time from one family's end to another's start, whatever comes between.
    least: Vec<Time>,
}

impl Families {
    fn new(resource: &Shared, spans: &[Span]) -> Self {
        let mut numbers: HashMap<Option<&str>, usize> = HashMap::new();
        let number = |&task: &usize| {
            let next = numbers.len();
            *numbers
                .entry(resource.model.tasks[task].family.as_deref().filter(|_| !resource.rule.setups.is_empty()))
                .or_insert(next)
        };
        let of_user: Vec<usize> = resource.users.iter().map(number).collect();
        let count = numbers.len();
        let number = |name: &str| numbers.get(&Some(name)).copied();
        let direct: HashMap<_, _> = resource
            .rule
            .setups
            .iter()
            .filter_map(|setup| Some(((number(setup.after()?)?, number(&setup.to)?), setup.time)))
            .collect();
        let mut least = Vec::new();
        if count <= MOST_FAMILIES_FOR_DETOURS {
            least.extend((0..count * count).map(|at| direct.get(&(at / count, at % count)).copied().unwrap_or(0)));
            for via in 0..count {
                let stay = spans
                    .iter()
                    .zip(&of_user)
                    .filter(|(_, family)| **family == via)
                    .map(|(span, _)| span.length)
                    .min()
                    .unwrap_or(0);
                for at in 0..count * count {
                    least[at] = least[at].min(least[at / count * count + via] + stay + least[via * count + at % count]);
                }
            }
        }
        Self { of_user, count, direct, least }
    }

    /// The direct setup between two users, and the least time between them.
    fn between(&self, a: usize, b: usize) -> (Time, Time) {
        let (a, b) = (self.of_user[a], self.of_user[b]);
        (self.direct.get(&(a, b)).copied().unwrap_or(0), self.least.get(a * self.count + b).copied().unwrap_or(0))
    }
}

/// A literal that puts two users in one batch.
fn join(encoding: &mut Encoding, tasks: [usize; 2], [a, b]: [Span; 2]) -> Lit {
    let together = encoding.engine.new_bool();
    for (one, other) in [(a, b), (b, a)] {
        encoding.engine.add_clause([!together, one.present]);
        encoding.engine.add_edge(one.start, other.start, together);
        encoding.engine.add_edge(one.end, other.end, together);
    }
    encoding.batchings.push((together, tasks[0], tasks[1]));
    together
}

impl Pairs {
    /// Keeps the users of the resource apart, with their setups. False if that would take too many literals.
    pub fn post(
        &mut self,
        encoding: &mut Encoding,
        resource: &Shared,
        presolved: &Presolved,
        propagation: Propagation,
        limits: &Limits,
    ) -> Result<bool, Interrupted> {
        let (users, count) = (resource.users, resource.users.len());
        // The least time from the end of one task to the start of another that is known already.
        let known_gap = |encoding: &Encoding, a: usize, b: usize| {
            let by_lags = presolved.distances.as_ref().map_or(-FOREVER, |distances| distances.get(a, b));
            let first = &encoding.tasks[a];
            let second = &encoding.tasks[b];
            let domains = encoding.engine.domains();
            let by_lags = if first.longest < FOREVER { by_lags - first.longest } else { -FOREVER };
            by_lags.max(domains.lb(second.start) - domains.ub(first.end))
        };
        let starts_first =
            |a: usize, b: usize| presolved.distances.as_ref().is_some_and(|distances| distances.get(a, b) > 0);
        if resource.rule.setups.is_empty() && !resource.rule.batch {
            let is_open = |a: usize, b: usize| !starts_first(a, b) && !starts_first(b, a);
            if count > disjunctive::MOST_SPANS {
                return Ok(false);
            }
            let open: usize = (0..count).map(|a| users[..a].iter().filter(|&&b| is_open(users[a], b)).count()).sum();
            if self.count + open > MOST_PAIRS {
                return Ok(false);
            }
            self.count += open;
        }

        let mut spans: Vec<Span> = users.iter().map(|&task| resource.span(encoding, task)).collect();
        for (span, &task) in spans.iter_mut().zip(users) {
            span.present =
                encoding.by_hold(resource.model, task, resource.id, |variant, _| variant.held.min(1)).at_least(1);
        }
        let families = Families::new(resource, &spans);
        let mut precedes = vec![Lit::FALSE; count * count];
        // For each user, the literals that put it in the batch of an earlier one.
        let mut joins = vec![Vec::new(); count];
        for (a, b) in (0..count).flat_map(|a| (0..a).map(move |b| (a, b))) {
            if b == 0 {
                limits.check()?;
            }
            let is_first =
                |x: usize, y: usize| starts_first(users[x], users[y]) || known_gap(encoding, users[x], users[y]) >= 0;
            let is_sure = encoding.engine.domains().is_true(spans[a].present)
                && encoding.engine.domains().is_true(spans[b].present);
            let gaps = [families.between(a, b).1, families.between(b, a).1];
            if let Some((x, y, gap)) = [(a, b, gaps[0]), (b, a, gaps[1])].into_iter().find(|&(x, y, _)| is_first(x, y))
            {
                precedes[x * count + y] = Lit::TRUE;
                if known_gap(encoding, users[x], users[y]) < gap {
                    let both = encoding.both(spans[x].present, spans[y].present);
                    encoding.engine.add_edge(spans[x].end + gap, spans[y].start, both);
                }
                continue;
            }
            let may_join =
                resource.rule.batch && resource.model.tasks[users[a]].family == resource.model.tasks[users[b]].family;
            let together =
                if may_join { join(encoding, [users[a], users[b]], [spans[a], spans[b]]) } else { Lit::FALSE };
            joins[a].extend(may_join.then_some(!together));
            let forward = self.literal(encoding, (users[a], users[b], gaps[0]), None);
            let backward =
                self.literal(encoding, (users[b], users[a], gaps[1]), (is_sure && !may_join).then_some(!forward));
            if backward != !forward {
                encoding.engine.add_clause([!spans[a].present, !spans[b].present, forward, backward, together]);
            }
            precedes[a * count + b] = forward;
            precedes[b * count + a] = backward;
        }

        let setup = |at: usize| families.between(at / count, at % count);
        if resource.rule.batch {
            // The first user of a batch stands for it.
            for ((span, mut apart), &task) in spans.iter_mut().zip(joins).zip(users) {
                apart.push(span.present);
                span.present = encoding.all(&apart);
                encoding.batch_leaders.push((resource.id, task, span.present));
            }
        }
        if resource.needs_successors() {
            changeovers::post(encoding, resource, &spans, &precedes, limits)?;
        } else if !resource.rule.setups.is_empty() && (0..count * count).any(|at| setup(at).0 > setup(at).1) {
            setups::post(
                &mut encoding.engine,
                spans.clone(),
                precedes.iter().enumerate().map(|(at, &lit)| (lit, setup(at).0)).collect(),
            );
        }
        if propagation != Propagation::Basic && (3..=disjunctive::MOST_SPANS).contains(&count) {
            let effort = if propagation == Propagation::Auto { Effort::WhileUseful } else { Effort::Dear };
            disjunctive::post(&mut encoding.engine, &spans, precedes, effort);
        }
        Ok(true)
    }

    /// The literal for a key, which is `given` or a new one if there is none yet.
    fn literal(&mut self, encoding: &mut Encoding, key: (usize, usize, Time), given: Option<Lit>) -> Lit {
        *self.known.entry(key).or_insert_with(|| {
            let lit = given.unwrap_or_else(|| encoding.engine.new_bool());
            encoding.engine.add_edge(encoding.tasks[key.0].end + key.2, encoding.tasks[key.1].start, lit);
            encoding.sequencings.push((lit, key.0, key.1));
            lit
        })
    }
}
