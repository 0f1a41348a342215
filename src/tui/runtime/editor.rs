//! The user's editor.

use std::path::Path;
use std::process::Command;

use anyhow::{Context, ensure};

/// These take `+LINE` before the file.
const GO_TO_A_LINE: &[&str] =
    &["vi", "vim", "nvim", "nano", "pico", "emacs", "emacsclient", "micro", "kak", "hx", "joe"];
const FALLBACK: &str = if cfg!(windows) { "notepad" } else { "vi" };

/// Runs `$VISUAL` or `$EDITOR` on a file, and waits for it.
pub fn edit(path: &Path, line: Option<usize>) -> anyhow::Result<()> {
    let named = |variable| std::env::var(variable).ok().filter(|value| !value.trim().is_empty());
    let editor = named("VISUAL").or_else(|| named("EDITOR")).unwrap_or_else(|| FALLBACK.into());
    let program = editor.split_whitespace().next().and_then(|first| Path::new(first).file_stem());
    let knows_lines = GO_TO_A_LINE.iter().any(|known| program == Some(known.as_ref()));
    let mut command = command(&editor);
    command.args(line.filter(|_| knows_lines).map(|line| format!("+{line}")));
    // A name that starts with a dash or a plus must not pass for an option.
    command.arg(Path::new(".").join(path));
    let status = command.status().with_context(|| format!("Cannot run {editor}"))?;
    ensure!(status.success(), "The editor {editor} failed ({status}). $EDITOR names another.");
    Ok(())
}

/// The variable may hold flags and quotes, so a shell reads it. The file's name it never reads.
fn command(editor: &str) -> Command {
    if cfg!(windows) {
        let mut words = editor.split_whitespace();
        let mut command = Command::new(words.next().unwrap_or(FALLBACK));
        command.args(words);
        return command;
    }
    let mut command = Command::new("sh");
    command.args(["-c", &format!("{editor} \"$@\""), editor]);
    command
}
