//! The counts along a run whose length is not known in advance.

use super::Interactions;
use super::urn::Population;
use crate::protocol::{Configuration, Count};

/// When there are this many samples, every other one is dropped.
const MOST_SAMPLES: usize = 512;

/// The configuration of a run after a number of interactions.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Sample {
    pub interactions: Interactions,
    pub counts: Configuration,
}

/// Evenly spaced samples. Taking them draws nothing, so they do not change the run.
#[derive(Clone, Debug)]
pub struct Timeline {
    /// Sample i is the first configuration known at or after i × `spacing` interactions.
    samples: Vec<Sample>,
    spacing: Interactions,
    due: Interactions,
}

impl Timeline {
    pub fn new() -> Self {
        Self { samples: Vec::new(), spacing: 1, due: 0 }
    }

    pub fn most_bytes(states: usize) -> usize {
        MOST_SAMPLES * (size_of::<Sample>() + states * size_of::<Count>())
    }

    /// Notes that the population is as given after `from` interactions, and until `to`.
    #[inline]
    pub fn hold(&mut self, from: Interactions, to: Interactions, population: &Population) {
        while self.due <= to {
            self.take_sample(from, population);
        }
    }

    #[cold]
    fn take_sample(&mut self, from: Interactions, population: &Population) {
        let interactions = self.due.max(from);
        self.samples.push(Sample { interactions, counts: population.configuration() });
        self.due += self.spacing;
        if self.samples.len() == MOST_SAMPLES {
            self.samples = std::mem::take(&mut self.samples).into_iter().step_by(2).collect();
            self.spacing *= 2;
        }
    }

    /// The samples in order, the last being the end of the run.
    pub fn finish(mut self, interactions: Interactions, population: &Population) -> Vec<Sample> {
        self.samples.push(Sample { interactions, counts: population.configuration() });
        self.samples.dedup_by_key(|sample| sample.interactions);
        self.samples
    }
}
