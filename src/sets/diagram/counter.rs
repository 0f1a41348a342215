//! Operations that change one counter.

use super::cache::{Kind, Operation};
use super::chain::Link;
use super::node::{Id, Level};
use super::store::Store;
use crate::budget::Stop;

impl Store {
    pub fn add(&mut self, id: Id, level: Level, amount: u32) -> Result<Id, Stop> {
        let key = (Operation::on(Kind::Add, level), Id(amount));
        self.change_from(level, key, id, &|store, id| store.make(level, amount, Id::EMPTY, id))
    }

    pub fn remove(&mut self, id: Id, level: Level, amount: u32) -> Result<Id, Stop> {
        if self.level(id) > level {
            return Ok(id);
        }
        let key = (Operation::on(Kind::Remove, level), Id(amount));
        self.change_from(level, key, id, &|store, id| store.skip(id, level, amount))
    }

    /// Adds any amount, or none, to one counter.
    pub fn raise_freely(&mut self, id: Id, level: Level) -> Result<Id, Stop> {
        let operation = Operation::on(Kind::RaiseFreely, level);
        self.change_from(level, (operation, Id::EMPTY), id, &|store, id| {
            store.chain(operation, level, (id, Id::EMPTY), |store, id, below| {
                let node = store.node(id);
                let low = store.union(below, store.first_child(id, level))?;
                Ok(if node.level == level {
                    Link::Interval { width: node.width, low, next: (node.high, low) }
                } else {
                    Link::Rest(low)
                })
            })
        })
    }

    pub fn forget(&mut self, id: Id, level: Level) -> Result<Id, Stop> {
        self.change_from(
            level,
            (Operation::on(Kind::Forget, level), Id::EMPTY),
            id,
            &|store, id| {
                let (mut rest, mut all) = (id, Id::EMPTY);
                while store.level(rest) == level {
                    store.meter.tick()?;
                    all = store.union(all, store.node(rest).low)?;
                    rest = store.node(rest).high;
                }
                store.union(all, rest)
            },
        )
    }
}
