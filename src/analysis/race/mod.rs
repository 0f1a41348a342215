//! Several strategies for one result, tried side by side because none is always the fastest.

#[cfg(test)]
mod tests;

use std::collections::VecDeque;
use std::sync::{OnceLock, mpsc};
use std::thread;
use std::time::Duration;

use super::activity::Activity;
use crate::budget::{Budget, Progress, Stop};
use crate::machine;

/// Most races are over at once, and on two cores a third lane would only slow them. So the lanes
/// after the first two start only if the race outlasts a head start.
const EARLY_LANES: usize = 2;
const HEAD_START: Duration = Duration::from_millis(50);

/// A race between strategies of type `S`, each on a thread of its own.
pub struct Race<'a, S> {
    pub strategies: &'a [S],
    /// For each thread, in bytes.
    pub stack_size: usize,
    pub budget: &'a Budget,
    pub progress: &'a Progress<Activity>,
}

/// One strategy's place in a race. The lanes share their memory, but each can be cancelled alone
/// and tells its own progress.
pub struct Lane<S> {
    pub strategy: S,
    pub budget: Budget,
    pub progress: Progress<Activity>,
}

impl<S: Copy + Send + Sync> Race<'_, S> {
    /// Runs the race, in two phases. Every lane runs `compete`, the hard part. The first to get
    /// through stops the others, and alone goes on to `finish`.
    ///
    /// Both phases run on the lane's thread, since sets cannot leave theirs. The result must be
    /// the same for every strategy, or timing would show in it.
    pub fn run<F, T: Send>(
        &self,
        compete: impl Fn(&Lane<S>) -> Result<F, Stop> + Sync,
        finish: impl Fn(F) -> Result<T, Stop> + Sync,
    ) -> Result<T, Stop> {
        let mut heats = VecDeque::from([self.strategies.to_vec()]);
        let mut last_stop = Stop::Cancelled;
        while let Some(strategies) = heats.pop_front() {
            for (strategy, result) in self.run_lanes(&strategies, &compete, &finish) {
                match result {
                    Ok(answer) => return Ok(answer),
                    Err(Stop::Cancelled) => self.budget.deadline.poll()?,
                    // The others may have crowded it out, so it gets a try with all the memory.
                    Err(Stop::Memory) if strategies.len() > 1 => heats.push_back(vec![strategy]),
                    Err(stop) => last_stop = stop,
                }
            }
        }
        Err(last_stop)
    }

    /// What became of each lane that started, in the order in which they ended.
    fn run_lanes<F, T: Send>(
        &self,
        strategies: &[S],
        compete: &(impl Fn(&Lane<S>) -> Result<F, Stop> + Sync),
        finish: &(impl Fn(F) -> Result<T, Stop> + Sync),
    ) -> Vec<(S, Result<T, Stop>)> {
        let lanes = self.lanes(strategies);
        let winner = OnceLock::new();
        let run_lane = |position: usize| {
            let fixpoints = compete(&lanes[position])?;
            winner.set(position).map_err(|_| Stop::Cancelled)?;
            let losers = lanes.iter().enumerate().filter(|&(other, _)| other != position);
            losers.for_each(|(_, lane)| lane.budget.deadline.cancel());
            finish(fixpoints)
        };
        thread::scope(|scope| {
            let (report, reports) = mpsc::channel();
            let mut results = Vec::new();
            for (position, &strategy) in strategies.iter().enumerate() {
                if position == EARLY_LANES {
                    results.extend(reports.recv_timeout(HEAD_START));
                }
                if winner.get().is_some() {
                    break;
                }
                let (report, run_lane) = (report.clone(), &run_lane);
                let thread = machine::thread(self.stack_size);
                let work = move || drop(report.send((strategy, run_lane(position))));
                if thread.and_then(|thread| thread.spawn_scoped(scope, work)).is_err() {
                    results.push((strategy, Err(Stop::Threads)));
                }
            }
            drop(report);
            results.extend(reports);
            results
        })
    }

    fn lanes(&self, strategies: &[S]) -> Vec<Lane<S>> {
        let slots = self.progress.split(strategies.len(), Activity::rank);
        let lane = |(&strategy, progress)| Lane {
            strategy,
            budget: self.budget.until(self.budget.deadline.part()),
            progress,
        };
        strategies.iter().zip(slots).map(lane).collect()
    }
}
