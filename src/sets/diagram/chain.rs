//! The walk along one level's intervals that most operations share.
//!
//! It loops instead of recursing, so that the stack grows with the number of levels alone.

use super::cache::{CacheKey, Operation};
use super::node::{Id, Level};
use super::store::{Pending, Store};
use crate::budget::Stop;

/// The list of pending intervals grows by at least so many.
const FEWEST_PENDING: usize = 256;

/// What an operation makes of its operands, seen from one level.
pub enum Link {
    /// This is the result for all remaining counts.
    Rest(Id),
    /// The result starts with this interval, and goes on with the operation on `next`.
    Interval { width: u32, low: Id, next: (Id, Id) },
}

/// The first stretch of counts on which neither of two nodes changes its child.
pub struct Aligned {
    pub width: u32,
    pub low: (Id, Id),
    pub high: (Id, Id),
}

impl Store {
    /// Builds a node on `level` interval by interval, remembering the result for each remainder.
    #[inline]
    pub fn chain(
        &mut self,
        operation: Operation,
        level: Level,
        (mut a, mut b): (Id, Id),
        mut link: impl FnMut(&mut Self, Id, Id) -> Result<Link, Stop>,
    ) -> Result<Id, Stop> {
        let base = self.pending.len();
        let mut result = loop {
            self.meter.tick()?;
            match link(self, a, b)? {
                Link::Rest(rest) => break rest,
                Link::Interval { width, low, next } => {
                    self.defer(Pending { key: CacheKey { operation, a, b }, width, low })?;
                    (a, b) = next;
                }
            }
            if let Some(known) = self.recall(operation, a, b) {
                break known;
            }
        };
        while let Some(Pending { key, width, low }) = self.resume(base) {
            self.meter.tick()?;
            result = self.make(level, width, low, result)?;
            self.cache.put(key, result);
        }
        Ok(result)
    }

    /// Applies `change` to every node that is reached first on or below `level`.
    ///
    /// The operation and the parameter together must determine the change.
    pub fn change_from(
        &mut self,
        level: Level,
        (operation, parameter): (Operation, Id),
        id: Id,
        change: &impl Fn(&mut Self, Id) -> Result<Id, Stop>,
    ) -> Result<Id, Stop> {
        if id == Id::EMPTY {
            return Ok(id);
        }
        if let Some(known) = self.recall(operation, id, parameter) {
            return Ok(known);
        }
        let above = self.level(id);
        if above >= level {
            self.meter.tick()?;
            let result = change(self, id)?;
            self.cache.put(CacheKey { operation, a: id, b: parameter }, result);
            return Ok(result);
        }
        self.chain(operation, above, (id, parameter), |store, id, _| {
            let node = store.node(id);
            let mut changed = |id| store.change_from(level, (operation, parameter), id, change);
            Ok(if node.level == above {
                let next = (node.high, parameter);
                Link::Interval { width: node.width, low: changed(node.low)?, next }
            } else {
                Link::Rest(changed(id)?)
            })
        })
    }

    /// Splits two nodes on `level`, unless both lie below it.
    #[inline]
    pub fn align(&mut self, a: Id, b: Id, level: Level) -> Result<Option<Aligned>, Stop> {
        let (x, y) = (self.node(a), self.node(b));
        let (width, low, high) = match (x.level == level, y.level == level) {
            (false, false) => return Ok(None),
            (true, false) => (x.width, (x.low, b), (x.high, b)),
            (false, true) => (y.width, (a, y.low), (a, y.high)),
            (true, true) if x.width == y.width => (x.width, (x.low, y.low), (x.high, y.high)),
            (true, true) => {
                let width = x.width.min(y.width);
                (width, (x.low, y.low), (self.skip(a, level, width)?, self.skip(b, level, width)?))
            }
        };
        Ok(Some(Aligned { width, low, high }))
    }

    #[inline]
    pub fn defer(&mut self, pending: Pending) -> Result<(), Stop> {
        if self.pending.len() == self.pending.capacity() {
            self.grow_pending()?;
        }
        self.pending.push(pending);
        Ok(())
    }

    #[cold]
    fn grow_pending(&mut self) -> Result<(), Stop> {
        let more = (self.pending.len() / 4).max(FEWEST_PENDING);
        let (bytes, nodes) = ((self.pending.len() + more) * size_of::<Pending>(), self.len());
        self.cache.give_way_to(&mut self.pending_memory, bytes, nodes)?;
        self.pending.try_reserve_exact(more).map_err(|_| Stop::Memory)
    }

    /// The interval deferred last, while more than `base` are pending.
    #[inline]
    pub fn resume(&mut self, base: usize) -> Option<Pending> {
        if self.pending.len() > base { self.pending.pop() } else { None }
    }
}
