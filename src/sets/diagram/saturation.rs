//! The closure under many moves, computed from the deepest level up.
//!
//! A node is closed under the moves that lie wholly on or below its level before its parent looks
//! at it. The sets on the way then stay about as small as the result.

use rustc_hash::FxHashMap;

use super::cache::{Kind, Operation};
use super::chain::Link;
use super::firing::{Firing, Firings};
use super::store::{Id, Store};
use crate::budget::{Reservation, Stop};

type Task = (u32, Id, Id);

pub struct Saturation<'a> {
    firings: &'a Firings,
    /// The moves that share a top level, from the uppermost level down.
    stages: Vec<&'a [Firing]>,
    /// The closure of a set within another, under the moves from some stage on. It is exact, as
    /// losing one of these would cost far more than losing a cache entry.
    closed: FxHashMap<Task, Id>,
    memory: Reservation,
}

impl<'a> Saturation<'a> {
    /// `moves` are sorted by their top level.
    pub fn new(firings: &'a Firings, moves: &'a [Firing], memory: Reservation) -> Self {
        let stages = moves.chunk_by(|a, b| a.top == b.top).collect();
        Self { firings, stages, closed: FxHashMap::default(), memory }
    }

    pub fn run(&mut self, store: &mut Store, id: Id, within: Id) -> Result<Id, Stop> {
        // The entries for `children` would speak of another saturation's moves.
        store.cache.clear();
        self.children(store, 0, id, within)
    }

    /// Closes every node that is reached first on or below the level of this stage.
    fn children(&mut self, store: &mut Store, stage: u32, id: Id, within: Id) -> Result<Id, Stop> {
        let Some(moves) = self.stages.get(stage as usize) else { return Ok(id) };
        if id == Id::EMPTY || id == within {
            return Ok(id);
        }
        let level = store.level(id).min(store.level(within));
        if level >= moves[0].top {
            return self.close(store, stage, id, within);
        }
        let operation = Operation::new(Kind::SaturateChildren, stage);
        if let Some(known) = store.recall(operation, id, within) {
            return Ok(known);
        }
        store.chain(operation, level, (id, within), |store, id, within| {
            Ok(match store.align(id, within, level)? {
                None => Link::Rest(self.children(store, stage, id, within)?),
                Some(both) => Link::Interval {
                    width: both.width,
                    low: self.children(store, stage, both.low.0, both.low.1)?,
                    next: both.high,
                },
            })
        })
    }

    fn close(&mut self, store: &mut Store, stage: u32, id: Id, within: Id) -> Result<Id, Stop> {
        if let Some(&known) = self.closed.get(&(stage, id, within)) {
            return Ok(known);
        }
        let moves = self.stages[stage as usize];
        let mut set = self.children(store, stage + 1, id, within)?;
        let mut idle_in_a_row = 0;
        for firing in moves.iter().cycle() {
            if idle_in_a_row == moves.len() || set == within {
                break;
            }
            store.meter.tick()?;
            idle_in_a_row += 1;
            if within == Id::FULL && self.firings.keeps(store, set, firing)? {
                continue;
            }
            let image = store.image(set, firing)?;
            let image = store.intersection(image, within)?;
            let grown = store.union(set, image)?;
            if grown != set {
                set = self.children(store, stage + 1, grown, within)?;
                idle_in_a_row = usize::from(set == grown);
            }
        }
        self.remember((stage, id, within), set)?;
        self.remember((stage, set, within), set)?;
        Ok(set)
    }

    fn remember(&mut self, task: Task, closure: Id) -> Result<(), Stop> {
        if self.closed.len() == self.closed.capacity() {
            // While it doubles, the old table and the new one both exist.
            self.memory.resize(3 * self.closed.capacity() * (size_of::<(Task, Id)>() + 3))?;
        }
        self.closed.insert(task, closure);
        Ok(())
    }
}
