//! A schedule as a new P6 project. P6 recomputes dates, so a constraint holds each activity that its links do not.

use std::collections::{HashMap, HashSet};

use encoding_rs::WINDOWS_1252;
use gantline_model::{
    Calendar, Clock, DateTime, Link, LinkType, Model, Outcome, Placement, Schedule, TaskId, Time, WorkingTimes,
};

use super::linked_starts::linked_starts;
use super::write_calendar::calendar_data;
use super::write_limits::{LAST_DAY, check_xer, dated_clock};
use super::write_tables::NewTable;
use crate::fresh::{self, Dater, Pauses, PausesKey, Progress, Visible, units};
use crate::planner::notes::Notes;
use crate::summaries::{self, Row};
use crate::text::quote;
use crate::write_back::remaining_moments;

/// The key of the project, and of its currency, its calendar and the root of its WBS.
const FIRST: usize = 1;

/// The schedule of `outcome` as a new XER file, with notes on what that does not hold. It fails, with the cause, if
/// there is no schedule, or the model has no start date.
pub fn result_to_xer(model: &Model, outcome: &Outcome, title: &str) -> Result<(Vec<u8>, Vec<String>), String> {
    let mut notes = check_xer(model)?;
    let visible = Visible::new(model, outcome.schedule.as_ref());
    let model = &*visible.model;
    let clock = dated_clock(model)?;
    let schedule = visible.schedule.as_deref().ok_or("there is no schedule to write as XER")?;
    let is_too_late = |at: &Placement| clock.end_at(at.end).date() > LAST_DAY;
    if let Some(late) = schedule.tasks.iter().position(|at| at.as_ref().is_some_and(is_too_late)) {
        return Err(format!("the task {} ends after 9999, the last year of XER", quote(&model.tasks[late].name)));
    }
    let rows = summaries::rows(model);
    let mut named = Notes::default();
    let links = links(&visible, schedule, &rows, &mut named);
    named.write(&mut notes);

    let mut writer = Writer::new(model, schedule, clock, &links);
    writer.write_resources();
    writer.write_outline(&rows, title);
    writer.write_links(&links);
    let text = writer.text(title);
    let (bytes, _, has_other_letters) = WINDOWS_1252.encode(&text);
    if has_other_letters {
        notes.push("some names are beyond Windows-1252, so the XER file is UTF-8; choose that on importing it".into());
        return Ok((text.into_bytes(), notes));
    }
    Ok((bytes.into_owned(), notes))
}

pub(super) fn date_text(moment: DateTime) -> String {
    moment.to_string().replace('T', " ")
}

/// Empty for none.
fn optional_date(moment: Option<DateTime>) -> String {
    moment.map(date_text).unwrap_or_default()
}

fn hours(minutes: f64) -> f64 {
    (minutes / 60.0 * 1e6).round() / 1e6
}

/// The links between activities. Every lag passes by the project's calendar.
fn links(visible: &Visible, schedule: &Schedule, rows: &[Row], notes: &mut Notes) -> Vec<Link> {
    let summaries: HashSet<_> = rows.iter().filter(|row| row.is_summary()).filter_map(|row| row.task).collect();
    let incoming =
        fresh::acyclic_links(visible, schedule, |one, other| (one.from, one.kind) == (other.from, other.kind));
    let mut links = Vec::new();
    for (mut link, is_working) in incoming.into_iter().flatten() {
        let Some((from, to)) = schedule.get(link.from).zip(schedule.get(link.to)) else { continue };
        if let Some(&summary) = [link.from, link.to].iter().find(|task| summaries.contains(task)) {
            notes.add("the dates obey the links of summaries, but XER cannot link a WBS", &visible.model[summary].name);
            continue;
        }
        if is_working {
            let (from_point, to_point) = link.kind.points();
            link.min = link.min.min(to.time(to_point) - from.time(from_point));
            let text = "lags with a calendar of their own pass by the project's in the XER file; they lead to";
            notes.add(text, &visible.model[link.to].name);
        }
        links.push(link);
    }
    links
}

struct Writer<'a> {
    model: &'a Model,
    schedule: &'a Schedule,
    clock: &'a Clock,
    dater: Dater<'a>,
    times: WorkingTimes<'a>,
    linked_starts: Vec<Time>,
    calendar_ids: HashMap<PausesKey, usize>,
    /// The activity IDs that are taken.
    codes: HashSet<String>,
    calendars: NewTable,
    wbs: NewTable,
    resources: NewTable,
    rates: NewTable,
    activities: NewTable,
    relationships: NewTable,
    assignments: NewTable,
}

