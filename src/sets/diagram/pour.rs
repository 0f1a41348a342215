//! Moving any amount from one counter to another: the heart of accelerated firing.

use super::cache::{Key, Operation};
use super::chain::{Link, Pending};
use super::store::{Id, Level, Store};
use crate::budget::Stop;

#[derive(Clone, Copy, Debug)]
pub struct Pour {
    pub source: Level,
    pub destination: Level,
    /// Stands for these two levels in the cache.
    pub operation: Operation,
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
            let key = Key { operation, a: id, b: Id::EMPTY };
            self.defer(Pending { key, width: node.width, low: node.low })?;
            id = node.high;
            if let Some(known) = self.recall(operation, id, Id::EMPTY) {
                break known;
            }
        };
        while let Some(Pending { key, mut width, low }) = self.resume(base) {
            while width > 0 {
                self.meter.tick()?;
                let above = self.first_child(result, source);
                let arrived = self.add(above, destination, 1)?;
                let here = self.union(low, arrived)?;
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
        self.chain(operation, destination, (id, Id::EMPTY), |store, id, carried| {
            let node = store.node(id);
            let low = store.union(store.first_child(id, destination), carried)?;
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
