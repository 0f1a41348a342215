//! A set as a list of minterms.

use super::{Counter, Engine, Minterm, Point, Size, restrict, union_of};
use crate::budget::Stop;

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
    minterms: Vec<Minterm>,
    /// The members outside the first `subtracted` minterms; `None` once the list is complete.
    rest: Option<S>,
    subtracted: usize,
    /// The smallest members outside all minterms. Taking each minterm from `rest` instead would
    /// cost a pass over the whole set.
    window: Option<S>,
}

impl<S: Clone> Listing<S> {
    pub fn new(set: S) -> Self {
        Self { rest: Some(set.clone()), set, minterms: Vec::new(), subtracted: 0, window: None }
    }

    pub fn minterms(&self) -> &[Minterm] {
        &self.minterms
    }

    pub fn is_complete(&self) -> bool {
        self.rest.is_none()
    }

    /// Lists on until there are `wanted` minterms or no more. A stop keeps what was found.
    pub fn extend<E: Engine<Set = S>>(
        &mut self,
        engine: &mut E,
        wanted: usize,
    ) -> Result<(), Stop> {
        while let Some(rest) = self.rest.clone() {
            let window = self.window.clone().unwrap_or_else(|| engine.empty());
            match engine.smallest(&window)? {
                None => self.move_window(engine, &rest)?,
                Some(_) if self.minterms.len() >= wanted => break,
                Some(member) => {
                    let minterm = engine.minterm_around(&self.set, &member)?;
                    let covered = engine.minterm(&minterm)?;
                    self.window = Some(engine.difference(&window, &covered)?);
                    self.minterms.push(minterm);
                }
            }
        }
        Ok(())
    }

    fn move_window<E: Engine<Set = S>>(&mut self, engine: &mut E, rest: &S) -> Result<(), Stop> {
        let listed = self.minterms[self.subtracted..].iter().map(|minterm| engine.minterm(minterm));
        let listed = listed.collect::<Result<_, _>>()?;
        let listed = union_of(engine, listed)?;
        let rest = engine.difference(rest, &listed)?;
        let Some(smallest) = engine.smallest(&rest)? else {
            self.minterms = drop_redundant(engine, &self.minterms, &self.set)?;
            (self.rest, self.window) = (None, None);
            return Ok(());
        };
        self.window = Some(near_smallest(engine, &rest, &smallest)?);
        (self.rest, self.subtracted) = (Some(rest), self.minterms.len());
        Ok(())
    }
}

/// The members whose sum is at most about twice the least; or all, if that saves nothing.
fn near_smallest<E: Engine>(
    engine: &mut E,
    set: &E::Set,
    smallest: &Point,
) -> Result<E::Set, Stop> {
    let beyond = smallest.iter().sum::<u64>().saturating_add(2).saturating_mul(2);
    let nodes_of_bound = beyond.saturating_mul(engine.counters() as u64);
    if !matches!(engine.size(set), Size::Nodes(nodes) if nodes as u64 > nodes_of_bound) {
        return Ok(set.clone());
    }
    let every_counter: Vec<_> = (0..engine.counters()).map(|at| (Counter(at), 1)).collect();
    let too_large = engine.at_least(&every_counter, beyond)?;
    engine.difference(set, &too_large)
}
