//! The bottom line: the keys, the progress of long work, a notice, or the prompt.

use ratatui::layout::{Margin, Position, Rect};
use ratatui::text::Line;
use ratatui::widgets::{Clear, Widget};

use crate::budget::MEGABYTE;
use crate::report::activity;
use crate::report::page::Tone;
use crate::tui::app::App;
use crate::tui::app::prompt::Prompt;
use crate::tui::component::{KeyLabel, Purpose};
use crate::tui::keymap::Action;
use crate::tui::widgets::canvas::{Canvas, take_bottom, take_left};
use crate::tui::widgets::text::{Spans, gap, width};
use crate::tui::worker::WorkStatus;

/// A notice covers no more of the panes.
const MOST_LINES: usize = 4;
const SUGGESTIONS_BEFORE_CHOSEN: usize = 3;
/// The spaces after each hint. Those after the last need no room.
const AFTER_HINT: usize = 2;
/// A lower terminal cannot spare a second line of hints, and a wider one needs none.
const ROWS_FOR_TWO_LINES: u16 = 24;
const COLUMNS_FOR_ONE_LINE: u16 = 140;
/// The sign that work goes on, picture by picture.
const WAVE: [&str; 4] = ["●··", "·●·", "··●", "·●·"];
const MILLISECONDS_A_PICTURE: u128 = 200;

/// The rows under the screen.
pub fn height(whole: Rect, app: &App) -> usize {
    let has_room = whole.height >= ROWS_FOR_TWO_LINES && whole.width < COLUMNS_FOR_ONE_LINE;
    1 + usize::from(has_room && app.screen().has_many_keys())
}

pub fn draw(canvas: &mut Canvas<'_>, mut whole: Rect, app: &App) {
    let status = app.status.as_ref().filter(|_| !app.is_playing());
    let mut own = take_bottom(&mut { whole }, height(whole, app)).inner(Margin::new(1, 0));
    if app.prompt.is_none() {
        // A notice or the progress of work takes the last line.
        let is_last_taken = app.notice.is_some() || status.is_some();
        take_bottom(&mut own, usize::from(is_last_taken));
        hints(canvas, own, app, !is_last_taken);
    }
    if let (None, Some(notice)) = (&app.prompt, &app.notice) {
        let lines = canvas.theme.paragraph(notice.tone, &notice.text, whole.width - 2);
        return cover(canvas, &mut whole, lines);
    }
    let line = take_bottom(&mut whole, 1).inner(Margin::new(1, 0));
    if let Some(prompt) = &app.prompt {
        input(canvas, line, prompt);
        let lines = above_prompt(canvas, app, prompt, line.width);
        cover(canvas, &mut whole, lines);
    } else if let Some(status) = status {
        progress(canvas, line, app, status);
    }
}

/// Writes over the bottom of the area.
fn cover(canvas: &mut Canvas<'_>, area: &mut Rect, lines: Vec<Line<'static>>) {
    let rows = take_bottom(area, lines.len().min(MOST_LINES));
    Clear.render(rows, canvas.buffer);
    canvas.regions.hints.retain(|(hint, _)| !hint.intersects(rows));
    canvas.buffer.set_style(rows, canvas.theme.background());
    canvas.lines(rows.inner(Margin::new(1, 0)), lines);
}

/// As many keys as fit, line by line. Those for help and for quitting always do, at the end of the
/// last line, if that is among these.
fn hints(canvas: &mut Canvas<'_>, area: Rect, app: &App, has_last_line: bool) {
    let (theme, keymap) = (canvas.theme, canvas.keymap);
    let mut offered = app.screen().key_labels(&app.verdict());
    offered.retain(|it| !it.hint.is_empty() && !keymap.keys(it.action).is_empty());
    let spelled = offered.into_iter().map(|KeyLabel { action, hint, .. }| {
        let key = theme.span(Tone::Accent, keymap.name(action));
        (action, vec![key, gap(1), theme.span(Tone::Faint, hint)])
    });
    let (mut last, first): (Vec<_>, Vec<_>) =
        spelled.partition(|(action, _)| matches!(action, Action::Help | Action::Quit));
    let mut first = first.into_iter().peekable();
    for mut line in area.rows() {
        let mut end = Rect::default();
        if has_last_line && line.bottom() == area.bottom() {
            let taken: usize = last.iter().map(|(_, spans)| AFTER_HINT + width(spans)).sum();
            let left = usize::from(line.width).saturating_sub(taken);
            (line, end) = (take_left(&mut line, left), line);
            take_left(&mut end, AFTER_HINT);
        }
        while let Some(next) = first.next_if(|(_, spans)| width(spans) <= line.width.into()) {
            hint(canvas, &mut line, next);
        }
        if !end.is_empty() {
            last.drain(..).for_each(|next| hint(canvas, &mut end, next));
        }
    }
}

/// Writes a hint at the start of a line, and takes its columns from it.
fn hint(canvas: &mut Canvas<'_>, line: &mut Rect, (action, spans): (Action, Spans)) {
    let own = take_left(line, width(&spans));
    take_left(line, AFTER_HINT);
    canvas.line(own, spans);
    canvas.regions.hints.push((own, action));
}

