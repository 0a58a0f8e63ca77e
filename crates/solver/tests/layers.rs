//! Each layer of the solver uses only those before it.

use std::fs;
use std::path::{Path, PathBuf};

/// Each layer, and the others that it may name.
const LAYERS: [(&str, &[&str]); 8] = [
    ("base", &[]),
    ("problem", &["base"]),
    ("worker", &["base", "problem"]),
    ("exact", &["base", "problem", "worker"]),
    ("local", &["base", "problem", "worker"]),
    ("bounds", &["base", "problem", "worker"]),
    ("portfolio", &["base", "problem", "worker", "exact", "local", "bounds"]),
    ("solve", &["base", "problem", "worker", "exact", "local", "bounds", "portfolio"]),
];

fn sources(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    entries.flat_map(|path| if path.is_dir() { sources(&path) } else { vec![path] }).collect()
}

#[test]
fn imports_run_one_way() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let mut visited = 1;
    for (layer, allowed) in LAYERS {
        for path in sources(&root.join(layer)) {
            visited += 1;
            let text = fs::read_to_string(&path).unwrap();
            for after in text.split("crate::").skip(1) {
                let named = after.split(|it: char| !it.is_alphanumeric() && it != '_').next().unwrap();
                assert!(named == layer || allowed.contains(&named), "{} names crate::{named}", path.display());
            }
            let depth = path.strip_prefix(&root).unwrap().components().count() - usize::from(path.ends_with("mod.rs"));
            let before_tests = text.split("#[cfg(test)]").next().unwrap();
            assert!(!before_tests.contains(&"super::".repeat(depth)), "{} climbs out of its layer", path.display());
            assert!(layer != "local" || !text.contains("gantline_engine"), "{} uses the engine", path.display());
        }
    }
    assert_eq!(visited, sources(&root).len(), "every file but lib.rs is in a layer");
}
