//! The sentences around the minterms: what they mean, why a row is there, and what a finished
//! step shows.

use super::invitation;
use crate::analysis::{Findings, ProofStep};
use crate::report::page::Tone;
use crate::report::steps;
use crate::tui::screens::steps::StepsScreen;
use crate::tui::screens::steps::row::{SetRow, Stage};
use crate::tui::widgets::canvas::Canvas;
use crate::tui::widgets::text::Spans;
use crate::tui::worker::ListedRound;

/// What the minterms on the screen mean. `listing` may be a round before the cursor's.
pub fn meaning(
    screen: &StepsScreen,
    set: &SetRow,
    listing: Option<&ListedRound>,
    findings: Option<&Findings>,
) -> String {
    let (protocol, trace) = (&screen.document.protocol, &screen.trace);
    let is_earlier = listing.is_some() && trace.current_listing().is_none();
    let is_round = trace.cursor.stage != Stage::End || is_earlier;
    let so_far = steps::meaning_so_far(protocol, &set.step).filter(|_| is_round);
    so_far.unwrap_or_else(|| steps::meaning(protocol, &set.step, trace.is_well_specified(findings)))
}

/// The paragraphs under the minterms, the most important first.
pub fn details(
    canvas: &Canvas<'_>,
    screen: &StepsScreen,
    set: &SetRow,
    listing: &ListedRound,
    findings: Option<&Findings>,
) -> Vec<Spans> {
    let (protocol, trace) = (&screen.document.protocol, &screen.trace);
    // Within a round the sentences speak of the selected row, and so does the example.
    let example = match trace.cursor.stage {
        Stage::Round(_) => trace.selected_minterm().map(|row| steps::example_of_row(protocol, row)),
        Stage::End if *set.step == ProofStep::Predicate => None,
        Stage::End => listing.view.smallest.as_ref().map(|it| steps::smallest_member(protocol, it)),
    };
    let mut paragraphs = paragraphs(canvas, screen, set, findings);
    paragraphs.extend(example.map(|example| canvas.theme.spans(&example)));
    paragraphs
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
        let is_well_specified = trace.is_well_specified(Some(findings));
        let phrases = steps::predicate_beside_claim(protocol, findings, is_well_specified);
        return phrases.iter().map(|phrase| theme.spans(phrase)).collect();
    }
    let Some(passed) = set.progress.passed else { return Vec::new() };
    let result = steps::test_result(protocol, &set.step, passed, findings);
    let invitation = result.has_run.then(|| invitation(canvas));
    [theme.spans(&result.sentence)].into_iter().chain(invitation).collect()
}
