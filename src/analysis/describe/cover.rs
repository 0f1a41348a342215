//! A few large minterms that cover one set of inputs and avoid another.

use crate::analysis::space::Space;
use crate::budget::Stop;
use crate::protocol::VariableId;
use crate::sets::{Counter, Engine, Interval, Minterm, drop_redundant};

/// No set in a diagram tells larger counts apart.
const LARGEST_BOUND: u64 = u32::MAX as u64 - 1;

/// A minterm over the input variables.
pub type Bounds = Vec<(VariableId, Interval)>;

/// Up to `most` maximal minterms that avoid `forbidden`, and whether they cover `needed`.
pub fn cover<E: Engine>(
    space: &mut Space<'_, E>,
    needed: &E::Set,
    forbidden: &E::Set,
    most: usize,
) -> Result<(Vec<Bounds>, bool), Stop> {
    let (engine, variables) = (&mut space.engine, &space.layout.variables);
    let (mut minterms, mut uncovered) = (Vec::new(), needed.clone());
    let allowed = engine.complement(forbidden)?;
    while minterms.len() < most {
        let Some(point) = engine.smallest(&uncovered)? else { break };
        let minterm = variables.iter().map(|&at| (at, Interval::exactly(point[at.0]))).collect();
        let minterm = Widening { engine, allowed: &allowed, minterm }.run(variables)?;
        let covered = engine.minterm(&minterm)?;
        uncovered = engine.difference(&uncovered, &covered)?;
        minterms.push(minterm);
    }
    let complete = engine.is_empty(&uncovered);
    if complete {
        minterms = drop_redundant(engine, &minterms, needed)?;
    }
    let by_variable = |minterm: &Minterm| -> Bounds {
        let all =
            variables.iter().enumerate().map(|(v, &at)| (VariableId::new(v), minterm.interval(at)));
        all.filter(|&(_, interval)| interval != Interval::ANY).collect()
    };
    let mut bounds: Vec<Bounds> = minterms.iter().map(by_variable).collect();
    bounds.sort();
    Ok((bounds, complete))
}

/// Grows a minterm as far as it can go inside a set.
struct Widening<'a, E: Engine> {
    engine: &'a mut E,
    allowed: &'a E::Set,
    minterm: Minterm,
}

impl<E: Engine> Widening<'_, E> {
    /// The grown minterm. Variables are freed whole before any bound is moved, the empty ones
    /// first, since each saves a comparison in the formula.
    fn run(mut self, variables: &[Counter]) -> Result<Minterm, Stop> {
        let (empty, occupied): (Vec<_>, Vec<_>) =
            variables.iter().partition(|&&at| self.minterm.interval(at).least == 0);
        self.free(&empty)?;
        self.free(&occupied)?;
        for &at in variables {
            let Interval { least, most: Some(most) } = self.minterm.interval(at) else { continue };
            if !self.accept(self.minterm.with(at, Interval::at_least(least)))? {
                self.stretch(at, LARGEST_BOUND - most, |by| Interval {
                    least,
                    most: Some(most + by),
                })?;
            }
            let most = self.minterm.interval(at).most;
            self.stretch(at, least, |by| Interval { least: least - by, most })?;
        }
        Ok(self.minterm)
    }

    /// Frees each of these counters in turn if it can be, trying many at once.
    fn free(&mut self, counters: &[Counter]) -> Result<(), Stop> {
        let mut sorted = counters.to_vec();
        sorted.sort_unstable();
        let kept = self.minterm.bounds().iter().filter(|(at, _)| sorted.binary_search(at).is_err());
        if !self.accept(kept.copied().collect())? && counters.len() > 1 {
            let (first, second) = counters.split_at(counters.len() / 2);
            self.free(first)?;
            self.free(second)?;
        }
        Ok(())
    }

    /// Moves one bound by the largest amount up to `limit` that is allowed.
    fn stretch(
        &mut self,
        at: Counter,
        mut limit: u64,
        moved: impl Fn(u64) -> Interval,
    ) -> Result<(), Stop> {
        let mut allowed = 0;
        while allowed < limit {
            let tried = (2 * allowed + 1).min(allowed + (limit - allowed).div_ceil(2));
            if self.accept(self.minterm.with(at, moved(tried)))? {
                allowed = tried;
            } else {
                limit = tried - 1;
            }
        }
        Ok(())
    }

    /// Takes the wider minterm if it lies in the allowed set, and tells whether it does.
    fn accept(&mut self, wider: Minterm) -> Result<bool, Stop> {
        let members = self.engine.minterm(&wider)?;
        let allowed = self.engine.is_subset(&members, self.allowed)?;
        if allowed {
            self.minterm = wider;
        }
        Ok(allowed)
    }
}
