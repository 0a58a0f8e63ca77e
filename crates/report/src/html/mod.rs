//! A result as one HTML page that needs nothing beside it.

mod data;
mod history;

use crate::chart::Chart;
use crate::chart::arrows::Cause;
use crate::svg::CHART_STYLE;
use crate::svg::canvas::patterns;
use crate::svg::legend::{self, Entry, SWATCH_HEIGHT, SWATCH_WIDTH, View};
use crate::text::escaped;
use crate::times::Times;
use crate::verdict::{figures, headline, reasons, standing};
use crate::{Page, palette};

const PAGE_STYLE: &str =
    concat!(include_str!("../../assets/style/page.css"), include_str!("../../assets/style/print.css"));

/// They share one scope, and each may use at once what those before it define.
const SCRIPTS: &str = concat!(
    include_str!("../../assets/script/pen.js"),
    include_str!("../../assets/script/axis.js"),
    include_str!("../../assets/script/rows.js"),
    include_str!("../../assets/script/bars.js"),
    include_str!("../../assets/script/links.js"),
    include_str!("../../assets/script/load.js"),
    include_str!("../../assets/script/details.js"),
    include_str!("../../assets/script/pane.js"),
    include_str!("../../assets/script/views.js"),
    include_str!("../../assets/script/input.js"),
    include_str!("../../assets/script/print.js"),
    include_str!("../../assets/script/main.js"),
);

/// The browser itself then sees to it that the page makes no request.
const POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'";

/// Longer lists of notes go below the charts, which would otherwise start off the screen.
const MOST_NOTES_ABOVE: usize = 3;

/// The verdict, the schedule as a chart to explore, the load on each resource, and how the search went.
pub fn html_page(page: &Page<'_>) -> String {
    let chart = Chart::of(page);
    let notes = list_section("notes", "Notes on the input", page.notes);
    let (above, below) = if page.notes.len() <= MOST_NOTES_ABOVE { (&*notes, "") } else { ("", &*notes) };
    let why = list_section("why", "Why", &reasons(page.outcome));
    let charts = chart.as_ref().map_or_else(String::new, |chart| schedule_section(chart) + &load_section(chart));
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
{why}{above}{charts}{below}{history}</main>
{scripts}</body>
</html>
"#,
        title = escaped(page.title),
        colours = palette::variables(),
        patterns = patterns(),
        header = header(page),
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
        status = outcome.status,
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

fn schedule_section(chart: &Chart<'_>) -> String {
    let mut entries = legend::of_schedule(chart, |_| true, &Cause::ALL);
    entries.extend(legend::of_batches(chart));
    let legend = legend_row(&entries);
    format!("<section>\n{}{legend}</section>\n", include_str!("../../assets/schedule.html"))
}

fn load_section(chart: &Chart<'_>) -> String {
    if chart.loads.is_empty() {
        return String::new();
    }
    let summaries = chart.loads.iter().map(|load| format!("<li>{}: {}</li>", escaped(&load.name), load.summary));
    format!(
        r#"<section>
<h2>Load against capacity</h2>
<ul class="unseen">{}</ul>
<div id="load" class="pane" tabindex="0" role="img" aria-label="Load against capacity over time"></div>
<div class="sheets"></div>
{}</section>
"#,
        summaries.collect::<String>(),
        legend_row(&legend::of_loads(chart)),
    )
}

fn history_section(page: &Page<'_>) -> String {
    history::history_chart(page).map_or_else(String::new, |chart| {
        let legend = legend_row(&legend::of_history());
        format!("<section id=\"search-history\">\n<h2>How the search went</h2>\n{chart}\n{legend}</section>\n")
    })
}

fn legend_row(entries: &[Entry]) -> String {
    let size = format!(r#"width="{SWATCH_WIDTH}" height="{SWATCH_HEIGHT}""#);
    let entries = entries.iter().map(|Entry { swatch, label, only_in }| {
        let class = match only_in {
            None => "",
            Some(View::ByTask) => r#" class="by-task""#,
            Some(View::ByResource) => r#" class="by-resource""#,
        };
        format!(r#"<span{class}><svg class="chart" {size} aria-hidden="true">{swatch}</svg>{label}</span>"#)
    });
    format!("<div class=\"legend\">{}</div>\n", entries.collect::<String>())
}

fn scripts(chart: &Chart<'_>) -> String {
    format!(
        r#"{}<script type="application/json" id="chart-data">{}</script>
<script type="module">
{SCRIPTS}</script>
"#,
        include_str!("../../assets/footer.html"),
        data::chart_json(chart),
    )
}
