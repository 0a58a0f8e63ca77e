use gantline_model::exhaustive::{DurationCase, KindCase, SplitCase};
use gantline_model::{
    Eligible, Feature, Link, LinkType, Mode, Model, Need, Objective, Resource, SplitLimits, Sum, Task, term_name,
};

use super::tracking::{self, float_name};
use super::write_calendar::{OwnCalendars, write_clock};
use super::write_logic::{write_condition, write_measures, write_rule};
use super::writer::{self, ObjectWriter};
use super::{VERSION, link_type_name};

/// A model as JSON, with one resource, task, mode or link on each line, defaults left out, and a final line end.
///
/// # Panics
///
/// May panic if the model is not valid by [`Model::validate`].
pub fn model_to_json(model: &Model) -> String {
    writer::document(model.tasks.len() + model.links.len(), |root| {
        root.value("version", VERSION);
        let calendars = OwnCalendars::of(model);
        if let Some(clock) = &model.clock {
            root.object("calendar", |object| write_clock(object, clock));
            calendars.write(root, clock);
        }
        root.optional("status_date", model.status_date.map(|moment| moment.to_string()));
        root.optional("horizon", model.horizon);
        if !model.resources.is_empty() {
            root.table("resources", &model.resources, |row, resource| write_resource(row, resource, &calendars));
        }
        root.table("tasks", &model.tasks, |row, task| write_task(row, task, model, &calendars));
        if !model.links.is_empty() || !model.conditional_links.is_empty() {
            root.table("links", model.links_as_listed(), |row, (link, when)| {
                write_link(row, link, model);
                write_condition(row, when, model);
            });
        }
        if !model.one_of.is_empty() {
            root.list("one_of", &model.one_of, |list, group| {
                list.inline_list(group, |list, &id| list.scalar(&model[id].name))
            });
        }
        if !model.rules.is_empty() {
            root.table("rules", &model.rules, |row, rule| write_rule(row, rule, model));
        }
        if !model.measures.is_empty() {
            root.object("measures", |object| write_measures(object, model));
        }
        if model.objective != Objective::default() {
            write_objective(root, model);
        }
        root.unless("prefer_on_time", model.prefer_on_time, false);
    })
}

/// The key that holds a feature. A new one does not compile until this file writes it.
#[expect(dead_code, reason = "the compiler's check of the match is its purpose")]
fn key_of(feature: Feature) -> &'static str {
    match feature {
        Feature::Uncertainty | Feature::Ranges | Feature::OpenRanges | Feature::Levels | Feature::SingleLevel => {
            "duration"
        }
        Feature::Splitting | Feature::PausesOverBreaks => "split",
        Feature::Modes => "modes",
        Feature::OneOf => "one_of",
        Feature::Optional => "optional",
        Feature::CapacityChanges => "changes",
        Feature::Providers => "provides",
        Feature::Breaks => "breaks",
        Feature::Calendars => "calendars",
        Feature::Setups | Feature::Changeovers => "setups",
        Feature::Stocks | Feature::Energy | Feature::States | Feature::Batches => "kind",
        Feature::Production => "produces",
        Feature::StockCapacity | Feature::Machines | Feature::Cumulatives => "capacity",
        Feature::OverfullStocks => "initial",
        Feature::Links => "links",
        Feature::LinkTypes => "type",
        Feature::MinimumLags => "min",
        Feature::MaximumLags => "max",
        Feature::Releases => "release",
        Feature::Deadlines => "deadline",
        Feature::Horizon => "horizon",
        Feature::DueDates | Feature::Overdue => "due",
        Feature::Weights => "weight",
        Feature::Costs => "cost, skip_cost",
        Feature::Families => "family",
        Feature::Clock => "calendar",
        Feature::Labels => "outline, name, whole, helper, id, priority and the like",
        Feature::Needs => "needs",
        Feature::Spans => "spans",
        Feature::Rules => "rules",
        Feature::ConditionalLinks => "if",
        Feature::Blocking => "blocking",
        Feature::AttachedSetups => "attached_setups",
        Feature::Deliveries => "deliveries",
        Feature::InnerLimits => "latest_start, earliest_end",
        Feature::DueWindows => "due_from, early_weight",
        Feature::Rates => "rate",
        Feature::PeakWeights => "peak_weight",
        Feature::Measures => "measures",
        Feature::Skills => "skills",
        Feature::Makespan
        | Feature::Completion
        | Feature::Tardiness
        | Feature::Earliness
        | Feature::LateTasks
        | Feature::MaxLateness
        | Feature::Cost
        | Feature::TaskEnd
        | Feature::SetupTime
        | Feature::Peak
        | Feature::MeasureTerm
        | Feature::CompoundObjective => "objective",
    }
}

