//! Branch and bound by lazy clause generation: asks for a better schedule than the incumbent, until there is none.

use gantline_engine::MAX_VALUE;
use gantline_model::{Feature, Schedule};

use crate::base::limits::SLICE;
use crate::base::options::Search;
use crate::exact::encode::{Encoding, Pieces};
use crate::exact::exchange::Exchange;
use crate::exact::search::{Restarts, Searcher, Stop, Strategy};
use crate::problem::presolve::Presolved;
use crate::problem::size::FEW_PIECES;
use crate::worker::{Context, NONE, Turn, Worker};

/// A search that fails for want of pieces starts over with twice as many spare ones, up to this.
const MOST_SPARE_PIECES: usize = 400;

/// The decisions by earliest start with which a search for a first schedule begins.
const DIVE_NODES_PER_TASK: u64 = 100;

/// Others' nogoods count as spanning this many levels at least, so that they are dropped if they go unused.
const LEAST_BORROWED_GLUE: u32 = 3;

/// What sets the provers of one portfolio apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    /// Decides as the best schedule does.
    Guided,
    /// Decides as it last did, or in a plain project for the smaller part of a window.
    Roaming,
}

pub struct Prover<'a> {
    context: &'a Context<'a>,
    exchange: Option<&'a Exchange>,
    searcher: Searcher,
    /// The objective is at most this, in the engine.
    ceiling: i64,
    next_shared_clause: usize,
    style: Style,
    rank: usize,
    spare_pieces: usize,
}

/// Restarts by glue pay on machines, where they also make the provers differ.
fn strategy(search: Search, restarts_by_glue: bool) -> Strategy {
    let (chronological_nodes, restarts) = match search {
        Search::Auto if restarts_by_glue => return Strategy { restarts: Restarts::by_glue(), ..Strategy::active() },
        Search::Auto => return Strategy::active(),
        Search::Mslf => (u64::MAX, Restarts::Never),
        Search::Vsids => (0, Restarts::Never),
        Search::Restart => (0, Restarts::geometric(250)),
        Search::HotStart => (500, Restarts::Never),
        Search::HotRestart => (500, Restarts::geometric(250)),
    };
    Strategy { chronological_nodes, widest_first: true, restarts }
}

impl<'a> Prover<'a> {
    /// `rank` counts the provers of the portfolio; each gets different search settings.
    pub fn new(context: &'a Context<'a>, style: Style, rank: usize, exchange: Option<&'a Exchange>) -> Option<Self> {
        // A first schedule is found soonest with no more pieces than are forced.
        let is_first = style == Style::Guided
            && context.incumbent.objective() == NONE
            && context.problem.features.has(Feature::Splitting);
        let mut prover = Self::with_pieces(context, style, rank, if is_first { 0 } else { FEW_PIECES })?;
        // Provers of split tasks come to differ in their pieces.
        prover.exchange = exchange.filter(|_| !context.problem.features.has(Feature::Splitting));
        prover.searcher.shared_clauses = prover.exchange.map(|_| Vec::new());
        Some(prover)
    }

    fn with_pieces(context: &'a Context<'a>, style: Style, rank: usize, spare_pieces: usize) -> Option<Self> {
        let presolved = context.presolved()?;
        let options = context.options;
        let problem = context.problem;
        let best = context.incumbent.best();
        let pieces = match &best {
            Some((best, _)) if problem.goal.is_tie_break() => Pieces::AsIn(best),
            _ => Pieces::Spare(spare_pieces),
        };
        let mut encoding =
            Encoding::new(problem, presolved, options.propagation, pieces, context.incumbent.limits).ok()?;
        encoding.engine.set_phase_saving(style != Style::Guided);
        encoding.engine.set_activity_decay([0.95, 0.92, 0.98, 0.85][rank / 2 % 4]);
        if style == Style::Roaming && options.search == Search::Auto && problem.is_plain() {
            encoding.engine.fail_first();
        }
        if options.audit.explanations {
            encoding.engine.audit_explanations();
        }
        if let Some(witness) =
            options.audit.witness.as_ref().filter(|_| encoding.is_complete && matches!(pieces, Pieces::Spare(_)))
        {
            audit_against(&mut encoding, witness, context, presolved, pieces);
        }
        let strategy = strategy(options.search, rank % 2 == 1 && encoding.orders_suffice);
        let searcher = Searcher::new(encoding, strategy);
        let mut prover = Self {
            context,
            exchange: None,
            searcher,
            ceiling: problem.range.1.min(MAX_VALUE),
            next_shared_clause: 0,
            style,
            rank,
            spare_pieces,
        };
        options.earlier.iter().for_each(|earlier| prover.searcher.encoding.prefer(problem, earlier));
        match best {
            Some((best, _)) => prover.searcher.encoding.prefer(problem, &best),
            // Restarts would keep a search from ever reaching the bottom of a large model.
            None if options.search == Search::Auto && style == Style::Guided => {
                prover.searcher.dive(DIVE_NODES_PER_TASK * problem.project.len() as u64)
            }
            None => {}
        }
        Some(prover)
    }

