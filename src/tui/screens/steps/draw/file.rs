//! The protocol's file, in room that the other panes do not need.

use ratatui::layout::Rect;

use crate::report::page::Tone;
use crate::tui::component::ProtocolScreen;
use crate::tui::screens::steps::StepsScreen;
use crate::tui::widgets::canvas::Canvas;
use crate::tui::widgets::regions::Pane;
use crate::tui::widgets::text::gap;

/// The pane is only to look at, so it is none of those that the keys go to.
#[derive(Clone, Copy, PartialEq, Eq)]
struct FilePane;

impl Pane for FilePane {
    const ALL: &[Self] = &[Self];
    const MAIN: Self = Self;
}

/// The lines around that of the selected rule.
pub fn draw(canvas: &mut Canvas<'_>, area: Rect, screen: &StepsScreen) {
    let (theme, document) = (canvas.theme, &screen.document);
    let framed = canvas.frame(FilePane, area, "File", "");
    let selected = screen.rule_in_view().and_then(|rule| Some(document.line_of(rule)?.0));
    let (lines, height) = (document.line_count(), usize::from(framed.inner.height));
    let top = selected.unwrap_or(0).saturating_sub(height / 2 + 1);
    let digits = lines.to_string().len();
    canvas.page(&framed, framed.inner, (top, lines), |at| {
        let text = document.line(at + 1).unwrap_or_default();
        let tone = match text {
            _ if selected == Some(at + 1) => Tone::Strong,
            text if text.trim_start().starts_with('#') => Tone::Faint,
            _ => Tone::Plain,
        };
        // A line can be megabytes long.
        let shown: String = text.chars().take(area.width.into()).collect();
        let mut spans = theme.right(Tone::Faint, (at + 1).to_string(), digits);
        spans.extend([gap(2), theme.span(tone, shown.replace('\t', "    "))]);
        spans
    });
}
