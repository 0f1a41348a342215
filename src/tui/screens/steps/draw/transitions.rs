//! The Transitions pane.

use std::collections::BTreeSet;

use ratatui::layout::Rect;

use crate::protocol::{RuleId, Shape};
use crate::report::page::Tone;
use crate::tui::component::VerdictState;
use crate::tui::screens::steps::row::TraceRow;
use crate::tui::screens::steps::{StepsPane, StepsScreen};
use crate::tui::widgets::canvas::Canvas;
use crate::tui::widgets::rows::{Entry, SIGN};
use crate::tui::widgets::rules::RuleLines;

/// The rules behind what the Constraint pane shows, and the legend that says why they are marked.
fn highlighted(screen: &StepsScreen, verdict: &VerdictState) -> (BTreeSet<RuleId>, &'static str) {
    let trace = &screen.trace;
    if let (TraceRow::Verdict, Some(findings)) = (trace.row(), verdict.findings()) {
        let witnesses = findings.witnesses(&screen.document.protocol);
        let routes = witnesses.iter().take(1).flat_map(|(_, evidence)| &evidence.routes);
        let runs = routes.flat_map(|route| [&route.run, &route.cycle]);
        return (runs.flat_map(|run| &run.steps).map(|step| step.rule).collect(), "in the run");
    }
    let listing = trace.current_listing().filter(|_| trace.marks_new_minterms());
    (listing.map(|listing| listing.view.rules()).unwrap_or_default(), "added a minterm")
}

pub fn draw(canvas: &mut Canvas<'_>, area: Rect, screen: &StepsScreen, verdict: &VerdictState) {
    let (theme, document) = (canvas.theme, &screen.document);
    let framed = canvas.frame(StepsPane::Transitions, area, "Transitions", "");
    if document.protocol.rules.is_empty() {
        return canvas.note(framed.inner, "There are no rules.");
    }
    let (marked, why) = highlighted(screen, verdict);
    if !marked.is_empty() {
        let legend = vec![theme.span(Tone::New, "●"), theme.span(Tone::Faint, format!(" {why}"))];
        canvas.caption(&framed, legend);
    } else if document.general_rule.is_some() {
        let legend =
            vec![theme.span(Tone::Warning, "◆"), theme.span(Tone::Faint, " not an observation")];
        canvas.caption(&framed, legend);
    }
    let lines = RuleLines::new(theme, document, framed.row_width().saturating_sub(SIGN));
    canvas.tall_list(&framed, framed.inner, &screen.transitions, |position, _| {
        let id = RuleId::new(screen.transitions.item(position));
        let rule = document.protocol.rule(id);
        let (sign_tone, mark, tone) = match rule.shape() {
            _ if marked.contains(&id) => (Tone::New, "●", Tone::New),
            _ if document.is_dead(id) => (Tone::Warning, "✗", Tone::Faint),
            Shape::General => (Tone::Warning, "◆", Tone::Plain),
            Shape::Idle | Shape::Observation(_) => (Tone::Plain, " ", Tone::Plain),
        };
        Entry { heading: None, sign: theme.span(sign_tone, mark), rows: lines.of(id, tone) }
    });
}
