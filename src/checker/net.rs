//! A protocol that has been found well formed, with the effect of each rule.

use std::collections::BTreeMap;

use super::fault::{Fault, Watch, item, require};
use super::model::{Multiset, Protocol, Rule};
use super::numbers::{add, multiply, subtract, summed};

/// The most states that a protocol may have. It keeps a forged number from claiming all memory.
const MOST_STATES: usize = 1 << 20;

/// Pairs of a state and the agents that it gains, which may be negative, by ascending state.
pub type Effect = Vec<(usize, i64)>;

/// A protocol whose rules, leaders, variables and outputs name only states that exist.
#[derive(Debug)]
pub struct Net<'p> {
    pub protocol: &'p Protocol,
    /// For each rule, its right side less its left side.
    pub effects: Vec<Effect>,
    /// How many terms the rules have together, as a measure of the work to go through them.
    pub size: usize,
    /// Whether a run from an admitted input might be without agents.
    pub can_be_empty: bool,
    /// Private, so that only weights which have been checked can set it.
    is_bounded: bool,
}

impl<'p> Net<'p> {
    pub fn new(protocol: &'p Protocol, watch: &mut Watch) -> Result<Self, Fault> {
        let states = protocol.states;
        require(states <= MOST_STATES, Fault::Malformed)?;
        require(protocol.variables.iter().all(|&state| state < states), Fault::NoSuchItem)?;
        require(protocol.outputs.iter().all(|all| all.len() == states), Fault::Malformed)?;
        require_multiset(&protocol.leaders, states)?;
        let can_start_empty = protocol.fewest_agents <= 0 && protocol.leaders.is_empty();
        let can_be_empty = can_start_empty || protocol.rules.iter().any(Rule::may_leave_nobody);
        let mut net =
            Self { protocol, effects: Vec::new(), size: states, can_be_empty, is_bounded: false };
        for rule in &protocol.rules {
            let size = rule.left.len() + rule.right.len() + 1;
            watch.hold(size)?;
            require_multiset(&rule.left, states)?;
            require_multiset(&rule.right, states)?;
            let taken = rule.left.iter().map(|&(state, agents)| (state, -agents));
            net.effects.push(summed(taken.chain(rule.right.clone()).collect())?);
            net.size += size;
        }
        net.is_bounded = net.is_bounded_by(&vec![1; states]) == Ok(true);
        Ok(net)
    }

    /// The same net, known to be bounded by these weights. An empty list claims nothing.
    pub fn bounded_by(self, weights: &[(usize, i64)]) -> Result<Self, Fault> {
        if weights.is_empty() {
            return Ok(self);
        }
        require(self.is_bounded_by(&self.weights(weights)?)?, Fault::NotBounding)?;
        Ok(Self { is_bounded: true, ..self })
    }

    /// Whether every state has a positive weight, and no rule adds weight. Then no run gets heavier
    /// than its beginning, and only finitely many configurations are that light.
    pub fn is_bounded_by(&self, weights: &[i64]) -> Result<bool, Fault> {
        let mut is_bounded = weights.iter().all(|&weight| weight > 0);
        for effect in &self.effects {
            is_bounded &= weigh(weights, effect)? <= 0;
        }
        Ok(is_bounded)
    }

    /// Whether every configuration is known to reach finitely many others.
    pub fn is_bounded(&self) -> bool {
        self.is_bounded
    }

    /// Fails unless the net is known to be bounded.
    pub fn require_bounded(&self) -> Result<(), Fault> {
        require(self.is_bounded, Fault::Unbounded)
    }

    /// Fails unless every rule keeps the number of agents.
    pub fn require_constant_population(&self) -> Result<(), Fault> {
        let ones = vec![1; self.protocol.states];
        for effect in &self.effects {
            require(weigh(&ones, effect)? == 0, Fault::ChangesPopulation)?;
        }
        Ok(())
    }

    /// The configuration in which an input starts: its agents and the leaders.
    pub fn initial(&self, input: &[i64]) -> Result<Multiset, Fault> {
        let variables = &self.protocol.variables;
        require(input.len() == variables.len(), Fault::Malformed)?;
        require(input.iter().all(|&agents| agents >= 0), Fault::Malformed)?;
        let agents = variables.iter().copied().zip(input.iter().copied());
        summed(agents.chain(self.protocol.leaders.clone()).collect())
    }

