//! The paper's steps as one derivation: a line for each, and the sets that bear one out.

use std::sync::Arc;

use ratatui::layout::Rect;

use super::canvas::{Canvas, Framed, MARKER};
use super::table::{Columns, Room, Sideways, Table};
use super::text::{self, Spans, gap};
use crate::analysis::Findings;
use crate::protocol::Protocol;
use crate::report::page::Tone;
use crate::report::proof::{self, ShownPart};
use crate::report::words::mark;
use crate::report::{steps, verdict};
use crate::sets::Minterm;
use crate::tui::document::Document;
use crate::tui::theme::Theme;

/// The columns of a test's mark, with the space after it.
const MARK: usize = 2;
/// The formulas keep so many columns before the words beside them get any.
const NARROWEST_FORMULA: usize = 18;

/// The lines of the derivation, with their columns lined up.
pub struct OutlineLines<'a> {
    theme: Theme,
    document: &'a Document,
    findings: Option<&'a Findings>,
    number_width: usize,
    formula_width: usize,
    width: usize,
}

impl<'a> OutlineLines<'a> {
    pub fn new(
        theme: Theme,
        document: &'a Document,
        findings: Option<&'a Findings>,
        width: usize,
    ) -> Self {
        let steps = &document.outline.steps;
        let number_width = proof::number(steps.len().saturating_sub(1)).len();
        // A formula that is much longer than the others would push all words out of view.
        let most = (width / 2).max(NARROWEST_FORMULA);
        let widths = steps.iter().map(|step| theme.width(&step.by_number));
        let formula_width = widths.filter(|&own| own <= most).max().unwrap_or(most);
        Self { theme, document, findings, number_width, formula_width, width }
    }

    /// `#7  #2 ⊆ #5 ∪ #6  ✓ every run settles`.
    pub fn step(&self, at: usize, passed: Option<bool>, tone: Tone) -> Spans {
        let Document { protocol, outline, plan, .. } = self.document;
        let step = &plan.steps[at];
        let mut spans = self.line(&proof::number(at), &outline.steps[at].by_number, tone);
        let gloss = proof::gloss(protocol, step, passed, self.findings);
        let fits = text::width(&spans) + MARK + self.theme.width(&gloss) <= self.width;
        spans.push(match passed {
            Some(has_passed) => {
                let words = if fits { &gloss } else { steps::result_word(step, has_passed) };
                self.theme.span(Tone::of_truth(passed), format!("{} {words}", mark(passed)))
            }
            None if fits => self.theme.span(Tone::Faint, format!("{:MARK$}{gloss}", "")),
            None => self.theme.span(Tone::Faint, gloss),
        });
        spans
    }

    /// The tests that the verdict rests on, and the verdict once it is known.
    pub fn verdict(&self) -> Spans {
        let Document { protocol, outline, .. } = self.document;
        let tests: Vec<String> = outline.tests.iter().map(|&at| proof::number(at)).collect();
        let word = self.findings.map(|it| verdict::status(protocol, it));
        let word =
            self.theme.spans(&word.unwrap_or_else(|| vec![Tone::Faint.text("  the verdict")]));
        [self.line("", &tests.join(", "), Tone::Strong), word].concat()
    }

    fn line(&self, number: &str, formula: &str, tone: Tone) -> Spans {
        let theme = self.theme;
        let mut spans = theme.left(Tone::Faint, number, self.number_width + 1);
        let padding = self.formula_width.saturating_sub(theme.width(formula));
        spans.extend([theme.span(tone, formula), gap(padding + 2)]);
        spans
    }
}

/// The parts of one step, with the columns that their rows need.
#[derive(Debug)]
pub struct PartsTable {
    pub parts: Arc<[ShownPart]>,
    columns: Columns,
}

/// One line of a [`PartsTable`]: the heading of a part, or one of its rows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PartLine {
    pub part: usize,
    pub row: Option<usize>,
}

