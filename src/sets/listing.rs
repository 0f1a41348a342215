//! What is built from an engine's operations alone: folds, a canonical member, and listings.

use super::{Counter, Engine, Interval, Minterm, Point};
use crate::budget::Stop;

type Combine<E> =
    fn(&mut E, &<E as Engine>::Set, &<E as Engine>::Set) -> Result<<E as Engine>::Set, Stop>;

pub fn union_of<E: Engine>(engine: &mut E, sets: Vec<E::Set>) -> Result<E::Set, Stop> {
    Ok(fold_in_pairs(engine, sets, E::union)?.unwrap_or_else(|| engine.empty()))
}

pub fn intersection_of<E: Engine>(engine: &mut E, sets: Vec<E::Set>) -> Result<E::Set, Stop> {
    Ok(fold_in_pairs(engine, sets, E::intersection)?.unwrap_or_else(|| engine.full()))
}

/// A fold from one end would rebuild its growing result for every set.
fn fold_in_pairs<E: Engine>(
    engine: &mut E,
    mut sets: Vec<E::Set>,
    combine: Combine<E>,
) -> Result<Option<E::Set>, Stop> {
    while sets.len() > 1 {
        let combined = sets.chunks(2).map(|pair| match pair {
            [a, b] => combine(engine, a, b),
            _ => Ok(pair[0].clone()),
        });
        sets = combined.collect::<Result<_, _>>()?;
    }
    Ok(sets.pop())
}

/// The part of a set that lies in a minterm.
pub fn restrict<E: Engine>(engine: &mut E, set: &E::Set, to: &Minterm) -> Result<E::Set, Stop> {
    let bounds = engine.minterm(to)?;
    engine.intersection(set, &bounds)
}

/// Of the members with the least sum, the first when `counters` are compared in this order.
///
/// Unlike [`Engine::smallest`], it does not depend on the engine or on its order of levels.
pub fn first_member<E: Engine>(
    engine: &mut E,
    set: &E::Set,
    counters: &[Counter],
) -> Result<Option<Point>, Stop> {
    let Some(mut best) = engine.smallest(set)? else { return Ok(None) };
    let least_sum: u64 = best.iter().sum();
    let mut decided = Vec::new();
    for &counter in counters {
        let mut least = 0;
        while least < best[counter.0] {
            let most = least + (best[counter.0] - least - 1) / 2;
            let bounds = decided.iter().copied().chain([(counter, Interval::at_most(most))]);
            let narrowed = restrict(engine, set, &bounds.collect())?;
            match engine.smallest(&narrowed)? {
                Some(point) if point.iter().sum::<u64>() == least_sum => best = point,
                _ => least = most + 1,
            }
        }
        decided.push((counter, Interval::exactly(best[counter.0])));
    }
    Ok(Some(best))
}

/// Drops the minterms that add nothing to the others' cover of `needed`, the latest first.
pub fn drop_redundant<E: Engine>(
    engine: &mut E,
    minterms: &[Minterm],
    needed: &E::Set,
) -> Result<Vec<Minterm>, Stop> {
    let mut left_by_earlier = vec![needed.clone()];
    for minterm in minterms {
        let covered = engine.minterm(minterm)?;
        left_by_earlier
            .push(engine.difference(&left_by_earlier[left_by_earlier.len() - 1], &covered)?);
    }
    let (mut kept, mut later) = (Vec::new(), engine.empty());
    for (minterm, left) in minterms.iter().zip(&left_by_earlier).rev() {
        let own = restrict(engine, left, minterm)?;
        if !engine.is_subset(&own, &later)? {
            let covered = engine.minterm(minterm)?;
            later = engine.union(&later, &covered)?;
            kept.push(minterm.clone());
        }
    }
    kept.reverse();
    Ok(kept)
}

/// A set as a union of minterms, found only as far as they are asked for, smallest members first.
///
/// No minterm is covered by the earlier ones, and in a complete list none is by all the others.
pub struct Listing<S> {
    set: S,
    /// The members that no listed minterm covers; `None` once the list is complete.
    unlisted: Option<S>,
    minterms: Vec<Minterm>,
}

impl<S: Clone> Listing<S> {
    pub fn new(set: S) -> Self {
        Self { unlisted: Some(set.clone()), set, minterms: Vec::new() }
    }

    pub fn minterms(&self) -> &[Minterm] {
        &self.minterms
    }

    pub fn is_complete(&self) -> bool {
        self.unlisted.is_none()
    }

    /// Lists on until there are `wanted` minterms or no more. A stop keeps what was found.
    pub fn extend<E: Engine<Set = S>>(
        &mut self,
        engine: &mut E,
        wanted: usize,
    ) -> Result<(), Stop> {
        while let Some(unlisted) = &self.unlisted {
            let Some(member) = engine.smallest(unlisted)? else {
                self.minterms = drop_redundant(engine, &self.minterms, &self.set)?;
                self.unlisted = None;
                break;
            };
            if self.minterms.len() >= wanted {
                break;
            }
            let minterm = engine.minterm_around(&self.set, &member)?;
            let covered = engine.minterm(&minterm)?;
            self.unlisted = Some(engine.difference(unlisted, &covered)?);
            self.minterms.push(minterm);
        }
        Ok(())
    }
}