    /// Whether a rule that exists finds the agents that it needs.
    pub fn is_enabled(&self, rule: usize, at: &Multiset) -> bool {
        self.protocol.rules[rule].left.iter().all(|&(state, needed)| count(at, state) >= needed)
    }

    /// Where a rule leads if it fires so many times in a row.
    ///
    /// Each firing changes each count by the same amount. So if the first and the last firing find
    /// their agents, then all between do.
    pub fn fire(&self, rule: usize, times: i64, from: &Multiset) -> Result<Multiset, Fault> {
        let effect = item(&self.effects, rule)?;
        require(times > 0, Fault::Malformed)?;
        let after = |firings| {
            let mut agents = from.clone();
            for &(state, gain) in effect {
                agents.push((state, multiply(gain, firings)?));
            }
            summed(agents)
        };
        require(self.is_enabled(rule, from), Fault::NotEnabled)?;
        require(times == 1 || self.is_enabled(rule, &after(times - 1)?), Fault::NotEnabled)?;
        after(times)
    }

    /// The rules that are enabled.
    pub fn enabled(&self, at: &Multiset, watch: &mut Watch) -> Result<Vec<usize>, Fault> {
        watch.visit(self.size / 2)?;
        Ok((0..self.effects.len()).filter(|&rule| self.is_enabled(rule, at)).collect())
    }

    /// The output of each state.
    pub fn outputs(&self) -> Result<&'p [usize], Fault> {
        self.protocol.outputs.as_deref().ok_or(Fault::NoSuchItem)
    }

    /// A table with an entry for each state, from a list that names each state at most once.
    pub fn by_state(&self, entries: &[(usize, i64)]) -> Result<Vec<Option<i64>>, Fault> {
        let mut table = vec![None; self.protocol.states];
        for &(state, value) in entries {
            let entry = table.get_mut(state).ok_or(Fault::NoSuchItem)?;
            require(entry.replace(value).is_none(), Fault::Malformed)?;
        }
        Ok(table)
    }

    /// The same table with 0 for each state that the list lacks. It serves for counts too.
    pub fn weights(&self, entries: &[(usize, i64)]) -> Result<Vec<i64>, Fault> {
        Ok(self.by_state(entries)?.into_iter().map(|weight| weight.unwrap_or(0)).collect())
    }

    /// The least multiset from which a run can fire, and the run's effect.
    pub fn need_and_effect(
        &self,
        run: &[usize],
        watch: &mut Watch,
    ) -> Result<(Multiset, Effect), Fault> {
        let (mut need, mut effect) = (BTreeMap::new(), BTreeMap::new());
        for &rule in run {
            let left = &item(&self.protocol.rules, rule)?.left;
            watch.visit(4 * (1 + left.len() + self.effects[rule].len()))?;
            for &(state, agents) in left {
                // What the earlier rules have not brought must have been there from the beginning.
                let missing = subtract(agents, effect.get(&state).copied().unwrap_or(0))?;
                if missing > need.get(&state).copied().unwrap_or(0) {
                    need.insert(state, missing);
                }
            }
            for &(state, gain) in &self.effects[rule] {
                let total = effect.entry(state).or_insert(0);
                *total = add(*total, gain)?;
            }
        }
        effect.retain(|_, gain| *gain != 0);
        Ok((need.into_iter().collect(), effect.into_iter().collect()))
    }
}

/// The number of agents that a multiset has in a state.
pub fn count(multiset: &Multiset, state: usize) -> i64 {
    multiset.binary_search_by_key(&state, |&(state, _)| state).map_or(0, |at| multiset[at].1)
}

/// Fails unless the states exist and ascend, and each has some agents.
pub fn require_multiset(multiset: &Multiset, states: usize) -> Result<(), Fault> {
    require(multiset.iter().all(|&(state, _)| state < states), Fault::NoSuchItem)?;
    require(multiset.iter().all(|&(_, agents)| agents > 0), Fault::Malformed)?;
    require(multiset.is_sorted_by(|one, next| one.0 < next.0), Fault::Malformed)
}

/// The weight of a multiset or an effect, given a weight for each state.
pub fn weigh(weights: &[i64], agents: &[(usize, i64)]) -> Result<i64, Fault> {
    agents.iter().try_fold(0, |sum, &(state, count)| add(sum, multiply(weights[state], count)?))
}
