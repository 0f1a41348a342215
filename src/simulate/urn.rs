//! Numbers by state, from which a state is drawn in proportion to its number.

use std::ops::{AddAssign, Index, SubAssign};

use rand::RngExt;

use super::Random;
use crate::protocol::{Configuration, Count, StateId};

/// A block has at least 2³ states, so that a small protocol fits into one.
const FEWEST_BLOCK_BITS: u32 = 3;

/// A weight for each state, from which states are drawn in proportion.
///
/// Sums over blocks of about √q of the q states make a change take constant time, and a draw √q
/// steps.
#[derive(Clone, Debug)]
pub struct Urn<T> {
    amounts: Vec<T>,
    blocks: Vec<T>,
    block_bits: u32,
    total: T,
}

impl<T: Copy + Default + Ord + AddAssign + SubAssign> Urn<T> {
    pub fn empty(states: usize) -> Self {
        let block_bits = states.max(1).ilog2().div_ceil(2).max(FEWEST_BLOCK_BITS);
        let zeros = |length| vec![T::default(); length];
        let blocks = zeros(states.div_ceil(1 << block_bits));
        Self { amounts: zeros(states), blocks, block_bits, total: T::default() }
    }

    pub fn total(&self) -> T {
        self.total
    }

    #[inline]
    pub fn add(&mut self, state: StateId, amount: T) {
        self.amounts[state.index()] += amount;
        self.blocks[state.index() >> self.block_bits] += amount;
        self.total += amount;
    }

    #[inline]
    pub fn remove(&mut self, state: StateId, amount: T) {
        self.amounts[state.index()] -= amount;
        self.blocks[state.index() >> self.block_bits] -= amount;
        self.total -= amount;
    }

    #[inline]
    pub fn set(&mut self, state: StateId, amount: T) {
        self.remove(state, self[state]);
        self.add(state, amount);
    }

    /// The state that holds `ticket`, when the tickets below the total are dealt out in order.
    #[inline]
    pub fn holder(&self, ticket: T) -> StateId {
        if self.blocks.len() > 1 {
            return self.holder_among_many(ticket);
        }
        // Looking at a few more states costs less than a branch that cannot be predicted.
        let (mut dealt, mut passed) = (T::default(), 0);
        for &amount in &self.amounts {
            dealt += amount;
            passed += usize::from(dealt <= ticket);
        }
        StateId::new(passed)
    }

    fn holder_among_many(&self, mut ticket: T) -> StateId {
        let mut pass = |amounts: &[T]| {
            let mut passed = 0;
            while ticket >= amounts[passed] {
                ticket -= amounts[passed];
                passed += 1;
            }
            passed
        };
        let block_start = pass(&self.blocks) << self.block_bits;
        StateId::new(block_start + pass(&self.amounts[block_start..]))
    }
}

impl<T> Index<StateId> for Urn<T> {
    type Output = T;

    #[inline]
    fn index(&self, state: StateId) -> &T {
        &self.amounts[state.index()]
    }
}

/// The agents of a run.
pub type Population = Urn<Count>;

impl Population {
    pub fn of(configuration: &Configuration) -> Self {
        let mut population = Self::empty(configuration.0.len());
        for (state, count) in configuration.occupied() {
            population.add(state, count);
        }
        population
    }

    pub fn configuration(&self) -> Configuration {
        Configuration(self.amounts.clone())
    }

    pub fn occupied(&self) -> impl Iterator<Item = StateId> + '_ {
        (0..self.amounts.len()).map(StateId::new).filter(|&state| self[state] > 0)
    }

    /// The ordered pairs of different agents.
    pub fn pairs(&self) -> u128 {
        u128::from(self.total) * u128::from(self.total.saturating_sub(1))
    }

    /// How many agents in `second` an agent in `first` can meet: never itself.
    #[inline]
    pub fn others(&self, first: StateId, second: StateId) -> Count {
        self[second].saturating_sub(Count::from(first == second))
    }

    /// The states of two different agents, drawn uniformly.
    #[inline]
    pub fn draw_pair(&self, random: &mut Random) -> [StateId; 2] {
        let first = random.random_range(0..self.total);
        let second = random.random_range(0..self.total - 1);
        [self.holder(first), self.holder(second + Count::from(second >= first))]
    }

    /// The state of an agent drawn uniformly from all but one that is in `first`.
    pub fn draw_other(&self, first: StateId, random: &mut Random) -> StateId {
        loop {
            let second = self.holder(random.random_range(0..self.total));
            if second != first || random.random_range(0..self[first]) > 0 {
                return second;
            }
        }
    }

    /// Takes out an agent drawn uniformly.
    #[inline]
    pub fn take(&mut self, random: &mut Random) -> StateId {
        let state = self.holder(random.random_range(0..self.total));
        self.remove(state, 1);
        state
    }
}
