//! What a proof is about: a protocol and a statement, as plain data.
//!
//! States, rules and input variables are numbered from 0. Nothing here is assumed to be well formed.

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
    pub outputs: Option<Vec<bool>>,
}

/// The agents on the left meet, and are replaced by those on the right.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rule {
    pub left: Multiset,
    pub right: Multiset,
}

/// A property of all admitted inputs, or of those up to some size.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Statement {
    pub property: Property,
    /// Only inputs whose variables add up to this or less are spoken of.
    pub at_most: Option<i64>,
}

/// What is said of an input. The formula of `Computes` is over input variables, and the others are
/// over states. A run is fair if it reaches every configuration that stays reachable.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Property {
    /// In every fair run, all agents end up with the formula's value as their output.
    Computes(Formula),
    /// Every reachable configuration satisfies the formula.
    Always(Formula),
    /// No reachable configuration satisfies the formula.
    Never(Formula),
    /// Every fair run satisfies the formula from some point on.
    EventuallyAlways(Formula),
    /// Every fair run satisfies the formula again and again.
    AlwaysEventually(Formula),
    /// It does not exist: no input is admitted.
    NoInput,
}

/// A Boolean formula. An empty `And` is true, and an empty `Or` is false.
#[derive(Clone, Debug, PartialEq, Eq)]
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

/// A set of configurations that the protocol defines.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NamedSet {
    /// Some admitted input starts there, of whatever size.
    Initial,
    /// No rule that changes anything is enabled.
    Silent,
    /// No agent has the other output.
    Consensus(bool),
    /// No agent has the other output, in any reachable configuration.
    Stable(bool),
}

/// A constant plus a sum of multiples.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Term {
    pub multiples: Vec<(i64, Factor)>,
    pub constant: i64,
}

/// Division is Euclidean: the remainder is never negative.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Factor {
    /// The value of an input variable, or the number of agents in a state.
    Count(usize),
    Quotient(Term, i64),
    Remainder(Term, i64),
}
