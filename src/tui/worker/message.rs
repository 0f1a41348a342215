//! What passes between the screens and the workers. Each worker has its own request and reply, and
//! a reply says by itself what it is about.

use std::sync::Arc;

use super::inquiry::{Inquiry, InquiryReply};
use crate::analysis::graphs::{ConfigurationGraph, InputsOfSize, StateGraph};
use crate::analysis::{
    Activity, Change, Difference, Evidence, Findings, LocalAnswers, ProofStep, Question,
    RoundSummary, RunCause, SetView, SizeBatch, SizeSummary, StepProgress,
};
use crate::budget::Stop;
use crate::protocol::{Configuration, Count, Input, Protocol, RuleId};
use crate::repair;
use crate::report::explain::walk::Walk;
use crate::report::local::Knowledge;
use crate::sets::Minterm;
use crate::tui::widgets::table::Columns;

/// One of the worker threads. Each does one request at a time, and none waits for another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WorkerKind {
    Verdict,
    Steps,
    Fates,
    Views,
}

impl WorkerKind {
    pub const ALL: [Self; 4] = [Self::Verdict, Self::Steps, Self::Fates, Self::Views];
}

/// One piece of work, for the worker of the same name.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Request {
    /// Runs `check`.
    Verdict,
    Steps(StepsRequest),
    Fates(FateRequest),
    Views(ViewRequest),
}

/// The end of one request.
#[derive(Debug)]
pub struct Reply {
    /// What was achieved, also before a stop.
    pub outcome: Outcome,
    pub stop: Option<Stopped>,
}

/// The result of a [`Request`] to the same worker. It is `None` if a stop left nothing to keep.
#[derive(Debug)]
pub enum Outcome {
    Verdict(Option<Findings>),
    Steps(Option<StepsReply>),
    /// The answer to an inquiry about a step.
    Inquiry(StepId, Option<InquiryReply>),
    Fates(Option<FateReply>),
    Views(Option<ViewReply>),
}

/// A limit that ended a request, and what the worker was doing.
#[derive(Debug)]
pub struct Stopped {
    pub stop: Stop,
    pub at: Option<Activity>,
}

/// The name of a step for as long as its protocol is open. No id is used twice.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct StepId(pub u64);

/// Work on the rows of the trace.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum StepsRequest {
    /// Works on a step, which the worker takes up if the id is new to it.
    Step(StepId, Arc<ProofStep>, StepWork),
    /// Asks about a step that has been started.
    Inquire(StepId, Arc<ProofStep>, Inquiry),
    /// Frees the sets of a step that is gone.
    Forget(StepId),
    Sizes(SizeBatch),
}

/// What to do with one step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StepWork {
    /// One more round.
    Advance,
    Finish,
    Fire(RuleOnRound),
    /// At least so many minterms of a round.
    List {
        round: usize,
        wanted: usize,
        /// Whether to tell what the round has changed. At its end a fixpoint is one whole.
        is_compared: bool,
    },
    /// The numbers of a round.
    Summarise(usize),
}

/// One rule to fire on one round, in place of any later rounds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RuleOnRound {
    pub rule: RuleId,
    pub round: usize,
}

/// What came of a [`StepsRequest`].
#[derive(Debug)]
pub enum StepsReply {
    Advanced(StepId, StepProgress),
    Fired(StepId, RuleOnRound, StepProgress),
    Listed(Box<ListedRound>),
    Summarised(StepId, usize, RoundSummary),
    Forgotten(StepId),
    Searched(SearchedSizes),
}

/// The first minterms of one round of a step.
#[derive(Debug)]
pub struct ListedRound {
    pub step: StepId,
    pub round: usize,
    pub view: Arc<SetView>,
    /// Each row as a compact formula. Among many states these are too slow to make for each frame.
    pub texts: Vec<String>,
    pub columns: Columns,
    /// For each row, the first one that is like it.
    pub likeness: Vec<usize>,
    /// Whether it is to be shown against the round before.
    pub is_compared: bool,
    /// Known if it is compared, and both lists are whole.
    pub difference: Option<Difference>,
    /// The smallest member with two agents or more, if the smallest of all has fewer.
    pub smallest_of_two: Option<Configuration>,
}

