//! What passes between the screen and the workers.

use std::sync::Arc;

use crate::analysis::walk::{Progress, Prospects, SetView, Step};
use crate::analysis::{Answer, Findings, SizeSummary};
use crate::budget::Stop;
use crate::protocol::{Configuration, Count, RuleId};

/// Each lane does one task at a time, and none waits for another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lane {
    Verdict,
    Steps,
    Prospects,
}

impl Lane {
    pub const ALL: [Self; 3] = [Self::Verdict, Self::Steps, Self::Prospects];
}

/// A place on the map: the counts across and down.
pub type Cell = [Count; 2];

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Task {
    Verdict,
    /// One more round.
    Advance(Arc<Step>),
    Finish(Arc<Step>),
    /// Fires one rule on this round, in place of any later rounds.
    Fire {
        step: Arc<Step>,
        round: usize,
        rule: RuleId,
    },
    List {
        step: Arc<Step>,
        round: usize,
        wanted: usize,
    },
    Forget(Arc<Step>),
    NextSize,
    /// As many population sizes as a fixed amount of work allows.
    ManySizes,
    Survey(Vec<(Cell, Configuration)>),
    Assess(Configuration),
}

impl Task {
    pub fn lane(&self) -> Lane {
        match self {
            Self::Verdict => Lane::Verdict,
            Self::Survey(_) | Self::Assess(_) => Lane::Prospects,
            _ => Lane::Steps,
        }
    }

    pub fn step(&self) -> Option<&Arc<Step>> {
        match self {
            Self::Advance(step) | Self::Finish(step) | Self::Forget(step) => Some(step),
            Self::Fire { step, .. } | Self::List { step, .. } => Some(step),
            _ => None,
        }
    }
}

#[derive(Debug)]
pub struct Reply {
    pub task: Task,
    /// What was achieved, also before a stop.
    pub outcome: Outcome,
    /// With the stage that it came at.
    pub stop: Option<(Stop, String)>,
}

#[derive(Debug)]
pub enum Outcome {
    Nothing,
    Findings(Findings),
    Progress(Progress),
    /// With each row as a formula.
    Listing(SetView, Vec<String>),
    Sizes(SizeBatch),
    /// For the first cells of the task; nothing for a population that is too large.
    Survey(Vec<Option<Prospects>>),
    Assessment(Assessment),
}

#[derive(Debug, Default)]
pub struct SizeBatch {
    pub sizes: Vec<SizeSummary>,
    /// All that has been found so far, by the position of its question.
    pub found: Vec<(usize, Answer)>,
    /// Whether nothing is left to search.
    pub is_finished: bool,
}

/// Either part is missing if the population is too large to tell.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Assessment {
    pub prospects: Option<Prospects>,
    pub is_stable: Option<bool>,
}
