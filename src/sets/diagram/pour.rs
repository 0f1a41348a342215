//! Moving any amount from one counter to another: the heart of accelerated firing.

use super::cache::{CacheKey, Operation};
use super::chain::Link;
use super::node::{Id, Level};
use super::store::{Pending, Store};
use crate::budget::Stop;

/// The two levels between which any amount may move.
#[derive(Clone, Copy, Debug)]
pub struct Pour {
    pub source: Level,
    pub destination: Level,
    /// Stands for these two levels in the cache.
    pub operation: Operation,
}

/// The union made for the neighbouring count.
struct Last {
    child: Id,
    joined: Id,
}

impl Last {
    const NONE: Self = Self { child: Id::EMPTY, joined: Id::EMPTY };

    /// The union of a child with what was poured onto it.
    ///
    /// Along an interval the child stays and the poured set drifts away from it, so each count
    /// would meet new pairs of nodes. The last result holds the child too, and is only one step
    /// from the poured set: if it lies inside that, so does the child.
    fn join(&mut self, store: &mut Store, child: Id, poured: Id) -> Result<Id, Stop> {
        let is_absorbed =
            child == Id::EMPTY || child == self.child && store.is_subset(self.joined, poured)?;
        *self =
            Self { child, joined: if is_absorbed { poured } else { store.union(child, poured)? } };
        Ok(self.joined)
    }
}

impl Store {
    /// The set, and all that results from moving any amount from the source to the destination.
    pub fn pour(&mut self, id: Id, pour: Pour) -> Result<Id, Stop> {
        let top = pour.source.min(pour.destination);
        self.change_from(top, (pour.operation, Id::EMPTY), id, &|store, id| {
            if top == pour.source { store.pour_down(id, pour) } else { store.pour_up(id, pour) }
        })
    }

    /// With the source above: what stands at count v also stands at v - 1, with one more in the
    /// destination. So the result is built from the last interval back to the first.
    fn pour_down(&mut self, mut id: Id, pour: Pour) -> Result<Id, Stop> {
        let Pour { source, destination, operation } = pour;
        let base = self.pending.len();
        let mut result = loop {
            self.meter.tick()?;
            let node = self.node(id);
            if node.level != source {
                break self.raise_freely(id, destination)?;
            }
            let key = CacheKey { operation, a: id, b: Id::EMPTY };
            self.defer(Pending { key, width: node.width, low: node.low })?;
            id = node.high;
            if let Some(known) = self.recall(operation, id, Id::EMPTY) {
                break known;
            }
        };
        let mut last = Last::NONE;
        while let Some(Pending { key, mut width, low }) = self.resume(base) {
            while width > 0 {
                self.meter.tick()?;
                let above = self.first_child(result, source);
                let arrived = self.add(above, destination, 1)?;
                let here = last.join(self, low, arrived)?;
                let stretch = if here == above { width } else { 1 };
                result = self.make(source, stretch, here, result)?;
                width -= stretch;
            }
            self.cache.put(key, result);
        }
        Ok(result)
    }

    /// With the destination above: what stands at count v also stands at v + 1, with one fewer in
    /// the source. That part is carried from each count to the next.
    fn pour_up(&mut self, id: Id, pour: Pour) -> Result<Id, Stop> {
        let Pour { source, destination, operation } = pour;
        let mut last = Last::NONE;
        self.chain(operation, destination, (id, Id::EMPTY), |store, id, carried| {
            let node = store.node(id);
            let low = last.join(store, store.first_child(id, destination), carried)?;
            let carried_on = store.remove(low, source, 1)?;
            Ok(if carried_on != carried {
                let next = (store.skip(id, destination, 1)?, carried_on);
                Link::Interval { width: 1, low, next }
            } else if node.level == destination {
                Link::Interval { width: node.width, low, next: (node.high, carried) }
            } else {
                Link::Rest(low)
            })
        })
    }
}
