//! Many runs, spread over the cores.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread;

use super::{Ended, Ending, Interactions, Sample, Sampler, timeline};
use crate::budget::{Budget, Progress, Reservation, Stop};
use crate::machine::{self, MEGABYTE};

/// Runs are handed out in chunks: large enough that threads seldom wait for each other, and
/// numerous enough that they end together.
const LARGEST_CHUNK: usize = 64;
const FEWEST_CHUNKS: usize = 1024;
const STACK: usize = 2 * MEGABYTE;
/// Reports of a run's time between two updates of the progress line.
const REPORTS_PER_UPDATE: u64 = 256;

/// The results of many runs. They do not depend on the number of threads.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Ensemble {
    /// How each run ended. After a stop, this has only the runs before the first unfinished one,
    /// since the others that happened to finish would be the short ones.
    pub runs: Vec<Ended>,
    /// The watched terms at the end of each of those, run after run.
    pub watched: Vec<i128>,
    /// The last count of each state, added up over them.
    pub totals: Vec<u128>,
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
    /// The time that it has reached.
    pub time: f64,
}

/// Which runs to draw.
#[derive(Clone, Copy)]
pub struct Sampling {
    pub seed: u64,
    pub runs: usize,
    /// The most threads to use.
    pub threads: usize,
}

impl Sampling {
    /// Draws the runs. If the budget ends first, the result says so.
    pub fn draw(
        self,
        sampler: &dyn Sampler,
        budget: &Budget,
        progress: &Progress<SamplingActivity>,
    ) -> Ensemble {
        let Self { runs, threads, .. } = self;
        let (states, watches) = (sampler.setup().start.0.len(), sampler.setup().watches);
        let mut memory = budget.reservation();
        // Each run has its result here, and a number or two when it is summarised.
        let each = size_of::<Ended>() + (1 + watches.len()) * size_of::<Interactions>();
        let fixed = sampler.bytes() + timeline::most_bytes(states);
        if let Err(stop) = memory.resize(runs.saturating_mul(each).saturating_add(fixed)) {
            return Ensemble { stop: Some(stop), ..Ensemble::default() };
        }

        let chunk_size = (runs / FEWEST_CHUNKS).clamp(1, LARGEST_CHUNK);
        let chunks = (0..runs).step_by(chunk_size).map(|first| first..runs.min(first + chunk_size));
        let chunks = Mutex::new(chunks);
        let collector = Mutex::new(Collector {
            whole: Ensemble::for_runs(runs, states, watches.len()),
            waiting: BTreeMap::new(),
            bytes_per_chunk: chunk_size * each + states * size_of::<u128>(),
            memory: budget.reservation(),
        });
        let work = || {
            let mut worker =
                EnsembleWorker { sampling: self, sampler, budget, progress, reports: 0 };
            for chunk in std::iter::from_fn(|| locked(&chunks).next()) {
                let (first, part) = (chunk.start, worker.draw(chunk));
                if !locked(&collector).add(first, part) {
                    break;
                }
            }
        };
        thread::scope(|scope| {
            for _ in 1..threads.min(runs) {
                // If no thread is to be had, the others take its share.
                let _ = machine::thread(STACK).and_then(|thread| thread.spawn_scoped(scope, work));
            }
            work();
        });
        collector.into_inner().unwrap_or_else(PoisonError::into_inner).whole
    }
}

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Ensemble {
    /// How many runs have this ending.
    pub fn ending(&self, ending: Ending) -> usize {
        self.runs.iter().filter(|run| run.ending == ending).count()
    }

    fn for_runs(runs: usize, states: usize, watches: usize) -> Self {
        let (runs, watched) = (Vec::with_capacity(runs), Vec::with_capacity(runs * watches));
        Self { runs, watched, totals: vec![0; states], ..Self::default() }
    }
}

/// Joins the chunks in their order, whichever thread finishes first.
struct Collector {
    whole: Ensemble,
    /// The chunks that an earlier one keeps waiting, by their first run.
    waiting: BTreeMap<usize, Ensemble>,
    bytes_per_chunk: usize,
    memory: Reservation,
}

impl Collector {
    /// Takes the chunk that begins at run `first`, and returns whether to draw more.
    fn add(&mut self, first: usize, part: Ensemble) -> bool {
        let whole = &mut self.whole;
        whole.stop = whole.stop.or(part.stop);
        self.waiting.insert(first, part);
        // A chunk that was stopped leaves a gap, so none after it is joined.
        while let Some(mut part) = self.waiting.remove(&whole.runs.len()) {
            whole.runs.append(&mut part.runs);
            whole.watched.append(&mut part.watched);
            whole.samples.append(&mut part.samples);
            whole.totals.iter_mut().zip(part.totals).for_each(|(total, part)| *total += part);
        }
        let room = self.memory.resize(self.waiting.len() * self.bytes_per_chunk);
        whole.stop = whole.stop.or(room.err());
        whole.stop.is_none()
    }
}

/// What one thread needs to draw its chunks of runs.
struct EnsembleWorker<'a> {
    sampling: Sampling,
    sampler: &'a dyn Sampler,
    budget: &'a Budget,
    progress: &'a Progress<SamplingActivity>,
    reports: u64,
}

impl EnsembleWorker<'_> {
    fn draw(&mut self, chunk: Range<usize>) -> Ensemble {
        let Sampling { seed, runs, .. } = self.sampling;
        let (states, watches) = (self.sampler.setup().start.0.len(), self.sampler.setup().watches);
        let mut part = Ensemble::for_runs(chunk.len(), states, watches.len());
        let mut meter = self.budget.meter();
        for run in chunk {
            let mut drawn = self.sampler.draw(seed, run as u64, &mut meter, &mut |time| {
                if self.reports.is_multiple_of(REPORTS_PER_UPDATE) {
                    self.progress.set(SamplingActivity { run, runs, time });
                }
                self.reports += 1;
            });
            part.samples.append(&mut drawn.samples);
            match drawn.ended {
                Ok(ended) => part.runs.push(ended),
                Err(stop) => return Ensemble { stop: Some(stop), ..part },
            }
            part.watched.extend(watches.iter().map(|watch| watch.value(&drawn.last)));
            for (state, count) in drawn.last.occupied() {
                part.totals[state.index()] += u128::from(count);
            }
        }
        part
    }
}
