//! The answers, as plain data.

use std::collections::BTreeMap;

use super::activity::Activity;
use super::fate::Failure;
use super::method::Obstacle;
use super::question::Question;
use crate::budget::Stop;
use crate::protocol::{Count, Input, Output, Predicate, Protocol, Run, VariableId};
use crate::sets::{Interval, Size};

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
}

/// A witness with the fewest agents, and runs from it that were checked.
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

/// What is known of a question that has no answer.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Undecided {
    pub reason: Reason,
    /// No input of at most so many agents is a witness.
    pub checked_up_to: Option<Count>,
    /// An input that a method has found to be a witness. It does not count until its runs have
    /// been found and checked.
    pub unconfirmed: Option<Input>,
}

/// Why a question is undecided.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Reason {
    /// Counting sets do not apply, and a search of finitely many sizes proves nothing of the rest.
    SearchOnly(Obstacle),
    /// A limit was hit during this activity.
    Stopped(Stop, Option<Activity>),
    /// A counterexample did not replay, which is a fault in iotui.
    FailedReplay,
}

/// What a protocol really computes, whatever it claims.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Computes {
    /// Nobody has looked, or a limit struck first.
    #[default]
    Unknown,
    /// It computes a predicate, but a limit struck while that was written down.
    Unfinished(Stop),
    /// The protocol is ill-specified.
    Nothing,
    /// It computes a predicate that has thousands of minterms, and no other form was found.
    NoShortFormula,
    Predicate(Computed),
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

/// What one or more methods have found out about a protocol. Those of `check` have an answer for
/// every question.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Findings {
    answers: BTreeMap<Question, Answer>,
    pub computes: Computes,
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

    /// Whether it is good news, unless it is unknown.
    pub(crate) fn holds(self) -> Option<bool> {
        match self {
            Self::Correct | Self::WellSpecified | Self::Holds => Some(true),
            Self::Incorrect | Self::IllSpecified | Self::Fails => Some(false),
            Self::Unknown => None,
        }
    }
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

    pub fn undecided(&self) -> Option<&Undecided> {
        if let Self::Undecided(undecided) = self { Some(undecided) } else { None }
    }

    pub fn evidence(&self) -> Option<&Evidence> {
        if let Self::Witness(evidence) = self { Some(evidence) } else { None }
    }
}

impl Undecided {
    pub fn new(reason: Reason, checked_up_to: Option<Count>) -> Self {
        Self { reason, checked_up_to, unconfirmed: None }
    }
}

impl From<Undecided> for Answer {
    fn from(undecided: Undecided) -> Self {
        Self::Undecided(undecided)
    }
}

impl Computes {
    pub fn predicate(&self) -> Option<&Computed> {
        if let Self::Predicate(computed) = self { Some(computed) } else { None }
    }
}

impl Findings {
    /// One answer for all of these questions.
    pub fn same(questions: impl IntoIterator<Item = Question>, answer: impl Into<Answer>) -> Self {
        let answer = answer.into();
        let answers = questions.into_iter().map(|question| (question, answer.clone()));
        Self { answers: answers.collect(), ..Self::default() }
    }

    /// Takes in an answer. A question that is decided stays as it is. One that stays undecided
    /// gets the new reason, and keeps its old bound and input where the new answer has none.
    pub fn record(&mut self, question: Question, mut answer: Answer) {
        match (self.answers.get(&question), &mut answer) {
            (Some(Answer::NoWitness(_) | Answer::Witness(_)), _) => return,
            (Some(Answer::Undecided(old)), Answer::Undecided(new)) => {
                new.checked_up_to = new.checked_up_to.or(old.checked_up_to);
                new.unconfirmed = new.unconfirmed.take().or_else(|| old.unconfirmed.clone());
            }
            _ => {}
        }
        let failure = answer.evidence().and_then(|evidence| evidence.failure);
        if failure.is_some_and(|failure| Failure::ILL_SPECIFIED.contains(&failure)) {
            self.computes = Computes::Nothing;
        }
        self.answers.insert(question, answer);
    }

    /// Takes in what another method has found. See [`Self::record`].
    pub fn merge(&mut self, other: Self) {
        for (question, answer) in other.answers {
            self.record(question, answer);
        }
        if self.computes == Computes::Unknown {
            self.computes = other.computes;
        }
        self.largest_set = self.largest_set.max(other.largest_set);
    }

    pub fn answer(&self, question: Question) -> Option<&Answer> {
        self.answers.get(&question)
    }

    /// Every question with its answer, the outputs first.
    pub fn answers(&self) -> impl Iterator<Item = (Question, &Answer)> {
        self.answers.iter().map(|(&question, answer)| (question, answer))
    }

    pub fn evidence(&self, question: Question) -> Option<&Evidence> {
        self.answer(question)?.evidence()
    }

    /// The questions that have a witness, with the refuted ones before the proved ones.
    pub fn witnesses(&self, protocol: &Protocol) -> Vec<(Question, &Evidence)> {
        let each = self.answers().filter_map(|(question, it)| Some((question, it.evidence()?)));
        let mut witnesses: Vec<_> = each.collect();
        witnesses.sort_by_key(|(question, _)| question.wants_witness(protocol));
        witnesses
    }

    /// Whether the question still needs a method.
    pub fn is_open(&self, question: Question) -> bool {
        self.answer(question).is_none_or(|answer| answer.undecided().is_some())
    }

    /// Whether the claim is refuted by a wrong output, and what is computed instead is not known.
    pub fn may_compute_another_predicate(&self) -> bool {
        self.evidence(Question::Outputs).is_some() && self.computes == Computes::Unknown
    }

    /// Whether there is no input at all, so that nothing can fail.
    pub fn is_vacuous(&self) -> bool {
        self.answers().any(|(_, answer)| *answer == Answer::NoWitness(Proof::Vacuous))
    }

    /// Whether what the question is about holds, if that is known.
    pub fn holds(&self, protocol: &Protocol, question: Question) -> Option<bool> {
        self.answer(question)?.holds(protocol, question)
    }

    /// Whether everything holds. One failure decides it, whatever else is unknown.
    pub fn all_hold(&self, protocol: &Protocol) -> Option<bool> {
        let each = || Question::all(protocol).map(|question| self.holds(protocol, question));
        if each().any(|holds| holds == Some(false)) {
            Some(false)
        } else {
            each().all(|holds| holds.is_some()).then_some(true)
        }
    }

    /// The verdict. It speaks of the outputs if the protocol has them, and else of the assertions.
    pub fn verdict(&self, protocol: &Protocol) -> Verdict {
        let outputs = self.holds(protocol, Question::Outputs);
        let (holds, yes, no) = match (&protocol.outputs, &protocol.predicate) {
            (None, _) => (self.all_hold(protocol), Verdict::Holds, Verdict::Fails),
            (Some(_), Some(_)) => (outputs, Verdict::Correct, Verdict::Incorrect),
            (Some(_), None) => (outputs, Verdict::WellSpecified, Verdict::IllSpecified),
        };
        holds.map_or(Verdict::Unknown, |holds| if holds { yes } else { no })
    }
}
