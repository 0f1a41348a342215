//! The rows of the trace, and places in them.

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::analysis::{
    Findings, Obstacle, ProofStep, Question, RoundSummary, SizeBatch, SizeSummary, StepProgress,
};
use crate::protocol::Count;
use crate::report::explain::walk::Walk;
use crate::report::{rounds, sizes};
use crate::tui::worker::{StepId, StepWork, StepsRequest};

/// A place within one row of the trace.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    /// A round of a fixpoint, a move of a linear proof, or one population size.
    Round(usize),
    /// The finished step.
    End,
}

/// The place that the user wants to see. It need not be computed yet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cursor {
    pub row: usize,
    pub stage: Stage,
}

/// One row of the Trace pane, with what is computed of it so far.
#[derive(Debug)]
pub enum TraceRow {
    Set(SetRow),
    LinearProof(LinearProofRow),
    Sizes(SizesRow),
    Verdict,
}

/// One of the paper's steps, or a step of a query.
#[derive(Debug)]
pub struct SetRow {
    pub id: StepId,
    pub step: Arc<ProofStep>,
    /// Kept, since a long formula is too slow to print for each frame.
    pub title: String,
    pub progress: StepProgress,
    /// The numbers of those rounds that have been in view.
    pub summaries: BTreeMap<usize, RoundSummary>,
    /// The query that it is a part of, as it was typed.
    pub query: Option<String>,
}

/// The linear proof of one question. Its moves are its rounds, and the last of them is its end.
#[derive(Debug)]
pub struct LinearProofRow {
    pub question: Question,
    pub title: String,
    /// It is worded once the verdict is known and the cursor comes here.
    pub walk: Option<Arc<Walk>>,
}

/// The search by size.
#[derive(Debug)]
pub struct SizesRow {
    pub obstacle: Obstacle,
    pub sizes: Vec<SizeSummary>,
    /// The witnesses so far.
    pub found: Findings,
    pub is_finished: bool,
    /// The size that the user has set as the largest, if that is what has finished it.
    pub cut_at: Option<Count>,
    /// Whether it has gone as far as one Enter takes it. It may go further.
    pub has_gone_far: bool,
}

impl SetRow {
    /// A round's row in the table of rounds.
    pub fn cells(&self, round: usize) -> [String; rounds::HEADS.len()] {
        rounds::cells(&self.progress, round, self.summaries.get(&round))
    }

    pub fn request(&self, work: StepWork) -> StepsRequest {
        StepsRequest::Step(self.id, Arc::clone(&self.step), work)
    }
}

impl SizesRow {
    pub fn new(obstacle: Obstacle) -> Self {
        let (sizes, found) = (Vec::new(), Findings::default());
        Self { obstacle, sizes, found, is_finished: false, cut_at: None, has_gone_far: false }
    }
}

impl TraceRow {
    pub fn set(&self) -> Option<&SetRow> {
        if let Self::Set(set) = self { Some(set) } else { None }
    }

    pub fn query(&self) -> Option<&str> {
        self.set()?.query.as_deref()
    }

    /// The question that the row is there for, if it is there for just one.
    pub fn question(&self) -> Option<Question> {
        match self {
            Self::Set(set) => set.step.question(),
            Self::LinearProof(proof) => Some(proof.question),
            Self::Sizes(_) | Self::Verdict => None,
        }
    }

    pub fn title(&self) -> &str {
        match self {
            Self::Set(set) => &set.title,
            Self::LinearProof(proof) => &proof.title,
            Self::Sizes(_) => sizes::TITLE,
            Self::Verdict => "Verdict",
        }
    }

    pub fn has_rounds(&self) -> bool {
        match self {
            Self::Set(set) => set.step.direction().is_some(),
            Self::LinearProof(_) | Self::Sizes(_) => true,
            Self::Verdict => false,
        }
    }

    /// How many rounds are computed.
    pub fn rounds(&self) -> usize {
        match self {
            Self::Set(set) => set.progress.rounds.len(),
            Self::LinearProof(proof) => proof.walk.as_ref().map_or(0, |walk| walk.moves.len() - 1),
            Self::Sizes(sizes) => sizes.sizes.len(),
            Self::Verdict => 0,
        }
    }

    /// Whether there will be no more rounds.
    pub fn is_finished(&self) -> bool {
        match self {
            Self::Set(set) => set.progress.is_finished,
            Self::LinearProof(proof) => proof.walk.is_some(),
            Self::Sizes(sizes) => sizes.is_finished,
            Self::Verdict => true,
        }
    }

    /// Whether a stage is computed.
    pub fn has(&self, stage: Stage) -> bool {
        match (stage, self) {
            (Stage::Round(round), _) => round < self.rounds(),
            (Stage::End, Self::Sizes(sizes)) => sizes.is_finished || sizes.has_gone_far,
            (Stage::End, Self::Set(_) | Self::LinearProof(_) | Self::Verdict) => self.is_finished(),
        }
    }

    pub fn first(&self) -> Stage {
        self.at_most(Stage::Round(0))
    }

    /// The furthest stage that is computed, or else the first.
    pub fn latest(&self) -> Stage {
        match self.rounds().checked_sub(1) {
            _ if self.has(Stage::End) => Stage::End,
            Some(round) => Stage::Round(round),
            None => self.first(),
        }
    }

    /// The stage itself, or the end in place of a round that does not exist and never will.
    pub fn at_most(&self, stage: Stage) -> Stage {
        let never_comes = !self.has_rounds() || self.is_finished() && !self.has(stage);
        if never_comes { Stage::End } else { stage }
    }

    /// The last computed round before a stage.
    pub fn before(&self, stage: Stage) -> Option<Stage> {
        let earlier_rounds = match stage {
            Stage::Round(round) => round.min(self.rounds()),
            Stage::End => self.rounds(),
        };
        earlier_rounds.checked_sub(1).filter(|_| self.has_rounds()).map(Stage::Round)
    }

    /// The round whose set a stage shows, once that is computed.
    pub fn round_at(&self, stage: Stage) -> Option<usize> {
        match stage {
            _ if !self.has(stage) => None,
            Stage::Round(round) => Some(round),
            Stage::End => self.rounds().checked_sub(1),
        }
    }

    /// The request that brings a stage nearer, if it is not there yet.
    pub fn request_for(&self, stage: Stage) -> Option<StepsRequest> {
        match (self, stage) {
            _ if self.has(stage) => None,
            (Self::Set(set), Stage::Round(_)) => Some(set.request(StepWork::Advance)),
            (Self::Set(set), Stage::End) => Some(set.request(StepWork::Finish)),
            (Self::Sizes(_), Stage::Round(_)) => Some(StepsRequest::Sizes(SizeBatch::One)),
            (Self::Sizes(_), Stage::End) => Some(StepsRequest::Sizes(SizeBatch::Many)),
            (Self::LinearProof(_) | Self::Verdict, _) => None,
        }
    }
}
