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

    /// Whether another worker is made for this problem, so that this one should begin with a small share.
    fn is_second_choice(&self) -> bool {
        false
    }
}
