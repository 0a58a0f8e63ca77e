//! Predecessors, successors and maximum lags: `12FS+3 days, 14SS-1 day, 7`, P6's `A10: FS 3` and
//! GanttProject's `12-FS=P3D`.

use foldhash::{HashMap, HashSet};
use gantline_model::LinkType;

use super::lengths::Lengths;
use super::outline::{Entry, Outline};
use super::unread_links;
use crate::error::Fault;
use crate::limits::MAX_LINKS;
use crate::planner::{Lag, Link};
use crate::sheet::columns::Columns;
use crate::sheet::numbers::id_key;
use crate::sheet::vocabulary::Role;
use crate::sheet::words::{heading, is_among, is_nothing, note_names};
use crate::suggest::nearest;
use crate::text::quote;

/// In English, German, French and Spanish.
const LINK_CODES: [(LinkType, &str); 4] = [
    (LinkType::FinishToStart, "fs|ea|fd|fc"),
    (LinkType::StartToStart, "ss|aa|dd|cc"),
    (LinkType::FinishToFinish, "ff|ee"),
    (LinkType::StartToFinish, "sf|ae|df|cf"),
];

/// The form in which two names are compared: letter case and the kind of space do not count.
fn name_key(name: &str) -> String {
    name.trim().replace(char::is_whitespace, " ").to_lowercase()
}

fn link_type(code: &str) -> Option<LinkType> {
    LINK_CODES.iter().find(|(_, codes)| is_among(codes, &code.to_ascii_lowercase())).map(|&(kind, _)| kind)
}

/// A name in a list may hold so many commas.
const MOST_COMMAS_IN_NAME: usize = 8;

/// `tables` have one link in each row.
pub(super) fn read(
    columns: &Columns,
    tables: &[Columns],
    outline: &Outline,
    lengths: &mut Lengths,
    notes: &mut Vec<String>,
) -> Result<Vec<Link>, Fault> {
    let links = read_numbered(columns, tables, outline, lengths, notes)?;
    tables.iter().for_each(|table| table.note_unread(notes));
    // What is only tried must not count among the assumptions made.
    let mut trial_lengths = lengths.clone();
    let mut trial = Reader::new(columns, outline, Ids::AsRead, &mut trial_lengths);
    trial.suggests = false;
    unread_links::refuse(columns, outline, &links, |text| trial.named(text))?;
    Ok(links)
}

fn read_numbered(
    columns: &Columns,
    tables: &[Columns],
    outline: &Outline,
    lengths: &mut Lengths,
    notes: &mut Vec<String>,
) -> Result<Vec<Link>, Fault> {
    let mut outside = Vec::new();
    let mut read_with = |ids: Ids| {
        let mut reader = Reader::new(columns, outline, ids, lengths);
        let links = reader.links(tables)?;
        outside = reader.outside;
        Ok::<_, Fault>((links, reader.uses_ids))
    };
    if outline.id_column.is_some() {
        let links = read_with(Ids::AsRead)?.0;
        outside.sort_unstable();
        outside.dedup();
        note_names(notes, "links to issues that are not in the sheet are left out", &outside);
        return Ok(links);
    }
    let ends = |links: &[Link]| links.iter().map(|link| (link.from, link.to)).collect::<Vec<_>>();
    let ((links, uses_ids), remark) = match (read_with(Ids::AsRead), read_with(Ids::Consecutive)) {
        (Ok(with_gaps), Ok(without)) => {
            let mut pairs = ends(&with_gaps.0).into_iter().zip(ends(&without.0));
            if let Some(((_, task), _)) = pairs.find(|(one, other)| one != other) {
                let cause = "links give row numbers, and it is unclear whether empty rows count; add an ID column";
                return Err(columns.table.fault(outline.active[task].row, None, cause));
            }
            (with_gaps, "")
        }
        (Ok(with_gaps), Err(_)) => (with_gaps, ", empty rows included"),
        (Err(_), Ok(without)) => (without, ", without the empty rows"),
        (Err(fault), Err(_)) => return Err(fault),
    };
    if uses_ids {
        notes.push(format!("there is no ID column, so a number in a link counts the rows below the header{remark}"));
    }
    Ok(links)
}

#[derive(Clone, Copy)]
enum Ids {
    AsRead,
    /// The tasks are numbered from 1, whatever lies between them.
    Consecutive,
}

#[derive(Clone, Copy, PartialEq)]
enum Target {
    Task(usize),
    Inactive,
    /// A name that several tasks have.
    Several,
}

struct Targets {
    by_id: HashMap<String, Target>,
    by_name: HashMap<String, Target>,
    has_commas: bool,
}

