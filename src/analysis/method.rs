//! Which method answers which question.
//!
//! This is the only place that decides it. `check`, `--trace`, `eval` and the explorer all ask
//! here.

use super::effort;
use super::question::Question;
use super::space::InputGroups;
use crate::protocol::{
    Assertion, Comparison, Formula, IoProtocol, NamedSet, Protocol, RuleId, SetAtom, SetFormula,
};

/// A way to answer questions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    /// A few milliseconds of search among the smallest populations, where most faults show.
    SmallSizes,
    /// A short try at a linear proof, for a question with a large number in it. Such a proof does not
    /// grow with the number, while sets may need a node for each count below it.
    EarlyLinear,
    /// Counting sets on smaller protocols, where states behave alike or the protocol is a product.
    Quotients,
    /// Fixpoints over counting sets. They decide the question for every population.
    CountingSets,
    /// Counting sets for how each input ends, with the inputs held to the claim one at a time,
    /// because the claim is no counting set.
    ClaimByInput,
    /// A linear proof, within a fixed amount of work. A case that stays open may lead to a witness.
    Linear,
    /// Fixpoints under rules that are not immediate observation: those of a path form and, if rules
    /// change the number of agents, of `always` and `reachable`. They decide it for every population
    /// if they end, as they must when the question is whether a Petri net can cover a marking.
    GeneralFixpoints,
    /// A search of one population size after another. It proves nothing of larger ones.
    SizeBySize,
    /// Random runs of larger inputs. They prove nothing, but may find a witness.
    RandomRuns,
    /// A linear proof that ran out of work, tried again with all the time that the user allows.
    LinearUntilTimeout,
}

/// The methods as users know them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MethodKind {
    Search,
    Sets,
    Linear,
}

impl Method {
    /// Every method, in the order in which they are tried.
    pub const ALL: [Self; 10] = [
        Self::SmallSizes,
        Self::EarlyLinear,
        Self::Quotients,
        Self::CountingSets,
        Self::ClaimByInput,
        Self::Linear,
        Self::GeneralFixpoints,
        Self::SizeBySize,
        Self::RandomRuns,
        Self::LinearUntilTimeout,
    ];

    pub fn kind(self) -> MethodKind {
        match self {
            Self::SmallSizes | Self::SizeBySize | Self::RandomRuns => MethodKind::Search,
            Self::Quotients | Self::CountingSets | Self::ClaimByInput | Self::GeneralFixpoints => {
                MethodKind::Sets
            }
            Self::EarlyLinear | Self::Linear | Self::LinearUntilTimeout => MethodKind::Linear,
        }
    }
}

/// Why counting sets cannot decide something.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Obstacle {
    /// This rule is not immediate observation.
    GeneralRule(RuleId),
    /// An `assume` line is not a counting constraint.
    Assumption,
    /// The claim is not a counting predicate.
    Claim,
    /// The assertion's formula is not a counting constraint.
    Assertion,
    /// The assertion is a path form, whose fixpoint need not end.
    PathForm,
}

/// The choice of methods for one protocol. Making it takes a pass over all rules.
#[derive(Clone, Copy)]
pub struct Methods<'p> {
    pub protocol: &'p Protocol,
    io: Result<IoProtocol<'p>, RuleId>,
    changes_population: bool,
    /// The one kind of method that the user allows, if they have chosen one.
    pub only: Option<MethodKind>,
}

impl<'p> Methods<'p> {
    pub fn new(protocol: &'p Protocol) -> Self {
        let (io, changes_population) = (IoProtocol::new(protocol), protocol.changes_population());
        Self { protocol, io, changes_population, only: None }
    }

    pub fn restricted_to(self, only: Option<MethodKind>) -> Self {
        Self { only, ..self }
    }

