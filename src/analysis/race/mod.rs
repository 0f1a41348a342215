//! Several strategies for one result, tried side by side because none is always the fastest.

mod heat;
#[cfg(test)]
mod tests;

use std::collections::VecDeque;
use std::time::{Duration, Instant};

use super::activity::Activity;
use crate::budget::{Budget, Progress, Stop};
pub use heat::Lane;
use heat::{Heat, HeatEnd};

/// The least time that a strategy gets when they have to take turns.
const SHORTEST_TURN: Duration = Duration::from_millis(if cfg!(test) { 20 } else { 1000 });

/// A race between strategies of type `S`, each on a thread of its own.
pub struct Race<'a, S> {
    pub strategies: &'a [S],
    /// For each thread, in bytes.
    pub stack_size: usize,
    pub budget: &'a Budget,
    pub progress: &'a Progress<Activity>,
}

impl<S: Copy + Send + Sync> Race<'_, S> {
    /// Runs the race, in two phases. Every lane runs `compete`, the hard part. The first to get
    /// through stops the others, and alone goes on to `finish`.
    ///
    /// Both phases run on the lane's thread, since sets cannot leave theirs. The result must be
    /// the same for every strategy, or timing would show in it. The caller's stack must be as deep
    /// as a lane's, since it serves when the system grants no thread.
    ///
    /// Lanes that lack the memory or the threads to run side by side take turns, each with all the
    /// memory. A strategy starts anew on every turn, with twice the time of its last one, so a slow
    /// one holds up a fast one only by a constant factor.
    pub fn run<F, T: Send>(
        &self,
        compete: impl Fn(&Lane<S>) -> Result<F, Stop> + Sync,
        finish: impl Fn(F) -> Result<T, Stop> + Sync,
    ) -> Result<T, Stop> {
        self.budget.deadline.poll()?;
        let started = Instant::now();
        let (mut strategies, mut turn) = (self.strategies.to_vec(), None);
        let mut waiting = VecDeque::new();
        loop {
            let heat = Heat::new(&strategies, turn, self.budget, self.progress);
            let stops = match heat.run(self.stack_size, &compete, &finish) {
                HeatEnd::Won(result) => return result,
                HeatEnd::Stopped(stops) => stops,
            };
            self.budget.deadline.poll()?;
            let next_turn = SHORTEST_TURN.max(2 * turn.unwrap_or_else(|| started.elapsed()));
            let mut last_stop = Stop::Cancelled;
            for (strategy, stop) in stops {
                let was_crowded_out = stop == Stop::Memory && strategies.len() > 1;
                if stop == Stop::Cancelled || was_crowded_out {
                    waiting.push_back((strategy, next_turn));
                }
                last_stop = stop;
            }
            let (next, time) = waiting.pop_front().ok_or(last_stop)?;
            (strategies, turn) = (vec![next], (!waiting.is_empty()).then_some(time));
        }
    }
}
