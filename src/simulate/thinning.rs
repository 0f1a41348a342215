//! Leaves out of a batch the interactions that no pair would react in.
//!
//! If no pair reacts with a probability over p, an interaction is *live* with probability p, whoever
//! meets in it, and idle otherwise. A batch carries out only live ones, with all probabilities
//! divided by p. So rules that are all unlikely take no longer than certain ones.

use rand::RngExt;
use rand_distr::{Beta, Binomial};

use super::{Interactions, Random};
use crate::protocol::Count;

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
