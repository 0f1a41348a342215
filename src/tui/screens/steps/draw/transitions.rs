//! The Transitions pane.

use std::collections::BTreeSet;

use ratatui::layout::Rect;

use crate::analysis::Cause;
use crate::protocol::{RuleId, Shape};
use crate::report::page::Tone;
use crate::tui::component::VerdictState;
use crate::tui::screens::steps::row::TraceRow;
use crate::tui::screens::steps::{StepsPane, StepsScreen};
use crate::tui::widgets::canvas::Canvas;
use crate::tui::widgets::rules::{self, RuleWidths, SIGN};
use crate::tui::widgets::text::gap;

/// The columns that `  line 1234` needs, with some to spare.
const LINE_NUMBER: usize = 12;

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
    let causes = listing.iter().flat_map(|listing| &listing.view.rows).map(|row| row.cause);
    let rules =
        causes.filter_map(|cause| if let Cause::Rule(rule) = cause { Some(rule) } else { None });
    (rules.collect(), "added a minterm")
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
    let RuleWidths { text: text_width, name: name_width } = rules::widths(document);
    let text_width = text_width + 2;
    let room = framed.row_width().saturating_sub(SIGN + text_width);
    canvas.list(&framed, framed.inner, &screen.transitions, |item| {
        let (id, rule) = (RuleId::new(item), &document.protocol.rules[item]);
        let (sign_tone, mark, tone) = match rule.shape() {
            _ if marked.contains(&id) => (Tone::New, "●", Tone::New),
            _ if document.is_dead(id) => (Tone::Warning, "✗", Tone::Faint),
            Shape::General => (Tone::Warning, "◆", Tone::Plain),
            Shape::Idle | Shape::Observation(_) => (Tone::Plain, "", Tone::Plain),
        };
        let mut spans = theme.left(sign_tone, mark, SIGN);
        // Rules that are cut would all look alike without their names.
        let is_cut = SIGN + theme.width(document.rule_text(id)) > framed.row_width();
        if let Some(name) = rule.name.as_ref().filter(|_| is_cut) {
            spans.push(theme.span(Tone::Faint, format!("{name} ")));
        }
        spans.push(theme.span(tone, document.rule_text(id)));
        let line = rule
            .line
            .filter(|_| room >= name_width + LINE_NUMBER)
            .map(|line| format!("  line {line}"));
        if room >= name_width && (name_width > 0 || line.is_some()) {
            spans.push(gap(text_width.saturating_sub(theme.width(document.rule_text(id))).max(1)));
            spans.extend(theme.left(Tone::Faint, rule.name.as_deref().unwrap_or(""), name_width));
            spans.extend(line.map(|line| theme.span(Tone::Faint, line)));
        }
        spans
    });
}
