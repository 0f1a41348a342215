//! A page of `report`, as lines for a pane.

use ratatui::text::Line;

use super::rules::RuleLines;
use super::text::{gap, wrap};
use crate::protocol::Run;
use crate::report::page::{Block, Tone};
use crate::report::render::{self, Style};
use crate::tui::document::Document;
use crate::tui::theme::Theme;

/// A pane lists so many steps of a run. The counterexample screen plays all of them.
const MOST_STEPS: usize = 12;
/// What the steps of a run are set in by.
const INDENT: usize = 2;
const TIMES: &str = " × ";

/// The page, wrapped to so many columns.
pub fn lines(
    theme: Theme,
    document: &Document,
    page: &[Block],
    columns: u16,
) -> Vec<Line<'static>> {
    let each = page.iter().flat_map(|block| match block {
        Block::Paragraph(phrase) => wrap(theme.spans(phrase), columns),
        Block::Gap => vec![Line::default()],
        Block::Run(run) => steps(theme, document, run, columns),
        Block::Set { .. } | Block::Sizes(_) | Block::Grid(_) => {
            let block = std::slice::from_ref(block);
            let text = render::text(&document.protocol, block, Style::default());
            text.lines().map(|line| theme.span(Tone::Plain, line).into()).collect()
        }
    });
    each.collect()
}

/// The first steps of a run: how often which rule fires.
fn steps(theme: Theme, document: &Document, run: &Run, columns: u16) -> Vec<Line<'static>> {
    let shown = &run.steps[..run.steps.len().min(MOST_STEPS)];
    let digits = shown.iter().map(|step| step.times.to_string().len()).max().unwrap_or(0);
    let before = INDENT + digits + theme.width(TIMES);
    let lines = RuleLines::new(theme, document, usize::from(columns).saturating_sub(before));
    let rows = shown.iter().flat_map(|step| {
        let mut times = format!("{}{TIMES}", step.times);
        lines.of(step.rule, Tone::New).into_iter().map(move |row| {
            [theme.right(Tone::Faint, std::mem::take(&mut times), before), row].concat().into()
        })
    });
    let hidden = Some(run.steps.len() - shown.len()).filter(|&hidden| hidden > 0);
    let more = hidden.map(|hidden| {
        vec![gap(INDENT), theme.span(Tone::Faint, format!("… {hidden} more steps"))].into()
    });
    rows.chain(more).collect()
}
