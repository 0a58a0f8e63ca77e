//! Which of the usual columns the sheet has already, and which it gets.

use super::changes::Editor;
use crate::sheet::copies;
use crate::sheet::table::{Cell, Row};
use crate::sheet::vocabulary::{Role, TASK_HEADINGS, role_of};
use crate::sheet::write::{Column, HEADINGS, SLACK_IN_DAYS, STATUS_DATE, Value};
use crate::text::quote;

/// The columns that the sheet lacks.
#[derive(Default)]
pub(super) struct Added {
    /// Those that say something new, and are read.
    pub own: Vec<Column>,
    copies: Vec<Column>,
}

impl Editor<'_, '_> {
    /// The user's own column with just this heading.
    fn headed(&self, heading: &str) -> Option<usize> {
        let copies = copies::columns(self.header);
        let is_own = |cell: &&Cell| cell.text == heading && !copies.contains(&cell.column);
        self.header.cells.iter().find(is_own).map(|cell| cell.column)
    }

    fn is_read_as(&self, column: usize, role: Role) -> bool {
        self.columns.heading(role).is_some_and(|known| known.column == column)
    }

    pub fn write_usual_columns(&mut self) -> Added {
        let mut added = Added::default();
        let has_timeline = self.columns.has(Role::Timeline);
        let is_timeline_true = has_timeline && self.write_timeline();
        for (heading, values) in &self.job.usual.columns {
            let own = self.headed(heading);
            let role = role_of(heading, TASK_HEADINGS).map(|(role, _)| role);
            let read = role.and_then(|role| self.columns.heading(role)).map(|known| known.column);
            let column = (*heading, values.clone());
            let is_true = match (*heading, read) {
                ("Start" | "Finish", Some(read)) => self.write_dates(read, values, *heading == "Finish"),
                ("Start" | "Finish", None) if own.is_none() && !has_timeline => {
                    added.own.push(column);
                    continue;
                }
                ("Start" | "Finish", None) => own.is_none() && is_timeline_true,
                ("Project Start" | STATUS_DATE, _) => {
                    added.own.extend(self.write_given_date(column, read, own));
                    continue;
                }
                ("Chosen Resources" | "Pieces" | "Slack" | SLACK_IN_DAYS, _) => match own {
                    Some(own) if self.is_gantlines(heading, own) => {
                        self.fill(own, values);
                        true
                    }
                    Some(_) => false,
                    None => {
                        added.own.extend(HEADINGS.contains(heading).then_some(column));
                        continue;
                    }
                },

                ("Duration", None) if own.is_none() && !self.do_dates_tell_durations() => {
                    added.own.push((heading, self.whole_durations(values)));
                    continue;
                }
                _ if !HEADINGS.contains(heading) => continue,
                _ => own.zip(role).is_none_or(|(own, role)| self.is_read_as(own, role)),
            };
            let is_read = own.is_some() && (own == read || role.is_none());
            if !is_true && own.is_some() {
                let text = "cannot take the schedule's values, so a second column with that heading has them";
                self.notes.push(format!("column {} {text}", quote(heading)));
            }
            if !(is_true && is_read) {
                added.copies.push(column);
            }
        }
        self.clear_old_choices();
        self.spare_the_mark(&mut added);
        added
    }

    /// A sheet that Gantline made may show pieces or chosen resources where the new schedule has none.
    fn clear_old_choices(&mut self) {
        let usual = self.job.usual;
        let is_renewed = usual.column("Start").is_some() && super::opens_as_usual(self.header);
        for heading in ["Chosen Resources", "Pieces"].into_iter().filter(|it| is_renewed && usual.column(it).is_none())
        {
            if let Some(own) = self.headed(heading).filter(|&own| self.is_gantlines(heading, own)) {
                self.fill(own, &vec![Value::Empty; self.rows.len()]);
            }
        }
    }

