//! The bottom line: the keys, the progress of long work, a notice, or the prompt.

use ratatui::layout::{Margin, Position, Rect};
use ratatui::text::Line;
use ratatui::widgets::{Clear, Widget};

use crate::budget::MEGABYTE;
use crate::report::limits;
use crate::report::page::Tone;
use crate::tui::app::App;
use crate::tui::app::prompt::Prompt;
use crate::tui::component::{Meaning, Purpose};
use crate::tui::keymap::Action;
use crate::tui::widgets::canvas::{Canvas, take_bottom, take_left};
use crate::tui::widgets::text::{Spans, gap, width};
use crate::tui::worker::WorkStatus;

/// A notice covers no more of the panes.
const MOST_LINES: usize = 4;
const SUGGESTIONS_BEFORE_CHOSEN: usize = 3;
/// The spaces after each hint. Those after the last need no room.
const AFTER_HINT: usize = 2;
/// The sign that work goes on, picture by picture.
const WAVE: [&str; 4] = ["●··", "·●·", "··●", "·●·"];
const MILLISECONDS_A_PICTURE: u128 = 200;

pub fn draw(canvas: &mut Canvas<'_>, mut whole: Rect, app: &App) {
    if let (None, Some(notice)) = (&app.prompt, &app.notice) {
        let lines = canvas.theme.paragraph(notice.tone, &notice.text, whole.width - 2);
        return cover(canvas, &mut whole, lines);
    }
    let line = take_bottom(&mut whole, 1).inner(Margin::new(1, 0));
    match (&app.prompt, &app.status) {
        (Some(prompt), _) => {
            input(canvas, line, prompt);
            let lines = above_prompt(canvas, app, prompt, line.width);
            cover(canvas, &mut whole, lines);
        }
        (None, Some(status)) if !app.is_playing() => progress(canvas, line, app, status),
        (None, _) => canvas.line(line, hints(canvas, app, line.width.into())),
    }
}

/// Writes over the bottom of the area.
fn cover(canvas: &mut Canvas<'_>, area: &mut Rect, lines: Vec<Line<'static>>) {
    let rows = take_bottom(area, lines.len().min(MOST_LINES));
    Clear.render(rows, canvas.buffer);
    canvas.buffer.set_style(rows, canvas.theme.background());
    canvas.lines(rows.inner(Margin::new(1, 0)), lines);
}

fn hint(canvas: &Canvas<'_>, action: Action, label: &str) -> Spans {
    let theme = canvas.theme;
    vec![
        theme.span(Tone::Accent, canvas.key(action)),
        theme.span(Tone::Faint, format!(" {label}  ")),
    ]
}

/// As many keys as fit. Those for help and for quitting always do.
fn hints(canvas: &Canvas<'_>, app: &App, columns: usize) -> Spans {
    let room = columns + AFTER_HINT;
    let mut offered = app.screen().meanings(&app.verdict());
    offered.retain(|it| !it.hint.is_empty() && !canvas.keymap.keys(it.action).is_empty());
    let (last, first): (Vec<_>, Vec<_>) =
        offered.into_iter().partition(|it| matches!(it.action, Action::Help | Action::Quit));
    let spelled = |meaning: Meaning| hint(canvas, meaning.action, meaning.hint);
    let last: Spans = last.into_iter().flat_map(spelled).collect();
    let mut spans = Vec::new();
    for more in first.into_iter().map(spelled) {
        if width(&spans) + width(&more) + width(&last) > room {
            break;
        }
        spans.extend(more);
    }
    spans.push(gap(room.saturating_sub(width(&spans) + width(&last))));
    spans.extend(last);
    if let Some(span) = spans.last_mut() {
        span.content = span.content.trim_end().to_owned().into();
    }
    spans
}

fn progress(canvas: &mut Canvas<'_>, mut line: Rect, app: &App, status: &WorkStatus) {
    let (theme, WorkStatus { activity, elapsed, memory }) = (canvas.theme, status);
    let activity = app.protocol().map(|it| limits::activity(it, activity)).unwrap_or_default();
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
            "pre*(a >= 1) · A subset B · eventually always a == 1 · set n = 5 · reset"
        }
        Purpose::Filter(_) => return Vec::new(),
        Purpose::Population => {
            "An input such as x=2 y=1, or agents such as a + 2 b. Enter goes on."
        }
        Purpose::GoTo => "How many agents of each input? Enter goes on.",
        Purpose::Write { .. } => "A name in .txt gives text, and one in .tex LaTeX. Tab switches.",
        Purpose::Copy => "This protocol has no file. Enter makes one, and opens the editor.",
    };
    vec![theme.span(Tone::Faint, advice).into()]
}
