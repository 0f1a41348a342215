//! The rows of the trace that walk through a linear proof, a move at a time.

use std::sync::Arc;

use super::StepsScreen;
use super::row::{CasesRow, Stage, TraceRow};
use super::trace::Trace;
use crate::analysis::Findings;
use crate::report::explain::walk::{Margin, Move, Start, Walk, WalkEnd};
use crate::tui::component::Destination;
use crate::tui::worker::ViewRequest;

impl Trace {
    /// The walk under the cursor and the position of its latest move, once it is worded.
    pub fn walk(&self) -> Option<(&Arc<Walk>, usize)> {
        let TraceRow::Cases(CasesRow { walk: Some(walk), .. }) = self.row() else { return None };
        let last = walk.moves.len() - 1;
        Some((walk, if let Stage::Round(at) = self.cursor.stage { at.min(last) } else { last }))
    }

    fn latest_move(&self) -> Option<&Move> {
        self.walk().map(|(walk, at)| &walk.moves[at])
    }

    /// What the latest move writes beside the states and the rules, if it writes anything.
    pub fn margin(&self) -> Option<&Margin> {
        self.latest_move().map(|it| &it.margin).filter(|it| !matches!(it, Margin::Blank))
    }

    /// The sandbox in which the latest move can be tried out, if it can.
    pub fn sandbox_of_move(&self) -> Option<Destination> {
        Some(match self.latest_move()?.start.clone()? {
            Start::Run(input, steps) => Destination::SandboxFrom(input, steps),
            Start::At(configuration) => Destination::SandboxAt(configuration, Vec::new()),
        })
    }

    pub(super) fn wanted_walk(&self, findings: &Arc<Findings>) -> Option<ViewRequest> {
        let TraceRow::Cases(CasesRow { question, walk: None, .. }) = self.row() else {
            return None;
        };
        (!self.is_halted).then(|| ViewRequest::Walk(*question, Arc::clone(findings)))
    }

    pub(super) fn take_walk(&mut self, walk: Arc<Walk>) {
        if let Some(row) = self.cases_mut().find(|row| row.question == walk.question) {
            row.walk = Some(walk);
        }
        self.cursor.stage = self.row().at_most(self.cursor.stage);
        self.drain();
    }

    /// Drops the walks of the questions that a later witness has decided.
    pub(super) fn drop_outdated_walks(&mut self, findings: &Findings) {
        for row in self.cases_mut() {
            row.walk.take_if(|walk| walk.end != WalkEnd::of(findings, walk.question));
        }
    }

    fn cases_mut(&mut self) -> impl Iterator<Item = &mut CasesRow> {
        self.rows.iter_mut().filter_map(|row| match row {
            TraceRow::Cases(cases) => Some(cases),
            TraceRow::Set(_) | TraceRow::Sizes(_) | TraceRow::Verdict => None,
        })
    }
}

impl StepsScreen {
    /// On a verdict that rests on none of the paper's steps, the row of its first linear proof or
    /// open case.
    pub(super) fn linear_proof_of_verdict(&self) -> Option<usize> {
        let is_on_verdict = matches!(self.trace.row(), TraceRow::Verdict) && !self.has_proof();
        let findings = self.findings.as_ref().filter(|_| is_on_verdict)?;
        self.trace.rows.iter().position(|row| {
            let TraceRow::Cases(CasesRow { question, .. }) = row else { return false };
            matches!(WalkEnd::of(findings, *question), WalkEnd::Proved | WalkEnd::OpenCase)
        })
    }

    /// After a move, brings the first state and the first rule that it speaks of into view.
    pub(super) fn follow_move(&mut self) {
        let place = self.trace.walk().map(|_| self.trace.cursor);
        let is_new = std::mem::replace(&mut self.followed_move, place) != place;
        let Some(margin) = self.trace.margin().filter(|_| is_new) else { return };
        let (state, rule) = margin.first_entries(&self.document.protocol);
        self.states.cursor = state.map_or(self.states.cursor, |state| state.index());
        self.transitions.cursor = rule.map_or(self.transitions.cursor, |rule| rule.index());
    }
}
