//! The lines of the Trace pane: one for each step, and under a fixpoint one for each round.

use std::ops::Range;

use super::Trace;
use super::row::{Cursor, Stage};
use crate::tui::widgets::list::List;

/// What a fixpoint takes beside its rounds: its own line, and the heads of their columns.
const ABOVE_ROUNDS: usize = 2;
/// With room for more rounds than these, one line is left for the next step.
const FEW_ROUNDS: usize = 3;

/// One line of the Trace pane, with the position of its row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TraceLine {
    Step(usize),
    /// The heads of the columns of its rounds.
    Heads(usize),
    /// The row, and the number of the round.
    Round(usize, usize),
}

/// The lines for a pane of some height.
pub struct TraceLines {
    pub lines: Vec<TraceLine>,
    /// The line of the cursor, unless the filter leaves none.
    pub selected: Option<usize>,
    /// The lines of the selected step, which are to be in view together.
    pub block: Range<usize>,
}

impl TraceLine {
    pub fn row(self) -> usize {
        match self {
            Self::Step(row) | Self::Heads(row) | Self::Round(row, _) => row,
        }
    }
}

impl Trace {
    /// How many rounds of a row get a line, if there is room.
    fn listed_rounds(&self, row: usize) -> usize {
        let row = &self.rows[row];
        if row.set().is_some() && row.has_rounds() { row.rounds() } else { 0 }
    }

    /// The steps that `list` leaves. The selected one has its rounds under it, as many as fit
    /// around the cursor. So have others with several, the nearest first, while all lines fit.
    pub fn pane_lines(&self, list: &List, height: usize) -> TraceLines {
        let rows: Vec<usize> = (0..list.len()).map(|position| list.item(position)).collect();
        let mut open = vec![0..0; rows.len()];
        let mut spare = height.saturating_sub(rows.len());
        let mut nearest_first: Vec<usize> = (0..rows.len()).collect();
        nearest_first.sort_by_key(|&at| rows[at].abs_diff(self.cursor.row));
        for at in nearest_first {
            let rounds = self.listed_rounds(rows[at]);
            if rows[at] == self.cursor.row {
                open[at] = self.rounds_around_cursor(height.saturating_sub(ABOVE_ROUNDS));
            } else if rounds > 1 && rounds < spare {
                open[at] = 0..rounds;
            } else if rounds > 1 {
                break;
            }
            spare = spare.saturating_sub(open[at].len() + usize::from(!open[at].is_empty()));
        }
        let mut lines = Vec::new();
        let mut block = 0..0;
        for (row, rounds) in rows.into_iter().zip(open) {
            let start = lines.len();
            lines.push(TraceLine::Step(row));
            lines.extend((!rounds.is_empty()).then_some(TraceLine::Heads(row)));
            lines.extend(rounds.map(|round| TraceLine::Round(row, round)));
            if Some(row) == list.selected() {
                block = start..lines.len();
            }
        }
        let round = match self.cursor {
            Cursor { row, stage: Stage::Round(round) } => {
                // The round that is being computed has no line yet.
                let round = round.min(self.listed_rounds(row).saturating_sub(1));
                lines.iter().position(|&line| line == TraceLine::Round(row, round))
            }
            Cursor { stage: Stage::End, .. } => None,
        };
        TraceLines { selected: round.or(block.clone().next()), lines, block }
    }

    fn rounds_around_cursor(&self, room: usize) -> Range<usize> {
        let rounds = self.listed_rounds(self.cursor.row);
        let shown = rounds.min(room - usize::from(room > FEW_ROUNDS));
        let at = if let Stage::Round(round) = self.cursor.stage { round } else { rounds };
        let first = at.saturating_sub(shown / 2).min(rounds - shown);
        first..first + shown
    }
}
