//! The top line: what is open, where the user is, and the verdict once it is known.

use ratatui::layout::{Margin, Rect};

use crate::report::page::Tone;
use crate::report::words::{self, counted};
use crate::report::{altered, verdict};
use crate::tui::app::App;
use crate::tui::session::Session;
use crate::tui::theme::Theme;
use crate::tui::widgets::canvas::{Canvas, take_left};
use crate::tui::widgets::text::{Spans, gap, width};

/// The title keeps so many columns, if only for the mark that it is cut.
const SHORTEST_TITLE: usize = 1;

pub fn draw(canvas: &mut Canvas<'_>, area: Rect, app: &App) {
    let (theme, mut area) = (canvas.theme, area.inner(Margin::new(1, 0)));
    let session =
        app.session.as_ref().filter(|_| !app.diagnostics.has_errors() && app.picker.is_none());
    let Some(session) = session else {
        let name = app.subject.as_ref().filter(|_| app.picker.is_none());
        let about = name.map_or("choose a protocol to explore".into(), |it| it.location.name());
        let spans =
            vec![theme.span(Tone::Strong, "iotui"), theme.span(Tone::Faint, format!(" · {about}"))];
        return canvas.line(area, spans);
    };
    let right = status(theme, session);
    let room = usize::from(area.width).saturating_sub(width(&right) + 2).max(SHORTEST_TITLE);
    canvas.line(take_left(&mut area, room), about(theme, session, room));
    canvas.line(area, [vec![gap(2)], right].concat());
}

/// As many facts as there is room for, the first the most important.
fn about(theme: Theme, session: &Session, room: usize) -> Spans {
    let (document, protocol) = (&session.document, &session.document.protocol);
    let warnings = document.warnings.diagnostics.len();
    let class = if document.general_rule.is_none() { "" } else { "not " };
    let facts = [
        (Tone::Warning, altered::without(&document.labels_switched_off()).unwrap_or_default()),
        (Tone::Plain, words::parameters(&protocol.parameters)),
        (Tone::Warning, if warnings > 0 { counted(warnings, "warning") } else { String::new() }),
        (Tone::Faint, format!("{class}immediate observation")),
        (Tone::Faint, counted(protocol.states.len(), "state")),
        (Tone::Faint, counted(protocol.rules.len(), "rule")),
    ];
    let mut spans = vec![theme.span(Tone::Strong, &protocol.title)];
    for (tone, fact) in facts.into_iter().filter(|(_, fact)| !fact.is_empty()) {
        let more = [theme.span(Tone::Faint, " · "), theme.span(tone, fact)];
        if width(&spans) + width(&more) > room {
            break;
        }
        spans.extend(more);
    }
    spans
}

/// Whether rules are switched off, the verdict if it is known, and where the user is.
fn status(theme: Theme, session: &Session) -> Spans {
    let mut spans = Spans::new();
    if !session.document.switched_off.is_empty() {
        spans.extend([theme.span(Tone::Warning, "altered"), theme.span(Tone::Faint, " · ")]);
    }
    if let Some(findings) = session.verdict.findings() {
        spans.extend(theme.spans(&verdict::status(&session.document.protocol, findings)));
        spans.push(theme.span(Tone::Faint, " · "));
    }
    spans.push(theme.span(Tone::Plain, session.screens.shown().place()));
    spans
}
