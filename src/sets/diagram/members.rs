//! Reading points and minterms off a diagram. Here a point is indexed by level.

use std::num::NonZeroU64;

use rustc_hash::FxHashMap;

use super::node::{Id, Level};
use super::store::Store;
use crate::budget::{Reservation, Stop};
use crate::sets::Interval;

/// For each node, the least sum of any member. It catches up with the store when asked.
pub struct LeastSums {
    sums: Vec<Option<NonZeroU64>>,
    memory: Reservation,
}

impl LeastSums {
    pub fn new(memory: Reservation) -> Self {
        Self { sums: Vec::new(), memory }
    }

    /// To be called when ids have changed.
    pub fn clear(&mut self) {
        self.sums = Vec::new();
        // A smaller claim is always granted.
        let _ = self.memory.resize(0);
    }

    /// The nonzero counts of a member with the least sum, which leans to the upper levels.
    pub fn smallest(&mut self, store: &mut Store, mut id: Id) -> Result<Vec<(Level, u64)>, Stop> {
        self.memory.resize((id.index() + 1).max(self.sums.len()) * size_of::<u64>())?;
        for next in (self.sums.len() as u32..=id.0).map(Id) {
            store.meter.tick()?;
            let sum = match next {
                Id::EMPTY => None,
                Id::FULL => Some(NonZeroU64::MIN),
                _ => {
                    let (low, high) = self.options(store, next);
                    low.into_iter().chain(high).min()
                }
            };
            self.sums.push(sum);
        }
        let mut counts = Vec::new();
        while !id.is_leaf() {
            let node = store.node(id);
            if self.options(store, id).1 == self.sums[id.index()] {
                counts.push((node.level, u64::from(node.width)));
                id = node.high;
            } else {
                id = node.low;
            }
        }
        Ok(counts)
    }

    /// The least sums, plus one, by way of each child. Fewer than 2^32 widths cannot overflow.
    fn options(&self, store: &Store, id: Id) -> (Option<NonZeroU64>, Option<NonZeroU64>) {
        let node = store.node(id);
        let high = self.sums[node.high.index()].map(|sum| sum.saturating_add(node.width.into()));
        (self.sums[node.low.index()], high)
    }
}

impl Store {
    pub fn contains(&self, mut id: Id, count: impl Fn(Level) -> u64) -> bool {
        while !id.is_leaf() {
            id = self.child(id, count(self.level(id)));
        }
        id == Id::FULL
    }

    /// A maximal minterm around a member.
    ///
    /// Each level takes the widest interval whose children all hold the rest of the member, and
    /// hands their intersection down. Later levels only narrow what earlier ones could add.
    pub fn minterm_around(
        &mut self,
        mut id: Id,
        count: impl Fn(Level) -> u64,
    ) -> Result<Vec<(Level, Interval)>, Stop> {
        let mut holds_member = FxHashMap::from_iter([(Id::EMPTY, false), (Id::FULL, true)]);
        let mut bounds = Vec::new();
        while !id.is_leaf() {
            let level = self.level(id);
            let mut widest = (Interval::ANY, Vec::new());
            let (mut rest, mut start) = (Some(id), 0);
            while let Some(here) = rest {
                let (node, child) = (self.node(here), self.first_child(here, level));
                let end = start + u64::from(node.width);
                if self.holds(child, &count, &mut holds_member)? {
                    widest.1.push(child);
                    if self.only_grows(here, level)? {
                        break;
                    }
                } else if start > count(level) {
                    widest.0.most = Some(start - 1);
                    break;
                } else {
                    widest = (Interval::at_least(end), Vec::new());
                }
                (rest, start) = ((node.level == level).then_some(node.high), end);
            }
            bounds.push((level, widest.0));
            id = widest.1.into_iter().try_fold(Id::FULL, |all, one| self.intersection(all, one))?;
        }
        Ok(bounds)
    }

    /// Whether each later child on this level includes the one before, and so adds no condition.
    fn only_grows(&mut self, id: Id, level: Level) -> Result<bool, Stop> {
        let one_further = self.skip(id, level, 1)?;
        self.is_subset(id, one_further)
    }

    fn holds(
        &mut self,
        mut id: Id,
        count: impl Fn(Level) -> u64,
        known: &mut FxHashMap<Id, bool>,
    ) -> Result<bool, Stop> {
        let mut path = Vec::new();
        let holds = loop {
            self.meter.tick()?;
            if let Some(&holds) = known.get(&id) {
                break holds;
            }
            path.push(id);
            id = self.child(id, count(self.level(id)));
        };
        known.extend(path.into_iter().map(|id| (id, holds)));
        Ok(holds)
    }

    /// Where an inner node leads for this count on its level.
    fn child(&self, mut id: Id, mut count: u64) -> Id {
        let level = self.level(id);
        while self.level(id) == level {
            let node = self.node(id);
            let Some(beyond) = count.checked_sub(node.width.into()) else { return node.low };
            (id, count) = (node.high, beyond);
        }
        id
    }
}
