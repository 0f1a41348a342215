//! The bottom line: the keys, the progress of long work, a notice, or the prompt.

use ratatui::layout::{Margin, Position, Rect};
use ratatui::text::Line;
use ratatui::widgets::{Clear, Widget};

use super::canvas::{Canvas, take_bottom, take_left};
use super::text::{Spans, gap, width};
use crate::budget::MEGABYTE;
use crate::tui::app::App;
use crate::tui::app::prompt::{Prompt, Purpose};
use crate::tui::app::regions::Pane;
use crate::tui::app::steps::Chapter;
use crate::tui::keymap::{Action, Meaning, Screen, meanings};
use crate::tui::theme::Tone;
use crate::tui::worker::Activity;

/// A notice covers no more of the panes.
const MOST_LINES: usize = 4;
const SUGGESTIONS_BEFORE_CHOSEN: usize = 3;

pub fn draw(canvas: &mut Canvas<'_>, mut whole: Rect) {
    let app = canvas.app;
    if let (None, Some(notice)) = (&app.prompt, &app.notice) {
        let lines = canvas.theme.paragraph(notice.tone, &notice.text, whole.width - 2);
        return cover(canvas, &mut whole, lines);
    }
    let line = take_bottom(&mut whole, 1).inner(Margin::new(1, 0));
    match (&app.prompt, &app.activity) {
        (Some(prompt), _) => {
            input(canvas, line, prompt);
            let lines = above_prompt(canvas, prompt, line.width);
            cover(canvas, &mut whole, lines);
        }
        (None, Some(activity)) if !app.is_playing() => progress(canvas, line, activity),
        _ => canvas.line(line, hints(canvas, line.width.into())),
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
fn hints(canvas: &Canvas<'_>, room: usize) -> Spans {
    let app = canvas.app;
    let offered = meanings(app.screen()).filter(|meaning| is_offered(app, meaning));
    let (last, first): (Vec<_>, Vec<_>) =
        offered.partition(|meaning| matches!(meaning.action, Action::Help | Action::Quit));
    let spelled = |meaning: &Meaning| match meaning.action {
        Action::Play if app.is_playing() => hint(canvas, Action::Play, "pause"),
        action => hint(canvas, action, meaning.hint),
    };
    let last: Spans = last.into_iter().flat_map(spelled).collect();
    let mut spans = Vec::new();
    for more in first.into_iter().map(spelled) {
        if width(&spans) + width(&more) + width(&last) > room + 2 {
            break;
        }
        spans.extend(more);
    }
    spans.push(gap((room + 2).saturating_sub(width(&spans) + width(&last))));
    spans.extend(last);
    if let Some(span) = spans.last_mut() {
        span.content = span.content.trim_end().to_owned().into();
    }
    spans
}

/// Whether a key is worth its room in the bar just now.
fn is_offered(app: &App, meaning: &Meaning) -> bool {
    if meaning.hint.is_empty() || app.keymap.keys(meaning.action).is_empty() {
        return false;
    }
    let session = app.session.as_ref();
    let picks_a_rule = session.is_some_and(|session| session.focus == Pane::Transitions);
    let is_at_verdict = session.is_some_and(|it| matches!(it.steps.chapter(), Chapter::Verdict));
    match (app.screen(), meaning.action) {
        (Screen::Steps, Action::Next | Action::Enter | Action::Run) => !is_at_verdict,
        (Screen::Steps, Action::Fire) => picks_a_rule && !is_at_verdict,
        (Screen::Steps, Action::Counterexample) => {
            session.is_some_and(|session| session.findings().is_none() || session.has_runs())
        }
        (Screen::Picker, Action::Cancel) => app.subject.is_some(),
        (Screen::Diagnostics, Action::Cancel) => app.errors.is_none(),
        _ => true,
    }
}

fn progress(canvas: &mut Canvas<'_>, mut line: Rect, activity: &Activity) {
    let (theme, Activity { stage, elapsed, memory }) = (canvas.theme, activity);
    let wave = ["●··", "·●·", "··●", "·●·"][(elapsed.as_millis() / 200 % 4) as usize];
    let cost = format!("  {:.1} s · {} MB  ", elapsed.as_secs_f64(), memory / MEGABYTE);
    let verb = if canvas.app.screen() == Screen::Steps { "stop" } else { "close" };
    let right = [vec![theme.span(Tone::Faint, cost)], hint(canvas, Action::Cancel, verb)].concat();
    let room = (usize::from(line.width) + 2).saturating_sub(width(&right));
    let left = vec![theme.span(Tone::Accent, wave), theme.span(Tone::Plain, format!(" {stage}"))];
    canvas.line(take_left(&mut line, room), left);
    canvas.buffer.set_line(line.x, line.y, &Line::from(right), line.width);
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
    // As much of the text before the cursor as leaves the cursor on the line.
    let mut column = 0;
    let fitting = before.iter().rev().take_while(|character| {
        let wider = column + theme.width(&character.to_string());
        (wider < line.width.into()).then(|| column = wider).is_some()
    });
    let shown: String = before[before.len() - fitting.count()..].iter().chain(after).collect();
    canvas.line(line, vec![theme.span(Tone::Plain, shown)]);
    canvas.cursor = Some(Position::new(line.x + column as u16, line.y));
}

/// The error in the line, or its completions, or else what one can type.
fn above_prompt(canvas: &Canvas<'_>, prompt: &Prompt, columns: u16) -> Vec<Line<'static>> {
    let theme = canvas.theme;
    if let Some(error) = &prompt.error {
        return theme.paragraph(Tone::Bad, error, columns);
    }
    let (words, chosen) = prompt.suggestions(canvas.app.protocol());
    if chosen.is_some() || !words.is_empty() && !prompt.stem().1.is_empty() {
        let skipped = chosen.unwrap_or(0).saturating_sub(SUGGESTIONS_BEFORE_CHOSEN);
        let shown = words.iter().enumerate().skip(skipped).take(columns.into());
        let shown = shown.flat_map(|(at, word)| {
            let span = theme.span(Tone::Faint, word);
            [gap(2), if Some(at) == chosen { span.style(theme.selection()) } else { span }]
        });
        return vec![[theme.span(Tone::Accent, "Tab")].into_iter().chain(shown).collect()];
    }
    let advice = match prompt.purpose {
        Purpose::Query => {
            "pre*(a >= 1) · A subset B · eventually always a == 1 · set n = 5 · reset"
        }
        Purpose::Filter(_) => return Vec::new(),
        Purpose::Population | Purpose::GoTo => "How many agents of each input? Enter goes on.",
        Purpose::Write { .. } => "A name that ends in .tex gives LaTeX. Tab switches.",
        Purpose::Copy => "This protocol has no file. Enter makes one, and opens the editor.",
    };
    vec![theme.span(Tone::Faint, advice).into()]
}
