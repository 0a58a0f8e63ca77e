//! Relationships, and the hammocks that hang between them.

use foldhash::{HashMap, HashSet};
use gantline_model::{LinkType, Point};

use super::Reader;
use super::activities::{Activities, Activity, Kind};
use super::projects::{LagCalendar, Part};
use super::records::Record;
use crate::error::Fault;
use crate::limits::MAX_LINKS;
use crate::planner::{Lag, Link, Span, Task};

const TYPES: [(&str, LinkType); 4] = [
    ("PR_FS", LinkType::FinishToStart),
    ("PR_SS", LinkType::StartToStart),
    ("PR_FF", LinkType::FinishToFinish),
    ("PR_SF", LinkType::StartToFinish),
];

impl<'a> Reader<'a> {
    pub(super) fn read_links(&mut self, activities: &Activities<'a>) -> Result<(), Fault> {
        let mut retained = Vec::new();
        for record in self.file.records("TASKPRED") {
            let find = |field| activities.positions.get(record.key(field)).map(|&at| &activities.all[at]);
            let (from, to) = match (find("pred_task_id"), find("task_id")) {
                (Some(from), Some(to)) if from.task != to.task => (from, to),
                (_, None) => continue,
                (_, Some(to)) => {
                    let text = "links from activities that are not in the file, or from themselves, are dropped";
                    self.notes.add(text, to.record.key("task_code"));
                    continue;
                }
            };
            let is_unheeded = from.settings.part == Part::External && !to.settings.minds_other_projects();
            if is_unheeded || to.settings.part == Part::External {
                continue;
            }
            let (kind, lag, calendar) = self.read_link(record, from, to)?;
            let link = Link { from: from.task, to: to.task, kind, lag: Lag::Span(lag), max_lag: None, calendar };
            let (first, second) = kind.points();
            match (from.kind.is_hammock(), to.kind.is_hammock()) {
                (false, false) => {
                    self.project.links.push(link);
                    retained.extend(to.settings.retains_logic().then_some(link));
                }
                (false, true) => self.hang(to, link, first),
                (true, false) => {
                    let lead = Lag::Span(Span { minutes: -lag.minutes, ..lag });
                    self.hang(from, Link { from: to.task, lag: lead, ..link }, second);
                }
                (true, true) => self.notes.add("links between hammocks are dropped", to.record.key("task_code")),
            }
        }
        self.span_the_wbs(activities);
        self.carry_through_finished_work(&retained)
    }

    fn read_link(
        &mut self,
        record: Record,
        from: &Activity,
        to: &Activity<'a>,
    ) -> Result<(LinkType, Span, Option<usize>), Fault> {
        // A second link of one type between two activities has a number after its type.
        let named = |text: &str| TYPES.iter().find(|(name, _)| text.starts_with(name)).map(|&(_, kind)| kind);
        let kind = record.value("pred_type", "PR_FS, PR_SS, PR_FF or PR_SF", named)?.unwrap_or_default();
        let lag = Span::working(record.minutes("lag_hr_cnt")?.unwrap_or(0));
        Ok(match to.settings.lag_calendar() {
            LagCalendar::Predecessor => (kind, lag, from.calendar),
            LagCalendar::Successor => (kind, lag, to.calendar),
            LagCalendar::Project => (kind, lag, self.calendar(to.settings.calendar)?),
            LagCalendar::AllHours => (kind, Span { is_elapsed: true, ..lag }, None),
        })
    }

    /// A level of effort holds nothing up. It reaches to a helper milestone that follows a `point` of the other activity.
    fn hang(&mut self, hammock: &Activity, link: Link, point: Point) {
        let tasks = &mut self.project.tasks;
        if hammock.kind != Kind::LevelOfEffort || tasks[hammock.task].is_finished() {
            return;
        }
        let end = tasks.len();
        let own = &mut tasks[hammock.task];
        own.members.push(end);
        let name = format!("end {} of {} at row {}", own.members.len(), own.id, hammock.task + 1);
        tasks.push(Task { name, is_helper: true, ..Task::default() });
        self.project.links.push(Link { to: end, kind: LinkType::between(point, Point::Start), ..link });
    }

    fn span_the_wbs(&mut self, activities: &Activities) {
        let tasks = &mut self.project.tasks;
        for (position, summary) in activities.all.iter().enumerate().filter(|(_, it)| it.kind == Kind::WbsSummary) {
            let level = tasks[summary.task].level;
            let is_outside = |row: &usize| tasks[*row].level < level;
            let first = (0..summary.task).rev().find(is_outside).map_or(0, |node| node + 1);
            let last = (summary.task..tasks.len()).find(is_outside).unwrap_or(tasks.len());
            let before = activities.all[..position].iter().rev().take_while(|it| it.task >= first);
            let after = activities.all[position..].iter().take_while(|it| it.task < last);
            let mut members: Vec<_> =
                before.chain(after).filter(|it| !it.kind.is_hammock()).map(|it| it.task).collect();
            members.sort_unstable();
            tasks[summary.task].members = members;
        }
    }

    /// Under retained logic, an activity that finished out of order passes its predecessors on to its successors.
    fn carry_through_finished_work(&mut self, links: &[Link]) -> Result<(), Fault> {
        let project = &mut self.project;
        let is_finished = |task: usize| project.tasks[task].is_finished();
        let mut exits: HashMap<usize, Vec<&Link>> = HashMap::default();
        links
            .iter()
            .filter(|link| is_finished(link.from))
            .for_each(|link| exits.entry(link.from).or_default().push(link));
        let mut steps = 0;
        for entry in links.iter().filter(|link| !is_finished(link.from) && is_finished(link.to)) {
            let mut seen: HashSet<usize> = [entry.to].into_iter().collect();
            let mut stack = vec![entry.to];
            while let Some(finished) = stack.pop() {
                for exit in exits.get(&finished).into_iter().flatten() {
                    steps += 1;
                    if is_finished(exit.to) {
                        stack.extend(seen.insert(exit.to).then_some(exit.to));
                    } else if exit.to != entry.from {
                        let kind = LinkType::between(entry.kind.points().0, exit.kind.points().1);
                        project.links.push(Link { to: exit.to, kind, ..*entry });
                    }
                }
            }
            if steps > MAX_LINKS {
                return Err(Fault::in_file(format!(
                    "the logic through finished work takes more than {MAX_LINKS} links"
                )));
            }
        }
        Ok(())
    }
}