    /// The methods for a question. A later one takes over where an earlier one leaves it open.
    /// There is none if the user's choice does not apply.
    pub fn of(&self, question: Question) -> &'static [Method] {
        use Method::*;
        match (self.only, self.obstacle(question)) {
            (None, None) if self.has_large_constant(question) => {
                &[SmallSizes, EarlyLinear, Quotients, CountingSets]
            }
            (None, None) => &[SmallSizes, Quotients, CountingSets],
            (None, Some(Obstacle::Claim)) => {
                &[SmallSizes, ClaimByInput, Linear, LinearUntilTimeout]
            }
            (None, Some(Obstacle::PathForm)) if self.io.is_ok() => &[
                SmallSizes,
                Quotients,
                CountingSets,
                Linear,
                SizeBySize,
                RandomRuns,
                LinearUntilTimeout,
            ],
            (None, Some(_)) if self.has_general_fixpoints(question) => {
                &[SmallSizes, Linear, GeneralFixpoints, SizeBySize, RandomRuns, LinearUntilTimeout]
            }
            (None, Some(_)) => &[SmallSizes, Linear, SizeBySize, RandomRuns, LinearUntilTimeout],
            (Some(MethodKind::Search), _) => &[SizeBySize],
            (Some(MethodKind::Sets), None) => &[Quotients, CountingSets],
            (Some(MethodKind::Sets), Some(Obstacle::Claim)) => &[ClaimByInput],
            (Some(MethodKind::Sets), Some(Obstacle::PathForm)) if self.io.is_ok() => {
                &[Quotients, CountingSets]
            }
            (Some(MethodKind::Sets), Some(_)) if self.has_general_fixpoints(question) => {
                &[GeneralFixpoints]
            }
            (Some(MethodKind::Sets), Some(_)) => &[],
            (Some(MethodKind::Linear), _) => &[Linear, LinearUntilTimeout],
        }
    }

    /// Whether [`Method::GeneralFixpoints`] is for a question that counting sets do not decide.
    fn has_general_fixpoints(&self, question: Question) -> bool {
        let Some(id) = question.assertion() else { return false };
        let assertion = self.protocol.assertion(id);
        let is_safety = self.changes_population && !question.is_about_fair_runs(self.protocol);
        (is_safety || assertion.modality.is_path_form())
            && InputGroups::of(assertion).is_some()
            && self.initial_set().is_ok()
    }

    /// Whether a large number stands in `start`, `assume` or the question's assertion. One in a claim
    /// does no harm, as no agents are moved through that set.
    fn has_large_constant(&self, question: Question) -> bool {
        fn is_large<V>(comparison: &Comparison<V>) -> bool {
            comparison.left.constant.abs_diff(comparison.right.constant) >= effort::LARGE_CONSTANT
        }
        let assertion = question.assertion().map(|id| self.protocol.assertion(id));
        let mut atoms =
            assertion.into_iter().flat_map(Assertion::formulas).flat_map(Formula::atoms);
        self.protocol.inputs.conditions().flat_map(Formula::atoms).any(is_large)
            || atoms.any(|atom| matches!(atom, SetAtom::Counts(it) if is_large(it)))
    }

    /// The method that can tell what a protocol computes once its claim is refuted, if the user
    /// allows it.
    pub fn for_predicate(&self) -> Option<MethodKind> {
        let best = if self.counting_sets().is_ok() { MethodKind::Sets } else { MethodKind::Linear };
        self.only.is_none_or(|only| only == best).then_some(best)
    }

    /// The questions that a method is for.
    pub fn questions_for(&self, method: Method) -> impl Iterator<Item = Question> {
        Question::all(self.protocol).filter(move |&question| self.of(question).contains(&method))
    }

    /// Why counting sets alone do not decide a question, if they do not.
    pub fn obstacle(&self, question: Question) -> Option<Obstacle> {
        let own = match question {
            Question::Outputs => {
                let claim = self.protocol.claim.as_ref();
                claim.is_some_and(|claim| !claim.is_counting()).then_some(Obstacle::Claim)
            }
            Question::Assertion(id) => {
                let assertion = self.protocol.assertion(id);
                let is_counting = InputGroups::of(assertion).is_some();
                if is_counting && assertion.modality.is_path_form() && self.initial_set().is_ok() {
                    return Some(Obstacle::PathForm);
                }
                (!is_counting).then_some(Obstacle::Assertion)
            }
        };
        self.counting_sets().err().or(own)
    }

    /// The protocol, if its inputs and everything that they reach are counting sets.
    pub fn counting_sets(&self) -> Result<IoProtocol<'p>, Obstacle> {
        let io = self.fixpoints()?;
        self.initial_set().map(|()| io)
    }

    /// The protocol, if pre\* and post\* of a counting set are counting sets.
    pub fn fixpoints(&self) -> Result<IoProtocol<'p>, Obstacle> {
        self.io.map_err(Obstacle::GeneralRule)
    }

    /// Checks that a query's set is built from counting sets. Its fixpoints may still not end,
    /// unless the protocol is immediate observation.
    pub fn query_set(&self, set: &SetFormula) -> Result<(), Obstacle> {
        set.atoms().into_iter().try_for_each(|atom| match atom {
            SetAtom::Named(NamedSet::Initial) => self.initial_set(),
            SetAtom::Counts(_) | SetAtom::Named(_) => Ok(()),
            SetAtom::Step(_, inner) | SetAtom::Closure(_, inner) => self.query_set(inner),
        })
    }

    fn initial_set(&self) -> Result<(), Obstacle> {
        if self.protocol.inputs.is_counting() { Ok(()) } else { Err(Obstacle::Assumption) }
    }
}
