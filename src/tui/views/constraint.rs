//! The Constraint pane, for a step that is a set: its minterms, and what they mean.

use ratatui::layout::Rect;
use ratatui::text::Line;

use super::canvas::{Canvas, Framed, MARKER, take_bottom, take_top};
use super::header::mark;
use super::text::{Spans, gap, wrap};
use super::verdict;
use crate::analysis::Answer;
use crate::analysis::walk::{Cause, Role, Row, SetView};
use crate::protocol::{Direction, print};
use crate::report::words::{self, counted};
use crate::sets::Counter;
use crate::tui::app::regions::Pane;
use crate::tui::app::session::Session;
use crate::tui::app::steps::{Listing, SetChapter, Stage};
use crate::tui::document::Document;
use crate::tui::keymap::Action;
use crate::tui::phrases;
use crate::tui::theme::{Theme, Tone};

/// The columns of the plus in front of a new minterm.
const PLUS: usize = 2;
/// A table leaves at least so many columns to name a rule.
const ROOM_FOR_CAUSE: usize = 8;
const MOST_IN_TABLE: usize = 64;
/// The explanations give way before the minterms have fewer rows.
const FEWEST_ROWS: usize = 4;

pub fn draw(canvas: &mut Canvas<'_>, area: Rect, session: &Session, set: &SetChapter) {
    let (theme, steps) = (canvas.theme, &session.steps);
    let framed = canvas.frame(Pane::Constraint, area, "Constraint", &steps.heading());
    let mut inner = framed.inner;
    let mut meaning = theme.paragraph(Tone::Plain, &set.step.meaning, inner.width);
    meaning.truncate(usize::from(inner.height) / 3);
    canvas.head(&mut inner, meaning);
    // The round before stays up while the next is computed, so that nothing flickers.
    let earlier = steps.listing.as_ref().filter(|it| it.step == set.step && !steps.is_halted);
    let Some(listing) = steps.current_listing().or(earlier) else {
        take_top(&mut inner, 1);
        let again = format!("Stopped. {} goes on.", canvas.key(Action::Next));
        return canvas.note(inner, if steps.is_halted { &again } else { "Computing…" });
    };
    let is_current = steps.current_listing().is_some();
    let mut details =
        if is_current { details(canvas, session, set, listing, inner.width) } else { Vec::new() };
    let needed = (listing.view.rows.len() + 1).min(FEWEST_ROWS);
    details.truncate(usize::from(inner.height).saturating_sub(needed));
    // Rows to spare become a line above the minterms, one below them, and the rest at the end.
    let has_head = columns(
        theme,
        &session.document,
        &listing.view.rows,
        framed.row_width().saturating_sub(PLUS),
    )
    .is_some();
    let rows = listing.view.rows.len() + usize::from(has_head || listing.view.rows.is_empty());
    let spare = usize::from(inner.height).saturating_sub(rows + details.len());
    take_bottom(&mut inner, spare.saturating_sub(2));
    take_top(&mut inner, spare.min(1));
    canvas.foot(&mut inner, details);
    if listing.view.rows.is_empty() {
        return canvas.note(inner, "The set is empty.");
    }
    let caption = if is_current { measures(&listing.view) } else { "computing…".into() };
    canvas.caption(&framed, vec![theme.span(Tone::Faint, caption)]);
    minterms(canvas, &framed, inner, session, listing);
}

fn measures(view: &SetView) -> String {
    let (count, l, u) = (counted(view.rows.len(), "minterm"), view.l_norm(), view.u_norm());
    if view.is_complete {
        format!("{count} · L-norm {l} · U-norm {u}")
    } else {
        format!("partial: {count} · L-norm {l} · U-norm {u}")
    }
}

