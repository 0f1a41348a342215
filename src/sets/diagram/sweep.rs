//! What a sweep does at each of its turns.
//!
//! Firing one move at a time leaves sets in which some agents have had their turn and others have not,
//! and those can be far larger than the closure. So moves that are quick to close together share a turn.

use rustc_hash::FxHashMap;

use super::firing::{Firing, Firings};
use super::node::{Id, Level};
use super::saturation::saturate;
use super::store::Store;
use crate::budget::Stop;

/// A move is near if its levels are at most so far apart. Unit tests have few levels.
const NEAR: usize = if cfg!(test) { 1 } else { 8 };

/// Some moves under which a sweep closes its set at one go.
pub enum Turn {
    One(Firing),
    /// Moves that all need an agent on one of the `watched` levels, and take none from there. Where one
    /// can fire, all can, as often as they like, so they are closed as if they had no guard.
    Watching {
        watched: Vec<Level>,
        moves: Vec<Firing>,
        unguarded: Vec<Firing>,
    },
    /// Near moves, which saturation closes best.
    Near(Vec<Firing>),
}

impl Turn {
    /// The turns of a sweep, in their order. Each move is in one of them.
    pub fn all(firings: &mut Firings, mut moves: Vec<Firing>) -> Vec<Self> {
        // Going the way that most moves go takes agents far in a single sweep.
        let upwards = moves.iter().filter(|by| by.pour.destination < by.pour.source).count();
        if 2 * upwards > moves.len() {
            moves.reverse();
        }
        // Moves that watch the same levels form a group, which stands where the first of them did.
        let (mut groups, mut group_watching) = (Vec::<Vec<Firing>>::new(), FxHashMap::default());
        for firing in moves {
            let position = match firing.watched() {
                Some(levels) => *group_watching.entry(levels.to_vec()).or_insert(groups.len()),
                None => groups.len(),
            };
            groups.resize_with(groups.len().max(position + 1), Vec::new);
            groups[position].push(firing);
        }

        // A few near moves are better left in their place among the others.
        let is_near = |group: &Vec<Firing>| group.iter().all(|firing| firing.span() <= NEAR);
        let mut near = Vec::new();
        if 2 * groups.iter().filter(|group| is_near(group)).count() > groups.len() {
            near = groups.extract_if(.., |group| is_near(group)).flatten().collect();
        }
        let mut turns: Vec<_> = groups.into_iter().map(|it| Self::of_group(firings, it)).collect();
        turns.extend((!near.is_empty()).then_some(Self::Near(near)));
        turns
    }

    /// The turn of one move, or of several that watch the same levels.
    fn of_group(firings: &mut Firings, mut moves: Vec<Firing>) -> Self {
        match moves[0].watched().filter(|_| moves.len() > 1) {
            Some(watched) => {
                let unguarded = moves.iter().map(|firing| firings.unguarded(firing)).collect();
                Self::Watching { watched: watched.to_vec(), moves, unguarded }
            }
            None => Self::One(moves.remove(0)),
        }
    }

    /// The set, and all that the turn's moves reach from it.
    pub fn take(&mut self, store: &mut Store, firings: &Firings, id: Id) -> Result<Id, Stop> {
        match self {
            Self::One(firing) => firings.fire(store, id, firing),
            Self::Near(moves) => saturate(store, firings, moves, id),
            Self::Watching { watched, moves, unguarded } => {
                // The test is cheap, and most turns add nothing. One move that adds is reason to close.
                for firing in moves {
                    if !firings.keeps(store, id, firing)? {
                        let watched = store.any_occupied(watched)?;
                        let enabled = store.intersection(id, watched)?;
                        let fired = saturate(store, firings, unguarded, enabled)?;
                        let unwatched = store.difference(id, watched)?;
                        return store.union(fired, unwatched);
                    }
                }
                Ok(id)
            }
        }
    }
}
