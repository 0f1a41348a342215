//! The answer to one question, as plain data.

use super::activity::Activity;
use super::fate::Failure;
use super::method::{MethodKind, Obstacle};
use super::question::Question;
use crate::budget::Stop;
use crate::explicit::Growth;
use crate::linear::{CheckedProof, OpenCase};
use crate::protocol::{Claim, Count, Input, Output, Protocol, Run};

/// Whether a [`Question`] has a witness.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Answer {
    /// No input of any size is one.
    NoWitness(Proof),
    Witness(Evidence),
    Undecided(Undecided),
}

/// Why a question has no witness.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Proof {
    /// `start` and `assume` admit no input at all.
    Vacuous,
    /// There are finitely many inputs, and each was checked.
    Exhausted,
    /// For each obligation, the counting set of its witnesses is empty.
    CountingSets,
    /// Every case of a linear proof ends in a contradiction, as the checker has verified.
    Linear(CheckedProof),
}

/// A witness, and runs from it that were checked.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Evidence {
    pub input: Input,
    /// How the outputs fail. `None` for an assertion.
    pub failure: Option<Failure>,
    /// Two for two outcomes, else one.
    pub routes: Vec<Route>,
    /// Whether no shorter runs reach the same kinds of ending.
    pub shortest: bool,
    /// Whether it is sure that no input with fewer agents is a witness.
    pub smallest: bool,
}

/// A run and how it ends.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Route {
    pub run: Run,
    /// The stable consensus that it ends in.
    pub output: Option<Output>,
    /// From the end back to the end, showing what goes wrong for ever. It may have no steps.
    pub cycle: Run,
    /// After how many interactions no other kind of ending is possible any more.
    pub sealed_after: Option<Count>,
    /// How it refutes a path form, if that is the question.
    pub path_failure: Option<PathFailure>,
}

/// How a run refutes `eventually`, `leads to` or `until`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PathFailure {
    /// It waits for the set from after so many interactions on, and ends in a bottom component that
    /// has no member in the set.
    Waits { since: Count },
    /// At its end the condition of `until` is false, and it has not been in the set.
    Breaks,
}

/// What is known of a question that has no answer.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Undecided {
    pub reason: Reason,
    /// No input of at most so many agents is a witness.
    pub checked_up_to: Option<Count>,
    /// An input that a method has found to be a witness. It does not count until its runs have
    /// been found and checked.
    pub unconfirmed: Option<Input>,
    /// How the attempt at a linear proof has ended, if there was one and no limit struck.
    pub linear: Option<LinearAttempt>,
    /// The first input that a search has found to reach infinitely many configurations.
    pub endless: Option<Box<Endless>>,
}

/// An input whose population can grow without end.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Endless {
    pub input: Input,
    pub growth: Growth,
}

/// Why there is no linear proof.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum LinearAttempt {
    /// No step rules out this case, and no run confirms it. If nothing is claimed, it is a case
    /// against the predicate that was `fitted` to the outputs.
    Open {
        case: Box<OpenCase>,
        fitted: Option<Claim>,
    },
    OutOfWork,
    /// Its numbers or its nesting have grown beyond what the search can deal with.
    TooLarge,
    /// Nothing is claimed, and no predicate was found that fits the outputs.
    NoPredicate,
}

/// Why a question is undecided.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Reason {
    /// Counting sets do not apply, and a search of finitely many sizes proves nothing of the rest.
    SearchOnly(Obstacle),
    /// The one kind of method that the user allows has no answer. The obstacle is that of counting
    /// sets, if there is one.
    Restricted(MethodKind, Option<Obstacle>),
    /// It is about fair runs, and nothing shows that every input reaches finitely many configurations.
    Unbounded,
    /// A limit was hit during this activity.
    Stopped(Stop, Option<Box<Activity>>),
    /// A counterexample or a proof did not pass its check, which is a fault in iotui.
    FailedCheck,
}

impl Answer {
    /// Whether what the question is about holds, if that is known.
    pub fn holds(&self, protocol: &Protocol, question: Question) -> Option<bool> {
        match self {
            Self::NoWitness(_) => Some(question.holds_if(protocol, false)),
            Self::Witness(_) => Some(question.holds_if(protocol, true)),
            Self::Undecided(_) => None,
        }
    }

    /// This answer together with a later one for the same question.
    ///
    /// What is decided stays so. A witness gives way only to a better one, and is a smallest one
    /// once all smaller inputs have been checked.
    pub fn updated(self, later: Self) -> Self {
        match (self, later) {
            (Self::Undecided(old), Self::Undecided(new)) => old.updated(new).into(),
            (Self::Witness(evidence), Self::Undecided(undecided))
            | (Self::Undecided(undecided), Self::Witness(evidence)) => {
                let is_next = |checked: Count| evidence.input.agents() <= checked.saturating_add(1);
                let smallest = evidence.smallest || undecided.checked_up_to.is_some_and(is_next);
                Self::Witness(Evidence { smallest, ..evidence })
            }
            (Self::Witness(old), Self::Witness(new)) if !old.smallest && new.smallest => {
                Self::Witness(new)
            }
            (Self::Undecided(_), decided) | (decided, _) => decided,
        }
    }

    /// Whether no method can improve on it.
    pub fn is_final(&self) -> bool {
        self.evidence().map_or(self.undecided().is_none(), |evidence| evidence.smallest)
    }

    pub fn undecided(&self) -> Option<&Undecided> {
        if let Self::Undecided(undecided) = self { Some(undecided) } else { None }
    }

    pub fn evidence(&self) -> Option<&Evidence> {
        if let Self::Witness(evidence) = self { Some(evidence) } else { None }
    }
}

impl Undecided {
    pub fn new(reason: Reason, checked_up_to: Option<Count>) -> Self {
        Self { reason, checked_up_to, unconfirmed: None, linear: None, endless: None }
    }

    /// The case that a linear proof could not close.
    pub fn open_case(&self) -> Option<&OpenCase> {
        if let Some(LinearAttempt::Open { case, .. }) = &self.linear { Some(case) } else { None }
    }

    /// What is known after a later method has failed too. Its reason counts, unless the earlier one
    /// tells more: a fault, a limit that the user can raise, or that no proof is possible.
    fn updated(self, later: Self) -> Self {
        let keeps_reason = match self.reason {
            Reason::FailedCheck | Reason::Stopped(Stop::Time | Stop::Cancelled, _) => true,
            Reason::Unbounded => {
                matches!(later.reason, Reason::SearchOnly(_) | Reason::Restricted(..))
            }
            Reason::Stopped(Stop::Memory, _) => !matches!(later.reason, Reason::Stopped(..)),
            Reason::Stopped(..) | Reason::SearchOnly(_) | Reason::Restricted(..) => false,
        };
        Self {
            reason: if keeps_reason { self.reason } else { later.reason },
            checked_up_to: later.checked_up_to.or(self.checked_up_to),
            unconfirmed: later.unconfirmed.or(self.unconfirmed),
            linear: later.linear.or(self.linear),
            endless: self.endless.or(later.endless),
        }
    }
}

impl From<Undecided> for Answer {
    fn from(undecided: Undecided) -> Self {
        Self::Undecided(undecided)
    }
}
