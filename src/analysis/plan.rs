//! The work behind a verdict, laid out for people to follow.

use super::fate::Failure;
use super::method::{Method, MethodKind, Methods, Obstacle};
use super::proof_step::{AssertionFixpoint, ProofStep};
use super::question::{Obligation, Question};
use crate::protocol::{Formula, Modality, Protocol, Query, SetAtom, SetFormula};

/// The steps that every question starts from.
const FIRST_STEPS: [ProofStep; 2] = [ProofStep::Initial, ProofStep::Reachable];

/// What `--trace` prints and the explorer steps through: each method of a protocol's questions,
/// without its shortcuts.
#[derive(Clone, Debug, Default)]
pub struct ProofPlan {
    /// The paper's steps, in order. Each obligation that counting sets decide has its test.
    pub steps: Vec<ProofStep>,
    /// If counting sets decide nothing, the steps that are sure to end all the same. The verdict does
    /// not rest on them.
    pub side_steps: Vec<ProofStep>,
    /// The questions that have no test among the steps, and get an attempt at a linear proof.
    pub linear: Vec<Question>,
    /// The questions that are then searched size by size.
    pub searched: Vec<Question>,
    /// Why counting sets leave something open, if they do.
    pub obstacle: Option<Obstacle>,
}

impl ProofPlan {
    pub fn new(methods: &Methods<'_>) -> Self {
        let protocol = methods.protocol;
        let mut steps = Vec::new();
        let mut searched = Vec::new();
        let protocol_wide = methods.counting_sets().err();
        if protocol_wide.is_none() && methods.only.is_none_or(|only| only == MethodKind::Sets) {
            steps.extend(FIRST_STEPS);
        }
        for question in Question::all(protocol) {
            for method in methods.of(question) {
                match method {
                    Method::SmallSizes
                    | Method::EarlyLinear
                    | Method::Quotients
                    | Method::Linear
                    | Method::GeneralFixpoints
                    | Method::RandomRuns
                    | Method::LinearUntilTimeout => {}
                    Method::CountingSets => steps.extend(steps_for(protocol, question)),
                    Method::ClaimByInput => {
                        let of_claim = ProofStep::Test(Obligation::Excludes(Failure::WrongOutput));
                        let all = steps_for(protocol, question).into_iter();
                        steps.extend(all.filter(|step| *step != of_claim));
                        searched.push(question);
                    }
                    // There it only stands in for a fixpoint that does not end.
                    Method::SizeBySize if methods.of(question).contains(&Method::CountingSets) => {}
                    Method::SizeBySize => searched.push(question),
                }
            }
        }
        let obstacle = protocol_wide.or_else(|| methods.obstacle(*searched.first()?));
        let side_steps = protocol_wide.map(|_| steps_that_end(protocol)).unwrap_or_default();
        let lacks_sets =
            |&question: &Question| !methods.of(question).contains(&Method::CountingSets);
        let linear = methods.questions_for(Method::Linear).filter(lacks_sets).collect();
        Self { steps, side_steps, linear, searched, obstacle }
    }

    /// The steps that have a set, in the order in which they are numbered.
    pub fn numbered_steps(&self) -> &[ProofStep] {
        if self.steps.is_empty() { &self.side_steps } else { &self.steps }
    }
}

/// Those of the paper's steps that any protocol has: I if it is a counting set, post\*(I) if I has
/// one member and cannot grow, and pre\* of the complement of each consensus unless agents can die
/// out, since that is upward-closed.
fn steps_that_end(protocol: &Protocol) -> Vec<ProofStep> {
    let has_initial = protocol.inputs.is_counting();
    let initial = has_initial.then_some(ProofStep::Initial);
    let is_finite = has_initial && protocol.inputs.only().is_some() && !protocol.can_grow();
    let reachable = is_finite.then_some(ProofStep::Reachable);
    let can_be_empty = protocol.can_be_empty();
    let unstable = protocol.output_ids().filter(|_| !can_be_empty).map(ProofStep::Unstable);
    initial.into_iter().chain(reachable).chain(unstable).collect()
}

/// All the steps that decide one question by counting sets.
pub fn steps_of_proof(protocol: &Protocol, question: Question) -> Vec<ProofStep> {
    FIRST_STEPS.into_iter().chain(steps_for(protocol, question)).collect()
}

/// The fixpoints that a question needs, and then a test for each of its obligations.
fn steps_for(protocol: &Protocol, question: Question) -> Vec<ProofStep> {
    let tests = question.obligations(protocol).into_iter().map(ProofStep::Test);
    match question {
        Question::Outputs => {
            let fixpoints = [ProofStep::Unstable, ProofStep::CanSettle];
            let mut steps: Vec<_> =
                fixpoints.into_iter().flat_map(|step| protocol.output_ids().map(step)).collect();
            // The predicate exists once the protocol is well-specified, and then meets the claim.
            let predicate_at = steps.len() + Failure::ILL_SPECIFIED.len();
            steps.extend(tests);
            let results = if protocol.is_binary() {
                vec![ProofStep::Predicate]
            } else {
                protocol.output_ids().map(ProofStep::Settling).collect()
            };
            steps.splice(predicate_at..predicate_at, results);
            steps
        }
        // Its fixpoints differ from one group of inputs to the next.
        Question::Assertion(id) if protocol.assertion(id).mentions_input() => tests.collect(),
        Question::Assertion(id) => {
            let fixpoints: &[AssertionFixpoint] = match protocol.assertion(id).modality {
                Modality::Always | Modality::Reachable => &[],
                Modality::AlwaysEventually
                | Modality::Eventually
                | Modality::LeadsTo
                | Modality::Until => &[AssertionFixpoint::Entering],
                Modality::EventuallyAlways => {
                    &[AssertionFixpoint::Leaving, AssertionFixpoint::Staying]
                }
            };
            fixpoints.iter().map(|&it| ProofStep::ForAssertion(id, it)).chain(tests).collect()
        }
    }
}

/// A step for each fixpoint in a query, the innermost first, and one for the query itself unless
/// that is the last fixpoint.
pub fn query_steps(query: &Query) -> Vec<ProofStep> {
    let set = query.set();
    let mut steps = Vec::new();
    add_fixpoints(&set, &mut steps);
    if !matches!(set, Formula::Atom(SetAtom::Closure(..))) {
        steps.push(ProofStep::Query(query.clone()));
    }
    steps
}

fn add_fixpoints(set: &SetFormula, steps: &mut Vec<ProofStep>) {
    for atom in set.atoms() {
        match atom {
            SetAtom::Counts(_) | SetAtom::Named(_) => {}
            SetAtom::Step(_, inner) => add_fixpoints(inner, steps),
            SetAtom::Closure(direction, seed) => {
                add_fixpoints(seed, steps);
                let step = ProofStep::QueryFixpoint(*direction, (**seed).clone());
                if !steps.contains(&step) {
                    steps.push(step);
                }
            }
        }
    }
}
