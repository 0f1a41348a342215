//! Runs the recorded commands again.
//!
//! A recording is a list of paragraphs. Each has a command after `$ `, the lines that it printed
//! less the blank ones, and its exit status after `exit `.

use serde_json::Value;

use crate::compare::compare;
use crate::run;

fn replay(recording: &str) {
    let paragraphs: Vec<&str> = recording.split("\n\n$ ").skip(1).collect();
    assert!(!paragraphs.is_empty(), "the recording has no command");
    for paragraph in paragraphs {
        let lines: Vec<&str> = paragraph.lines().collect();
        let [command, recorded @ .., exit] = &lines[..] else { panic!("no status: {paragraph}") };
        let status: i32 = exit.strip_prefix("exit ").unwrap().parse().unwrap();
        let finished = run(command);
        let context = format!("{command}\n{}{}", finished.stdout, finished.stderr);
        if recorded.first().is_some_and(|line| line.starts_with('{')) {
            let recorded = objects(&recorded.join("\n"));
            let printed = objects(&finished.stdout);
            if let Err(difference) = compare((&recorded, status), (&printed, finished.status)) {
                panic!("{difference}\n{context}");
            }
            if command.contains("--json") {
                assert_eq!(finished.stdout.lines().count(), printed.len(), "{context}");
            }
        } else {
            let is_statement = |line: &&str| !line.is_empty() && !line.starts_with('#');
            let printed: Vec<&str> = finished.stdout.lines().filter(is_statement).collect();
            assert_eq!((&printed[..], finished.status), (recorded, status), "{context}");
        }
    }
}

fn objects(text: &str) -> Vec<Value> {
    serde_json::Deserializer::from_str(text).into_iter().map(Result::unwrap).collect()
}

#[test]
fn stored_protocols_keep_their_meaning() {
    replay(include_str!("recordings/protocols.txt"));
}

#[test]
fn stored_machines_keep_their_meaning() {
    replay(include_str!("recordings/machines.txt"));
}

#[test]
fn check_keeps_its_flags_and_fields() {
    replay(include_str!("recordings/check.txt"));
}

#[test]
fn eval_keeps_its_flags_and_fields() {
    replay(include_str!("recordings/eval.txt"));
}

#[test]
fn simulate_keeps_its_flags_and_fields() {
    replay(include_str!("recordings/simulate.txt"));
}

#[test]
fn synth_and_convert_keep_their_flags() {
    replay(include_str!("recordings/constructions.txt"));
}
