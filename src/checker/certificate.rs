//! A certificate, as plain data. Its JSON form is that of these types, and is a released format.

use serde::{Deserialize, Serialize};

use super::linear::proof;
use super::model::{Case, Formula, Multiset, Property};
use super::names::NamedProtocol;
use super::order::{Order, Weights};

/// The format of protocols that keep their number of agents, and always have some.
pub const FIRST_FORMAT: u64 = 1;
/// The format of any protocol. It adds [`Certificate::weights`], [`Run::waiting`], and proofs
/// [on quotients](Proof::is_on_quotients).
pub const LATEST_FORMAT: u64 = 2;

/// A protocol, and the evidence for or against each claim about it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Certificate {
    pub format: u64,
    pub protocol: NamedProtocol,
    /// A positive weight for each state, such that no rule adds weight. They bound a population in
    /// which some rule adds agents.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub weights: Weights,
    pub claims: Vec<Claim>,
}

/// That every admitted input has a property.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Claim {
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    pub property: Property,
    pub evidence: Evidence,
}

/// What is shown of a claim.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub enum Evidence {
    /// It is true.
    Holds {
        /// For [`Property::Computes`]: the outputs of inputs that the claim leaves open. They go
        /// after the claim's own cases, so the proof shows more than is claimed.
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        further_cases: Vec<Case>,
        proof: Proof,
    },
    /// This input lacks the property.
    Fails { input: Input, runs: Vec<Run> },
    /// Nothing is shown.
    Undecided,
}

/// A value for each input variable.
pub type Input = Vec<i64>;

/// Why every admitted input has a property.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub enum Proof {
    Linear(proof::Proof),
    /// A region that holds the initial configurations of all inputs.
    Sets(Sets),
    /// A region for each of some groups of inputs, which together hold all admitted ones.
    Groups(Vec<Group>),
    /// Some inputs one by one, and a proof that no other is admitted.
    Search {
        inputs: Vec<SearchedInput>,
        no_others: Box<Proof>,
    },
    /// Classes of states that behave as a smaller protocol, and a proof for that.
    Quotient {
        classes: Vec<Vec<usize>>,
        proof: Box<Proof>,
    },
    /// Quotients whose outputs together tell those of the protocol.
    Product(Vec<ProductFactor>),
}

impl Proof {
    /// Whether it is made of proofs about smaller protocols.
    pub fn is_on_quotients(&self) -> bool {
        matches!(self, Self::Quotient { .. } | Self::Product(_))
    }
}

/// A quotient with an output for each class, and a proof that it computes some cases.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ProductFactor {
    pub classes: Vec<Vec<usize>>,
    pub outputs: Vec<usize>,
    pub cases: Vec<Case>,
    pub proof: Proof,
}

/// The inputs that satisfy a formula, and a region that holds their initial configurations. No
/// comparison of the property may tell two of them apart.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Group {
    #[serde(rename = "if")]
    pub condition: Formula,
    pub sets: Sets,
}

/// An input, and a region that holds its initial configuration.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct SearchedInput {
    pub input: Input,
    pub region: Region,
}

/// The beginning of a run that fails, and what can happen after it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Run {
    /// Pairs of a rule and how often it fires in a row.
    pub steps: Vec<(usize, i64)>,
    /// Against a property that waits for a set: further steps, along which the run waits in vain.
    /// A region is then needed only around their end, although the start may reach infinitely much.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub waiting: Option<Vec<(usize, i64)>>,
    /// Against [`Property::Computes`]: the output on which the end is a stable consensus. Without
    /// one, no stable consensus is in reach from there.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub settles_on: Option<usize>,
    /// A region that holds the end. It is not needed if the end alone shows the failure.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub region: Option<Region>,
}

/// A set of configurations that no rule leads out of.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Region {
    Listing(Vec<Multiset>),
    Sets(Sets),
}

/// A region that may be infinite, with the parts of it that can reach other parts.
///
/// A set is named by a number: 0 is empty, 1 holds everything, and the others are the nodes, the
/// first of which is 2.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Sets {
    /// Every state once, in the order in which the nodes look at them.
    pub levels: Vec<usize>,
    pub nodes: Vec<Node>,
    pub region: usize,
    /// The layers of each fixpoint, in the order in which `meaning.rs` asks for them.
    pub fixpoints: Vec<Vec<Layer>>,
}

/// A set that depends first on the number of agents in one state.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Node {
    pub state: usize,
    /// Pairs of a count and an earlier set, ascending from count 0. That set decides the
    /// configurations which have this count or more in the state, and fewer than the next count.
    pub branches: Vec<(i64, usize)>,
}

/// A set whose members get to the layer before it by rules that make them less in an order.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Layer {
    pub set: usize,
    pub order: Order,
}
