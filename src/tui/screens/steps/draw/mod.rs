//! Drawing the steps: where the four panes go, and one file for each.

mod constraint;
mod explanation;
mod sizes;
mod states;
mod trace;
mod transitions;
mod verdict;

use ratatui::layout::Rect;

pub use constraint::MOST_IN_TABLE;
pub use states::cells as state_cells;

use super::row::TraceRow;
use super::{StepsPane, StepsScreen};
use crate::report::page::Tone;
use crate::tui::component::VerdictState;
use crate::tui::document::Document;
use crate::tui::keymap::Action;
use crate::tui::widgets::canvas::{BORDER_ROWS, Canvas, take_bottom, take_left};
use crate::tui::widgets::rules;
use crate::tui::widgets::text::Spans;

/// What the Constraint pane needs beside a table: its border, marks and the name of a rule.
const BESIDE_TABLE: usize = 22;
/// Trace grows to show all its steps once Constraint has so many rows.
const CONSTRAINT_ROWS: usize = 14;
const NARROWEST_LEFT: usize = 24;

/// States above Transitions on the left, and Constraint above Trace on the right.
pub fn panes(
    canvas: &mut Canvas<'_>,
    mut area: Rect,
    screen: &StepsScreen,
    verdict: &VerdictState,
) {
    let mut draw = |pane, area| match (pane, screen.trace.row()) {
        (StepsPane::States, _) => states::draw(canvas, area, screen),
        (StepsPane::Transitions, _) => transitions::draw(canvas, area, screen, verdict),
        (StepsPane::Trace, _) => trace::draw(canvas, area, screen, verdict),
        (StepsPane::Constraint, TraceRow::Set(set)) => {
            constraint::draw(canvas, area, screen, set, verdict);
        }
        (StepsPane::Constraint, TraceRow::Sizes(row)) => sizes::draw(canvas, area, screen, row),
        (StepsPane::Constraint, TraceRow::Verdict) => verdict::draw(canvas, area, screen, verdict),
    };
    if screen.focus.fills(area) {
        return draw(screen.focus.pane, area);
    }
    let (width, height) = (usize::from(area.width), usize::from(area.height));
    let mut left = take_left(&mut area, left_width(&screen.document, width));
    let (transitions, trace) = lower_heights(screen, height);
    draw(StepsPane::Transitions, take_bottom(&mut left, transitions));
    draw(StepsPane::States, left);
    draw(StepsPane::Trace, take_bottom(&mut area, trace));
    draw(StepsPane::Constraint, area);
}

/// The width of States and Transitions: what they would like, up to between three sevenths and
/// nearly half of the screen. They get the more while a table of all states still fits beside them.
fn left_width(document: &Document, width: usize) -> usize {
    let table: usize = document.protocol.states.iter().map(|name| name.len() + 1).sum();
    let most = width.saturating_sub(table + BESIDE_TABLE).clamp(width * 3 / 7, width / 2 - 2);
    let most_for_rule_names = width * 2 / 5;
    let wanted = states::width(document).max(rules::pane_width(document, most_for_rule_names));
    wanted.clamp(NARROWEST_LEFT, most)
}

/// The heights of Transitions and of Trace. Trace takes a third of the screen, and up to half if
/// it has the rows and Constraint can spare them.
fn lower_heights(screen: &StepsScreen, height: usize) -> (usize, usize) {
    let protocol = &screen.document.protocol;
    let most = (height * 3 / 8).max(height.saturating_sub(CONSTRAINT_ROWS).min(height / 2));
    let trace = (screen.trace.rows.len() + BORDER_ROWS).max(height / 3).min(most);
    // Both columns split at one height, unless States has rows to spare that Transitions lacks.
    let states_and_heading = protocol.states.len() + 1 + BORDER_ROWS;
    let spare = (height - trace).saturating_sub(states_and_heading);
    let lacking = (protocol.rules.len() + BORDER_ROWS).saturating_sub(trace);
    let extra = spare.min(lacking);
    // Splits that are one row apart would look like a mistake.
    (trace + extra, trace + usize::from(extra == 1))
}

/// Names the key that plays a run.
fn invitation(canvas: &Canvas<'_>) -> Spans {
    let key = canvas.theme.span(Tone::Accent, canvas.key(Action::Counterexample));
    vec![key, canvas.theme.span(Tone::Faint, " plays the run")]
}
