//! Finds the features of a model. No pattern here may use `..` or a wildcard arm.

use super::Feature;
use crate::{
    CapacityChange, ConditionalLink, Constraint, Delivery, Duration, Energy, Link, LinkType, Measure, Mode, Model,
    Need, Objective, Renewable, Resource, ResourceKind, Setup, Split, SplitLimits, Stock, Subject, Sum, Task,
};

/// Tells `found` of each use of a feature, and of the part that has it.
pub(super) fn survey(model: &Model, with_objective: bool, found: impl FnMut(Feature, Subject)) {
    let Model {
        resources,
        tasks,
        links,
        horizon,
        one_of,
        conditional_links,
        rules,
        measures,
        objective,
        clock,
        prefer_on_time,
        status_date,
    } = model;
    let mut survey = Survey { subject: Subject::Model, found };
    survey.note(Feature::Horizon, horizon.is_some());
    survey.note(Feature::Clock, clock.is_some());
    survey.note(Feature::Labels, *prefer_on_time || status_date.is_some());
    survey.each(resources, Subject::Resource, Survey::resource);
    survey.each(tasks, Subject::Task, Survey::task);
    survey.each(links, Subject::Link, Survey::link);
    survey.each(one_of, Subject::OneOf, |survey, _| survey.note(Feature::OneOf, true));
    survey.each(
        conditional_links,
        Subject::ConditionalLink,
        |survey, ConditionalLink { link, when: _, links_before: _ }| {
            survey.note(Feature::ConditionalLinks, true);
            survey.link(link);
        },
    );
    survey.each(rules, Subject::Rule, |survey, Constraint { demand: _, when: _, name: _ }| {
        survey.note(Feature::Rules, true)
    });
    survey.each(measures, Subject::Measure, |survey, Measure { name: _, summands: _ }| {
        survey.note(Feature::Measures, true)
    });
    if with_objective {
        survey.subject = Subject::Objective;
        survey.objective(objective);
    }
}

struct Survey<F> {
    subject: Subject,
    found: F,
}

impl<F: FnMut(Feature, Subject)> Survey<F> {
    fn note(&mut self, feature: Feature, is_used: bool) {
        if is_used {
            (self.found)(feature, self.subject);
        }
    }

    fn each<T>(&mut self, parts: &[T], subject: fn(usize) -> Subject, visit: impl Fn(&mut Self, &T)) {
        for (index, part) in parts.iter().enumerate() {
            self.subject = subject(index);
            visit(self, part);
        }
    }

    fn resource(&mut self, Resource { name: _, kind }: &Resource) {
        match kind {
            ResourceKind::Renewable(rule) => self.renewable(rule),
            ResourceKind::Stock(Stock { initial, capacity, deliveries }) => {
                for Delivery { time: _, amount: _ } in deliveries {
                    self.note(Feature::Deliveries, true);
                }
                self.note(Feature::Stocks, true);
                self.note(Feature::StockCapacity, capacity.is_some());
                self.note(Feature::OverfullStocks, capacity.is_some_and(|most| most < *initial));
            }
            ResourceKind::Energy(Energy { period: _, capacity: _ }) => self.note(Feature::Energy, true),
            ResourceKind::State => self.note(Feature::States, true),
        }
    }

    fn renewable(&mut self, rule: &Renewable) {
        let Renewable {
            capacity,
            changes,
            breaks,
            calendar,
            setups,
            attached_setups,
            batch,
            skills,
            rate,
            peak_weight,
            whole,
            helper,
        } = rule;
        self.note(Feature::AttachedSetups, *attached_setups);
        self.note(Feature::Batches, *batch);
        self.note(Feature::Skills, !skills.is_empty());
        self.note(Feature::Rates, *rate != 0);
        self.note(Feature::PeakWeights, *peak_weight != 0);
        self.note(Feature::Machines, *capacity == 1);
        self.note(Feature::Cumulatives, *capacity != 1);
        for CapacityChange { during: _, capacity: _, adjustment: _ } in changes {
            self.note(Feature::CapacityChanges, true);
        }
        self.note(Feature::Breaks, !breaks.is_empty());
        self.note(Feature::Calendars, calendar.is_some());
        for Setup { from: _, to: _, time: _, cost, forbidden, is_first } in setups {
            self.note(Feature::Changeovers, *cost != 0 || *forbidden || *is_first);
            self.note(Feature::Setups, true);
        }
        self.note(Feature::Labels, *whole != 1 || *helper);
    }

