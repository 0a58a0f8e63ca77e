//! Depth-first search with chronological backtracking, on a stack of its own.

use crate::base::limits::Limits;
use crate::problem::presolve::Halt;

pub trait Tree {
    type Branch;
    type Mark: Copy;

    fn mark(&self) -> Self::Mark;

    /// Returns to the state at `mark`.
    fn undo(&mut self, mark: Self::Mark);

    /// Takes a branch; `Infeasible` is a dead end.
    fn take(&mut self, branch: Self::Branch) -> Result<(), Halt>;

    /// Infers what it can, and gives the branches in the order to try them; none at a solution.
    fn expand(&mut self) -> Result<Vec<Self::Branch>, Halt>;

    /// Called at a solution; says whether to search on.
    fn accept(&mut self) -> bool;

    /// The work done since the last call.
    fn take_ticks(&mut self) -> u64;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum End {
    /// Every branch has been tried.
    Exhausted,
    /// The tree wanted no more than the solution that it accepted.
    Satisfied,
    Interrupted,
}

/// Each dead end counts as a conflict in the statistics.
pub fn search<T: Tree>(tree: &mut T, limits: &Limits) -> End {
    let mut open: Vec<(T::Mark, std::vec::IntoIter<T::Branch>)> = Vec::new();
    let mut node = tree.expand();
    loop {
        limits.spend(tree.take_ticks());
        match node {
            Ok(branches) if !branches.is_empty() => open.push((tree.mark(), branches.into_iter())),
            Ok(_) if tree.accept() => {}
            Ok(_) => return End::Satisfied,
            Err(Halt::Infeasible) => limits.count_conflicts(1),
            Err(Halt::Interrupted) => return End::Interrupted,
        }
        let (mark, branch) = loop {
            let Some((mark, branches)) = open.last_mut() else { return End::Exhausted };
            match branches.next() {
                Some(branch) => break (*mark, branch),
                None => drop(open.pop()),
            }
        };
        if limits.is_reached() {
            return End::Interrupted;
        }
        tree.undo(mark);
        node = tree.take(branch).and_then(|()| tree.expand());
    }
}

impl From<Halt> for End {
    fn from(halt: Halt) -> Self {
        if halt == Halt::Infeasible { Self::Exhausted } else { Self::Interrupted }
    }
}
