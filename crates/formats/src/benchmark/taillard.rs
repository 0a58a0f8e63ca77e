//! Taillard's job shops: a header, a matrix of times and a matrix of machines, for each of several instances.
//! Copies in circulation often drop the captions.

use gantline_model::Model;

use super::shop::{self, Operation};
use crate::error::Fault;
use crate::limits::{MAX_RESOURCES, MAX_TASKS};
use crate::text::Scanner;

/// Two seeds and two bounds may follow the sizes.
const HEADER_EXTRAS: usize = 4;

/// Whether this is the line of column titles above an instance's header.
pub(crate) fn has_caption(line: &Scanner) -> bool {
    line.opens_with("Nb of jobs") || line.opens_with("Number of jobs")
}

/// Reads the instance at position `wanted`, from 1, and checks all the others.
pub(crate) fn read(text: &str, wanted: Option<usize>, notes: &mut Vec<String>) -> Result<Model, Fault> {
    let mut file = Scanner::new(text);
    let position = wanted.unwrap_or(1);
    let mut chosen = None;
    let mut count = 0;
    while count == 0 || file.peek().is_some() {
        let jobs = read_instance(&mut file)?;
        count += 1;
        if count == position {
            chosen = Some(jobs);
        }
    }
    let jobs = chosen.ok_or_else(|| {
        Fault::in_file(format!("there is no instance {position}: the file holds {count}, counted from 1"))
    })?;
    if wanted.is_none() && count > 1 {
        notes.push(format!("the file holds {count} instances and the first was read; --instance picks another"));
    }
    shop::model(&jobs)
}

fn read_instance(file: &mut Scanner) -> Result<Vec<Vec<Operation>>, Fault> {
    let mut header = file.line("the header")?;
    if has_caption(&header) {
        header = file.line("the numbers of jobs and machines")?;
    }
    let (job_count, machines) = read_header(header)?;

    skip_label(file, "times");
    let mut jobs = Vec::new();
    for number in 1..=job_count {
        let mut row = file.line(format_args!("the times of job {number}"))?;
        let times = (1..=machines).map(|step| row.amount(format_args!("time {step} of job {number}")));
        jobs.push(times.collect::<Result<Vec<_>, _>>()?);
        row.finish(format_args!("the {machines} times of job {number}"))?;
    }

    skip_label(file, "machines");
    let mut last_visitor = vec![0; machines + 1];
    let route = |(number, times): (usize, Vec<i64>)| {
        let mut row = file.line(format_args!("the machines of job {number}"))?;
        let mut job = Vec::with_capacity(machines);
        for duration in times {
            let word = row.word(format_args!("a machine of job {number}"))?;
            let machine = word.number(format_args!("a machine of job {number}"), 1..=machines as i64)? as usize;
            if std::mem::replace(&mut last_visitor[machine], number) == number {
                return Err(word.fault(format!("job {number} visits machine {machine} twice")));
            }
            job.push(Operation { machine, duration });
        }
        row.finish(format_args!("the {machines} machines of job {number}"))?;
        Ok(job)
    };
    (1..).zip(jobs).map(route).collect()
}

/// The numbers of jobs and of machines.
fn read_header(mut header: Scanner) -> Result<(usize, usize), Fault> {
    let start = header.offset();
    let jobs = header.size("the number of jobs", 1..=MAX_TASKS)?;
    let machines = header.size("the number of machines", 1..=MAX_RESOURCES)?;
    if jobs.saturating_mul(machines) > MAX_TASKS {
        let cause = format!("{jobs} jobs on {machines} machines are more operations than the limit of {MAX_TASKS}");
        return Err(Fault::at(start, cause));
    }
    for word in header.by_ref().take(HEADER_EXTRAS) {
        word.number("a seed or a bound", 0..=i64::MAX)?;
    }
    header.finish("the header")?;
    Ok((jobs, machines))
}

fn skip_label(file: &mut Scanner, label: &str) {
    if file.peek().is_some_and(|word| word.text.trim_end_matches(':').eq_ignore_ascii_case(label)) {
        file.next();
    }
}
