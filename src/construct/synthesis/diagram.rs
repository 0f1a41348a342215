//! All the distinct residuals of a predicate, tower by tower.

use std::collections::{BTreeMap, BTreeSet};

use super::SynthesisError;
use super::residual::Residual;
use crate::construct::builder::TooLarge;
use crate::machine;

/// The work, in terms of a residual, after which a predicate is refused. One that takes more has
/// so many cases that its protocol is hardly ever within the limit on rules.
pub const MOST_WORK: usize = 2_000_000;
/// An estimate of the memory for one part of a residual, with its share of the tables.
const BYTES_PER_PART: usize = 256;

/// The id of a residual in which the first `known` towers are fixed. Equivalent residuals have the
/// same id.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ResidualId {
    pub known: usize,
    index: usize,
}

/// For each count of the next tower at which the residual changes, from 0: its place in the
/// next layer.
type Branches = Vec<(u64, usize)>;

type Layer = Vec<(Residual, Branches)>;

/// A decision diagram of the predicate. It has a layer for each tower, whose nodes are residuals
/// and branch on that tower's count.
pub struct ResidualDiagram {
    /// One for each tower, and a last one of constants.
    layers: Vec<Layer>,
}

impl ResidualDiagram {
    /// The predicate itself.
    pub const WHOLE: ResidualId = ResidualId { known: 0, index: 0 };

    pub fn new(whole: Residual, towers: usize) -> Result<Self, SynthesisError> {
        let mut layers = unfolded(whole, towers)?;
        for tower in (0..towers).rev() {
            let places = merge_equivalent(&mut layers[tower + 1]);
            for (_, branches) in &mut layers[tower] {
                branches.iter_mut().for_each(|(_, next)| *next = places[*next]);
                branches.dedup_by_key(|(_, next)| *next);
            }
        }
        Ok(Self { layers })
    }

    /// Returns each count of a tower at which the predicate can differ from its value with one
    /// agent fewer, for some counts of the other towers.
    pub fn cuts(&self, tower: usize) -> BTreeSet<u64> {
        let branches = self.layers[tower].iter().flat_map(|(_, branches)| &branches[1..]);
        branches.map(|&(count, _)| count).collect()
    }

    /// What is left of a residual when `tower` holds `count` agents and those before it hold none.
    pub fn given(&self, id: ResidualId, tower: usize, count: u64) -> ResidualId {
        (id.known..=tower).fold(id, |ResidualId { known, index }, next| {
            let count = if next == tower { count } else { 0 };
            let branches = &self.layers[known][index].1;
            let (_, index) = branches[branches.partition_point(|&(from, _)| from <= count) - 1];
            ResidualId { known: known + 1, index }
        })
    }

    pub fn residual(&self, id: ResidualId) -> &Residual {
        &self.layers[id.known][id.index].0
    }
}

/// Builds the layers of all residuals that differ in their text. Equivalent ones are merged later.
fn unfolded(whole: Residual, towers: usize) -> Result<Vec<Layer>, SynthesisError> {
    let mut work_left = MOST_WORK;
    let mut layers = vec![vec![(whole, Branches::new())]];
    for tower in 0..towers {
        let mut places = BTreeMap::new();
        for (residual, branches) in &mut layers[tower] {
            let (size, mut counts) = (residual.size(), BTreeSet::from([0]));
            if size > work_left || !residual.turning_points(tower, work_left / size, &mut counts) {
                return Err(SynthesisError::TooManyCases);
            }
            work_left -= size * counts.len();
            for count in counts {
                machine::ensure_room(size * BYTES_PER_PART).map_err(TooLarge::from)?;
                let fresh = places.len();
                branches
                    .push((count, *places.entry(residual.given(tower, count)).or_insert(fresh)));
            }
        }
        let mut next: Vec<_> = places.into_iter().collect();
        next.sort_by_key(|&(_, place)| place);
        layers.push(next.into_iter().map(|(residual, _)| (residual, Branches::new())).collect());
    }
    Ok(layers)
}

/// Keeps the shortest of the residuals that branch alike, and returns the new place of each.
fn merge_equivalent(layer: &mut Layer) -> Vec<usize> {
    let mut places = BTreeMap::new();
    let mut moved = Vec::new();
    for (residual, branches) in std::mem::take(layer) {
        let meaning = (residual.holds_at_zero(), branches.clone());
        let place = *places.entry(meaning).or_insert(layer.len());
        match layer.get_mut(place) {
            Some((kept, _)) if residual.size() < kept.size() => *kept = residual,
            Some(_) => {}
            None => layer.push((residual, branches)),
        }
        moved.push(place);
    }
    moved
}
