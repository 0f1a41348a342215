//! What a simulation has found, as text, JSON and CSV.

mod csv;
mod json;
mod numbers;
mod plot;
pub mod progress;
mod text;

use std::collections::BTreeMap;

pub use json::Unstarted;

use crate::explicit::markov::Solution;
use crate::protocol::{Configuration, Output, OutputValue, Protocol};
use crate::simulate::statistics::Durations;
use crate::simulate::{Ending, Ensemble, Interactions};

/// What is simulated: one population of one protocol.
#[derive(Clone, Copy)]
pub struct Experiment<'a> {
    pub protocol: &'a Protocol,
    pub start: &'a Configuration,
}

impl Experiment<'_> {
    /// Every outcome, in the order in which reports list them. Without outputs, 0 and 1 are listed.
    fn outcomes(&self) -> impl Iterator<Item = Option<Output>> + use<> {
        let outputs = self.protocol.outputs.as_ref().map_or(2, |outputs| outputs.values.len());
        (0..outputs).map(|index| Some(Output::new(index))).chain([None])
    }

    /// An outcome in JSON and CSV. An output that is called `none` gets quotes, to tell it apart.
    fn outcome_key(&self, outcome: Option<Output>) -> String {
        match outcome.map(|output| self.protocol.output_value(output)) {
            None => "none".into(),
            Some(OutputValue::Number(number)) => number.to_string(),
            Some(OutputValue::Name(name)) if name.trim_matches('"') == "none" => {
                format!("\"{name}\"")
            }
            Some(OutputValue::Name(name)) => name,
        }
    }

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

    /// How many runs have each outcome. The runs are counted once, as there may be many outcomes.
    fn runs_by_outcome(&self) -> impl Fn(Option<Output>) -> usize + use<> {
        let mut counts = BTreeMap::new();
        self.ensemble.runs.iter().for_each(|run| *counts.entry(run.outcome).or_default() += 1);
        move |outcome| counts.get(&outcome).copied().unwrap_or(0)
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

fn ending_key(ending: Ending) -> &'static str {
    match ending {
        Ending::Silent => "silent",
        Ending::Stable => "stable",
        Ending::Cut => "cut",
    }
}