impl<'a> Writer<'a> {
    fn new(model: &'a Model, schedule: &'a Schedule, clock: &'a Clock, links: &[Link]) -> Self {
        let now = fresh::status_time(model);
        // P6 takes finished work to be over by the data date, whatever its actual dates.
        let binding: Vec<_> = links.iter().filter(|link| !model[link.from].is_finished()).copied().collect();
        let mut writer = Self {
            model,
            schedule,
            clock,
            dater: Dater::new(model, clock, schedule, LAST_DAY),
            times: WorkingTimes::new(model),
            linked_starts: linked_starts(model, schedule, &binding, |_| now),
            calendar_ids: HashMap::from([(PausesKey::default(), FIRST)]),
            codes: HashSet::new(),
            calendars: NewTable::new("CALENDAR"),
            wbs: NewTable::new("PROJWBS"),
            resources: NewTable::new("RSRC"),
            rates: NewTable::new("RSRCRATE"),
            activities: NewTable::new("TASK"),
            relationships: NewTable::new("TASKPRED"),
            assignments: NewTable::new("TASKRSRC"),
        };
        writer.add_calendar("Project", clock.calendar());
        writer
    }

    fn add_calendar(&mut self, name: &str, calendar: &Calendar) -> usize {
        let id = self.calendars.next_id();
        let day = hours(self.clock.day_minutes() as f64);
        self.calendars.add(&[
            ("clndr_id", &id),
            ("default_flag", &if id == FIRST { "Y" } else { "N" }),
            ("clndr_name", &name),
            ("proj_id", &""),
            ("base_clndr_id", &""),
            ("clndr_type", &"CA_Base"),
            ("day_hr_cnt", &day),
            ("week_hr_cnt", &hours(calendar.week_minutes() as f64)),
            ("month_hr_cnt", &(20.0 * day)),
            ("year_hr_cnt", &(250.0 * day)),
            ("rsrc_private", &"N"),
            ("clndr_data", &calendar_data(calendar)),
        ]);
        id
    }

    /// Tasks and resources that pause alike share a calendar.
    fn calendar_of(&mut self, pauses: &Pauses) -> usize {
        let key = pauses.key();
        if let Some(&id) = self.calendar_ids.get(&key) {
            return id;
        }
        let calendar = self.dater.within(&pauses.breaks, pauses.calendars.iter().copied());
        let id = self.add_calendar(&format!("Calendar {}", self.calendars.next_id()), &calendar);
        self.calendar_ids.insert(key, id);
        id
    }

    /// A resource's key is its position from 1.
    fn write_resources(&mut self) {
        let model = self.model;
        for (index, resource) in model.resources.iter().enumerate() {
            let Some(rule) = resource.as_renewable() else { continue };
            let calendars = Vec::from_iter(rule.calendar.as_deref());
            let calendar =
                self.calendar_of(&Pauses { breaks: rule.breaks.clone(), calendars, are_one_resources: true });
            self.resources.add(&[
                ("rsrc_id", &(index + 1)),
                ("parent_rsrc_id", &""),
                ("clndr_id", &calendar),
                ("rsrc_seq_num", &(index + 1)),
                ("rsrc_name", &resource.name),
                ("rsrc_short_name", &format!("R{}", index + 1)),
                ("def_qty_per_hr", &1),
                ("cost_qty_type", &"QT_Hour"),
                ("active_flag", &"Y"),
                ("auto_compute_act_flag", &"Y"),
                ("def_cost_qty_link_flag", &"Y"),
                ("ot_flag", &"N"),
                ("curr_id", &FIRST),
                ("rsrc_type", &"RT_Labor"),
            ]);
            for (from, capacity) in self.dater.capacities(rule).into_iter().filter(|step| step.0.date() <= LAST_DAY) {
                self.rates.add(&[
                    ("rsrc_rate_id", &self.rates.next_id()),
                    ("rsrc_id", &(index + 1)),
                    ("max_qty_per_hr", &units(rule, capacity)),
                    ("cost_per_qty", &0),
                    ("start_date", &date_text(from)),
                ]);
            }
        }
    }

