//! The flexible job shop `.fjs`: the numbers of jobs and machines, then a line for each job. It holds a count of
//! operations, and for each of those a count of `machine duration` pairs.

use gantline_model::Model;

use super::shop::{self, Operation};
use crate::error::Fault;
use crate::limits::{MAX_MODES, MAX_RESOURCES, MAX_TASKS};
use crate::text::{Scanner, Word};

/// Whether this header ends with the average number of machines for an operation, which binds nothing.
pub(crate) fn has_average(header: &Scanner) -> bool {
    let words: Vec<_> = header.clone().take(4).collect();
    matches!(words[..], [jobs, machines, average] if jobs.is_number() && machines.is_number() && is_decimal(average))
}

fn is_decimal(word: Word) -> bool {
    word.text.replace(',', ".").parse::<f64>().is_ok_and(f64::is_finite)
}

pub(crate) fn read(text: &str, notes: &mut Vec<String>) -> Result<Model, Fault> {
    let mut file = Scanner::new(text);
    let mut header = file.line("the header")?;
    let job_count = header.size("the number of jobs", 1..=MAX_TASKS)?;
    let machines = header.size("the number of machines", 1..=MAX_RESOURCES)?;
    if header.peek().is_some_and(is_decimal) {
        header.next();
    }
    header.finish("the header")?;

    let mut reader = JobReader { machines, ..JobReader::default() };
    let jobs = (1..=job_count)
        .map(|number| reader.read_job(file.line(format_args!("job {number} of {job_count}"))?, number))
        .collect::<Result<Vec<_>, _>>()?;
    file.finish(format_args!("the last of the {job_count} jobs"))?;

    if reader.counts_from_zero {
        notes.push("the machines were taken to be numbered from 0, since there is a machine 0".into());
    }
    super::note_open_end(text, notes);
    shop::model(&jobs)
}

#[derive(Default)]
struct JobReader {
    machines: usize,
    operations: usize,
    modes: usize,
    counts_from_zero: bool,
    counts_from_one: bool,
}

impl JobReader {
    /// For each operation, its alternatives.
    fn read_job(&mut self, mut row: Scanner, number: usize) -> Result<Vec<Vec<Operation>>, Fault> {
        let length = row.size(format_args!("the operation count of job {number}"), 1..=MAX_TASKS)?;
        self.operations += length;
        if self.operations > MAX_TASKS {
            return Err(row.fault(format!("there are more operations than the limit of {MAX_TASKS}")));
        }
        let mut job = Vec::new();
        for step in 1..=length {
            let count =
                row.size(format_args!("the machine count of operation {step} of job {number}"), 1..=MAX_MODES)?;
            self.modes += count;
            if self.modes > MAX_MODES {
                return Err(row.fault(format!("there are more modes than the limit of {MAX_MODES}")));
            }
            job.push((0..count).map(|_| self.read_alternative(&mut row, number, step)).collect::<Result<_, _>>()?);
        }
        row.finish(format_args!("the last operation of job {number}"))?;
        Ok(job)
    }

    fn read_alternative(&mut self, row: &mut Scanner, job: usize, step: usize) -> Result<Operation, Fault> {
        // Machine 0 and a machine numbered as high as the count each rule out the other.
        let numbers = usize::from(self.counts_from_one)..=self.machines - usize::from(self.counts_from_zero);
        let machine = row.size(format_args!("a machine for operation {step} of job {job}"), numbers)?;
        self.counts_from_zero |= machine == 0;
        self.counts_from_one |= machine == self.machines;
        let duration =
            row.amount(format_args!("the duration of operation {step} of job {job} on machine {machine}"))?;
        Ok(Operation { machine, duration })
    }
}
