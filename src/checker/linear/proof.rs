//! A linear proof, as plain data. `steps/` says what each step concludes, and why.

use serde::{Deserialize, Serialize};

use super::form::Form;
use crate::checker::model::Multiset;
pub use crate::checker::order::{Order, Weights};

/// Pairs of a fact and its multiplier. A fact is named by its position among those of the case.
pub type Multipliers = Vec<(usize, i64)>;

/// Rules that fire one after the other. Its *need* is the least multiset from which they can.
pub type Run = Vec<usize>;

/// One refutation for each goal of the statement.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Proof {
    pub refutations: Vec<Refutation>,
}

/// A tree of cases that each end in a contradiction.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Refutation {
    pub order: Order,
    /// The tree in preorder: a step is followed by the nodes of its first case, then by those of
    /// its second, and so on.
    pub nodes: Vec<Node>,
}

/// What is done with a case.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub enum Node {
    /// It is divided into one case for each alternative that the step concludes.
    Step(Step),
    /// It is closed: these multiples of its facts add up to something that no natural numbers meet.
    Contradiction(Multipliers),
}

/// A reason why one of some alternatives holds.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub enum Step {
    /// The parts of a fact that is a disjunction.
    Or { fact: usize },
    /// The form is at least 0, or it is not.
    Split(Form),
    /// The form is a multiple of the modulus, as these multiples of equations show.
    Congruence { form: Form, modulus: i64, equations: Multipliers },
    /// In a bottom component, no rule lowers the weights unless one raises them.
    Dead(Weights),
    /// A configuration of the bottom component cannot fill all the groups, since that would let one
    /// of the runs fire. Those in `disabled` end with a rule that the component lacks, and those in
    /// `lesser` lead from its least member to something less.
    Exclusion { place: usize, groups: Vec<Group>, disabled: Vec<Run>, lesser: Vec<Run> },
    /// What holds in all of the bottom component also holds after this run from its least member.
    Reach(Run),
    /// States that begin within their caps stay so, until a rule adds to them.
    Scarce { way: Way, caps: Vec<(usize, i64)> },
    /// A configuration that begins lighter than the bound stays so, until a rule adds weight.
    Potential { way: Way, weights: Weights, bound: i64 },
    /// No rule leads out of these configurations, so a leg that begins in the first stays in them.
    Enumeration { leg: usize, configurations: Vec<Multiset> },
}

/// Some states. A configuration *fills* the group if they hold this many agents or more together.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Group {
    pub states: Vec<usize>,
    pub agents: i64,
}

/// A leg, read from its beginning or from its end. Read backwards, it is a run of the rules with
/// their sides exchanged.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Way {
    pub leg: usize,
    pub backwards: bool,
}
