//! The answers to all of a protocol's questions, and the verdict that sums them up.

use std::collections::BTreeMap;

use super::answer::{Answer, Evidence, Proof};
use super::fate::Failure;
use super::method::MethodKind;
use super::question::Question;
use crate::budget::Stop;
use crate::protocol::{Claim, Count, Protocol, VariableId};
use crate::sets::{Interval, Size};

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

/// The predicate or the cases that a well-specified protocol computes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Computed {
    /// The shortest formula found.
    pub formula: Claim,
    /// Of the inputs with output 1, if the outputs are binary.
    pub minterms: Vec<Vec<(VariableId, Interval)>>,
    /// False if there are too many minterms to list, or the predicate is not counting. The formula is exact all the same.
    pub complete: bool,
}

/// What a search met at one size.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SizeSummary {
    /// The agents of each input. Leaders are not counted.
    pub agents: Count,
    pub inputs: usize,
    pub configurations: usize,
    pub bottom_components: usize,
    /// False if the search ended early, at a witness or because there is no end. There may then be
    /// more configurations and bottom components.
    pub is_whole: bool,
    /// Whether the inputs are known to reach infinitely many configurations.
    pub is_endless: bool,
}

/// What one or more methods have found out about a protocol. Those of `check` have an answer for
/// every question.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Findings {
    answers: BTreeMap<Question, Answer>,
    /// The method behind each decided answer, once [`Self::by`] has named it.
    methods: BTreeMap<Question, MethodKind>,
    pub computes: Computes,
    /// The largest fixpoint behind the answers. It depends on which strategy finished first.
    pub largest_set: Option<Size>,
    /// What the furthest search by size has met.
    pub sizes: Vec<SizeSummary>,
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

/// A formula whose minterms are not listed.
impl From<Claim> for Computed {
    fn from(formula: Claim) -> Self {
        Self { formula, minterms: Vec::new(), complete: false }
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

    /// The same findings, with one method behind every decided answer that names none yet.
    pub fn by(self, method: MethodKind) -> Self {
        let decided = self.answers().filter(|(_, answer)| answer.undecided().is_none());
        let methods = decided.map(|(it, _)| (it, self.method(it).unwrap_or(method))).collect();
        Self { methods, ..self }
    }

    /// Takes in an answer. See [`Answer::updated`].
    pub fn record(&mut self, question: Question, later: Answer) {
        let answer = match self.answers.remove(&question) {
            Some(earlier) => earlier.updated(later),
            None => later,
        };
        let failure = answer.evidence().and_then(|evidence| evidence.failure);
        if failure.is_some_and(|failure| Failure::ILL_SPECIFIED.contains(&failure)) {
            self.computes = Computes::Nothing;
        }
        self.answers.insert(question, answer);
    }

    /// Takes in what another method has found. See [`Self::record`].
    pub fn merge(&mut self, other: Self) {
        for (question, answer) in other.answers {
            let is_open = self.is_open(question);
            self.methods.extend(other.methods.get_key_value(&question).filter(|_| is_open));
            self.record(question, answer);
        }
        if self.computes == Computes::Unknown {
            self.computes = other.computes;
        }
        self.largest_set = self.largest_set.max(other.largest_set);
        if other.sizes.len() > self.sizes.len() {
            self.sizes = other.sizes;
        }
    }

    /// Whether the question is undecided, and not yet checked for all inputs of so many agents.
    pub fn is_short_of(&self, question: Question, agents: Count) -> bool {
        let undecided = self.answer(question).and_then(Answer::undecided);
        undecided.is_some_and(|undecided| undecided.checked_up_to < Some(agents))
    }

    /// Takes note that no input of so many agents or fewer is a witness for a question.
    pub fn record_checked(&mut self, question: Question, agents: Count) {
        if let Some(Answer::Undecided(undecided)) = self.answers.get_mut(&question) {
            undecided.checked_up_to = undecided.checked_up_to.max(Some(agents));
        }
    }

    pub fn answer(&self, question: Question) -> Option<&Answer> {
        self.answers.get(&question)
    }

    /// The method that has decided a question.
    pub fn method(&self, question: Question) -> Option<MethodKind> {
        self.methods.get(&question).copied()
    }

    /// The method behind the verdict. Without outputs it is that of the first assertion that fails,
    /// or else of the first one.
    pub fn method_of_verdict(&self, protocol: &Protocol) -> Option<MethodKind> {
        let holds = self.verdict(protocol).holds()?;
        let mut questions = Question::all(protocol);
        self.method(questions.find(|&question| self.holds(protocol, question) == Some(holds))?)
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

    /// Whether a method could still improve on the question's answer.
    pub fn is_open(&self, question: Question) -> bool {
        !self.answer(question).is_some_and(Answer::is_final)
    }

    /// Whether the claim is refuted by a wrong output, and what is computed instead is not known.
    pub fn may_compute_another_predicate(&self) -> bool {
        self.evidence(Question::Outputs).is_some() && self.computes == Computes::Unknown
    }

    pub fn has_linear_proof(&self) -> bool {
        self.answers().any(|(_, answer)| matches!(answer, Answer::NoWitness(Proof::Linear(_))))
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
        let (holds, yes, no) = match (&protocol.outputs, &protocol.claim) {
            (None, _) => (self.all_hold(protocol), Verdict::Holds, Verdict::Fails),
            (Some(_), Some(_)) => (outputs, Verdict::Correct, Verdict::Incorrect),
            (Some(_), None) => (outputs, Verdict::WellSpecified, Verdict::IllSpecified),
        };
        holds.map_or(Verdict::Unknown, |holds| if holds { yes } else { no })
    }
}
