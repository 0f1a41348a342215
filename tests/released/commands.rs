//! The commands and flags whose output is for people, so that its wording may change.

use crate::run;

const SUBCOMMANDS: [&str; 9] =
    ["check", "eval", "simulate", "synth", "convert", "reduce", "examples", "completions", "man"];
const EXAMPLES: &str = "flock flock-unheard flock-flicker epidemic tower tower-off-by-one \
    handshake handshake-race restless exactly maximum roll-call rumour leader-election \
    phase-clock phase-clock-stuck ranking voter approximate-majority rock-paper-scissors \
    majority parity paper-observation paper-two-way";

/// The standard output of a command that must succeed.
#[track_caller]
fn output(command: &str) -> String {
    let finished = run(command);
    assert_eq!(finished.status, 0, "{command}: {finished:?}");
    finished.stdout
}

#[test]
fn every_command_has_help_and_the_program_a_version() {
    for name in SUBCOMMANDS {
        for form in [format!("{name} -h"), format!("{name} --help"), format!("help {name}")] {
            assert!(output(&format!("iotui {form}")).contains(&format!("iotui {name}")), "{form}");
        }
    }
    for form in ["-h", "--help", "help"] {
        let help = output(&format!("iotui {form}"));
        let first_words: Vec<_> =
            help.lines().filter_map(|l| l.split_whitespace().next()).collect();
        assert!(SUBCOMMANDS.iter().all(|name| first_words.contains(name)), "{help}");
    }
    for flag in ["-V", "--version"] {
        let version = output(&format!("iotui {flag}"));
        assert_eq!(version, concat!("iotui ", env!("CARGO_PKG_VERSION"), "\n"));
    }
}

#[test]
fn check_prints_its_verdict_as_a_word() {
    for (file, verdict, status) in [
        ("flock", "correct", 0),
        ("flock-unheard", "incorrect", 1),
        ("unclaimed", "well-specified", 0),
        ("voter", "ill-specified", 1),
        ("leader-election", "holds", 0),
        ("leaders-only", "fails", 1),
    ] {
        let finished = run(&format!("iotui check {file}.pp"));
        let is_stated = finished.stdout.lines().any(|line| line.starts_with(verdict));
        assert!(is_stated && finished.status == status, "{finished:?}");
    }
}

#[test]
fn without_a_terminal_a_file_is_checked() {
    for flags in ["", "-p n=2 --engine conf", "--param n=4 --timeout 600 --max-memory 512"] {
        let check = output(&format!("iotui check flock.pp {flags}"));
        assert_eq!(output(&format!("iotui flock.pp {flags}")), check);
    }
    assert_eq!(run("iotui voter.pp").status, 1);
    assert_eq!(run("iotui").status, 2);
}

#[test]
fn trace_and_stats_show_the_work() {
    let plain = run("iotui check flock.pp");
    assert!(plain.stderr.is_empty() && !plain.stdout.contains("post*"));
    assert!(output("iotui check flock.pp --trace").contains("post*"));
    assert!(run("iotui check flock.pp --trace --json").stderr.contains("post*"));
    let with_stats = run("iotui check flock.pp --stats");
    assert_eq!(with_stats.stdout, plain.stdout);
    assert!(with_stats.stderr.contains(|character: char| character.is_ascii_digit()));
}

#[test]
fn a_limit_that_runs_out_gives_status_3() {
    for command in [
        "check flock.pp -p n=300 --timeout 0",
        "check flock.pp -p n=3000 --max-memory 1",
        "eval flock.pp post*(initial) -p n=300 --timeout 0",
        "eval flock.pp post*(initial) -p n=1000 --max-memory 1",
        "simulate voter.pp x=1e6 y=1e6 --timeout 0",
        "synth x==200 --max-memory 1",
    ] {
        assert_eq!(run(&format!("iotui {command}")).status, 3, "{command}");
    }
}

#[test]
fn an_error_names_its_place_on_standard_error() {
    let finished = run("iotui check broken.pp");
    assert!(finished.stderr.contains("broken.pp:3:13"), "{finished:?}");
}

#[test]
#[cfg(unix)]
fn a_closed_pipe_gives_status_141_and_no_message() {
    use std::process::{Command, Stdio};

    // The output is larger than a pipe's buffer, so it cannot be written before the pipe closes.
    let mut iotui = Command::new(crate::IOTUI);
    iotui.current_dir(crate::fixtures()).args(["convert", "flock.pp", "-p", "n=5000"]);
    let mut child = iotui.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &output.stderr[..]), (Some(141), &b""[..]));
}

#[test]
fn a_seed_decides_the_runs_and_csv_keeps_its_columns() {
    let runs = |seed| output(&format!("iotui simulate voter.pp x=9 y=9 --runs 9 --csv {seed}"));
    assert_eq!(runs(""), runs("--seed 0"));
    assert_ne!(runs("--seed 1"), runs("--seed 0"));
    let table = runs("");
    assert!(table.starts_with("run,ending,outcome,interactions,time\n1,silent,"), "{table}");
    assert_eq!(table.lines().count(), 1 + 9);

    let counts = output("iotui simulate epidemic.pp x=1 y=9 --csv");
    assert!(counts.starts_with("interactions,time,\"susceptible\",\"infected\"\n0,0,9,1\n"));
    assert!(counts.ends_with(",0,10\n"), "{counts}");
}

#[test]
fn convert_writes_the_formats_that_it_cannot_read() {
    for (format, parts) in [
        ("dot", ["digraph", "susceptible", "->"]),
        ("latex", ["\\begin{document}", "susceptible", "\\end{document}"]),
        ("prism x=1 y=41", ["dtmc", "init 41", "\"correct\": P>=1"]),
    ] {
        let text = output(&format!("iotui convert epidemic.pp --to {format}"));
        assert!(parts.iter().all(|part| text.contains(part)), "{text}");
    }
}

#[test]
fn every_example_is_listed_and_loads() {
    let list = output("iotui examples");
    for name in EXAMPLES.split(' ') {
        assert!(list.lines().any(|line| line.split(' ').next() == Some(name)), "{name}");
        assert!(output(&format!("iotui examples {name} | iotui convert -")).contains(" -> "));
    }
}

#[test]
fn there_are_completions_for_five_shells_and_a_manual_page() {
    for (shell, registration) in [
        ("bash", "complete -F"),
        ("zsh", "#compdef iotui"),
        ("fish", "complete -c iotui"),
        ("elvish", "edit:completion:arg-completer[iotui]"),
        ("powershell", "Register-ArgumentCompleter"),
    ] {
        let script = output(&format!("iotui completions {shell}"));
        assert!(script.contains(registration) && script.contains("up-to"), "{shell}");
    }
    assert!(output("iotui man").contains("\n.TH iotui 1"));
}
