//! The Constraint pane at the end of the steps: the verdict, and why.

use ratatui::layout::Rect;
use ratatui::text::Line;

use super::{invitation, proof};
use crate::analysis::Findings;
use crate::report::page::{Block, Tone};
use crate::report::{diagnostics, evidence, verdict};
use crate::tui::component::VerdictState;
use crate::tui::keymap::Action;
use crate::tui::screens::steps::{StepsPane, StepsScreen};
use crate::tui::widgets::canvas::Canvas;
use crate::tui::widgets::page;
use crate::tui::widgets::text::hanging;

/// About so many lines go to one answer, so that a long formula hides no other.
const MOST_LINES: usize = 3;
const MOST_WARNINGS: usize = 3;

pub fn draw(canvas: &mut Canvas<'_>, area: Rect, screen: &StepsScreen, verdict: &VerdictState) {
    let framed = canvas.frame(StepsPane::Constraint, area, "Constraint", "Verdict");
    let findings = match verdict {
        VerdictState::Known(findings) => findings,
        VerdictState::Wanted => return canvas.note(framed.inner, "Checking…"),
        VerdictState::Unasked if screen.document.asks_something() => {
            let text = format!("Stopped. {} goes on.", canvas.key(Action::Run));
            return canvas.note(framed.inner, text);
        }
        VerdictState::Unasked => {
            let text =
                "The file asks nothing. Give it an output line or an assertion, or type a query.";
            return canvas.note(framed.inner, text);
        }
    };
    let invitations = [
        verdict.has_runs().then(|| invitation(canvas)),
        screen.has_proof().then(|| proof::invitation(canvas)),
    ];
    let invitations: Vec<_> = invitations.into_iter().flatten().collect();
    canvas.caption(&framed, invitations.join(&canvas.theme.span(Tone::Faint, " · ")));
    let lines = lines(canvas, screen, findings, framed.inner);
    canvas.text(&framed, framed.inner, screen.verdict_top, &lines);
}

/// The answers, the runs of the first witness, what is proved, the first warnings, and the steps
/// that the verdict rests on.
fn lines(
    canvas: &Canvas<'_>,
    screen: &StepsScreen,
    findings: &Findings,
    Rect { width: columns, height, .. }: Rect,
) -> Vec<Line<'static>> {
    let document = &screen.document;
    let (theme, protocol) = (canvas.theme, &document.protocol);
    let mut lines = Vec::new();
    for answer in verdict::answers_in_brief(protocol, findings) {
        let spans = theme.clip(theme.spans(&answer), MOST_LINES * usize::from(columns));
        lines.extend(hanging(spans, columns));
    }
    let (after_answers, mut below) = (lines.len(), Vec::new());
    if let Some(&(question, found)) = findings.witnesses(protocol).first() {
        below.extend(evidence::runs_in_brief(protocol, question, found));
    }
    if let Some(proved) = verdict::what_is_proved(protocol, findings) {
        below.extend([Block::Gap, Tone::Faint.paragraph(proved)]);
    }
    lines.extend(page::lines(theme, document, &below, columns));
    for warning in document.warnings.diagnostics.iter().take(MOST_WARNINGS) {
        lines.extend(hanging(theme.spans(&diagnostics::in_brief(warning)), columns));
    }
    let hidden = document.warnings.diagnostics.len().saturating_sub(MOST_WARNINGS);
    if hidden > 0 {
        let text = format!("… {hidden} more; {} lists them.", canvas.key(Action::Diagnostics));
        lines.extend(theme.paragraph(Tone::Faint, text, columns));
    }
    if screen.has_proof() {
        let rows = usize::from(height).saturating_sub(lines.len() + 1);
        let outline = proof::outline(theme, screen, findings, (columns, rows));
        // The run of a failure, and a warning, are more urgent than the proof.
        let is_plain =
            findings.all_hold(protocol) == Some(true) && document.warnings.diagnostics.is_empty();
        let at = if is_plain { after_answers } else { lines.len() };
        let is_followed = lines.get(at).is_some_and(|line| line.width() > 0);
        let below = is_followed.then(Line::default);
        lines.splice(at..at, [Line::default()].into_iter().chain(outline).chain(below));
    }
    lines
}
