//! The time axis of the SVG file.

use gantline_model::Time;

use super::canvas::{Canvas, text_width};
use super::{PADDING, WIDTH};
use crate::chart::Chart;
use crate::chart::scales::{self, Scale, round_step};
use crate::times::Times;

/// Room for a milestone or an arrow at either end.
const MARGIN: f64 = 18.0;

pub(super) struct Axis {
    /// Where the column of labels ends.
    pub(super) left: f64,
    /// Pixels for each unit of time.
    pub(super) scale: f64,
    span: Time,
    dates: Option<Scale>,
}

impl Axis {
    pub(super) fn new(chart: &Chart<'_>, left: f64) -> Self {
        let scale = (WIDTH - PADDING - left - 2.0 * MARGIN) / chart.span as f64;
        let mut all = Times::of(chart.page.model).dates().map_or_else(Vec::new, |clock| scales::of(clock, chart.span));
        let dates = match all.iter().position(|it| it.step * scale >= it.room) {
            Some(finest) => Some(all.swap_remove(finest)),
            None => all.pop(),
        };
        Self { left, scale, span: chart.span, dates }
    }

    pub(super) fn x(&self, time: Time) -> f64 {
        (self.left + MARGIN + time as f64 * self.scale).round()
    }

    /// Draws the labels from `top` and a grid of `height` below them, and returns where the grid begins.
    pub(super) fn draw(&self, canvas: &mut Canvas, top: f64, height: f64) -> f64 {
        let below = top + if self.dates.is_some() { 44.0 } else { 28.0 };
        let mut grid = String::new();
        let mut grid_line = |x: f64| grid += &format!("M{} {below}v{height}", x + 0.5);
        if let Some(Scale { headings, ticks, .. }) = &self.dates {
            let mut taken = 0.0;
            for (x, label) in ticks.iter().map(|(time, label)| (self.x(*time), label)) {
                if x >= taken {
                    grid_line(x);
                    canvas.text("quiet", x + 4.0, top + 32.0, label);
                    taken = x + text_width(label) + 4.0;
                }
            }
            let ends = headings.iter().skip(1).map(|(time, _)| self.x(*time)).chain([WIDTH]);
            for ((time, label), end) in headings.iter().zip(ends) {
                let x = self.x(*time);
                canvas.path("rule", &format!("M{} {}v16", x + 0.5, top + 5.0));
                if x + text_width(label) + 4.0 <= end {
                    canvas.text("strong", x + 4.0, top + 13.0, label);
                }
            }
        } else {
            let step = round_step(((text_width(&self.span.to_string()) + 28.0) / self.scale).max(1.0)) as usize;
            for time in (0..=self.span).step_by(step) {
                grid_line(self.x(time));
                canvas.text("quiet centred", self.x(time), top + 14.0, &time.to_string());
            }
        }
        canvas.path("grid", &grid);
        canvas.path("rule", &format!("M{PADDING} {}H{}", below - 0.5, WIDTH - PADDING));
        below
    }
}