impl ListedRound {
    pub fn change(&self, row: usize) -> Option<&Change> {
        self.difference.as_ref()?.changes.get(row)
    }

    pub fn absorbed(&self) -> &[Minterm] {
        self.difference.as_ref().map_or(&[], |difference| &difference.absorbed)
    }
}

/// The population sizes that one request has searched.
#[derive(Debug)]
pub struct SearchedSizes {
    pub batch: SizeBatch,
    pub sizes: Vec<SizeSummary>,
    /// All witnesses so far.
    pub found: Findings,
    /// Whether nothing is left to search.
    pub is_finished: bool,
    /// The size that the user has set as the largest, if that is what has finished the search.
    pub cut_at: Option<Count>,
}

/// Configurations whose fate is wanted.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FateRequest {
    /// Each with the input that its run began with, if there is one.
    pub configurations: Vec<(Configuration, Option<Input>)>,
    /// Whether to find out which are stable, too. That can take further fixpoints.
    pub with_stability: bool,
}

/// What came of a [`FateRequest`].
#[derive(Debug)]
pub struct FateReply {
    /// For the first configurations of the request, or after a stop for fewer.
    pub statuses: Vec<ConfigurationStatus>,
    pub with_stability: bool,
}

/// What is known of one configuration. Either part is missing if it is too large to tell.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ConfigurationStatus {
    pub at: Configuration,
    pub input: Option<Input>,
    pub answers: Option<LocalAnswers>,
    pub is_stable: Option<bool>,
}

/// Something to show that is computed at one go.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ViewRequest {
    /// Why the runs of a counterexample end as they do.
    Causes(Question, Arc<Evidence>),
    StateGraph,
    /// A small input whose graph is worth a look.
    TellingInput,
    InputsOfSize(Count),
    ConfigurationGraph(Input),
    /// The repairs of the file, in whose findings something fails.
    Repairs(Arc<Findings>),
    /// The moves of a question's linear proof.
    Walk(Question, Arc<Findings>),
}

/// What came of the [`ViewRequest`] of the same name.
#[derive(Debug)]
pub enum ViewReply {
    Causes(Question, Arc<Evidence>, Vec<RunCause>),
    StateGraph(Arc<StateGraph>),
    TellingInput(Input),
    InputsOfSize(InputsOfSize),
    ConfigurationGraph(Arc<ConfigurationGraph>),
    /// With the diff of each repair.
    Repairs(repair::Outcome, Vec<String>),
    Walk(Arc<Walk>),
}

impl FateRequest {
    /// Asks about the initial configurations of some inputs, unless there are none.
    pub fn of_inputs(protocol: &Protocol, inputs: impl Iterator<Item = Input>) -> Option<Self> {
        let configurations: Vec<_> = inputs.map(|it| (protocol.initial(&it), Some(it))).collect();
        (!configurations.is_empty()).then_some(Self { configurations, with_stability: false })
    }
}

impl ConfigurationStatus {
    pub fn knowledge(&self) -> Knowledge<'_> {
        self.answers.as_ref().map_or(Knowledge::TooLarge, Knowledge::Known)
    }
}

impl Request {
    /// The step that it works on or asks about.
    pub fn step(&self) -> Option<StepId> {
        let Self::Steps(StepsRequest::Step(id, ..) | StepsRequest::Inquire(id, ..)) = self else {
            return None;
        };
        Some(*id)
    }
}

impl Outcome {
    /// The outcome of a request that could not even start.
    pub fn nothing(worker: WorkerKind) -> Self {
        match worker {
            WorkerKind::Verdict => Self::Verdict(None),
            WorkerKind::Steps => Self::Steps(None),
            WorkerKind::Fates => Self::Fates(None),
            WorkerKind::Views => Self::Views(None),
        }
    }

    pub fn worker(&self) -> WorkerKind {
        match self {
            Self::Verdict(_) => WorkerKind::Verdict,
            Self::Steps(_) | Self::Inquiry(..) => WorkerKind::Steps,
            Self::Fates(_) => WorkerKind::Fates,
            Self::Views(_) => WorkerKind::Views,
        }
    }
}
