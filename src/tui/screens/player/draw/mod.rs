//! Drawing the player: the reason and the cause, each run with its agents, and the file.

mod cause;
mod run;
mod source;

use ratatui::layout::{Margin, Rect};
use ratatui::text::Line;

use super::playback::{Playback, Played, Witness};
use super::{PlayerPane, PlayerScreen};
use crate::report::page::Tone;
use crate::report::words::{mark, sentence};
use crate::report::{evidence, verdict};
use crate::tui::keymap::Action;
use crate::tui::widgets::canvas::{BORDER_ROWS, BORDERS, Canvas, take_bottom, take_left, take_top};
use crate::tui::widgets::text::{gap, wrap};
use run::RunColumn;

/// The lines under the panes that tell of the current step.
const COMMENTARY: usize = 3;
/// The Agents pane gives way to wide rules, but keeps so many columns.
const NARROWEST_AGENTS: usize = 26;
/// With so many rows the reason has a blank line above and below, and the file is always in view.
const ROWS_FOR_SOURCE: u16 = 32;

pub fn runs(canvas: &mut Canvas<'_>, mut area: Rect, screen: &PlayerScreen, playback: &Playback) {
    let (focus, is_tall) = (screen.focus.pane, area.height >= ROWS_FOR_SOURCE);
    let (shows_one_pane, height) = (screen.focus.fills(area), usize::from(area.height));
    let opening = opening(canvas, screen, playback, area.width - 2);
    let opening = canvas.theme.clip_lines(opening, height / 4, area.width - 2);
    let spacing = usize::from(is_tall);
    take_top(&mut area, spacing);
    canvas.lines(take_top(&mut area, opening.len() + spacing).inner(Margin::new(1, 0)), opening);
    let cause = cause::lines(canvas.theme, screen, playback, area.width - BORDERS as u16);
    if shows_one_pane {
        return match focus {
            PlayerPane::Cause => cause::draw(canvas, area, screen, cause),
            PlayerPane::Source => source::draw(canvas, area, screen),
            PlayerPane::Agents | PlayerPane::Run => columns(canvas, area, screen, playback, true),
        };
    }
    if !cause.is_empty() || focus == PlayerPane::Cause {
        let rows = (cause.len().max(1) + BORDER_ROWS).min(height / 3);
        cause::draw(canvas, take_top(&mut area, rows), screen, cause);
    }
    let source_rows = screen.document.line_count() + BORDER_ROWS;
    if is_tall {
        let rows = source_rows.min(usize::from(area.height) * 2 / 5);
        source::draw(canvas, take_bottom(&mut area, rows), screen);
    } else if focus == PlayerPane::Source {
        return source::draw(canvas, area, screen);
    }
    columns(canvas, area, screen, playback, false);
}

/// The runs side by side, each with its agents, or else only the pane that has the focus.
fn columns(
    canvas: &mut Canvas<'_>,
    mut area: Rect,
    screen: &PlayerScreen,
    playback: &Playback,
    shows_one_pane: bool,
) {
    let (runs, states) = (playback.tracks.len(), screen.document.protocol.states.len());
    let share = usize::from(area.width) / runs;
    for at in 0..runs {
        let mut column = take_left(&mut area, if at + 1 == runs { usize::MAX } else { share });
        let side = RunColumn { screen, playback, at };
        let rows = if shows_one_pane { 1 } else { COMMENTARY + runs - 1 };
        side.commentary(canvas, take_bottom(&mut column, rows).inner(Margin::new(1, 0)));
        let (width, height) = (usize::from(column.width), usize::from(column.height));
        let agents = match (shows_one_pane, screen.focus.pane == PlayerPane::Agents) {
            (true, true) => take_top(&mut column, height),
            (true, false) => Rect::default(),
            (false, _) if runs > 1 => take_top(&mut column, (states + BORDER_ROWS).min(height / 2)),
            (false, _) => {
                let spare = width.saturating_sub(side.wanted_width());
                take_left(&mut column, spare.min(width * 2 / 5).max(NARROWEST_AGENTS))
            }
        };
        if !agents.is_empty() {
            side.agents(canvas, agents);
        }
        if !column.is_empty() {
            side.run(canvas, column);
        }
    }
}

/// The reason, the question that it answers, and whether there are other runs to see.
fn opening(
    canvas: &Canvas<'_>,
    screen: &PlayerScreen,
    playback: &Playback,
    columns: u16,
) -> Vec<Line<'static>> {
    let (theme, protocol) = (canvas.theme, &screen.document.protocol);
    let Witness { findings, question, evidence, .. } = match &playback.played {
        Played::Witness(witness) => witness,
        Played::Given(given) => return theme.paragraph(Tone::Strong, &given.heading, columns),
    };
    let holds = findings.holds(protocol, *question);
    let reason = sentence(&evidence::reason(protocol, *question, evidence));
    let reason =
        [theme.span(Tone::of_truth(holds), mark(holds)), gap(1), theme.span(Tone::Strong, reason)];
    let all = findings.witnesses(protocol);
    let others = match all.iter().position(|(other, _)| other == question) {
        Some(at) if all.len() > 1 => {
            let key = canvas.key(Action::Counterexample);
            format!("{} of {}; {key} shows the next.", at + 1, all.len())
        }
        _ => evidence::of_smaller_inputs_in_brief(evidence).into(),
    };
    let context = format!("{} {others}", verdict::question(protocol, findings, *question));
    [wrap(reason.into(), columns), theme.paragraph(Tone::Faint, context, columns)].concat()
}
