//! What a simulation has found, as text, JSON and CSV.

mod csv;
mod json;
mod numbers;
mod plot;
pub mod progress;
mod text;

pub use json::Unstarted;

use crate::explicit::markov::Solution;
use crate::protocol::{Configuration, Output, Protocol};
use crate::simulate::statistics::Durations;
use crate::simulate::{Ending, Ensemble, Interactions};

/// What is simulated: one population of one protocol.
#[derive(Clone, Copy)]
pub struct Experiment<'a> {
    pub protocol: &'a Protocol,
    pub start: &'a Configuration,
}

impl Experiment<'_> {
    /// Parallel time: interactions for each agent.
    fn time(&self, interactions: f64) -> f64 {
        interactions / self.start.agents() as f64
    }
}

/// Runs drawn at random.
pub struct Sampled<'a> {
    pub experiment: Experiment<'a>,
    pub seed: u64,
    /// The interactions after which a run is cut.
    pub limit: Interactions,
    pub ensemble: &'a Ensemble,
}

impl Sampled<'_> {
    fn runs(&self) -> usize {
        self.ensemble.runs.len()
    }

    fn runs_with(&self, outcome: Option<Output>) -> usize {
        self.ensemble.runs.iter().filter(|run| run.outcome == outcome).count()
    }

    fn runs_ending(&self, ending: Ending) -> usize {
        self.ensemble.runs.iter().filter(|run| run.ending == ending).count()
    }

    fn durations(&self) -> Option<Durations> {
        Durations::of(self.ensemble.runs.iter().map(|run| run.interactions).collect())
    }

    /// Whether some run was cut. It would have gone on for an unknown time, so the mean is a lower
    /// bound and has no confidence interval.
    fn mean_is_lower_bound(&self) -> bool {
        self.runs_ending(Ending::Cut) > 0
    }

    /// Whether the median run was cut. The runs that were cut are the longest.
    fn median_is_lower_bound(&self) -> bool {
        2 * self.runs_ending(Ending::Cut) > self.runs()
    }
}

/// The Markov chain, solved.
pub struct Exact<'a> {
    pub experiment: Experiment<'a>,
    pub solution: Solution,
}

fn outcome_key(outcome: Option<Output>) -> String {
    outcome.map_or("none".into(), |output| output.to_string())
}

fn ending_key(ending: Ending) -> &'static str {
    match ending {
        Ending::Silent => "silent",
        Ending::Stable => "stable",
        Ending::Cut => "cut",
    }
}
