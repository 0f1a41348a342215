//! The threads that compute, and the race between strategies.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc;
use std::thread;
use std::time::{Duration, Instant};

use super::strategy::Strategy;
use crate::budget::{Budget, Stop};
use crate::protocol::Protocol;
use crate::sets::diagram;

/// Most races are over at once, and on two cores a third lane would only slow them.
const EARLY_LANES: usize = 2;
const HEAD_START: Duration = Duration::from_millis(50);

/// Runs `work` on a thread whose stack has room for this protocol's sets, and waits for it.
pub fn on_deep_stack<T: Send>(
    protocol: &Protocol,
    work: impl FnOnce() -> T + Send,
) -> Result<T, Stop> {
    thread::scope(|scope| {
        let worker = deep_thread(protocol).spawn_scoped(scope, work).map_err(|_| Stop::Memory)?;
        Ok(worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    })
}

fn deep_thread(protocol: &Protocol) -> thread::Builder {
    let counters = protocol.states.len() + protocol.inputs.variables.len();
    thread::Builder::new().stack_size(diagram::stack_size(counters))
}

/// One strategy's place in a race.
pub struct Lane<'r> {
    pub strategy: Strategy,
    position: usize,
    budgets: &'r [Budget],
    has_leader: &'r AtomicBool,
}

impl Lane<'_> {
    pub fn budget(&self) -> &Budget {
        &self.budgets[self.position]
    }

    fn wait_for_start(&self) -> Result<(), Stop> {
        let called = Instant::now();
        while self.position >= EARLY_LANES && called.elapsed() < HEAD_START {
            self.budget().poll()?;
            thread::sleep(Duration::from_millis(1));
        }
        Ok(())
    }

    /// Stops the other lanes, unless one of them was first. It is called once the hard part is done.
    pub fn take_lead(&self) {
        if !self.has_leader.swap(true, Ordering::Relaxed) {
            let others = self.budgets.iter().enumerate().filter(|&(at, _)| at != self.position);
            others.for_each(|(_, budget)| budget.cancel());
        }
    }
}

/// Tries each strategy on a thread of its own. The first to finish stops the others, so `attempt`
/// must give the same answer for all of them.
pub fn race<T: Send>(
    protocol: &Protocol,
    strategies: &[Strategy],
    budget: &Budget,
    attempt: impl Fn(&Lane<'_>) -> Result<T, Stop> + Sync,
) -> Result<T, Stop> {
    let budgets: Vec<Budget> = strategies.iter().map(|_| budget.part()).collect();
    let has_leader = AtomicBool::new(false);
    let finishers: Vec<(Strategy, Result<T, Stop>)> = thread::scope(|scope| {
        let (finish, finished) = mpsc::channel();
        for (position, &strategy) in strategies.iter().enumerate() {
            let lane = Lane { strategy, position, budgets: &budgets, has_leader: &has_leader };
            let (finish_line, attempt) = (finish.clone(), &attempt);
            let started = deep_thread(protocol).spawn_scoped(scope, move || {
                let result = lane
                    .wait_for_start()
                    .and_then(|()| attempt(&lane))
                    .inspect(|_| lane.take_lead());
                let _ = finish_line.send((strategy, result));
            });
            if started.is_err() {
                let _ = finish.send((strategy, Err(Stop::Memory)));
            }
        }
        drop(finish);
        finished.iter().collect()
    });
    let mut stops = Vec::new();
    for (strategy, result) in finishers {
        match result {
            Ok(answer) => return Ok(answer),
            Err(Stop::Cancelled) => budget.poll()?,
            Err(stop) => stops.push((strategy, stop)),
        }
    }
    // The last to give up had all the memory to itself; the others may have been crowded out.
    let last = stops.pop().map_or(Stop::Cancelled, |(_, stop)| stop);
    stops.retain(|&(_, stop)| stop == Stop::Memory);
    let crowded_out: Vec<Strategy> = stops.into_iter().map(|(strategy, _)| strategy).collect();
    if crowded_out.is_empty() { Err(last) } else { race(protocol, &crowded_out, budget, attempt) }
}
