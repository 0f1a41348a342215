//! Repeating a move without leaving a set.
//!
//! The points that one move leads through form a line. A set cuts each line into segments, and a
//! counting set cuts it into boundedly many. Within the set of all first segments, or of all second
//! ones, the move can be repeated as if nothing were in its way.

use super::{Engine, Move};
use crate::budget::Stop;

/// A set, divided along one move.
pub struct Segments<S> {
    by: Move,
    /// Each part has one whole segment of a line at most.
    parts: Vec<S>,
}

impl<S: Clone> Segments<S> {
    pub fn new<E: Engine<Set = S>>(engine: &mut E, inside: &S, by: Move) -> Result<Self, Stop> {
        let (mut parts, mut left) = (Vec::new(), inside.clone());
        while !engine.is_empty(&left) {
            let onwards = engine.fire(&left, by)?;
            let gaps = engine.difference(&onwards, inside)?;
            let beyond_a_gap = engine.fire(&gaps, by)?;
            parts.push(engine.difference(&left, &beyond_a_gap)?);
            left = engine.intersection(&left, &beyond_a_gap)?;
        }
        Ok(Self { by, parts })
    }

    /// A set together with all that its members reach by repeating the move among the points of the
    /// divided set.
    pub fn fire<E: Engine<Set = S>>(&self, engine: &mut E, set: &S) -> Result<S, Stop> {
        let mut all = set.clone();
        for part in &self.parts {
            let members = engine.intersection(set, part)?;
            let reached = engine.fire(&members, self.by)?;
            let reached = engine.intersection(&reached, part)?;
            all = engine.union(&all, &reached)?;
        }
        Ok(all)
    }
}
