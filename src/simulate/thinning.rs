//! Leaves out of a batch the interactions that no pair would react in.
//!
//! If no pair that can still form reacts with a probability over p, an interaction is *live* with
//! probability p, whoever meets in it, and idle otherwise. A batch carries out only live ones, with
//! all probabilities divided by p. So slow rules take no longer than quick ones, once those are over.

use std::ops::RangeInclusive;

use rand::RngExt;
use rand_distr::{Beta, Binomial};

use super::table::{Reaction, Table};
use super::urn::Population;
use super::{Interactions, Random};
use crate::protocol::{Count, Protocol, StateId};

/// Above this range, thinning saves less than it costs. Below it, the idle interactions of a batch
/// could be too many for floats to count.
const LIVENESS: RangeInclusive<f64> = 1e-6..=0.9;

/// A table as it applies to the live interactions of one run.
#[derive(Debug)]
pub struct Thinned<'a> {
    pub table: &'a Table,
    /// The probability that an interaction is live.
    liveness: f64,
    /// The states that held an agent when that was worked out.
    occupied: Vec<StateId>,
}

impl<'a> Thinned<'a> {
    /// Every interaction is live, until the first [`Self::tighten`].
    pub fn new(table: &'a Table) -> Self {
        Self { table, liveness: 1.0, occupied: Vec::new() }
    }

    pub fn liveness(&self) -> f64 {
        self.liveness
    }

    /// Lowers the liveness to what holds for the rest of the run.
    pub fn tighten(&mut self, protocol: &Protocol, population: &Population) {
        if self.table.is_even() || population.occupied().eq(self.occupied.iter().copied()) {
            return;
        }
        self.occupied = population.occupied().collect();
        let fillable = protocol.fillable_from(population.occupied());
        let highest = self.table.highest_probability(&fillable).max(*LIVENESS.start());
        self.liveness = if LIVENESS.contains(&highest) { highest } else { 1.0 };
    }

    /// The states of two agents after they have met.
    #[inline]
    pub fn interact(&self, pair: [StateId; 2], random: &mut Random) -> [StateId; 2] {
        let reaction = self.table.matches(pair).choose_within(self.liveness, random);
        reaction.map_or(pair, |reaction| reaction.after(pair))
    }

    /// Each rule for a pair, with the probability that it fires if none before it does.
    #[inline]
    pub fn in_turn(&self, pair: [StateId; 2]) -> impl Iterator<Item = (&Reaction, f64)> {
        self.table.matches(pair).in_turn(self.liveness)
    }
}

/// Some interactions in a row, of which some are live.
#[derive(Clone, Copy, Debug)]
pub struct Stretch {
    interactions: Count,
    live: Count,
    /// The batch ends at this live interaction, if there are so many.
    wanted: Count,
}

impl Stretch {
    /// Draws about as many interactions as it takes for `wanted` live ones, and at most `room`.
    pub fn draw(wanted: Count, liveness: f64, room: Interactions, random: &mut Random) -> Self {
        let interactions = ((wanted as f64 / liveness) as Interactions).min(room) as Count;
        Self { interactions, live: binomial(interactions, liveness, random), wanted }
    }

    /// The live interactions that the batch carries out.
    pub fn length(self) -> Count {
        self.live.min(self.wanted)
    }

    /// The interactions that pass in the batch, if it ends after its own last one or after `stop`.
    pub fn passed(self, stop: Option<Count>, random: &mut Random) -> Count {
        let Some(last) = stop.or((self.live >= self.wanted).then_some(self.wanted)) else {
            return self.interactions;
        };
        let idle = self.interactions - self.live;
        if idle == 0 {
            return last;
        }
        // Think of each interaction as a uniform point on a line, and of the live ones as sorted.
        let place = Beta::new(last as f64, (self.live + 1 - last) as f64).expect("positive shapes");
        last + binomial(idle, random.sample(place), random)
    }
}

/// The successes among so many trials. What is certain takes no random numbers.
#[inline]
pub fn binomial(trials: Count, chance: f64, random: &mut Random) -> Count {
    match chance {
        1.0 => trials,
        _ => random.sample(Binomial::new(trials, chance).expect("a probability")),
    }
}
