//! The Constraint pane, while a protocol is searched one population size at a time.

use ratatui::layout::Rect;

use super::invitation;
use crate::protocol::Protocol;
use crate::report::page::Tone;
use crate::report::sizes;
use crate::tui::keymap::Action;
use crate::tui::screens::steps::trace::{SizesRow, Stage};
use crate::tui::screens::steps::{StepsPane, StepsScreen};
use crate::tui::widgets::canvas::{Canvas, MARKER, take_top};
use crate::tui::widgets::text::{Spans, gap, wrap};

/// The head and the width of each column.
const COLUMNS: [(&str, usize); 4] =
    [("agents", 6), ("inputs", 7), ("reachable", 10), ("endings", 8)];

pub fn draw(canvas: &mut Canvas<'_>, area: Rect, screen: &StepsScreen, row: &SizesRow) {
    let (theme, protocol) = (canvas.theme, &screen.document.protocol);
    let framed = canvas.frame(StepsPane::Constraint, area, "Constraint", &screen.trace.heading());
    let mut inner = framed.inner;
    let meaning = sizes::meaning(protocol, row.obstacle);
    let columns = inner.width;
    let meaning = theme.paragraph(Tone::Plain, meaning, columns);
    let meaning = theme.clip_lines(meaning, usize::from(inner.height) / 3, columns);
    canvas.head(&mut inner, meaning);
    let summary = wrap(summary(canvas, protocol, row), columns);
    let summary = theme.clip_lines(summary, usize::from(inner.height) / 2, columns);
    canvas.foot(&mut inner, summary);
    let heads = COLUMNS.into_iter().flat_map(|(head, width)| theme.right(Tone::Faint, head, width));
    canvas.line(take_top(&mut inner, 1), [gap(MARKER)].into_iter().chain(heads).collect());
    let hint = format!("{} opens a size", canvas.key(Action::Graph));
    canvas.captions(&framed, &hint, "an ending is a bottom component");
    let cursor = row.sizes.len().checked_sub(1).map(|last| match screen.trace.cursor.stage {
        Stage::Round(round) => round.min(last),
        Stage::End => last,
    });
    canvas.rows(&framed, inner, row.sizes.len(), cursor, |at| {
        let size = &row.sizes[at];
        let cells = sizes::cells(size).into_iter().zip(COLUMNS);
        let mut spans: Spans =
            cells.flat_map(|(count, (_, width))| theme.right(Tone::Plain, count, width)).collect();
        if let Some(word) = sizes::witness_at(protocol, &row.found, size.agents) {
            spans.extend([gap(2), theme.span(word.tone, word.text)]);
        }
        spans
    });
}

fn summary(canvas: &Canvas<'_>, protocol: &Protocol, row: &SizesRow) -> Spans {
    let theme = canvas.theme;
    if let Some(failure) = sizes::failure(protocol, &row.found) {
        return [theme.spans(&failure), vec![gap(1)], invitation(canvas)].concat();
    }
    if let Some(size) = row.sizes.iter().find(|size| size.is_endless) {
        return vec![theme.span(Tone::Faint, sizes::no_end(size.agents))];
    }
    if let Some(agents) = row.cut_at {
        return vec![theme.span(Tone::Faint, sizes::cut_at(agents))];
    }
    let text = match row.sizes.last() {
        _ if row.is_finished => "Nothing is left to search.".into(),
        None => "Searching…".into(),
        Some(size) => {
            let key = canvas.key(Action::Run);
            format!("{} {key} gives the verdict.", sizes::no_failure(size.agents))
        }
    };
    vec![theme.span(Tone::Faint, text)]
}
