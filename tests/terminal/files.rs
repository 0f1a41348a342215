//! The files that the explorer writes, and the editor that it starts.

use std::os::unix::fs::PermissionsExt;

use super::*;

fn names_in(folder: &TempDir) -> Vec<String> {
    let entries = fs::read_dir(folder).unwrap();
    let mut names: Vec<_> =
        entries.map(|it| it.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

/// Opens the prompt for writing the verdict, and clears it.
fn asked_where(pty: &mut Pty) -> &mut Pty {
    pty.wait_for("step 1 of 10").press("r").wait_for("✓ correct").press("w").wait_for("Write to");
    pty.press("\x15")
}

#[test]
fn a_file_is_written_before_the_program_ends() {
    let folder = folder();
    let mut pty = iotui(&folder, &["flock.pp"]);
    assert!(asked_where(&mut pty).press("out.txt\rq").ends().success());
    assert!(fs::read_to_string(folder.path().join("out.txt")).unwrap().contains("correct"));
    assert_eq!(names_in(&folder), ["flock.pp", "out.txt"]);
}

#[test]
fn quitting_waits_for_the_reader_of_a_fifo() {
    let folder = folder();
    let fifo = folder.path().join("fifo");
    assert!(std::process::Command::new("mkfifo").arg(&fifo).status().unwrap().success());
    let mut pty = iotui(&folder, &["flock.pp"]);
    asked_where(&mut pty).press("fifo\r").wait_for("this file exists").press("\rq");
    pty.wait_for("still being written");
    assert!(fs::read_to_string(fifo).unwrap().contains("correct"));
    assert!(pty.ends().success());
}

#[test]
fn a_write_that_fails_leaves_the_old_file() {
    let folder = folder();
    fs::write(folder.path().join("out.txt"), "old").unwrap();
    let script = "ulimit -f 0; exec \"$0\" flock.pp";
    let mut pty = Pty::spawn(command(folder.path(), "sh", &["-c", script, IOTUI]), 80, 24);
    asked_where(&mut pty).press("out.txt\r").wait_for("this file exists");
    pty.press("\r").wait_for("File too large");
    assert_eq!(fs::read_to_string(folder.path().join("out.txt")).unwrap(), "old");
    assert_eq!(names_in(&folder), ["flock.pp", "out.txt"]);
}

#[test]
fn a_copy_is_opened_where_it_was_written() {
    for (typed, written) in [("~/mine.pp", "home/mine.pp"), ("-", "-")] {
        let folder = folder();
        fs::create_dir(folder.path().join("home")).unwrap();
        let mut piped = command(folder.path(), "sh", &["-c", "cat flock.pp | \"$0\" -", IOTUI]);
        piped.env("HOME", folder.path().join("home"));
        piped.env("EDITOR", "echo 'assert always q[0] >= 0' >>");
        let mut pty = Pty::spawn(piped, 80, 24);
        pty.wait_for("step 1 of 10").press("e").wait_for("Copy to");
        pty.press(&format!("\x15{typed}\r")).wait_for("step 1 of 11");
        assert!(fs::read_to_string(folder.path().join(written)).unwrap().starts_with(FLOCK));
    }
}

#[test]
fn an_editor_starts_from_a_path_with_spaces() {
    let folder = folder();
    let editor = folder.path().join("my editor (new)");
    fs::write(&editor, "#!/bin/sh\necho \"got $1 and $2\"; read line\n").unwrap();
    fs::set_permissions(&editor, fs::Permissions::from_mode(0o755)).unwrap();
    for quote in ["", "\""] {
        let mut command = command(folder.path(), IOTUI, &["flock.pp"]);
        command.env("EDITOR", format!("{quote}{}{quote} --wait", editor.display()));
        let mut pty = Pty::spawn(command, 80, 24);
        pty.wait_for("step 1 of 10").press("e").wait_for("got --wait and ./flock.pp");
    }
}