impl Targets {
    fn new(columns: &Columns, outline: &Outline, ids: Ids) -> Self {
        let active = outline.active.iter().enumerate().map(|(index, entry)| (entry, Target::Task(index)));
        let mut entries: Vec<_> =
            active.chain(outline.inactive.iter().map(|entry| (entry, Target::Inactive))).collect();
        entries.sort_by_key(|(entry, _)| entry.row.number);
        let (mut by_id, mut by_name) = (HashMap::default(), HashMap::default());
        for (position, (entry, target)) in entries.into_iter().enumerate() {
            by_id
                .insert(if matches!(ids, Ids::AsRead) { entry.id.clone() } else { (position + 1).to_string() }, target);
            // An outline number is a name too, unless it could be taken for a row's.
            let number = Some(columns.text(entry.row, Role::OutlineNumber)).filter(|number| number.contains('.'));
            for name in number.into_iter().chain([Role::Name, Role::Alias].map(|role| columns.text(entry.row, role))) {
                by_name.entry(name_key(name)).and_modify(|known| *known = Target::Several).or_insert(target);
            }
        }
        by_id.remove("");
        by_name.remove("");
        let has_commas = by_name.keys().any(|name: &String| name.contains(','));
        Self { by_id, by_name, has_commas }
    }
}

struct Reader<'a> {
    columns: &'a Columns<'a>,
    outline: &'a Outline<'a>,
    targets: Targets,
    lengths: &'a mut Lengths,
    uses_ids: bool,
    /// Whether an error names the nearest task, which takes a search.
    suggests: bool,
    /// The keys of Jira issues that the export left out.
    outside: Vec<String>,
}

/// One item of a list, without its lag.
type Reference = (Target, Option<LinkType>);

impl<'a> Reader<'a> {
    fn new(columns: &'a Columns<'a>, outline: &'a Outline<'a>, ids: Ids, lengths: &'a mut Lengths) -> Self {
        let targets = Targets::new(columns, outline, ids);
        Self { columns, outline, targets, lengths, uses_ids: false, suggests: true, outside: Vec::new() }
    }

    fn links(&mut self, tables: &[Columns]) -> Result<Vec<Link>, Fault> {
        let columns = self.columns;
        let mut links = Vec::new();
        let mut forward = Vec::new();
        let mut detailed = Vec::new();
        for table in tables {
            self.read_table(table, &mut detailed)?;
        }
        for (task, &Entry { row, .. }) in self.outline.active.iter().enumerate() {
            let mut incoming = Vec::new();
            for known in columns.links() {
                let Some(cell) = row.cell(known.column).filter(|cell| !is_nothing(&cell.text)) else { continue };
                if self.is_outside_issue(&cell.text, known.meaning) {
                    self.outside.push(cell.text.clone());
                    continue;
                }
                let found = self.list(&cell.text, task).map_err(|cause| columns.fault_under(row, known, cause))?;
                let is_forward = matches!(known.role, Role::Successors | Role::SuccessorDetails);
                let is_detailed = matches!(known.role, Role::PredecessorDetails | Role::SuccessorDetails);
                let list = match (is_detailed, is_forward) {
                    (true, _) => &mut detailed,
                    (false, true) => &mut forward,
                    (false, false) => &mut incoming,
                };
                let turned = |link: Link| if is_forward { Link { from: task, to: link.from, ..link } } else { link };
                list.extend(found.into_iter().map(turned));
            }
            if let Some(text) = columns.value(row, Role::MaxLag) {
                self.add_maximum_lags(text, &mut incoming).map_err(|cause| columns.fault(row, Role::MaxLag, cause))?;
            }
            links.append(&mut incoming);
            if links.len() + forward.len() + detailed.len() > MAX_LINKS {
                return Err(Fault::in_file(format!("the sheet has more links than the limit of {MAX_LINKS}")));
            }
        }
        // Beside the details, a bare ID says that there is a link, and not that it is finish to start.
        let pairs: HashSet<_> = detailed.iter().map(|link| (link.from, link.to)).collect();
        let is_bare = |link: &Link| link.kind == LinkType::FinishToStart && link.lag == Lag::default();
        let is_restated =
            |link: &Link| is_bare(link) && link.max_lag.is_none() && pairs.contains(&(link.from, link.to));
        links.retain(|link| !is_restated(link));
        forward.retain(|link| !is_restated(link));
        // A sheet with both directions gives each link twice.
        let mut known: HashMap<_, _> = links.iter().map(|link| ((link.from, link.to, link.kind), link.lag)).collect();
        let is_new = |link: &Link| known.insert((link.from, link.to, link.kind), link.lag) != Some(link.lag);
        links.extend(detailed.into_iter().chain(forward).filter(is_new));
        Ok(links)
    }

