//! The protocol's file: one line of it, or the Source pane with all of it.

use ratatui::layout::Rect;

use crate::protocol::RuleId;
use crate::report::page::Tone;
use crate::tui::document::Document;
use crate::tui::screens::player::{PlayerPane, PlayerScreen};
use crate::tui::theme::Theme;
use crate::tui::widgets::canvas::Canvas;
use crate::tui::widgets::text::Spans;

/// `line 15 │ climb: ...`, with `label` for the first word. A rule without a line stands for itself.
pub fn quoted(theme: Theme, document: &Document, label: &str, rule: RuleId, columns: u16) -> Spans {
    let (label, text) = match document.line_of(rule) {
        None => ("rule".into(), document.rule_text(rule).into()),
        Some((line, text)) => {
            let words: Vec<_> = text.split_whitespace().take(columns.into()).collect();
            (format!("{label} {line}"), words.join(" "))
        }
    };
    vec![theme.span(Tone::Faint, label + " │ "), theme.span(Tone::New, text)]
}

/// The file, with the selected rule's line under the cursor and the lines of the causes marked.
pub fn draw(canvas: &mut Canvas<'_>, area: Rect, screen: &PlayerScreen) {
    let (theme, document) = (canvas.theme, &screen.document);
    let framed = canvas.frame(PlayerPane::Source, area, "Source", "");
    let causes = screen.playback().iter().flat_map(|it| it.causes()).collect::<Vec<_>>();
    let blamed = causes.iter().filter_map(|cause| document.line_of(cause.firing()?.rule));
    let blamed: Vec<usize> = blamed.map(|(line, _)| line).collect();
    let (count, current) = (document.line_count(), screen.source_line());
    let digits = count.to_string().len();
    canvas.rows(&framed, framed.inner, count, Some(current), |at| {
        let text = document.line(at + 1).unwrap_or_default();
        let text: String = text.chars().take(area.width.into()).collect();
        let tone = match text.trim_start() {
            comment if comment.starts_with('#') => Tone::Faint,
            _ if at == current => Tone::New,
            _ => Tone::Plain,
        };
        let mark = if blamed.contains(&(at + 1)) { " ✗ " } else { "   " };
        let rest = vec![theme.span(Tone::Bad, mark), theme.span(tone, text.replace('\t', "    "))];
        [theme.right(Tone::Faint, (at + 1).to_string(), digits), rest].concat()
    });
}