    fn add_wbs(&mut self, name: &str, parent: Option<usize>) -> usize {
        let id = self.wbs.next_id();
        self.wbs.add(&[
            ("wbs_id", &id),
            ("proj_id", &FIRST),
            ("obs_id", &FIRST),
            ("seq_num", &id),
            ("proj_node_flag", &if parent.is_none() { "Y" } else { "N" }),
            ("sum_data_flag", &"N"),
            ("status_code", &"WS_Open"),
            ("wbs_short_name", &if parent.is_none() { short_name(name) } else { (id - FIRST).to_string() }),
            ("wbs_name", &name),
            ("parent_wbs_id", &parent.map(|parent| parent.to_string()).unwrap_or_default()),
        ]);
        id
    }

    fn write_outline(&mut self, rows: &[Row], title: &str) {
        let mut open = vec![self.add_wbs(title, None)];
        for row in rows {
            open.truncate(row.level);
            let parent = open[open.len() - 1];
            match row.task.and_then(|id| Some((id, self.schedule.get(id)?))) {
                _ if row.is_summary() => open.push(self.add_wbs(row.name, Some(parent))),
                Some((id, at)) => self.write_activity(id, at, parent),
                None => {}
            }
        }
    }

    /// The task's own ID if it has one that is free, or else one in P6's manner.
    fn code(&mut self, id: TaskId) -> String {
        let own = self.model[id].tracked().id.clone();
        let usual = (id.index()..).map(|number| format!("A{}", 1000 + 10 * number));
        own.into_iter().chain(usual).find(|code| self.codes.insert(code.clone())).unwrap_or_default()
    }

    /// An activity's key is its task's position from 1.
    fn write_activity(&mut self, id: TaskId, at: &Placement, wbs: usize) {
        let (model, clock) = (self.model, self.clock);
        let task = &model[id];
        let (start, finish) = clock.task_moments(task, at);
        let length = fresh::worked(&mut self.times, task, at) * clock.unit_minutes();
        let progress = Progress::of(model, clock, task, Some(at), length);
        let (done, left) = progress.map_or((0, length), |progress| (progress.done, progress.left));
        let remaining = (!task.is_finished()).then(|| remaining_moments(clock, task, at));
        let [restart, reend] = [remaining.map(|it| it.0), remaining.map(|it| it.1)].map(optional_date);
        let kind = match done + left {
            0 if start == clock.start_at(at.start) => "TT_Mile",
            0 => "TT_FinMile",
            _ => "TT_Task",
        };
        let status = match progress {
            None => "TK_NotStart",
            Some(_) if task.is_finished() => "TK_Complete",
            Some(_) => "TK_Active",
        };
        let pin = if progress.is_some() || kind == "TT_FinMile" { ("CS_MEOA", finish) } else { ("CS_MSOA", start) };
        let waits = !task.is_finished() && at.start > self.linked_starts[id.index()];
        let is_late = task.as_late_as_possible.is_some() && !task.has_started();
        let first = if is_late { Some(("CS_ALAP", None)) } else { waits.then_some((pin.0, Some(pin.1))) };
        let last_date = fresh::last_date(task).map(|time| clock.end_at(time)).filter(|last| last.date() <= LAST_DAY);
        let mut constraints = first.into_iter().chain(last_date.map(|date| ("CS_MEOB", Some(date))));
        let [first, second] = [(); 2].map(|()| constraints.next().unwrap_or_default());
        let calendar = self.calendar_of(&Pauses::of(model, task, at));
        let code = self.code(id);
        let actual_start = optional_date(progress.map(|_| start));
        self.activities.add(&[
            ("task_id", &(id.index() + 1)),
            ("proj_id", &FIRST),
            ("wbs_id", &wbs),
            ("clndr_id", &calendar),
            ("phys_complete_pct", &if task.is_finished() { 100 } else { task.tracked().percent_complete }),
            ("complete_pct_type", &"CP_Drtn"),
            ("task_type", &kind),
            ("duration_type", &"DT_FixedDrtn"),
            ("status_code", &status),
            ("task_code", &code),
            ("task_name", &task.name),
            ("remain_drtn_hr_cnt", &hours(left as f64)),
            ("target_drtn_hr_cnt", &hours((done + left) as f64)),
            ("act_start_date", &actual_start),
            ("act_end_date", &optional_date(task.is_finished().then_some(finish))),
            ("early_start_date", &restart),
            ("early_end_date", &reend),
            ("restart_date", &restart),
            ("reend_date", &reend),
            ("target_start_date", &date_text(start)),
            ("target_end_date", &date_text(finish)),
            ("cstr_type", &first.0),
            ("cstr_date", &optional_date(first.1)),
            ("cstr_type2", &second.0),
            ("cstr_date2", &optional_date(second.1)),
            ("priority_type", &"PT_Normal"),
        ]);
        for (resource, rule, amount) in fresh::held(model, task, at) {
            let units = units(rule, amount);
            self.assignments.add(&[
                ("taskrsrc_id", &self.assignments.next_id()),
                ("task_id", &(id.index() + 1)),
                ("proj_id", &FIRST),
                ("rsrc_id", &(resource.index() + 1)),
                ("remain_qty", &hours(left as f64 * units)),
                ("target_qty", &hours((done + left) as f64 * units)),
                ("remain_qty_per_hr", &units),
                ("target_qty_per_hr", &units),
                ("act_reg_qty", &hours(done as f64 * units)),
                ("act_start_date", &actual_start),
                ("restart_date", &restart),
                ("reend_date", &reend),
                ("target_start_date", &date_text(start)),
                ("target_end_date", &date_text(finish)),
                ("rsrc_type", &"RT_Labor"),
            ]);
        }
    }

