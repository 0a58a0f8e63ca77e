//! The missed dates and the lists of tasks, which can be read without scripts.

use crate::Page;
use crate::listings::{self, Listing};
use crate::text::escaped;

/// A longer list starts closed, so that the browser need not lay it out.
const MOST_ROWS_OPEN: usize = 500;

pub(super) fn misses_section(page: &Page<'_>) -> String {
    let mut items = String::new();
    for miss in page.outcome.misses() {
        let Some((statement, causes)) = miss.sentences.split_first() else { continue };
        items += &format!("<li><strong>{}</strong> {}</li>\n", escaped(statement), escaped(&causes.join(" ")));
    }
    if items.is_empty() {
        return items;
    }
    format!(
        "<section class=\"why\">\n<h2>Missed dates</h2>\n<ul class=\"misses\" tabindex=\"0\">\n{items}</ul>\n</section>\n"
    )
}

pub(super) fn sections(page: &Page<'_>) -> String {
    listings::all(page).iter().map(section).collect()
}

/// `data-task` is the task's position in the chart's data.
fn section(Listing { title, summary, headings, rows }: &Listing) -> String {
    let heading = format!("<h2>{title}</h2> <span>{}</span>", escaped(summary));
    if rows.is_empty() {
        return format!("<section class=\"listing\"><div class=\"heading\">{heading}</div></section>\n");
    }
    let mut body = String::new();
    for (task, cells) in rows {
        let [name, second, third] = cells.each_ref().map(|cell| escaped(cell));
        let task = task.index();
        body += &format!("<tr><td><button data-task=\"{task}\">{name}</button><td>{second}<td>{third}\n");
    }
    let open = if rows.len() <= MOST_ROWS_OPEN { " open" } else { "" };
    let [first, second, third] = headings;
    format!(
        r#"<section class="listing"><details{open}>
<summary class="heading">{heading}</summary>
<div class="rows"><table>
<thead><tr><th>{first}<th>{second}<th>{third}</thead>
<tbody>
{body}</tbody>
</table></div>
</details></section>
"#
    )
}
