//! Limits on a computation: cancellation, time, memory and a fixed amount of work.
//!
//! A limit is an outcome and not a fault: whatever runs into one returns a [`Stop`].

use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

/// Units of work between two looks at the clock and the cancel flags.
const WORK_BETWEEN_POLLS: u64 = 4096;

/// Bytes in the megabyte that flags and messages speak of.
pub const MEGABYTE: usize = 1 << 20;

/// The memory limit when nobody has chosen one and nothing is known of the machine.
pub const DEFAULT_MEGABYTES: usize = 4096;

/// Why a computation ended before it had an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Stop {
    #[error("it was interrupted")]
    Cancelled,
    #[error("the time limit ran out")]
    Time,
    #[error("the memory limit ran out")]
    Memory,
    #[error("the work allowed for it ran out")]
    Work,
    #[error("a count grew too large to represent")]
    Overflow,
}

/// The limits of one job. Clones share everything, so one can cancel or watch another thread.
#[derive(Clone, Debug)]
pub struct Budget {
    /// The last flag is this budget's own; the others belong to the budgets it is a part of.
    cancel_flags: Vec<Arc<AtomicBool>>,
    deadline: Option<Instant>,
    work_left: Option<Arc<AtomicU64>>,
    memory_limit: usize,
    memory_used: Arc<AtomicUsize>,
    stage: Arc<Mutex<String>>,
}

impl Budget {
    #[cfg(test)]
    pub fn unlimited() -> Self {
        Self::new(None, usize::MAX)
    }

    /// A budget whose clock starts now. `memory_limit` is in bytes.
    pub fn new(timeout: Option<Duration>, memory_limit: usize) -> Self {
        Self {
            cancel_flags: vec![Arc::default()],
            deadline: timeout.and_then(|timeout| Instant::now().checked_add(timeout)),
            work_left: None,
            memory_limit,
            memory_used: Arc::default(),
            stage: Arc::default(),
        }
    }

    /// A part of this budget that can be cancelled without cancelling the whole.
    pub fn part(&self) -> Self {
        self.clone().cancelled_by(Arc::default())
    }

    /// Also stops once `flag` is raised, as a signal handler does.
    pub fn cancelled_by(mut self, flag: Arc<AtomicBool>) -> Self {
        self.cancel_flags.push(flag);
        self
    }

    /// Also stops after so many units of work. Unlike time, work is the same on every run.
    pub fn with_work(&self, units: u64) -> Self {
        let work_left = Some(Arc::new(AtomicU64::new(units)));
        Self { work_left, ..self.clone() }
    }

    pub fn cancel(&self) {
        if let Some(own) = self.cancel_flags.last() {
            own.store(true, Relaxed);
        }
    }

    /// Looks at the cancel flags and the clock. A tight loop uses a [`Meter`] instead.
    pub fn poll(&self) -> Result<(), Stop> {
        if self.cancel_flags.iter().any(|flag| flag.load(Relaxed)) {
            Err(Stop::Cancelled)
        } else if self.deadline.is_some_and(|end| Instant::now() >= end) {
            Err(Stop::Time)
        } else {
            Ok(())
        }
    }

    pub fn meter(&self) -> Meter {
        Meter { budget: self.clone(), granted: 0 }
    }

    /// An empty claim on this budget's memory.
    pub fn reservation(&self) -> Reservation {
        Reservation { used: Arc::clone(&self.memory_used), limit: self.memory_limit, bytes: 0 }
    }

    /// Bytes held by all live reservations.
    pub fn memory_used(&self) -> usize {
        self.memory_used.load(Relaxed)
    }

    /// Says what is being computed, for a progress line and for the reason of a stop.
    pub fn set_stage(&self, stage: impl Into<String>) {
        *self.stage.lock().unwrap_or_else(PoisonError::into_inner) = stage.into();
    }

    pub fn stage(&self) -> String {
        self.stage.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }

    fn grant(&self) -> Result<u64, Stop> {
        self.poll()?;
        let Some(left) = &self.work_left else {
            return Ok(WORK_BETWEEN_POLLS);
        };
        left.fetch_update(Relaxed, Relaxed, |left| {
            (left > 0).then(|| left.saturating_sub(WORK_BETWEEN_POLLS))
        })
        .map(|before| before.min(WORK_BETWEEN_POLLS))
        .map_err(|_| Stop::Work)
    }
}

/// Counts the work of one thread, and polls the budget now and then.
///
/// A unit of work is meant to take some tens of nanoseconds.
#[derive(Debug)]
pub struct Meter {
    budget: Budget,
    granted: u64,
}

impl Meter {
    #[inline]
    pub fn tick(&mut self) -> Result<(), Stop> {
        self.spend(1)
    }

    #[inline]
    pub fn spend(&mut self, units: u64) -> Result<(), Stop> {
        while self.granted < units {
            self.granted += self.budget.grant()?;
        }
        self.granted -= units;
        Ok(())
    }

    pub fn budget(&self) -> &Budget {
        &self.budget
    }
}

impl Drop for Meter {
    fn drop(&mut self) {
        if let Some(left) = &self.budget.work_left {
            left.fetch_add(self.granted, Relaxed);
        }
    }
}

/// Memory claimed for one data structure, given back on drop.
#[derive(Debug)]
pub struct Reservation {
    used: Arc<AtomicUsize>,
    limit: usize,
    bytes: usize,
}

impl Reservation {
    /// Changes the claim to `bytes` in all. Call it before allocating.
    pub fn resize(&mut self, bytes: usize) -> Result<(), Stop> {
        let claimed = self.used.fetch_update(Relaxed, Relaxed, |used| {
            let total = (used - self.bytes).checked_add(bytes)?;
            (total <= self.limit || bytes <= self.bytes).then_some(total)
        });
        claimed.map_err(|_| Stop::Memory)?;
        self.bytes = bytes;
        Ok(())
    }
}

impl Drop for Reservation {
    fn drop(&mut self) {
        self.used.fetch_sub(self.bytes, Relaxed);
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
    fn cancelling_reaches_the_parts_but_not_the_whole() {
        let whole = Budget::unlimited();
        let (first, second) = (whole.part(), whole.part());
        first.cancel();
        assert_eq!((first.poll(), second.poll()), (Err(Stop::Cancelled), Ok(())));
        whole.cancel();
        assert_eq!(second.poll(), Err(Stop::Cancelled));
    }

    #[test]
    fn reservations_share_one_limit() {
        let budget = Budget::new(None, 100);
        let (mut first, mut second) = (budget.reservation(), budget.part().reservation());
        assert_eq!(first.resize(60), Ok(()));
        assert_eq!(second.resize(41), Err(Stop::Memory));
        drop(first);
        assert_eq!(second.resize(100), Ok(()));
        assert_eq!(budget.memory_used(), 100);
    }

    #[test]
    fn a_deadline_that_has_passed_stops_the_first_tick() {
        let budget = Budget::new(Some(Duration::ZERO), usize::MAX);
        assert_eq!(budget.meter().tick(), Err(Stop::Time));
    }
}
