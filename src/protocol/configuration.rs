//! Agents counted by state.

use std::ops::{Index, IndexMut};

use super::StateId;

/// A number of agents. The input limits and [`MOST_AGENTS`] keep every population within its range.
pub type Count = u64;

/// No rule fires if the population would grow beyond this.
pub const MOST_AGENTS: Count = 1 << 62;

/// How many agents are in each state of a protocol.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Configuration(pub Vec<Count>);

impl Configuration {
    pub fn empty(states: usize) -> Self {
        Self(vec![0; states])
    }

    /// The configuration with just these agents.
    pub fn of(states: usize, agents: impl IntoIterator<Item = (StateId, Count)>) -> Self {
        let mut configuration = Self::empty(states);
        agents.into_iter().for_each(|(state, count)| configuration[state] += count);
        configuration
    }

    pub fn agents(&self) -> Count {
        self.0.iter().sum()
    }

    /// The states that hold an agent, with their counts.
    pub fn occupied(&self) -> impl Iterator<Item = (StateId, Count)> + '_ {
        let counts = self.0.iter().enumerate().filter(|(_, count)| **count > 0);
        counts.map(|(index, &count)| (StateId::new(index), count))
    }
}

impl Index<StateId> for Configuration {
    type Output = Count;

    fn index(&self, state: StateId) -> &Count {
        &self.0[state.index()]
    }
}

impl IndexMut<StateId> for Configuration {
    fn index_mut(&mut self, state: StateId) -> &mut Count {
        &mut self.0[state.index()]
    }
}

/// A few agents: one side of a rule, or the leaders. Sorted by state, with no zero counts.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Multiset(Box<[(StateId, Count)]>);

impl Multiset {
    /// One agent for each state listed.
    pub fn of(states: impl IntoIterator<Item = StateId>) -> Self {
        states.into_iter().map(|state| (state, 1)).collect()
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = (StateId, Count)> + Clone + '_ {
        self.0.iter().copied()
    }

    pub fn count(&self, state: StateId) -> Count {
        self.0.binary_search_by_key(&state, |&(state, _)| state).map_or(0, |at| self.0[at].1)
    }

    pub fn agents(&self) -> Count {
        self.iter().fold(0, |sum, (_, count)| sum.saturating_add(count))
    }

    /// The first and the last state, which are those of the agents if there are two.
    pub fn ends(&self) -> Option<[StateId; 2]> {
        Some([self.0.first()?.0, self.0.last()?.0])
    }

    /// The agents that are left when those of `other` are taken out, as far as there are any.
    pub fn without(&self, other: &Self) -> Self {
        self.iter()
            .map(|(state, count)| (state, count.saturating_sub(other.count(state))))
            .collect()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

impl FromIterator<(StateId, Count)> for Multiset {
    fn from_iter<I: IntoIterator<Item = (StateId, Count)>>(counts: I) -> Self {
        let mut counts: Vec<_> = counts.into_iter().filter(|&(_, count)| count > 0).collect();
        counts.sort_unstable();
        counts.dedup_by(|later, kept| {
            let same_state = later.0 == kept.0;
            if same_state {
                kept.1 = kept.1.saturating_add(later.1);
            }
            same_state
        });
        Self(counts.into())
    }
}
