//! The random scheduler: each interaction draws an ordered pair of different agents uniformly.

mod scheduler;
mod skip;
mod table;
mod urn;

use rand::SeedableRng;
use rand::rngs::ChaCha8Rng as Random;

pub use scheduler::{Firing, Scheduler};
pub use table::{Table, TooManyAgents};

/// A number of interactions. Two agents among 10¹² meet once in 10²⁴, far beyond 64 bits.
pub type Interactions = u128;

/// Each run has a stream of its own, so it does not matter which thread takes it.
fn seeded(seed: u64, run: u64) -> Random {
    let mut random = Random::seed_from_u64(seed);
    random.set_stream(run);
    random
}
