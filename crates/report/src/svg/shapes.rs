//! Marks and arrows in pixels. `bars.js` and `links.js` draw the same for the page.

use super::canvas::Canvas;
use crate::chart::marks::Shape;

pub(crate) fn draw_shape(canvas: &mut Canvas, shape: Shape, class: &str, [left, right]: [f64; 2], band: [f64; 2]) {
    let [top, bottom] = band;
    let (middle, height) = ((top + bottom) / 2.0, bottom - top);
    let commands = match shape {
        Shape::Bar => {
            // A pixel is left free between neighbours.
            let radius = if height >= 16.0 && right - left >= 8.0 { 3.0 } else { 0.0 };
            return canvas.rectangle(class, [left, (right - 1.0).max(left + 1.0)], band, radius);
        }
        Shape::Diamond => {
            let reach = height.clamp(2.0, 7.0).round();
            format!("M{left} {:.1}l{reach} {reach}l-{reach} {reach}l-{reach} -{reach}z", middle - reach)
        }
        Shape::Bracket => {
            let right = (right - 1.0).max(left + 1.0);
            let (foot, under) = (((right - left) / 2.0).min(5.0), top + height / 4.0);
            format!(
                "M{left} {top:.1}H{right}V{bottom:.1}L{} {under:.1}H{}L{left} {bottom:.1}z",
                right - foot,
                left + foot
            )
        }
        Shape::Ghost if left == right => format!("M{left} {}l4 3l-4 3l-4 -3z", bottom),
        Shape::Ghost => format!("M{left} {}H{}v3H{left}z", bottom + 1.0, (right - 1.0).max(left + 2.0)),
        Shape::Overrun => format!("M{left} {}H{}v3H{left}z", top - 4.0, (right - 1.0).max(left + 2.0)),
        Shape::Line => format!("M{left} {middle:.1}H{right}"),
        Shape::Whisker => format!("M{left} {}H{}v-6", bottom - 1.0, right - 1.0),
        Shape::Opening => format!("M{left} {}h7l-5 5V{}H{left}z", top - 4.0, bottom + 3.0),
        Shape::Closing => format!("M{left} {}h-7l5 5V{}H{left}z", top - 4.0, bottom + 3.0),
    };
    canvas.path(class, &commands);
}

/// Where an arrow meets a task.
pub(super) struct Anchor {
    pub(super) x: f64,
    pub(super) y: f64,
    /// The top of its highest bar.
    pub(super) top: f64,
    pub(super) row_top: f64,
    /// 1 at the end of a bar and -1 at its start.
    pub(super) side: f64,
    pub(super) is_milestone: bool,
}

/// The line and the head of an arrow.
pub(super) fn route(from: &Anchor, to: &Anchor, row_height: f64) -> [String; 2] {
    let down = (to.y - from.y).signum();
    let start = format!("M{} {}", from.x, from.y);
    if from.side > 0.0 && to.side < 0.0 && to.x >= from.x {
        let x = to.x + if to.is_milestone { 0.0 } else { 5.0 };
        let y = if down > 0.0 { to.top } else { to.row_top + row_height - 6.0 };
        return [format!("{start}H{x}V{}", y - down * 4.0), format!("M{x} {y}l-3.5 {}h7z", -down * 5.0)];
    }
    let tip = to.x + if to.is_milestone { 7.0 * to.side } else { 0.0 };
    let (out, back) = (from.x + 9.0 * from.side, tip + 9.0 * to.side);
    let detour = if from.side == to.side {
        format!("H{}", if to.side > 0.0 { out.max(back) } else { out.min(back) })
    } else {
        format!("H{out}V{}H{back}", to.row_top + if down > 0.0 { 0.5 } else { row_height + 0.5 })
    };
    [format!("{start}{detour}V{}H{}", to.y, tip + 4.0 * to.side), format!("M{tip} {}l{} -3.5v7z", to.y, 5.0 * to.side)]
}
