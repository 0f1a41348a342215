//! Results of recent operations. An entry may be overwritten at any time.

use std::ops::Range;

use super::node::{Id, Level, mix, pair};
use crate::budget::{Reservation, Stop};

/// What was computed: a kind of operation, and a number that the kind gives a meaning.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Operation(u32);

/// The kinds of operation whose results are cached.
#[derive(Clone, Copy, Debug)]
pub enum Kind {
    Union = 1,
    Intersection,
    Difference,
    Add,
    Remove,
    RaiseFreely,
    Forget,
    Pour,
    StaysInside,
    SaturateChildren,
}

impl Operation {
    const KIND_BITS: u32 = 4;
    const NUMBERS: u32 = 1 << (32 - Self::KIND_BITS);

    pub const fn new(kind: Kind, number: u32) -> Self {
        Self(number << Self::KIND_BITS | kind as u32)
    }

    pub const fn on(kind: Kind, level: Level) -> Self {
        Self::new(kind, level.0)
    }
}

/// An operation with its operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CacheKey {
    pub operation: Operation,
    pub a: Id,
    pub b: Id,
}

type Entry = (CacheKey, Id);

const VACANT: Entry = (CacheKey { operation: Operation(0), a: Id::EMPTY, b: Id::EMPTY }, Id::EMPTY);
const FIRST_SIZE: usize = 1 << 10;
const LARGEST_SIZE: usize = 1 << 23;

/// A table of recent results, with one entry in each slot. It keeps the recursion of an operation
/// from meeting the same nodes again and again.
pub struct Cache {
    /// The length is a power of two.
    entries: Vec<Entry>,
    writes_since_growth: usize,
    next_number: u32,
    memory: Reservation,
}

impl Cache {
    pub fn new(memory: Reservation) -> Self {
        Self { entries: vec![VACANT; FIRST_SIZE], writes_since_growth: 0, next_number: 0, memory }
    }

    #[inline]
    pub fn get(&self, key: CacheKey) -> Option<Id> {
        let (found, result) = self.entries[self.slot(key)];
        (found == key).then_some(result)
    }

    #[inline]
    pub fn put(&mut self, key: CacheKey, result: Id) {
        // It grows with the misses: a cache that thrashes makes the recursion exponential.
        self.writes_since_growth += 1;
        if self.writes_since_growth > 2 * self.entries.len() {
            self.grow();
        }
        let slot = self.slot(key);
        self.entries[slot] = (key, result);
    }

    /// Numbers for operations that mean something else on each call, which no entry has yet.
    pub fn fresh_numbers(&mut self, count: u32) -> Range<u32> {
        if Operation::NUMBERS - self.next_number < count {
            self.clear();
        }
        self.next_number += count;
        self.next_number - count..self.next_number
    }

    pub fn clear(&mut self) {
        self.next_number = 0;
        self.entries.fill(VACANT);
        self.writes_since_growth = 0;
    }

    /// Resizes the claim of something that cannot do without memory. If the pool is full, the cache
    /// gives up half of its entries at a time, as long as it keeps one for every other node.
    pub fn give_way_to(
        &mut self,
        claim: &mut Reservation,
        bytes: usize,
        nodes: usize,
    ) -> Result<(), Stop> {
        while claim.resize(bytes).is_err() {
            let half = self.entries.len() / 2;
            if half < FIRST_SIZE.max(nodes / 2) {
                return Err(Stop::Memory);
            }
            // The entries of the lower half keep their slots.
            self.entries.truncate(half);
            self.entries.shrink_to_fit();
            self.memory.resize(half * size_of::<Entry>())?;
        }
        Ok(())
    }

    #[inline]
    fn slot(&self, key: CacheKey) -> usize {
        mix(pair(key.a.0, key.b.0), u64::from(key.operation.0)) as usize & (self.entries.len() - 1)
    }

    #[cold]
    fn grow(&mut self) {
        self.writes_since_growth = 0;
        let size = self.entries.len();
        if size < LARGEST_SIZE && self.memory.resize(2 * size * size_of::<Entry>()).is_ok() {
            // An entry's new slot is its old one or that one's copy in the upper half.
            self.entries.extend_from_within(..);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::budget::MemoryPool;

    #[test]
    fn a_cache_that_has_filled_the_pool_gives_way_to_nodes() {
        let room = 16 * FIRST_SIZE * size_of::<Entry>();
        let pool = MemoryPool::new(room);
        let (mut cache, mut nodes) = (Cache::new(pool.reservation()), pool.reservation());
        let key = |id| CacheKey { operation: Operation::new(Kind::Union, 0), a: Id(id), b: Id(0) };
        (0..100_000).for_each(|id| cache.put(key(id), Id(id + 1)));
        assert_eq!(pool.used(), room);

        assert_eq!(cache.give_way_to(&mut nodes, room * 3 / 4, 100), Ok(()));
        let kept: Vec<_> = (0..100_000).filter_map(|id| Some((id, cache.get(key(id))?))).collect();
        assert!(!kept.is_empty() && kept.iter().all(|&(id, result)| result == Id(id + 1)));
        assert_eq!(cache.give_way_to(&mut nodes, room, 100), Err(Stop::Memory));
    }
}
