//! Where a screen can send the user.

use std::sync::Arc;

use crate::analysis::why::Topic;
use crate::analysis::{ProofStep, Question};
use crate::protocol::{Configuration, Count, Input, Run, Step};
use crate::sets::Minterm;

/// A screen of the open protocol, and where in it to go.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Destination {
    Steps,
    /// The steps at this place.
    Step(StepPlace),
    /// The steps, run to their end.
    Verdict,
    /// The run of this question, or else the one that was last played.
    Player(Option<Question>),
    /// The map at this input, or else where it was left.
    Map(Option<Input>),
    /// The graphs of this, or else as they were left.
    Graph(Option<GraphOf>),
    /// The sandbox as it was left. The first time, it asks for a population.
    Sandbox,
    /// The sandbox after these steps from this input.
    SandboxFrom(Input, Vec<Step>),
    /// The sandbox after these steps from any configuration.
    SandboxAt(Configuration, Vec<Step>),
    /// The player with a run that another screen has found.
    Run(Arc<GivenRun>),
    /// Why, the probe or the proof.
    Reason(Asked),
    Repair,
}

/// What the graphs are opened for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum GraphOf {
    Input(Input),
    /// The inputs of so many agents.
    Size(Count),
}

/// A run to play that is no counterexample or witness.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct GivenRun {
    /// The sentence above the run, which says what it shows.
    pub heading: String,
    /// Every step of it can be taken.
    pub run: Run,
}

/// A reason that the user has asked for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Asked {
    /// Why something is in the set of a step.
    Why {
        step: Arc<ProofStep>,
        topic: Topic,
        /// Whether it is a row of a round that exists, so that the step need not be finished.
        is_listed: bool,
    },
    /// Which sets have a configuration, with the selection on this step.
    Probe(Configuration, Option<Arc<ProofStep>>),
    /// The whole derivation, with the selection on this step or else on the verdict.
    Proof(Option<Arc<ProofStep>>),
    /// The reason that was opened after so many others, as it was left.
    Earlier(usize),
}

/// A place in the steps.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct StepPlace {
    pub step: Arc<ProofStep>,
    /// With none, it is the finished step.
    pub round: Option<usize>,
    /// The row to select or, if that is not listed, one that has its smallest member.
    pub row: Option<Minterm>,
}
