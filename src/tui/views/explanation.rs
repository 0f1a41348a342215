//! The sentences under the minterms: why a row is there, and what a finished step shows.

use ratatui::text::Line;

use super::canvas::Canvas;
use super::header::mark;
use super::text::{Spans, wrap};
use super::verdict;
use crate::analysis::walk::{Cause, Role, Topic};
use crate::analysis::{Answer, Failure, Question};
use crate::protocol::{Direction, print};
use crate::report::words;
use crate::tui::app::session::Session;
use crate::tui::app::steps::{Listing, SetChapter, Stage};
use crate::tui::theme::{Theme, Tone};

/// The lines under the minterms, the most important first.
pub fn details(
    canvas: &Canvas<'_>,
    session: &Session,
    set: &SetChapter,
    listing: &Listing,
    columns: u16,
) -> Vec<Line<'static>> {
    let (theme, protocol) = (canvas.theme, &session.document.protocol);
    let is_new = session.steps.marks_new_rows() && listing.round > 0;
    let smallest = listing.view.smallest_new.as_ref().filter(|_| is_new || listing.round == 0);
    let smallest = smallest.map(|member| {
        let label = if is_new { "Smallest new member " } else { "Smallest member " };
        vec![
            theme.span(Tone::Faint, label),
            theme.span(Tone::Plain, words::configuration(protocol, member)),
        ]
    });
    let paragraphs = match (set.step.fixpoint(), set.step.role) {
        (Some((direction, _)), _) => vec![round(theme, session, set, direction)],
        (_, Role::Predicate) => predicate(canvas, session),
        _ => test(canvas, session, set),
    };
    let smallest = smallest.filter(|_| set.step.role != Role::Predicate);
    let lines = paragraphs.into_iter().flat_map(|spans| wrap(spans, columns));
    lines.chain(smallest.map(Line::from)).collect()
}

/// Why the selected minterm is in this round.
fn round(theme: Theme, session: &Session, set: &SetChapter, direction: Direction) -> Spans {
    let Stage::Round(round) = session.steps.place.stage else {
        return vec![
            theme.span(Tone::Good, "✓ Fixpoint"),
            theme.span(Tone::Plain, ": another round adds nothing."),
        ];
    };
    let Some(before) = round.checked_sub(1) else {
        let seed = set.step.title.split_once('(').and_then(|(_, rest)| rest.strip_suffix(')'));
        let way = if direction == Direction::Forward { "it leads to" } else { "leads into it" };
        let text =
            format!("Round 0 is {} itself. Each round adds what {way}.", seed.unwrap_or("the set"));
        return vec![theme.span(Tone::Plain, text)];
    };
    let (subject, verb) = match session.steps.selected_row().map(|row| row.cause) {
        Some(Cause::Rule(rule)) => (session.document.rule_text(rule), "leads"),
        Some(Cause::SeveralRules) => ("Several rules in a row", "lead"),
        Some(Cause::Kept) => {
            return vec![
                theme.span(Tone::Faint, format!("Round {before} had this minterm already.")),
            ];
        }
        None => return Vec::new(),
    };
    let rest = match direction {
        Direction::Forward => format!(" {verb} from round {before} to here."),
        Direction::Backward => format!(" {verb} from here into round {before}."),
    };
    vec![theme.span(Tone::New, subject), theme.span(Tone::Plain, rest)]
}

fn test(canvas: &Canvas<'_>, session: &Session, set: &SetChapter) -> Vec<Spans> {
    let (theme, protocol) = (canvas.theme, &session.document.protocol);
    let Some(passed) = set.progress.passed else { return Vec::new() };
    let is_empty = passed == (set.step.role == Role::MustBeEmpty);
    let word = format!("{} {}", mark(Some(passed)), if passed { "Holds" } else { "Fails" });
    let word = theme.span(Tone::of_truth(Some(passed)), word);
    let answer = session
        .findings()
        .zip(session.question_at_place())
        .and_then(|(findings, at)| findings.answers(protocol).nth(at).filter(|_| !is_empty));
    let why = match answer {
        // The smallest counterexample may be one for the other test.
        Some((question, Answer::Found(evidence))) if evidence.failure == set.step.failure => {
            let reason = format!(": {}.", words::reason(protocol, question, evidence));
            return vec![vec![word, theme.span(Tone::Plain, reason)], verdict::invitation(canvas)];
        }
        _ if !is_empty => ": the set has members.".into(),
        _ if !passed => ": no run gets there.".into(),
        _ if set.step.topic == Topic::Query => ", at every size.".into(),
        _ => format!(", for {}.", words::scope(protocol)),
    };
    vec![vec![word, theme.span(Tone::Plain, why)]]
}

/// What the protocol computes, beside what it claims.
fn predicate(canvas: &Canvas<'_>, session: &Session) -> Vec<Spans> {
    let (theme, protocol) = (canvas.theme, &session.document.protocol);
    let Some(outputs) = session.findings().and_then(|findings| findings.outputs.as_ref()) else {
        return vec![vec![theme.span(Tone::Faint, "Finding the formula…")]];
    };
    let holds = outputs.answer.holds(Question::Outputs);
    let computes = match (&outputs.computes, outputs.answer.evidence().and_then(|it| it.failure)) {
        (Some(computed), _) => print::predicate(protocol, &computed.formula),
        (None, None | Some(Failure::WrongOutput)) => "no short formula was found".into(),
        (None, Some(_)) => "no predicate, since it is ill-specified".into(),
    };
    let claim = protocol.predicate.as_ref().map(|claim| {
        let claim = format!("{} {}", print::predicate(protocol, claim), mark(holds));
        vec![theme.span(Tone::Faint, "It claims    "), theme.span(Tone::of_truth(holds), claim)]
    });
    let computes =
        vec![theme.span(Tone::Faint, "It computes  "), theme.span(Tone::Strong, computes)];
    [computes].into_iter().chain(claim).collect()
}
