//! The complete search: it asks for a better schedule than the best, until there is none.

use gantline_engine::tune;
use gantline_model::Schedule;

use super::context::Context;
use super::{Turn, Worker};
use crate::encode::Encoding;
use crate::options::Search;
use crate::presolve::Facts;
use crate::search::{Restarts, SLICE, Searcher, Stop, Strategy};

/// What sets the provers of one portfolio apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    /// Decides as the best schedule does.
    Guided,
    /// Decides as it last did.
    Roaming,
}

pub struct Prover<'a> {
    context: &'a Context<'a>,
    searcher: Searcher,
    /// The objective is at most this, in the engine.
    ceiling: i64,
    next_lesson: usize,
}

fn strategy(search: Search) -> Strategy {
    let (chronological_nodes, restarts) = match search {
        Search::Auto => return Strategy::active(),
        Search::Mslf => (u64::MAX, Restarts::Never),
        Search::Vsids => (0, Restarts::Never),
        Search::Restart => (0, Restarts::geometric(250)),
        Search::HotStart => (500, Restarts::Never),
        Search::HotRestart => (500, Restarts::geometric(250)),
    };
    Strategy { chronological_nodes, restarts }
}

impl<'a> Prover<'a> {
    /// `rank` counts the provers of the portfolio; each gets its own temper.
    pub fn new(context: &'a Context<'a>, style: Style, rank: usize, trades: bool) -> Option<Self> {
        let (facts, options) = (context.facts()?, context.options);
        let mut encoding = Encoding::new(&context.project, facts, options.propagation);
        encoding.engine.set_phase_saving(style != Style::Guided);
        if rank > 0 { encoding.engine.set_activity_decay([tune!("DECAY1", 0.95) as f32, 0.98, 0.9, 0.99][(rank - 1) % 4]); }
        if options.audit.explanations {
            encoding.engine.audit_explanations();
        }
        if let Some(witness) = &options.audit.witness {
            audit_against(&mut encoding, witness, context, facts);
        }
        let mut searcher = Searcher::new(encoding, strategy(options.search));
        searcher.lessons = trades.then(Vec::new);
        let mut prover = Self { context, searcher, ceiling: facts.horizon, next_lesson: 0 };
        if let Some((best, _)) = context.board.best() {
            prover.searcher.encoding.prefer(&best);
        }
        Some(prover)
    }

    /// Takes in a better schedule that any worker has found.
    fn tighten(&mut self) {
        if self.context.board.objective() <= self.ceiling
            && let Some((best, objective)) = self.context.board.best()
        {
            let encoding = &mut self.searcher.encoding;
            self.ceiling = objective - 1;
            encoding.engine.backtrack(0);
            encoding.engine.require(encoding.objective.at_most(self.ceiling));
            encoding.prefer(&best);
        }
    }

    fn trade(&mut self) {
        let Some(lessons) = &mut self.searcher.lessons else { return };
        let news = self.context.exchange.trade(lessons, &mut self.next_lesson);
        // The news may rest on a schedule that was found a moment ago.
        self.tighten();
        for lesson in news {
            self.searcher.encoding.engine.add_nogood(lesson.lits, lesson.glue.max(tune!("IMPGLUE", 3) as u32));
        }
    }
}

impl Worker for Prover<'_> {
    fn take_turn(&mut self) -> Turn {
        let (board, began, conflicts) = (self.context.board, self.searcher.ticks(), self.searcher.encoding.engine.conflicts());
        let mut turn = Turn::default();
        loop {
            self.tighten();
            match self.searcher.run(began + SLICE) {
                Stop::Solution => {
                    turn.improved |= board.offer(self.context.project.schedule(&self.searcher.encoding.read_starts()));
                }
                Stop::Restart => self.trade(),
                Stop::Refuted => {
                    self.context.nothing_up_to(self.ceiling);
                    turn.is_done = true;
                    break;
                }
                Stop::Paused => break,
            }
        }
        let Encoding { engine, objective, .. } = &self.searcher.encoding;
        board.raise_bound(engine.domains().root_lb(*objective).min(self.ceiling + 1));
        board.count_conflicts(engine.conflicts() - conflicts);
        Turn { ticks: engine.ticks() - began, ..turn }
    }
}

/// Lets the engine watch over a known schedule, if that is within its horizon.
fn audit_against(encoding: &mut Encoding, witness: &Schedule, context: &Context, facts: &Facts) {
    if witness.makespan() <= facts.horizon {
        let mut fixed = Encoding::new(&context.project, facts, context.options.propagation);
        fixed.fix(witness);
        let mut searcher = Searcher::new(fixed, Strategy::active());
        match searcher.run_within(u64::MAX, context.board.limits) {
            Stop::Solution => encoding.engine.audit_against(&searcher.encoding.engine),
            stop => assert_eq!(stop, Stop::Paused, "the encoding excludes the known schedule"),
        }
    }
}
