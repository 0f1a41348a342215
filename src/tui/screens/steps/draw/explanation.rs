//! The sentences under the minterms: why a row is there, and what a finished step shows.

use ratatui::text::Line;

use super::invitation;
use crate::analysis::{Findings, ProofStep};
use crate::report::page::Tone;
use crate::report::steps;
use crate::tui::screens::steps::StepsScreen;
use crate::tui::screens::steps::row::{SetRow, Stage};
use crate::tui::widgets::canvas::Canvas;
use crate::tui::widgets::text::{Spans, wrap};
use crate::tui::worker::ListedRound;

/// The lines under the minterms, the most important first.
pub fn details(
    canvas: &Canvas<'_>,
    screen: &StepsScreen,
    set: &SetRow,
    listing: &ListedRound,
    findings: Option<&Findings>,
    columns: u16,
) -> Vec<Line<'static>> {
    let (theme, protocol) = (canvas.theme, &screen.document.protocol);
    let is_new = screen.trace.marks_new_minterms() && listing.round > 0;
    let has_member = (is_new || listing.round == 0) && *set.step != ProofStep::Predicate;
    let smallest = listing.view.smallest_new.as_ref().filter(|_| has_member);
    let smallest = smallest.map(|it| theme.spans(&steps::smallest_member(protocol, it, is_new)));
    let paragraphs = paragraphs(canvas, screen, set, findings);
    let lines = paragraphs.into_iter().flat_map(|spans| wrap(spans, columns));
    lines.chain(smallest.map(Line::from)).collect()
}

fn paragraphs(
    canvas: &Canvas<'_>,
    screen: &StepsScreen,
    set: &SetRow,
    findings: Option<&Findings>,
) -> Vec<Spans> {
    let (theme, protocol, trace) = (canvas.theme, &screen.document.protocol, &screen.trace);
    if set.step.direction().is_some() {
        let cause = trace.selected_minterm().map(|row| row.cause);
        return vec![theme.spans(&match trace.cursor.stage {
            Stage::Round(round) => steps::why_in_round(protocol, &set.step, round, cause),
            Stage::End => steps::fixpoint_reached(),
        })];
    }
    if *set.step == ProofStep::Predicate {
        let Some(findings) = findings else {
            return vec![vec![theme.span(Tone::Faint, "Finding the formula…")]];
        };
        let phrases = steps::predicate_beside_claim(protocol, findings);
        return phrases.iter().map(|phrase| theme.spans(phrase)).collect();
    }
    let Some(passed) = set.progress.passed else { return Vec::new() };
    let result = steps::test_result(protocol, &set.step, passed, findings);
    let invitation = result.has_run.then(|| invitation(canvas));
    [theme.spans(&result.sentence)].into_iter().chain(invitation).collect()
}
