//! What a computation may spend, and how it tells what it is doing.
//!
//! There are three separate things. A [`Deadline`] says when to give up, and each call may have its
//! own. A [`MemoryPool`] outlives the calls, since sets do. A [`Progress`] slot limits nothing.
//! A limit is an outcome and not a fault: whatever runs into one returns a [`Stop`].

pub mod cost;
mod deadline;
mod memory;
mod progress;

use std::time::Duration;

use crate::machine::{self, OutOfMemory};
pub use crate::machine::{DEFAULT_MEGABYTES, MEGABYTE};
pub use deadline::Deadline;
pub use memory::{MemoryPool, Reservation};
pub use progress::Progress;

/// Why a computation ended before it had an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Stop {
    #[error("it was interrupted")]
    Cancelled,
    #[error("the time limit ran out")]
    Time,
    #[error("{}", memory_ran_out())]
    Memory,
    #[error("the work allowed for it ran out")]
    Work,
    #[error("a count grew too large to represent")]
    Overflow,
    #[error("the system refused to start a thread")]
    Threads,
}

/// Names the system's limit where that is the cause, and not the user's.
fn memory_ran_out() -> String {
    match machine::binding_limit() {
        Some(limit) => OutOfMemory(limit).to_string(),
        None => "the memory limit ran out".into(),
    }
}

/// A deadline and a memory pool, paired because most computations need both.
#[derive(Clone, Debug)]
pub struct Budget {
    pub deadline: Deadline,
    pub memory: MemoryPool,
}

impl Budget {
    /// A budget whose clock starts now. `memory_limit` is in bytes.
    pub fn new(timeout: Option<Duration>, memory_limit: usize) -> Self {
        Self { deadline: Deadline::after(timeout), memory: MemoryPool::new(memory_limit) }
    }

    #[cfg(test)]
    pub fn unlimited() -> Self {
        Self::new(None, usize::MAX)
    }

    /// The same memory pool under another deadline.
    pub fn until(&self, deadline: Deadline) -> Self {
        Self { deadline, memory: self.memory.clone() }
    }

    /// See [`Deadline::with_work`].
    pub fn with_work(&self, units: u64) -> Self {
        self.until(self.deadline.with_work(units))
    }

    pub fn meter(&self) -> Meter {
        Meter { budget: self.clone(), granted: 0 }
    }

    /// An empty claim on this budget's memory.
    pub fn reservation(&self) -> Reservation {
        self.memory.reservation()
    }
}

/// The work counter of one thread. It looks at the deadline only now and then, so that a tight
/// loop can afford to call it.
#[derive(Debug)]
pub struct Meter {
    budget: Budget,
    /// The units that may be spent before the next look at the deadline.
    granted: u64,
}

impl Meter {
    /// Spends one unit of work. See [`cost`] for what a unit is.
    #[inline]
    pub fn tick(&mut self) -> Result<(), Stop> {
        self.spend(1)
    }

    #[inline]
    pub fn spend(&mut self, units: u64) -> Result<(), Stop> {
        while self.granted < units {
            self.granted += self.budget.deadline.grant_work()?;
        }
        self.granted -= units;
        Ok(())
    }

    pub fn budget(&self) -> &Budget {
        &self.budget
    }

    /// Counts later work against another deadline. The memory pool stays.
    pub fn set_deadline(&mut self, deadline: Deadline) {
        *self = self.budget.until(deadline).meter();
    }
}

impl Drop for Meter {
    fn drop(&mut self) {
        self.budget.deadline.refund_work(self.granted);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_work_limit_is_exact_across_meters() {
        let budget = Budget::unlimited().with_work(10_000);
        assert_eq!(budget.meter().spend(1), Ok(()));
        let mut meter = budget.meter();
        assert_eq!(meter.spend(9_999), Ok(()));
        assert_eq!(meter.tick(), Err(Stop::Work));
    }

    #[test]
    fn a_deadline_that_has_passed_stops_the_first_tick() {
        let budget = Budget::new(Some(Duration::ZERO), usize::MAX);
        assert_eq!(budget.meter().tick(), Err(Stop::Time));
    }

    #[test]
    fn a_new_deadline_brings_no_new_memory() {
        let mut meter = Budget::new(None, 100).meter();
        let mut held = meter.budget().reservation();
        assert_eq!(held.resize(100), Ok(()));
        meter.set_deadline(Deadline::after(None));
        assert_eq!(meter.budget().reservation().resize(1), Err(Stop::Memory));
    }
}
