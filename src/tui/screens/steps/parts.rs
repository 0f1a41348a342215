//! The parts of the finished steps: the sets that bear each one out.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::StepsScreen;
use super::trace::{SetRow, TraceRow};
use crate::report::proof::StepState;
use crate::tui::document::Document;
use crate::tui::widgets::proof::PartsTable;
use crate::tui::worker::{Inquiry, InquiryReply, StepId, StepsRequest};

/// The parts of the finished steps that have been looked at. They never change.
#[derive(Debug, Default)]
pub struct KnownParts {
    tables: BTreeMap<StepId, Arc<PartsTable>>,
    /// The steps whose parts have run into a limit, and are not asked for again here.
    given_up: BTreeSet<StepId>,
}

impl KnownParts {
    pub fn of(&self, step: StepId) -> Option<&Arc<PartsTable>> {
        self.tables.get(&step)
    }

    pub fn take(&mut self, document: &Document, step: StepId, reply: &InquiryReply) {
        if let InquiryReply::Parts(parts) = reply {
            self.tables
                .insert(step, Arc::new(PartsTable::new(&document.protocol, Arc::clone(parts))));
        }
    }

    pub fn give_up(&mut self, step: StepId) {
        self.given_up.insert(step);
    }
}

impl StepsScreen {
    /// The test under the cursor, if its set is empty. Its parts are shown in place of its rows.
    pub fn empty_test(&self) -> Option<&SetRow> {
        let set = self.trace.row().set()?;
        let passed = set.progress.passed?;
        (set.step.passes_if(&self.document.protocol, false) == Some(passed)).then_some(set)
    }

    /// The parts to compute next: those of the test in view or, on the verdict, those to write.
    pub fn wanted_parts(&self) -> Option<StepsRequest> {
        let is_on_verdict = matches!(self.trace.row(), TraceRow::Verdict) && self.has_proof();
        let mut wanted =
            self.empty_test().into_iter().chain(self.planned().filter(|_| is_on_verdict));
        let set = wanted.find(|set| {
            let is_settled =
                self.parts.of(set.id).is_some() || self.parts.given_up.contains(&set.id);
            set.progress.is_finished && !is_settled && !self.trace.is_halted
        })?;
        Some(StepsRequest::Inquire(set.id, Arc::clone(&set.step), Inquiry::Parts))
    }

    /// Whether some of the paper's tests go into the verdict.
    pub(super) fn has_proof(&self) -> bool {
        !self.document.outline.tests.is_empty()
    }

    fn planned(&self) -> impl Iterator<Item = &SetRow> {
        self.trace.rows.iter().filter_map(TraceRow::set).take(self.document.plan.steps.len())
    }

    /// What is known of each step of the plan.
    pub(super) fn step_states(&self) -> Vec<StepState> {
        let each = self.planned().map(|set| StepState {
            passed: set.progress.passed,
            parts: self.parts.of(set.id).map(|table| Arc::clone(&table.parts)),
        });
        each.collect()
    }
}
