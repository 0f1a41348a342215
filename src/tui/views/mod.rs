//! Drawing: one file for a pane or a screen. Nothing here changes the app or computes a set.

mod agents;
mod canvas;
mod chart;
mod constraint;
mod counterexample;
mod diagnostics;
mod explanation;
mod footer;
mod header;
mod help;
mod map;
mod picker;
mod sandbox;
mod sizes;
mod states;
mod text;
mod trace;
mod transitions;
mod verdict;

use ratatui::Frame;
use ratatui::layout::Rect;

use super::app::regions::{Pane, Regions};
use super::app::session::Session;
use super::app::steps::Chapter;
use super::app::{App, Event};
use super::keymap::Screen;
use super::theme::Tone;
use canvas::{Canvas, take_bottom, take_left, take_top};

const FEWEST_COLUMNS: u16 = 36;
const FEWEST_ROWS: u16 = 10;
/// With less room than this, only the pane that has the focus is shown.
const ROOM_FOR_PANES: (u16, u16) = (60, 16);

/// What the Constraint pane needs beside a table: its border, marks and the name of a rule.
const BESIDE_TABLE: usize = 22;
/// Trace grows to show all its steps once Constraint has so many rows.
const CONSTRAINT_ROWS: usize = 14;

/// Returns the event that tells the app where things went.
pub fn draw(frame: &mut Frame<'_>, app: &App) -> Event {
    let area = frame.area();
    let focus = match (app.screen(), &app.session) {
        (Screen::Picker, _) => Pane::Files,
        (Screen::Help | Screen::Diagnostics, _) | (_, None) => Pane::Text,
        (_, Some(session)) => session.focus,
    };
    let (theme, buffer, regions) = (app.theme, frame.buffer_mut(), Regions::default());
    buffer.set_style(area, theme.background());
    let mut canvas = Canvas { app, theme, buffer, focus, regions, map_size: None, cursor: None };
    if area.width < FEWEST_COLUMNS || area.height < FEWEST_ROWS {
        let text = format!("Too small: iotui needs {FEWEST_COLUMNS}×{FEWEST_ROWS}.");
        canvas.lines(area, theme.paragraph(Tone::Plain, text, area.width));
    } else {
        screen(&mut canvas, area);
    }
    let Canvas { regions, map_size, cursor, .. } = canvas;
    if let Some(cursor) = cursor {
        frame.set_cursor_position(cursor);
    }
    Event::Drawn(regions, map_size)
}

fn screen(canvas: &mut Canvas<'_>, whole: Rect) {
    let (app, mut area) = (canvas.app, whole);
    header::draw(canvas, take_top(&mut area, 1));
    take_bottom(&mut area, 1);
    match (app.screen(), &app.session, &app.picker) {
        (Screen::Help, ..) => help::draw(canvas, area),
        (Screen::Picker, _, Some(picker)) => picker::draw(canvas, area, picker),
        (Screen::Steps, Some(session), _) => steps(canvas, area, session),
        (Screen::Counterexample, Some(session), _) => counterexample::draw(canvas, area, session),
        (Screen::Map, Some(session), _) => map::draw(canvas, area, session),
        (Screen::Sandbox, Some(session), _) => sandbox::draw(canvas, area, session),
        _ => diagnostics::draw(canvas, area),
    }
    footer::draw(canvas, whole);
}

fn shows_one_pane(session: &Session, area: Rect) -> bool {
    session.is_zoomed || area.width < ROOM_FOR_PANES.0 || area.height < ROOM_FOR_PANES.1
}

fn steps(canvas: &mut Canvas<'_>, mut area: Rect, session: &Session) {
    let mut draw = |pane, area| match (pane, session.steps.chapter()) {
        (Pane::States, _) => states::draw(canvas, area, session),
        (Pane::Transitions, _) => transitions::draw(canvas, area, session),
        (Pane::Trace, _) => trace::draw(canvas, area, session),
        (_, Chapter::Set(set)) => constraint::draw(canvas, area, session, set),
        (_, Chapter::Sizes(sizes)) => sizes::draw(canvas, area, session, sizes),
        (_, Chapter::Verdict) => verdict::draw(canvas, area, session),
    };
    if shows_one_pane(session, area) {
        return draw(session.focus, area);
    }
    let (document, height) = (&session.document, usize::from(area.height));
    let columns = usize::from(area.width);
    // Rules may be longer while the minterms of a few states leave room for them.
    let table: usize = document.protocol.states.iter().map(|name| name.len() + 1).sum();
    let most = columns.saturating_sub(table + BESIDE_TABLE).clamp(columns * 3 / 7, columns / 2 - 2);
    let wanted = states::width(document).max(transitions::width(document, columns * 2 / 5));
    let mut left = take_left(&mut area, wanted.clamp(24, most));
    let most = (height * 3 / 8).max(height.saturating_sub(CONSTRAINT_ROWS).min(height / 2));
    let lower = (session.steps.chapters.len() + 2).max(height / 3).min(most);
    // The two columns split at one height, unless States has rows that Transitions needs.
    let spare = (height - lower).saturating_sub(document.protocol.states.len() + 3);
    let lacking = (document.protocol.rules.len() + 2).saturating_sub(lower);
    let extra = spare.min(lacking);
    draw(Pane::Transitions, take_bottom(&mut left, lower + extra));
    draw(Pane::States, left);
    // Splits that are one row apart would look like a mistake.
    draw(Pane::Trace, take_bottom(&mut area, lower + usize::from(extra == 1)));
    draw(Pane::Constraint, area);
}
