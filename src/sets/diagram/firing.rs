//! Moves in terms of levels: firing one, and telling cheaply that firing it would add nothing.

use rustc_hash::FxHashMap;

use super::cache::{Key, Kind, Operation};
use super::chain::Pending;
use super::pour::Pour;
use super::store::{Id, Level, Store};
use crate::budget::Stop;

/// What one firing does on one level, and what it goes on to do further down.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Effect {
    level: Level,
    needs: u32,
    leaves: u32,
    then: Effects,
}

/// A list of effects from the top down. Moves that end alike share the end, and its cache entries.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Effects(u32);

impl Effects {
    const NONE: Self = Self(0);
}

#[derive(Clone, Copy, Debug)]
pub struct Firing {
    pub pour: Pour,
    pub observed: Option<Level>,
    /// The uppermost level that it reads or writes.
    pub top: Level,
    effects: Effects,
}

/// Numbers the moves of one store, since a cache key has no room for their levels.
pub struct Firings {
    pours: FxHashMap<(Level, Level), Operation>,
    effects: Vec<Effect>,
    known_effects: FxHashMap<Effect, Effects>,
}

impl Firings {
    pub fn new() -> Self {
        let none = Effect { level: Level::LEAF, needs: 0, leaves: 0, then: Effects::NONE };
        Self { pours: FxHashMap::default(), effects: vec![none], known_effects: Default::default() }
    }

    pub fn firing(&mut self, source: Level, destination: Level, observed: Option<Level>) -> Firing {
        let fresh = Operation::new(Kind::Pour, self.pours.len() as u32);
        let operation = *self.pours.entry((source, destination)).or_insert(fresh);
        let mut levels: Vec<Level> = observed.into_iter().chain([source, destination]).collect();
        levels.sort_unstable();
        levels.dedup();
        let effects = levels.iter().rev().fold(Effects::NONE, |then, &level| {
            let watched = u32::from(observed == Some(level));
            let needs = watched + u32::from(level == source);
            let leaves = watched + u32::from(level == destination);
            let effect = Effect { level, needs, leaves, then };
            *self.known_effects.entry(effect).or_insert_with(|| {
                self.effects.push(effect);
                Effects(self.effects.len() as u32 - 1)
            })
        });
        Firing { pour: Pour { source, destination, operation }, observed, top: levels[0], effects }
    }

    /// Whether firing once never leaves the set, so that firing at all adds nothing.
    pub fn keeps(&self, store: &mut Store, id: Id, firing: &Firing) -> Result<bool, Stop> {
        self.lands_inside(store, firing.effects, id, id)
    }

    /// Whether the effects take every point of `from` that allows them into `into`.
    /// Unlike a firing, this builds next to no nodes and ends at the first exception.
    fn lands_inside(
        &self,
        store: &mut Store,
        effects: Effects,
        mut from: Id,
        mut into: Id,
    ) -> Result<bool, Stop> {
        let operation = Operation::new(Kind::StaysInside, effects.0);
        let effect = self.effects[effects.0 as usize];
        let base = store.pending.len();
        let inside = loop {
            if from == Id::EMPTY || into == Id::FULL {
                break true;
            }
            if effects == Effects::NONE && (from == into || from == Id::FULL || into == Id::EMPTY) {
                break from == into;
            }
            if let Some(known) = store.recall(operation, from, into) {
                break known == Id::FULL;
            }
            store.meter.tick()?;
            let key = Key { operation, a: from, b: into };
            store.defer(Pending { key, width: 0, low: Id::EMPTY })?;
            let level = store.level(from).min(store.level(into));
            let above_effect =
                if level < effect.level { store.align(from, into, level)? } else { None };
            let Some(both) = above_effect else {
                let from = store.skip(from, effect.level, effect.needs)?;
                let into = store.skip(into, effect.level, effect.leaves)?;
                break self.lands_inside(store, effect.then, from, into)?;
            };
            if !self.lands_inside(store, effects, both.low.0, both.low.1)? {
                break false;
            }
            (from, into) = both.high;
        };
        while let Some(Pending { key, .. }) = store.resume(base) {
            store.cache.put(key, if inside { Id::FULL } else { Id::EMPTY });
        }
        Ok(inside)
    }
}

impl Store {
    /// All that repeating the move reaches from the set, and perhaps some of the set itself.
    ///
    /// A move fires k times in a row exactly when the observed counter is positive besides the k
    /// that move. For an observer in the source that is a condition on the result.
    pub fn image(&mut self, id: Id, firing: &Firing) -> Result<Id, Stop> {
        let Some(observed) = firing.observed else {
            return self.pour(id, firing.pour);
        };
        let watched = self.make(observed, 1, Id::EMPTY, Id::FULL)?;
        if observed == firing.pour.source {
            let poured = self.pour(id, firing.pour)?;
            self.intersection(poured, watched)
        } else {
            let enabled = self.intersection(id, watched)?;
            self.pour(enabled, firing.pour)
        }
    }
}
