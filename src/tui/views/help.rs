//! The keys of the screen underneath, and how to read it.

use ratatui::layout::Rect;
use ratatui::text::Line;

use super::canvas::Canvas;
use super::text::{Spans, gap, width};
use crate::tui::app::regions::Pane;
use crate::tui::keymap::{Key, Meaning, Screen, meanings};
use crate::tui::theme::Tone;

const BETWEEN_COLUMNS: usize = 3;

fn guide(screen: Screen) -> (&'static str, &'static str) {
    match screen {
        Screen::Counterexample => (
            "the counterexample",
            "A state is ○ with output 0 and ● with output 1. From the step marked ◆ on, the run \
             cannot end in any other way. Steps marked ↺ repeat for ever.",
        ),
        Screen::Map => (
            "the map",
            "Each cell is one input, and shows what all of its fair runs settle on. ? means that \
             they disagree, or that one never settles. ✗ marks an answer that the claim denies.",
        ),
        Screen::Sandbox => (
            "the sandbox",
            "A consensus is stable if no run can leave it. The chart runs over the firings, \
             and each strip is scaled to its own peak. Time is interactions per agent.",
        ),
        Screen::Picker => {
            ("the list", "The .pp files in this folder come first, then the examples.")
        }
        Screen::Diagnostics | Screen::Help => ("the file", "Saving the file loads it again."),
        Screen::Steps => (
            "the steps",
            "A set of configurations is a union of minterms, one a row, that bound the count in \
             each state. post*(S) is all that S can reach, and pre*(S) all that can reach S. A \
             round adds what one rule, repeated, brings; + marks it. A rule marked ✗ never fires.",
        ),
    }
}

pub fn draw(canvas: &mut Canvas<'_>, area: Rect) {
    let (app, theme) = (canvas.app, canvas.theme);
    let screen = app.screen_under_help();
    let (name, guide) = guide(screen);
    let framed = canvas.frame(Pane::Text, area, "Help", name);
    let bound = meanings(screen).filter(|meaning| !app.keymap.keys(meaning.action).is_empty());
    let bound: Vec<&Meaning> = bound.collect();
    let (first, second) = bound.split_at(bound.len().div_ceil(2));
    let (first, second) = (column(canvas, first), column(canvas, second));
    let [left, right] =
        [&first, &second].map(|rows| rows.iter().map(|row| width(row)).max().unwrap_or(0));
    let mut lines: Vec<Line<'static>> =
        if left + BETWEEN_COLUMNS + right <= framed.inner.width.into() {
            let mut second = second.into_iter();
            let beside = |row: Spans| {
                let filler = vec![gap(left + BETWEEN_COLUMNS - width(&row))];
                [row, filler, second.next().unwrap_or_default()].concat().into()
            };
            first.into_iter().map(beside).collect()
        } else {
            column(canvas, &bound).into_iter().map(Line::from).collect()
        };
    lines.push(Line::default());
    lines.extend(theme.paragraph(Tone::Faint, guide, framed.inner.width.min(100)));
    canvas.page(&framed, framed.inner, (app.text_top, lines.len()), |at| lines[at].spans.clone());
}

fn column(canvas: &Canvas<'_>, meanings: &[&Meaning]) -> Vec<Spans> {
    let theme = canvas.theme;
    let keys = |meaning: &Meaning| {
        canvas
            .app
            .keymap
            .keys(meaning.action)
            .iter()
            .map(Key::to_string)
            .collect::<Vec<_>>()
            .join(" ")
    };
    let widest = meanings.iter().map(|meaning| theme.width(&keys(meaning))).max().unwrap_or(0);
    let row = |meaning: &&Meaning| {
        [
            theme.left(Tone::Accent, keys(meaning), widest + 2),
            vec![theme.span(Tone::Plain, meaning.help)],
        ]
        .concat()
    };
    meanings.iter().map(row).collect()
}
