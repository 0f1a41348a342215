//! The Transitions pane.

use std::collections::BTreeSet;

use ratatui::layout::Rect;

use crate::protocol::{RuleId, Shape, WrittenRule};
use crate::report::page::Tone;
use crate::report::words::counted;
use crate::tui::component::VerdictState;
use crate::tui::screens::steps::statements::statements;
use crate::tui::screens::steps::trace::TraceRow;
use crate::tui::screens::steps::{StepsPane, StepsScreen};
use crate::tui::theme::Theme;
use crate::tui::widgets::canvas::Canvas;
use crate::tui::widgets::list::List;
use crate::tui::widgets::rows::{Entry, SIGN};
use crate::tui::widgets::rules::RuleLines;
use crate::tui::widgets::text::{Spans, gap};

/// In a pane of so many rows, a long list of rules has a heading for each statement. Rules over
/// fields say little without theirs, and get it sooner.
const ROWS_FOR_HEADINGS: u16 = 12;
const ROWS_FOR_FIELD_HEADINGS: u16 = 5;
const LINES_OF_A_STATEMENT: usize = 4;
/// A statement is marked as no observation if one of its first rules is none.
const RULES_FOR_A_SIGN: usize = 2_000;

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
    let (theme, document, protocol) = (canvas.theme, &screen.document, &screen.document.protocol);
    let framed = canvas.frame(StepsPane::Transitions, area, "Transitions", "");
    if protocol.rules.is_empty() {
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
    let columns = framed.row_width().saturating_sub(SIGN);
    let lines = RuleLines::new(theme, document, columns);
    let entry = |id: RuleId| {
        let (sign_tone, mark, tone) = match protocol.rule(id).shape() {
            _ if marked.contains(&id) => (Tone::New, "●", Tone::New),
            _ if document.is_dead(id) => (Tone::Warning, "✗", Tone::Faint),
            Shape::General => (Tone::Warning, "◆", Tone::Plain),
            Shape::Idle | Shape::Observation(_) => (Tone::Plain, " ", Tone::Plain),
        };
        Entry { heading: None, sign: theme.span(sign_tone, mark), rows: lines.of(id, tone) }
    };
    if screen.shows_statements() {
        let statements = statements(protocol);
        let mut list = List::new(statements.len());
        list.cursor = screen.selected_statement(&statements);
        canvas.record_second_form(true);
        return canvas.tall_list(&framed, framed.inner, &list, |at, _| {
            let rules = || statements[at].clone().map(RuleId::new);
            let first = RuleId::new(statements[at].start);
            let Some(written) = protocol.written.rule(first) else { return entry(first) };
            let is_general = |&id: &RuleId| protocol.rule(id).shape() == Shape::General;
            let telling = marked
                .range(first..)
                .next()
                .copied()
                .filter(|id| written.rules.contains(&id.index()));
            let telling = telling.or_else(|| rules().take(RULES_FOR_A_SIGN).find(is_general));
            let sign = telling.map_or(gap(1), |id| entry(id).sign);
            Entry { heading: None, sign, rows: as_written(theme, written, columns) }
        });
    }
    let list = &screen.transitions;
    let has_headings = protocol.fields.is_some() && framed.inner.height >= ROWS_FOR_FIELD_HEADINGS
        || framed.inner.height >= ROWS_FOR_HEADINGS
            && protocol.rules.len() > framed.inner.height.into();
    let written = |position| protocol.written.rule(RuleId::new(list.item(position)));
    canvas.tall_list(&framed, framed.inner, list, |position, is_first| {
        let starts = |own: &&WrittenRule| is_first || !own.rules.contains(&list.item(position - 1));
        let heading = written(position).filter(|_| has_headings).filter(starts).map(|own| {
            vec![
                theme.span(Tone::Strong, title(own)),
                theme.span(Tone::Faint, format!("  {}", own.text)),
            ]
        });
        Entry { heading, ..entry(RuleId::new(list.item(position))) }
    });
}

/// `line 9, 120 rules`.
fn title(written: &WrittenRule) -> String {
    format!("line {}, {}", written.line, counted(written.rules.len(), "rule"))
}

/// A statement's name and what it gave, and under that the start of its text.
fn as_written(theme: Theme, written: &WrittenRule, columns: usize) -> Vec<Spans> {
    let name = written.name.as_ref().map(|name| theme.span(Tone::Strong, format!("{name}  ")));
    let head = name.into_iter().chain([theme.span(Tone::Faint, title(written))]).collect();
    let text = theme.paragraph(Tone::Plain, &written.text, columns as u16);
    let text = theme.clip_lines(text, LINES_OF_A_STATEMENT, columns as u16);
    [head].into_iter().chain(text.into_iter().map(|line| line.spans)).collect()
}
