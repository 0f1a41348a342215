//! Draws the pictures in `screenshots/` from the real program: `cargo run --example screenshots`.

mod picture;
#[path = "../../tests/terminal/pty.rs"]
mod pty;

use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use picture::{Painter, Picture};
use portable_pty::CommandBuilder;
use pty::Pty;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");
/// A screen that has not changed for so long is complete.
const QUIET_TIME: Duration = Duration::from_millis(500);

/// Keys to press, and words that are on the screen once they have had their effect.
type Cue<'a> = (&'a str, &'a str);

fn main() -> Result<()> {
    let binary = build()?;
    let folder = Path::new(ROOT).join("screenshots");
    std::fs::create_dir_all(&folder)?;
    let random_firings = " ".repeat(150);
    let stills: [(&str, &str, &str, u16, &[Cue<'_>]); 8] = [
        ("stepping", "flock", "dark", 28, &[("\r   ", "pre*(¬consensus 0), round 2")]),
        (
            "why",
            "flock",
            "dark",
            22,
            &[("\r", "Fixpoint"), ("a3 q[3]\r", "round 4"), ("\r", "Why · 3 q[3]")],
        ),
        (
            "linear-proof",
            "majority",
            "dark",
            28,
            &[("r", "✓ correct"), ("u", "Proof"), ("          ", "move 11 of")],
        ),
        ("graph", "flock-flicker", "light", 37, &[("r", "✗ incorrect"), ("v", "Ending 1 of 1")]),
        ("repair", "flock-unheard", "dark", 18, &[("f", "Enter makes it")]),
        (
            "counterexample",
            "tower-off-by-one",
            "dark",
            24,
            &[("c", "step 0 of"), ("      ", "step 6 of")],
        ),
        ("map", "tower-off-by-one", "light", 22, &[("r", "✗ incorrect"), ("mjjj", "y = 3: every")]),
        (
            "sandbox",
            "approximate-majority",
            "dark",
            22,
            &[("s\x15x=32 y=28\r", "0 firings"), (&random_firings, "150 firings")],
        ),
    ];
    for (name, protocol, theme, rows, cues) in stills {
        let mut pty = open(&binary, protocol, theme, (100, rows));
        cues.iter().for_each(|&cue| play(&mut pty, cue));
        let mut painter = Painter::new(16)?;
        let picture = painter.paint(pty.parser.screen());
        std::fs::write(folder.join(format!("{name}.png")), painter.png(&picture)?)?;
    }
    Ok(std::fs::write(folder.join("explorer.gif"), animation(&binary)?)?)
}

/// From the first step to the verdict, and on to the run that shows it.
fn animation(binary: &Path) -> Result<Vec<u8>> {
    let mut pty = open(binary, "tower-off-by-one", "dark", (100, 24));
    let steps: Vec<String> = (1..=9).map(|step| format!("step {step} of 9")).collect();
    let mut script: Vec<(Cue<'_>, u16)> = vec![
        (("", "step 1 of 10"), 150),
        ((" ", "round 0"), 110),
        ((" ", "round 1"), 110),
        ((" ", "round 2"), 110),
        (("\r", "Fixpoint"), 110),
        ((" ", "round 0"), 110),
        ((" ", "round 1"), 110),
        ((" ", "round 2"), 110),
        (("r", "✗ incorrect"), 400),
        (("c", "step 0 of 9"), 150),
    ];
    script.extend(steps.iter().map(|step| ((" ", step.as_str()), 60)));
    script.extend([(("", "step 9 of 9"), 120), (("m", "against the claim"), 300)]);
    let mut painter = Painter::new(10)?;
    let frames = script.into_iter().map(|(cue, hundredths)| {
        play(&mut pty, cue);
        (painter.paint(pty.parser.screen()), hundredths)
    });
    let frames: Vec<(Picture, u16)> = frames.collect();
    painter.gif(&frames)
}

/// Builds the binary in the profile of this program, and gives its path.
fn build() -> Result<PathBuf> {
    let mut cargo = Command::new(env!("CARGO"));
    // With this example in the build, the library is the one that is compiled already.
    cargo.args(["build", "--bin", "iotui", "--example", "screenshots"]);
    cargo.args((!cfg!(debug_assertions)).then_some("--release"));
    ensure!(cargo.current_dir(ROOT).status()?.success(), "iotui does not build");
    let own = std::env::current_exe()?;
    let profile = own.ancestors().nth(2).context("this program is not in a target folder")?;
    Ok(profile.join("iotui").with_extension(std::env::consts::EXE_EXTENSION))
}

fn open(binary: &Path, protocol: &str, theme: &str, (columns, rows): (u16, u16)) -> Pty {
    let mut command = CommandBuilder::new(binary);
    command.cwd(ROOT);
    command.arg(format!("protocols/{protocol}.pp"));
    command.args(["--theme", theme, "--config", "docs/config.sample.toml"]);
    let mut pty = Pty::spawn(command, columns, rows);
    pty.wait_for("step 1 of");
    pty
}

fn play(pty: &mut Pty, (keys, words): Cue<'_>) {
    pty.press(keys).wait_for(words);
    while pty.read(QUIET_TIME) {}
}
