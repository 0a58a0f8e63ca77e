//! Predecessors, successors and maximum lags: `12FS+3 days, 14SS-1 day, 7`.

use foldhash::HashMap;
use gantline_model::LinkType;

use super::lengths::Lengths;
use super::outline::{Entry, Outline, id_key};
use crate::error::Fault;
use crate::limits::MAX_LINKS;
use crate::planner::{Lag, Link};
use crate::sheet::columns::{Columns, Role, is_among};
use crate::suggest::nearest;
use crate::text::quote;

/// In English, German, French and Spanish.
const LINK_CODES: [(LinkType, &str); 4] = [
    (LinkType::FinishToStart, "fs|ea|fd|fc"),
    (LinkType::StartToStart, "ss|aa|dd|cc"),
    (LinkType::FinishToFinish, "ff|ee"),
    (LinkType::StartToFinish, "sf|ae|df|cf"),
];

pub(super) fn read(
    columns: &Columns,
    outline: &Outline,
    lengths: &mut Lengths,
    notes: &mut Vec<String>,
) -> Result<Vec<Link>, Fault> {
    let mut read_with = |ids: Ids| {
        let mut reader =
            Reader { columns, outline, targets: Targets::new(columns, outline, ids), lengths, uses_ids: false };
        reader.links().map(|links| (links, reader.uses_ids))
    };
    if outline.id_column.is_some() {
        return Ok(read_with(Ids::AsRead)?.0);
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
            for name in number.into_iter().chain([columns.text(entry.row, Role::Name)]) {
                by_name.entry(name.to_lowercase()).and_modify(|known| *known = Target::Several).or_insert(target);
            }
        }
        by_id.remove("");
        by_name.remove("");
        Self { by_id, by_name }
    }
}

struct Reader<'a> {
    columns: &'a Columns<'a>,
    outline: &'a Outline<'a>,
    targets: Targets,
    lengths: &'a mut Lengths,
    uses_ids: bool,
}

/// One item of a list, without its lag.
type Reference = (Target, Option<LinkType>);

impl Reader<'_> {
    fn links(&mut self) -> Result<Vec<Link>, Fault> {
        let (mut links, mut forward) = (Vec::new(), Vec::new());
        for (task, &Entry { row, .. }) in self.outline.active.iter().enumerate() {
            let columns = self.columns;
            let mut list = |role| {
                let links = self.list(columns.value(row, role).unwrap_or_default(), task);
                links.map_err(|cause| columns.fault(row, role, cause))
            };
            let mut incoming = list(Role::Predecessors)?;
            forward.extend(list(Role::Successors)?.into_iter().map(|link| Link { from: task, to: link.from, ..link }));
            if let Some(text) = columns.value(row, Role::MaxLag) {
                self.add_maximum_lags(text, &mut incoming).map_err(|cause| columns.fault(row, Role::MaxLag, cause))?;
            }
            links.append(&mut incoming);
            if links.len() + forward.len() > MAX_LINKS {
                return Err(Fault::in_file(format!("the sheet has more links than the limit of {MAX_LINKS}")));
            }
        }
        // A sheet with both columns gives each link twice.
        let known: HashMap<_, _> = links.iter().map(|link| ((link.from, link.to, link.kind), link.lag)).collect();
        forward.retain(|link| known.get(&(link.from, link.to, link.kind)) != Some(&link.lag));
        links.append(&mut forward);
        Ok(links)
    }

    /// The links from each task that `text` lists to `task`.
    fn list(&mut self, text: &str, task: usize) -> Result<Vec<Link>, String> {
        let is_one_name = self.targets.by_name.contains_key(&text.to_lowercase());
        let mut links = Vec::new();
        for item in if is_one_name { vec![text] } else { self.items(text)? } {
            let ((target, kind), lag) = self.item(item)?;
            match target {
                Target::Task(from) if from == task => return Err(format!("{} is this task itself", quote(item))),
                Target::Task(from) => {
                    links.push(Link { from, to: task, kind: kind.unwrap_or_default(), lag, max_lag: None })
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
                let (before, after) = (&part[start..comma], part[comma + 1..].split(',').next().unwrap_or_default());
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
        if let Some((sign, _)) = item.rmatch_indices(SIGNS).next()
            && let Some(reference) = self.reference(&item[..sign])
        {
            // "2-4" is as likely a range of tasks as a lead of four days.
            if reference.1.is_none() && item[sign..].strip_prefix('-').is_some_and(|rest| self.find(rest).is_some()) {
                return Err(format!("{} may be a range or a lag; list each task, or give the lag a unit", quote(item)));
            }
            return Ok((reference, self.lengths.lag(&item[sign..])?));
        }
        let near = nearest(item, self.outline.active.iter().map(|entry| self.columns.text(entry.row, Role::Name)));
        let hint = match near {
            Some(name) => format!("did you mean {}?", quote(name)),
            None if item.parse::<f64>().is_ok_and(|number| number.fract() != 0.0) => {
                "if a spreadsheet took a list for a number, put a space after its comma".to_owned()
            }
            None => "a link is an ID or a name, then perhaps a type and a lag, as in 3FS+2 days".to_owned(),
        };
        Err(format!("{} refers to no task; {hint}", quote(item)))
    }

    fn reference(&mut self, text: &str) -> Option<Reference> {
        let text = text.trim();
        if let Some(target) = self.find(text) {
            return Some((target, None));
        }
        let (task, code) = text.split_at_checked(text.len().checked_sub(2)?)?;
        let &(kind, _) = LINK_CODES.iter().find(|(_, codes)| is_among(codes, &code.to_ascii_lowercase()))?;
        Some((self.find(task)?, Some(kind)))
    }

    fn find(&mut self, text: &str) -> Option<Target> {
        let by_id = self.targets.by_id.get(&id_key(text));
        self.uses_ids |= by_id.is_some();
        by_id.or_else(|| self.targets.by_name.get(&text.trim().to_lowercase())).copied()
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
