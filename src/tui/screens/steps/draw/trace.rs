//! The Trace pane: a row for each step, with a bar for each round.

use std::cmp::Ordering;

use ratatui::layout::Rect;

use crate::analysis::{Findings, ProofStep};
use crate::protocol::Protocol;
use crate::report::page::Tone;
use crate::report::words::{counted, mark};
use crate::report::{sizes, steps};
use crate::sets::Size;
use crate::tui::component::VerdictState;
use crate::tui::screens::steps::row::{SetRow, Stage, TraceRow};
use crate::tui::screens::steps::{StepsPane, StepsScreen, Trace};
use crate::tui::theme::Theme;
use crate::tui::widgets::canvas::Canvas;
use crate::tui::widgets::text::{Spans, block, gap, scaled};

/// The columns for the words after the bars.
const WORDS: usize = 11;
/// The columns of a row's sign, and of the spaces around its number.
const AROUND_NUMBER: usize = 3;
/// The height of the highest bar in eighths of a row, so that it stays clear of the row above.
const HIGHEST_BAR: usize = 6;

/// How a finished row went.
struct RowResult {
    /// Whether that is good news, unless it is unknown.
    holds: Option<bool>,
    /// A word on how.
    text: String,
}

pub fn draw(canvas: &mut Canvas<'_>, area: Rect, screen: &StepsScreen, verdict: &VerdictState) {
    let (theme, trace) = (canvas.theme, &screen.trace);
    let framed = canvas.frame(StepsPane::Trace, area, "Trace", "");
    let verdict_row = trace.verdict_row();
    let digits = verdict_row.to_string().len();
    let room = framed.row_width().saturating_sub(digits + AROUND_NUMBER);
    let longest = trace.rows.iter().map(|row| theme.width(row.title())).max();
    let title_width = longest.unwrap_or(0).min(room * 3 / 5);
    if screen.focus.pane == StepsPane::Trace {
        canvas.caption(&framed, vec![theme.span(Tone::Faint, "↑↓ steps · ←→ rounds")]);
    }
    canvas.list(&framed, framed.inner, &screen.trace_rows, |at| {
        let row = &trace.rows[at];
        let stage = (at == trace.cursor.row).then_some(trace.cursor.stage);
        let result =
            result(&screen.document.protocol, trace, row, verdict.findings().map(AsRef::as_ref));
        let number = match at.cmp(&verdict_row) {
            Ordering::Less => (at + 1).to_string(),
            Ordering::Equal => String::new(),
            Ordering::Greater => ":".into(),
        };
        let tone = match stage {
            Some(_) => Tone::Strong,
            None if row.rounds() > 0 || result.is_some() => Tone::Plain,
            None => Tone::Faint,
        };
        let sign = result.as_ref().map(|it| theme.span(Tone::of_truth(it.holds), mark(it.holds)));
        let mut spans = vec![sign.unwrap_or(gap(1)), gap(1)];
        spans.extend(theme.right(Tone::Faint, number, digits));
        spans.push(gap(1));
        spans.extend(theme.left(tone, row.title(), title_width));
        spans.push(gap(1));
        if row.has_rounds() {
            spans.extend(rounds(theme, row, stage, room.saturating_sub(title_width + 1 + WORDS)));
        } else {
            spans.extend(result.map(|it| theme.span(Tone::of_truth(it.holds), it.text)));
        }
        spans
    });
}

/// How a row went, once it is finished.
fn result(
    protocol: &Protocol,
    trace: &Trace,
    row: &TraceRow,
    findings: Option<&Findings>,
) -> Option<RowResult> {
    let finished = |holds, text| Some(RowResult { holds: Some(holds), text });
    match row {
        TraceRow::Set(SetRow { progress, .. }) if !progress.is_finished => None,
        TraceRow::Set(SetRow { step, .. }) if **step == ProofStep::Predicate => {
            let is_well_specified = trace.is_well_specified(findings);
            let text = steps::predicate_in_brief(protocol, findings?, is_well_specified);
            Some(RowResult { holds: is_well_specified, text })
        }
        TraceRow::Set(SetRow { step, progress, .. }) => match progress.passed {
            Some(passed) => finished(passed, steps::result_word(step, passed).into()),
            None => finished(true, String::new()),
        },
        TraceRow::Sizes(row) if sizes::failure(protocol, &row.found).is_some() => {
            finished(false, String::new())
        }
        TraceRow::Sizes(row) => finished(true, String::new()).filter(|_| row.is_finished),
        TraceRow::Verdict => {
            let verdict = findings?.verdict(protocol);
            Some(RowResult { holds: verdict.holds(), text: verdict.word().into() })
        }
    }
}

/// A bar for each round, as high as its set is large, and where the user is among them.
fn rounds(theme: Theme, row: &TraceRow, stage: Option<Stage>, room: usize) -> Spans {
    let size = |round: usize| match row {
        TraceRow::Set(set) => match set.progress.rounds[round] {
            Size::Nodes(size) | Size::Minterms(size) => size as u64,
        },
        TraceRow::Sizes(sizes) => sizes.sizes[round].configurations as u64,
        TraceRow::Verdict => 0,
    };
    let count = row.rounds();
    let current = if let Some(Stage::Round(round)) = stage { Some(round) } else { None };
    let end = current.map_or(count, |round| (round + 1).max(room).min(count));
    let most = (0..count).map(size).max().unwrap_or(0);
    let bars = (end.saturating_sub(room)..end).map(|round| {
        let tone = if Some(round) == current { Tone::New } else { Tone::Faint };
        theme.span(tone, block(scaled(size(round), most, HIGHEST_BAR).max(1)).to_string())
    });
    let words = match (row, current) {
        _ if count == 0 => String::new(),
        (TraceRow::Sizes(sizes), _) => {
            counted(sizes.sizes[current.unwrap_or(count).min(count - 1)].agents, "agent")
        }
        (_, Some(round)) => format!("round {round}"),
        (_, None) if row.is_finished() => "fixpoint".into(),
        (_, None) => format!("round {}", count - 1),
    };
    let tone = if stage.is_some() { Tone::Plain } else { Tone::Faint };
    bars.chain([gap(1), theme.span(tone, words)]).collect()
}
