//! Goes straight to the next interaction that changes something.

use rand::RngExt;
use rand::seq::IndexedRandom;
use rand_distr::Exp1;

use super::table::{Dependent, Reaction, Table, Tickets};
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

/// The tickets of all ordered pairs of agents, counted by the state of the first.
#[derive(Clone, Debug)]
pub struct ReactingPairs {
    /// The tickets that an agent in this state has with all agents, itself included.
    partners: Vec<u128>,
    with_itself: Vec<Tickets>,
    pairs: Urn<u128>,
    unit: f64,
}

impl ReactingPairs {
    /// Starts with no pairs, until the first [`Self::recount`].
    pub fn new(table: &Table) -> Self {
        let states = (0..table.states()).map(StateId::new);
        Self {
            partners: vec![0; table.states()],
            with_itself: states.map(|state| table.row(state).tickets_with(state)).collect(),
            pairs: Urn::empty(table.states()),
            unit: table.unit(),
        }
    }

    pub fn recount(&mut self, table: &Table, population: &Population) {
        for state in (0..table.states()).map(StateId::new) {
            let row = table.row(state);
            let each = row.partners.iter().map(|it| product(it.tickets, population[it.state]));
            self.partners[state.index()] =
                product(row.tickets, population.total()) + each.sum::<u128>();
            self.update(state, population);
        }
    }

    /// Zero just if no pair reacts.
    pub fn total(&self) -> u128 {
        self.pairs.total()
    }

    /// The probability that an interaction draws a ticket. That it changes something is hardly less.
    #[inline]
    pub fn chance(&self, population: &Population) -> f64 {
        let agents = population.total() as f64;
        let tickets =
            u64::try_from(self.total()).map_or_else(|_| self.total() as f64, |n| n as f64);
        tickets * self.unit / (agents * (agents - 1.0))
    }

    /// Draws the next interaction that changes something, or returns `None` if no pair reacts.
    #[inline]
    pub fn draw<'a>(
        &self,
        table: &'a Table,
        population: &Population,
        random: &mut Random,
    ) -> Option<NextReaction<'a>> {
        if self.total() == 0 {
            return None;
        }
        let gaps = Geometric::new(self.chance(population));
        let mut interactions = 0;
        for _ in 0..table.size() {
            let first = self.pairs.holder(below(self.total(), random));
            let pair = [first, self.draw_second(first, table, population, random)];
            let reaction = table.redeem(pair, random);
            interactions = after_gap(interactions, gaps, random);
            if let Some(reaction) = reaction {
                return Some(NextReaction { pair, reaction, interactions });
            }
        }
        draw_without_tickets(interactions, table, population, random)
    }

    /// Takes note that one agent has gone from one state to another in `population`.
    #[inline]
    pub fn moved(&mut self, from: StateId, to: StateId, table: &Table, population: &Population) {
        for (changed, sign) in [(to, 1), (from, -1)] {
            for &Dependent { state, tickets } in table.dependents(changed) {
                let partners = &mut self.partners[state.index()];
                *partners = partners.strict_add_signed(sign * i128::from(tickets));
                if population[state] > 0 {
                    self.update(state, population);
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
        let (row, all) = (table.row(first), self.with_others(first));
        if let [only] = &row.partners[..]
            && !row.always_reacts()
        {
            return only.state;
        } else if all > product(row.tickets, population.total() - 1) {
            let mut ticket = below(all, random);
            for partner in &row.partners {
                let held = product(partner.tickets, population.others(first, partner.state));
                match ticket.checked_sub(held) {
                    Some(rest) => ticket = rest,
                    None => return partner.state,
                }
            }
        }
        population.draw_other(first, random)
    }

    /// The tickets that an agent in this state has with the other agents.
    #[inline]
    fn with_others(&self, state: StateId) -> u128 {
        self.partners[state.index()].saturating_sub(self.with_itself[state.index()].into())
    }

    #[inline]
    fn update(&mut self, state: StateId, population: &Population) {
        self.pairs.set(state, u128::from(population[state]) * self.with_others(state));
    }
}

/// Goes on after `passed` idle interactions by listing all that can happen. That is the quicker way
/// if the only rules left are so unlikely that their tickets are nearly all due to rounding.
#[cold]
fn draw_without_tickets<'a>(
    passed: Interactions,
    table: &'a Table,
    population: &Population,
    random: &mut Random,
) -> Option<NextReaction<'a>> {
    let firings = table.firings(population);
    let &(pair, reaction, _) = firings.choose_weighted(random, |&(.., chance)| chance).ok()?;
    let gaps = Geometric::new(firings.iter().map(|(.., chance)| chance).sum());
    Some(NextReaction { pair, reaction, interactions: after_gap(passed, gaps, random) })
}

/// Adds the interactions up to the next success. A sum that saturates is beyond every limit.
#[inline]
fn after_gap(passed: Interactions, gaps: Geometric, random: &mut Random) -> Interactions {
    passed.saturating_add(gaps.draw(random) as Interactions).saturating_add(1)
}

#[inline]
fn product(tickets: Tickets, agents: Count) -> u128 {
    u128::from(tickets) * u128::from(agents)
}

/// A uniform number below `end`, from 64 random bits where these are enough.
#[inline]
fn below(end: u128, random: &mut Random) -> u128 {
    match u64::try_from(end) {
        Ok(end) => random.random_range(0..end).into(),
        Err(_) => random.random_range(0..end),
    }
}
