//! The OR-Library job shop: the numbers of jobs and machines, then a line of `machine duration` pairs for each job.

use gantline_model::Model;

use super::shop::{self, Operation};
use crate::error::Fault;
use crate::limits::{MAX_RESOURCES, MAX_TASKS};
use crate::text::Scanner;

/// An instance copied from the OR-Library brings a few lines of description with it.
const MOST_TITLE_LINES: usize = 8;

/// The file from its header on, if a line of two numbers follows at most a short title.
pub(crate) fn skip_title(text: &str) -> Option<Scanner<'_>> {
    let mut file = Scanner::new(text);
    for _ in 0..=MOST_TITLE_LINES {
        let from_here = file.clone();
        let line = file.next_line()?;
        if line.peek()?.is_number() {
            return (line.clone().all(|word| word.is_number()) && line.count() == 2).then_some(from_here);
        }
    }
    None
}

pub(crate) fn read(text: &str, notes: &mut Vec<String>) -> Result<Model, Fault> {
    let mut file = skip_title(text).unwrap_or_else(|| Scanner::new(text));
    if file.offset() > 0 {
        notes.push("the text above the numbers of jobs and machines was skipped as a title".into());
    }
    let mut header = file.line("the header")?;
    let job_count = header.size("the number of jobs", 1..=MAX_TASKS)?;
    let machines = header.size("the number of machines", 1..=MAX_RESOURCES)?;
    header.finish("the numbers of jobs and machines")?;

    let mut reader = JobReader { machines, ..JobReader::default() };
    for number in 1..=job_count {
        let row = file.line(format_args!("job {number} of {job_count}"))?;
        reader.read_job(row, number == job_count)?;
    }
    file.skip_lines_made_of(&['+']);
    file.finish(format_args!("the last of the {job_count} jobs"))?;

    if reader.counts_from_one {
        notes.push(format!("the machines were taken to be numbered from 1, since there is a machine {machines}"));
    }
    super::note_open_end(text, notes);
    shop::model(&reader.jobs)
}

#[derive(Default)]
struct JobReader {
    machines: usize,
    jobs: Vec<Vec<Operation>>,
    operations: usize,
    /// Jobs so far that end with `-1 -1`.
    terminated_jobs: usize,
    counts_from_zero: bool,
    counts_from_one: bool,
}

impl JobReader {
    fn read_job(&mut self, mut row: Scanner, is_last: bool) -> Result<(), Fault> {
        let number = self.jobs.len() + 1;
        let mut job = Vec::new();
        while let Some(word) = row.next() {
            if word.text == "-1" {
                if row.next().is_none_or(|second| second.text != "-1") {
                    return Err(word.fault("expected a machine, or -1 -1 to end the job"));
                }
                row.finish("the -1 -1 that ends the job")?;
                self.terminated_jobs += 1;
                self.jobs.push(job);
                return Ok(());
            }
            // Machine 0 and a machine numbered as high as the count each rule out the other.
            let numbers = i64::from(self.counts_from_one)..=self.machines as i64 - i64::from(self.counts_from_zero);
            let machine = word.number(format_args!("a machine of job {number}"), numbers)? as usize;
            self.counts_from_zero |= machine == 0;
            self.counts_from_one |= machine == self.machines;
            let duration = row.amount(format_args!("the duration of job {number} on machine {machine}"))?;
            self.operations += 1;
            if self.operations > MAX_TASKS {
                return Err(word.fault(format!("there are more operations than the limit of {MAX_TASKS}")));
            }
            job.push(Operation { machine, duration });
        }
        if is_last && self.looks_cut_short(&job) {
            return Err(row.fault("the last job seems cut short; if it is complete, end it with -1 -1"));
        }
        self.jobs.push(job);
        Ok(())
    }

    /// Jobs may differ in length, so a cut shows only as a last job that breaks the pattern of all the others.
    fn looks_cut_short(&self, unterminated: &[Operation]) -> bool {
        let others_are_full = self.jobs.iter().all(|job| job.len() == self.machines);
        let others_are_terminated = self.terminated_jobs > 0 && self.terminated_jobs == self.jobs.len();
        if others_are_full { unterminated.len() < self.machines } else { others_are_terminated }
    }
}
