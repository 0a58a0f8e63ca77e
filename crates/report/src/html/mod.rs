//! A result as one HTML page that needs nothing beside it.

mod data;
mod history;
mod listings;

use crate::chart::Chart;
use crate::shown::without_helpers;
use crate::svg::CHART_STYLE;
use crate::svg::canvas::patterns;
use crate::svg::legend;
use crate::text::escaped;
use crate::times::Times;
use crate::verdict::{figures, headline, hint, reasons, standing};
use crate::{Page, palette};

const PAGE_STYLE: &str =
    concat!(include_str!("../../assets/style/page.css"), include_str!("../../assets/style/print.css"));

/// The class `Gantt` and its parts. They share one scope, and define things without doing any.
const COMPONENT: &str = concat!(
    include_str!("../../assets/script/pen.js"),
    include_str!("../../assets/script/chart.js"),
    include_str!("../../assets/script/axis.js"),
    include_str!("../../assets/script/rows.js"),
    include_str!("../../assets/script/bars.js"),
    include_str!("../../assets/script/links.js"),
    include_str!("../../assets/script/load.js"),
    include_str!("../../assets/script/details.js"),
    include_str!("../../assets/script/pane.js"),
    include_str!("../../assets/script/markup.js"),
    include_str!("../../assets/script/gantt.js"),
    include_str!("../../assets/script/input.js"),
    include_str!("../../assets/script/print.js"),
);

/// The browser itself then sees to it that the page makes no request.
const POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'";

/// Longer lists of notes go below the charts, which would otherwise start off the screen.
const MOST_NOTES_ABOVE: usize = 3;

/// The verdict, the schedule as a chart to explore, the load on each resource, and how the search went.
pub fn html_page(page: &Page<'_>) -> String {
    without_helpers(page, document)
}

fn document(page: &Page<'_>) -> String {
    let chart = Chart::of(page);
    let notes = list_section("notes", "Notes on the input", page.notes);
    let (above, below) = if page.notes.len() <= MOST_NOTES_ABOVE { (&*notes, "") } else { ("", &*notes) };
    let mut reasons = reasons(page.outcome);
    reasons.extend(hint(page.outcome).map(String::from));
    let why = list_section("why", "Why", &reasons) + &listings::misses_section(page);
    let charts = if chart.is_some() { include_str!("../../assets/container.html") } else { "" };
    format!(
        r#"<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="{POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title} – Gantline</title>
<style>
{colours}{CHART_STYLE}{PAGE_STYLE}</style>
</head>
<body>
<svg class="patterns" width="0" height="0" aria-hidden="true">{patterns}</svg>
{header}<main>
{why}{above}{charts}{listings}{below}{history}</main>
{scripts}</body>
</html>
"#,
        title = escaped(page.title),
        colours = palette::variables(),
        patterns = patterns(),
        header = header(page),
        listings = listings::sections(page),
        history = history_section(page),
        scripts = chart.as_ref().map_or_else(String::new, scripts),
    )
}

fn header(page: &Page<'_>) -> String {
    let Page { model, outcome, .. } = *page;
    let unit = Times::of(model).unit().map(|unit| ("unit of time".to_owned(), unit));
    let figures = figures(model, outcome).into_iter().chain(unit);
    let figures: String =
        figures.map(|(label, value)| format!("<div><dt>{}</dt><dd>{value}</dd></div>", escaped(&label))).collect();
    format!(
        r#"<header>
<div>
<h1>{title}</h1>
<p class="headline">{headline}</p>
<p class="standing"><span class="status {status}">{status}</span> {standing}</p>
</div>
<dl class="figures">{figures}</dl>
</header>
"#,
        title = escaped(page.title),
        headline = headline(model, outcome),
        status = outcome.status_name(),
        standing = escaped(&standing(model, outcome)),
    )
}

fn list_section(class: &str, heading: &str, items: &[String]) -> String {
    if items.is_empty() {
        return String::new();
    }
    let items: String = items.iter().map(|item| format!("<li>{}</li>\n", escaped(item))).collect();
    format!("<section class=\"{class}\">\n<h2>{heading}</h2>\n<ul>\n{items}</ul>\n</section>\n")
}

fn history_section(page: &Page<'_>) -> String {
    history::history_chart(page).map_or_else(String::new, |chart| {
        let legend = format!("<div class=\"legend\">{}</div>\n", legend::markup(&legend::of_history()));
        format!("<section id=\"search-history\">\n<h2>How the search went</h2>\n{chart}\n{legend}</section>\n")
    })
}

fn scripts(chart: &Chart<'_>) -> String {
    format!(
        r#"{}<script type="application/json" id="chart-data">{}</script>
<script type="module">
{COMPONENT}{}</script>
"#,
        include_str!("../../assets/footer.html"),
        data::chart_json(chart),
        include_str!("../../assets/script/main.js"),
    )
}
