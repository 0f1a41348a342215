//! Drawing the steps: `layout` places the four panes, and the other files fill them.

mod constraint;
mod explanation;
mod file;
mod layout;
mod linear_proof;
mod margin;
mod proof;
mod sizes;
mod states;
mod trace;
mod transitions;
mod verdict;
mod widths;

use ratatui::layout::Rect;

pub use states::cells as state_cells;

use super::trace::TraceRow;
use super::{StepsPane, StepsScreen};
use crate::tui::component::VerdictState;
use crate::tui::keymap::Action;
use crate::tui::widgets::canvas::Canvas;
use crate::tui::widgets::text::Spans;

/// A pane of text or of sizes asks for so many rows.
const ROWS_OF_A_PAGE: usize = 24;

pub fn panes(canvas: &mut Canvas<'_>, area: Rect, screen: &StepsScreen, verdict: &VerdictState) {
    let layout =
        layout::arrange(canvas.theme, screen, area, |area| match screen.trace.row().set() {
            Some(set) if screen.empty_test().is_some() => {
                proof::height(canvas.theme, area, screen, set)
            }
            Some(set) => constraint::height(canvas, area, screen, set, verdict),
            None if matches!(screen.trace.row(), TraceRow::LinearProof(_)) => area.height.into(),
            None => ROWS_OF_A_PAGE,
        });
    for (pane, area) in layout.panes {
        match (pane, screen.trace.row()) {
            (StepsPane::States, _) => states::draw(canvas, area, screen),
            (StepsPane::Transitions, TraceRow::LinearProof(_)) => {
                margin::rules(canvas, area, screen)
            }
            (StepsPane::Transitions, _) => transitions::draw(canvas, area, screen, verdict),
            (StepsPane::Trace, _) => trace::draw(canvas, area, screen, verdict),
            (StepsPane::Constraint, TraceRow::Set(set)) if screen.empty_test().is_some() => {
                proof::empty_test(canvas, area, screen, set, verdict.findings().map(AsRef::as_ref));
            }
            (StepsPane::Constraint, TraceRow::Set(set)) => {
                constraint::draw(canvas, area, screen, set, verdict);
            }
            (StepsPane::Constraint, TraceRow::LinearProof(row)) => {
                linear_proof::draw(canvas, area, screen, row)
            }
            (StepsPane::Constraint, TraceRow::Sizes(row)) => sizes::draw(canvas, area, screen, row),
            (StepsPane::Constraint, TraceRow::Verdict) => {
                verdict::draw(canvas, area, screen, verdict)
            }
        }
    }
    if let Some(area) = layout.spare {
        file::draw(canvas, area, screen);
    }
}

/// Names the key that plays a run.
fn invitation(canvas: &Canvas<'_>) -> Spans {
    canvas.key_hint(Action::Counterexample, "plays the run")
}
