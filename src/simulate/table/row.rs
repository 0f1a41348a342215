//! The entries of the table for one state of the first agent.

use std::ops::Range;

use rand::RngExt;

use crate::protocol::{RuleId, StateId};
use crate::simulate::Random;

/// A probability as a whole number of the table's units, rounded up. Sums of these can be kept up
/// to date without any error.
pub type Tickets = u64;

/// What a rule makes of an ordered pair that it matches.
#[derive(Clone, Copy, Debug)]
pub struct Reaction {
    pub rule: RuleId,
    pub(super) first: StateId,
    /// None if the second agent stays as it is.
    pub(super) second: Option<StateId>,
    /// For a plain move, this holds if the second agent is no partner.
    pub(super) probability: f64,
}

impl Reaction {
    #[inline]
    pub fn after(&self, [_, second]: [StateId; 2]) -> [StateId; 2] {
        [self.first, self.second.unwrap_or(second)]
    }
}

/// A state of the second agent for which the first has rules.
#[derive(Clone, Debug)]
pub struct Partner {
    pub state: StateId,
    /// What it has beyond the tickets of the plain moves.
    pub tickets: Tickets,
    pub(super) reactions: Range<u32>,
    /// The probability of each plain move that names none.
    pub(super) share: f64,
}

/// What can happen when the first agent is in some state.
#[derive(Clone, Debug, Default)]
pub struct TableRow {
    /// In the order of the states.
    pub partners: Vec<Partner>,
    /// What the plain moves give to any second agent.
    pub tickets: Tickets,
    pub(super) plain_moves: Vec<Reaction>,
    /// So many plain moves come first, and have the same probability with every second agent.
    pub(super) fixed_moves: usize,
}

impl TableRow {
    /// Whether there is a plain move, which matches whoever the second agent is.
    pub fn always_reacts(&self) -> bool {
        !self.plain_moves.is_empty()
    }

    pub fn never_reacts(&self) -> bool {
        self.plain_moves.is_empty() && self.partners.is_empty()
    }

    /// The probability that a plain move fires, if the second agent is no partner.
    pub(super) fn plain_total(&self) -> f64 {
        self.plain_moves.iter().map(|reaction| reaction.probability).sum()
    }

    /// The tickets of one pair of agents.
    pub fn tickets_with(&self, second: StateId) -> Tickets {
        self.tickets + self.partner(second).map_or(0, |partner| partner.tickets)
    }

    #[inline]
    pub(super) fn partner(&self, state: StateId) -> Option<&Partner> {
        let found = self.partners.binary_search_by_key(&state, |partner| partner.state);
        found.ok().map(|position| &self.partners[position])
    }
}

/// The rules that match one ordered pair.
#[derive(Clone, Copy, Debug)]
pub struct Matches<'a> {
    pub(super) row: &'a TableRow,
    pub(super) second: StateId,
    pub(super) paired: &'a [Reaction],
    /// Whether one of them is sure to fire, and each is as likely as any other.
    pub(super) is_even: bool,
}

impl<'a> Matches<'a> {
    pub fn count(self) -> usize {
        self.paired.len() + self.row.plain_moves.len()
    }

    pub fn iter(self) -> impl Iterator<Item = &'a Reaction> {
        self.paired.iter().chain(&self.row.plain_moves)
    }

    /// Each rule with the probability that it fires, once the pair is drawn.
    #[inline]
    pub fn with_probabilities(self) -> impl Iterator<Item = (&'a Reaction, f64)> {
        let (fixed, sharing) = self.row.plain_moves.split_at(self.row.fixed_moves);
        let partner = if sharing.is_empty() { None } else { self.row.partner(self.second) };
        let own = |it: &'a Reaction| (it, it.probability);
        let shared = move |it: &'a Reaction| (it, partner.map_or(it.probability, |it| it.share));
        self.paired.iter().chain(fixed).map(own).chain(sharing.iter().map(shared))
    }

    /// The probability that one of them fires.
    pub(super) fn total(self) -> f64 {
        self.with_probabilities().map(|(_, probability)| probability).sum()
    }

    /// Each rule with the probability that it fires if none before it does, given an event of
    /// probability `bound` without which no rule fires.
    #[inline]
    pub fn in_turn(self, bound: f64) -> impl Iterator<Item = (&'a Reaction, f64)> {
        let mut left = if self.is_even { self.count() as f64 } else { bound };
        self.with_probabilities().map(move |(reaction, probability)| {
            let part = if self.is_even { 1.0 } else { probability };
            let chance = if part < left { part / left } else { 1.0 };
            left -= part;
            (reaction, chance)
        })
    }

    /// Picks the rule that fires, if one does.
    #[inline]
    pub fn choose(self, random: &mut Random) -> Option<&'a Reaction> {
        self.choose_within(1.0, random)
    }

    /// The same, given an event of probability `bound` without which no rule fires.
    #[inline]
    pub fn choose_within(self, bound: f64, random: &mut Random) -> Option<&'a Reaction> {
        if !self.is_even && self.count() > 0 {
            return self.choose_by_probability(bound, random);
        }
        let index = if self.count() > 1 { random.random_range(0..self.count()) } else { 0 };
        self.paired.get(index).or_else(|| self.row.plain_moves.get(index - self.paired.len()))
    }

    fn choose_by_probability(self, bound: f64, random: &mut Random) -> Option<&'a Reaction> {
        let mut rest = random.random::<f64>() * bound;
        let chosen = self.with_probabilities().find(|(_, probability)| {
            rest -= probability;
            rest < 0.0
        });
        chosen.map(|(reaction, _)| reaction)
    }
}
