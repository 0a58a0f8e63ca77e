//! The choice of a processor for each process, by list scheduling on the worst durations.

use gantline_model::Time;

use super::Platform;
use super::graph::Process;

/// Each process goes where it can start first, counting its transfers but not their competition for ports.
pub fn hosts(processes: &[Process], platform: Platform) -> Vec<usize> {
    let threads = platform.threads_per_processor();
    let mut free_from: Vec<Time> = vec![0; platform.processors() * threads];
    let mut hosts = vec![0; processes.len()];
    let mut ends: Vec<Time> = vec![0; processes.len()];
    for index in by_earliest_start(processes) {
        let process = &processes[index];
        let offers = free_from.iter().enumerate().map(|(thread, &free)| {
            let (mut start, mut transfers) = (free, 0);
            for input in &process.inputs {
                let is_remote = hosts[input.from] != thread / threads;
                start = start.max(ends[input.from] + if is_remote { input.worst_transfer } else { 0 });
                transfers += usize::from(is_remote);
            }
            (start, transfers, free, thread)
        });
        let (start, _, _, thread) = offers.min().expect("a platform has threads");
        hosts[index] = thread / threads;
        ends[index] = start + process.worst;
        free_from[thread] = ends[index];
    }
    hosts
}

/// Durations are positive, so each process comes after its inputs.
fn by_earliest_start(processes: &[Process]) -> Vec<usize> {
    let mut starts: Vec<Time> = Vec::with_capacity(processes.len());
    for process in processes {
        let arrivals = process.inputs.iter().map(|input| starts[input.from] + processes[input.from].worst);
        starts.push(arrivals.max().unwrap_or(0));
    }
    let mut order: Vec<usize> = (0..processes.len()).collect();
    order.sort_by_key(|&index| starts[index]);
    order
}
