//! The rows of the Trace pane, and places in them.

use std::sync::Arc;

use crate::analysis::walk::{self, Progress, Step, Topic};
use crate::analysis::{Answer, SizeSummary};
use crate::tui::document::Document;
use crate::tui::worker::Task;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    /// A round of a fixpoint, or one population size.
    Round(usize),
    /// The finished step.
    End,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Place {
    pub chapter: usize,
    pub stage: Stage,
}

#[derive(Debug)]
pub enum Chapter {
    Set(SetChapter),
    Sizes(Sizes),
    Verdict,
}

#[derive(Debug)]
pub struct SetChapter {
    pub step: Arc<Step>,
    pub progress: Progress,
    /// The query that it is a part of, as it was typed.
    pub query: Option<String>,
}

#[derive(Debug, Default)]
pub struct Sizes {
    pub sizes: Vec<SizeSummary>,
    /// By the position of the question.
    pub found: Vec<(usize, Answer)>,
    pub is_finished: bool,
    /// Whether it has gone as far as one Enter takes it. It may go further.
    pub has_gone_far: bool,
}

impl Chapter {
    /// All that leads to the verdict, and the verdict.
    pub fn plan(document: &Document) -> Vec<Self> {
        let steps = if document.is_walkable { walk::plan(&document.protocol) } else { Vec::new() };
        let needs_sizes = !document.is_walkable || document.searched_questions().next().is_some();
        let sizes = needs_sizes.then(|| Self::Sizes(Sizes::default()));
        let sets = steps.into_iter().map(|step| Self::of_step(step, None));
        sets.chain(sizes).chain([Self::Verdict]).collect()
    }

    pub fn of_step(step: Step, query: Option<String>) -> Self {
        Self::Set(SetChapter { step: Arc::new(step), progress: Progress::default(), query })
    }

    pub fn set(&self) -> Option<&SetChapter> {
        if let Self::Set(set) = self { Some(set) } else { None }
    }

    pub fn query(&self) -> Option<&str> {
        self.set()?.query.as_deref()
    }

    pub fn topic(&self) -> Option<Topic> {
        self.set().map(|set| set.step.topic)
    }

    pub fn title(&self) -> &str {
        match self {
            Self::Set(set) => &set.step.title,
            Self::Sizes(_) => "Size by size",
            Self::Verdict => "Verdict",
        }
    }

    pub fn has_rounds(&self) -> bool {
        match self {
            Self::Set(set) => set.step.fixpoint().is_some(),
            Self::Sizes(_) => true,
            Self::Verdict => false,
        }
    }

    /// How many rounds are computed.
    pub fn rounds(&self) -> usize {
        match self {
            Self::Set(set) => set.progress.rounds.len(),
            Self::Sizes(sizes) => sizes.sizes.len(),
            Self::Verdict => 0,
        }
    }

    /// Whether there will be no more rounds.
    pub fn is_finished(&self) -> bool {
        match self {
            Self::Set(set) => set.progress.is_finished,
            Self::Sizes(sizes) => sizes.is_finished,
            Self::Verdict => true,
        }
    }

    pub fn has(&self, stage: Stage) -> bool {
        match (stage, self) {
            (Stage::Round(round), _) => round < self.rounds(),
            (Stage::End, Self::Sizes(sizes)) => sizes.is_finished || sizes.has_gone_far,
            (Stage::End, _) => self.is_finished(),
        }
    }

    pub fn first(&self) -> Stage {
        if self.has_rounds() { self.at_most(Stage::Round(0)) } else { Stage::End }
    }

    /// The furthest stage that is computed, or else the first.
    pub fn latest(&self) -> Stage {
        match self.rounds().checked_sub(1) {
            _ if self.has(Stage::End) => Stage::End,
            Some(round) => Stage::Round(round),
            None => self.first(),
        }
    }

    /// The end, in place of a round that does not exist and never will.
    pub fn at_most(&self, stage: Stage) -> Stage {
        let never_comes = !self.has_rounds() || self.is_finished() && !self.has(stage);
        if never_comes { Stage::End } else { stage }
    }

    /// The last computed round before a stage.
    pub fn before(&self, stage: Stage) -> Option<Stage> {
        let limit = if let Stage::Round(round) = stage { round } else { usize::MAX };
        limit.min(self.rounds()).checked_sub(1).filter(|_| self.has_rounds()).map(Stage::Round)
    }

    /// The round whose set a stage shows, once that is computed.
    pub fn round_at(&self, stage: Stage) -> Option<usize> {
        match stage {
            _ if !self.has(stage) => None,
            Stage::Round(round) => Some(round),
            Stage::End => self.rounds().checked_sub(1),
        }
    }

    /// What brings a stage nearer, if it is not there yet.
    pub fn task_for(&self, stage: Stage) -> Option<Task> {
        match (self, stage) {
            _ if self.has(stage) => None,
            (Self::Set(set), Stage::Round(_)) => Some(Task::Advance(Arc::clone(&set.step))),
            (Self::Set(set), Stage::End) => Some(Task::Finish(Arc::clone(&set.step))),
            (Self::Sizes(_), Stage::Round(_)) => Some(Task::NextSize),
            (Self::Sizes(_), Stage::End) => Some(Task::ManySizes),
            (Self::Verdict, _) => None,
        }
    }
}
