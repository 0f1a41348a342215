//! The Trace pane: a row for each step, with a bar for each round.

use ratatui::layout::Rect;

use crate::report::page::Tone;
use crate::report::words::mark;
use crate::sets::Size;
use crate::tui::component::VerdictState;
use crate::tui::keymap::Action;
use crate::tui::screens::steps::row::{Stage, TraceRow};
use crate::tui::screens::steps::{StepsPane, StepsScreen};
use crate::tui::theme::Theme;
use crate::tui::widgets::canvas::Canvas;
use crate::tui::widgets::text::{Spans, block, gap, scaled};

/// The columns for the words after the bars.
const WORDS: usize = 11;
/// The columns of a row's sign, and of the spaces around its number.
const AROUND_NUMBER: usize = 3;
/// The height of the highest bar in eighths of a row, so that it stays clear of the row above.
const HIGHEST_BAR: usize = 6;
/// The keys that a caption writes as a sign.
const ARROWS: [(&str, char); 4] = [("Up", '↑'), ("Down", '↓'), ("Left", '←'), ("Right", '→')];

pub fn draw(canvas: &mut Canvas<'_>, area: Rect, screen: &StepsScreen, verdict: &VerdictState) {
    let (theme, trace) = (canvas.theme, &screen.trace);
    let framed = canvas.frame(StepsPane::Trace, area, "Trace", "");
    let digits = trace.verdict_row().to_string().len();
    let room = framed.row_width().saturating_sub(digits + AROUND_NUMBER);
    let longest = trace.rows.iter().map(|row| theme.width(row.title())).max();
    let title_width = longest.unwrap_or(0).min(room * 3 / 5);
    if screen.focus.pane == StepsPane::Trace {
        let steps = key_pair(canvas, [Action::Up, Action::Down], "steps");
        let rounds = key_pair(canvas, [Action::Left, Action::Right], "rounds");
        let hints: Vec<String> = steps.into_iter().chain(rounds).collect();
        canvas.caption(&framed, vec![theme.span(Tone::Faint, hints.join(" · "))]);
    }
    canvas.list(&framed, framed.inner, &screen.trace_rows, |at| {
        let row = &trace.rows[at];
        let stage = (at == trace.cursor.row).then_some(trace.cursor.stage);
        let result = trace.result(row, verdict.findings().map(AsRef::as_ref));
        let tone = match stage {
            Some(_) => Tone::Strong,
            None if row.rounds() > 0 || result.is_some() => Tone::Plain,
            None => Tone::Faint,
        };
        let sign = result.as_ref().map(|it| theme.span(Tone::of_truth(it.holds), mark(it.holds)));
        let mut spans = vec![sign.unwrap_or(gap(1)), gap(1)];
        spans.extend(theme.right(Tone::Faint, trace.number(at), digits));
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

/// `↑↓ steps`, with the keys that the user has for two actions, unless one has none.
fn key_pair(canvas: &Canvas<'_>, actions: [Action; 2], label: &str) -> Option<String> {
    let name = |action| {
        let name = canvas.keymap.keys(action).first()?.to_string();
        let arrow = ARROWS.iter().find(|(key, _)| *key == name);
        Some(arrow.map_or(name, |(_, arrow)| arrow.to_string()))
    };
    let [first, second] = actions.map(name);
    let (first, second) = (first?, second?);
    let are_single = first.chars().count() == 1 && second.chars().count() == 1;
    Some(format!("{first}{}{second} {label}", if are_single { "" } else { " " }))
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
    let tone = if stage.is_some() { Tone::Plain } else { Tone::Faint };
    bars.chain([gap(1), theme.span(tone, row.progress(stage))]).collect()
}
