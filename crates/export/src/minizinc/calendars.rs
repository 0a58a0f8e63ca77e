//! Lists of breaks, each declared once.

use std::collections::HashMap;
use std::sync::Arc;

use gantline_model::{Interval, Mode, Model, ResourceId, Task, WorkingTime, WorkingTimes};

use super::variant::Pauses;
use super::{Writer, any, list};
use crate::calendar::breaks_before;
use crate::text::check_size;

const CALENDARS: &str = include_str!("calendars.mzn");
const TEAMS: &str = include_str!("teams.mzn");

pub struct Calendars<'a> {
    working_times: WorkingTimes<'a>,
    lists: Vec<Vec<Interval>>,
    /// The number, from 1, of each list.
    by_value: HashMap<Vec<Interval>, usize>,
    by_address: HashMap<*const WorkingTime, Option<usize>>,
    teams: usize,
}

impl<'a> Calendars<'a> {
    pub fn new(model: &'a Model) -> Self {
        let (lists, by_value, by_address) = Default::default();
        Self { working_times: WorkingTimes::new(model), lists, by_value, by_address, teams: 0 }
    }

    pub fn breaks(&self, calendar: usize) -> &[Interval] {
        &self.lists[calendar - 1]
    }
}

impl<'a> Writer<'a> {
    /// The number of its list of breaks, if it has any before the horizon.
    pub(super) fn calendar_of_mode(&mut self, task: &'a Task, mode: &Mode) -> Result<Option<usize>, String> {
        let time = self.calendars.working_times.of_mode(task, mode);
        self.number_of(&time)
    }

    pub(super) fn calendar_of_resource(&mut self, resource: ResourceId) -> Result<Option<usize>, String> {
        let time = self.calendars.working_times.of_resource(resource);
        self.number_of(&time)
    }

    /// The union of the calendars whose conditions hold: all their breaks, cut wherever one of them starts or ends.
    pub(super) fn team_calendar(&mut self, members: &[(usize, String)]) -> Result<Pauses, String> {
        let breaks = members.iter().flat_map(|(calendar, _)| self.calendars.breaks(*calendar));
        let mut edges: Vec<_> = breaks.flat_map(|off| [off.start, off.end]).collect();
        edges.sort_unstable();
        edges.dedup();
        let (mut stretches, mut flags, mut bytes) = (Vec::new(), Vec::new(), self.text.len());
        for pair in edges.windows(2) {
            let is_off = |calendar: usize| {
                let breaks = self.calendars.breaks(calendar);
                breaks.get(breaks.partition_point(|off| off.end <= pair[0])).is_some_and(|off| off.start <= pair[0])
            };
            let resting: Vec<_> = members.iter().filter(|member| is_off(member.0)).map(|member| &member.1).collect();
            if !resting.is_empty() {
                let flag = any(resting);
                bytes += flag.len();
                check_size(bytes)?;
                stretches.push(Interval::new(pair[0], pair[1]));
                flags.push(flag);
            }
        }
        self.calendars.teams += 1;
        let team = self.calendars.teams;
        self.library.insert(TEAMS);
        put!(self.text, "array[int] of var bool: off_{team} = {};", list(flags));
        Ok(Pauses { calendar: self.declare(stretches), team: Some(team) })
    }

    fn number_of(&mut self, time: &Arc<WorkingTime>) -> Result<Option<usize>, String> {
        if let Some(&number) = self.calendars.by_address.get(&Arc::as_ptr(time)) {
            return Ok(number);
        }
        let breaks = breaks_before(time, self.horizon)?;
        let number = (!breaks.is_empty()).then(|| self.declare(breaks));
        check_size(self.text.len())?;
        self.calendars.by_address.insert(Arc::as_ptr(time), number);
        Ok(number)
    }

    fn declare(&mut self, breaks: Vec<Interval>) -> usize {
        let Calendars { lists, by_value, .. } = &mut self.calendars;
        *by_value.entry(breaks).or_insert_with_key(|breaks| {
            lists.push(breaks.clone());
            let number = lists.len();
            self.library.insert(CALENDARS);
            put!(self.text, "array[int] of int: from_{number} = {};", list(breaks.iter().map(|off| off.start)));
            put!(self.text, "array[int] of int: to_{number} = {};", list(breaks.iter().map(|off| off.end)));
            number
        })
    }
}
