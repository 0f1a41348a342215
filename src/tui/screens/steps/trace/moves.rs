//! How the cursor moves through the trace. A move forward waits until its start is computed.

use super::Trace;
use super::row::{Cursor, Stage, TraceRow};
use crate::analysis::Question;
use crate::protocol::{AssertionId, RuleId};
use crate::tui::widgets::table::Sideways;

/// A key that is held down during slow work does not run on for ever.
const MOST_QUEUED: usize = 64;

/// A move forward, which has to wait until the cursor's place is computed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Advance {
    /// To the next round, or from the end of a row to the next row.
    Next,
    /// To the end of this row, or from there to the end of the next.
    Finish,
    /// To a new round that one rule makes.
    Fire(RuleId),
}

/// Why a move had no effect.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NoEffect {
    AtTheEnd,
    NoFixpoint,
    FixpointIsComplete,
    AddsNothing(RuleId),
}

impl Trace {
    /// Moves forward, as soon as the cursor's place is computed.
    pub fn advance(&mut self, advance: Advance) {
        // After a stop, the key first tries again what was stopped.
        let is_retry = self.is_halted && !self.is_ready();
        self.is_halted = false;
        if self.queue.len() < MOST_QUEUED && !is_retry {
            self.queue.push_back(advance);
        }
        self.make_queued_moves();
    }

    /// Takes back a move that is still waiting, or else goes to the round or the row before.
    pub fn back(&mut self) {
        if self.queue.pop_back().is_some() || self.firing.take().is_some() {
            return;
        }
        let Cursor { row, stage } = self.cursor;
        self.backlog.retain(|&other| other != row);
        match (self.row().before(stage), row.checked_sub(1)) {
            (Some(stage), _) => self.go(row, stage),
            (None, Some(previous)) => self.select(previous),
            (None, None) => {}
        }
    }

    /// To the round before, within this row.
    pub fn browse_back(&mut self) {
        if let Some(stage) = self.row().before(self.cursor.stage) {
            self.go(self.cursor.row, stage);
        }
    }

    /// To the next stage of this row, among those that are computed.
    pub fn browse_forward(&mut self) {
        let next = match self.cursor.stage {
            Stage::Round(round) if self.row().has(Stage::Round(round + 1)) => {
                Stage::Round(round + 1)
            }
            Stage::Round(_) | Stage::End => self.row().latest(),
        };
        self.go(self.cursor.row, next);
    }

    /// To a row, as far as it is computed.
    pub fn select(&mut self, row: usize) {
        self.go(row, self.rows[row].latest());
    }

    /// Puts the cursor somewhere, and forgets the moves that were waiting.
    pub fn go(&mut self, row: usize, stage: Stage) {
        self.place_cursor(row, stage);
        self.queue.clear();
        (self.firing, self.is_halted) = (None, false);
    }

    /// To the end of the selected query, or else to the verdict.
    pub fn run(&mut self) {
        let query = self.row().query().map(String::from);
        self.finish_all(|row| row.query() == query.as_deref());
    }

    pub fn run_to_verdict(&mut self) {
        self.finish_all(|row| row.query().is_none());
    }

    /// To the test of an assertion, or to the verdict if it has none.
    pub fn run_assertion(&mut self, assertion: AssertionId) {
        self.run_to_verdict();
        let question = Some(Question::Assertion(assertion));
        self.finish_all(|row| row.set().is_some() && row.question() == question);
    }

    /// Stays with what is computed, and asks for nothing more until the next move.
    pub fn halt(&mut self) {
        let Cursor { row, stage } = self.cursor;
        let reached = if self.row().has(stage) { stage } else { self.row().latest() };
        self.go(row, reached);
        self.backlog.clear();
        self.is_halted = true;
    }

    /// Whether the cursor's place is computed and on the screen, with no move waiting.
    pub fn is_shown(&self) -> bool {
        let is_listed = self.row().set().is_none() || self.current_listing().is_some();
        self.is_ready() && self.queue.is_empty() && is_listed
    }

    /// Makes the moves that were waiting, as far as their places are computed.
    pub(super) fn make_queued_moves(&mut self) {
        while self.is_ready()
            && let Some(advance) = self.queue.pop_front()
        {
            if let Err(no_effect) = self.make_move(advance) {
                self.no_effect = Some(no_effect);
            }
        }
    }

    /// Goes to the end of the last of these rows, and finishes the others in the background.
    fn finish_all(&mut self, belongs: impl Fn(&TraceRow) -> bool) {
        let own: Vec<usize> = (0..self.rows.len()).filter(|&at| belongs(&self.rows[at])).collect();
        self.backlog.retain(|row| !own.contains(row));
        // The verdict brings its own sizes and proofs.
        let sets = own.iter().filter(|&&row| self.rows[row].set().is_some());
        sets.rev().for_each(|&row| self.backlog.push_front(row));
        if let Some(&last) = own.last() {
            self.go(last, Stage::End);
        }
    }

    fn place_cursor(&mut self, row: usize, stage: Stage) {
        if row != self.cursor.row {
            self.minterms.filter.clear();
            self.sideways = Sideways::default();
        }
        self.rows_to_list = None;
        self.cursor = Cursor { row, stage: self.rows[row].at_most(stage) };
        self.refresh_minterms();
    }

    fn is_ready(&self) -> bool {
        self.firing.is_none() && self.row().has(self.cursor.stage)
    }

    fn make_move(&mut self, advance: Advance) -> Result<(), NoEffect> {
        let Cursor { row, stage } = self.cursor;
        let is_fixpoint = self.row().set().is_some() && self.row().has_rounds();
        let is_last = row + 1 == self.rows.len();
        let (row, stage) = match (advance, stage) {
            (Advance::Fire(_), _) if !is_fixpoint => return Err(NoEffect::NoFixpoint),
            (Advance::Fire(_), Stage::End) => return Err(NoEffect::FixpointIsComplete),
            (Advance::Fire(rule), Stage::Round(_)) => {
                self.firing = Some(rule);
                return Ok(());
            }
            (Advance::Next, Stage::Round(round)) => (row, Stage::Round(round + 1)),
            (Advance::Finish, Stage::Round(_)) => (row, Stage::End),
            (_, Stage::End) if is_last => return Err(NoEffect::AtTheEnd),
            (Advance::Next, Stage::End) => (row + 1, Stage::Round(0)),
            (Advance::Finish, Stage::End) => (row + 1, Stage::End),
        };
        if advance == Advance::Finish {
            // It goes on if the user looks elsewhere meanwhile.
            self.backlog.retain(|&other| other != row);
            self.backlog.push_front(row);
        }
        self.place_cursor(row, stage);
        Ok(())
    }
}
