//! Linear proofs: properties of any protocol, for every population size.
//!
//! The method refutes that a failure exists, by dividing it into cases until each is a system of
//! linear facts without a solution. It is not complete, so it may leave a case open. `checker` says
//! what the facts and the steps are. This module only searches, and nothing that it finds counts
//! before the checker has accepted it.
//!
//! From the outside in:
//!
//! | File | Job |
//! |---|---|
//! | `translate.rs`, `bound.rs` | The protocol in the checker's types, and weights that bound it |
//! | `attempt.rs`, `strategy.rs` | Several searches take turns on each goal |
//! | `search.rs`, `tree.rs` | One search through the cases, and the refutation that it builds |
//! | `case.rs`, `solution.rs`, `simplex/` | The facts of one case, and their solution in fractions |
//! | `steps/` | A step that rules that solution out |
//! | `explain.rs`, `view.rs` | A checked proof in the protocol's terms, for `report` |
//!
//! `work.rs` holds all of them, and the checker, to the budget.

mod attempt;
mod bound;
mod case;
mod explain;
mod search;
mod simplex;
mod solution;
mod steps;
mod strategy;
#[cfg(test)]
mod tests;
mod translate;
mod tree;
pub mod view;
mod work;

use std::sync::Arc;

use crate::budget::{Budget, Stop};
use crate::checker::proof::{Proof, Weights};
use crate::checker::{self, Goal, Net, model};
use crate::protocol::{AssertionId, Claim, Configuration, Count, Input, Protocol, RuleId, StateId};
use attempt::Attempts;
pub use translate::{input as input_of, number as number_of, outputs_of, predicate as formula_of};
pub use work::watched;
use work::{Halt, Work};

/// What is to be proved. Each says that no input is a witness.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Statement {
    /// Every fair run ends with all agents on the claimed output. The protocol must have outputs.
    Computes(Claim),
    /// The assertion holds. Of `reachable S`, it is the opposite: no input reaches S.
    Assertion(AssertionId),
    /// No input is admitted.
    NoInput,
}

/// How an attempt at a proof ends, if its budget lasts.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Attempt {
    Proved(CheckedProof),
    Open(OpenCase),
    /// The statement is about fair runs, and no weights were found that bound the population.
    Unbounded,
    /// The checker refuses what the search made. That is a fault in this program.
    Rejected,
}

/// An attempt that ran into a limit. [`Stop::Overflow`] means that the numbers or the nesting of
/// the cases grew beyond what the search can deal with.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Stopped {
    pub stop: Stop,
    /// A failure that the search had not ruled out when it met it.
    pub lead: Option<Box<OpenCase>>,
}

/// A failure that the linear facts allow. It may or may not be real.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct OpenCase {
    /// It is admitted, and within the bound on agents.
    pub input: Input,
    /// How often each rule fires on the way to `reached`, without zeros. No order may make it a run.
    pub firings: Vec<(RuleId, Count)>,
    /// C: where those firings lead. For a property of fair runs, it lies in a bottom component.
    pub reached: Configuration,
    /// D: the member of that component that shows the failure. It may be `reached` itself.
    pub failing: Configuration,
}

/// A proof that the checker has accepted, with what it is about.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CheckedProof(Arc<Checked>);

/// All that the checker was given.
#[derive(Debug, PartialEq, Eq)]
pub struct Checked {
    pub protocol: model::Protocol,
    /// They bound the population, if the proof needs that and some rule adds agents.
    pub weights: Weights,
    pub statement: model::Statement,
    pub proof: Proof,
}

impl CheckedProof {
    pub fn checked(&self) -> &Checked {
        &self.0
    }

    /// The weights by which the proof bounds the population. Most proofs need none.
    pub fn bound(&self) -> view::Weights {
        self.0.weights.iter().map(|&(state, weight)| (StateId::new(state), weight)).collect()
    }

    /// The proof in the protocol's terms: one refutation for each way to fail. It costs about as
    /// much as checking the proof did.
    pub fn view(&self, budget: &Budget) -> Result<Vec<view::Refutation>, Stop> {
        let mut work = Work::new(budget);
        let mut memory = work.reserve(0)?;
        let refutations = work.watch(&mut memory, |watch| explain::refutations(&self.0, watch));
        refutations.map_err(|halt| match halt {
            Halt::Stop(stop) => stop,
            Halt::Stuck | Halt::Refused(_) => Stop::Overflow,
        })
    }
}

