//! What an analysis is doing, for a progress line and for the reason of a stop.

use super::proof_step::ProofStep;
use crate::protocol::{Count, Output};

/// One phase of an analysis. `report` puts it into words.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Activity {
    ListingInputs,
    /// Searching all inputs of so many agents.
    SearchingSize(Count),
    /// Searching from one configuration of so many agents.
    SearchingPopulation(Count),
    /// Looking for a smaller protocol with the same answer.
    FindingQuotient,
    /// Computing the fixpoints of such a protocol, which has so many states.
    OnQuotient(usize),
    /// Computing post\*(I).
    Reachable,
    /// Computing pre\* of the consensuses that are stable at a glance.
    PlainlyStable(Output),
    /// Computing pre\*(not consensus).
    Unstable(Output),
    /// Computing pre\*(stable).
    CanSettle(Output),
    /// Computing pre\* of what can reach no stable consensus.
    CanDiverge,
    AssertionFixpoints,
    /// Turning sets of configurations into sets of inputs.
    SortingInputs,
    /// Holding the inputs of so many agents to a claim.
    HoldingToClaim(Count),
    /// Writing down the computed predicate.
    Describing,
    /// Looking for a linear proof.
    Proving,
    /// Looking for a linear proof that no input of so many agents or fewer is a witness.
    RulingOut(Count),
    /// Fitting a predicate to the outputs of some inputs.
    Fitting,
    /// Trying random runs of an input of so many agents.
    Sampling(Count),
    /// Looking for the runs of a witness of so many agents.
    FindingRun(Count),
    /// Computing this round of one of the paper's steps.
    Round(ProofStep, usize),
    /// Listing the minterms of a step's set.
    Listing(ProofStep),
    /// Searching for a repair, with so many of so many edits done.
    Repairing(RepairPhase, [usize; 2]),
}

/// What a search for repairs does with the edits at hand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RepairPhase {
    /// Tests single edits, or the second ones after the first edit with this number.
    Testing(Option<usize>),
    Proving,
    /// Finds the edits that deserve a second one.
    Choosing,
}

impl Activity {
    /// How far the counting-set method has come when it is at this. Of the lanes of a race, the
    /// one that has come furthest is shown.
    pub fn rank(&self) -> (usize, usize) {
        // The fixpoints come in this order: one for each output, then two for each, then one.
        match self {
            Self::ListingInputs
            | Self::SearchingSize(_)
            | Self::SearchingPopulation(_)
            | Self::FindingQuotient
            | Self::OnQuotient(_) => (0, 0),
            Self::Reachable => (1, 0),
            Self::AssertionFixpoints | Self::Round(..) => (2, 0),
            Self::PlainlyStable(output) => (2, output.index()),
            Self::Unstable(output) => (3, 2 * output.index()),
            Self::CanSettle(output) => (3, 2 * output.index() + 1),
            Self::CanDiverge => (4, 0),
            Self::SortingInputs
            | Self::HoldingToClaim(_)
            | Self::Describing
            | Self::Proving
            | Self::RulingOut(_)
            | Self::Fitting
            | Self::Sampling(_)
            | Self::FindingRun(_)
            | Self::Repairing(..)
            | Self::Listing(_) => (5, 0),
        }
    }
}
