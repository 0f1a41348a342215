//! Which rules match an ordered pair of agents, and how they share its probability.

use super::{Order, Protocol, Rule, Scheduling, Shape, StateId, Weight};

/// How far the rounding of floats may take a sum of probabilities from its true value.
const ROUNDING: f64 = 1e-12;

/// The ordered pairs of agents that a rule matches.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Matching {
    /// Its sides are equal, and it takes no probability from other rules.
    Never,
    /// The first agent is in this state, and the second in any.
    First(StateId),
    Pair([StateId; 2]),
    /// Two different states, in both orders.
    EitherOrder([StateId; 2]),
    /// It needs more than two agents or none, or changes their number.
    NoPair,
}

/// The rules that match one ordered pair, as far as they decide each other's odds.
#[derive(Clone, Copy, Debug, Default)]
pub struct Contenders {
    /// The sum of the probabilities that they name.
    named: f64,
    /// How many of them name none.
    others: usize,
}

impl Matching {
    /// The pairs, unless it matches whoever the second agent is.
    pub fn pairs(self) -> impl Iterator<Item = [StateId; 2]> {
        let pairs = match self {
            Self::Pair(pair) => [Some(pair), None],
            Self::EitherOrder([a, b]) => [Some([a, b]), Some([b, a])],
            Self::Never | Self::First(_) | Self::NoPair => [None; 2],
        };
        pairs.into_iter().flatten()
    }
}

impl Contenders {
    /// These together with further rules, each given by the probability that it names.
    #[must_use]
    pub fn and(self, rules: impl IntoIterator<Item = Option<f64>>) -> Self {
        rules.into_iter().fold(self, |Self { named, others }, probability| match probability {
            Some(probability) => Self { named: named + probability, others },
            None => Self { named, others: others + 1 },
        })
    }

    /// The sum of the probabilities that they name, if it is over 1.
    pub fn excess(self) -> Option<f64> {
        (self.named > 1.0 + ROUNDING).then_some(self.named)
    }

    /// Whether nothing is left for a rule that names no probability.
    pub fn starves_a_rule(self) -> bool {
        self.others > 0 && self.named > 1.0 - ROUNDING
    }

    /// The probability of each rule that names none, once the pair is drawn.
    pub fn share(self) -> f64 {
        (1.0 - self.named) / self.others.max(1) as f64
    }
}

impl Rule {
    /// The probability that the rule names, in a protocol that is no reaction network.
    pub fn probability(&self) -> Option<f64> {
        self.chance.weight.map(Weight::get)
    }

    /// What a rule of two agents makes of them. An agent keeps its state where it can.
    pub fn after(&self, pair: [StateId; 2]) -> [StateId; 2] {
        let [c, d] = self.right.ends().unwrap_or(pair);
        if c == pair[1] || d == pair[0] { [d, c] } else { [c, d] }
    }
}

impl Protocol {
    /// The ordered pairs that a rule matches. In a reaction network, order means nothing.
    pub fn matching(&self, rule: &Rule) -> Matching {
        let takes_probability = !self.is_reaction_network() && rule.probability().is_some();
        if rule.left == rule.right && !takes_probability {
            return Matching::Never;
        }
        let [a, b] = match (rule.left.agents(), rule.right.agents(), rule.left.ends()) {
            (1, 1, Some([only, _])) => return Matching::First(only),
            (2, 2, Some(pair)) => pair,
            _ => return Matching::NoPair,
        };
        let order = match self.scheduling {
            Scheduling::Symmetric | Scheduling::Reactions => Order::Either,
            Scheduling::Unstated | Scheduling::Ordered => {
                rule.chance.order.unwrap_or_else(|| Order::by_shape(rule))
            }
        };
        match order {
            Order::Either if a != b => Matching::EitherOrder([a, b]),
            Order::First(first) if first == b => Matching::Pair([b, a]),
            _ => Matching::Pair([a, b]),
        }
    }
}

impl Order {
    /// What a rule of two agents matches if nothing is said about it.
    pub fn by_shape(rule: &Rule) -> Self {
        match (rule.shape(), rule.left.ends()) {
            (Shape::Observation(observation), _) => Self::First(observation.source),
            (_, Some([a, b])) if a == b => Self::First(a),
            _ => Self::Either,
        }
    }
}