fn progress(canvas: &mut Canvas<'_>, mut line: Rect, app: &App, status: &WorkStatus) {
    let (theme, WorkStatus { activity, elapsed, memory }) = (canvas.theme, status);
    let activity = app.protocol().map(|it| activity::activity(it, activity)).unwrap_or_default();
    let wave = WAVE[(elapsed.as_millis() / MILLISECONDS_A_PICTURE) as usize % WAVE.len()];
    let cost = format!("  {:.1} s · {} MB  ", elapsed.as_secs_f64(), memory.div_ceil(MEGABYTE));
    let is_on_steps = app.uncovered_session().is_some_and(|it| it.screens.cover().is_none());
    let verb = if is_on_steps { "stop" } else { "close" };
    let key = theme.span(Tone::Accent, canvas.key(Action::Cancel));
    let right = vec![theme.span(Tone::Faint, cost), key, gap(1), theme.span(Tone::Faint, verb)];
    let room = usize::from(line.width).saturating_sub(width(&right));
    let left =
        vec![theme.span(Tone::Accent, wave), theme.span(Tone::Plain, format!(" {activity}"))];
    canvas.line(take_left(&mut line, room), left);
    canvas.line(line, right);
}

fn input(canvas: &mut Canvas<'_>, mut line: Rect, prompt: &Prompt) {
    let theme = canvas.theme;
    let label = match prompt.purpose {
        Purpose::Query => ":",
        Purpose::Filter(_) => "/",
        Purpose::Population => "Population: ",
        Purpose::GoTo => "Go to: ",
        Purpose::Probe => "Probe: ",
        Purpose::Write { .. } => "Write to: ",
        Purpose::Copy => "Copy to: ",
    };
    canvas.line(take_left(&mut line, label.len()), vec![theme.span(Tone::Accent, label)]);
    let characters: Vec<char> = prompt.text().chars().collect();
    let (before, after) = characters.split_at(prompt.input.cursor().min(characters.len()));
    let width_of = |character: &char| theme.width(&character.to_string());
    // The start of a long line gives way to a mark, so that the cursor stays on the screen, clear
    // of the mark that ends a line which is cut.
    let room = usize::from(line.width).saturating_sub(1 + usize::from(!after.is_empty()));
    let (mut column, mut first) = (before.iter().map(width_of).sum::<usize>(), 0);
    let mut spans = Spans::new();
    if column > room {
        spans.push(theme.span(Tone::Faint, "…"));
        column += 1;
    }
    while column > room && first < before.len() {
        (column, first) = (column - width_of(&before[first]), first + 1);
    }
    let shown: String = before[first..].iter().chain(after).collect();
    let shown = theme.span(Tone::Plain, shown);
    spans.push(if prompt.is_offer { shown.style(theme.selection()) } else { shown });
    canvas.line(line, spans);
    canvas.cursor = Some(Position::new(line.x + column as u16, line.y));
}

/// The error in the line, or its completions, or else what one can type.
fn above_prompt(
    canvas: &Canvas<'_>,
    app: &App,
    prompt: &Prompt,
    columns: u16,
) -> Vec<Line<'static>> {
    let theme = canvas.theme;
    if let Some(error) = &prompt.error {
        return theme.paragraph(Tone::Bad, error, columns);
    }
    let (words, chosen) = prompt.suggestions(app.protocol());
    if chosen.is_some() || !words.is_empty() && !prompt.stem().1.is_empty() && !prompt.is_offer {
        let skipped = chosen.unwrap_or(0).saturating_sub(SUGGESTIONS_BEFORE_CHOSEN);
        let shown = words.iter().enumerate().skip(skipped).take(columns.into());
        let shown = shown.flat_map(|(at, word)| {
            let span = theme.span(Tone::Faint, word);
            [gap(2), if Some(at) == chosen { span.style(theme.selection()) } else { span }]
        });
        let earlier = (skipped > 0).then(|| theme.span(Tone::Faint, "  …"));
        let start = [theme.span(Tone::Accent, "Tab")].into_iter().chain(earlier);
        return vec![start.chain(shown).collect()];
    }
    let advice = match prompt.purpose {
        Purpose::Query => {
            "pre*(a >= 1) · #2 subset #5 · eventually always a == 1 · set n = 5 · reset"
        }
        Purpose::Filter(_) => return Vec::new(),
        Purpose::Population => {
            "An input such as x=2 y=1, or agents such as a + 2 b. Enter goes on."
        }
        Purpose::GoTo => "How many agents of each input? Enter goes on.",
        Purpose::Probe => "Which sets have this configuration? Type agents such as a + 2 b.",
        Purpose::Write { .. } => {
            "Tab switches: .txt for text, .tex for LaTeX, .json for the verdict's certificate."
        }
        Purpose::Copy => "This protocol has no file. Enter makes one, and opens the editor.",
    };
    vec![theme.span(Tone::Faint, advice).into()]
}
