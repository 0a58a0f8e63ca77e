//! What all workers share: the problem, the incumbent and the limits, and the way in which they take turns.

mod context;
mod incumbent;

pub use self::context::Context;
pub use self::incumbent::{Incumbent, Listener, NONE};

/// What a worker did in about a millisecond.
#[derive(Clone, Copy, Default)]
pub struct Turn {
    pub ticks: u64,
    /// It found a better schedule.
    pub improved: bool,
    /// It has nothing more to give.
    pub is_done: bool,
}

pub trait Worker {
    fn take_turn(&mut self) -> Turn;

    /// By how many steps it is more general than its kind usually is: 1 if another worker is made for this problem, and
    /// -1 if none comes near it. That sets the share that it begins with.
    fn generality(&self) -> i32 {
        0
    }
}
