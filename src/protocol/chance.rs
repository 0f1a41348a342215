//! What decides the odds of a random run: the scheduler, and each rule's probability or rate.
//!
//! Every rule of a protocol is possible, so none of this bears on a verdict.

use super::{Configuration, Count, Protocol, Rule, Shape, StateId};

/// How far the rounding of floats may take a sum of probabilities from its true value.
const ROUNDING: f64 = 1e-12;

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
    /// Only where it is known to matter. Without it, the rule's shape decides.
    pub order: Option<Order>,
}

/// A positive and finite number.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Weight(f64);

/// The orders of a pair that a rule of two agents matches.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Order {
    /// The first agent is in this state.
    First(StateId),
    Either,
}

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

    /// The rate constant, in a reaction network.
    pub fn rate(&self) -> f64 {
        self.chance.weight.map_or(1.0, Weight::get)
    }

    /// How often the rule fires in a unit of time by mass action: k · Π C(count, multiplicity) /
    /// V^(m−1) for m agents on the left. It is 0 only if the rule is not enabled, and never infinite.
    #[inline]
    pub fn propensity(&self, counts: impl Fn(StateId) -> Count, volume: f64) -> f64 {
        /// Beyond so many agents of one state, the binomial is estimated from logarithms.
        const MOST_FACTORS: Count = 64;
        let mut propensity = self.rate() * volume;
        let mut logarithm = 0.0;
        for (state, needed) in self.left.iter() {
            let count = counts(state);
            if count < needed {
                return 0.0;
            } else if needed > MOST_FACTORS {
                logarithm += ln_binomial(count, needed) - needed as f64 * volume.ln();
                continue;
            }
            for taken in 0..needed {
                propensity *= (count - taken) as f64 / ((taken + 1) as f64 * volume);
            }
        }
        if logarithm != 0.0 {
            propensity = (propensity.ln() + logarithm).exp();
        }
        // A sum over all rules must stay finite too. `max` also turns a NaN into a number.
        propensity.max(f64::MIN_POSITIVE).min(1e300)
    }
}

/// ln C(n, k), by Stirling's series for the large factorials.
fn ln_binomial(n: Count, k: Count) -> f64 {
    let ln_factorial = |n: Count| match n as f64 {
        _ if n <= 64 => (2..=n).map(|factor| (factor as f64).ln()).sum(),
        x => {
            let correction = 1.0 / (12.0 * x) - 1.0 / (360.0 * x.powi(3));
            x * x.ln() - x + (std::f64::consts::TAU * x).ln() / 2.0 + correction
        }
    };
    ln_factorial(n) - ln_factorial(k) - ln_factorial(n - k)
}

impl Configuration {
    /// The volume of a reaction network that starts here, unless another is given.
    pub fn default_volume(&self) -> f64 {
        self.agents().max(1) as f64
    }
}

impl Protocol {
    pub fn is_reaction_network(&self) -> bool {
        self.scheduling == Scheduling::Reactions
    }

    /// Whether a rule names a probability.
    pub fn has_probabilities(&self) -> bool {
        !self.is_reaction_network() && self.rules.iter().any(|rule| rule.chance.weight.is_some())
    }

    /// Whether the file says anything about the odds of its runs.
    pub fn states_odds(&self) -> bool {
        self.scheduling != Scheduling::Unstated || self.has_probabilities()
    }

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
