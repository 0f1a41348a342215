//! The proof within the Constraint pane: a step's formula, the parts of a test that has no rows of
//! its own, and the steps that the verdict rests on.

use ratatui::layout::Rect;

use crate::analysis::Findings;
use crate::report::page::Tone;
use crate::report::{proof, steps};
use crate::tui::keymap::Action;
use crate::tui::screens::steps::trace::SetRow;
use crate::tui::screens::steps::{StepsPane, StepsScreen};
use crate::tui::theme::Theme;
use crate::tui::widgets::canvas::{BORDER_ROWS, Canvas, MARKER, inside, take_bottom, take_top};
use crate::tui::widgets::proof::OutlineLines;
use crate::tui::widgets::text::{Lines, Spans, wrap};

/// A long formula takes no more lines.
const MOST_FORMULA_LINES: usize = 2;
/// The parts keep so many rows before the argument gets any.
const ROWS_BEFORE_ARGUMENT: usize = 6;

/// The formula of the step under the cursor, if its title is not that formula already.
pub fn formula(theme: Theme, screen: &StepsScreen, set: &SetRow, columns: u16) -> Lines {
    let outlined = screen.document.outline.steps.get(screen.trace.cursor.row);
    let outlined = outlined.filter(|step| step.in_full != set.title);
    let lines = outlined.map(|step| theme.paragraph(Tone::Strong, &step.in_full, columns));
    theme.clip_lines(lines.unwrap_or_default(), MOST_FORMULA_LINES, columns)
}

/// What a test has shown, and what follows from that.
fn result(
    theme: Theme,
    screen: &StepsScreen,
    set: &SetRow,
    findings: Option<&Findings>,
    columns: u16,
) -> [Lines; 2] {
    let (protocol, passed) = (&screen.document.protocol, set.progress.passed);
    let result = passed.map(|passed| steps::test_result(protocol, &set.step, passed, findings));
    let result = theme.spans(&result.map(|it| it.sentence).unwrap_or_default());
    let argument = proof::argument(protocol, &set.step, passed);
    [wrap(result, columns), theme.paragraph(Tone::Plain, argument, columns)]
}

/// The rows that an empty test would like in an area of this width.
pub fn height(theme: Theme, frame: Rect, screen: &StepsScreen, set: &SetRow) -> usize {
    let columns = inside(frame).width;
    let width = usize::from(columns).saturating_sub(MARKER);
    let parts = screen.parts.of(set.id).map_or(0, |parts| parts.height(theme, width));
    let words = result(theme, screen, set, None, columns).concat().len();
    // A blank line stands above the parts, and one below.
    BORDER_ROWS + formula(theme, screen, set, columns).len() + parts + 2 + words
}

pub fn empty_test(
    canvas: &mut Canvas<'_>,
    area: Rect,
    screen: &StepsScreen,
    set: &SetRow,
    findings: Option<&Findings>,
) {
    let theme = canvas.theme;
    let framed = canvas.frame(StepsPane::Constraint, area, "Constraint", &screen.trace.heading());
    let (mut inner, columns) = (framed.inner, framed.inner.width);
    if screen.reason_in_view().is_some() {
        canvas.caption(&framed, invitation(canvas));
    }
    canvas.head(&mut inner, formula(theme, screen, set, columns));
    let parts = screen.parts.of(set.id);
    let needed = parts.map_or(1, |parts| parts.height(theme, framed.row_width()));
    let [result, argument] = result(theme, screen, set, findings, columns);
    let left = usize::from(inner.height).saturating_sub(result.len());
    let for_argument = left.saturating_sub(needed.min(ROWS_BEFORE_ARGUMENT));
    let words = [result, theme.clip_lines(argument, for_argument, columns)].concat();
    let spare = usize::from(inner.height).saturating_sub(needed + words.len());
    take_bottom(&mut inner, spare.saturating_sub(2));
    take_top(&mut inner, spare.min(1));
    canvas.foot(&mut inner, words);
    match parts {
        Some(parts) => parts.draw_fitted(canvas, &framed, inner, screen.trace.sideways),
        None if screen.wanted_parts().is_some() => canvas.note(inner, "Computing…"),
        None => canvas.note(inner, "Its parts are not computed."),
    }
}

/// Names the key that opens the proof.
pub fn invitation(canvas: &Canvas<'_>) -> Spans {
    canvas.key_hint(Action::Why, "opens the proof")
}

/// A line for each step of the plan or, if there are fewer `rows`, for those that are no fixpoint.
pub fn outline(
    theme: Theme,
    screen: &StepsScreen,
    findings: &Findings,
    (columns, rows): (u16, usize),
) -> Lines {
    let lines = OutlineLines::new(theme, &screen.document, Some(findings), columns.into());
    let (plan, states) = (&screen.document.plan.steps, screen.step_states());
    let is_shown = |&at: &usize| plan.len() <= rows || at > 0 && plan[at].direction().is_none();
    let each = (0..plan.len()).filter(is_shown);
    each.map(|at| lines.step(at, states[at].passed, Tone::Plain).into()).collect()
}