    fn read_table(&mut self, table: &Columns, links: &mut Vec<Link>) -> Result<(), Fault> {
        for row in table.rows {
            let mut end = |role| {
                let text = table.text(row, role);
                match self.find(text) {
                    Some(Target::Task(task)) => Ok(Some(task)),
                    Some(Target::Inactive) => Ok(None),
                    Some(Target::Several) => {
                        Err(table.fault(row, role, format!("several tasks are named {}", quote(text))))
                    }
                    None => Err(table.fault(row, role, format!("{} refers to no task", quote(text)))),
                }
            };
            let Some((from, to)) = end(Role::Predecessors)?.zip(end(Role::Successors)?) else { continue };
            if from == to {
                return Err(table.fault(row, Role::Successors, "this links a task to itself"));
            }
            let text = table.value(row, Role::LinkType).unwrap_or("FS");
            let unknown = || table.fault(row, Role::LinkType, format!("{} is not FS, SS, FF or SF", quote(text)));
            let code = heading(text).replace("finish", "f").replace("start", "s").replace("to", "");
            let kind = link_type(code.trim_start_matches("pr")).ok_or_else(unknown)?;
            let lag = table.value(row, Role::Lag).map(|text| self.lengths.lag_under(text, table.meaning(Role::Lag)));
            let lag = lag.transpose().map_err(|cause| table.fault(row, Role::Lag, cause))?.unwrap_or_default();
            links.push(Link { from, to, kind, lag, ..Link::default() });
        }
        Ok(())
    }

    /// Jira exports the issues of a search, whose links may lead anywhere.
    fn is_outside_issue(&mut self, text: &str, title: &str) -> bool {
        let is_key = text.split_once('-').is_some_and(|(project, number)| {
            project.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_') && number.parse::<u64>().is_ok()
        });
        is_key
            && self.find(text).is_none()
            && heading(title).contains("issuelink")
            && is_among("issuekey|workitemkey", &heading(self.columns.meaning(Role::Id)))
    }

    /// The active tasks that the text lists, if it is a list of tasks.
    fn named(&mut self, text: &str) -> Option<Vec<usize>> {
        let mut tasks = Vec::new();
        for item in self.entries(text).ok()? {
            if let ((Target::Task(task), _), _) = self.item(item).ok()? {
                tasks.push(task);
            }
        }
        Some(tasks)
    }

