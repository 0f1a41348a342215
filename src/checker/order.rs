//! Orders on configurations. A proof names one to argue that something cannot go on for ever.

use serde::{Deserialize, Serialize};

use super::fault::Fault;
use super::net::{Net, weigh};

/// Pairs of a state and its weight. Other states weigh nothing.
pub type Weights = Vec<(usize, i64)>;

/// Says which of two configurations is less: the lighter one, and among equally heavy ones that
/// with more agents in the first `preferred` state in which they differ.
///
/// This has no cycles, so every finite set has a member than which none is less. It depends only
/// on the difference of the two, so a run that leads to something less does so from anywhere.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Order {
    pub weights: Weights,
    pub preferred: Vec<usize>,
}

/// An [`Order`] as tables by state.
#[derive(Debug)]
pub struct Ranking {
    weights: Vec<i64>,
    /// Where each state stands among the preferred ones.
    positions: Vec<Option<i64>>,
}

impl Ranking {
    pub fn new(net: &Net, order: &Order) -> Result<Self, Fault> {
        let positions: Vec<_> = order.preferred.iter().copied().zip(0..).collect();
        Ok(Self { weights: net.weights(&order.weights)?, positions: net.by_state(&positions)? })
    }

    /// Whether adding the effect to a configuration makes it less.
    pub fn is_lowered_by(&self, effect: &[(usize, i64)]) -> Result<bool, Fault> {
        let weight = weigh(&self.weights, effect)?;
        let ranked =
            effect.iter().filter_map(|&(state, gain)| Some((self.positions[state]?, gain)));
        Ok(weight < 0 || weight == 0 && ranked.min().is_some_and(|(_, gain)| gain > 0))
    }
}
