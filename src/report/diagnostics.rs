//! A diagnostic as toned lines, laid out as a compiler prints it, for the explorer.

use unicode_width::UnicodeWidthStr;

use super::page::{Phrase, Tone};
use crate::diagnostic::{Diagnostic, Severity, printable};

/// One line of a diagnostic.
pub struct DiagnosticLine {
    pub phrase: Phrase,
    /// False for an excerpt and its underline, which would part if they were wrapped.
    pub may_wrap: bool,
}

/// The message, the place with its excerpt underlined, and the help. `file` names the text of a
/// diagnostic that has no origin of its own.
pub fn lines(diagnostic: &Diagnostic, file: &str) -> Vec<DiagnosticLine> {
    let prose = |phrase| DiagnosticLine { phrase, may_wrap: true };
    let fixed = |phrase| DiagnosticLine { phrase, may_wrap: false };
    let (tone, severity) = match diagnostic.severity {
        Severity::Error => (Tone::Bad, "error"),
        Severity::Warning => (Tone::Warning, "warning"),
        Severity::Note => (Tone::Warning, "note"),
    };
    let message = Tone::Strong.text(format!(": {}", diagnostic.message));
    let mut lines = vec![prose(vec![tone.text(severity), message])];

    let origin = printable(diagnostic.origin.as_deref().unwrap_or(file));
    let digits = diagnostic.place.as_ref().map_or(1, |place| place.line.to_string().len());
    let margin = " ".repeat(digits);
    let bar = Tone::Faint.text(format!("{margin} |"));
    if let Some(place) = &diagnostic.place {
        let indent = " ".repeat(place.excerpt[..place.underline.start].width());
        let carets = "^".repeat(place.excerpt[place.underline.clone()].width().max(1));
        let position = format!("{margin}--> {origin}:{}:{}", place.line, place.column);
        let number = Tone::Faint.text(format!("{} |", place.line));
        lines.extend([
            fixed(vec![Tone::Faint.text(position)]),
            fixed(vec![bar.clone()]),
            fixed(vec![number, Tone::Plain.text(format!(" {}", place.excerpt))]),
            fixed(vec![bar.clone(), tone.text(format!(" {indent}{carets}"))]),
        ]);
    } else if !origin.is_empty() {
        lines.push(fixed(vec![Tone::Faint.text(format!("{margin}--> {origin}"))]));
    }
    if let Some(help) = &diagnostic.help {
        let label = Tone::Accent.text(format!("{margin} = help"));
        lines.extend([fixed(vec![bar]), prose(vec![label, Tone::Plain.text(format!(": {help}"))])]);
    }
    lines
}

/// A warning in one sentence that starts with its line.
pub fn in_brief(warning: &Diagnostic) -> Phrase {
    let place =
        warning.place.as_ref().map_or("Note".into(), |place| format!("Line {}", place.line));
    vec![Tone::Warning.text(place), Tone::Plain.text(format!(": {}.", warning.message))]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::load::{Overrides, Source};
    use crate::report::page::plain;

    #[test]
    fn the_lines_are_those_that_the_command_line_prints() {
        let texts = [
            "states aa, b\ninput x = aa\naa sees b -> ab",
            "states \"界 | :\", b\ninput x = b\n\n\n\n\n\n\n\n\n\"界 | :\" sees\tzz -> b",
            "input x = a\na ->",
            "",
        ];
        for text in texts {
            let source = Source::new("test", text);
            let diagnostics = source.load(&Overrides::default()).diagnostics;
            let ours = lines(&diagnostics[0], "test").into_iter();
            let ours: String =
                ours.map(|line| plain(&line.phrase).trim_end().to_owned() + "\n").collect();
            assert_eq!(ours, source.render(&diagnostics[..1], false));
        }
    }
}
