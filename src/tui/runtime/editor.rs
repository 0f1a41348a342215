//! The user's editor.

use std::env::consts::EXE_SUFFIX;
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
    let command_line = CommandLine::split(&editor, is_program);
    let knows_lines = GO_TO_A_LINE.contains(&command_line.name().as_str());
    let mut command = command_line.command();
    command.args(line.filter(|_| knows_lines).map(|line| format!("+{line}")));
    // A name that starts with a dash or a plus must not pass for an option.
    command.arg(Path::new(".").join(path));
    let status = command.status().with_context(|| format!("Cannot run {editor}"))?;
    ensure!(status.success(), "The editor {editor} failed ({status}). $EDITOR names another.");
    Ok(())
}

fn is_program(path: &str) -> bool {
    Path::new(path).is_file() || Path::new(&format!("{path}{EXE_SUFFIX}")).is_file()
}

/// The value of `$EDITOR`, which may hold flags and quotes, or a bare path with spaces.
#[derive(Debug, PartialEq, Eq)]
struct CommandLine<'a> {
    /// The program's path, if it has spaces and no quotes. No shell could tell where it ends.
    bare_path: Option<&'a str>,
    /// All that follows the bare path, or else the whole line.
    rest: &'a str,
}

impl<'a> CommandLine<'a> {
    /// The bare path is the longest start of the line that has a space and names a program.
    fn split(line: &'a str, is_program: impl Fn(&str) -> bool) -> Self {
        let line = line.trim();
        let ends = line.match_indices(' ').map(|(end, _)| end).chain([line.len()]);
        match ends.skip(1).filter(|&end| is_program(&line[..end])).last() {
            Some(end) => Self { bare_path: Some(&line[..end]), rest: &line[end..] },
            None => Self { bare_path: None, rest: line },
        }
    }

    /// The program and its arguments. Quotes keep a word together, and a backslash is a letter.
    fn words(&self) -> Vec<String> {
        let mut words = Vec::from_iter(self.bare_path.map(String::from));
        let (mut word, mut open_quote) = (None::<String>, None);
        for character in self.rest.chars() {
            match (open_quote, character) {
                (Some(quote), _) if quote == character => open_quote = None,
                (None, _) if character.is_whitespace() => words.extend(word.take()),
                // Within a word, as in `O'Brien`, an apostrophe is a letter.
                (None, '"' | '\'') if character == '"' || word.is_none() => {
                    open_quote = Some(character);
                    word.get_or_insert_default();
                }
                _ => word.get_or_insert_default().push(character),
            }
        }
        words.extend(word);
        words
    }

    /// The program's name, without its folder and its extension.
    fn name(&self) -> String {
        let program = self.words().into_iter().next().unwrap_or_default().to_lowercase();
        let file = program.rsplit(['/', '\\']).next().unwrap_or_default();
        file.split('.').next().unwrap_or_default().into()
    }

    /// On Unix a shell reads the line, as for other programs. The file's name it never reads.
    fn command(&self) -> Command {
        if cfg!(windows) {
            let mut words = self.words().into_iter();
            let mut command = Command::new(words.next().unwrap_or_default());
            command.args(words);
            return command;
        }
        let program = if self.bare_path.is_some() { "\"$0\"" } else { "" };
        let script = format!("{program}{} \"$@\"", self.rest);
        let mut command = Command::new("sh");
        command.args(["-c", &script, self.bare_path.unwrap_or(self.rest)]);
        command
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const VIM: &str = r"C:\Program Files (x86)\Vim\vim.exe";
    const NANO: &str = "/opt/my tools/nano";

    fn split(line: &str) -> CommandLine<'_> {
        CommandLine::split(line, |path| [VIM, NANO, r"C:\Program Files"].contains(&path))
    }

    #[test]
    fn a_path_with_spaces_is_one_word_with_or_without_quotes() {
        for (path, name) in [(VIM, "vim"), (NANO, "nano")] {
            for program in [path.into(), format!("\"{path}\""), format!(" '{path}'")] {
                assert_eq!(split(&program).words(), [path]);
                let with_flags = format!("{program}  -c \"set number\" ");
                assert_eq!(split(&with_flags).words(), [path, "-c", "set number"]);
                assert_eq!(split(&with_flags).name(), name);
            }
        }
    }

    #[test]
    fn other_lines_are_split_at_their_spaces() {
        assert_eq!(split("code --wait"), CommandLine { bare_path: None, rest: "code --wait" });
        assert_eq!(split("emacsclient -a \"\" -t").words(), ["emacsclient", "-a", "", "-t"]);
        assert_eq!(split(r"C:\O'Brien\ed.exe -w").words(), [r"C:\O'Brien\ed.exe", "-w"]);
        assert_eq!(split(r#"C:\"My Tools"\ed"#).words(), [r"C:\My Tools\ed"]);
    }
}