    /// The items of a list, in which a task's name stays whole even if it holds separators.
    fn entries<'t>(&mut self, text: &'t str) -> Result<Vec<&'t str>, String> {
        if self.targets.by_name.contains_key(&name_key(text)) {
            return Ok(vec![text]);
        }
        let items = self.items(text)?;
        if !self.targets.has_commas {
            return Ok(items);
        }
        let offset = |item: &str| item.as_ptr().addr() - text.as_ptr().addr();
        let mut entries = Vec::new();
        let mut rest = &items[..];
        while let [first, ..] = rest {
            let through = |last: usize| &text[offset(first)..offset(rest[last]) + rest[last].len()];
            let is_name = |&last: &usize| self.targets.by_name.contains_key(&name_key(through(last)));
            let last = (1..rest.len().min(MOST_COMMAS_IN_NAME + 1)).rev().find(is_name).unwrap_or(0);
            entries.push(through(last));
            rest = &rest[last + 1..];
        }
        Ok(entries)
    }

    /// The links from each task that `text` lists to `task`.
    fn list(&mut self, text: &str, task: usize) -> Result<Vec<Link>, String> {
        let mut links = Vec::new();
        for item in self.entries(text)? {
            let ((target, kind), lag) = self.item(item)?;
            match target {
                Target::Task(from) if from == task => return Err(format!("{} is this task itself", quote(item))),
                Target::Task(from) => {
                    links.push(Link { from, to: task, kind: kind.unwrap_or_default(), lag, ..Link::default() })
                }
                Target::Inactive => {}
                Target::Several => return Err(format!("several tasks are named {}; give an ID", quote(item))),
            }
        }
        Ok(links)
    }

    /// Splits at semicolons, and at each comma that is not inside a lag's number.
    fn items<'t>(&mut self, text: &'t str) -> Result<Vec<&'t str>, String> {
        let mut items = Vec::new();
        for part in text.split([';', '\n']) {
            let mut start = 0;
            for (comma, _) in part.match_indices(',') {
                let before = &part[start..comma];
                let after = part[comma + 1..].split(',').next().unwrap_or_default();
                let whole = before.trim_end_matches(|digit: char| digit.is_ascii_digit());
                let is_in_lag = whole.len() < before.len()
                    && whole.trim_end().ends_with(['+', '-', ':'])
                    && after.starts_with(|digit: char| digit.is_ascii_digit())
                    && self.find(before).is_none();
                let is_digits = after.trim_end().bytes().all(|byte| byte.is_ascii_digit());
                if is_in_lag && is_digits && !text.contains(';') {
                    let cause = "may be a decimal comma or end an item; give the lag a unit";
                    return Err(format!("in {}, the comma {cause}", quote(&format!("{before},{after}"))));
                }
                if !is_in_lag || (!is_digits && self.lengths.clone().lag(after).is_err()) {
                    items.push(before);
                    start = comma + 1;
                }
            }
            items.push(&part[start..]);
        }
        Ok(items.into_iter().map(str::trim).filter(|item| !item.is_empty()).collect())
    }

    /// IDs and names may hold signs themselves, so the longest reference that exists is taken.
    fn item(&mut self, item: &str) -> Result<(Reference, Lag), String> {
        const SIGNS: [char; 4] = ['+', '-', '−', '–'];
        if let Some(reference) = self.reference(item) {
            return Ok((reference, Lag::default()));
        }
        if let Some((reference, lag)) = self.exported_item(item) {
            return Ok((reference, if lag.is_empty() { Lag::default() } else { self.lengths.lag(&lag)? }));
        }
        if let Some((sign, _)) = item.rmatch_indices(SIGNS).next()
            && let Some(reference) = self.reference(&item[..sign])
        {
            // "2-4" is as likely a range of tasks as a lead of four days.
            if reference.1.is_none() && item[sign..].strip_prefix('-').is_some_and(|rest| self.find(rest).is_some()) {
                return Err(format!("{} may be a range or a lag; list each task, or give the lag a unit", quote(item)));
            }
            return Ok((reference, self.lengths.lag(&item[sign..])?));
        }
        let names = self.outline.active.iter().map(|entry| self.columns.text(entry.row, Role::Name));
        let near = self.suggests.then(|| nearest(item, names)).flatten();
        let hint = match near {
            Some(name) => format!("did you mean {}?", quote(name)),
            None if item.parse::<f64>().is_ok_and(|number| number.fract() != 0.0) => {
                "if a spreadsheet took a list for a number, put a space after its comma".to_owned()
            }
            None => "a link is an ID or a name, then perhaps a type and a lag, as in 3FS+2 days".to_owned(),
        };
        Err(format!("{} refers to no task; {hint}", quote(item)))
    }

    /// P6 writes `A10: FS -2`. GanttProject writes `10-FS=P-2D`, with `>` if the task may also start later.
    fn exported_item(&mut self, item: &str) -> Option<(Reference, String)> {
        item.rmatch_indices([':', '-']).take(2).find_map(|(mark, _)| {
            let (code, lag) = item[mark + 1..].trim_start().split_at_checked(2)?;
            let kind = link_type(code)?;
            let target = self.find(&item[..mark])?;
            let lag = lag.trim().trim_start_matches(['=', '>']);
            let lead = lag.strip_prefix("P-").or(lag.strip_prefix("p-")).map(|period| format!("-P{period}"));
            Some(((target, Some(kind)), lead.unwrap_or_else(|| lag.to_owned())))
        })
    }

    fn reference(&mut self, text: &str) -> Option<Reference> {
        let text = text.trim();
        if let Some(target) = self.find(text) {
            return Some((target, None));
        }
        let (task, code) = text.split_at_checked(text.len().checked_sub(2)?)?;
        let kind = link_type(code)?;
        Some((self.find(task)?, Some(kind)))
    }

    fn find(&mut self, text: &str) -> Option<Target> {
        let by_id = self.targets.by_id.get(&id_key(text));
        self.uses_ids |= by_id.is_some();
        by_id.or_else(|| self.targets.by_name.get(&name_key(text))).copied()
    }

    /// `3 days` limits the row's only link, and `2: 3 days, 4SS: 1 day` those that it names.
    fn add_maximum_lags(&mut self, text: &str, links: &mut Vec<Link>) -> Result<(), String> {
        if !text.contains(':') {
            let [link] = &mut links[..] else {
                return Err(match links.len() {
                    0 => "a maximum lag needs a predecessor".to_owned(),
                    _ => "this task has several predecessors; say which is meant, as in 2: 3 days".to_owned(),
                });
            };
            link.max_lag = Some(self.lengths.lag(text)?);
            return Ok(());
        }
        for item in self.items(text)? {
            let unknown = || format!("{} does not name a predecessor of this task, as in 2: 3 days", quote(item));
            let (task, lag) = item.rsplit_once(':').ok_or_else(unknown)?;
            let (target, kind) = self.reference(task).ok_or_else(unknown)?;
            let max_lag = Some(self.lengths.lag(lag)?);
            let is_meant = |link: &Link| target == Target::Task(link.from) && kind.is_none_or(|kind| kind == link.kind);
            match links.iter().position(|link| is_meant(link) && link.max_lag.is_none()) {
                Some(free) => links[free].max_lag = max_lag,
                None if target == Target::Inactive => {}
                None => links.push(Link { max_lag, ..*links.iter().find(|link| is_meant(link)).ok_or_else(unknown)? }),
            }
        }
        Ok(())
    }
}
