//! Each task by itself: its window, its modes, who is assigned to it, and when it works.

use std::collections::BTreeMap;

use gantline_model::{ResourceId, Split, Task, Time, UNLIMITED};

use super::variant::{Condition, Pauses, Variant};
use super::{Writer, any, list, present, sum};
use crate::text::short_name;

/// A resource that may meet a need.
struct Candidate {
    resource: ResourceId,
    amount: i64,
    /// Its position in `assigned`.
    slot: usize,
}

impl<'a> Writer<'a> {
    pub(super) fn add_task(&mut self, index: usize, (earliest, latest): (Time, Time)) -> Result<(), String> {
        let task = &self.model.tasks[index];
        let (number, may_be_absent) = (index + 1, self.may_be_absent[index]);
        let (start, finish) = (format!("start[{number}]"), format!("finish[{number}]"));
        put!(self.text, "\n% task {}", short_name(&task.name));
        put!(self.text, "constraint mode[{number}] in {}..{};", -i64::from(may_be_absent), task.modes.len() - 1);
        let mut window = format!("{earliest} <= {start} /\\ {finish} <= {latest}");
        window.extend(task.latest_start.map(|time| format!(" /\\ {start} <= {time}")));
        window.extend(task.earliest_end.map(|time| format!(" /\\ {time} <= {finish}")));
        if may_be_absent {
            put!(self.text, "constraint if mode[{number}] < 0 then {start} = 0 /\\ {finish} = 0 else {window} endif;");
        } else {
            put!(self.text, "constraint {window};");
        }
        if task.blocking {
            put!(self.text, "var 0..horizon: done_{number};\nconstraint done_{number} <= {finish};");
            self.last_choices.push(format!("done_{number}"));
        }
        if task.is_span() {
            self.add_members(index, task);
        }
        for (position, mode) in task.modes.iter().enumerate() {
            let is_sure = !may_be_absent && task.modes.len() == 1;
            let condition = if is_sure { Condition::Always } else { Condition::Mode(position) };
            self.add_mode(task, Variant { task: number, mode, condition, is_blocking: task.blocking, pauses: None })?;
        }
        Ok(())
    }

    fn add_members(&mut self, index: usize, span: &Task) {
        let members = || span.spans.iter().map(|member| member.index());
        let starts = members().map(|member| match self.may_be_absent[member] {
            true => format!("if {} then start[{}] else horizon endif", present(member), member + 1),
            false => format!("start[{}]", member + 1),
        });
        let first = format!("start[{}] = min({})", index + 1, list(starts));
        let ends = members().map(|member| format!("finish[{}]", member + 1));
        put!(self.text, "constraint {} <-> {};", present(index), any(members().map(present)));
        self.require(self.may_be_absent[index].then(|| present(index)), &first);
        put!(self.text, "constraint finish[{}] = max({});", index + 1, list(ends));
    }

    fn add_mode(&mut self, task: &'a Task, mut variant: Variant<'a>) -> Result<(), String> {
        let candidates = self.add_needs(&variant);
        // The calendars of those who may be assigned, each with its condition. A span ignores breaks.
        let mut team = Vec::new();
        for candidate in candidates.iter().filter(|_| !task.is_span()) {
            let calendar = self.calendar_of_resource(candidate.resource)?;
            team.extend(calendar.map(|calendar| (calendar, format!("assigned[{}]", candidate.slot))));
        }
        let own = self.calendar_of_mode(task, variant.mode)?;
        if task.split == Split::OverBreaks && team.is_empty() {
            variant.pauses = own.map(|calendar| Pauses { calendar, team: None });
        } else if task.split == Split::OverBreaks {
            team.extend(own.map(|calendar| (calendar, "true".to_owned())));
            variant.pauses = Some(self.team_calendar(&team)?);
        }
        self.add_work(&variant, own, &team);

        self.variants.push(variant);
        for &(resource, amount) in variant.mode.uses.iter().filter(|(_, amount)| *amount > 0) {
            self.add_user(resource, variant, amount);
        }
        for Candidate { resource, amount, slot } in candidates {
            self.add_user(resource, Variant { condition: Condition::Assigned(slot), ..variant }, amount);
        }
        Ok(())
    }

    fn add_work(&mut self, variant: &Variant, own: Option<usize>, team: &[(usize, String)]) {
        let (start, done) = (format!("start[{}]", variant.task), variant.done());
        let duration = &variant.mode.duration;
        let least = duration.least();
        let most = if duration.most() == UNLIMITED { self.horizon.max(least) } else { duration.most() };
        if let Some(pauses) = variant.pauses {
            return self.require(variant.doubt(), &format!("pauses_over({start}, {done}, {least}..{most}, {pauses})"));
        }
        let avoids = |calendar: usize| format!("avoids({start}, {done}, from_{calendar}, to_{calendar})");
        let mut rule = match least == most {
            true => format!("{done} = {start} + {least}"),
            false => format!("{start} + {least} <= {done} /\\ {done} <= {start} + {most}"),
        };
        rule.extend(own.map(|calendar| format!(" /\\ {}", avoids(calendar))));
        self.require(variant.doubt(), &rule);
        for (calendar, assigned) in team {
            self.require([assigned.clone()], &avoids(*calendar));
        }
    }

    /// Each need gets its count if the mode is picked, and the task gets no resource twice.
    fn add_needs(&mut self, variant: &Variant) -> Vec<Candidate> {
        let mut all = Vec::new();
        let mut by_resource = BTreeMap::<_, Vec<_>>::new();
        let is_used = |id: ResourceId| variant.mode.uses.iter().any(|&(used, amount)| used == id && amount > 0);
        for (position, need) in variant.mode.needs.iter().enumerate() {
            let mut counts = Vec::new();
            for &resource in self.candidates.of(need).iter().filter(|&&id| !is_used(id)) {
                let name = &self.model[resource].name;
                self.assignments.push(format!("task {} need {position} resource {name}", variant.task));
                let slot = self.assignments.len();
                let count = format!("bool2int(assigned[{slot}])");
                by_resource.entry(resource).or_default().push(count.clone());
                counts.push(count);
                all.push(Candidate { resource, amount: need.amount, slot });
            }
            put!(self.text, "constraint {} = {};", sum(counts), variant.if_picked(need.count));
        }
        for counts in by_resource.into_values().filter(|counts| counts.len() > 1) {
            put!(self.text, "constraint {} <= 1;", sum(counts));
        }
        all
    }

    fn add_user(&mut self, resource: ResourceId, variant: Variant<'a>, amount: i64) {
        self.uses.entry((variant.task, resource)).or_default().push(variant.picked());
        self.users[resource.index()].extend(variant.may_take_time().then_some((variant, amount)));
    }
}
