//! What a proof is about: a protocol and a statement, as plain data.
//!
//! States, rules, input variables and outputs are numbered from 0. Nothing here is assumed to be
//! well formed.

use serde::{Deserialize, Serialize};

/// How deeply formulas and terms may be nested. It bounds all recursion over them.
pub const MOST_DEPTH: usize = 1000;

/// Pairs of a state and a positive number of agents, with the states in ascending order.
pub type Multiset = Vec<(usize, i64)>;

/// A population protocol with its inputs.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Protocol {
    /// How many states there are.
    pub states: usize,
    pub rules: Vec<Rule>,
    /// For each input variable, the state in which its agents start.
    pub variables: Vec<usize>,
    /// The agents that are there besides those of the input.
    pub leaders: Multiset,
    /// An input is admitted if its variables add up to this or more, and it meets the `conditions`.
    pub fewest_agents: i64,
    /// Formulas over the input variables.
    pub conditions: Vec<Formula>,
    /// The output of each state, if the protocol has outputs.
    pub outputs: Option<Vec<usize>>,
}

/// The agents on the left meet, and are replaced by those on the right.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rule {
    pub left: Multiset,
    pub right: Multiset,
}

impl Rule {
    /// Whether it takes agents and gives none back. No other rule can take the last agents away.
    pub fn may_leave_nobody(&self) -> bool {
        self.right.is_empty() && !self.left.is_empty()
    }
}

/// A property of all admitted inputs, or of those up to some size.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Statement {
    pub property: Property,
    /// Only inputs whose variables add up to this or less are spoken of.
    pub at_most: Option<i64>,
}

/// What is said of an input. A run is fair if it is again and again in each configuration that
/// stays reachable. A run that can go no further stays where it is.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Property {
    /// There is one output that all agents end up with in every fair run. It is that of the first
    /// case that the input matches, if there is one.
    Computes(Vec<Case>),
    /// Every reachable configuration satisfies the formula.
    Always(Formula),
    /// No reachable configuration satisfies the formula.
    Never(Formula),
    /// Every fair run satisfies the formula from some point on.
    EventuallyAlways(Formula),
    /// Every fair run satisfies the formula again and again.
    AlwaysEventually(Formula),
    /// Every fair run satisfies the formula at some point.
    Eventually(Formula),
    /// In every fair run, whenever the first formula holds, the second holds then or later.
    LeadsTo(Formula, Formula),
    /// Every fair run gets to the second formula, and satisfies the first at all points before.
    Until(Formula, Formula),
    /// It does not exist: no input is admitted.
    NoInput,
}

impl Property {
    /// Whether it speaks of fair runs, and not only of what is reachable. A proof of it needs each
    /// input to reach finitely many configurations.
    pub fn is_about_fair_runs(&self) -> bool {
        !matches!(self, Self::Always(_) | Self::Never(_) | Self::NoInput)
    }
}

/// The output for the inputs that satisfy a formula over the input variables.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Case {
    pub output: usize,
    #[serde(rename = "if")]
    pub condition: Formula,
}

/// A Boolean formula. An empty `And` is true, and an empty `Or` is false.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Formula {
    /// The first term is at most the second.
    AtMost(Term, Term),
    Equal(Term, Term),
    /// Only in formulas over states.
    Named(NamedSet),
    Not(Box<Formula>),
    And(Vec<Formula>),
    Or(Vec<Formula>),
}

impl Formula {
    pub const TRUE: Self = Self::And(Vec::new());
}

/// A set of configurations that the protocol defines.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum NamedSet {
    /// Some admitted input starts there, of whatever size.
    Initial,
    /// No rule that changes anything is enabled.
    Silent,
    /// There are agents, and none has another output.
    Consensus(usize),
    /// Every reachable configuration is such a consensus.
    Stable(usize),
}

/// A constant plus a sum of multiples.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Term {
    pub multiples: Vec<(i64, Factor)>,
    pub constant: i64,
}

/// Division is Euclidean: the remainder is never negative.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Factor {
    /// The number of agents in a state. Only in formulas over states.
    Count(usize),
    /// The value of an input variable.
    Input(usize),
    Quotient(Term, i64),
    Remainder(Term, i64),
    /// Of one term or more.
    Min(Vec<Term>),
    Max(Vec<Term>),
    Abs(Term),
}
