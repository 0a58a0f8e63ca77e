//! Finding the header, and what each column holds.

use std::collections::BTreeMap;

use super::table::{Cell, Row, Table, column_letters, plain};
use super::workbook::UNCALCULATED;
use super::{list, read::is_nothing};
use crate::error::Fault;
use crate::suggest::nearest;
use crate::text::quote;

/// The header is among so many rows that are not empty.
pub(super) const HEADER_ROWS: usize = 50;

const LONGEST_HEADING: usize = 100;
const SPREADSHEET_ERRORS: [&str; 7] = ["#REF!", "#N/A", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Id,
    Name,
    Duration,
    Predecessors,
    Successors,
    MaxLag,
    Resources,
    Capacities,
    Level,
    OutlineNumber,
    Summary,
    Milestone,
    Active,
    Release,
    Deadline,
    Due,
    ConstraintType,
    ConstraintDate,
    ProjectStart,
    Start,
    Finish,
    MaxUnits,
    ResourceType,
}

/// The headings of each role, as [`heading`] spells them. Of two that are present, the earlier counts.
type Vocabulary = [(Role, &'static str)];

const TASK_HEADINGS: &Vocabulary = &[
    (Role::Id, "id|taskid|activityid|#|no|nr|n°|number|taskno|tasknumber|task#|row|rowid|rownumber|code"),
    (
        Role::Name,
        "taskname|name|activityname|task|tasks|activity|title|primary|primarycolumn|job|vorgangsname|vorgang|aufgabe|\
         nomdelatache|nom|tache|nombredetarea|nombre|tarea|taskdescription|description",
    ),
    (
        Role::Duration,
        "duration|dur|originalduration|plannedduration|estimatedduration|dauer|duree|duracion|durationdays|\
         durationindays|durationhours|durationinhours|durationweeks|durationminutes|days|workingdays|hours|weeks",
    ),
    (
        Role::Predecessors,
        "predecessors|predecessor|pred|preds|immediatepredecessors|immediatepredecessor|predecessorids|dependson|\
         dependencies|dependency|after|vorganger|predecesseurs|predecesoras",
    ),
    (Role::Successors, "successors|successor|nachfolger|successeurs|sucesoras"),
    (Role::MaxLag, "maxlag|maximumlag|maxlags"),
    (
        Role::Resources,
        "resourcenames|resourcename|resources|resource|assignedto|ressourcennamen|ressourcen|nomsressources|\
         ressources|nombresdelosrecursos|recursos|assignee|assignees|who|owner|owners",
    ),
    (Role::Capacities, "capacities"),
    (Role::Level, "outlinelevel|level|indent|gliederungsebene|niveauhierarchique|niveldeesquema"),
    (Role::OutlineNumber, "outlinenumber|wbs|pspcode|edt"),
    (Role::Summary, "summary"),
    (Role::Milestone, "milestone|meilenstein|jalon|hito"),
    (Role::Active, "active|aktiv|actif|activo"),
    (Role::Release, "release|releasedate|earlieststart|notbefore|startnoearlierthan"),
    (Role::Deadline, "deadline|latestfinish|finishnolaterthan|stichtag|echeance|fechalimite"),
    (Role::Due, "due|duedate"),
    (Role::ConstraintType, "constrainttype"),
    (Role::ConstraintDate, "constraintdate"),
    (Role::ProjectStart, "projectstart"),
    (Role::Start, "start|startdate|anfang|debut|comienzo"),
    (Role::Finish, "finish|finishdate|end|enddate|ende|fin"),
];

/// Headings of resources that may as well say who answers for a task.
const PEOPLE: &str = "assignee|assignees|who|owner|owners";

/// The columns whose loss would change the schedule, with their usual headings.
const TIMING: [(Role, &str); 13] = [
    (Role::Duration, "Duration"),
    (Role::Predecessors, "Predecessors"),
    (Role::Successors, "Successors"),
    (Role::MaxLag, "Max Lag"),
    (Role::Resources, "Resource Names"),
    (Role::Capacities, "Capacities"),
    (Role::Level, "Outline Level"),
    (Role::Release, "Release"),
    (Role::Deadline, "Deadline"),
    (Role::Due, "Due Date"),
    (Role::ConstraintType, "Constraint Type"),
    (Role::ConstraintDate, "Constraint Date"),
    (Role::ProjectStart, "Project Start"),
];

const RESOURCE_HEADINGS: &Vocabulary = &[
    (
        Role::Name,
        "resourcename|resource|name|resourcenames|resources|ressourcenname|ressource|nomdelaressource|nom|\
         nombredelrecurso|recurso|nombre",
    ),
    (
        Role::MaxUnits,
        "maxunits|maximumunits|capacity|maxeinheiten|maxeinh|kapazitat|capacitemax|capacite|capacidadmaxima|capacidad|\
         available|units|quantity|count",
    ),
    (Role::ResourceType, "type|art|tipo"),
];

/// Columns that bear on timing in the planner's own program, each with the values that do not.
const UNHONOURED: [(&str, &str); 6] = [
    (
        "taskmode|vorgangsmodus|modetache|mododetarea",
        "autoscheduled|auto|automatischgeplant|planifieautomatiquement|programadaautomaticamente",
    ),
    (
        "%complete|percentcomplete|complete|%workcomplete|progress|actualstart|actualfinish|actualduration|\
         remainingduration|work|effort|levelingdelay|delay|lag|lead|allocation|allocation%|%allocation|parent|parentid|\
         weight|recurring|availablefrom|availableto|availability",
        "0|0%|0days|0edays|0hrs|0h|0d|no",
    ),
    ("calendar|taskcalendar|basecalendar|resourcecalendar", "standard"),
    ("priority", "500"),
    ("linktype|dependencytype|relationship", "fs"),
    ("effortdriven|ignoreresourcecalendar", "no"),
];

/// Columns that cannot bear on timing, and so need no note.
const HARMLESS: &str = "notes|note|comment|comments|id|uniqueid|indicators|initials|group|materiallabel|pieces|mode";

/// How much a table looks like a task sheet.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Likeness {
    None,
    /// A row has two known headings.
    Partial,
    /// A row has all the headings that are needed.
    Full,
}

pub(super) fn likeness(table: &Table) -> Likeness {
    best_header(table, TASK_HEADINGS, Role::Duration).map_or(Likeness::None, |(_, likeness)| likeness)
}

/// Whether it lists resources, and not tasks or their assignments.
pub(super) fn is_resource_sheet(table: &Table) -> bool {
    resource_header(table).is_some_and(|header| {
        !table.rows[header].cells.iter().any(|cell| is_among("taskname|task|duration", &heading(&cell.text)))
    })
}

fn resource_header(table: &Table) -> Option<usize> {
    let best = best_header(table, RESOURCE_HEADINGS, Role::MaxUnits);
    best.filter(|&(_, likeness)| likeness == Likeness::Full).map(|(header, _)| header)
}

/// The first of the rows that look most like a header.
fn best_header(table: &Table, vocabulary: &Vocabulary, needed: Role) -> Option<(usize, Likeness)> {
    let rated = table.rows.iter().take(HEADER_ROWS).enumerate().filter_map(|(index, row)| {
        let mut roles: Vec<_> = row.cells.iter().filter_map(|cell| Some(role_of(cell, vocabulary)?.0)).collect();
        roles.dedup();
        let is_full = roles.contains(&needed) && (roles.contains(&Role::Name) || roles.contains(&Role::Id));
        (roles.len() >= 2).then_some((index, if is_full { Likeness::Full } else { Likeness::Partial }))
    });
    rated.rev().max_by_key(|&(_, likeness)| likeness)
}

/// A heading in plain letters, without spaces, punctuation or a remark in brackets.
pub(super) fn heading(text: &str) -> String {
    let text = plain(text);
    let words = text.split(['(', '[']).next().unwrap_or_default();
    words.chars().filter(|&character| character.is_alphanumeric() || "#%°".contains(character)).collect()
}

pub(super) fn is_among(words: &str, word: &str) -> bool {
    words.split('|').any(|known| known == word)
}

/// The role, and the rank of this heading among the role's.
fn role_of(cell: &Cell, vocabulary: &Vocabulary) -> Option<(Role, usize)> {
    let heading = (cell.text.len() <= LONGEST_HEADING).then(|| heading(&cell.text))?;
    // Most cells are no headings, and a plain search says so fastest.
    let mut near = vocabulary.iter().filter(|(_, words)| !heading.is_empty() && words.contains(&heading));
    near.find_map(|&(role, words)| Some((role, words.split('|').position(|known| known == heading)?)))
}

/// How many slips turn `known` into `name`, if they are so few that `name` is hardly a word of its own. This is
/// stricter than a suggestion, since "Headline", "Resource Rate" and "Project State" must not be refused.
fn slips(name: &str, known: &str, role: Role) -> Option<usize> {
    let most = match (role, known.len()) {
        (Role::Predecessors, 11..) => 3,
        (Role::Predecessors | Role::Successors, 9..) => 2,
        (Role::MaxLag, _) | (_, 7..) => 1,
        _ => return None,
    };
    let slips = strsim::osa_distance(name, known) + usize::from(name.chars().next() != known.chars().next());
    (slips <= most).then_some(slips)
}

/// A table whose header is understood.
pub(super) struct Columns<'a> {
    pub table: &'a Table,
    pub header: &'a Row,
    /// Those below the header.
    pub rows: &'a [Row],
    vocabulary: &'static Vocabulary,
    headings: Vec<(Role, &'a Cell)>,
}

impl<'a> Columns<'a> {
    pub fn of_tasks(table: &'a Table) -> Result<Option<Self>, Fault> {
        let Some((header, likeness)) = best_header(table, TASK_HEADINGS, Role::Duration) else { return Ok(None) };
        let mut columns = Self::new(table, header, TASK_HEADINGS)?;
        columns.refuse_misspelt()?;
        if likeness != Likeness::Full {
            let missing = if columns.has(Role::Duration) { "Name" } else { "Duration" };
            let hint = if is_resource_sheet(table) { "; a sheet of resources is given with --resources" } else { "" };
            return Err(table.fault(columns.header, None, format!("the header has no {missing} column{hint}")));
        }
        // Beside a column of names, one that is headed "Task" holds the tasks' labels.
        let labels = columns.unread().find(|cell| is_among("task|activity", &heading(&cell.text)));
        columns.headings.extend(labels.filter(|_| !columns.has(Role::Id)).map(|cell| (Role::Id, cell)));
        Ok(Some(columns))
    }

    pub fn of_resources(table: &'a Table) -> Result<Option<Self>, Fault> {
        resource_header(table).map(|header| Self::new(table, header, RESOURCE_HEADINGS)).transpose()
    }

    fn new(table: &'a Table, header: usize, vocabulary: &'static Vocabulary) -> Result<Self, Fault> {
        let (header, rows) = (&table.rows[header], &table.rows[header + 1..]);
        let mut known: Vec<_> =
            header.cells.iter().filter_map(|cell| Some((role_of(cell, vocabulary)?, cell))).collect();
        known.sort_by_key(|&((role, rank), _)| (role as usize, rank));
        if let Some([_, (_, cell)]) = known.windows(2).find(|pair| pair[0].0 == pair[1].0) {
            let cause = format!("two columns are headed {}; rename the one that should not count", quote(&cell.text));
            return Err(table.fault(header, Some(cell), cause));
        }
        known.dedup_by_key(|((role, _), _)| *role);
        let headings = known.into_iter().map(|((role, _), cell)| (role, cell)).collect();
        let columns = Self { table, header, rows, vocabulary, headings };
        rows.iter().try_for_each(|row| columns.check(row))?;
        Ok(columns)
    }

    fn check(&self, row: &Row) -> Result<(), Fault> {
        let last_column = self.header.cells.last().map_or(0, |cell| cell.column);
        if let Some(cell) = row.cells.iter().find(|cell| cell.column > last_column && self.table.name.is_none()) {
            let cause = "this row has more cells than the header; put quotes around a cell that holds the separator";
            return Err(self.table.fault(row, Some(cell), cause));
        }
        for &(role, _) in self.headings.iter().filter(|(role, _)| !matches!(role, Role::Start | Role::Finish)) {
            let cause = match self.text(row, role) {
                UNCALCULATED => "the formula has no stored value; open the workbook and save it again".to_owned(),
                error if SPREADSHEET_ERRORS.contains(&error) => format!("the cell holds the error {error}"),
                _ => continue,
            };
            return Err(self.fault(row, role, cause));
        }
        Ok(())
    }

    /// A schedule that lacks a whole column of links or limits looks right, so a note is not enough.
    fn refuse_misspelt(&self) -> Result<(), Fault> {
        let is_absent = |role| !self.has(role) || (role == Role::Resources && self.has_people_as_resources());
        let wanted = TASK_HEADINGS.iter().filter(|(role, _)| is_absent(*role)).filter_map(|&(role, words)| {
            TIMING.iter().find(|timing| timing.0 == role).map(|&(_, title)| (role, words, title))
        });
        let wanted: Vec<_> =
            wanted.flat_map(|(role, words, title)| words.split('|').map(move |word| (role, word, title))).collect();
        for cell in self.unread().filter(|cell| cell.text.len() <= LONGEST_HEADING) {
            let name = heading(&cell.text);
            let near = wanted.iter().filter_map(|&(role, word, title)| Some((slips(&name, word, role)?, word, title)));
            let Some((1.., word, title)) = near.min_by_key(|near| near.0) else { continue };
            if self.rows.iter().any(|row| row.cell(cell.column).is_some_and(|it| !is_nothing(&it.text))) {
                let known = if heading(title) == word { title } else { word };
                let cause = format!(
                    "unknown heading {}; did you mean {}? Correct it, or rename the column if it should not count",
                    quote(&cell.text),
                    quote(known)
                );
                return Err(self.table.fault(self.header, Some(cell), cause));
            }
        }
        Ok(())
    }

    pub fn has_people_as_resources(&self) -> bool {
        is_among(PEOPLE, &heading(self.title(Role::Resources)))
    }

    pub fn has(&self, role: Role) -> bool {
        self.heading(role).is_some()
    }

    /// The heading as the sheet spells it, or nothing.
    pub fn title(&self, role: Role) -> &'a str {
        self.heading(role).map_or("", |cell| &cell.text)
    }

    fn heading(&self, role: Role) -> Option<&'a Cell> {
        self.headings.iter().find(|(known, _)| *known == role).map(|&(_, cell)| cell)
    }

    pub fn cell<'r>(&self, row: &'r Row, role: Role) -> Option<&'r Cell> {
        row.cell(self.heading(role)?.column)
    }

    /// Empty if the cell or the column is missing.
    pub fn text<'r>(&self, row: &'r Row, role: Role) -> &'r str {
        self.cell(row, role).map_or("", |cell| &cell.text)
    }

    /// The text, unless it is missing or a way of saying "none".
    pub fn value<'r>(&self, row: &'r Row, role: Role) -> Option<&'r str> {
        Some(self.text(row, role)).filter(|text| !is_nothing(text))
    }

    pub fn fault(&self, row: &Row, role: Role, cause: impl AsRef<str>) -> Fault {
        self.table.fault(row, self.cell(row, role), format!("column {}: {}", quote(self.title(role)), cause.as_ref()))
    }

    fn unread(&self) -> impl Iterator<Item = &'a Cell> {
        self.header.cells.iter().filter(|cell| self.headings.iter().all(|(_, read)| read.column != cell.column))
    }

    /// Names what the table holds beside the columns that are read.
    pub fn note_unread(&self, notes: &mut Vec<String>) {
        let above = &self.table.rows[..self.table.rows.len() - self.rows.len() - 1];
        if !above.is_empty() {
            let openings: Vec<_> = above.iter().map(|row| &row.cells[0].text).collect();
            notes.push(format!("the text above the header was skipped: {}", list(&openings)));
        }
        let mut values: BTreeMap<usize, Vec<&str>> = BTreeMap::new();
        for cell in self.rows.iter().flat_map(|row| &row.cells) {
            if self.headings.iter().all(|(_, read)| read.column != cell.column) && !is_nothing(&cell.text) {
                values.entry(cell.column).or_default().push(&cell.text);
            }
        }
        let (mut unhonoured, mut unknown) = (Vec::new(), Vec::new());
        for (column, values) in values {
            let Some(cell) = self.header.cell(column) else {
                unknown.push(format!("{} (no heading)", column_letters(column)));
                continue;
            };
            let name = heading(&cell.text);
            let timing = UNHONOURED.iter().find(|(headings, _)| is_among(headings, &name));
            let is_neutral = |text: &&str| timing.is_some_and(|(_, usual)| is_among(usual, &heading(text)));
            if is_among(HARMLESS, &name) || values.iter().all(is_neutral) {
                continue;
            }
            let missing = self.vocabulary.iter().filter(|(role, _)| !self.has(*role));
            let near = nearest(&name, missing.filter_map(|(_, words)| words.split('|').next()));
            match (timing, near.filter(|near| near.len() > 6)) {
                (Some(_), _) => unhonoured.push(&cell.text),
                (None, Some(near)) => {
                    notes.push(format!("column {} is not read; did you mean {near:?}?", quote(&cell.text)))
                }
                (None, None) => unknown.push(cell.text.clone()),
            }
        }
        for title in unhonoured {
            notes.push(format!("column {} can affect timing, but is not honoured", quote(title)));
        }
        if !unknown.is_empty() {
            notes.push(format!("columns that are not read: {}", list(&unknown)));
        }
    }
}
