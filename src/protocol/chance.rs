//! What decides the odds of a random run: the scheduler, and each rule's probability or rate.
//!
//! Every rule of a protocol is possible, so none of this bears on a verdict.

use super::{Protocol, StateId};

/// How a random run picks its next rule.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Scheduling {
    /// An ordered pair is drawn. An observation matches it if the observer comes first, and a rule
    /// that changes both agents matches either order.
    #[default]
    Unstated,
    /// An ordered pair is drawn, and every rule matches either order.
    Symmetric,
    /// An ordered pair is drawn, and every rule matches the order in which it is written.
    Ordered,
    /// Rules fire in continuous time by mass action, and may change the number of agents.
    Reactions,
}

/// What a file says about the odds of one rule.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Chance {
    /// Its rate in a reaction network, and else its probability.
    pub weight: Option<Weight>,
    /// Which orders of a pair it matches, if that matters and its shape does not tell.
    pub order: Option<Order>,
}

/// A probability or a rate: a positive and finite number.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Weight(f64);

/// The orders of a pair that a rule of two agents matches.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Order {
    /// The first agent is in this state.
    First(StateId),
    Either,
}

impl Weight {
    pub fn new(value: f64) -> Option<Self> {
        (value > 0.0 && value.is_finite()).then_some(Self(value))
    }

    pub fn get(self) -> f64 {
        self.0
    }
}

/// A weight is never NaN.
impl Eq for Weight {}

impl Protocol {
    pub fn is_reaction_network(&self) -> bool {
        self.scheduling == Scheduling::Reactions
    }

    /// Whether a rule names a probability.
    pub fn has_probabilities(&self) -> bool {
        !self.is_reaction_network() && self.rules.iter().any(|rule| rule.chance.weight.is_some())
    }

    /// Whether the file says anything about the odds of its runs.
    pub fn mentions_odds(&self) -> bool {
        self.scheduling != Scheduling::Unstated || self.has_probabilities()
    }
}
