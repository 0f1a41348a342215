//! The explorer as a job: below a script, below a shell, and when its terminal goes.

use std::io::Read;

use super::*;

/// An interactive shell, in which `$IOTUI` is the program.
fn shell(folder: &TempDir) -> Pty {
    let mut shell = command(folder.path(), "sh", &["-i"]);
    shell.env("IOTUI", IOTUI);
    shell.env("PS1", "ready> ");
    shell.env_remove("ENV");
    let mut pty = Pty::spawn(shell, 80, 24);
    pty.wait_for("ready>");
    pty
}

#[test]
fn ctrl_z_stops_the_script_around_the_explorer_too() {
    let folder = folder();
    let mut pty = shell(&folder);
    pty.press("sh -c '\"$IOTUI\" flock.pp; echo ended with $?'\r").wait_for("step 1 of 10");
    pty.press("\x1a").wait_for("Stopped").press("echo $((6 * 7))\r").wait_for("42");
    pty.press("fg\r").wait_for("step 1 of 10").press("q").wait_for("ended with 0");
}

#[test]
fn ctrl_z_is_refused_where_nobody_could_resume() {
    let folder = folder();
    let script = command(folder.path(), "sh", &["-c", "\"$0\" flock.pp; true", IOTUI]);
    let mut pty = Pty::spawn(script, 80, 24);
    pty.wait_for("step 1 of 10").press("\x1a").wait_for("no shell to suspend to");
    assert!(pty.press("q").ends().success());
}

#[test]
fn it_ends_when_its_terminal_is_closed_and_no_signal_tells() {
    let folder = folder();
    let size = PtySize { rows: 24, cols: 80, ..PtySize::default() };
    let pair = native_pty_system().openpty(size).unwrap();
    let script = "trap '' HUP; \"$0\" flock.pp; exit $?";
    let mut script = command(folder.path(), "sh", &["-c", script, IOTUI]);
    script.env("TERM", "xterm-256color");
    let mut child = pair.slave.spawn_command(script).unwrap();
    let (mut reader, mut shown) = (pair.master.try_clone_reader().unwrap(), Vec::new());
    while !String::from_utf8_lossy(&shown).contains("minterms") {
        let mut byte = [0];
        reader.read_exact(&mut byte).unwrap();
        shown.extend(byte);
    }
    drop((reader, pair));
    const ENDED_BY_HANGUP: u32 = 129;
    assert_eq!(child.wait().unwrap().exit_code(), ENDED_BY_HANGUP);
}

#[test]
fn it_ends_when_the_script_above_it_dies_and_the_shell_takes_the_terminal() {
    let folder = folder();
    let mut pty = shell(&folder);
    pty.press("sh -c 'echo $$ > script; \"$IOTUI\" flock.pp; true'\r").wait_for("step 1 of 10");
    let mut kill = std::process::Command::new("sh");
    assert!(
        kill.args(["-c", "kill $(cat script)"]).current_dir(&folder).status().unwrap().success()
    );
    pty.wait_until("shell's screen", |pty| !pty.parser.screen().alternate_screen());
}
