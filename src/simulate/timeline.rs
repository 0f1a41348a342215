//! The counts along a run whose length is not known in advance.

use super::{Interactions, Sample};
use crate::protocol::{Configuration, Count};

/// When there are this many samples, every other one is dropped.
const MOST_SAMPLES: usize = 512;
/// Samples that are spaced by ratio begin with so many for each power of ten.
const SAMPLES_PER_DECADE: f64 = 256.0;

/// How the samples of a run are spread over its time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spacing {
    Even,
    ByRatio,
}

/// A reading of a run's clock: a number of interactions, or a continuous time.
pub trait Instant: Copy + PartialOrd {
    fn nearest(value: f64) -> Self;
}

impl Instant for Interactions {
    fn nearest(value: f64) -> Self {
        value.round() as Self
    }
}

impl Instant for f64 {
    fn nearest(value: f64) -> Self {
        value
    }
}

/// The samples of one run. Taking them draws nothing, so they do not change the run.
#[derive(Clone, Debug)]
pub struct Timeline<T> {
    /// Each is the first configuration known at or after the instant when it was due.
    samples: Vec<(T, Configuration)>,
    spacing: Spacing,
    /// The first distance between even samples, and where those by ratio begin.
    unit: f64,
    /// How many of the first samples each one that is kept stands for.
    stride: f64,
    due: T,
}

pub fn most_bytes(states: usize) -> usize {
    MOST_SAMPLES * (size_of::<Sample>() + states * size_of::<Count>())
}

impl Timeline<Interactions> {
    pub fn of_interactions(spacing: Spacing) -> Self {
        Self { samples: Vec::new(), spacing, unit: 1.0, stride: 1.0, due: 0 }
    }
}

impl Timeline<f64> {
    /// For a run in which nothing much happens within the time `scale`. Samples fall on round times.
    pub fn continuous(spacing: Spacing, scale: f64) -> Self {
        let unit = match spacing {
            Spacing::Even => (scale / MOST_SAMPLES as f64).log2().floor().exp2(),
            Spacing::ByRatio => 10_f64.powf(scale.log10().floor() - 1.0),
        };
        let unit = unit.max(f64::MIN_POSITIVE);
        Self { samples: Vec::new(), spacing, unit, stride: 1.0, due: 0.0 }
    }
}

impl<T: Instant> Timeline<T> {
    /// Notes that the counts are as given at `from`, and until `to`.
    #[inline]
    pub fn hold(&mut self, from: T, to: T, counts: impl Fn() -> Configuration) {
        while self.due <= to {
            self.take_sample(from, counts());
        }
    }

    #[cold]
    fn take_sample(&mut self, from: T, counts: Configuration) {
        self.samples.push((if self.due < from { from } else { self.due }, counts));
        if self.samples.len() == MOST_SAMPLES {
            self.samples = std::mem::take(&mut self.samples).into_iter().step_by(2).collect();
            self.stride *= 2.0;
        }
        let position = self.samples.len() as f64 * self.stride;
        self.due = T::nearest(match self.spacing {
            Spacing::Even => self.unit * position,
            Spacing::ByRatio => self.unit * 10_f64.powf(position / SAMPLES_PER_DECADE),
        });
    }

    /// The samples in order, the last being the end of the run.
    pub fn finish(mut self, end: T, counts: Configuration) -> Vec<(T, Configuration)> {
        self.samples.retain(|(instant, _)| *instant < end);
        self.samples.dedup_by_key(|(instant, _)| *instant);
        self.samples.push((end, counts));
        self.samples
    }
}
