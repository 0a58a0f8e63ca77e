//! How far an objective may still be from the best possible.

use gantline_model::Score;

/// The distance from `bound` to `objective` as a percentage of the objective, in the first rank
/// that is not proved. It is rounded up, so only a proof shows as no gap.
pub(crate) fn gap(objective: &Score, bound: &Score) -> String {
    let Some((&objective, &bound)) = objective.values().iter().zip(bound.values()).find(|(a, b)| a != b) else {
        return "0%".to_owned();
    };
    let scale = u128::from(objective.unsigned_abs().max(1));
    let tenths = (1000 * u128::from(objective.abs_diff(bound))).div_ceil(scale);
    format!("{}.{}%", tenths / 10, tenths % 10)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_proof_shows_as_no_gap() {
        assert_eq!(gap(&0.into(), &0.into()), "0%");
        assert_eq!(gap(&1_000_000.into(), &999_999.into()), "0.1%");
        assert_eq!(gap(&80.into(), &70.into()), "12.5%");
        assert_eq!(gap(&Score::ranked(vec![7, 10]), &Score::ranked(vec![7, 5])), "50.0%");
    }
}
