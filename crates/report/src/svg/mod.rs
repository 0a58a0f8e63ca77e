//! A result as one static SVG picture.

mod axis;
pub(crate) mod canvas;
mod gantt;
pub(crate) mod legend;
mod shapes;

use self::canvas::{Canvas, patterns, text_width};
use self::gantt::Gantt;
use self::legend::{Entry, SWATCH_HEIGHT, SWATCH_WIDTH};
use crate::Page;
use crate::chart::Chart;
use crate::objective::terms_text;
use crate::palette::with_light_colours;
use crate::shown::without_helpers;
use crate::text::escaped;
use crate::times::Times;
use crate::verdict::{headline, reasons, standing};

pub(crate) const CHART_STYLE: &str = include_str!("../../assets/style/chart.css");

const WIDTH: f64 = 1100.0;
const PADDING: f64 = 24.0;
const LINE_HEIGHT: f64 = 18.0;
/// Of any more, the verdict gives the number and the chart the places.
const MOST_MISSES: usize = 10;

/// The verdict, and then a Gantt chart by task and each resource's load, or why there is no schedule.
pub fn svg_chart(page: &Page<'_>) -> String {
    without_helpers(page, picture)
}

fn picture(page: &Page<'_>) -> String {
    let Page { model, outcome, title, .. } = *page;
    let mut canvas = Canvas::default();
    let headline = headline(model, outcome);
    canvas.fitted("quiet", PADDING, 26.0, title, WIDTH - 2.0 * PADDING);
    canvas.text("title", PADDING, 52.0, &headline);
    let unit = Times::of(model).unit().map_or_else(String::new, |unit| format!(" A unit of time is {unit}."));
    let terms = terms_text(model, outcome).map_or_else(String::new, |terms| format!(" The terms come to {terms}."));
    let mut y = draw_paragraph(&mut canvas, "quiet", &(standing(model, outcome) + &terms + &unit), 66.0) + 8.0;
    let misses = outcome.misses().iter().take(MOST_MISSES).filter_map(|miss| miss.sentences.first().cloned());
    for reason in reasons(outcome).into_iter().chain(misses) {
        y = draw_paragraph(&mut canvas, "name", &reason, y + 4.0);
    }
    if let Some(chart) = Chart::of(page) {
        let gantt = Gantt::new(&chart);
        y = gantt.draw_tasks(&mut canvas, y);
        y = draw_legend(&mut canvas, &gantt.legend(), y + 10.0);
        if !chart.loads.is_empty() {
            y = gantt.draw_loads(&mut canvas, y + 16.0);
            y = draw_legend(&mut canvas, &legend::of_loads(&chart), y + 10.0);
        }
    }
    let size = format!(r#"width="{WIDTH}" height="{}""#, y + PADDING);
    format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" class="chart" role="img" {size} viewBox="0 0 {WIDTH} {}">
<title>{}: {headline}</title>
<style>
{}</style>
{}
<rect class="paper" {size}/>
{}</svg>
"#,
        y + PADDING,
        escaped(title),
        with_light_colours(CHART_STYLE),
        patterns(),
        canvas.finish(),
    )
}

/// Draws from `top`, breaking lines between words, and returns the bottom.
fn draw_paragraph(canvas: &mut Canvas, class: &str, text: &str, mut top: f64) -> f64 {
    let mut lines = vec![String::new()];
    for word in text.split_inclusive(' ') {
        match lines.last_mut().filter(|line| text_width(line) + text_width(word) <= WIDTH - 2.0 * PADDING) {
            Some(line) => line.push_str(word),
            None => lines.push(word.to_owned()),
        }
    }
    for line in lines {
        canvas.text(class, PADDING, top + LINE_HEIGHT / 2.0, line.trim_end());
        top += LINE_HEIGHT;
    }
    top
}

/// Draws from `top`, and returns the bottom.
fn draw_legend(canvas: &mut Canvas, entries: &[Entry], mut top: f64) -> f64 {
    let mut x = PADDING;
    for Entry { swatch, label, .. } in entries {
        let width = SWATCH_WIDTH + text_width(label) + 24.0;
        if x + width > WIDTH {
            (x, top) = (PADDING, top + SWATCH_HEIGHT);
        }
        canvas.markup(&format!(r#"<g transform="translate({x} {top})">{swatch}</g>"#));
        canvas.text("quiet", x + SWATCH_WIDTH + 6.0, top + SWATCH_HEIGHT / 2.0, label);
        x += width;
    }
    top + SWATCH_HEIGHT
}
