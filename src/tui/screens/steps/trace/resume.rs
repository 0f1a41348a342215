//! Finding the user's place again in a new version of the protocol.

use super::Trace;
use super::row::{LinearProofRow, SetRow, Stage, TraceRow};
use crate::analysis::Question;
use crate::protocol::AssertionId;
use crate::report::words;
use crate::tui::document::Document;

impl Trace {
    /// Goes to where `old` was, and finishes again what it had finished.
    pub fn resume(&mut self, old: &Self) {
        let was_due = |at: &usize| old.rows[*at].has(Stage::End) || old.backlog.contains(at);
        let due = (0..old.rows.len()).filter(was_due);
        self.backlog = due.filter_map(|at| self.counterpart(old, at)).collect();
        let same_position = old.cursor.row.min(self.verdict_row());
        let same_step = self.counterpart(old, old.cursor.row);
        self.go(same_step.unwrap_or(same_position), old.cursor.stage);
        if same_step.is_some() {
            self.minterms.filter.clone_from(&old.minterms.filter);
        }
    }

    /// The row that stands for a row of an earlier version of the protocol.
    fn counterpart(&self, old: &Self, at: usize) -> Option<usize> {
        match &old.rows[at] {
            TraceRow::Verdict => Some(self.verdict_row()),
            TraceRow::Sizes(_) => self.find(|row| matches!(row, TraceRow::Sizes(_))),
            TraceRow::LinearProof(LinearProofRow { question, .. }) => {
                let question = match question.assertion() {
                    Some(id) => Question::Assertion(self.same_assertion(&old.document, id)?),
                    None => *question,
                };
                self.find(
                    |row| matches!(row, TraceRow::LinearProof(own) if own.question == question),
                )
            }
            // States may have new ids, so a query's steps are told by their order.
            TraceRow::Set(SetRow { query: Some(query), .. }) => {
                let is_own = |row: &TraceRow| row.query() == Some(query);
                let earlier = old.rows[..at].iter().filter(|row| is_own(row)).count();
                (0..self.rows.len()).filter(|&row| is_own(&self.rows[row])).nth(earlier)
            }
            TraceRow::Set(SetRow { step, .. }) => {
                let step = match step.question().and_then(Question::assertion) {
                    Some(id) => step.for_assertion(self.same_assertion(&old.document, id)?),
                    None => (**step).clone(),
                };
                self.find(|row| row.set().is_some_and(|set| *set.step == step))
            }
        }
    }

    /// The assertion that has the name, or else the text, of one in an earlier version.
    fn same_assertion(&self, old: &Document, id: AssertionId) -> Option<AssertionId> {
        let protocol = &self.document.protocol;
        let name = words::assertion_name(&old.protocol, old.protocol.assertion(id));
        let mut assertions = protocol.assertions_by_id();
        assertions.find(|(_, it)| words::assertion_name(protocol, it) == name).map(|(id, _)| id)
    }
}
