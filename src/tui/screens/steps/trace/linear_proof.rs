//! The rows of the trace that walk through a linear proof, a move at a time.

use std::sync::Arc;

use super::Trace;
use super::row::{LinearProofRow, Stage, TraceRow};
use crate::analysis::Findings;
use crate::report::explain::walk::{Margin, Move, Start, Walk, WalkEnd};
use crate::tui::component::Destination;
use crate::tui::worker::ViewRequest;

impl Trace {
    /// The walk under the cursor and the position of its latest move, once it is worded.
    pub fn walk(&self) -> Option<(&Arc<Walk>, usize)> {
        let TraceRow::LinearProof(LinearProofRow { walk: Some(walk), .. }) = self.row() else {
            return None;
        };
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

    pub fn wanted_walk(&self, findings: &Arc<Findings>) -> Option<ViewRequest> {
        let TraceRow::LinearProof(LinearProofRow { question, walk: None, .. }) = self.row() else {
            return None;
        };
        (!self.is_halted).then(|| ViewRequest::Walk(*question, Arc::clone(findings)))
    }

    pub fn take_walk(&mut self, walk: Arc<Walk>) {
        if let Some(row) = self.linear_proofs_mut().find(|row| row.question == walk.question) {
            row.walk = Some(walk);
        }
        self.cursor.stage = self.row().at_most(self.cursor.stage);
        self.make_queued_moves();
    }

    /// Drops the walks of the questions that a later witness has decided.
    pub fn drop_outdated_walks(&mut self, findings: &Findings) {
        for row in self.linear_proofs_mut() {
            row.walk.take_if(|walk| walk.end != WalkEnd::of(findings, walk.question));
        }
    }

    fn linear_proofs_mut(&mut self) -> impl Iterator<Item = &mut LinearProofRow> {
        self.rows.iter_mut().filter_map(|row| match row {
            TraceRow::LinearProof(proof) => Some(proof),
            TraceRow::Set(_) | TraceRow::Sizes(_) | TraceRow::Verdict => None,
        })
    }
}
