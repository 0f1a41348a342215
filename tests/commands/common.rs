//! Runs the binary, for the tests of the command line.

/// What a run of the binary left behind.
#[derive(Debug, PartialEq)]
pub struct Finished {
    pub code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

/// Runs `iotui` in the project's root, with `stdin` for a file called `-`.
pub fn iotui(arguments: &[&str], stdin: impl AsRef<[u8]>) -> Finished {
    let mut command = assert_cmd::Command::new(env!("CARGO_BIN_EXE_iotui"));
    command.current_dir(env!("CARGO_MANIFEST_DIR")).args(arguments).write_stdin(stdin.as_ref());
    let output = command.output().unwrap();
    let [stdout, stderr] =
        [output.stdout, output.stderr].map(|text| String::from_utf8(text).unwrap());
    Finished { code: output.status.code(), stdout, stderr }
}