impl PartsTable {
    pub fn new(protocol: &Protocol, parts: Arc<[ShownPart]>) -> Self {
        let rows = parts.iter().flat_map(|part| &part.view.rows).map(|row| &row.minterm);
        Self { columns: Columns::of(protocol, rows), parts }
    }

    /// Each heading, with up to so many of its rows.
    pub fn lines(&self, most_rows: usize) -> impl Iterator<Item = PartLine> {
        self.parts.iter().enumerate().flat_map(move |(part, own)| {
            let rows = (0..own.view.rows.len().min(most_rows)).map(Some);
            [None].into_iter().chain(rows).map(move |row| PartLine { part, row })
        })
    }

    pub fn minterm(&self, PartLine { part, row }: PartLine) -> Option<&Minterm> {
        Some(&self.parts[part].view.rows[row?].minterm)
    }

    /// The rows that it takes to show every line in so many columns.
    pub fn height(&self, theme: Theme, width: usize) -> usize {
        let table = Table::whole(theme, &self.columns, room(width));
        table.map_or(2, |table| table.head_height()) + self.lines(usize::MAX).count()
    }

    /// Every heading, and as many rows of each part as there is room for.
    pub fn draw_fitted(
        &self,
        canvas: &mut Canvas<'_>,
        framed: &Framed,
        mut area: Rect,
        sideways: Sideways,
    ) {
        let first = self.lines(1).find_map(|line| self.minterm(line));
        let table =
            Table::new(canvas, framed, &self.columns, room(framed.row_width()), (sideways, first));
        let left = usize::from(area.height).saturating_sub(table.head_height());
        let most_rows = (1..=left).take_while(|&most| self.lines(most).count() <= left).last();
        if most_rows.is_some() && first.is_some() {
            table.draw_head(canvas, &mut area, Default::default());
        }
        let (theme, most_rows) = (canvas.theme, most_rows.unwrap_or(0));
        let lines = self.lines(most_rows).map(|line| {
            let indent = if line.row.is_some() { MARKER } else { 0 };
            [vec![gap(indent)], self.spans(theme, &table, line, most_rows)].concat().into()
        });
        canvas.lines(area, lines);
    }

    /// All lines, with a selection among them.
    pub fn draw_list(
        &self,
        canvas: &mut Canvas<'_>,
        framed: &Framed,
        mut area: Rect,
        (cursor, sideways): (usize, Sideways),
    ) {
        let lines: Vec<PartLine> = self.lines(usize::MAX).collect();
        let selected = lines.get(cursor).and_then(|&line| self.minterm(line));
        let table = Table::new(
            canvas,
            framed,
            &self.columns,
            room(framed.row_width()),
            (sideways, selected),
        );
        if lines.len() > self.parts.len() {
            table.draw_head(canvas, &mut area, Default::default());
        }
        let theme = canvas.theme;
        canvas.rows(framed, area, lines.len(), Some(cursor), |at| {
            self.spans(theme, &table, lines[at], usize::MAX)
        });
    }

    fn spans(&self, theme: Theme, table: &Table<'_>, line: PartLine, most_rows: usize) -> Spans {
        if let Some(minterm) = self.minterm(line) {
            return table.row(minterm, Tone::Plain);
        }
        let ShownPart { formula, gloss, size, view, .. } = &self.parts[line.part];
        let gloss = if gloss.is_empty() { ": ".into() } else { format!(", {gloss}: ") };
        let is_cut = (1..view.rows.len()).contains(&most_rows);
        vec![
            theme.span(Tone::Strong, formula),
            theme.span(Tone::Plain, gloss),
            theme
                .span(Tone::Faint, if is_cut { format!("{most_rows} of ") } else { String::new() }),
            theme.span(size.tone, &size.text),
        ]
    }
}

fn room(width: usize) -> Room {
    Room { before: 0, width }
}
