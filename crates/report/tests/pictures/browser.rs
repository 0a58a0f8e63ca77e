//! The page at work in headless Chromium. `browser.js` uses it as a reader would, and says what it saw.

use std::io::Write;
use std::path::PathBuf;
use std::process::Command;
use std::{env, fs, io};

use gantline_report::{Page, html_page};
use serde_json::{Value, json};

use crate::samples::{HOSTILE, chain};
use crate::tracking::site_under_way;

const BROWSERS: [&str; 3] = ["chromium", "chromium-browser", "google-chrome"];

const FLAGS: [&str; 10] = [
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--window-size=1280,900",
    "--virtual-time-budget=20000",
    "--dump-dom",
];

fn find_browser() -> Option<PathBuf> {
    let folders: Vec<_> = env::split_paths(&env::var_os("PATH")?).collect();
    BROWSERS.iter().flat_map(|name| folders.iter().map(move |folder| folder.join(name))).find(|path| path.is_file())
}

/// Chromium refuses to start its sandbox as root.
fn is_root() -> bool {
    Command::new("id").arg("-u").output().is_ok_and(|output| output.stdout == b"0\n")
}

/// What the function `story` of `browser.js` saw; nothing without a browser.
fn seen_in(page: &Page<'_>, story: &str) -> Option<Value> {
    let Some(browser) = find_browser() else {
        // Unlike `eprintln!`, this is not hidden when the test passes.
        let _ = writeln!(io::stderr(), "skipped the browser test: none of {BROWSERS:?} is on PATH");
        return None;
    };
    let script = format!("<script>{}const story = {story};</script></head>", include_str!("browser.js"));
    let html = html_page(page).replacen("\nconst gantt =", "\nconst gantt = window.pageGantt =", 1);
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("page.html");
    fs::write(&file, html.replacen("</head>", &script, 1)).unwrap();

    let output = Command::new(browser)
        .args(FLAGS)
        .args(is_root().then_some("--no-sandbox"))
        .arg(format!("--user-data-dir={}", folder.path().join("profile").display()))
        .arg(&file)
        .output()
        .unwrap();
    let dom = String::from_utf8_lossy(&output.stdout);
    let Some((_, rest)) = dom.split_once(r#"<script id="seen" type="application/json">"#) else {
        panic!("the page did not report: {}", String::from_utf8_lossy(&output.stderr));
    };
    Some(serde_json::from_str(rest.split_once("</script>").unwrap().0).unwrap())
}

#[test]
fn a_reader_can_fold_the_outline_and_new_data_keeps_the_folds() {
    let Some(seen) = seen_in(&site_under_way().page(), "foldOutline") else { return };
    let expected = json!({
        "errors": [],
        "open": ["site", "survey", "ground", "dig", "pour"],
        "clicked": ["site", "survey", "ground"],
        "withNewData": ["site", "renamed", "ground"],
        "byKeyboard": ["site", "renamed", "ground", "dig", "pour"],
        "folded": ["site"],
        "found": ["site", "ground", "pour"],
        "fromTheList": "dig",
        "drawn": [["earlier", "now", "done"], ["baseline", "now", "done"]],
        "left": 0,
    });
    assert_eq!(seen, expected);
}

#[test]
fn a_reader_can_explore_ten_thousand_tasks() {
    let mut sample = chain(10_000);
    sample.model.tasks[1].name = HOSTILE.to_owned();
    let Some(seen) = seen_in(&sample.page(), "explore") else { return };
    let expected = json!({
        "errors": [],
        "firstNames": ["t0", HOSTILE, "t2"],
        "drawsOnlyTheView": true,
        "hovered": HOSTILE,
        "injectedElements": 0,
        "lastByKeyboard": ["t9999", true, true],
        "zoomedThenFitted": [true, false],
        "found": ["11 of 10,000 tasks", "t999"],
        "printedNames": 11,
        "resources": ["lathe", "mill", "drill"],
    });
    assert_eq!(seen, expected);
}
