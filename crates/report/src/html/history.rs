//! The objective and the bound over the time of the search.

use crate::chart::scales::round_step;
use crate::svg::canvas::{Canvas, text_width};
use crate::{Page, Step};

const WIDTH: f64 = 900.0;
const HEIGHT: f64 = 200.0;
const TOP: f64 = 12.0;
const BOTTOM: f64 = HEIGHT - 30.0;
const RIGHT: f64 = WIDTH - 40.0;

/// An SVG element; nothing if the history holds no value.
pub(super) fn history_chart(page: &Page<'_>) -> Option<String> {
    let last_seen = page.history.iter().rfind(|step| step.objective.or(step.bound).is_some())?;
    let [objective, bound] = [&page.outcome.objective, &page.outcome.bound].map(|it| it.as_ref().map(|it| it.value()));
    let end = Step { seconds: page.outcome.seconds.max(last_seen.seconds).max(0.001), objective, bound };
    let steps: Vec<_> = page.history.iter().copied().chain([end]).collect();
    let values = || steps.iter().flat_map(|step| [step.objective, step.bound]).flatten();
    let (least, most) = (values().min()? as f64, values().max()? as f64);
    let rise = round_step(((most - least) / 4.0).max(1.0));
    let low = (least / rise).floor() * rise;
    let lines = ((most - low) / rise).ceil().max(1.0);
    let left = 28.0 + text_width(&format!("{low}")).max(text_width(&format!("{}", low + lines * rise)));
    let x = |seconds: f64| (left + seconds / end.seconds * (RIGHT - left)).round();
    let y = |value: f64| (BOTTOM - (value - low) / (lines * rise) * (BOTTOM - TOP)).round();

    let mut canvas = Canvas::default();
    for value in (0..=lines as usize).map(|line| low + line as f64 * rise) {
        canvas.path("grid", &format!("M{left} {}H{RIGHT}", y(value) + 0.5));
        canvas.text("quiet flush-right", left - 10.0, y(value), &value.to_string());
    }
    let tick = round_step(end.seconds / 8.0);
    let decimals = (-tick.log10().floor()).max(0.0) as usize;
    for seconds in (0..=(end.seconds / tick) as usize).map(|count| count as f64 * tick) {
        canvas.text("quiet centred", x(seconds), BOTTOM + 16.0, &format!("{seconds:.decimals$} s"));
    }
    let mut draw = |class: &str, value: fn(&Step) -> Option<i64>| {
        let mut points: Vec<_> = steps.iter().filter_map(|it| Some((x(it.seconds), y(value(it)? as f64)))).collect();
        points.dedup_by_key(|point| point.1);
        let (Some(first), Some(last)) = (points.first(), points.last()) else { return };
        let stairs: String = points.iter().map(|(x, y)| format!("H{x}V{y}")).collect();
        canvas.path(class, &format!("M{} {}{stairs}H{RIGHT}", first.0, first.1));
        canvas.markup(&format!(r#"<circle class="{class}-dot" cx="{}" cy="{}" r="3.5"/>"#, last.0, last.1));
    };
    draw("objective", |step| step.objective);
    draw("bound", |step| step.bound);
    let attributes = r#"class="chart history" role="img" aria-label="Objective and bound over time""#;
    Some(format!(r#"<svg {attributes} viewBox="0 0 {WIDTH} {HEIGHT}">{}</svg>"#, canvas.finish()))
}
