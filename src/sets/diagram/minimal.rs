//! Counting the minimal members of a diagram without listing them.

use rustc_hash::FxHashMap;

use super::node::Id;
use super::store::Store;
use crate::budget::{Reservation, Stop};
use crate::sets::MinimalMembers;

/// What one entry of the table takes, with the room that a hash table keeps free.
const ENTRY_BYTES: usize = 2 * size_of::<((Id, Id), MinimalMembers)>();

/// The minimal members of sets outside other sets, as far as they have been counted.
pub struct Census {
    known: FxHashMap<(Id, Id), MinimalMembers>,
    memory: Reservation,
}

impl Census {
    pub fn new(memory: Reservation) -> Self {
        Self { known: FxHashMap::default(), memory }
    }

    /// The minimal members of `set` that are not in `excluded`.
    ///
    /// On each level such a member has the least count of an interval, and the rest of it lies in
    /// the child of no earlier interval. So those children are excluded on the way along the level.
    pub fn count(
        &mut self,
        store: &mut Store,
        mut set: Id,
        mut excluded: Id,
    ) -> Result<MinimalMembers, Stop> {
        let mut passed = Vec::new();
        let mut found = loop {
            store.meter.tick()?;
            // On a level that the set does not test, only a count of zero is minimal.
            while store.level(excluded) < store.level(set) {
                excluded = store.node(excluded).low;
            }
            if set == Id::EMPTY || excluded == Id::FULL {
                break MinimalMembers::default();
            }
            if set == Id::FULL {
                break MinimalMembers::one(0);
            }
            if let Some(&known) = self.known.get(&(set, excluded)) {
                break known;
            }
            let node = store.node(set);
            let below = self.count(store, node.low, store.first_child(excluded, node.level))?;
            passed.push(((set, excluded), below, node.width));
            let later = store.skip(excluded, node.level, node.width)?;
            (set, excluded) = (node.high, store.union(later, node.low)?);
        };
        self.memory.resize((self.known.len() + passed.len()) * ENTRY_BYTES)?;
        for (key, below, width) in passed.into_iter().rev() {
            found = below.and(found.raised(width.into()));
            self.known.insert(key, found);
        }
        Ok(found)
    }
}
