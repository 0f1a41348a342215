//! One try of some strategies side by side.

use std::cmp::Reverse;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{OnceLock, RwLock};
use std::thread;
use std::time::{Duration, Instant};

use crate::analysis::activity::Activity;
use crate::budget::{Budget, MemoryPool, Progress, Stop};
use crate::machine;

/// Most races are over at once, and on two cores a third lane would only slow them. So the lanes
/// after the first two start only if the race outlasts a head start.
const EARLY_LANES: usize = 2;
const HEAD_START: Duration = Duration::from_millis(50);

/// How often a heat looks whether it should be called off.
const TIME_BETWEEN_LOOKS: Duration = Duration::from_millis(10);

/// One strategy's place in a race. The lanes share their memory, but each can be cancelled alone
/// and tells its own progress.
pub struct Lane<S> {
    pub strategy: S,
    pub budget: Budget,
    pub progress: Progress<Activity>,
}

/// Lanes that run until one has won, all have stopped, or the heat is called off. That happens once
/// it outlasts its turn, or its lanes lack the memory or the threads to run side by side.
pub struct Heat<S> {
    lanes: Vec<Lane<S>>,
    turn: Option<Duration>,
    started: Instant,
    memory: MemoryPool,
    refusals_before: usize,
    /// The position of the winner, or `None` if the heat was called off.
    winner: OnceLock<Option<usize>>,
    /// Each lane holds this for reading while it competes.
    competing: RwLock<()>,
}

/// How a heat has ended.
pub enum HeatEnd<S, T> {
    Won(Result<T, Stop>),
    /// Each strategy with what stopped it, those that got furthest first.
    Stopped(Vec<(S, Stop)>),
}

impl<S: Copy + Send + Sync> Heat<S> {
    pub fn new(
        strategies: &[S],
        turn: Option<Duration>,
        budget: &Budget,
        progress: &Progress<Activity>,
    ) -> Self {
        let slots = progress.split(strategies.len(), Activity::rank);
        let lane = |(&strategy, progress)| Lane {
            strategy,
            budget: budget.until(budget.deadline.part()),
            progress,
        };
        Self {
            lanes: strategies.iter().zip(slots).map(lane).collect(),
            turn,
            started: Instant::now(),
            memory: budget.memory.clone(),
            refusals_before: budget.memory.refusals(),
            winner: OnceLock::new(),
            competing: RwLock::new(()),
        }
    }

    /// See [`Race::run`](super::Race::run) for the two phases.
    pub fn run<F, T: Send>(
        self,
        stack_size: usize,
        compete: &(impl Fn(&Lane<S>) -> Result<F, Stop> + Sync),
        finish: &(impl Fn(F) -> Result<T, Stop> + Sync),
    ) -> HeatEnd<S, T> {
        let mut results = self.on_threads(stack_size, &|position| {
            let share = self.competing.read();
            let fixpoints = compete(&self.lanes[position])?;
            if !self.decide(Some(position)) {
                return Err(Stop::Cancelled);
            }
            // The winner waits until the losers have given back their memory.
            drop(share);
            drop(self.competing.write());
            finish(fixpoints)
        });
        if let Some(&Some(winner)) = self.winner.get() {
            return HeatEnd::Won(results.swap_remove(winner));
        }
        let mut stops: Vec<_> = self.lanes.iter().zip(results).collect();
        stops.sort_by_key(|(lane, _)| Reverse(lane.progress.current().map(|at| at.rank())));
        let stops = stops.into_iter().filter_map(|(lane, it)| Some((lane.strategy, it.err()?)));
        HeatEnd::Stopped(stops.collect())
    }

    /// The result of each lane. One that never started counts as cancelled.
    fn on_threads<T: Send>(
        &self,
        stack_size: usize,
        run_lane: &(impl Fn(usize) -> Result<T, Stop> + Sync),
    ) -> Vec<Result<T, Stop>> {
        let mut results: Vec<_> = self.lanes.iter().map(|_| Err(Stop::Cancelled)).collect();
        let (report, reports) = mpsc::channel();
        thread::scope(|scope| {
            for position in 0..self.lanes.len() {
                if position == EARLY_LANES
                    && let Ok((ended, result)) = reports.recv_timeout(HEAD_START)
                {
                    results[ended] = result;
                }
                if self.winner.get().is_some() {
                    break;
                }
                let report = report.clone();
                let work = move || drop(report.send((position, run_lane(position))));
                match machine::thread(stack_size)
                    .and_then(|thread| thread.spawn_scoped(scope, work))
                {
                    Ok(_) => {}
                    Err(_) if self.lanes.len() == 1 => results[position] = run_lane(position),
                    Err(_) => self.call_off(),
                }
            }
            drop(report);
            loop {
                match reports.recv_timeout(TIME_BETWEEN_LOOKS) {
                    Ok((ended, result)) => results[ended] = result,
                    Err(RecvTimeoutError::Timeout) => {}
                    Err(RecvTimeoutError::Disconnected) => break,
                }
                if self.is_crowded() || self.turn.is_some_and(|it| self.started.elapsed() > it) {
                    self.call_off();
                }
            }
        });
        results
    }

    fn is_crowded(&self) -> bool {
        self.lanes.len() > 1 && self.memory.refusals() > self.refusals_before
    }

    /// Stops every lane, unless one has won already.
    fn call_off(&self) {
        self.decide(None);
    }

    /// Makes a lane the winner, or none, and stops the others. It is false if it comes too late.
    fn decide(&self, winner: Option<usize>) -> bool {
        let is_first = self.winner.set(winner).is_ok();
        if is_first {
            let losers = self.lanes.iter().enumerate().filter(|&(at, _)| Some(at) != winner);
            losers.for_each(|(_, lane)| lane.budget.deadline.cancel());
        }
        is_first
    }
}
