//! Small cases for the tests of one propagator.
//!
//! Variables are wide at the root, and a case's bounds follow from one decision. So an explanation has to name
//! each bound that it rests on.

use gantline_engine::{Engine, Lit, Step, Tally, Verdict, View};
use gantline_model::{Interval, Time};

use super::Span;

/// Every task lies between 0 and this, and a mirrored case has time `t` at `HORIZON - t`.
const HORIZON: Time = 30;

#[derive(Clone, Copy)]
pub struct Task {
    /// What the propagator is given.
    pub span: Span,
    /// In the case's own direction of time.
    pub start: View,
    pub end: View,
}

#[derive(Default)]
pub struct Case {
    pub engine: Engine,
    pub is_mirrored: bool,
    assumed: Vec<Lit>,
}

/// Runs a test as it is written, and then with time reversed.
pub fn both_ways(test: impl Fn(&mut Case)) {
    for is_mirrored in [false, true] {
        println!("mirrored: {is_mirrored}");
        test(&mut Case { is_mirrored, ..Case::default() });
    }
}

/// Stating a case.
impl Case {
    pub fn var(&mut self, least: i64, most: i64) -> View {
        self.engine.new_var(least, most).into()
    }

    pub fn assume(&mut self, lits: &[Lit]) {
        self.assumed.extend(lits);
    }

    /// A task of fixed length, assumed to lie within `[from, to)`.
    pub fn task(&mut self, length: Time, from: Time, to: Time) -> Task {
        let start = self.var(0, HORIZON - length);
        self.confine(Span::fixed(start, length), from, to)
    }

    /// The same for a task that may last longer than `length`.
    pub fn stretchable(&mut self, length: Time, from: Time, to: Time) -> Task {
        let start = self.var(0, HORIZON - length);
        let end = self.var(length, HORIZON);
        self.engine.add_edge(start + length, end, Lit::TRUE);
        self.confine(Span { start, end, length, present: Lit::TRUE }, from, to)
    }

    /// The same for a task of fixed length that may be absent.
    pub fn optional(&mut self, length: Time, from: Time, to: Time) -> Task {
        let mut task = self.task(length, from, to);
        task.span.present = self.engine.new_bool();
        task
    }

    fn confine(&mut self, span: Span, from: Time, to: Time) -> Task {
        let (start, end) =
            if self.is_mirrored { (-span.end + HORIZON, -span.start + HORIZON) } else { (span.start, span.end) };
        self.assume(&[start.at_least(from), end.at_most(to)]);
        Task { span, start, end }
    }

    /// `[from, to)` as the propagator sees it.
    pub fn interval(&self, from: Time, to: Time) -> Interval {
        if self.is_mirrored { Interval::new(HORIZON - to, HORIZON - from) } else { Interval::new(from, to) }
    }
}

/// Checking it. Each run starts from the root, with all that has been assumed so far.
impl Case {
    /// Returns where propagation stopped, and how many explanations the audit found valid.
    fn run(&mut self) -> (Step, u64) {
        let engine = &mut self.engine;
        engine.audit_explanations();
        let decision = engine.new_bool();
        self.assumed.iter().for_each(|&lit| engine.add_clause([!decision, lit]));
        assert_eq!(engine.step(u64::MAX), Step::Fixpoint);
        engine.decide(decision);
        Tally::take();
        let step = engine.step(u64::MAX);
        if step == Step::Fixpoint {
            engine.audit_trail();
        }
        let tally = Tally::take();
        assert_eq!(tally.undecided, 0);
        (step, tally.valid)
    }

    /// Asserts that the propagator prunes without failing, and explains each removed value validly.
    #[track_caller]
    pub fn prunes(&mut self) {
        assert!(matches!(self.run(), (Step::Fixpoint, 1..)), "it failed, or pruned nothing");
    }

    #[track_caller]
    pub fn prunes_nothing(&mut self) {
        assert_eq!(self.run(), (Step::Fixpoint, 0));
    }

    /// Asserts that the propagator fails, with a valid explanation.
    #[track_caller]
    pub fn fails(&mut self) {
        assert!(matches!(self.run(), (Step::Learnt { .. }, 1..)), "it did not fail");
    }

    pub fn bounds(&self, view: View) -> (i64, i64) {
        (self.engine.domains().lb(view), self.engine.domains().ub(view))
    }

    /// The earliest start and the latest end.
    pub fn window(&self, task: Task) -> (Time, Time) {
        (self.bounds(task.start).0, self.bounds(task.end).1)
    }

    /// Asserts that the audit accepts this explanation, but rejects it with any one premise dropped or with a
    /// conclusion that is stronger by one.
    #[track_caller]
    pub fn needs_exactly(&self, premises: &[Lit], conclusion: Lit) {
        assert_eq!(self.engine.judge(0, premises, conclusion), Verdict::Valid);
        for dropped in 0..premises.len() {
            let rest = [&premises[..dropped], &premises[dropped + 1..]].concat();
            assert_eq!(self.engine.judge(0, &rest, conclusion), Verdict::Invalid, "without premise {dropped}");
        }
        let stronger = conclusion.var().at_least(conclusion.value() + 1);
        assert_eq!(self.engine.judge(0, premises, stronger), Verdict::Invalid, "with a stronger conclusion");
    }
}
