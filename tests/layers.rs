//! Reading the code: each module imports only what `docs/architecture.md` allows it.

use std::fs;
use std::path::{Path, PathBuf};

const ARCHITECTURE: &str = include_str!("../docs/architecture.md");

/// Each module with the text of its "Imports" cell.
fn layers() -> Vec<(&'static str, &'static str)> {
    let table = ARCHITECTURE.split("| Module |").nth(1).unwrap().split("\n\n").next().unwrap();
    let rows = table.lines().skip(2).map(|row| row.split('|').collect::<Vec<_>>());
    rows.map(|cells| (cells[1].trim().trim_matches('`'), cells[3])).collect()
}

/// The code of a module's files, without their tests.
fn sources(path: &Path) -> Vec<(PathBuf, String)> {
    if path.file_stem().is_some_and(|stem| stem == "tests") {
        return Vec::new();
    }
    if let Ok(entries) = fs::read_dir(path) {
        return entries.flat_map(|entry| sources(&entry.unwrap().path())).collect();
    }
    let path = path.with_extension("rs");
    let code = fs::read_to_string(&path).unwrap();
    vec![(path, code.split("#[cfg(test)]\nmod tests {").next().unwrap().to_owned())]
}

#[test]
fn data_flows_one_way() {
    let layers = layers();
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    assert_eq!(layers.len() + ["lib.rs", "main.rs"].len(), fs::read_dir(&root).unwrap().count());
    for (position, &(module, imports)) in layers.iter().enumerate() {
        let forbidden = layers.iter().enumerate().filter(|&(other_position, &(other, _))| {
            let is_above = other_position < position && imports.contains("all of the above");
            other != module && !is_above && !imports.contains(&format!("`{other}`"))
        });
        let mut forbidden: Vec<String> =
            forbidden.map(|(_, (other, _))| format!("crate::{other}")).collect();
        if module != "tui" {
            forbidden.extend(["ratatui::", "crossterm::"].map(String::from));
        }
        if !["load", "cli", "tui"].contains(&module) {
            forbidden.extend(
                ["std::fs", "std::env", "stdout()", "stderr()", "anyhow::"].map(String::from),
            );
        }
        for (path, code) in sources(&root.join(module)) {
            let used: Vec<_> = forbidden.iter().filter(|name| code.contains(*name)).collect();
            assert!(used.is_empty(), "{} uses {used:?}", path.display());
        }
    }
}
