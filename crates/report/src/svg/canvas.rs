//! Writes SVG elements. Their classes are in `chart.css`.

use unicode_width::UnicodeWidthStr;

use crate::text::{escaped, shortened};

/// A generous guess at the width of a letter, as the reader's font is not known.
const LETTER_WIDTH: f64 = 7.0;

#[derive(Default)]
pub(crate) struct Canvas(String);

impl Canvas {
    pub(crate) fn markup(&mut self, markup: &str) {
        self.0.push_str(markup);
        self.0.push('\n');
    }

    pub(crate) fn path(&mut self, class: &str, commands: &str) {
        self.markup(&format!(r#"<path class="{class}" d="{commands}"/>"#));
    }

    pub(crate) fn rectangle(&mut self, class: &str, [left, right]: [f64; 2], [top, bottom]: [f64; 2], radius: f64) {
        let width = right - left;
        let height = bottom - top;
        let size = format!(r#"x="{left}" y="{top:.1}" width="{width}" height="{height:.1}""#);
        self.markup(&format!(r#"<rect class="{class}" {size} rx="{radius}"/>"#));
    }

    /// `middle` is the height of the middle of the line.
    pub(crate) fn text(&mut self, class: &str, x: f64, middle: f64, text: &str) {
        self.markup(&format!(r#"<text class="{class}" x="{x:.1}" y="{:.1}">{}</text>"#, middle + 4.0, escaped(text)));
    }

    /// As [`text`](Self::text), shortened to about `room` pixels.
    pub(crate) fn fitted(&mut self, class: &str, x: f64, middle: f64, text: &str, room: f64) {
        let letters = (room / LETTER_WIDTH) as usize;
        if letters >= text.width().min(4) {
            self.text(class, x, middle, &shortened(text, letters));
        }
    }

    pub(crate) fn finish(self) -> String {
        self.0
    }
}

pub(crate) fn text_width(text: &str) -> f64 {
    text.width() as f64 * LETTER_WIDTH
}

/// The hatchings that `chart.css` fills with.
pub(crate) fn patterns() -> String {
    let patterns = ["work", "critical", "setup"].map(|name| {
        let tile = r#"width="5" height="5" patternUnits="userSpaceOnUse" patternTransform="rotate(45)""#;
        format!(r#"<pattern id="hatch-{name}" {tile}><path class="hatch-{name}" d="M2.5 0V5"/></pattern>"#)
    });
    format!("<defs>{}</defs>", patterns.concat())
}
