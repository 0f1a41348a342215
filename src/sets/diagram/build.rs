//! Diagrams for the sets that others are made from: minterms and thresholds.

use rustc_hash::FxHashMap;

use super::node::{Id, Level, narrow};
use super::store::Store;
use crate::budget::{Reservation, Stop};
use crate::sets::Interval;

impl Store {
    /// `bounds` are sorted by level.
    pub fn minterm(&mut self, bounds: &[(Level, Interval)]) -> Result<Id, Stop> {
        bounds.iter().rev().try_fold(Id::FULL, |below, &(level, Interval { least, most })| {
            self.meter.tick()?;
            let from_least = match most {
                None => below,
                Some(most) => {
                    let width = most.checked_add(1).ok_or(Stop::Overflow)?.saturating_sub(least);
                    self.make(level, narrow(width)?, below, Id::EMPTY)?
                }
            };
            self.make(level, narrow(least)?, Id::EMPTY, from_least)
        })
    }

    /// `weights` are sorted by level.
    pub fn at_least(&mut self, weights: &[(Level, u64)], bound: u64) -> Result<Id, Stop> {
        let mut grains = vec![0; weights.len() + 1];
        for (index, &(_, weight)) in weights.iter().enumerate().rev() {
            grains[index] = greatest_common_divisor(weight, grains[index + 1]);
        }
        let memory = self.meter.budget().reservation();
        ThresholdBuilder { weights, grains, built: FxHashMap::default(), memory }
            .build(self, 0, bound)
    }
}

/// Builds the diagram of a weighted sum, with one node for each position and amount that is missing.
struct ThresholdBuilder<'a> {
    weights: &'a [(Level, u64)],
    /// What every sum of the weights from some position on is a multiple of.
    grains: Vec<u64>,
    built: FxHashMap<(usize, u64), Id>,
    memory: Reservation,
}

impl ThresholdBuilder<'_> {
    /// An entry of `built` while the table doubles, and one of a pending interval.
    const BYTES_PER_INTERVAL: usize = 112;

    /// The points whose weighted sum, from the counter at `position` on, is `missing` or more.
    fn build(&mut self, store: &mut Store, position: usize, mut missing: u64) -> Result<Id, Stop> {
        let Some(&(level, weight)) = self.weights.get(position) else {
            return Ok(if missing == 0 { Id::FULL } else { Id::EMPTY });
        };
        let mut intervals = Vec::new();
        let mut result = loop {
            if missing == 0 {
                break Id::FULL;
            }
            if let Some(&known) = self.built.get(&(position, missing)) {
                break known;
            }
            store.meter.tick()?;
            self.memory.resize((self.built.len() + intervals.len()) * Self::BYTES_PER_INTERVAL)?;
            // The later counters cannot tell two amounts apart within one of their grains.
            let slack = (missing - 1).checked_rem(self.grains[position + 1]).unwrap_or(missing - 1);
            let width = slack / weight + 1;
            intervals.push((missing, narrow(width)?, self.build(store, position + 1, missing)?));
            missing = missing.saturating_sub(width.saturating_mul(weight));
        };
        for (missing, width, low) in intervals.into_iter().rev() {
            store.meter.tick()?;
            result = store.make(level, width, low, result)?;
            self.built.insert((position, missing), result);
        }
        Ok(result)
    }
}

fn greatest_common_divisor(a: u64, b: u64) -> u64 {
    if b == 0 { a } else { greatest_common_divisor(b, a % b) }
}
