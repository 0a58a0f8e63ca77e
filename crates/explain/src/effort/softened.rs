//! A model apart from its hard dates, and the models that a search for the fewest misses makes of the two.

use gantline_model::{
    Constraint, Duration, Fact, Link, LinkType, Miss, Model, Objective, Placement, ResourceKind, Rule, Schedule, Sum,
    Summand, Task, TaskId, Term, Time, exhaustive::TermCase,
};

/// A model whose hard dates have been taken out, to be missed if need be.
pub struct Softened {
    /// What must be kept. Dates that are put into it afterwards stay hard. Demands keep their place in it.
    pub base: Model,
    dates: Vec<(Rule, Time)>,
}

/// A model with **markers**: tasks of no length after the model's own, each of which stands for one date.
pub(super) struct Marked {
    pub model: Model,
    /// The rule and the date of each marker.
    markers: Vec<(Rule, Time)>,
    /// No name of the model's own begins with it.
    prefix: String,
}

impl Softened {
    /// Takes the hard dates out of a copy of `model`.
    pub fn of(model: &Model) -> Self {
        let dates: Vec<_> = model.hard_dates().collect();
        let mut base = model.clone();
        for &(rule, _) in &dates {
            if let Some(date) = date_of(&mut base, rule) {
                *date = None;
            }
        }
        Self { base, dates }
    }

    pub(super) fn dates(&self) -> &[(Rule, Time)] {
        &self.dates
    }

    /// The model with its dates back in, of which those of `misses` are put off.
    pub(super) fn moved(&self, misses: &[Miss]) -> Model {
        let mut model = self.base.clone();
        // Both lists are in the order of `dates`.
        let mut misses = misses.iter().peekable();
        for &(rule, time) in &self.dates {
            let miss = misses.next_if(|miss| miss.rule == rule);
            let time = time + miss.map_or(0, |miss| miss.by);
            match date_of(&mut model, rule) {
                Some(date) => *date = Some(date.map_or(time, |kept| kept.min(time))),
                None => miss.into_iter().for_each(|demand| demand.move_date(&mut model)),
            }
        }
        model
    }

    /// The dates that `schedule` misses. A schedule does not say when a demand is met: `met_at` does.
    pub(super) fn misses(&self, schedule: &Schedule, met_at: impl Fn(Rule, Time) -> Option<Time>) -> Vec<Miss> {
        let miss = |&(rule, date): &(Rule, Time)| {
            let time = if is_demand(rule) { met_at(rule, date) } else { rule.limited_time(schedule) }?;
            (time > date).then(|| Miss::new(rule, time - date))
        };
        self.dates.iter().filter_map(miss).collect()
    }

    /// Whether the model's own objective has the same value in the [`counting`](Self::counting) model.
    pub(super) fn is_objective_countable(&self) -> bool {
        let has_demands = self.dates.iter().any(|&(rule, _)| is_demand(rule));
        let is_same = |&(term, _): &(Term, i64)| match term.case() {
            TermCase::Makespan => !has_demands,
            TermCase::Cost | TermCase::End(_) | TermCase::SetupTime | TermCase::Peak | TermCase::Measure(_) => true,
            TermCase::Completion
            | TermCase::Tardiness
            | TermCase::Earliness
            | TermCase::LateTasks
            | TermCase::MaxLateness => false,
        };
        let prefers_dues = self.base.prefer_on_time && self.base.tasks.iter().any(|task| task.due.is_some());
        // A measure that rewards delay needs the horizon.
        !prefers_dues
            && !self.base.measures.iter().any(|measure| measure.rewards_delay())
            && self.base.objective.ranks.iter().flat_map(|rank| &rank.terms).all(is_same)
    }

    /// The hard dates as the only due dates, so that the late tasks are the misses and the tardiness is their sum.
    /// The model's own objective follows those two, if it is countable. Uncertain durations are at their worst.
    pub(super) fn counting(&self) -> Marked {
        let mut marked = Marked::new(self.base.clone());
        let model = &mut marked.model;
        let mut ranks = vec![Sum::from(Term::LateTasks), Term::Tardiness.into()];
        if self.is_objective_countable() {
            ranks.append(&mut model.objective.ranks);
        } else {
            model.measures.clear();
            // What only chooses among equally good schedules can wait for the search with the model's own objective.
            for task in &mut model.tasks {
                task.priority = 0;
                task.as_late_as_possible = None;
            }
        }
        model.objective = Objective::ranked(ranks);
        model.prefer_on_time = false;
        for task in &mut model.tasks {
            task.due = None;
            task.due_from = None;
            for mode in task.modes.iter_mut().filter(|mode| matches!(mode.duration, Duration::Uncertain { .. })) {
                mode.duration = mode.duration.most().into();
            }
        }
        for &(rule, date) in &self.dates {
            let task = if let Rule::Deadline(task) = rule { task } else { marked.add(rule, date) };
            marked.model[task].due = Some(date);
            marked.model[task].weight = 1;
        }
        marked
    }

