//! How far each member of a minimal clash would have to give, with all the others as they are.

use gantline_model::{Demand, Give, MAX_NUMBER, Member, Model, Rule};

use super::oracle::{Oracle, Verdict};
use super::part::{Easing, Part};

/// The work for all questions about the whole model, which may be far harder than its clash: so much, and so
/// much more for each task and rule.
const WHOLE_MODEL_WORK: (u64, u64) = (500_000, 200);
/// How many times a question about the clash is asked again with more work.
const MOST_ROUNDS: u32 = 3;

pub fn measure(oracle: &mut Oracle, clash: &Part, members: &mut [Member]) {
    let model = oracle.model;
    for member in members.iter_mut() {
        let ask = |by| {
            let easing = Some(Easing { rule: member.rule, by });
            let mut verdicts = (0..=MOST_ROUNDS).map(|round| oracle.ask_harder(clash, easing, round));
            verdicts.find(|&verdict| verdict != Verdict::Unknown).unwrap_or(Verdict::Unknown)
        };
        member.to_end_clash = least_amount(model, member.rule, 1, ask);
    }
    if oracle.budget.is_spent() {
        return;
    }
    let whole = Part::whole(model, &oracle.helpers);
    oracle.budget.cap(WHOLE_MODEL_WORK.0 + WHOLE_MODEL_WORK.1 * whole.size());
    // A long chain's deadline is of more use than its links, so it comes before the work runs out.
    for member in members.iter_mut().rev() {
        let rule = member.rule;
        let mut ask = |by| oracle.ask_harder(&whole, Some(Easing { rule, by }), 1);
        member.to_get_schedule = match (ask(None), member.to_end_clash) {
            (Verdict::Feasible, Give::By(least)) => least_amount(model, rule, least, ask),
            (Verdict::Feasible, _) => Give::Wholly,
            (Verdict::Infeasible, _) => Give::NotEnough,
            _ => Give::Unknown,
        };
    }
}

/// Lifting the rule is known to be enough, and less than `least` is known not to be.
fn least_amount(model: &Model, rule: Rule, least: i64, mut ask: impl FnMut(Option<i64>) -> Verdict) -> Give {
    if !has_number(model, rule) {
        return Give::Wholly;
    }
    let mut too_little = least - 1;
    let mut enough = None;
    let mut step = 1;
    loop {
        let amount = match enough {
            Some(enough) if enough == too_little + 1 => return Give::By(enough),
            Some(enough) => i64::midpoint(too_little, enough),
            None if step > MAX_NUMBER => return Give::Wholly,
            None => too_little + step,
        };
        match ask(Some(amount)) {
            Verdict::Feasible => enough = Some(amount),
            Verdict::Infeasible => (too_little, step) = (amount, step.saturating_mul(2)),
            Verdict::Unknown | Verdict::BeyondSolver => return Give::Wholly,
        }
    }
}

pub fn has_number(model: &Model, rule: Rule) -> bool {
    use Rule::{Batch, Constraint, Forbidden, OneOf, Required, ResourceBreaks, Setups, Span, States, TaskBreaks};
    match rule {
        Constraint(index) => matches!(model.rules[index].demand, Demand::Sum { .. }),
        OneOf(_) | States(_) | Setups(_) | ResourceBreaks(_) | TaskBreaks(_) | Required(_) => false,
        Span(_) | Batch(_) | Forbidden(..) => false,
        _ => true,
    }
}
