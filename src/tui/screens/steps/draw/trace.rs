//! The Trace pane: a row for each step, and under a fixpoint a table of its rounds.

use std::collections::BTreeMap;

use ratatui::layout::Rect;

use super::widths::Widths;
use crate::report::page::Tone;
use crate::report::rounds;
use crate::report::words::mark;
use crate::tui::component::VerdictState;
use crate::tui::keymap::Action;
use crate::tui::screens::steps::trace::{SetRow, TraceLine, TraceLines};
use crate::tui::screens::steps::{StepsPane, StepsScreen};
use crate::tui::theme::Theme;
use crate::tui::widgets::canvas::{BORDER_ROWS, BORDERS, Canvas, MARKER};
use crate::tui::widgets::text::{Spans, gap, width};

/// The columns of a row's sign, and of the spaces around its number.
const AROUND_NUMBER: usize = 3;
/// The table of rounds needs so many columns, and would like as many more for the names of rules.
const ROUNDS: usize = 26;
/// A longer title is cut unless there is room to spare, and a much longer one always.
const LONGEST_TITLE: usize = 22;
const LONGEST_WITH_ROOM: usize = 40;
/// The columns for the words after a title, and the fewest that a formula there is cut to.
const WORDS: usize = 25;
const SHORTEST_CUT: usize = 12;
/// The rounds that the pane asks room for, beside its steps.
const USUAL_ROUNDS: usize = 6;
/// The keys that a caption writes as a sign.
const ARROWS: [(&str, char); 4] = [("Up", '↑'), ("Down", '↓'), ("Left", '←'), ("Right", '→')];

type RoundWidths = [usize; rounds::HEADS.len()];

pub fn widths(theme: Theme, screen: &StepsScreen) -> Widths {
    let trace = &screen.trace;
    // Queries come and go, and would move the panes.
    let titles = trace.rows[..=trace.verdict_row()].iter().map(|row| theme.width(row.title()));
    let (title, before) = (titles.max().unwrap_or(0), digits(screen) + AROUND_NUMBER);
    let least = (before + title.min(LONGEST_TITLE)).max(ROUNDS);
    let comfortable = (before + title.min(LONGEST_WITH_ROOM) + WORDS).max(2 * ROUNDS);
    Widths { least: BORDERS + MARKER + least, comfortable: BORDERS + MARKER + comfortable }
}

/// The rows that it would like, with its border.
pub fn height(screen: &StepsScreen) -> usize {
    let has_fixpoints = screen.trace.rows.iter().any(|row| row.set().is_some());
    BORDER_ROWS + screen.trace.rows.len() + if has_fixpoints { USUAL_ROUNDS } else { 0 }
}

fn digits(screen: &StepsScreen) -> usize {
    screen.trace.verdict_row().to_string().len()
}

pub fn draw(canvas: &mut Canvas<'_>, area: Rect, screen: &StepsScreen, verdict: &VerdictState) {
    let (theme, trace) = (canvas.theme, &screen.trace);
    let framed = canvas.frame(StepsPane::Trace, area, "Trace", "");
    let steps = key_pair(canvas, [Action::Up, Action::Down], "steps");
    let steps = steps.filter(|_| screen.focus.pane == StepsPane::Trace);
    let rounds = key_pair(canvas, [Action::Left, Action::Right], trace.row().name_of_rounds());
    let rounds = rounds.filter(|_| steps.is_some() || trace.row().rounds() > 1);
    canvas.captions(&framed, &steps.into_iter().chain(rounds).collect::<Vec<_>>().join(" · "), "");
    let TraceLines { lines, selected, block } =
        trace.pane_lines(&screen.trace_rows, framed.inner.height.into());
    let (room, columns) = (framed.row_width(), round_widths(theme, screen, &lines));
    let longest = trace.rows.iter().map(|row| theme.width(row.title())).max().unwrap_or(0);
    canvas.rows_around(&framed, framed.inner, lines.len(), (selected, block), |at| {
        let (line, is_selected) = (lines[at], Some(at) == selected);
        match (line, trace.rows[line.row()].set()) {
            (TraceLine::Heads(row), _) => {
                let heads = rounds::HEADS.map(|head| (Tone::Faint, head.into()));
                cells(theme, heads, columns[&row], room)
            }
            (TraceLine::Round(row, number), Some(set)) => {
                round(theme, screen, (set, number), is_selected, columns[&row], room)
            }
            (TraceLine::Step(_) | TraceLine::Round(..), _) => {
                step(theme, screen, verdict, line.row(), longest, room)
            }
        }
    });
    canvas.filter_caption(&framed, framed.inner, &screen.trace_rows);
}