    fn write_links(&mut self, links: &[Link]) {
        for link in links {
            let kind = match link.kind {
                LinkType::FinishToStart => "PR_FS",
                LinkType::StartToStart => "PR_SS",
                LinkType::FinishToFinish => "PR_FF",
                LinkType::StartToFinish => "PR_SF",
            };
            self.relationships.add(&[
                ("task_pred_id", &self.relationships.next_id()),
                ("task_id", &(link.to.index() + 1)),
                ("pred_task_id", &(link.from.index() + 1)),
                ("proj_id", &FIRST),
                ("pred_proj_id", &FIRST),
                ("pred_type", &kind),
                ("lag_hr_cnt", &hours(link.min as f64 * self.clock.unit_minutes() as f64)),
            ]);
        }
    }

    fn text(self, title: &str) -> String {
        let start = self.clock.start_at(0);
        let mut currencies = NewTable::new("CURRTYPE");
        // Readers take the marks of numbers from it.
        currencies.add(&[
            ("curr_id", &FIRST),
            ("decimal_digit_cnt", &2),
            ("curr_symbol", &"$"),
            ("decimal_symbol", &"."),
            ("digit_group_symbol", &","),
            ("pos_curr_fmt_type", &"#1.1"),
            ("neg_curr_fmt_type", &"(#1.1)"),
            ("curr_type", &"US Dollar"),
            ("curr_short_name", &"USD"),
            ("group_digit_cnt", &3),
            ("base_exch_rate", &1),
        ]);
        let mut managers = NewTable::new("OBS");
        managers.add(&[("obs_id", &FIRST), ("parent_obs_id", &""), ("seq_num", &0), ("obs_name", &"Enterprise")]);
        let mut projects = NewTable::new("PROJECT");
        projects.add(&[
            ("proj_id", &FIRST),
            ("project_flag", &"Y"),
            ("name_sep_char", &"."),
            ("def_complete_pct_type", &"CP_Drtn"),
            ("proj_short_name", &short_name(title)),
            ("clndr_id", &FIRST),
            ("last_recalc_date", &date_text(self.model.status_date.unwrap_or(start))),
            ("plan_start_date", &date_text(start)),
            ("scd_end_date", &date_text(self.clock.end_at(self.schedule.makespan()))),
            ("def_duration_type", &"DT_FixedDrtn"),
            ("def_qty_type", &"QT_Hour"),
            ("def_task_type", &"TT_Task"),
            ("critical_path_type", &"CT_TotFloat"),
            ("export_flag", &"Y"),
        ]);
        let mut options = NewTable::new("SCHEDOPTIONS");
        options.add(&[
            ("schedoptions_id", &FIRST),
            ("proj_id", &FIRST),
            ("sched_retained_logic", &"Y"),
            ("sched_calendar_on_relationship_lag", &"rcal_ProjDefault"),
            ("sched_progress_override", &"N"),
        ]);
        let Self { calendars, wbs, resources, rates, activities, relationships, assignments, .. } = self;
        let head = [currencies, managers, projects, calendars, options, wbs];
        let tables = head.iter().chain([&resources, &rates, &activities, &relationships, &assignments]);
        let header = "Project\tadmin\tGantline\tdbxDatabaseNoName\tProject Management\tUSD";
        format!("ERMHDR\t8.2\t{}\t{header}\r\n{}%E\r\n", start.date(), tables.map(NewTable::text).collect::<String>())
    }
}

/// P6 keeps 40 characters of a project's ID.
fn short_name(title: &str) -> String {
    title.chars().take(40).collect()
}
