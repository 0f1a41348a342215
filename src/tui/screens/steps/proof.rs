//! What the steps need to give reasons: the parts of each test, the keys that ask why, and the way
//! back from a reason to a row.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::StepsScreen;
use super::row::{SetRow, Stage, TraceRow};
use crate::analysis::why::{Topic, small_member};
use crate::analysis::{Findings, ProofStep};
use crate::protocol::Configuration;
use crate::report::check;
use crate::report::explain::walk;
use crate::report::proof::{self, StepState};
use crate::sets::Minterm;
use crate::tui::component::{Asked, Context, Destination, Export, StepPlace};
use crate::tui::document::Document;
use crate::tui::widgets::proof::PartsTable;
use crate::tui::worker::{Finding, Inquiry, StepId, StepsRequest};

/// The parts of the finished steps that have been looked at. They never change.
#[derive(Debug, Default)]
pub struct ProofSoFar {
    parts: BTreeMap<StepId, Arc<PartsTable>>,
    /// The steps whose parts have run into a limit, and are not asked for again here.
    given_up: BTreeSet<StepId>,
    /// The row to select once the cursor's place is listed.
    sought: Option<Minterm>,
}

impl ProofSoFar {
    pub fn parts(&self, step: StepId) -> Option<&Arc<PartsTable>> {
        self.parts.get(&step)
    }

    pub fn take(&mut self, document: &Document, step: StepId, finding: &Finding) {
        if let Finding::Parts(parts) = finding {
            self.parts
                .insert(step, Arc::new(PartsTable::new(&document.protocol, Arc::clone(parts))));
        }
    }

    pub fn give_up(&mut self, step: StepId) {
        self.given_up.insert(step);
    }
}

/// The findings as `check` prints them, and then every step that they rest on.
pub fn whole_derivation(
    document: &Arc<Document>,
    findings: &Arc<Findings>,
    states: Vec<StepState>,
) -> Export {
    let (own, findings) = (Arc::clone(document), Arc::clone(findings));
    Export::new(document, move |protocol| {
        let mut page = check::findings(protocol, &findings);
        if !own.outline.tests.is_empty() {
            let (outline, plan) = (&own.outline, &own.plan.steps);
            page.extend(proof::derivation(protocol, outline, plan, &states, Some(&findings)));
        }
        page.extend(walk::proofs(protocol, &findings));
        page
    })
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
                self.proof.parts(set.id).is_some() || self.proof.given_up.contains(&set.id);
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
            parts: self.proof.parts(set.id).map(|table| Arc::clone(&table.parts)),
        });
        each.collect()
    }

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
            self.proof.sought = row;
        }
    }

    /// Selects the row that a reason has led to, once it is listed.
    pub(super) fn select_sought_row(&mut self) {
        let Some(listing) = self.trace.current_listing() else { return };
        let Some(sought) = self.proof.sought.take() else { return };
        let member = small_member(&sought, self.document.protocol.states.len());
        let rows = || listing.view.rows.iter().map(|row| &row.minterm);
        let same = rows().position(|row| *row == sought);
        if let Some(at) = same.or_else(|| rows().position(|row| row.contains(&member.0))) {
            self.trace.select_listed(at);
        }
    }
}
