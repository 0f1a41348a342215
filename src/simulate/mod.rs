//! Random runs of a protocol, in interactions, or of a reaction network, in continuous time.
//!
//! The scheduler draws an ordered pair of different agents uniformly. A run of it changes between
//! three methods that all give exactly this distribution: one interaction at a time, skipping the
//! idle ones (`skip`), and batches (`batch`). `plan` picks among them.
//!
//! A network of pairs is run by the same scheduler under a Poisson clock (`poisson`), and any
//! other one reaction by reaction (`network`).

mod batch;
mod ensemble;
mod experiment;
pub mod growth;
mod hypergeometric;
mod journal;
mod network;
mod plan;
mod poisson;
mod runner;
mod scheduler;
mod skip;
mod stability;
pub mod statistics;
mod sum_tree;
mod table;
#[cfg(test)]
mod tests;
mod thinning;
mod timeline;
mod tracker;
mod urn;

use rand::SeedableRng;
use rand::rngs::ChaCha8Rng as Random;

use crate::budget::{Meter, Stop};
use crate::protocol::{Configuration, Goal, Output, Protocol, Watch};
pub use ensemble::{Ensemble, Sampling, SamplingActivity};
pub use experiment::{Dynamics, Experiment, LONGEST_TIME, RunLimits};
pub use scheduler::{ScheduledRule, Scheduler};
use table::Table;
pub use table::TooManyAgents;
pub use timeline::Spacing;

/// A number of interactions. Two agents among 10¹² meet once in 10²⁴, far beyond 64 bits.
pub type Interactions = u128;

/// Says whether a run may end here. It is asked at the start, and after a state has been emptied.
pub type StabilityTest<'a> = &'a (dyn Fn(&Configuration) -> bool + Sync);

/// Why a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    /// The goal holds. This goes before the others.
    Reached,
    /// No rule can change anything.
    Silent,
    /// The caller's test has found a stable consensus.
    Stable,
    /// The limit on time was reached.
    Cut,
    /// The population grew beyond its limit.
    Exploded,
}

impl Ending {
    /// Whether the run would have gone on but for a limit.
    pub fn is_cut(self) -> bool {
        matches!(self, Self::Cut | Self::Exploded)
    }
}

/// How one run came out.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Ended {
    pub ending: Ending,
    /// The consensus of the last configuration.
    pub outcome: Option<Output>,
    /// Whether the outcome would stay as it is if the run went on.
    pub is_settled: bool,
    /// In a network these are the steps of its method: reactions, or ticks of the Poisson clock.
    pub interactions: Interactions,
    /// Parallel time, or the continuous time of a network.
    pub time: f64,
}

impl Ended {
    /// Whether it has settled on anything but this output.
    pub fn contradicts(&self, claimed: Output) -> bool {
        self.is_settled && self.outcome != Some(claimed)
    }
}

/// The configuration of a run at some moment, which is told as in [`Ended`].
#[derive(Clone, Debug, PartialEq)]
pub struct Sample {
    /// Zero in a network that is run reaction by reaction.
    pub interactions: Interactions,
    pub time: f64,
    pub counts: Configuration,
}

/// Where runs start, what may end them before silence or a limit, and what is noted of them.
#[derive(Clone, Copy)]
pub struct Setup<'a> {
    pub protocol: &'a Protocol,
    pub start: &'a Configuration,
    pub goal: Option<&'a Goal>,
    pub watches: &'a [Watch],
    pub stable: Option<StabilityTest<'a>>,
    pub spacing: Spacing,
}

#[cfg(test)]
impl<'a> Setup<'a> {
    pub fn new(protocol: &'a Protocol, start: &'a Configuration) -> Self {
        Self { protocol, start, goal: None, watches: &[], stable: None, spacing: Spacing::Even }
    }
}

/// One run, as far as it got.
pub struct Drawn {
    pub ended: Result<Ended, Stop>,
    pub last: Configuration,
    /// Only run 0 has any.
    pub samples: Vec<Sample>,
}

/// A way to draw runs.
pub trait Sampler: Sync {
    fn setup(&self) -> Setup<'_>;

    /// An estimate of the memory that its tables take.
    fn bytes(&self) -> usize;

    /// Draws the run with this number. `report` is told the time now and then.
    fn draw(&self, seed: u64, run: u64, meter: &mut Meter, report: &mut dyn FnMut(f64)) -> Drawn;
}

/// Draws runs under the scheduler.
#[derive(Clone, Copy)]
pub struct Simulator<'a> {
    setup: Setup<'a>,
    table: &'a Table,
    limit: Interactions,
    planner: fn(&Table, &urn::Population, plan::Chances) -> plan::Plan,
}

impl<'a> Simulator<'a> {
    /// The start has from two to 10¹² agents. A run is cut after `limit` interactions.
    pub fn new(setup: Setup<'a>, table: &'a Table, limit: Interactions) -> Self {
        Self { setup, table, limit, planner: plan::quickest }
    }
}

/// Returns the random numbers of one run. Each run has a stream of its own, so it does not matter
/// which thread takes it.
fn seeded(seed: u64, run: u64) -> Random {
    let mut random = Random::seed_from_u64(seed);
    random.set_stream(run);
    random
}

/// What else a run needs random numbers for. These have streams of their own, so that they do not
/// change the run.
#[derive(Clone, Copy)]
enum SideStream {
    OrderInBatches = 1,
    PoissonClock = 2,
}

impl SideStream {
    fn seeded(self, seed: u64, run: u64) -> Random {
        seeded(seed, (self as u64) << (u64::BITS - 2) | run)
    }
}