    fn task(&mut self, task: &Task) {
        let Task {
            name: _,
            modes,
            release,
            deadline,
            latest_start,
            earliest_end,
            due,
            weight,
            due_from,
            early_weight,
            optional,
            skip_cost,
            family,
            breaks,
            calendar,
            split,
            blocking,
            spans,
            outline,
            priority,
            as_late_as_possible,
            start_milestone,
            helper,
            tracking,
        } = task;
        self.note(Feature::InnerLimits, latest_start.or(*earliest_end).is_some());
        self.note(Feature::Overdue, due.is_some_and(|due| due < 0));
        self.note(Feature::DueWindows, due_from.or(*early_weight).is_some());
        self.note(Feature::Blocking, *blocking);
        self.note(Feature::Spans, !spans.is_empty());
        self.note(Feature::Modes, modes.len() > 1);
        modes.iter().for_each(|mode| self.mode(mode));
        self.note(Feature::Releases, *release != 0);
        self.note(Feature::Deadlines, deadline.is_some());
        self.note(Feature::DueDates, due.is_some());
        self.note(Feature::Weights, *weight != 1);
        self.note(Feature::Optional, *optional);
        self.note(Feature::Costs, *skip_cost != 0);
        self.note(Feature::Families, family.is_some());
        self.note(Feature::Breaks, !breaks.is_empty());
        self.note(Feature::Calendars, calendar.is_some());
        self.note(Feature::Labels, !outline.is_empty() || *start_milestone || *helper || tracking.is_some());
        self.note(Feature::Labels, *priority != 0 || as_late_as_possible.is_some());
        match split {
            Split::Never => {}
            Split::OverBreaks => self.note(Feature::PausesOverBreaks, true),
            Split::Anywhere(limits) => {
                let SplitLimits {
                    min_piece: _,
                    max_piece: _,
                    min_pause: _,
                    max_pause: _,
                    min_pauses: _,
                    max_pauses: _,
                    required: _,
                    holds: _,
                } = **limits;
                self.note(Feature::Splitting, true);
            }
        }
    }

    fn mode(&mut self, mode: &Mode) {
        // What it uses, consumes or holds in a state is a feature of that resource.
        let Mode { duration, uses: _, needs, provides, consumes: _, produces, states: _, cost, name } = mode;
        for Need { eligible: _, count: _, amount: _ } in needs {
            self.note(Feature::Needs, true);
        }
        match duration {
            Duration::Fixed(_) => {}
            Duration::AtLeast(_) => self.note(Feature::OpenRanges, true),
            Duration::Range { min, max } => self.note(Feature::Ranges, min < max),
            Duration::Levels(levels) => {
                self.note(Feature::Levels, levels.len() > 1);
                self.note(Feature::SingleLevel, levels.len() <= 1);
            }
            Duration::Uncertain { best: _, worst: _ } => self.note(Feature::Uncertainty, true),
        }
        self.note(Feature::Providers, !provides.is_empty());
        self.note(Feature::Production, !produces.is_empty());
        self.note(Feature::Costs, *cost != 0);
        self.note(Feature::Labels, name.is_some());
    }

    fn link(&mut self, Link { from: _, to: _, kind, min, max }: &Link) {
        self.note(Feature::Links, true);
        self.note(Feature::LinkTypes, *kind != LinkType::FinishToStart);
        self.note(Feature::MinimumLags, *min != 0);
        self.note(Feature::MaximumLags, max.is_some());
    }

    fn objective(&mut self, Objective { ranks, is_list: _ }: &Objective) {
        self.note(Feature::CompoundObjective, !matches!(&ranks[..], [only] if matches!(only.terms[..], [(_, 1)])));
        for Sum { terms } in ranks {
            terms.iter().for_each(|(term, _)| self.note(term.feature(), true));
        }
    }
}
