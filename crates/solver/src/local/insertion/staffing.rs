//! Meets the needs of a mode from the candidates that come first.
//!
//! The sets of resources that can be matched to needs form a transversal matroid, so it is best to take each
//! candidate in turn if an augmenting path lets it in.

use gantline_model::{Need, ResourceId};

/// Fills `assigned` from `candidates`, in their order. `can_meet` takes a need's position. False if some need is left short.
pub fn staff(
    needs: &[Need],
    candidates: impl Iterator<Item = ResourceId>,
    can_meet: impl Fn(usize, ResourceId) -> bool,
    assigned: &mut Vec<Vec<ResourceId>>,
) -> bool {
    assigned.resize_with(needs.len(), Vec::new);
    assigned.iter_mut().for_each(Vec::clear);
    let mut missing: i64 = needs.iter().map(|need| need.count).sum();
    let mut is_visited = vec![false; needs.len()];
    for candidate in candidates {
        if missing == 0 {
            break;
        }
        is_visited.fill(false);
        missing -= i64::from(augment(needs, candidate, &can_meet, assigned, &mut is_visited));
    }
    missing == 0
}

fn augment(
    needs: &[Need],
    candidate: ResourceId,
    can_meet: &impl Fn(usize, ResourceId) -> bool,
    assigned: &mut [Vec<ResourceId>],
    is_visited: &mut [bool],
) -> bool {
    for need in 0..needs.len() {
        if is_visited[need] || !can_meet(need, candidate) {
            continue;
        }
        is_visited[need] = true;
        if (assigned[need].len() as i64) < needs[need].count {
            assigned[need].push(candidate);
            return true;
        }
        for slot in 0..assigned[need].len() {
            if augment(needs, assigned[need][slot], can_meet, assigned, is_visited) {
                assigned[need][slot] = candidate;
                return true;
            }
        }
    }
    false
}
