//! The steps of the paper's proof, as data: what each is, and which set it stands for.

use super::fate::Failure;
use super::question::{Obligation, Question};
use crate::protocol::Direction::{self, Backward, Forward};
use crate::protocol::{AssertionId, Formula, NamedSet, Output, Protocol, Query, SetFormula};

/// One set that the paper's proof computes, or that a query needs. `report` has its title and
/// tells what it means.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ProofStep {
    /// I, the configurations that the inputs start in.
    Initial,
    /// post\*(I).
    Reachable,
    /// pre\*(not consensus b). All the rest is stable b.
    Unstable(Output),
    /// pre\*(stable b).
    CanSettle(Output),
    /// The initial configurations that can settle on 1, if the outputs are binary.
    Predicate,
    /// The initial configurations that can settle on one of any other outputs.
    Settling(Output),
    /// A fixpoint that the test of an assertion builds on.
    ForAssertion(AssertionId, AssertionFixpoint),
    /// The configurations that show that an obligation has a witness. The step passes if there are
    /// none or, for `reachable`, if there are some.
    Test(Obligation),
    /// A pre\* or post\* inside a query, with the set that it starts from.
    QueryFixpoint(Direction, SetFormula),
    /// The set of a query. That of an inclusion is its counterexamples, and it is a test.
    Query(Query),
}

/// A fixpoint about the set S of an assertion.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AssertionFixpoint {
    /// pre\*(S).
    Entering,
    /// pre\*(not S).
    Leaving,
    /// pre\*(always S).
    Staying,
}

/// How the set of a step is defined.
pub enum StepSet {
    Formula(SetFormula),
    /// The initial configurations of the inputs that fail in this way. No formula over states says
    /// this in general, since a claim speaks of variables and two of them may share a state.
    Failing(Failure),
    /// The initial configurations of the witnesses for an assertion that speaks of the input, or
    /// that is a path form.
    Witnesses(AssertionId),
}

/// pre\*(stable b), as the paper defines it.
pub fn can_settle(output: Output) -> SetFormula {
    SetFormula::named(NamedSet::Stable(output)).closure(Backward)
}

/// The conditions under which a configuration can reach no stable consensus.
pub fn diverged(protocol: &Protocol) -> Vec<SetFormula> {
    protocol.output_ids().map(|output| can_settle(output).negated()).collect()
}

impl ProofStep {
    pub fn set(&self, protocol: &Protocol) -> StepSet {
        let initial = SetFormula::named(NamedSet::Initial);
        let reachable = initial.clone().closure(Forward);
        StepSet::Formula(match self {
            Self::Initial => initial,
            Self::Reachable => reachable,
            Self::Unstable(output) => SetFormula::stable(*output).negated(),
            Self::CanSettle(output) => can_settle(*output),
            Self::Predicate => Formula::And(vec![initial, can_settle(Output::from(true))]),
            Self::Settling(output) => Formula::And(vec![initial, can_settle(*output)]),
            Self::ForAssertion(id, fixpoint) => {
                let set = protocol.assertion(*id).set.clone();
                match fixpoint {
                    AssertionFixpoint::Entering => set.closure(Backward),
                    AssertionFixpoint::Leaving => set.negated().closure(Backward),
                    AssertionFixpoint::Staying => set.for_ever().closure(Backward),
                }
            }
            // An input can diverge exactly if it reaches a configuration that has, and the paper
            // shows those: they need no further fixpoint.
            Self::Test(Obligation::Excludes(Failure::NoConsensus)) => {
                Formula::And([vec![reachable], diverged(protocol)].concat())
            }
            Self::Test(Obligation::Excludes(failure)) => return StepSet::Failing(*failure),
            Self::Test(Obligation::Assertion(id))
                if protocol.assertion(*id).mentions_input()
                    || protocol.assertion(*id).modality.is_path_form() =>
            {
                return StepSet::Witnesses(*id);
            }
            Self::Test(Obligation::Assertion(id)) => {
                Formula::And(vec![reachable, protocol.assertion(*id).witness_set()])
            }
            Self::QueryFixpoint(direction, seed) => seed.clone().closure(*direction),
            Self::Query(query) => query.set(),
        })
    }

    /// If the step is a fixpoint, which way it goes.
    pub fn direction(&self) -> Option<Direction> {
        match self {
            Self::Reachable => Some(Forward),
            Self::Unstable(_) | Self::CanSettle(_) | Self::ForAssertion(..) => Some(Backward),
            Self::QueryFixpoint(direction, _) => Some(*direction),
            Self::Initial
            | Self::Predicate
            | Self::Settling(_)
            | Self::Test(_)
            | Self::Query(_) => None,
        }
    }

    /// The question that the step is there for. The first two steps serve all questions.
    pub fn question(&self) -> Option<Question> {
        match self {
            Self::Unstable(_) | Self::CanSettle(_) | Self::Predicate | Self::Settling(_) => {
                Some(Question::Outputs)
            }
            Self::ForAssertion(id, _) => Some(Question::Assertion(*id)),
            Self::Test(obligation) => Some(obligation.question()),
            Self::Initial | Self::Reachable | Self::QueryFixpoint(..) | Self::Query(_) => None,
        }
    }

    /// Whether its set is what the protocol computes, or a part of that.
    pub fn is_result(&self) -> bool {
        matches!(self, Self::Predicate | Self::Settling(_))
    }

    pub fn obligation(&self) -> Option<Obligation> {
        if let Self::Test(obligation) = self { Some(*obligation) } else { None }
    }

    /// If the step is a test, whether it passes, given whether its set has members.
    pub fn passes_if(&self, protocol: &Protocol, has_members: bool) -> Option<bool> {
        if let Self::Query(Query::Inclusion(..)) = self {
            return Some(!has_members);
        }
        Some(self.obligation()?.question().holds_if(protocol, has_members))
    }

    /// The same step for another assertion. A step that is about none stays as it is.
    pub fn for_assertion(&self, id: AssertionId) -> Self {
        match self {
            Self::ForAssertion(_, fixpoint) => Self::ForAssertion(id, *fixpoint),
            Self::Test(Obligation::Assertion(_)) => Self::Test(Obligation::Assertion(id)),
            other => other.clone(),
        }
    }
}
