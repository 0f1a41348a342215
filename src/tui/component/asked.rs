//! The reasons that a screen can ask to be shown, and the places in the steps that they lead to.

use std::sync::Arc;

use crate::analysis::ProofStep;
use crate::analysis::why::Topic;
use crate::protocol::Configuration;
use crate::sets::Minterm;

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