/// The width of each state's column, if a table fits.
fn columns(theme: Theme, document: &Document, rows: &[Row], room: usize) -> Option<Vec<usize>> {
    let names = Some(&document.protocol.states).filter(|names| names.len() <= MOST_IN_TABLE)?;
    let mut widths: Vec<usize> = names.iter().map(|name| theme.width(name).max(3)).collect();
    for &(counter, bound) in rows.iter().flat_map(|row| row.minterm.bounds()) {
        if bound.least > 9 || bound.most.is_some_and(|most| most > 9 || bound.least > 0) {
            widths[counter.0] = widths[counter.0].max(theme.width(&phrases::interval(bound)));
        }
    }
    let total = |spacing| widths.iter().map(|width| width + spacing).sum::<usize>();
    let spacing = if total(2) + 3 * ROOM_FOR_CAUSE <= room { 2 } else { 1 };
    (total(spacing) + ROOM_FOR_CAUSE <= room)
        .then(|| widths.iter().map(|it| it + spacing).collect())
}

fn minterms(
    canvas: &mut Canvas<'_>,
    framed: &Framed,
    mut area: Rect,
    session: &Session,
    listing: &Listing,
) {
    let (theme, document, rows) = (canvas.theme, &session.document, &listing.view.rows);
    let room = framed.row_width().saturating_sub(PLUS);
    let columns = columns(theme, document, rows, room);
    if let Some(widths) = &columns {
        let names = document.protocol.state_ids().zip(widths).flat_map(|(state, &width)| {
            let tone = Tone::of_output(document.protocol.output(state));
            theme.right(tone, document.protocol.state_name(state), width)
        });
        canvas.line(
            take_top(&mut area, 1),
            [gap(MARKER + PLUS - 1)].into_iter().chain(names).collect(),
        );
    }
    canvas.list(framed, area, &session.steps.rows, |item| {
        let Row { minterm, cause } = &rows[item];
        let cause = match cause {
            _ if !session.steps.marks_new_rows() => None,
            Cause::Kept => None,
            Cause::Rule(rule) => Some(format!("  by {}", document.rule_label(*rule))),
            Cause::SeveralRules => Some("  by several rules".into()),
        };
        let (plus, tone) = if cause.is_some() { ("+", Tone::New) } else { (" ", Tone::Plain) };
        let cause = theme.span(Tone::New, cause.unwrap_or_default());
        let mut spans = vec![theme.span(Tone::New, plus)];
        if let Some(widths) = &columns {
            spans.extend(widths.iter().enumerate().flat_map(|(state, &width)| {
                let bound = minterm.interval(Counter(state));
                let tone = if bound.least > 0 { tone } else { Tone::Faint };
                theme.right(tone, phrases::interval(bound), width)
            }));
        } else {
            let formula = vec![theme.span(tone, &listing.texts[item])];
            spans.push(gap(1));
            spans.extend(theme.clip(formula, room - cause.width().min(room / 3)));
        }
        spans.push(cause);
        spans
    });
}

/// The lines under the minterms, the most important first.
fn details(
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
    match answer {
        Some((question, Answer::Found(evidence))) => {
            let reason = format!(": {}.", words::reason(protocol, question, evidence));
            vec![vec![word, theme.span(Tone::Plain, reason)], verdict::invitation(canvas)]
        }
        _ => {
            let why =
                if is_empty { ", for every population size." } else { ": the set has members." };
            vec![vec![word, theme.span(Tone::Plain, why)]]
        }
    }
}

/// What the protocol computes, beside what it claims.
fn predicate(canvas: &Canvas<'_>, session: &Session) -> Vec<Spans> {
    let (theme, protocol) = (canvas.theme, &session.document.protocol);
    let Some(outputs) = session.findings().and_then(|findings| findings.outputs.as_ref()) else {
        return vec![vec![theme.span(Tone::Faint, "Finding the formula…")]];
    };
    let holds = outputs.answer.holds(crate::analysis::Question::Outputs);
    let computes = match (&outputs.computes, outputs.answer.evidence().and_then(|it| it.failure)) {
        (Some(computed), _) => print::predicate(protocol, &computed.formula),
        (None, None | Some(crate::analysis::Failure::WrongOutput)) => {
            "no short formula was found".into()
        }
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