/// A step's sign, number and title, and a few words on how it went if they fit.
fn step(
    theme: Theme,
    screen: &StepsScreen,
    verdict: &VerdictState,
    at: usize,
    longest_title: usize,
    room: usize,
) -> Spans {
    let (trace, row) = (&screen.trace, &screen.trace.rows[at]);
    let stage = (at == trace.cursor.row).then_some(trace.cursor.stage);
    let result = trace.result(row, verdict.findings().map(AsRef::as_ref));
    let tone = match stage {
        Some(_) => Tone::Strong,
        None if row.rounds() > 0 || result.is_some() => Tone::Plain,
        None => Tone::Faint,
    };
    let sign = result.as_ref().map(|it| theme.span(Tone::of_truth(it.holds), mark(it.holds)));
    let mut spans = vec![sign.unwrap_or(gap(1)), gap(1)];
    spans.extend(theme.right(Tone::Faint, trace.number(at), digits(screen)));
    spans.push(gap(1));
    let room = room.saturating_sub(width(&spans));
    let left = room.saturating_sub(theme.width(row.title()) + 1);
    let words = match result {
        _ if row.has_rounds() && !row.progress(stage).is_empty() => {
            let choices = [row.progress(stage), row.brief_progress(stage)];
            let fitting = choices.into_iter().find(|text| theme.width(text) <= left);
            fitting.map(|text| theme.span(Tone::Faint, text))
        }
        Some(result) => Some(theme.span(Tone::of_truth(result.holds), result.text))
            .filter(|words| words.width().min(SHORTEST_CUT) <= left),
        None => None,
    };
    spans.push(theme.span(tone, row.title()));
    if let Some(words) = words {
        // The words stand in one column, as far as they fit there.
        let to_column =
            longest_title.min(LONGEST_WITH_ROOM).saturating_sub(theme.width(row.title()));
        spans.extend([gap(1 + to_column.min(left.saturating_sub(words.width()))), words]);
    }
    spans
}

/// For each row with rounds in view, the widths of their columns.
fn round_widths(
    theme: Theme,
    screen: &StepsScreen,
    lines: &[TraceLine],
) -> BTreeMap<usize, RoundWidths> {
    let mut all = BTreeMap::new();
    for &line in lines {
        let (TraceLine::Round(row, round), Some(set)) = (line, screen.trace.rows[line.row()].set())
        else {
            continue;
        };
        let widths = all.entry(row).or_insert(rounds::HEADS.map(|head| theme.width(head)));
        for (width, cell) in widths.iter_mut().zip(set.cells(round)) {
            *width = theme.width(&cell).max(*width);
        }
    }
    all
}

/// A round's numbers, and after them its rules if there is room.
fn round(
    theme: Theme,
    screen: &StepsScreen,
    (set, round): (&SetRow, usize),
    is_selected: bool,
    columns: RoundWidths,
    room: usize,
) -> Spans {
    let plain = if is_selected { Tone::Strong } else { Tone::Plain };
    let mut tones = [plain, plain, Tone::New, Tone::New, Tone::Faint, plain, plain].into_iter();
    let texts = set.cells(round).map(|text| (tones.next().unwrap_or(plain), text));
    let mut spans = cells(theme, texts, columns, room);
    let rules = set.summaries.get(&round).map(|summary| &summary.rules);
    let mut families: Vec<_> =
        rules.into_iter().flatten().filter_map(|&id| screen.document.rule_family(id)).collect();
    families.dedup();
    let names = families.join(", ");
    if theme.width(&names).min(SHORTEST_CUT) + 2 <= room.saturating_sub(width(&spans)) {
        spans.extend([gap(2), theme.span(Tone::Faint, names)]);
    }
    spans
}

/// The cells of one line of a table of rounds, as far apart as the room allows.
fn cells(
    theme: Theme,
    texts: [(Tone, String); rounds::HEADS.len()],
    columns: RoundWidths,
    room: usize,
) -> Spans {
    let spacing = (room.saturating_sub(columns.iter().sum()) / columns.len()).clamp(1, 2);
    let each = texts.into_iter().zip(columns);
    each.flat_map(|((tone, text), width)| theme.right(tone, text, width + spacing)).collect()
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
