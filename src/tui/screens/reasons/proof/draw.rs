//! Drawing the proof: its outline, and the selected step with its parts.

use ratatui::layout::Rect;

use super::{ProofPane, ProofScreen};
use crate::analysis::Findings;
use crate::report::page::{Block, Page, Tone};
use crate::report::{proof, verdict};
use crate::tui::widgets::canvas::{BORDER_ROWS, Canvas, take_left, take_top};
use crate::tui::widgets::page;
use crate::tui::widgets::proof::OutlineLines;

/// From this width on, the two panes stand side by side.
const COLUMNS_FOR_SIDES: u16 = 130;
const WIDEST_OUTLINE: usize = 76;
/// The rows of the outline while the parts have the focus, with its border.
const LOWEST_OUTLINE: usize = 5;
/// The rows that the selected step keeps under the outline, with its border.
const FEWEST_BELOW: usize = 8;
/// The columns of the lines that lead from the operands.
const GUTTER: usize = 3;

pub fn panes(
    canvas: &mut Canvas<'_>,
    mut area: Rect,
    screen: &ProofScreen,
    findings: Option<&Findings>,
) {
    let (width, height) = (usize::from(area.width), usize::from(area.height));
    let whole = screen.known.steps.len() + 1 + BORDER_ROWS;
    let own = match screen.focus.pane {
        ProofPane::Outline if screen.focus.fills(area) => {
            return outline(canvas, area, screen, findings);
        }
        ProofPane::Parts if screen.focus.fills(area) => {
            return step(canvas, area, screen, findings);
        }
        _ if area.width >= COLUMNS_FOR_SIDES => {
            take_left(&mut area, (width / 2).min(WIDEST_OUTLINE))
        }
        ProofPane::Outline => take_top(&mut area, whole.min(height.saturating_sub(FEWEST_BELOW))),
        ProofPane::Parts => take_top(&mut area, whole.min((height / 4).max(LOWEST_OUTLINE))),
    };
    outline(canvas, own, screen, findings);
    step(canvas, area, screen, findings);
}

fn outline(canvas: &mut Canvas<'_>, area: Rect, screen: &ProofScreen, findings: Option<&Findings>) {
    let (theme, steps) = (canvas.theme, &screen.known.steps);
    let framed = canvas.frame(ProofPane::Outline, area, "Why", "the proof, step by step");
    let width = framed.row_width().saturating_sub(GUTTER);
    let lines = OutlineLines::new(theme, &screen.known.document, findings, width);
    let (operands, mut inner) = (screen.operands(), framed.inner);
    let rows = take_top(&mut inner, steps.len() + 1);
    if inner.height > 2 {
        take_top(&mut inner, 1);
        let page = operands_in_words(screen, inner.height.into());
        canvas.lines(inner, page::lines(theme, &screen.known.document, &page, inner.width));
    }
    canvas.rows(&framed, rows, steps.len() + 1, Some(screen.cursor), |at| {
        let is_operand = operands.contains(&at);
        let link = match operands.first() {
            Some(&first) if at == first => "╭─",
            Some(_) if is_operand => "├─",
            Some(_) if at == screen.cursor => "╰─",
            Some(&first) if (first..screen.cursor).contains(&at) => "│",
            Some(_) | None => "",
        };
        let line = match steps.get(at) {
            Some(step) => {
                lines.step(at, step.passed, if is_operand { Tone::New } else { Tone::Plain })
            }
            None => lines.verdict(),
        };
        [theme.left(Tone::New, link, GUTTER), line].concat()
    });
}

fn step(canvas: &mut Canvas<'_>, area: Rect, screen: &ProofScreen, findings: Option<&Findings>) {
    let (theme, document) = (canvas.theme, &screen.known.document);
    let Some(known) = screen.step() else {
        let framed = canvas.frame(ProofPane::Parts, area, "Verdict", "");
        let lines = page::lines(theme, document, &conclusion(screen, findings), framed.inner.width);
        return canvas.text(&framed, framed.inner, screen.line, &lines);
    };
    let framed = canvas.frame(ProofPane::Parts, area, &proof::number(screen.cursor), &known.title);
    let formula = &document.outline.steps[screen.cursor].in_full;
    let formula = (*formula != known.title).then(|| Tone::Strong.paragraph(formula));
    let argument =
        Tone::Plain.paragraph(proof::argument(&document.protocol, &known.step, known.passed));
    let mut inner = framed.inner;
    let above = page::lines(
        theme,
        document,
        &Page::from_iter(formula.into_iter().chain([argument])),
        inner.width,
    );
    let height = usize::from(inner.height);
    let headings = known.parts.as_ref().map_or(1, |table| table.parts.len());
    canvas.head(
        &mut inner,
        theme.clip_lines(
            above,
            height.saturating_sub(headings).max(height / 3),
            framed.inner.width,
        ),
    );
    let Some(parts) = &known.parts else { return canvas.note(inner, known.pending(canvas)) };
    if usize::from(inner.height) > parts.height(theme, framed.row_width()).min(FEWEST_BELOW * 2) {
        take_top(&mut inner, 1);
    }
    match screen.focus.pane {
        ProofPane::Parts => parts.draw_list(canvas, &framed, inner, (screen.line, screen.sideways)),
        ProofPane::Outline => parts.draw_fitted(canvas, &framed, inner, screen.sideways),
    }
}

/// What each operand of the selected step is, for the room that is left under the outline.
fn operands_in_words(screen: &ProofScreen, most: usize) -> Page {
    let protocol = &screen.known.document.protocol;
    let each = screen.operands().iter().take(most).flat_map(|&at| {
        let known = &screen.known.steps[at];
        let heading =
            vec![Tone::New.text(proof::number(at)), Tone::Strong.text(format!(" {}", known.title))];
        let argument = proof::argument(protocol, &known.step, known.passed);
        [Block::Paragraph(heading), Tone::Faint.paragraph(argument), Block::Gap]
    });
    each.collect()
}

/// The verdict, and how it follows from the tests.
fn conclusion(screen: &ProofScreen, findings: Option<&Findings>) -> Page {
    let document = &screen.known.document;
    let passed: Vec<_> = screen.known.steps.iter().map(|step| step.passed).collect();
    let by_tests =
        proof::conclusion(&document.protocol, &document.outline, &document.plan.steps, &passed);
    let mut answers =
        findings.map_or(Vec::new(), |it| verdict::answers_in_brief(&document.protocol, it));
    let later = answers.split_off(answers.len().min(1));
    let paragraphs = answers.into_iter().chain([vec![Tone::Plain.text(by_tests)]]).chain(later);
    paragraphs.map(Block::Paragraph).collect()
}
