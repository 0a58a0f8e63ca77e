//! The projects of a file, with their dates and their options for scheduling.

use foldhash::HashMap;
use gantline_model::DateTime;

use super::Reader;
use super::records::{File, Record};
use crate::error::Fault;
use crate::planner::notes::Notes;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Part {
    #[default]
    Scheduled,
    /// It was not exported, and the file has only its activities that others are linked to.
    External,
    /// It is an earlier copy of another project of the file.
    Baseline,
}

/// Whose calendar a lag passes by.
#[derive(Clone, Copy, Default)]
pub(super) enum LagCalendar {
    #[default]
    Predecessor,
    Successor,
    Project,
    AllHours,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Settings<'a> {
    pub part: Part,
    pub calendar: &'a str,
    pub start: Option<DateTime>,
    pub data_date: Option<DateTime>,
    pub must_finish_by: Option<DateTime>,
    /// The id of the project that is its baseline.
    pub baseline: &'a str,
    options: Option<Record<'a>>,
}

pub(super) struct Projects<'a> {
    all: Vec<Settings<'a>>,
    positions: HashMap<&'a str, usize>,
}

impl Settings<'_> {
    fn option(&self, field: &str) -> Option<&str> {
        self.options?.get(field)
    }

    pub fn lag_calendar(&self) -> LagCalendar {
        match self.option("sched_calendar_on_relationship_lag") {
            Some("rcal_Successor") => LagCalendar::Successor,
            Some("rcal_ProjDefault") => LagCalendar::Project,
            Some("rcal_24Hour") => LagCalendar::AllHours,
            _ => LagCalendar::Predecessor,
        }
    }

    pub fn retains_logic(&self) -> bool {
        self.option("sched_retained_logic") != Some("N") && !self.overrides_links()
    }

    fn overrides_links(&self) -> bool {
        self.option("sched_progress_override") == Some("Y")
    }

    /// Whether projects that are not scheduled with it hold it up.
    pub fn minds_other_projects(&self) -> bool {
        self.option("sched_outer_depend_type") != Some("SD_None")
    }
}

impl<'a> Projects<'a> {
    /// `now` replaces every data date.
    pub fn read(file: &'a File<'a>, now: Option<DateTime>, notes: &mut Notes) -> Result<Self, Fault> {
        let records: Vec<_> = file.records("PROJECT").collect();
        let positions: HashMap<_, _> = records.iter().map(|record| record.key("proj_id")).zip(0..).collect();
        let options: HashMap<_, _> = file.records("SCHEDOPTIONS").map(|it| (it.key("proj_id"), it)).collect();
        let is_baseline = |record: &Record| {
            record.get("orig_proj_id").is_some_and(|id| id != record.key("proj_id") && positions.contains_key(id))
        };
        let has_exported =
            records.iter().any(|record| !is_baseline(record) && record.flag("export_flag") != Some(false));
        let mut all = Vec::new();
        for record in &records {
            let mut settings = Settings {
                calendar: record.key("clndr_id"),
                baseline: record.key("sum_base_proj_id"),
                options: options.get(record.key("proj_id")).copied(),
                ..Settings::default()
            };
            if is_baseline(record) {
                settings.part = Part::Baseline;
                notes.add("baselines are not scheduled", record.key("proj_short_name"));
            } else if has_exported && record.flag("export_flag") == Some(false) {
                settings.part = Part::External;
                notes.add(
                    "activities of projects that were not exported keep their dates",
                    record.key("proj_short_name"),
                );
            } else {
                settings.start = record.moment("plan_start_date")?;
                settings.data_date = now.or(record.moment("last_recalc_date")?);
                settings.must_finish_by = record.any_moment(&["plan_end_date"]);
            }
            all.push(settings);
        }
        Ok(Self { all, positions })
    }

    /// A project that the file does not describe gets P6's defaults.
    pub fn of(&self, record: Record) -> Settings<'a> {
        self.positions.get(record.key("proj_id")).map_or_else(Settings::default, |&position| self.all[position])
    }

    fn scheduled(&self) -> impl Iterator<Item = &Settings<'a>> {
        self.all.iter().filter(|settings| settings.part == Part::Scheduled)
    }
}

impl Reader<'_> {
    /// The earliest dates count for all projects, and so do the first one's options for work out of order.
    pub(super) fn read_settings(&mut self) -> Result<(), Fault> {
        let first = self.projects.scheduled().next().copied().unwrap_or_default();
        if let Some(position) = self.calendar(first.calendar)? {
            self.project.calendar = self.project.calendars[position].clone();
        }
        let project = &mut self.project;
        project.day_minutes = self.calendars.day_minutes(first.calendar).unwrap_or(project.day_minutes);
        project.start = self.projects.scheduled().filter_map(|settings| settings.start.or(settings.data_date)).min();
        project.status_date = self.projects.scheduled().filter_map(|settings| settings.data_date).min();
        project.overrides_links = first.overrides_links();
        project.lags_follow_remaining_work = first.option("sched_lag_early_start_flag") != Some("N");
        Ok(())
    }
}
