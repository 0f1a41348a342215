//! The explorer in a real pseudo-terminal.
#![cfg(unix)]

mod files;
mod jobs;
mod pty;

use std::fs;
use std::path::Path;

use portable_pty::{CommandBuilder, ExitStatus, PtySize, native_pty_system};
use pty::Pty;
use tempfile::TempDir;

const IOTUI: &str = env!("CARGO_BIN_EXE_iotui");
const FLOCK: &str = "\
param n = 3
input healthy = q[0], sick = q[1]
output 1: q[n]
predicate sick >= n
q[i] sees q[i] -> q[i+1] for i in 1..n-1
q[i] sees q[n] -> q[n] for i in 0..n-1
";

fn folder() -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("flock.pp"), FLOCK).unwrap();
    folder
}

/// It sees none of the user's settings.
fn command(folder: &Path, program: &str, args: &[&str]) -> CommandBuilder {
    let mut command = CommandBuilder::new(program);
    command.args(args);
    command.cwd(folder);
    command.env("XDG_CONFIG_HOME", folder);
    ["NO_COLOR", "VISUAL", "EDITOR"].into_iter().for_each(|name| command.env_remove(name));
    command
}

fn iotui(folder: &TempDir, args: &[&str]) -> Pty {
    Pty::spawn(command(folder.path(), IOTUI, args), 80, 24)
}

/// The paper's engine needs far longer for this than a test takes.
fn busy(folder: &TempDir) -> Pty {
    let mut pty = iotui(folder, &["flock.pp", "-p", "n=60", "--engine", "conf"]);
    pty.wait_for("step 1 of 10").press("r").wait_for("Esc stop");
    pty
}

impl Pty {
    fn signal(&mut self, name: &str) -> &mut Self {
        let kill = format!("kill -{name} {}", self.child.process_id().unwrap());
        assert!(std::process::Command::new("sh").args(["-c", &kill]).status().unwrap().success());
        self
    }

    /// Waits until the terminal is as a new one: its screen, cursor, mouse and line discipline.
    #[track_caller]
    fn wait_until_restored(&mut self) -> &mut Self {
        let fresh = native_pty_system().openpty(PtySize::default()).unwrap();
        let cooked = fresh.master.get_termios().unwrap().local_flags;
        self.wait_until("restored terminal", |pty| {
            let screen = pty.parser.screen();
            !screen.alternate_screen()
                && !screen.hide_cursor()
                && !screen.bracketed_paste()
                && screen.mouse_protocol_mode() == vt100::MouseProtocolMode::None
                && pty.master.get_termios().is_none_or(|modes| modes.local_flags == cooked)
        })
    }

    #[track_caller]
    fn ends(&mut self) -> ExitStatus {
        self.wait_until("end", |pty| pty.child.try_wait().unwrap().is_some());
        self.wait_until_restored().child.wait().unwrap()
    }
}

#[test]
fn it_steps_resizes_and_quits() {
    let folder = folder();
    let mut pty = iotui(&folder, &["flock.pp"]);
    pty.wait_for("step 1 of 10").press("  ").wait_for("post*(I), round 1");
    assert!(pty.parser.screen().alternate_screen());
    pty.resize(20, 5).wait_for("Too small").resize(120, 40).wait_for("5 rules");
    assert!(pty.press("r").wait_for("✓ correct").press("q").ends().success());
}

#[test]
fn a_save_reloads_in_place_also_by_renaming() {
    let folder = folder();
    let (path, draft) = (folder.path().join("flock.pp"), folder.path().join("draft"));
    let mut pty = iotui(&folder, &["flock.pp"]);
    pty.wait_for("step 1 of 10").press("r").wait_for("✓ correct");
    fs::write(&path, FLOCK.replace("predicate", "predicat")).unwrap();
    pty.wait_for("waiting for the file to be saved");
    fs::write(&draft, FLOCK.replace("sick >= n", "sick >= n + 1")).unwrap();
    fs::rename(draft, path).unwrap();
    pty.wait_for("✗ incorrect: it claims sick >= n + 1");
}

