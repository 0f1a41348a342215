//! The random scheduler: each interaction draws an ordered pair of different agents uniformly.
//!
//! A run changes between three methods that all give exactly this distribution: one interaction
//! at a time, skipping the idle ones (`skip`), and batches (`batch`). `plan` picks among them.

mod batch;
mod ensemble;
mod hypergeometric;
mod plan;
mod runner;
mod scheduler;
mod skip;
pub mod stability;
pub mod statistics;
mod table;
#[cfg(test)]
mod tests;
mod timeline;
mod urn;

use rand::SeedableRng;
use rand::rngs::ChaCha8Rng as Random;

use crate::protocol::{Configuration, Output, Protocol};
pub use ensemble::{Ensemble, SamplingActivity};
pub use scheduler::{ScheduledRule, Scheduler};
pub use table::{Table, TooManyAgents};
pub use timeline::Sample;

/// A number of interactions. Two agents among 10¹² meet once in 10²⁴, far beyond 64 bits.
pub type Interactions = u128;

/// Says whether a run may end here. It is asked at the start, and after a state has been emptied.
pub type StabilityTest<'a> = &'a (dyn Fn(&Configuration) -> bool + Sync);

/// Why a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    /// No rule can change anything.
    Silent,
    /// The caller's test has found a stable consensus.
    Stable,
    /// The limit on interactions was reached.
    Cut,
}

/// How one run came out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Ended {
    pub ending: Ending,
    /// The consensus of the last configuration.
    pub outcome: Option<Output>,
    pub interactions: Interactions,
}

/// Draws runs of one protocol from one configuration.
#[derive(Clone, Copy)]
pub struct Simulator<'a> {
    protocol: &'a Protocol,
    table: &'a Table,
    start: &'a Configuration,
    limit: Interactions,
    stable: Option<StabilityTest<'a>>,
    planner: fn(&Table, &urn::Population, f64) -> plan::Plan,
}

impl<'a> Simulator<'a> {
    /// Sets up runs from `start`, which has from two to 10¹² agents. A run is cut after `limit`
    /// interactions.
    pub fn new(
        protocol: &'a Protocol,
        table: &'a Table,
        start: &'a Configuration,
        limit: Interactions,
    ) -> Self {
        Self { protocol, table, start, limit, stable: None, planner: plan::quickest }
    }

    /// Ends each run as soon as `test` finds its configuration stable.
    pub fn until_stable(self, test: StabilityTest<'a>) -> Self {
        Self { stable: Some(test), ..self }
    }
}

/// Returns the random numbers of one run. Each run has a stream of its own, so it does not matter
/// which thread takes it.
fn seeded(seed: u64, run: u64) -> Random {
    let mut random = Random::seed_from_u64(seed);
    random.set_stream(run);
    random
}
