//! The key that asks why, and the way back from a reason to a row.

use std::sync::Arc;

use super::StepsScreen;
use super::trace::{LinearProofRow, Stage, TraceRow};
use crate::analysis::ProofStep;
use crate::analysis::why::{Topic, small_member};
use crate::protocol::Configuration;
use crate::report::explain::walk::WalkEnd;
use crate::tui::component::{Asked, Context, Destination, StepPlace};

impl StepsScreen {
    /// The reason for what is under the cursor: for its row, or else the proof.
    pub(super) fn reason_in_view(&self) -> Option<Asked> {
        let step = self.trace.row().set().map(|set| Arc::clone(&set.step));
        let selected = self.trace.selected_line().zip(self.trace.current_listing());
        if let (Some(step), Some((line, listing))) = (&step, selected) {
            let (step, topic) = (Arc::clone(step), Topic::Row(line.minterm(listing).clone()));
            return Some(Asked::Why { step, topic, is_listed: true });
        }
        let is_planned = |step: &ProofStep| self.document.plan.steps.contains(step);
        let has_place = match &step {
            Some(step) => is_planned(step),
            None => matches!(self.trace.row(), TraceRow::Verdict),
        };
        (has_place && self.has_proof()).then_some(Asked::Proof(step))
    }

    /// On a verdict that rests on none of the paper's steps, the row of its first linear proof or
    /// open case.
    pub(super) fn linear_proof_of_verdict(&self) -> Option<usize> {
        let is_on_verdict = matches!(self.trace.row(), TraceRow::Verdict) && !self.has_proof();
        let findings = self.findings.as_ref().filter(|_| is_on_verdict)?;
        self.trace.rows.iter().position(|row| {
            let TraceRow::LinearProof(LinearProofRow { question, .. }) = row else { return false };
            matches!(WalkEnd::of(findings, *question), WalkEnd::Proved | WalkEnd::OpenCase)
        })
    }

    pub(super) fn ask_why(&mut self, context: &mut Context<'_>) {
        if let Some(row) = self.linear_proof_of_verdict() {
            return self.trace.go(row, Stage::Round(0));
        }
        match self.reason_in_view() {
            Some(asked) => context.show(Destination::Reason(asked)),
            None => context.warn("No row is selected to ask about."),
        }
    }

    /// A member of the selected row: the one that a round has added, or else a small one.
    pub(super) fn example_in_view(&self) -> Option<Configuration> {
        let (protocol, row) = (&self.document.protocol, self.trace.selected_minterm()?);
        let new = Some(row.example(protocol))
            .filter(|it| it.agents() > 1 && self.trace.marks_new_minterms());
        Some(new.unwrap_or_else(|| small_member(&row.minterm, protocol.states.len())))
    }

    /// Goes to a step or one of its rounds.
    pub fn go_to(&mut self, StepPlace { step, round, row }: StepPlace) {
        let is_it = |own: &TraceRow| own.set().is_some_and(|set| set.step == step);
        if let Some(at) = self.trace.rows.iter().position(is_it) {
            self.trace.go(at, round.map_or(Stage::End, Stage::Round));
            self.sought_row = row;
        }
    }

    /// Selects the row that a reason has led to, once it is listed.
    pub(super) fn select_sought_row(&mut self) {
        let Some(listing) = self.trace.current_listing() else { return };
        let Some(sought) = self.sought_row.take() else { return };
        let member = small_member(&sought, self.document.protocol.states.len());
        let rows = || listing.view.rows.iter().map(|row| &row.minterm);
        let same = rows().position(|row| *row == sought);
        if let Some(at) = same.or_else(|| rows().position(|row| row.contains(&member.0))) {
            self.trace.select_listed(at);
        }
    }
}
