//! Whether a set lies in another, or does so after one move.
//!
//! Most firings in a fixpoint add nothing. This test tells so while building next to no nodes, and
//! ends at the first exception.

use rustc_hash::FxHashMap;

use super::cache::{CacheKey, Kind, Operation};
use super::node::{Id, Level};
use super::store::{Pending, Store};
use crate::budget::Stop;

/// What one firing does on one level, and what it goes on to do further down.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct FiringEffect {
    level: Level,
    needs: u32,
    leaves: u32,
    then: Effects,
}

/// A list of effects from the top down. Moves that end alike share the end, and its cache entries.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Effects(u32);

impl Effects {
    const NONE: Self = Self(0);
}

/// What `Effects::NONE` stands for.
const NO_EFFECT: FiringEffect =
    FiringEffect { level: Level::LEAF, needs: 0, leaves: 0, then: Effects::NONE };

/// The lists of effects of all moves. An [`Effects`] is the position of its first one.
pub struct EffectTable {
    effects: Vec<FiringEffect>,
    known: FxHashMap<FiringEffect, Effects>,
}

impl Default for EffectTable {
    fn default() -> Self {
        Self { effects: vec![NO_EFFECT], known: FxHashMap::default() }
    }
}

impl EffectTable {
    pub fn of_move(
        &mut self,
        source: Level,
        destination: Level,
        observed: Option<Level>,
    ) -> Effects {
        let mut levels: Vec<Level> = observed.into_iter().chain([source, destination]).collect();
        levels.sort_unstable();
        levels.dedup();
        levels.iter().rev().fold(Effects::NONE, |then, &level| {
            let watched = u32::from(observed == Some(level));
            let needs = watched + u32::from(level == source);
            let leaves = watched + u32::from(level == destination);
            let effect = FiringEffect { level, needs, leaves, then };
            *self.known.entry(effect).or_insert_with(|| {
                self.effects.push(effect);
                Effects(self.effects.len() as u32 - 1)
            })
        })
    }

    /// Whether the effects take every point of `from` that allows them into `into`.
    pub fn lead_into(
        &self,
        store: &mut Store,
        effects: Effects,
        from: Id,
        into: Id,
    ) -> Result<bool, Stop> {
        store.lands_inside(&self.effects, effects, from, into)
    }
}

impl Store {
    pub fn is_subset(&mut self, a: Id, b: Id) -> Result<bool, Stop> {
        self.lands_inside(&[NO_EFFECT], Effects::NONE, a, b)
    }

    /// See [`EffectTable::lead_into`]. With no effects it is plain inclusion.
    fn lands_inside(
        &mut self,
        table: &[FiringEffect],
        effects: Effects,
        mut from: Id,
        mut into: Id,
    ) -> Result<bool, Stop> {
        let operation = Operation::new(Kind::StaysInside, effects.0);
        let effect = table[effects.0 as usize];
        let base = self.pending.len();
        let inside = loop {
            if from == Id::EMPTY || into == Id::FULL {
                break true;
            }
            if effects == Effects::NONE && (from == into || from == Id::FULL || into == Id::EMPTY) {
                break from == into;
            }
            if let Some(known) = self.recall(operation, from, into) {
                break known == Id::FULL;
            }
            self.meter.tick()?;
            let key = CacheKey { operation, a: from, b: into };
            self.defer(Pending { key, width: 0, low: Id::EMPTY })?;
            let level = self.level(from).min(self.level(into));
            let above_effect =
                if level < effect.level { self.align(from, into, level)? } else { None };
            let Some(both) = above_effect else {
                let from = self.skip(from, effect.level, effect.needs)?;
                let into = self.skip(into, effect.level, effect.leaves)?;
                break self.lands_inside(table, effect.then, from, into)?;
            };
            if !self.lands_inside(table, effects, both.low.0, both.low.1)? {
                break false;
            }
            (from, into) = both.high;
        };
        while let Some(Pending { key, .. }) = self.resume(base) {
            self.cache.put(key, if inside { Id::FULL } else { Id::EMPTY });
        }
        Ok(inside)
    }
}