fn write_resource(row: &mut ObjectWriter, resource: &Resource, calendars: &OwnCalendars) {
    row.value("name", &resource.name);
    match resource.kind.case() {
        KindCase::Renewable(renewable) => {
            row.optional("kind", renewable.batch.then_some("batch"));
            row.unless("capacity", renewable.capacity, 1);
            row.unless("whole", renewable.whole, 1);
            row.unless("helper", renewable.helper, false);
            if !renewable.skills.is_empty() {
                row.values("skills", &renewable.skills);
            }
            row.unless("rate", renewable.rate, 0);
            row.unless("peak_weight", renewable.peak_weight, 0);
            row.objects("changes", &renewable.changes, |object, change| {
                object.value("start", change.during.start);
                object.value("end", change.during.end);
                object.value("capacity", change.capacity);
                object.unless("adjustment", change.adjustment, 0);
            });
            row.intervals("breaks", &renewable.breaks);
            calendars.refer(row, renewable.calendar.as_ref());
            row.objects("setups", &renewable.setups, |object, setup| {
                object.optional("from", setup.after());
                object.value("to", &setup.to);
                object.value("time", setup.time);
                object.unless("cost", setup.cost, 0);
                object.unless("forbidden", setup.forbidden, false);
            });
            row.unless("attached_setups", renewable.attached_setups, false);
        }
        KindCase::Stock(stock) => {
            row.value("kind", "stock");
            row.unless("initial", stock.initial, 0);
            row.optional("capacity", stock.capacity);
            row.objects("deliveries", &stock.deliveries, |object, delivery| {
                object.value("time", delivery.time);
                object.value("amount", delivery.amount);
            });
        }
        KindCase::Energy(energy) => {
            row.value("kind", "energy");
            row.value("period", energy.period);
            row.value("capacity", energy.capacity);
        }
        KindCase::State => row.value("kind", "state"),
    }
}

fn write_task(row: &mut ObjectWriter, task: &Task, model: &Model, calendars: &OwnCalendars) {
    row.value("name", &task.name);
    // A mode's name has no place among the task's own keys.
    let is_inline = task.is_span() || matches!(&task.modes[..], [only] if only.name.is_none());
    if task.is_span() {
        row.values("spans", task.spans.iter().map(|&member| &model[member].name));
        write_demands(row, &task.modes[0], model);
    } else if is_inline {
        write_mode(row, &task.modes[0], model);
    }
    if !task.outline.is_empty() {
        row.values("outline", &task.outline);
    }
    row.unless("release", task.release, 0);
    row.optional("deadline", task.deadline);
    row.optional("latest_start", task.latest_start);
    row.optional("earliest_end", task.earliest_end);
    row.optional("due", task.due);
    row.unless("weight", task.weight, 1);
    row.optional("due_from", task.due_from);
    row.optional("early_weight", task.early_weight);
    row.unless("optional", task.optional, false);
    row.unless("skip_cost", task.skip_cost, 0);
    row.optional("family", task.family.as_ref());
    row.intervals("breaks", &task.breaks);
    calendars.refer(row, task.calendar.as_ref());
    match task.split.case() {
        SplitCase::Never => {}
        SplitCase::OverBreaks => row.value("split", "breaks"),
        SplitCase::Anywhere(limits) => row.object("split", |object| write_split_limits(object, limits)),
    }
    row.unless("blocking", task.blocking, false);
    row.unless("priority", task.priority, 0);
    row.optional("as_late_as_possible", task.as_late_as_possible.map(float_name));
    row.unless("start_milestone", task.start_milestone, false);
    row.unless("helper", task.helper, false);
    tracking::write(row, task.tracked());
    if !is_inline {
        row.table("modes", &task.modes, |object, mode| write_mode(object, mode, model));
    }
}

