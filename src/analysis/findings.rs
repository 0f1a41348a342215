//! The answers, as plain data.

use crate::budget::Stop;
use crate::protocol::{
    Assertion, Count, Input, Modality, Output, Predicate, Protocol, RuleId, Run, VariableId,
};
use crate::sets::{Interval, Size};

/// One thing that a protocol's file asks. Each is a search for an input that shows something.
#[derive(Clone, Copy, Debug)]
pub enum Question<'p> {
    /// Is there an input whose fair runs do not all settle on the one right output?
    Outputs,
    /// Is there an input that refutes the assertion or, for `reachable`, proves it?
    Assertion(&'p Assertion),
}

impl<'p> Question<'p> {
    pub fn all(protocol: &'p Protocol) -> impl Iterator<Item = Self> {
        let outputs = protocol.outputs.as_ref().map(|_| Self::Outputs);
        outputs.into_iter().chain(protocol.assertions.iter().map(Self::Assertion))
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Answer {
    /// No input of any size shows it.
    NoInput,
    Found(Evidence),
    Undecided(Undecided),
}

/// An input with the fewest agents that shows something, and runs from it that were replayed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Evidence {
    pub input: Input,
    /// How the outputs fail. `None` for an assertion.
    pub failure: Option<Failure>,
    /// Two for two outcomes, else one.
    pub routes: Vec<Route>,
    /// Whether no shorter runs reach the same kinds of ending.
    pub shortest: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Failure {
    WrongOutput,
    TwoOutcomes,
    NoConsensus,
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
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Undecided {
    pub reason: Reason,
    /// No input of at most so many agents shows anything.
    pub checked_up_to: Option<Count>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Reason {
    NotImmediateObservation(RuleId),
    /// A formula compares or divides counts.
    NotCounting,
    /// A limit was hit at this stage.
    Stopped(Stop, String),
    /// A counterexample did not replay, which is a fault in iotui.
    FailedReplay,
}

/// The predicate that a well-specified protocol computes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Computed {
    /// The shortest formula found.
    pub formula: Predicate,
    pub minterms: Vec<Vec<(VariableId, Interval)>>,
    /// False if there are too many minterms to list. The formula is exact all the same.
    pub complete: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct OutputFindings {
    pub answer: Answer,
    pub computes: Option<Computed>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Findings {
    /// If the protocol has outputs.
    pub outputs: Option<OutputFindings>,
    /// One for each of the protocol's assertions.
    pub assertions: Vec<Answer>,
    /// Whether `start` and `assume` admit no input at all, so that nothing can fail.
    pub is_vacuous: bool,
    /// The largest fixpoint behind the answers. It depends on which strategy finished first.
    pub largest_set: Option<Size>,
}

/// The outcome of a check, for every population.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// It computes the predicate that it claims.
    Correct,
    /// Some input does not always settle on the claimed output.
    Incorrect,
    /// It claims nothing, and computes some predicate.
    WellSpecified,
    /// It claims nothing, and some input does not always settle on one output.
    IllSpecified,
    /// It has no outputs, and all its assertions hold.
    Holds,
    /// It has no outputs, and an assertion fails.
    Fails,
    /// A limit ran out, or a search by size found no failure.
    Unknown,
}

impl Verdict {
    /// As the command line spells it, such as `well-specified`.
    pub fn word(self) -> &'static str {
        match self {
            Self::Correct => "correct",
            Self::Incorrect => "incorrect",
            Self::WellSpecified => "well-specified",
            Self::IllSpecified => "ill-specified",
            Self::Holds => "holds",
            Self::Fails => "fails",
            Self::Unknown => "unknown",
        }
    }
}

impl Answer {
    /// Whether what the question is about holds, if that is known.
    pub fn holds(&self, question: Question<'_>) -> Option<bool> {
        let wants_an_input = matches!(
            question,
            Question::Assertion(Assertion { modality: Modality::Reachable, .. })
        );
        match self {
            Self::NoInput => Some(!wants_an_input),
            Self::Found(_) => Some(wants_an_input),
            Self::Undecided(_) => None,
        }
    }

    pub fn undecided(&self) -> Option<&Undecided> {
        if let Self::Undecided(undecided) = self { Some(undecided) } else { None }
    }

    pub fn evidence(&self) -> Option<&Evidence> {
        if let Self::Found(evidence) = self { Some(evidence) } else { None }
    }
}

impl Findings {
    /// Every question with its answer, the outputs first.
    pub fn answers<'a>(
        &'a self,
        protocol: &'a Protocol,
    ) -> impl Iterator<Item = (Question<'a>, &'a Answer)> {
        let outputs = self.outputs.iter().map(|outputs| &outputs.answer);
        Question::all(protocol).zip(outputs.chain(&self.assertions))
    }

    /// Whether everything holds. One failure decides it, whatever else is unknown.
    pub fn all_hold(&self, protocol: &Protocol) -> Option<bool> {
        let each = || self.answers(protocol).map(|(question, answer)| answer.holds(question));
        if each().any(|holds| holds == Some(false)) {
            Some(false)
        } else {
            each().all(|holds| holds.is_some()).then_some(true)
        }
    }

    /// It speaks of the outputs if the protocol has them, and else of the assertions.
    pub fn verdict(&self, protocol: &Protocol) -> Verdict {
        let (holds, yes, no) = match (&self.outputs, &protocol.predicate) {
            (None, _) => (self.all_hold(protocol), Verdict::Holds, Verdict::Fails),
            (Some(outputs), claim) => {
                let holds = outputs.answer.holds(Question::Outputs);
                match claim {
                    Some(_) => (holds, Verdict::Correct, Verdict::Incorrect),
                    None => (holds, Verdict::WellSpecified, Verdict::IllSpecified),
                }
            }
        };
        holds.map_or(Verdict::Unknown, |holds| if holds { yes } else { no })
    }
}
