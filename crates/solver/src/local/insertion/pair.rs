//! A search that is made for some structure, with the general one to fall back on.

use crate::worker::{Context, NONE, Turn, Worker};

/// The general search gets one of so many turns, unless it is needed or has just found a better schedule.
const TURNS_OF_A_CYCLE: usize = 24;

type Boxed<'a> = Box<dyn Worker + 'a>;

pub struct Pair<'a, F> {
    context: &'a Context<'a>,
    specialist: Option<Boxed<'a>>,
    /// The general search is built at its first turn.
    build: Option<F>,
    general: Option<Boxed<'a>>,
    has_general_gained: bool,
    turns: usize,
}

impl<'a, F: FnOnce() -> Option<Boxed<'a>>> Pair<'a, F> {
    pub fn new(context: &'a Context<'a>, specialist: Boxed<'a>, build: F) -> Self {
        let specialist = Some(specialist);
        Self { context, specialist, build: Some(build), general: None, has_general_gained: false, turns: 0 }
    }
}

impl<'a, F: FnOnce() -> Option<Boxed<'a>>> Worker for Pair<'a, F> {
    fn take_turn(&mut self) -> Turn {
        self.turns += 1;
        let is_needed = self.has_general_gained || self.context.incumbent.objective() == NONE;
        if self.specialist.is_none() || self.turns.is_multiple_of(if is_needed { 2 } else { TURNS_OF_A_CYCLE }) {
            if let Some(build) = self.build.take() {
                self.general = build();
            }
            if let Some(general) = &mut self.general {
                let turn = general.take_turn();
                self.has_general_gained = turn.improved;
                return turn;
            }
        }
        let Some(specialist) = &mut self.specialist else { return Turn { is_done: true, ..Turn::default() } };
        let turn = specialist.take_turn();
        if turn.is_done {
            self.specialist = None;
        }
        Turn { is_done: false, ..turn }
    }
}
