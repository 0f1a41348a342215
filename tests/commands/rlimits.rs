//! Under `ulimit`, every command ends with an answer, `unknown` or an error, and names the limit.

use std::fs;
use std::path::Path;
use std::process::Command;

use tempfile::TempDir;

const IOTUI: &str = env!("CARGO_BIN_EXE_iotui");
/// Limits in megabytes, from too little for a thread to enough for a few.
const LIMITS: [(&str, &[u32]); 2] = [("-d", &[4, 7, 14, 30]), ("-v", &[45, 60])];

/// Its assertion is false, but only far beyond what a search of its wide configurations can hold.
const HUNGRY: &str = "\
start a == 1000000
a, a -> q[i], q[i] for i in 1..200
assert always a > 0
";
/// The set of its claim takes a node for each number of agents up to a billion.
const BILLION: &str = "\
input x = a, y = b
output 0: a, b
predicate x + y == 1000000000
a sees b -> b
";
/// Its rules take 200 MB.
fn large() -> String {
    format!("input x = a\noutput 1: a\n{}: a -> b for i in 1..200000", "n".repeat(900))
}

/// A folder with the files that the commands name.
fn files() -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, text: &str| fs::write(folder.path().join(name), text).unwrap();
    write("hungry.pp", HUNGRY);
    write("billion.pp", BILLION);
    write("large.pp", &large());
    write("flock.pp", include_str!("../../protocols/flock.pp"));
    write("voter.pp", include_str!("../../protocols/voter.pp"));
    write("wide.pp", &format!("{}a -> b", "a,".repeat(300_000)));
    write("net.pnml", &format!("<pnml><net>{}</net></pnml>", "<page></page>".repeat(500_000)));
    let long_name = "n".repeat(900);
    write("wordy.pp", &format!("{long_name} -> {long_name}[0] for i in 1..30000"));
    let row = r#"["s", "0", "s", "1", "R"], ["s", "1", "done", "1", "L"]"#;
    let tape = "0".repeat(700);
    write("machine.toml", &format!("start='s'\naccept='done'\ntape='{tape}'\ntransitions=[{row}]"));
    folder
}

/// A command for `sh` under `ulimit FLAG`, in which `$0` is the program.
fn limited(flag: &str, megabytes: u32, program: impl AsRef<Path>, arguments: &str) -> Command {
    let script = format!("ulimit {flag} {} && exec \"$0\" {arguments}", megabytes * 1024);
    let mut command = Command::new("sh");
    command.args(["-c", &script]).arg(program.as_ref()).env_remove("MALLOC_ARENA_MAX");
    // A failing test hangs if its backtrace runs out of memory.
    command.env("RUST_BACKTRACE", "0");
    command
}

/// The exit status, and all that was printed.
fn run(folder: &TempDir, flag: &str, megabytes: u32, arguments: &str) -> (Option<i32>, String) {
    let output = limited(flag, megabytes, IOTUI, arguments).current_dir(folder).output().unwrap();
    let text = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    assert!(!text.contains("memory allocation of"), "{flag} {megabytes}, {arguments}: {text}");
    (output.status.code(), text)
}

/// Each command needs more than any of the limits, and must end with this status.
fn assert_runs_out(status: i32, commands: &[&str]) {
    let folder = files();
    for (flag, sizes) in LIMITS {
        for (&megabytes, command) in
            sizes.iter().flat_map(|it| commands.iter().map(move |c| (it, c)))
        {
            let (code, text) = run(&folder, flag, megabytes, command);
            let case = format!("ulimit {flag} of {megabytes} MB, {command}: {text}");
            let names_cause =
                text.contains(&format!("(ulimit {flag})")) || text.contains("to start a thread");
            assert!(code == Some(status) && names_cause, "{case}");
            assert!(!text.contains("--max-memory"), "{case}");
        }
    }
}

#[test]
fn sets_and_searches_end_in_unknown_whatever_memory_is_asked_for() {
    assert_runs_out(
        3,
        &[
            "check billion.pp",
            "check hungry.pp --method search --max-memory 100000 --json",
            "simulate hungry.pp --exact",
            "simulate voter.pp x=1 y=1 --runs 10000000",
        ],
    );
}

#[test]
fn a_file_that_is_too_large_to_load_is_unknown() {
    let commands =
        ["check large.pp", "check wide.pp", "check - < net.pnml", "simulate large.pp x=2"];
    assert_runs_out(3, &commands);
}

#[test]
fn a_result_that_is_too_large_to_build_is_an_error() {
    let commands = ["convert net.pnml", "convert wordy.pp", "reduce machine.toml"];
    assert_runs_out(2, &commands);
    let (code, text) =
        run(&files(), "-d", 5, "synth 'x + 2*y + 3*z >= 60 and x + z <= 50' --no-verify");
    assert!(code == Some(2) && text.contains("(ulimit -d)"), "{text}");
}

#[test]
fn small_work_is_done_in_little_memory() {
    let folder = files();
    for (flag, megabytes) in [("-d", 8), ("-d", 30), ("-d", 60), ("-v", 60), ("-v", 100)] {
        let (code, text) = run(&folder, flag, megabytes, "check flock.pp");
        assert!(code == Some(0) && text.contains("correct"), "{text}");
    }
    // The second limit has no room for a thread.
    let runs = "simulate voter.pp x=3 y=7 --runs 100 --json";
    assert_eq!(run(&folder, "-d", 1000, runs), run(&folder, "-d", 7, runs));
}

#[test]
fn a_smaller_limit_of_the_user_is_still_the_one_to_raise() {
    let (code, text) = run(&files(), "-v", 1000, "check billion.pp --max-memory 2");
    assert!(code == Some(3) && text.contains("Raise --max-memory"), "{text}");
}

/// A limit is for a whole process, so the test starts itself again under one.
#[test]
fn the_library_heeds_the_limits() {
    const IS_CHILD: &str = "IOTUI_TEST_IS_LIMITED";
    if std::env::var_os(IS_CHILD).is_some() {
        let protocol = iotui::Protocol::parse(BILLION, &[]).unwrap();
        let report = protocol.check(&iotui::Limits::default());
        assert!(report.to_string().contains("memory that the system allows"), "{report}");
        let error = iotui::Protocol::parse(&large(), &[]).unwrap_err();
        return assert!(error.to_string().contains("the memory that the system allows"), "{error}");
    }
    for (flag, megabytes) in [("-d", 40), ("-v", 80), ("-v", 220)] {
        let mut child = limited(
            flag,
            megabytes,
            std::env::current_exe().unwrap(),
            "rlimits::the_library --test-threads 1",
        );
        let output = child.env(IS_CHILD, "1").output().unwrap();
        assert!(String::from_utf8_lossy(&output.stdout).contains(" 1 passed"), "{output:?}");
    }
}