    /// The model with its own objective, in which at most `count` dates are missed, by at most `total` in all.
    /// A marker is present if its date is missed. Nothing for a model with demands, whose markers would always count.
    pub(super) fn capped(&self, count: i64, total: Time) -> Option<Marked> {
        if self.dates.iter().any(|&(rule, _)| is_demand(rule)) {
            return None;
        }
        let furthest: Vec<_> = self.dates.iter().map(|&(rule, _)| Miss::new(rule, total)).collect();
        let mut marked = Marked::new(self.moved(&furthest));
        let (mut missed, mut lateness) = (Vec::new(), Vec::new());
        for &(rule, date) in &self.dates {
            let marker = marked.add(rule, date);
            marked.model[marker].optional = true;
            marked.model[marker].release = date + 1;
            let is_missed = Fact::present(marker);
            for task in marked.limited_tasks(rule) {
                let time = if rule == Rule::LatestStart(task) { Summand::start(task) } else { Summand::end(task) };
                marked.model.add_rule(Constraint::sum([time], None, Some(date)).when([!is_missed]));
            }
            missed.push(Summand::from(is_missed));
            lateness.extend([Summand::end(marker), Summand::from(is_missed).times(-date)]);
        }
        marked.model.add_rule(Constraint::sum(missed, None, Some(count)));
        marked.model.add_rule(Constraint::sum(lateness, None, Some(total)));
        Some(marked)
    }
}

impl Marked {
    fn new(model: Model) -> Self {
        let leading = model.tasks.iter().map(|task| task.name.bytes().take_while(|&byte| byte == b'#').count());
        let prefix = "#".repeat(leading.max().unwrap_or(0) + 1);
        Self { model, markers: Vec::new(), prefix }
    }

    fn own_tasks(&self) -> usize {
        self.model.tasks.len() - self.markers.len()
    }

    fn limited_tasks(&self, rule: Rule) -> Vec<TaskId> {
        match rule {
            Rule::Horizon => (0..self.own_tasks()).map(TaskId::new).collect(),
            _ => Vec::from_iter(rule.task()),
        }
    }

    /// A marker that comes no earlier than what the date limits, or that takes over a demand.
    fn add(&mut self, rule: Rule, date: Time) -> TaskId {
        let mut marker = Task::new(format!("{}{}", self.prefix, self.markers.len()), 0).weight(0);
        if let Rule::Delivery(id, index) = rule
            && let ResourceKind::Stock(stock) = &mut self.model[id].kind
        {
            marker = marker.release(date).consumes(id, -std::mem::take(&mut stock.deliveries[index].amount));
        }
        let limited = self.limited_tasks(rule);
        let marker = self.model.add_task(marker);
        self.markers.push((rule, date));
        let kind = if matches!(rule, Rule::LatestStart(_)) { LinkType::StartToStart } else { LinkType::FinishToStart };
        self.model.links.extend(limited.into_iter().map(|task| Link::new(task, marker).kind(kind)));
        marker
    }

    /// A schedule of the model's own tasks, with the markers where it puts them.
    pub fn with_markers(&self, schedule: &Schedule) -> Schedule {
        let mut marked = schedule.clone();
        for (&(rule, date), marker) in self.markers.iter().zip(&self.model.tasks[self.own_tasks()..]) {
            let time = rule.limited_time(schedule).unwrap_or(date);
            marked.tasks.push((time > date || !marker.optional).then(|| Placement::new(time, time)));
        }
        marked
    }

    pub fn without_markers(&self, marked: &Schedule) -> Schedule {
        let mut schedule = marked.clone();
        schedule.tasks.truncate(self.own_tasks());
        schedule
    }

    /// Where `marked` has the marker of each rule.
    pub fn times<'a>(&'a self, marked: &'a Schedule) -> impl Iterator<Item = (Rule, Time)> {
        let rows = self.markers.iter().zip(&marked.tasks[self.own_tasks()..]);
        rows.filter_map(|(&(rule, _), row)| Some((rule, row.as_ref()?.start)))
    }
}

fn is_demand(rule: Rule) -> bool {
    matches!(rule, Rule::Delivery(..))
}

/// The field of a date that a model can be without.
fn date_of(model: &mut Model, rule: Rule) -> Option<&mut Option<Time>> {
    match rule {
        Rule::Deadline(task) => Some(&mut model[task].deadline),
        Rule::LatestStart(task) => Some(&mut model[task].latest_start),
        Rule::Horizon => Some(&mut model.horizon),
        _ => None,
    }
}