/// Tries to prove a statement of all admitted inputs, or of those with `at_most` so many agents
/// besides the leaders. The same arguments give the same answer, unless time runs out.
pub fn prove(
    protocol: &Protocol,
    statement: &Statement,
    at_most: Option<Count>,
    budget: &Budget,
) -> Result<Attempt, Stopped> {
    let mut lead = None;
    let stop = match try_to_prove(protocol, statement, at_most, &mut lead, &mut Work::new(budget)) {
        Ok(attempt) => return Ok(attempt),
        Err(Halt::Refused(_)) => return Ok(Attempt::Rejected),
        Err(Halt::Stuck) => Stop::Overflow,
        Err(Halt::Stop(stop)) => stop,
    };
    let lead = lead.filter(|lead| is_in_scope(protocol, at_most, lead));
    Err(Stopped { stop, lead: lead.map(Box::new) })
}

/// Positive weights that no rule raises, if any are found. With them, every configuration reaches
/// finitely many others. The list is empty if no rule adds agents.
pub fn bounding_weights(protocol: &Protocol, budget: &Budget) -> Result<Option<Weights>, Stop> {
    if !protocol.can_grow() {
        return Ok(Some(Weights::new()));
    }
    let mut work = Work::new(budget);
    let (model, _memory) = translate::protocol(protocol, &mut work)?;
    let net = watched(budget, |watch| Net::new(&model, watch))?.map_err(|_| Stop::Overflow)?;
    bound::weights(&net, &mut work)
}

/// A protocol as the checker takes it.
pub fn model_of(protocol: &Protocol, budget: &Budget) -> Result<model::Protocol, Stop> {
    Ok(translate::protocol(protocol, &mut Work::new(budget))?.0)
}

/// What a statement says of each input, as the checker takes it.
pub fn property_of(protocol: &Protocol, statement: &Statement) -> Result<model::Property, Stop> {
    Ok(translate::statement(protocol, statement, None)?.property)
}

/// Searches for a proof in the checker's own terms, which the caller has yet to have checked. There
/// is none if a case stays open.
pub fn search(
    net: &Net,
    property: &model::Property,
    budget: &Budget,
) -> Result<Option<Proof>, Stop> {
    let statement = model::Statement { property: property.clone(), at_most: None };
    let attempts = Attempts { net, goals: Goal::all(&statement), lead: &mut None };
    match attempts.refute_all(None, &mut Work::new(budget)) {
        Ok(found) => Ok(found.ok().map(|refutations| Proof { refutations })),
        Err(Halt::Stuck | Halt::Refused(_)) => Ok(None),
        Err(Halt::Stop(stop)) => Err(stop),
    }
}

/// Whether the statement speaks of a case's input. With very many agents, rounding can spoil that.
fn is_in_scope(protocol: &Protocol, at_most: Option<Count>, case: &OpenCase) -> bool {
    let agents = case.input.0.iter().try_fold(0, |sum: Count, &agents| sum.checked_add(agents));
    agents.is_some_and(|agents| at_most.is_none_or(|most| agents <= most))
        && protocol.inputs.admits(&case.input)
}

fn try_to_prove(
    source: &Protocol,
    statement: &Statement,
    at_most: Option<Count>,
    lead: &mut Option<OpenCase>,
    work: &mut Work,
) -> Result<Attempt, Halt> {
    let (protocol, _memory) = translate::protocol(source, work)?;
    let statement = translate::statement(source, statement, at_most)?;
    let mut memory = work.reserve(0)?;
    let net = work.watch(&mut memory, |watch| Net::new(&protocol, watch))?;
    let weights = match statement.property.is_about_fair_runs() {
        true => bound::weights(&net, work)?,
        false => Some(Weights::new()),
    };
    let Some(weights) = weights else { return Ok(Attempt::Unbounded) };
    let net = net.bounded_by(&weights)?;
    let attempts = Attempts { net: &net, goals: Goal::all(&statement), lead };
    let proof = match attempts.refute_all(statement.at_most, work)? {
        Ok(refutations) => Proof { refutations },
        Err(open) if is_in_scope(source, at_most, &open) => return Ok(Attempt::Open(open)),
        Err(_) => return Err(Halt::Stuck),
    };
    work.watch(&mut work.reserve(0)?, |watch| checker::check(&net, &statement, &proof, watch))?;
    drop(net);
    Ok(Attempt::Proved(CheckedProof(Arc::new(Checked { protocol, weights, statement, proof }))))
}
