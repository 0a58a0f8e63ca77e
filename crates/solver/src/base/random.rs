//! Random draws that several searches share.

use std::ops::Range;

use fastrand::Rng;

/// `width` positions in a row, out of `count`. Both ends are favoured, since few windows would cover them otherwise.
pub fn window(count: usize, width: usize, rng: &mut Rng) -> Range<usize> {
    let first = rng.usize(0..=count - width / 2).saturating_sub(width / 4).min(count - width);
    first..first + width
}
