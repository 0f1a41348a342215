//! The top line: what is open, where the user is, and the verdict once it is known.

use ratatui::layout::{Margin, Rect};

use super::canvas::{Canvas, take_left};
use super::text::{Spans, gap, width};
use crate::analysis::Findings;
use crate::protocol::Protocol;
use crate::report::words::{self, counted};
use crate::tui::app::session::Session;
use crate::tui::keymap::Screen;
use crate::tui::theme::{Theme, Tone};

pub fn draw(canvas: &mut Canvas<'_>, area: Rect) {
    let (app, theme, mut area) = (canvas.app, canvas.theme, area.inner(Margin::new(1, 0)));
    let session = app.session.as_ref().filter(|_| app.errors.is_none() && app.picker.is_none());
    let Some(session) = session else {
        let name = app.subject.as_ref().filter(|_| app.picker.is_none());
        let about = name.map_or("choose a protocol to explore".into(), |it| it.location.name());
        let spans =
            vec![theme.span(Tone::Strong, "iotui"), theme.span(Tone::Faint, format!(" · {about}"))];
        return canvas.line(area, spans);
    };
    let right = status(theme, session);
    let room = usize::from(area.width).saturating_sub(width(&right) + 2);
    canvas.line(take_left(&mut area, room), about(theme, session, room));
    canvas.line(area, [vec![gap(2)], right].concat());
}

/// As many facts as there is room for, the first the most important.
fn about(theme: Theme, session: &Session, room: usize) -> Spans {
    let (document, protocol) = (&session.document, &session.document.protocol);
    let warnings = document.warnings.diagnostics.len();
    let class = if document.general_rule.is_none() { "" } else { "not " };
    let facts = [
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

fn status(theme: Theme, session: &Session) -> Spans {
    let (at, steps) = (session.steps.place.chapter, session.steps.verdict_chapter());
    let place = match session.screen {
        Screen::Counterexample => "counterexample".into(),
        Screen::Map => "map".into(),
        Screen::Sandbox => "sandbox".into(),
        _ if at < steps => format!("step {} of {steps}", at + 1),
        _ => if at == steps { "verdict" } else { "query" }.into(),
    };
    let verdict = session.findings().map(|findings| {
        let protocol = &session.document.protocol;
        let holds = verdict_holds(protocol, findings);
        let word = format!("{} {}", mark(holds), findings.verdict(protocol).word());
        let mut spans = vec![theme.span(Tone::of_truth(holds), word)];
        if holds != Some(false) && findings.all_hold(protocol) == Some(false) {
            spans.push(theme.span(Tone::Bad, ", an assertion fails"));
        }
        spans.push(theme.span(Tone::Faint, " · "));
        spans
    });
    [verdict.unwrap_or_default(), vec![theme.span(Tone::Plain, place)]].concat()
}

/// Whether the verdict's word is good news.
pub fn verdict_holds(protocol: &Protocol, findings: &Findings) -> Option<bool> {
    match findings.outputs {
        Some(_) => {
            findings.answers(protocol).next().and_then(|(asked, answer)| answer.holds(asked))
        }
        None => findings.all_hold(protocol),
    }
}

pub fn mark(holds: Option<bool>) -> &'static str {
    holds.map_or("?", |holds| if holds { "✓" } else { "✗" })
}
