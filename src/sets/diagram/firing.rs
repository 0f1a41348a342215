//! Moves in terms of levels: grouped, and fired any number of times at once.

use rustc_hash::FxHashMap;

use super::cache::{Kind, Operation};
use super::inclusion::{EffectTable, Effects};
use super::node::{Id, Level};
use super::pour::Pour;
use super::store::Store;
use crate::budget::Stop;

/// Whom an agent must see to move.
#[derive(Clone, Debug)]
enum Guard {
    Nobody,
    /// Another agent in its own state.
    Peer,
    /// An agent on any of these levels, which are sorted. The source is none of them.
    AnyOf(Vec<Level>),
}

/// All the moves from one level to another that can be fired as one.
///
/// That is fewer passes over the diagram, and the sets on the way do not have to record which of
/// the observers it was.
#[derive(Clone, Debug)]
pub struct Firing {
    pub pour: Pour,
    guard: Guard,
    /// The uppermost level that it reads or writes.
    pub top: Level,
    /// With several observers, those of the move alone.
    effects: Effects,
}

impl Firing {
    /// The levels on one of which it needs an agent, if they are other than its source.
    pub fn watched(&self) -> Option<&[Level]> {
        if let Guard::AnyOf(levels) = &self.guard { Some(levels) } else { None }
    }

    /// How many levels it is from its top to the deepest that it reads or writes.
    pub fn span(&self) -> usize {
        let written = self.pour.source.max(self.pour.destination);
        let read = self.watched().and_then(|levels| levels.last().copied());
        read.map_or(written, |read| read.max(written)).index() - self.top.index()
    }
}

/// A move's source, destination and observed level.
pub type Levels = (Level, Level, Option<Level>);

/// Numbers the moves of one store, since a cache key has no room for their levels.
#[derive(Default)]
pub struct Firings {
    pours: FxHashMap<(Level, Level), Operation>,
    effects: EffectTable,
}

impl Firings {
    /// The moves as few firings, sorted by source and destination.
    pub fn group(&mut self, mut moves: Vec<Levels>) -> Vec<Firing> {
        moves.sort_unstable();
        moves.dedup();
        let mut firings = Vec::new();
        for alike in moves.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)) {
            let (source, destination, first) = alike[0];
            let observers = alike.iter().filter_map(|&(.., observed)| observed);
            let (peer, others): (Vec<_>, Vec<_>) = observers.partition(|&level| level == source);
            let guards = if first.is_none() {
                [Some(Guard::Nobody), None]
            } else {
                [
                    (!others.is_empty()).then_some(Guard::AnyOf(others)),
                    peer.first().map(|_| Guard::Peer),
                ]
            };
            let guards = guards.into_iter().flatten();
            firings.extend(guards.map(|guard| self.firing(source, destination, guard)));
        }
        firings
    }

    /// The same move for an agent that need not see anyone.
    pub fn unguarded(&mut self, firing: &Firing) -> Firing {
        self.firing(firing.pour.source, firing.pour.destination, Guard::Nobody)
    }

    fn firing(&mut self, source: Level, destination: Level, guard: Guard) -> Firing {
        let fresh = Operation::new(Kind::Pour, self.pours.len() as u32);
        let operation = *self.pours.entry((source, destination)).or_insert(fresh);
        let observers = match &guard {
            Guard::Nobody => &[],
            Guard::Peer => std::slice::from_ref(&source),
            Guard::AnyOf(levels) => &levels[..],
        };
        let top = observers.iter().fold(source.min(destination), |top, &level| top.min(level));
        let observed = if let [only] = observers { Some(*only) } else { None };
        let effects = self.effects.of_move(source, destination, observed);
        Firing { pour: Pour { source, destination, operation }, guard, top, effects }
    }

    /// The set, and all that repeating the firing reaches from it.
    pub fn fire(&self, store: &mut Store, id: Id, firing: &Firing) -> Result<Id, Stop> {
        if self.keeps(store, id, firing)? { Ok(id) } else { store.accelerate(id, firing) }
    }

    /// Whether firing once never leaves the set, so that firing at all adds nothing.
    pub fn keeps(&self, store: &mut Store, id: Id, firing: &Firing) -> Result<bool, Stop> {
        store.meter.tick()?;
        let enabled = match &firing.guard {
            Guard::AnyOf(levels) if levels.len() > 1 => {
                store.any_occupied(levels).and_then(|watched| store.intersection(id, watched))?
            }
            _ => id,
        };
        self.effects.lead_into(store, firing.effects, enabled, id)
    }
}

impl Store {
    /// A move fires k times in a row exactly when the observed counter is positive besides the k
    /// that move. For an observer in the source that is a condition on the result.
    fn accelerate(&mut self, id: Id, firing: &Firing) -> Result<Id, Stop> {
        let (watched, fired) = match &firing.guard {
            Guard::Nobody => return self.pour(id, firing.pour),
            Guard::Peer => {
                let watched = self.any_occupied(&[firing.pour.source])?;
                let poured = self.pour(id, firing.pour)?;
                (watched, self.intersection(poured, watched)?)
            }
            Guard::AnyOf(levels) => {
                let watched = self.any_occupied(levels)?;
                let enabled = self.intersection(id, watched)?;
                (watched, self.pour(enabled, firing.pour)?)
            }
        };
        // The rest of the set is in `fired` already, and a union would spend its time to find so.
        let unwatched = self.difference(id, watched)?;
        self.union(fired, unwatched)
    }

    /// The points with an agent on one of these levels, which are sorted.
    pub fn any_occupied(&mut self, levels: &[Level]) -> Result<Id, Stop> {
        levels
            .iter()
            .rev()
            .try_fold(Id::EMPTY, |below, &level| self.make(level, 1, below, Id::FULL))
    }
}