    /// Takes in a better schedule that any worker has found.
    fn tighten(&mut self) {
        if self.context.incumbent.objective() <= self.ceiling
            && let Some((best, objective)) = self.context.incumbent.best()
        {
            let encoding = &mut self.searcher.encoding;
            self.ceiling = objective - 1;
            encoding.engine.backtrack(0);
            encoding.engine.require(encoding.objective.at_most(self.ceiling));
            encoding.prefer(self.context.problem, &best);
            if self.context.options.search == Search::Auto {
                self.searcher.dive(0);
            }
        }
    }

    fn trade(&mut self) {
        let Some((exchange, shared_clauses)) = self.exchange.zip(self.searcher.shared_clauses.as_mut()) else { return };
        let news = exchange.trade(shared_clauses, &mut self.next_shared_clause);
        // The news may rest on a schedule that was found a moment ago.
        self.tighten();
        for shared_clause in news {
            self.searcher.encoding.engine.add_nogood(shared_clause.lits, shared_clause.glue.max(LEAST_BORROWED_GLUE));
        }
    }
}

impl Worker for Prover<'_> {
    fn take_turn(&mut self) -> Turn {
        let Context { incumbent, problem, .. } = self.context;
        let mut turn = Turn::default();
        let began = self.searcher.ticks();
        let conflicts = self.searcher.encoding.engine.conflicts();
        let is_refuted = loop {
            self.tighten();
            match self.searcher.run(began + SLICE) {
                Stop::Solution => {
                    turn.improved |= incumbent.offer(self.searcher.encoding.read(problem).expect("nothing is relaxed"));
                    assert!(incumbent.objective() <= self.ceiling, "a solution's schedule is worse than its objective");
                }
                Stop::Restart => self.trade(),
                stop => break stop == Stop::Refuted,
            }
        };
        let Encoding { engine, objective, is_complete, .. } = &self.searcher.encoding;
        incumbent.limits.count_conflicts(engine.conflicts() - conflicts);
        turn.ticks = engine.ticks() - began;
        if *is_complete || problem.goal.is_tie_break() {
            incumbent.raise_bound(
                if is_refuted { i64::MAX } else { engine.domains().root_lb(*objective) }.min(self.ceiling + 1),
            );
            turn.is_done = is_refuted;
        } else if is_refuted || self.spare_pieces == 0 && incumbent.objective() != NONE {
            let spare = (2 * self.spare_pieces).max(FEW_PIECES);
            match (spare <= MOST_SPARE_PIECES && problem.can_encode(spare, incumbent.limits))
                .then(|| Self::with_pieces(self.context, self.style, self.rank, spare))
                .flatten()
            {
                Some(roomier) => *self = roomier,
                None => turn.is_done = true,
            }
        }
        turn
    }
}

/// Has the engine audit its nogoods against a known schedule, if that is within its horizon and caps.
fn audit_against(
    encoding: &mut Encoding,
    witness: &Schedule,
    context: &Context,
    presolved: &Presolved,
    pieces: Pieces,
) {
    let problem = context.problem;
    if witness.makespan() <= presolved.horizon && problem.goal.excess(problem.model, witness) == 0 {
        let Ok(mut fixed) =
            Encoding::new(problem, presolved, context.options.propagation, pieces, context.incumbent.limits)
        else {
            return;
        };
        fixed.fix(problem, witness);
        let mut searcher = Searcher::new(fixed, Strategy::active());
        match searcher.run_within(u64::MAX, context.incumbent.limits) {
            Stop::Solution => encoding.engine.audit_against(&searcher.encoding.engine),
            stop => assert_eq!(stop, Stop::Paused, "the encoding excludes the known schedule"),
        }
    }
}
