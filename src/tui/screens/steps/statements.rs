//! The rules, grouped by the statement of the file that they came from.

use std::ops::Range;

use super::{StepsPane, StepsScreen};
use crate::protocol::{Protocol, RuleId};
use crate::tui::widgets::list::Motion;

/// The positions of the rules of each statement.
pub fn statements(protocol: &Protocol) -> Vec<Range<usize>> {
    let starting_at = |first: usize| {
        let written =
            (first < protocol.rules.len()).then(|| protocol.written.rule(RuleId::new(first)))?;
        Some(written.map_or(first..first + 1, |written| written.rules.clone()))
    };
    std::iter::successors(starting_at(0), |before| starting_at(before.end)).collect()
}

impl StepsScreen {
    /// Whether Transitions shows the statements in place of their rules, until it gets the focus.
    /// A few lines over fields give hundreds of long rules, which tell less than those lines.
    pub(super) fn shows_statements(&self) -> bool {
        self.document.protocol.fields.is_some()
            && self.focus.pane != StepsPane::Transitions
            && self.transitions.filter.is_empty()
    }

    /// The position among these statements of the one with the selected rule.
    pub(super) fn selected_statement(&self, statements: &[Range<usize>]) -> usize {
        statements.partition_point(|rules| rules.end <= self.transitions.cursor)
    }

    /// Selects the first rule of another statement.
    pub(super) fn select_statement(&mut self, motion: Motion) {
        let statements = statements(&self.document.protocol);
        let at = motion.apply(self.selected_statement(&statements), statements.len());
        if let Some(rules) = statements.get(at) {
            self.transitions.cursor = rules.start;
        }
    }
}
