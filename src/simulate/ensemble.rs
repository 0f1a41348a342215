//! Many runs, spread over the cores.

use std::sync::{Mutex, OnceLock, PoisonError};
use std::thread;

use super::runner::Runner;
use super::timeline::{Sample, Timeline};
use super::{Ended, Interactions, Simulator};
use crate::budget::{Budget, Progress, Stop};
use crate::machine::{self, MEGABYTE};

/// Runs are handed out in chunks: large enough that threads seldom wait for each other, and
/// numerous enough that they end together.
const LARGEST_CHUNK: usize = 64;
const FEWEST_CHUNKS: usize = 1024;
const STACK: usize = 2 * MEGABYTE;
/// Plans between two updates of the progress line.
const PLANS_PER_REPORT: u64 = 256;

/// The results of many runs. They do not depend on the number of threads.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Ensemble {
    /// How each run ended. After a stop, this has only the runs before the first unfinished one,
    /// since the others that happened to finish would be the short ones.
    pub runs: Vec<Ended>,
    /// The counts along the first run, as far as it got.
    pub samples: Vec<Sample>,
    pub stop: Option<Stop>,
}

/// Where the drawing of runs is at.
#[derive(Clone, Copy, Debug)]
pub struct SamplingActivity {
    /// The run that is being drawn, counting from 0, and how many there are.
    pub run: usize,
    pub runs: usize,
    /// The parallel time that it has reached.
    pub time: f64,
}

impl Simulator<'_> {
    /// Draws `runs` runs on up to `threads` threads. If the budget ends first, the result says so.
    pub fn run(
        &self,
        seed: u64,
        runs: usize,
        threads: usize,
        budget: &Budget,
        progress: &Progress<SamplingActivity>,
    ) -> Ensemble {
        let mut memory = budget.reservation();
        // Each run has its result here, and a number or two when it is summarised.
        let results = runs.saturating_mul(size_of::<Option<Ended>>() + size_of::<Interactions>());
        let fixed = self.table.bytes() + Timeline::most_bytes(self.table.states());
        if let Err(stop) = memory.resize(results.saturating_add(fixed)) {
            return Ensemble { runs: Vec::new(), samples: Vec::new(), stop: Some(stop) };
        }

        let mut results = vec![None; runs];
        let (samples, stop) = (OnceLock::new(), OnceLock::new());
        let chunk_size = (runs / FEWEST_CHUNKS).clamp(1, LARGEST_CHUNK);
        let chunks = Mutex::new((0..).step_by(chunk_size).zip(results.chunks_mut(chunk_size)));
        let next_chunk = || chunks.lock().unwrap_or_else(PoisonError::into_inner).next();
        let worker =
            EnsembleWorker { simulator: self, seed, runs, budget, progress, samples: &samples };
        let work = || {
            let mut chunks = std::iter::from_fn(next_chunk);
            if let Err(reason) = chunks.try_for_each(|(first, chunk)| worker.fill(first, chunk)) {
                stop.get_or_init(|| reason);
            }
        };
        thread::scope(|scope| {
            for _ in 1..threads.min(runs) {
                // If no thread is to be had, the others take its share.
                let _ = machine::thread(STACK).and_then(|thread| thread.spawn_scoped(scope, work));
            }
            work();
        });
        Ensemble {
            runs: results.into_iter().map_while(|ended| ended).collect(),
            samples: samples.into_inner().unwrap_or_default(),
            stop: stop.into_inner(),
        }
    }
}

/// What the threads share while they draw their chunks of runs.
struct EnsembleWorker<'a> {
    simulator: &'a Simulator<'a>,
    seed: u64,
    runs: usize,
    budget: &'a Budget,
    progress: &'a Progress<SamplingActivity>,
    samples: &'a OnceLock<Vec<Sample>>,
}

impl EnsembleWorker<'_> {
    fn fill(&self, first: usize, chunk: &mut [Option<Ended>]) -> Result<(), Stop> {
        let mut meter = self.budget.meter();
        let mut plans = 0_u64;
        for (run, result) in (first..).zip(chunk) {
            let mut runner = Runner::new(self.simulator, self.seed, run as u64);
            let ended = runner.run(&mut meter, |interactions| {
                if plans.is_multiple_of(PLANS_PER_REPORT) {
                    self.show_progress(run, interactions);
                }
                plans += 1;
            });
            if let Some(samples) = runner.into_samples() {
                self.samples.get_or_init(|| samples);
            }
            *result = Some(ended?);
        }
        Ok(())
    }

    fn show_progress(&self, run: usize, interactions: Interactions) {
        let time = interactions as f64 / self.simulator.start.agents() as f64;
        self.progress.set(SamplingActivity { run, runs: self.runs, time });
    }
}
