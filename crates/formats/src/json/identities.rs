//! Which of a model's tasks the rows of an earlier result are.
//!
//! An id outlasts a change of name. But a sheet's IDs are often row numbers, which shift when a row is inserted, and
//! take with them the names that they were added to. Then names and their order count instead.

use std::hash::Hash;

use foldhash::HashMap;

/// A row or a task.
#[derive(Clone, Copy)]
pub(super) struct Identity<'a> {
    pub name: &'a str,
    pub id: Option<&'a str>,
}

impl<'a> Identity<'a> {
    /// The name without the ID that was added to make it unique.
    fn stem(&self) -> &'a str {
        let split = self.name.strip_suffix(')').and_then(|name| name.rsplit_once(" ("));
        let is_id =
            |added: &str| added.parse::<u64>().is_ok() || self.id.is_some_and(|id| id.eq_ignore_ascii_case(added));
        split.filter(|(_, added)| is_id(added)).map_or(self.name, |(stem, _)| stem)
    }
}

struct Matching {
    /// For each row, its task.
    tasks: Vec<Option<usize>>,
    is_taken: Vec<bool>,
}

impl Matching {
    /// Pairs off, in order, the rows and the tasks that are left and have the same key.
    fn pair<K: Hash + Eq>(&mut self, of_row: impl Fn(usize) -> Option<K>, of_task: impl Fn(usize) -> Option<K>) {
        let mut free: HashMap<K, Vec<usize>> = HashMap::default();
        for task in (0..self.is_taken.len()).rev().filter(|&task| !self.is_taken[task]) {
            of_task(task).into_iter().for_each(|key| free.entry(key).or_default().push(task));
        }
        for (row, slot) in self.tasks.iter_mut().enumerate().filter(|(_, slot)| slot.is_none()) {
            *slot = of_row(row).and_then(|key| free.get_mut(&key)?.pop());
            slot.iter().for_each(|&task| self.is_taken[task] = true);
        }
    }
}

/// For each row, the position of its task, if that is still there.
pub(super) fn match_rows(rows: &[Identity], tasks: &[Identity]) -> Vec<Option<usize>> {
    let mut matching = Matching { tasks: vec![None; rows.len()], is_taken: vec![false; tasks.len()] };
    let has_ids = |all: &[Identity]| all.iter().any(|it| it.id.is_some());
    if has_ids(tasks) && (!has_ids(rows) || is_renumbered(rows, tasks)) {
        match_by_stems(&mut matching, rows, tasks);
    } else {
        matching
            .pair(|row| Some((rows[row].id?, rows[row].stem())), |task| Some((tasks[task].id?, tasks[task].stem())));
        matching.pair(|row| rows[row].id, |task| tasks[task].id);
    }
    matching.pair(|row| Some(rows[row].name), |task| Some(tasks[task].name));
    matching.tasks
}

fn stem_counts<'a>(all: &[Identity<'a>]) -> HashMap<&'a str, usize> {
    let mut counts = HashMap::default();
    all.iter().for_each(|it| *counts.entry(it.stem()).or_insert(0) += 1);
    counts
}

/// Whether the ids are numbers, and one of them has left a name that is still there as often as it was.
fn is_renumbered(rows: &[Identity], tasks: &[Identity]) -> bool {
    let is_number = |id: &str| id.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.');
    if !rows.iter().chain(tasks).filter_map(|it| it.id).all(is_number) {
        return false;
    }
    let (before, after) = (stem_counts(rows), stem_counts(tasks));
    let pairs: foldhash::HashSet<_> = tasks.iter().map(|task| (task.id, task.stem())).collect();
    let has_moved =
        |row: &Identity| !pairs.contains(&(row.id, row.stem())) && after.get(row.stem()) >= before.get(row.stem());
    rows.iter().filter(|row| row.id.is_some()).any(has_moved)
}

/// A name that occurs once is a landmark. Repeated ones go by the landmark above them, and then by their order.
fn match_by_stems(matching: &mut Matching, rows: &[Identity], tasks: &[Identity]) {
    let (before, after) = (stem_counts(rows), stem_counts(tasks));
    let is_landmark = |stem: &str| before.get(stem) == Some(&1) && after.get(stem) == Some(&1);
    let (of_rows, of_tasks) = (landmarks(rows, is_landmark), landmarks(tasks, is_landmark));
    matching.pair(|row| Some((of_rows[row], rows[row].stem())), |task| Some((of_tasks[task], tasks[task].stem())));
    matching.pair(|row| Some(rows[row].stem()), |task| Some(tasks[task].stem()));
}

fn landmarks<'a>(all: &[Identity<'a>], is_landmark: impl Fn(&str) -> bool) -> Vec<&'a str> {
    let mut last = "";
    let next = |it: &Identity<'a>| {
        last = if is_landmark(it.stem()) { it.stem() } else { last };
        last
    };
    all.iter().map(next).collect()
}
