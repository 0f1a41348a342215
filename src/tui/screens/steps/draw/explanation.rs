//! The sentences around the minterms: what they mean, why a row is there, and what a finished
//! step shows.

use super::invitation;
use crate::analysis::{Cause, Change, Findings};
use crate::report::page::{Phrase, Tone};
use crate::report::{minterms, rounds, steps};
use crate::tui::keymap::Action;
use crate::tui::screens::steps::StepsScreen;
use crate::tui::screens::steps::trace::{MintermLine, SetRow, Stage};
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
    let whole = || steps::meaning(protocol, &set.step, trace.is_well_specified(findings));
    let partial = listing.filter(|listing| !listing.view.is_complete);
    let order = partial.map(|listing| rounds::order(listing.is_compared && listing.round > 0));
    [&*so_far.unwrap_or_else(whole)].into_iter().chain(order).collect::<Vec<_>>().join(" ")
}

/// The selected minterm as a formula.
pub fn row_in_full(screen: &StepsScreen) -> Option<String> {
    let (line, listing) = (screen.trace.selected_line()?, screen.trace.current_listing()?);
    match line {
        MintermLine::Row(row) => Some(listing.texts[row].clone()),
        MintermLine::Absorbed(_) => {
            Some(minterms::compact(&screen.document.protocol, line.minterm(listing)))
        }
        MintermLine::More { .. } => None,
    }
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
        Stage::End if set.step.is_result() => None,
        Stage::End => listing.view.smallest.as_ref().map(|smallest| {
            // However small it is, the member of a test's set is what decides the test.
            let of_two = listing.smallest_of_two.as_ref().filter(|_| set.progress.passed.is_none());
            steps::smallest_member(protocol, smallest, of_two)
        }),
    };
    let mut paragraphs = Vec::new();
    if let Some(line @ MintermLine::More { .. }) = trace.selected_line() {
        let likeness = rounds::likeness(line.minterm(listing));
        let text = format!("{likeness} {} lists them.", canvas.key(Action::Enter));
        paragraphs.push(vec![canvas.theme.span(Tone::Plain, text)]);
    }
    match trace.cursor.stage {
        Stage::Round(_) if !paragraphs.is_empty() => {}
        Stage::Round(_) => {
            let phrases = why_in_round(screen, set, listing);
            paragraphs.extend(phrases.iter().map(|phrase| canvas.theme.spans(phrase)));
        }
        Stage::End => paragraphs.extend(conclusion(canvas, screen, set, findings)),
    }
    paragraphs.extend(example.map(|example| canvas.theme.spans(&example)));
    paragraphs
}

/// What the round has done to the selected minterm.
fn why_in_round(screen: &StepsScreen, set: &SetRow, listing: &ListedRound) -> Vec<Phrase> {
    let (protocol, round) = (&screen.document.protocol, listing.round);
    let by_rule = |cause| steps::why_in_round(protocol, &set.step, round, cause);
    let (row, change) = match screen.trace.selected_line() {
        Some(MintermLine::Row(row)) => (&listing.view.rows[row], listing.change(row)),
        Some(MintermLine::Absorbed(_)) => return vec![rounds::absorbed(round)],
        Some(MintermLine::More { .. }) | None => return vec![by_rule(None)],
    };
    let cause = match change {
        Some(Change::Added | Change::Widened(_)) if row.cause == Cause::Kept => {
            rounds::regrouped(round)
        }
        Some(_) | None => by_rule(Some(row.cause)),
    };
    match change {
        Some(Change::Widened(old)) => {
            vec![cause, rounds::widened(protocol, round, old, &row.minterm)]
        }
        Some(Change::Added | Change::Same) | None => vec![cause],
    }
}

/// What a finished step has shown.
fn conclusion(
    canvas: &Canvas<'_>,
    screen: &StepsScreen,
    set: &SetRow,
    findings: Option<&Findings>,
) -> Vec<Spans> {
    let (theme, protocol, trace) = (canvas.theme, &screen.document.protocol, &screen.trace);
    if set.step.direction().is_some() {
        return vec![theme.spans(&rounds::fixpoint_reached(&set.progress))];
    }
    if set.step.is_result() {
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
