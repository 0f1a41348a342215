//! Ending long work: by a limit, by Ctrl-C, or by closing the pipe.

use std::io::Read;
use std::process::{Child, Command, Stdio};

use crate::common::iotui;
use serde_json::Value;

// The assertions of these two are false, and fail only with a billion agents. So neither the counting
// sets nor a search by size come to an end.
const OBSERVING: &str = "\
input x = a
a sees a -> b
b sees a -> c
assert always a + b + c != 1000000000
";
const GENERAL: &str = "\
input x = a
a, a -> b, c
b -> d
c -> e
assert always a + b + c + d + e != 1000000000
";
/// Its runs never end.
const RESTLESS: &str = "input x = a\na -> b\nb -> a\n";
/// It takes many steps to load.
const LARGE: &str = "\
input x = q[0]
output 1: q[1]
q[i] sees q[j] -> q[j + 1] for i in 0..999, j in 0..999
";

/// Work that cannot end by itself, each with its standard input.
const ENDLESS: [(&[&str], &str); 4] = [
    (&["check", "-", "--method", "sets"], OBSERVING),
    (&["check", "-", "--method", "sets", "--engine", "conf"], OBSERVING),
    (&["check", "-", "--up-to", "1000000000", "--method", "search"], GENERAL),
    (&["eval", "-", "post*(a == 1000000000)"], OBSERVING),
];
/// The commands that read a file and take `--timeout`, with the arguments that follow the file.
const READERS: [(&str, &[&str]); 3] =
    [("check", &[]), ("eval", &["initial"]), ("simulate", &["x=9"])];

/// Its standard input stays open, and nothing comes.
fn spawn(arguments: &[&str]) -> Child {
    let mut command = Command::new(env!("CARGO_BIN_EXE_iotui"));
    command.current_dir(env!("CARGO_MANIFEST_DIR")).args(arguments).stdin(Stdio::piped());
    command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

/// The exit status and the standard output.
fn finish(mut child: Child) -> (Option<i32>, String) {
    let _still_open = child.stdin.take();
    let output = child.wait_with_output().unwrap();
    (output.status.code(), String::from_utf8(output.stdout).unwrap())
}

#[track_caller]
fn assert_unknown((code, stdout): (Option<i32>, String), reason: &str) {
    let report: Value = serde_json::from_str(&stdout).unwrap();
    assert_eq!(code, Some(3), "{report}");
    let is_simulation = report.get("exact").is_some();
    assert!(is_simulation || report["verdict"] == "unknown", "{report}");
    assert!(report["reason"].as_str().unwrap().starts_with(reason), "{report}");
}

fn limited(arguments: &[&str], limit: [&str; 2], stdin: &str) -> (Option<i32>, String) {
    let finished = iotui(&[arguments, &limit, &["--json"]].concat(), stdin);
    (finished.code, finished.stdout)
}

#[test]
fn a_timeout_gives_unknown_and_the_step_reached() {
    for (arguments, protocol) in ENDLESS {
        let outcome = limited(arguments, ["--timeout", "0.2"], protocol);
        assert_unknown(outcome, "the time limit ran out, while at: ");
    }
    let simulate = ["simulate", "-", "x=9", "--max-time", "1e24"];
    assert_unknown(limited(&simulate, ["--timeout", "0.2"], RESTLESS), "the time limit ran out");
}

#[test]
fn a_memory_limit_gives_unknown_and_the_step_reached() {
    for (arguments, protocol) in ENDLESS {
        let outcome = limited(arguments, ["--max-memory", "2"], protocol);
        assert_unknown(outcome, "the memory limit ran out, while at: ");
    }
}

#[test]
fn a_timeout_ends_the_wait_for_a_pipe_and_the_loading_of_a_large_file() {
    let reason = "the time limit ran out, while at: loading the file";
    for (command, rest) in READERS {
        let arguments = [&[command, "-"], rest].concat();
        let waiting = spawn(&[&arguments[..], &["--timeout", "0.1", "--json"]].concat());
        assert_unknown(finish(waiting), reason);
        assert_unknown(limited(&arguments, ["--timeout", "0"], LARGE), reason);
    }
    let (code, text) = finish(spawn(&["check", "-", "--timeout", "0"]));
    let expected = format!("unknown: {reason}.\nRaise --timeout to go further.\n");
    assert_eq!((code, text), (Some(3), expected));
}

#[test]
fn a_timeout_ends_synthesis() {
    let finished = iotui(&["synth", "x == 900", "--timeout", "0"], "");
    assert_eq!((finished.code, &*finished.stdout), (Some(3), ""));
    assert!(finished.stderr.contains("no protocol was built"), "{finished:?}");
}

#[cfg(unix)]
mod ctrl_c {
    use std::io::Write;

    use super::*;

    fn interrupt(child: Child) -> (Option<i32>, String) {
        let kill = Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status();
        assert!(kill.unwrap().success());
        finish(child)
    }

    #[test]
    fn it_gives_unknown_and_skips_the_remaining_files() {
        let flock = "protocols/flock.pp";
        let mut child = spawn(&["check", flock, "-", flock, "--up-to", "1000000000"]);
        // The warning about the idle rule shows that the second file has been loaded.
        writeln!(child.stdin.take().unwrap(), "{GENERAL}a -> a").unwrap();
        child.stderr.as_mut().unwrap().read_exact(&mut [0]).unwrap();
        let (code, text) = interrupt(child);
        let [first, second] = text.lines().collect::<Vec<_>>()[..] else { panic!("{text}") };
        assert!(first.contains(": correct"), "{text}");
        assert!(second.starts_with("-: unknown") && second.contains("interrupted"), "{text}");
        assert_eq!(code, Some(3));
    }

    #[test]
    fn it_ends_the_wait_for_a_fifo() {
        let folder = tempfile::tempdir().unwrap();
        let fifo = folder.path().join("fifo");
        assert!(Command::new("mkfifo").arg(&fifo).status().unwrap().success());
        for (command, rest) in READERS {
            let child = spawn(&[&[command, fifo.to_str().unwrap(), "--json"], rest].concat());
            // This returns once the program has opened the other end.
            let _writer = std::fs::File::create(&fifo).unwrap();
            assert_unknown(interrupt(child), "it was interrupted, while at: loading the file");
        }
    }
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    let mut child =
        spawn(&["check", "protocols/flock.pp", "-p", "n=200", "--predicate", "sick > n", "--json"]);
    child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &output.stderr[..]), (Some(141), &b""[..]));
}
