//! Goes straight to the next interaction that changes something.

use rand::RngExt;
use rand_distr::Exp1;

use super::table::{Reaction, Table};
use super::urn::{Population, Urn};
use super::{Interactions, Random};
use crate::protocol::{Count, StateId};

/// The geometric distribution: the number of failures before the first success.
#[derive(Clone, Copy, Debug)]
pub struct Geometric {
    scale: f64,
}

impl Geometric {
    /// Keeps its precision for a chance of 10⁻²⁴, which is lost in `1 - chance`.
    pub fn new(chance: f64) -> Self {
        Self { scale: -1.0 / (-chance.min(1.0)).ln_1p() }
    }

    /// Draws a real number whose whole part has this distribution. The caller truncates it to the
    /// integer type that it needs.
    #[inline]
    pub fn draw(self, random: &mut Random) -> f64 {
        random.sample::<f64, _>(Exp1) * self.scale
    }
}

/// The next interaction that changes something.
#[derive(Clone, Copy, Debug)]
pub struct NextReaction<'a> {
    pub pair: [StateId; 2],
    pub reaction: &'a Reaction,
    /// The number of interactions that pass: this one and the idle ones before it.
    pub interactions: Interactions,
}

/// The ordered pairs of agents that react, counted by the state of the first.
#[derive(Clone, Debug)]
pub struct ReactingPairs {
    /// How many agents an agent in this state reacts to, counting itself if it is one of them.
    partners: Vec<Count>,
    reacts_to_own_state: Vec<bool>,
    pairs: Urn<u128>,
}

impl ReactingPairs {
    /// Starts with no pairs, until the first [`Self::recount`].
    pub fn new(table: &Table) -> Self {
        let states = (0..table.states()).map(StateId::new);
        Self {
            partners: vec![0; table.states()],
            reacts_to_own_state: states.map(|q| table.reacts_to_itself(q)).collect(),
            pairs: Urn::empty(table.states()),
        }
    }

    pub fn recount(&mut self, table: &Table, population: &Population) {
        for state in (0..table.states()).map(StateId::new) {
            let row = table.row(state);
            self.partners[state.index()] = if row.always_reacts() {
                population.total()
            } else {
                row.partners.iter().map(|partner| population[partner.state]).sum()
            };
            self.update(state, population);
        }
    }

    pub fn total(&self) -> u128 {
        self.pairs.total()
    }

    /// The probability that an interaction changes something.
    #[inline]
    pub fn chance(&self, population: &Population) -> f64 {
        let agents = population.total() as f64;
        let reacting =
            u64::try_from(self.total()).map_or_else(|_| self.total() as f64, |n| n as f64);
        reacting / (agents * (agents - 1.0))
    }

    /// Draws the next interaction that changes something, or returns `None` if no pair reacts.
    #[inline]
    pub fn draw<'a>(
        &self,
        table: &'a Table,
        population: &Population,
        random: &mut Random,
    ) -> Option<NextReaction<'a>> {
        let ticket = match u64::try_from(self.total()) {
            Ok(0) => return None,
            Ok(total) => random.random_range(0..total).into(),
            Err(_) => random.random_range(0..self.total()),
        };
        let first = self.pairs.holder(ticket);
        let pair = [first, self.draw_second(first, table, population, random)];
        let reaction = table.matches(pair).choose(random).expect("only reacting pairs are counted");
        let idle = Geometric::new(self.chance(population)).draw(random) as Interactions;
        Some(NextReaction { pair, reaction, interactions: idle + 1 })
    }

    /// Takes note that one agent has gone from one state to another in `population`.
    #[inline]
    pub fn moved(&mut self, from: StateId, to: StateId, table: &Table, population: &Population) {
        for (changed, by) in [(to, 1), (from, -1)] {
            for &dependent in table.dependents(changed) {
                let partners = &mut self.partners[dependent.index()];
                *partners = partners.strict_add_signed(by);
                if population[dependent] > 0 {
                    self.update(dependent, population);
                }
            }
        }
        self.update(from, population);
        self.update(to, population);
    }

    #[inline]
    fn draw_second(
        &self,
        first: StateId,
        table: &Table,
        population: &Population,
        random: &mut Random,
    ) -> StateId {
        let row = table.row(first);
        if row.always_reacts() {
            return population.draw_other(first, random);
        }
        let (last, earlier) = row.partners.split_last().expect("a state that reacts has a partner");
        if !earlier.is_empty() {
            let mut ticket = random.random_range(0..self.other_partners(first));
            for partner in earlier {
                match ticket.checked_sub(population.others(first, partner.state)) {
                    Some(rest) => ticket = rest,
                    None => return partner.state,
                }
            }
        }
        last.state
    }

    #[inline]
    fn other_partners(&self, state: StateId) -> Count {
        self.partners[state.index()].saturating_sub(self.reacts_to_own_state[state.index()].into())
    }

    #[inline]
    fn update(&mut self, state: StateId, population: &Population) {
        let pairs = u128::from(population[state]) * u128::from(self.other_partners(state));
        self.pairs.set(state, pairs);
    }
}