#[test]
fn the_editor_gets_the_terminal_and_every_key() {
    let folder = folder();
    let script = "echo editing; read line; echo \"$line\" >> \"$1\"";
    fs::write(folder.path().join("editor"), script).unwrap();
    let mut command = command(folder.path(), IOTUI, &["flock.pp"]);
    command.env("EDITOR", "sh editor");
    let mut pty = Pty::spawn(command, 80, 24);
    pty.wait_for("step 1 of 10").press("e").wait_for("editing").wait_until_restored();
    pty.press("assert always q[0] >= 0\n").wait_for("step 1 of 11");
}

#[test]
fn ctrl_z_gives_the_terminal_back_until_the_process_goes_on() {
    let folder = folder();
    let mut pty = iotui(&folder, &["flock.pp"]);
    pty.wait_for("step 1 of 10").press(" ").wait_for("round 0").press("\x1a").wait_until_restored();
    // The first signal may come before the process has stopped.
    pty.wait_until("resumption", |pty| {
        pty.parser.screen().alternate_screen()
            || pty.signal("CONT").parser.screen().alternate_screen()
    });
    assert!(pty.wait_for("round 0").wait_for("q quit").press("q").ends().success());
}

#[test]
fn keys_are_answered_during_long_work_and_esc_stops_it() {
    let folder = folder();
    let mut pty = busy(&folder);
    pty.press("?").wait_for("this help").press("?").wait_for("Esc stop");
    pty.press("\x1b").wait_for("Stopped.").press("\t").wait_for("q quit");
}

#[test]
fn q_ctrl_c_and_sigterm_end_long_work() {
    let folder = folder();
    assert!(busy(&folder).press("q").ends().success());
    assert!(busy(&folder).press("\x03").ends().success());
    assert!(busy(&folder).signal("TERM").ends().signal().is_some());
}

#[test]
fn the_picker_lists_the_files_here() {
    let folder = folder();
    iotui(&folder, &[])
        .wait_for("flock.pp")
        .wait_for("epidemic")
        .press("\r")
        .wait_for("step 1 of 10");
}

#[test]
fn a_protocol_can_come_from_a_pipe() {
    let folder = folder();
    let piped = command(folder.path(), "sh", &["-c", "cat flock.pp | \"$0\" -", IOTUI]);
    assert!(
        Pty::spawn(piped, 80, 24)
            .wait_for("step 1 of 10")
            .press("r")
            .wait_for("correct")
            .press("q")
            .ends()
            .success()
    );
}

#[test]
fn the_settings_change_keys_and_glyphs_and_their_mistakes_are_named() {
    let folder = folder();
    let path = folder.path().join("iotui/config.toml");
    fs::create_dir(folder.path().join("iotui")).unwrap();
    fs::write(&path, "ascii = true\n[keys]\nrun = 'v'\n").unwrap();
    iotui(&folder, &["flock.pp"]).wait_for("v run all").press("v").wait_for("v correct");
    fs::write(&path, "ascii = true\nthem = 'dark'\n").unwrap();
    let mut pty = Pty::spawn(command(folder.path(), IOTUI, &["flock.pp"]), 200, 24);
    assert_eq!(pty.wait_for("config.toml:2: there is no setting `them`").ends().exit_code(), 2);
}

#[test]
fn no_color_keeps_the_selection_visible() {
    let folder = folder();
    let mut command = command(folder.path(), IOTUI, &["flock.pp"]);
    command.env("NO_COLOR", "1");
    let mut pty = Pty::spawn(command, 80, 24);
    let screen = pty.wait_for("3 minterms").parser.screen();
    let cells =
        || (0..24).flat_map(|row| (0..80).filter_map(move |column| screen.cell(row, column)));
    assert!(cells().all(|cell| cell.fgcolor() == vt100::Color::Default));
    assert!(cells().any(vt100::Cell::inverse));
}

#[test]
fn a_missing_file_is_an_error_and_no_terminal_means_check() {
    let folder = folder();
    assert_eq!(iotui(&folder, &["nothing.pp"]).wait_for("no such file").ends().exit_code(), 2);
    let run = |args: &[&str]| {
        std::process::Command::new(IOTUI).args(args).current_dir(&folder).output().unwrap()
    };
    assert_eq!(run(&["flock.pp"]), run(&["check", "flock.pp"]));
    assert_eq!(run(&[]).status.code(), Some(2));
}
