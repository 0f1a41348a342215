//! The Constraint pane, while a protocol is searched one population size at a time.

use ratatui::layout::Rect;

use super::canvas::{Canvas, MARKER, take_top};
use super::header::mark;
use super::text::{Spans, gap, wrap};
use crate::analysis::{Evidence, Question};
use crate::report::words::{self, counted};
use crate::tui::app::regions::Pane;
use crate::tui::app::session::Session;
use crate::tui::app::steps::{Sizes, Stage};
use crate::tui::keymap::Action;
use crate::tui::theme::Tone;

const COLUMNS: [(&str, usize); 4] =
    [("agents", 6), ("inputs", 7), ("reachable", 10), ("endings", 8)];

pub fn draw(canvas: &mut Canvas<'_>, area: Rect, session: &Session, sizes: &Sizes) {
    let (theme, document) = (canvas.theme, &session.document);
    let framed = canvas.frame(Pane::Constraint, area, "Constraint", &session.steps.heading());
    let mut inner = framed.inner;
    let why = match document.general_rule {
        Some(rule) => words::general_rule(&document.protocol, rule),
        None => "a formula is not a counting constraint".into(),
    };
    let mut meaning = theme.paragraph(
        Tone::Plain,
        format!("Each size is searched in full, since {why}."),
        inner.width,
    );
    meaning.truncate(usize::from(inner.height) / 3);
    canvas.head(&mut inner, meaning);
    let mut summary = wrap(summary(canvas, session, sizes), inner.width);
    summary.truncate(usize::from(inner.height) / 2);
    canvas.foot(&mut inner, summary);
    let heads = COLUMNS.into_iter().flat_map(|(head, width)| theme.right(Tone::Faint, head, width));
    canvas.line(take_top(&mut inner, 1), [gap(MARKER)].into_iter().chain(heads).collect());
    canvas.caption(&framed, vec![theme.span(Tone::Faint, "an ending is a bottom component")]);
    let cursor =
        if let Stage::Round(round) = session.steps.place.stage { round } else { usize::MAX };
    let cursor = sizes.sizes.len().checked_sub(1).map(|last| cursor.min(last));
    canvas.rows(&framed, inner, sizes.sizes.len(), cursor, |at| {
        let size = &sizes.sizes[at];
        let counts =
            [size.agents as usize, size.inputs, size.configurations, size.bottom_components];
        let cells = counts.into_iter().zip(COLUMNS);
        let mut spans: Spans = cells
            .flat_map(|(count, (_, width))| theme.right(Tone::Plain, count.to_string(), width))
            .collect();
        let here =
            found(session, sizes).filter(|(.., evidence)| evidence.input.agents() == size.agents);
        spans.extend(here.map(|(_, holds, _)| holds).min().map(|holds| {
            let word = if holds { "reached" } else { "fails" };
            theme.span(Tone::of_truth(Some(holds)), format!("  {} {word}", mark(Some(holds))))
        }));
        spans
    });
}

/// Each question that an input has shown something for, and whether that is good news.
pub fn found<'a>(
    session: &'a Session,
    sizes: &'a Sizes,
) -> impl Iterator<Item = (Question<'a>, bool, &'a Evidence)> {
    sizes.found.iter().filter_map(|(at, answer)| {
        let question = Question::all(&session.document.protocol).nth(*at)?;
        Some((question, answer.holds(question)?, answer.evidence()?))
    })
}

fn summary(canvas: &Canvas<'_>, session: &Session, sizes: &Sizes) -> Spans {
    let theme = canvas.theme;
    if let Some((question, _, evidence)) = found(session, sizes).find(|(_, holds, _)| !holds) {
        let reason = words::reason(&session.document.protocol, question, evidence);
        let reason =
            [theme.span(Tone::Bad, "✗ Fails"), theme.span(Tone::Plain, format!(": {reason}. "))];
        return reason.into_iter().chain(super::verdict::invitation(canvas)).collect();
    }
    let text = match sizes.sizes.last() {
        _ if sizes.is_finished => "Nothing is left to search.".into(),
        None => "Searching…".into(),
        Some(size) => format!(
            "No failure up to {}, which proves nothing of more. {} gives the verdict.",
            counted(size.agents, "agent"),
            canvas.key(Action::Run)
        ),
    };
    vec![theme.span(Tone::Faint, text)]
}
