//! The Constraint pane, for a step that is a set: its minterms.

use ratatui::layout::Rect;

use super::explanation;
use crate::analysis::Row;
use crate::report::page::Tone;
use crate::report::{minterms, sets};
use crate::sets::Counter;
use crate::tui::component::VerdictState;
use crate::tui::document::Document;
use crate::tui::keymap::Action;
use crate::tui::screens::steps::row::SetRow;
use crate::tui::screens::steps::{StepsPane, StepsScreen};
use crate::tui::theme::Theme;
use crate::tui::widgets::canvas::{Canvas, Framed, MARKER, take_bottom, take_top};
use crate::tui::widgets::text::{Lines, gap, wrap};
use crate::tui::worker::ListedRound;

/// The columns of the plus in front of a new minterm.
const PLUS: usize = 2;
/// A table is spaced out if that leaves so many columns to name a rule.
const ROOM_FOR_CAUSE: usize = 24;
/// With more states than these, minterms are never a table.
pub const MOST_IN_TABLE: usize = 64;
const NARROWEST_COLUMN: usize = 3;
/// The explanations give way before the minterms have fewer rows. Only the first of them may take
/// more, and leave just the head of the table and the selected row.
const FEWEST_ROWS: usize = 4;
const HEAD_AND_SELECTION: usize = 2;

pub fn draw(
    canvas: &mut Canvas<'_>,
    area: Rect,
    screen: &StepsScreen,
    set: &SetRow,
    verdict: &VerdictState,
) {
    let (theme, trace) = (canvas.theme, &screen.trace);
    let framed = canvas.frame(StepsPane::Constraint, area, "Constraint", &trace.heading());
    let mut inner = framed.inner;
    let findings = verdict.findings().map(AsRef::as_ref);
    // The round before stays up while the next is computed, so that nothing flickers.
    let earlier = trace.listing.as_ref().filter(|it| it.step == set.id && !trace.is_halted);
    let listing = trace.current_listing().or(earlier);
    let meaning = explanation::meaning(screen, set, listing, findings);
    let meaning = theme.paragraph(Tone::Plain, meaning, inner.width);
    let height = usize::from(inner.height);
    let Some(listing) = listing else {
        canvas.head(&mut inner, theme.clip_lines(meaning, height / 2, framed.inner.width));
        take_top(&mut inner, 1);
        let again = format!("Stopped. {} goes on.", canvas.key(Action::Next));
        return canvas.note(inner, if trace.is_halted { &again } else { "Computing…" });
    };
    let is_current = trace.current_listing().is_some();
    let details = if is_current {
        explanation::details(canvas, screen, set, listing, findings)
    } else {
        Vec::new()
    };
    let details: Vec<Lines> = details.into_iter().map(|it| wrap(it, inner.width)).collect();
    let room = framed.row_width().saturating_sub(PLUS);
    let columns = columns(theme, &screen.document, &listing.view.rows, room);
    let rows = (listing.view.rows.len() + usize::from(columns.is_some())).max(1);
    let (first_detail, details) = (details.first().map_or(0, Vec::len), details.concat());
    let for_meaning = height.saturating_sub(rows + details.len()).max(height / 3);
    canvas.head(&mut inner, theme.clip_lines(meaning, for_meaning, framed.inner.width));
    let beside = |fewest: usize| usize::from(inner.height).saturating_sub(rows.min(fewest));
    let for_details = beside(FEWEST_ROWS).max(first_detail.min(beside(HEAD_AND_SELECTION)));
    let details = theme.clip_lines(details, for_details, inner.width);
    // Rows to spare become a line above the minterms, one below them, and the rest at the end.
    let spare = usize::from(inner.height).saturating_sub(rows + details.len());
    take_bottom(&mut inner, spare.saturating_sub(2));
    take_top(&mut inner, spare.min(1));
    canvas.foot(&mut inner, details);
    if listing.view.rows.is_empty() {
        return canvas.note(inner, sets::EMPTY);
    }
    let caption = if is_current { sets::caption(&listing.view) } else { "computing…".into() };
    canvas.caption(&framed, vec![theme.span(Tone::Faint, caption)]);
    draw_rows(canvas, &framed, inner, screen, listing, columns);
}

/// The width of each state's column, if a table fits.
fn columns(theme: Theme, document: &Document, rows: &[Row], room: usize) -> Option<Vec<usize>> {
    let names = Some(&document.protocol.states).filter(|names| names.len() <= MOST_IN_TABLE)?;
    let mut widths: Vec<usize> =
        names.iter().map(|name| theme.width(name).max(NARROWEST_COLUMN)).collect();
    for &(counter, bound) in rows.iter().flat_map(|row| row.minterm.bounds()) {
        // Most bounds have one digit and fit any column, and measuring all would slow each frame.
        if bound.least > 9 || bound.most.is_some_and(|most| most > 9 || bound.least > 0) {
            widths[counter.0] = widths[counter.0].max(theme.width(&minterms::cell(bound)));
        }
    }
    let total = |spacing| widths.iter().map(|width| width + spacing).sum::<usize>();
    let spacing = if total(2) + ROOM_FOR_CAUSE <= room { 2 } else { 1 };
    (total(spacing) <= room + 1).then(|| widths.iter().map(|it| it + spacing).collect())
}

/// The minterms: as a table if there are `columns`, and else as formulas.
fn draw_rows(
    canvas: &mut Canvas<'_>,
    framed: &Framed,
    mut area: Rect,
    screen: &StepsScreen,
    listing: &ListedRound,
    columns: Option<Vec<usize>>,
) {
    let (theme, document, rows) = (canvas.theme, &screen.document, &listing.view.rows);
    let room = framed.row_width().saturating_sub(PLUS);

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
    canvas.set_table(columns.is_some());
    canvas.list(framed, area, &screen.trace.minterms, |item| {
        let (minterm, cause) = (&rows[item].minterm, screen.trace.cause_label(&rows[item]));
        let (plus, tone) = if cause.is_some() { ("+", Tone::New) } else { (" ", Tone::Plain) };
        let cause = theme.span(Tone::New, cause.map(|it| format!("  {it}")).unwrap_or_default());
        let mut spans = vec![theme.span(Tone::New, plus)];
        if let Some(widths) = &columns {
            spans.extend(widths.iter().enumerate().flat_map(|(state, &width)| {
                let bound = minterm.interval(Counter(state));
                let tone = if bound.least > 0 { tone } else { Tone::Faint };
                theme.right(tone, minterms::cell(bound), width)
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
