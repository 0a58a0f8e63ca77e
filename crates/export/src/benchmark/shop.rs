//! Job shops in the OR-Library and Taillard layouts, and flexible job shops.

use gantline_model::{Feature, Features, Mode, Model, Time};

use crate::Written;
use crate::coverage::{FOR_BENCHMARKS, accept, task_title, uncovered};
use crate::text::joined;

/// Rules on time are then declined one by one, by `refuse_timing`.
const JOB_SHOP: Features = Features::PROJECT.but(&[Feature::Cumulatives]);

/// The machines that it may run on, counted from 0, each with its duration.
type Operation = Vec<(usize, Time)>;

/// The chains of tasks, in the order of their first.
fn jobs(model: &Model, accepted: Features) -> Result<Vec<Vec<Operation>>, String> {
    accept(model, FOR_BENCHMARKS)?;
    accept(model, accepted)?;
    super::refuse_timing(model, 0)?;
    let count = model.tasks.len();
    if count == 0 {
        return Err("the format needs at least one task".to_owned());
    }
    let (mut next, mut previous) = (vec![None; count], vec![None; count]);
    for link in &model.links {
        let sides =
            [(&mut next, link.from, link.to, "successors"), (&mut previous, link.to, link.from, "predecessors")];
        for (neighbours, task, neighbour, kind) in sides {
            if neighbours[task.index()].replace(neighbour.index()).is_some_and(|known| known != neighbour.index()) {
                return Err(uncovered(&format!("several {kind}"), &task_title(&model[task])));
            }
        }
    }
    let operation = |task: usize| -> Result<Operation, String> {
        let task = &model.tasks[task];
        let alternative = |mode: &Mode| match Vec::from_iter(mode.uses.iter().filter(|&&(_, amount)| amount > 0))[..] {
            [&(machine, 1)] => Ok((machine.index(), mode.duration.most())),
            _ => Err(uncovered("a demand other than one unit of one machine", &task_title(task))),
        };
        task.modes.iter().map(alternative).collect()
    };
    let chain = |first| std::iter::successors(Some(first), |&task| next[task]).map(operation).collect();
    let jobs: Vec<Vec<_>> = (0..count).filter(|&task| previous[task].is_none()).map(chain).collect::<Result<_, _>>()?;
    if jobs.iter().map(Vec::len).sum::<usize>() < count {
        return Err(uncovered("links that form a cycle", "the model"));
    }
    Ok(jobs)
}

fn finish(text: String, model: &Model) -> Written {
    let numbering =
        "each chain of tasks is a job, in the order of their first tasks, and the machines keep their order";
    Written { text, notes: super::losses(model, numbering) }
}

/// A job shop in the OR-Library layout.
pub fn job_shop(model: &Model) -> Result<Written, String> {
    let jobs = jobs(model, JOB_SHOP)?;
    let machines = model.resources.len();
    let ending = if jobs.iter().all(|job| job.len() == machines) { "" } else { " -1 -1" };
    let mut text = format!("{} {machines}\n", jobs.len());
    for job in jobs {
        put!(text, "{}{ending}", joined(job.iter().flatten().map(|(machine, time)| format!("{machine} {time}")), " "));
    }
    Ok(finish(text, model))
}

/// A job shop in Taillard's layout, in which each job visits each machine once.
pub fn taillard(model: &Model) -> Result<Written, String> {
    let jobs = jobs(model, JOB_SHOP)?;
    let machines = model.resources.len();
    let jobs: Vec<_> = jobs.into_iter().map(|job| job.concat()).collect();
    for job in &jobs {
        let mut visited: Vec<_> = job.iter().map(|&(machine, _)| machine).collect();
        visited.sort_unstable();
        if !visited.into_iter().eq(0..machines) {
            return Err(uncovered("a job that does not visit each machine once", "the model"));
        }
    }
    let lengths = || jobs.iter().map(|job| job.iter().map(|&(_, time)| time).sum::<Time>());
    let mut text = String::from("Nb of jobs, Nb of Machines, Time seed, Machine seed, Upper bound, Lower bound\n");
    put!(text, "{} {machines} 0 0 {} {}\nTimes", jobs.len(), lengths().sum::<Time>(), lengths().fold(0, Time::max));
    for job in &jobs {
        put!(text, "{}", joined(job.iter().map(|(_, time)| time), " "));
    }
    put!(text, "Machines");
    for job in &jobs {
        put!(text, "{}", joined(job.iter().map(|(machine, _)| machine + 1), " "));
    }
    Ok(finish(text, model))
}

/// A flexible job shop, `.fjs`.
pub fn flexible_job_shop(model: &Model) -> Result<Written, String> {
    let jobs = jobs(model, JOB_SHOP.and(&[Feature::Modes]))?;
    let average = jobs.iter().flatten().map(Vec::len).sum::<usize>() as f64 / model.tasks.len() as f64;
    let mut text = format!("{} {} {average:.2}\n", jobs.len(), model.resources.len());
    for job in jobs {
        let operations = job.iter().map(|operation| {
            let alternatives = operation.iter().map(|(machine, time)| format!("{} {time}", machine + 1));
            format!("{} {}", operation.len(), joined(alternatives, " "))
        });
        put!(text, "{}  {}", job.len(), joined(operations, "  "));
    }
    Ok(finish(text, model))
}
