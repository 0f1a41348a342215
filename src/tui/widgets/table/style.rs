//! The ways to set some columns, from the most spacious to the most compact.

use std::ops::Range;

use super::columns::Column;
use crate::report::page::Tone;
use crate::tui::theme::Theme;
use crate::tui::widgets::text::{Spans, gap};

/// How the columns are set.
#[derive(Clone, Copy, Debug)]
pub(super) struct Style {
    pub theme: Theme,
    /// Whether the names are in pieces above each other, so that the columns can be narrow.
    pub is_stacked: bool,
    /// The spaces in front of each column.
    pub spacing: usize,
    /// Whether a cell that has changed also shows what it was.
    pub shows_changes: bool,
}

impl Style {
    /// The width of each column with its spacing, unless they take more than `room` together.
    pub fn widths(self, columns: &[Column], room: usize) -> Option<Vec<usize>> {
        // This spares measuring thousands of states for each frame.
        if columns.len() * (1 + self.spacing) > room {
            return None;
        }
        let widths = self.measure(columns);
        (widths.iter().sum::<usize>() <= room).then_some(widths)
    }

    pub fn measure(self, columns: &[Column]) -> Vec<usize> {
        let cell = |column: &Column| {
            let change = if self.shows_changes { column.widest_change.on(self.theme) } else { 0 };
            column.widest_cell.on(self.theme).max(change) + self.spacing
        };
        let mut widths: Vec<usize> = columns.iter().map(cell).collect();
        for line in (0..self.lines(columns)).rev() {
            for span in self.spans(columns, line) {
                let needed =
                    self.theme.width(self.label(&columns[span.start], line)) + self.spacing;
                let own = &mut widths[span];
                let (lacking, count) = (needed.saturating_sub(own.iter().sum()), own.len());
                for (at, width) in own.iter_mut().enumerate() {
                    *width += lacking / count + usize::from(at < lacking % count);
                }
            }
        }
        widths
    }

    pub fn lines(self, columns: &[Column]) -> usize {
        columns.first().filter(|_| self.is_stacked).map_or(1, |column| column.pieces.len())
    }

    /// One line of the heads. A piece that neighbours share stands once, with a rule over them.
    pub fn head(self, columns: &[Column], widths: &[usize], line: usize) -> Spans {
        let mut spans = Spans::new();
        for span in self.spans(columns, line) {
            let (own, width) = (&columns[span.clone()], widths[span].iter().sum::<usize>());
            let label = self.label(&own[0], line);
            let is_alike = own.iter().all(|column| column.tone == own[0].tone);
            let tone = if is_alike { own[0].tone } else { Tone::Plain };
            if own.len() == 1 {
                spans.extend(self.theme.right(tone, label, width));
            } else {
                let rule = "─".repeat(width.saturating_sub(self.spacing + self.theme.width(label)));
                spans.extend([gap(self.spacing), self.theme.span(tone, label)]);
                spans.push(self.theme.span(Tone::Faint, rule));
            }
        }
        spans
    }

    fn label(self, column: &Column, line: usize) -> &str {
        if self.is_stacked { &column.pieces[line] } else { &column.name }
    }

    /// The runs of columns that share their head down to this line. On the last line none do.
    fn spans(self, columns: &[Column], line: usize) -> Vec<Range<usize>> {
        let can_share = line + 1 < self.lines(columns);
        let share = |a: &Column, b: &Column| {
            can_share && !a.pieces[line].is_empty() && a.pieces[..=line] == b.pieces[..=line]
        };
        let mut end = 0;
        let each = columns.chunk_by(share).map(|run| {
            end += run.len();
            end - run.len()..end
        });
        each.collect()
    }
}