fn write_mode(row: &mut ObjectWriter, mode: &Mode, model: &Model) {
    row.optional("name", mode.name.as_ref());
    match mode.duration.case() {
        DurationCase::Fixed(length) => row.value("duration", length),
        DurationCase::Range { min, max } => row.object("duration", |range| {
            range.value("min", min);
            range.value("max", max);
        }),
        DurationCase::AtLeast(min) => row.object("duration", |range| range.value("min", min)),
        DurationCase::Levels(levels) => row.object("duration", |object| object.values("levels", levels)),
        DurationCase::Uncertain { best, worst } => row.object("duration", |object| {
            object.value("best", best);
            object.value("worst", worst);
        }),
    }
    write_demands(row, mode, model);
}

/// All of a mode but its name and its duration.
fn write_demands(row: &mut ObjectWriter, mode: &Mode, model: &Model) {
    for (key, amounts) in
        [("uses", &mode.uses), ("provides", &mode.provides), ("consumes", &mode.consumes), ("produces", &mode.produces)]
    {
        if !amounts.is_empty() {
            row.object(key, |object| {
                amounts.iter().for_each(|&(id, amount)| object.named_value(&model[id].name, amount))
            });
        }
    }
    row.objects("needs", &mode.needs, |object, need| write_need(object, need, model));
    if !mode.states.is_empty() {
        row.object("states", |object| {
            mode.states.iter().for_each(|(id, states)| object.values(&model[*id].name, states))
        });
    }
    row.unless("cost", mode.cost, 0);
}

fn write_need(object: &mut ObjectWriter, need: &Need, model: &Model) {
    match &need.eligible {
        Eligible::AnyOf(resources) => object.values("any_of", resources.iter().map(|&id| &model[id].name)),
        Eligible::Skill(skill) => object.value("skill", skill),
    }
    object.unless("count", need.count, 1);
    object.unless("amount", need.amount, 1);
}

fn write_split_limits(object: &mut ObjectWriter, limits: &SplitLimits) {
    object.unless("min_piece", limits.min_piece, 0);
    object.optional("max_piece", limits.max_piece);
    object.unless("min_pause", limits.min_pause, 0);
    object.optional("max_pause", limits.max_pause);
    object.unless("min_pauses", limits.min_pauses, 0);
    object.optional("max_pauses", limits.max_pauses);
    object.intervals("required", &limits.required);
    object.unless("holds", limits.holds, false);
}

fn write_objective(root: &mut ObjectWriter, model: &Model) {
    match &model.objective.ranks[..] {
        [only] if !model.objective.is_list => {
            root.key("objective");
            write_sum(root, only, model);
        }
        ranks => root.list("objective", ranks, |list, sum| write_sum(list, sum, model)),
    }
}

/// A term's name, or an object of weights.
pub(super) fn write_sum(out: &mut ObjectWriter, sum: &Sum, model: &Model) {
    match sum.terms[..] {
        [(term, 1)] => out.scalar(term_name(model, term)),
        _ => out.inline_object(|object| {
            sum.terms.iter().for_each(|&(term, weight)| object.named_value(&term_name(model, term), weight));
        }),
    }
}

fn write_link(row: &mut ObjectWriter, link: &Link, model: &Model) {
    row.value("from", &model[link.from].name);
    row.value("to", &model[link.to].name);
    row.unless("type", link_type_name(link.kind), link_type_name(LinkType::default()));
    row.unless("min", link.min, 0);
    row.optional("max", link.max);
}
