//! What release 0.1.0 promises to its users, which every later release must keep.
//!
//! `fixtures/` holds files as users have stored them, and `recordings/` what that release printed
//! for them. Both are frozen: if a test here fails, mend the program. A later release adds files
//! for its own promises, and changes none of these.

mod certificates;
mod commands;
mod compare;
#[cfg(unix)]
mod explorer;
mod library;
#[cfg(unix)]
#[path = "../terminal/pty.rs"]
mod pty;
mod recordings;

use std::path::{Path, PathBuf};

const IOTUI: &str = env!("CARGO_BIN_EXE_iotui");

fn fixtures() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/released/fixtures")
}

/// What the last program of a pipeline left behind.
#[derive(Debug, Default, PartialEq)]
struct Finished {
    status: i32,
    stdout: String,
    stderr: String,
}

/// Runs a pipeline of `iotui` commands, written as in a shell, in the folder of the fixtures.
fn run(pipeline: &str) -> Finished {
    let words = shlex::split(pipeline).unwrap();
    words.split(|word| word == "|").fold(Finished::default(), |before, command| {
        assert_eq!((command[0].as_str(), before.status), ("iotui", 0), "{pipeline}: {before:?}");
        let mut iotui = assert_cmd::Command::new(IOTUI);
        iotui.current_dir(fixtures()).args(&command[1..]).write_stdin(before.stdout);
        let output = iotui.output().unwrap();
        Finished {
            status: output.status.code().unwrap(),
            stdout: String::from_utf8(output.stdout).unwrap(),
            stderr: String::from_utf8(output.stderr).unwrap(),
        }
    })
}