    /// They do not for work that has paused until the status date, or that a part-timer stretches.
    fn do_dates_tell_durations(&self) -> bool {
        !self.job.model.tasks.iter().any(|task| task.has_started())
            && self.job.source.project.tasks.iter().all(|task| task.resized_from.is_none())
    }

    /// As they were read, in the rows in which `values` has one.
    fn whole_durations(&self, values: &[Value]) -> Vec<Value> {
        let project = &self.job.source.project;
        let text = |minutes: i64| match minutes % project.day_minutes {
            0 => format!("{} days", minutes / project.day_minutes),
            _ => format!("{minutes} mins"),
        };
        let rows = values.iter().zip(&project.tasks);
        rows.map(|(value, task)| {
            if *value == Value::Empty {
                Value::Empty
            } else {
                Value::Text(text(task.resized_from.unwrap_or(task.duration.minutes)))
            }
        })
        .collect()
    }

    /// A flat outline restates nothing, and alone it is not worth a mark.
    fn spare_the_mark(&self, added: &mut Added) {
        let is_flat = |values: &[Value]| values.iter().all(|level| *level == Value::Number(1));
        let may_nest = [Role::Level, Role::Parent, Role::OutlineNumber].iter().any(|&role| self.columns.has(role));
        if let [("Outline Level", levels)] = &added.copies[..]
            && is_flat(levels)
            && !may_nest
            && self.headed("Outline Level").is_none()
            && copies::columns(self.header).is_empty()
            && self.rows.len() == self.columns.rows.len()
        {
            let rank = |heading| HEADINGS.iter().take_while(|&&known| known != heading).count();
            let place = added.own.partition_point(|&(heading, _)| rank(heading) < rank("Outline Level"));
            added.own.insert(place, added.copies.remove(0));
        }
    }

    /// Whether a column holds what an earlier solve put there. `Pieces` may as well count parts.
    fn is_gantlines(&self, heading: &str, column: usize) -> bool {
        heading != "Pieces"
            || self.columns.rows.iter().filter_map(|row| row.cell(column)).all(|it| it.text.contains(" to "))
    }

    pub fn add(&mut self, Added { own, mut copies }: Added) {
        let marked = copies::columns(self.header);
        for cell in marked.iter().skip(1).filter_map(|&column| self.header.cell(column)) {
            let is_wanted = |(heading, _): &Column| *heading == cell.text;
            let values = match copies.iter().position(is_wanted) {
                Some(position) => copies.remove(position).1,
                None => self.job.usual.column(&cell.text).map_or(vec![Value::Empty; self.rows.len()], <[_]>::to_vec),
            };
            self.fill(cell.column, &values);
        }
        let is_there =
            |heading: &str| marked.iter().filter_map(|&it| self.header.cell(it)).any(|it| it.text == heading);
        let mut new: Vec<_> = own.into_iter().filter(|(heading, _)| !is_there(heading)).collect();
        new.extend((marked.is_empty() && !copies.is_empty()).then(|| (copies::MARK, Vec::new())));
        new.extend(copies);

        let titles = || self.header.cells.iter().map(|cell| cell.text.as_str());
        let is_usual = titles().take(3).eq(HEADINGS.into_iter().take(3)) && titles().all(|it| HEADINGS.contains(&it));
        self.changes.headings = new.iter().map(|&(heading, _)| heading).collect();
        self.changes.moves_dates_left = is_usual
            && self.changes.first_new == titles().count()
            && self.changes.headings.starts_with(&HEADINGS[3..5])
            && self.job.source.options.columns.entries.is_empty();
        // Some exports repeat the header above each group.
        let is_header = |row: &&Row| row.cells.iter().map(|cell| cell.text.as_str()).eq(titles());
        let headers: Vec<_> = self.stored.rows.iter().filter(is_header).map(|row| row.number).collect();
        for (column, (heading, values)) in (self.changes.first_new..).zip(new) {
            headers.iter().for_each(|&number| self.set(number, column, Value::Text(heading.to_owned()).into()));
            self.fill(column, &values);
        }
    }
}
