//! Non-delay schedules by dispatching: no machine idles while an operation waits for it.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use fastrand::Rng;
use gantline_model::Time;

use super::choices::Choice;
use super::graph::Graph;

/// Start times where each free machine takes the waiting operation of the highest priority. On side 1
/// the jobs are run from their ends, and the times are negated, so that they still rise along a job.
pub fn dispatch(graph: &Graph, modes: &[usize], priorities: &[Time], side: usize) -> Vec<Time> {
    let mut starts = vec![0; modes.len()];
    let mut waiting = vec![BinaryHeap::new(); graph.machine_count];
    let mut free_from = vec![0; graph.machine_count];
    // An event is an operation that arrives or, after all arrivals of its instant, a machine to look at.
    let arrival = |at: u32, time: Time| Reverse((time, false, at));
    let margin = |at: u32| if side == 0 { graph.node(at).release } else { graph.detail(at).delivery };
    let mut ready: Vec<Time> = (0..graph.none()).map(margin).collect();
    let mut waiting_for: Vec<usize> = (0..graph.none()).map(|at| graph.links(side, at).count()).collect();
    let firsts = (0..graph.none()).filter(|&at| waiting_for[at as usize] == 0);
    let mut events: BinaryHeap<_> = firsts.map(|at| arrival(at, margin(at))).collect();
    while let Some(Reverse((now, is_machine, id))) = events.pop() {
        let choice = |at: u32| graph.choices[at as usize][modes[at as usize]];
        let started = if is_machine {
            let machine = id as usize;
            let Some((_, at)) = (free_from[machine] <= now).then(|| waiting[machine].pop()).flatten() else { continue };
            free_from[machine] = now + choice(at).length;
            events.push(Reverse((free_from[machine], true, id)));
            at
        } else if let Some(machine) = choice(id).machine {
            waiting[machine].push((priorities[id as usize], id));
            events.extend((free_from[machine] <= now).then_some(Reverse((now, true, machine as u32))));
            continue;
        } else {
            id
        };
        let end = now + choice(started).length;
        starts[started as usize] = if side == 0 { now } else { -end };
        for (next, wait) in graph.links(1 - side, started) {
            let at = next as usize;
            ready[at] = ready[at].max(now).max(end + wait);
            waiting_for[at] -= 1;
            events.extend((waiting_for[at] == 0).then(|| arrival(next, ready[at])));
        }
    }
    starts
}

/// Gives each operation in turn, in random order, the choice that adds least to a machine's load.
pub fn balanced_modes(graph: &Graph, rng: &mut Rng) -> Vec<usize> {
    let (mut modes, mut loads) = (vec![0; graph.choices.len()], vec![0; graph.machine_count]);
    let mut order: Vec<usize> = (0..modes.len()).collect();
    rng.shuffle(&mut order);
    // How much a longer time counts against a lighter machine.
    let thrift = 1 << rng.u32(0..6);
    for at in order {
        let cost = |choice: &Choice| choice.machine.map_or(0, |machine| loads[machine]) + thrift * choice.length;
        let (mode, choice) =
            graph.choices[at].iter().enumerate().min_by_key(|(_, choice)| cost(choice)).expect("a task has a mode");
        modes[at] = mode;
        choice.machine.into_iter().for_each(|machine| loads[machine] += choice.length);
    }
    modes
}
