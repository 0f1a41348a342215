//! Ending long work: by a limit, by Ctrl-C, or by closing the pipe.

mod common;

use std::io::{BufRead, BufReader, Read};
use std::process::{Child, Command, Stdio};

use common::iotui;
use serde_json::Value;

/// Each takes far more time and memory than the tests allow it.
const ENDLESS: [&[&str]; 4] = [
    &["check", "protocols/tower.pp", "-p", "n=9000"],
    &["check", "protocols/tower.pp", "-p", "n=300", "--engine", "conf"],
    &["check", "protocols/majority.pp", "--up-to", "100000"],
    &["eval", "protocols/flock.pp", "post*(q[1] == 1000000000)"],
];

fn spawn(arguments: &[&str]) -> Child {
    let mut command = Command::new(env!("CARGO_BIN_EXE_iotui"));
    command.current_dir(env!("CARGO_MANIFEST_DIR")).args(arguments);
    command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

fn assert_unknown(arguments: &[&str], limit: [&str; 2], reason: &str) {
    let finished = iotui(&[arguments, &limit, &["--json"]].concat(), "");
    let report: Value = serde_json::from_str(&finished.stdout).unwrap();
    assert_eq!(
        (finished.code, report["verdict"].as_str()),
        (Some(3), Some("unknown")),
        "{arguments:?}"
    );
    assert!(report["reason"].as_str().unwrap().starts_with(reason), "{report}");
}

#[test]
fn a_timeout_gives_unknown_and_the_step_reached() {
    for arguments in ENDLESS {
        assert_unknown(arguments, ["--timeout", "0.2"], "the time limit ran out, while at: ");
    }
}

#[test]
fn a_memory_limit_gives_unknown_and_the_step_reached() {
    for arguments in ENDLESS {
        assert_unknown(arguments, ["--max-memory", "2"], "the memory limit ran out, while at: ");
    }
}

#[cfg(unix)]
#[test]
fn ctrl_c_gives_unknown_and_skips_the_remaining_files() {
    let flock = "protocols/flock.pp";
    let mut child = spawn(&["check", flock, "protocols/majority.pp", flock, "--up-to", "100000"]);
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines().map(Result::unwrap);
    // The first line shows that the handler is in place.
    assert!(lines.next().unwrap().contains("correct"));
    assert!(
        Command::new("kill").args(["-INT", &child.id().to_string()]).status().unwrap().success()
    );
    let rest: Vec<String> = lines.collect();
    assert_eq!(child.wait().unwrap().code(), Some(3));
    // The signal may also fall between two files.
    assert!(rest.len() <= 1 && rest.iter().all(|line| line.contains("interrupted")), "{rest:?}");
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    let mut child =
        spawn(&["check", "protocols/flock.pp", "-p", "n=200", "--predicate", "sick > n", "--json"]);
    child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &output.stderr[..]), (Some(141), &b""[..]));
}
