//! What a protocol's file asks, and what has to be shown to answer it.

use super::fate::Failure;
use crate::protocol::{AssertionId, Modality, Protocol};

/// One thing that a protocol's file asks. Each is a search for a *witness*: an input that refutes
/// it or, for `reachable`, proves it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Question {
    /// Do all fair runs of every input settle on one output, and on the claimed one if there is a
    /// claim?
    Outputs,
    Assertion(AssertionId),
}

/// One statement about all inputs that a method has to decide. The verdict and the paper's steps
/// go through the same list, so the steps are a proof of the verdict.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Obligation {
    /// No input fails in this way.
    Excludes(Failure),
    Assertion(AssertionId),
}

impl Question {
    /// The questions of a protocol, the outputs first.
    pub fn all(protocol: &Protocol) -> impl Iterator<Item = Self> {
        let outputs = protocol.outputs.as_ref().map(|_| Self::Outputs);
        outputs.into_iter().chain(protocol.assertions_by_id().map(|(id, _)| Self::Assertion(id)))
    }

    pub fn assertion(self) -> Option<AssertionId> {
        match self {
            Self::Outputs => None,
            Self::Assertion(id) => Some(id),
        }
    }

    /// What the question comes to. An input is a witness for it if it is one for any of these.
    pub fn obligations(self, protocol: &Protocol) -> Vec<Obligation> {
        match self {
            Self::Outputs => {
                let claim = protocol.claim.as_ref().map(|_| Failure::WrongOutput);
                Failure::ILL_SPECIFIED.into_iter().chain(claim).map(Obligation::Excludes).collect()
            }
            Self::Assertion(id) => vec![Obligation::Assertion(id)],
        }
    }

    /// Whether what the question is about holds, given whether it has a witness.
    pub fn holds_if(self, protocol: &Protocol, has_witness: bool) -> bool {
        has_witness == self.wants_witness(protocol)
    }

    /// Whether it speaks of fair runs, and not only of what is reachable. It then holds only if every
    /// input is shown to reach finitely many configurations.
    pub fn is_about_fair_runs(self, protocol: &Protocol) -> bool {
        let modality = self.assertion().map(|id| protocol.assertion(id).modality);
        !matches!(modality, Some(Modality::Always | Modality::Reachable))
    }

    /// Whether a witness proves it, and does not refute it.
    pub fn wants_witness(self, protocol: &Protocol) -> bool {
        self.assertion().is_some_and(|id| protocol.assertion(id).modality == Modality::Reachable)
    }
}

impl Obligation {
    pub fn question(self) -> Question {
        match self {
            Self::Excludes(_) => Question::Outputs,
            Self::Assertion(id) => Question::Assertion(id),
        }
    }

    /// How its witnesses fail, if it is about the outputs.
    pub fn failure(self) -> Option<Failure> {
        match self {
            Self::Excludes(failure) => Some(failure),
            Self::Assertion(_) => None,
        }
    }
}
