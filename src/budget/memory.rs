//! How much memory the large data structures may hold together.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::Stop;
use crate::machine;

/// A number of bytes that data structures share. Each claims its part before it allocates, so that
/// running out is a [`Stop`] and not an abort. A clone is the same pool.
#[derive(Clone, Debug)]
pub struct MemoryPool {
    limit: usize,
    used: Arc<AtomicUsize>,
    refusals: Arc<AtomicUsize>,
}

impl MemoryPool {
    pub fn new(bytes: usize) -> Self {
        Self { limit: bytes, used: Arc::default(), refusals: Arc::default() }
    }

    /// An empty claim.
    pub fn reservation(&self) -> Reservation {
        Reservation { pool: self.clone(), bytes: 0, most_bytes: 0 }
    }

    /// Bytes held by all live reservations.
    pub fn used(&self) -> usize {
        self.used.load(Relaxed)
    }

    /// How many claims have been refused. A cache that may not grow carries on without a [`Stop`],
    /// only slowly, so this is the one sign that computations are crowding each other.
    pub fn refusals(&self) -> usize {
        self.refusals.load(Relaxed)
    }
}

/// Memory claimed for one data structure, given back on drop.
#[derive(Debug)]
pub struct Reservation {
    pool: MemoryPool,
    bytes: usize,
    /// The largest claim so far. The system is asked only about more than that, since asking is
    /// slow and a claim may go up and down in a tight loop.
    most_bytes: usize,
}

impl Reservation {
    /// Changes the claim to `bytes` in all. Call it before allocating.
    pub fn resize(&mut self, bytes: usize) -> Result<(), Stop> {
        let is_too_much_for_the_system = self.most_bytes < bytes
            && bytes <= self.pool.limit
            && machine::ensure_room(bytes - self.most_bytes).is_err();
        let claimed = self.pool.used.fetch_update(Relaxed, Relaxed, |used| {
            let total = (used - self.bytes).checked_add(bytes)?;
            let fits = total <= self.pool.limit && !is_too_much_for_the_system;
            (fits || bytes <= self.bytes).then_some(total)
        });
        if claimed.is_err() {
            self.pool.refusals.fetch_add(1, Relaxed);
            return Err(Stop::Memory);
        }
        (self.bytes, self.most_bytes) = (bytes, bytes.max(self.most_bytes));
        Ok(())
    }
}

impl Drop for Reservation {
    fn drop(&mut self) {
        self.pool.used.fetch_sub(self.bytes, Relaxed);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reservations_share_one_limit() {
        let pool = MemoryPool::new(100);
        let (mut first, mut second) = (pool.reservation(), pool.clone().reservation());
        assert_eq!(first.resize(60), Ok(()));
        assert_eq!(second.resize(41), Err(Stop::Memory));
        drop(first);
        assert_eq!(second.resize(100), Ok(()));
        assert_eq!(pool.used(), 100);
    }
}
