//! The closure under many moves, computed from the deepest level up.
//!
//! A node is closed under the moves that lie wholly on or below its level before its parent looks
//! at it. Where moves are local, the sets on the way stay about as small as the result.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::cache::{Kind, Operation};
use super::chain::Link;
use super::firing::{Firing, Firings};
use super::node::Id;
use super::store::Store;
use crate::budget::{Reservation, Stop};

/// An entry of `MovesOfLevel::closed`, in a table that may have just doubled.
const BYTES_PER_CLOSURE: usize = 21;
const CLOSURES_BETWEEN_CLAIMS: usize = 1024;

/// The moves that share a top level. Saturation has one stage for each such group.
struct MovesOfLevel<'a> {
    moves: &'a [Firing],
    /// Stands for [`Saturation::children`] at this stage in the cache.
    operation: Operation,
    /// The closure of a node under this stage and the later ones. It is exact, as losing one of
    /// these would cost far more than losing a cache entry.
    closed: FxHashMap<Id, Id>,
}

/// One closure in progress.
struct Saturation<'a> {
    firings: &'a Firings,
    /// From the uppermost level down.
    stages: Vec<MovesOfLevel<'a>>,
    closures: usize,
    memory: Reservation,
}

/// All that any sequence of `moves` reaches from the set `id`.
pub fn saturate(
    store: &mut Store,
    firings: &Firings,
    moves: &mut [Firing],
    id: Id,
) -> Result<Id, Stop> {
    // Far-reaching moves go first: they are often short cuts for many steps of the near ones.
    moves.sort_by_key(|by| (by.top, Reverse(by.pour.source.max(by.pour.destination))));
    let by_top: Vec<_> = moves.chunk_by(|a, b| a.top == b.top).collect();
    let numbers = store.cache.fresh_numbers(by_top.len() as u32);
    let stages = by_top.into_iter().zip(numbers).map(|(moves, number)| MovesOfLevel {
        moves,
        operation: Operation::new(Kind::SaturateChildren, number),
        closed: FxHashMap::default(),
    });
    let memory = store.meter.budget().reservation();
    Saturation { firings, stages: stages.collect(), closures: 0, memory }.children(store, 0, id)
}

impl Saturation<'_> {
    /// Closes every node that is reached first on or below the level of this stage.
    fn children(&mut self, store: &mut Store, stage: usize, id: Id) -> Result<Id, Stop> {
        let Some(&MovesOfLevel { moves, operation, .. }) = self.stages.get(stage) else {
            return Ok(id);
        };
        if id.is_leaf() {
            return Ok(id);
        }
        let level = store.level(id);
        if level >= moves[0].top {
            return self.close(store, stage, id);
        }
        if let Some(known) = store.recall(operation, id, Id::EMPTY) {
            return Ok(known);
        }
        store.chain(operation, level, (id, Id::EMPTY), |store, id, _| {
            let node = store.node(id);
            Ok(if node.level == level {
                let low = self.children(store, stage, node.low)?;
                Link::Interval { width: node.width, low, next: (node.high, Id::EMPTY) }
            } else {
                Link::Rest(self.children(store, stage, id)?)
            })
        })
    }

    /// The closure of a node on or below the level of a stage, under that stage and the later ones.
    fn close(&mut self, store: &mut Store, stage: usize, id: Id) -> Result<Id, Stop> {
        if let Some(&known) = self.stages[stage].closed.get(&id) {
            return Ok(known);
        }
        let moves = self.stages[stage].moves;
        let mut set = self.children(store, stage + 1, id)?;
        loop {
            let mut growths = 0_usize;
            for firing in moves {
                let grown = self.firings.fire(store, set, firing)?;
                if grown != set {
                    // Closing the children after every growth would repeat the later stages for
                    // each move of this one. Never closing them lets the sets grow ragged.
                    growths += 1;
                    set = if growths.is_power_of_two() {
                        self.children(store, stage + 1, grown)?
                    } else {
                        grown
                    };
                }
            }
            if growths == 0 {
                break;
            }
            set = self.children(store, stage + 1, set)?;
        }
        if self.closures.is_multiple_of(CLOSURES_BETWEEN_CLAIMS) {
            let (bytes, nodes) = (2 * self.closures * BYTES_PER_CLOSURE, store.len());
            store.cache.give_way_to(&mut self.memory, bytes, nodes)?;
        }
        self.closures += 1;
        self.stages[stage].closed.extend([(id, set), (set, set)]);
        Ok(set)
    }
}
