//! The least distance between the starts of every two tasks.

use gantline_model::{Lists, Time};

use super::Halt;
use crate::base::limits::Limits;
use crate::problem::project::{FOREVER, Project};

/// Distances are whole numbers held as floats: exact at these sizes, with a true minus infinity,
/// and vectorised on every processor.
#[derive(Clone)]
pub struct Distances {
    size: usize,
    cells: Vec<f64>,
}

impl Distances {
    /// The lags must have no positive cycle; `order` lists their components.
    pub fn new(project: &Project, order: &Lists<usize>, limits: &Limits) -> Result<Self, Halt> {
        let size = project.len();
        let mut distances = Self { size, cells: vec![f64::NEG_INFINITY; size * size] };
        (0..size).for_each(|task| distances.cells[task * size + task] = 0.0);
        // A row takes in a successor's row only if that has changed since it last did.
        let (mut changed_at, mut merged_at, mut clock) = (vec![1u32; size], vec![0u32; size], 1);
        for members in order.iter().rev() {
            for sweep in 0.. {
                let before = clock;
                for step in 0..members.len() {
                    let task = members[if sweep % 2 == 1 { step } else { members.len() - 1 - step }];
                    let mut changed = false;
                    for lag in project.successors[task].iter().filter(|lag| changed_at[lag.task] > merged_at[task]) {
                        // A lag shorter than a known path adds nothing that the path will not.
                        if lag.length >= distances.get(task, lag.task) {
                            changed |= distances.merge(task, lag.task, lag.length);
                        }
                    }
                    merged_at[task] = clock;
                    if changed {
                        clock += 1;
                        changed_at[task] = clock;
                    }
                    if size > 200 && limits.is_reached() {
                        return Err(Halt::Interrupted);
                    }
                }
                if clock == before || members.len() == 1 {
                    break;
                }
            }
        }
        Ok(distances)
    }

    /// The least value of (start of `to`) − (start of `from`); `-FOREVER` if nothing ties them.
    #[inline]
    pub fn get(&self, from: usize, to: usize) -> Time {
        (self.cells[from * self.size + to] as Time).max(-FOREVER)
    }

    /// Adds a lag, which must close no positive cycle.
    pub fn add(&mut self, from: usize, to: usize, length: Time) {
        for task in 0..self.size {
            let through = self.cells[task * self.size + from] + length as f64;
            if through > self.cells[task * self.size + to] {
                self.merge(task, to, through as Time);
            }
        }
    }

    /// Lets `task` reach all that `via` does, `length` further on.
    fn merge(&mut self, task: usize, via: usize, length: Time) -> bool {
        let rows = [task, via].map(|row| row * self.size..(row + 1) * self.size);
        let [own, other] = self.cells.get_disjoint_mut(rows).expect("a lag joins two tasks");
        let mut changed = false;
        for (own, other) in own.iter_mut().zip(other) {
            let through = *other + length as f64;
            changed |= through > *own;
            *own = if through > *own { through } else { *own };
        }
        changed
    }
}
