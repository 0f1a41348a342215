//! Following the manual: every command in a `console` block runs, and prints what the page shows.

use std::fs;
use std::path::{Path, PathBuf};

use crate::common::iotui;

fn pages() -> Vec<(PathBuf, String)> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let docs = fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let paths = docs
        .chain([root.join("README.md")])
        .filter(|path| path.extension().is_some_and(|e| e == "md"));
    paths.map(|path| (path.clone(), fs::read_to_string(path).unwrap())).collect()
}

/// Each command, with the lines shown under it.
fn sessions(page: &str) -> Vec<(&str, Vec<&str>)> {
    let mut commands: Vec<(&str, Vec<&str>)> = Vec::new();
    for block in page.split("```console\n").skip(1) {
        for line in block.lines().take_while(|line| !line.starts_with("```")) {
            match line.strip_prefix("$ ") {
                Some(command) => commands.push((command, Vec::new())),
                None => commands.last_mut().expect("a block opens with a command").1.push(line),
            }
        }
    }
    commands
}

/// Runs a pipeline of `iotui` commands, and returns the last one's stdout, stderr and status.
fn run(command: &str) -> crate::common::Finished {
    let words = shlex::split(command).unwrap();
    let stages = words.split(|word| word == "|");
    let piped = stages.fold(None, |before: Option<crate::common::Finished>, stage| {
        assert_eq!(stage[0], "iotui", "{command}");
        let arguments: Vec<&str> = stage[1..].iter().map(String::as_str).collect();
        Some(iotui(&arguments, before.map(|before| before.stdout).unwrap_or_default()))
    });
    piped.unwrap()
}

/// `...` stands for any number of lines.
fn matches(shown: &[&str], printed: &[&str]) -> bool {
    match (shown, printed) {
        (["...", rest @ ..], _) => {
            (0..=printed.len()).any(|skipped| matches(rest, &printed[skipped..]))
        }
        ([line, shown @ ..], [own, printed @ ..]) => {
            line.trim_end() == own.trim_end() && matches(shown, printed)
        }
        _ => shown.is_empty() && printed.is_empty(),
    }
}

#[test]
fn every_command_prints_what_its_page_shows() {
    let mut commands = 0;
    for (path, page) in pages() {
        for (command, shown) in sessions(&page) {
            let finished = run(command);
            let place =
                format!("{}: {command}\n{}{}", path.display(), finished.stdout, finished.stderr);
            // A page that shows a refusal shows stderr.
            let is_refused = !matches!(finished.code, Some(0 | 1 | 3));
            let printed = if is_refused { &finished.stderr } else { &finished.stdout };
            let printed: Vec<&str> = printed.trim_end().lines().collect();
            assert!(
                if shown.is_empty() { !is_refused } else { matches(&shown, &printed) },
                "{place}"
            );
            commands += 1;
        }
    }
    assert!(commands > 20, "only {commands} commands were found");
}

#[test]
fn every_link_leads_to_a_file() {
    for (path, page) in pages() {
        let prose = page.split("```").step_by(2).flat_map(|text| text.split('`').step_by(2));
        let targets = prose.flat_map(|text| text.split("](").skip(1));
        for target in targets.filter_map(|rest| rest.split([')', '#']).next()) {
            let is_there = target.starts_with("https://") || path.with_file_name(target).exists();
            assert!(is_there, "{} links to {target}", path.display());
        }
    }
}

#[test]
fn every_subcommand_has_help_with_examples_and_a_place_in_the_manual_page() {
    let manual = iotui(&["man"], "").stdout;
    let completions = iotui(&["completions", "bash"], "").stdout;
    for name in ["check", "eval", "simulate", "synth", "convert", "reduce", "examples"] {
        let help = iotui(&[name, "--help"], "").stdout;
        assert!(help.contains(&format!("  iotui {name}")), "{name}");
        let heading = format!(".SH \"IOTUI {}\"", name.to_uppercase());
        let (_, rest) = manual.split_once(&heading).unwrap_or_else(|| panic!("no {heading}"));
        let section = rest.split("\n.SH ").next().unwrap().replace("\\-", "-");
        assert!(section.contains(&format!("  iotui {name}")), "no example in {heading}");
        for flag in long_flags(&help) {
            assert!(section.contains(&format!("\\fB{flag}\\fR")), "no {flag} in {heading}");
        }
        assert!(completions.contains(&format!("iotui,{name})")), "{name} is not completed");
    }
}

/// The long flags that a help text defines, which always include `--help`.
fn long_flags(help: &str) -> Vec<&str> {
    let definitions = help.lines().map(str::trim_start).filter(|line| line.starts_with('-'));
    let flags: Vec<&str> = definitions
        .filter_map(|line| line.split(' ').take(2).find(|word| word.starts_with("--")))
        .collect();
    assert!(flags.contains(&"--help"), "{help}");
    flags
}
