//! Counting sets in the paper's own form: unions of minterms, its counting normal form (CoNF).
//!
//! It shares no code with the diagrams, so each engine is a test of the other.

mod bounds;
mod constraint;
mod fire;
#[cfg(test)]
mod tests;

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::sync::Arc;

use super::{Counter, Engine, Interval, MinimalMembers, Minterm, Move, Point, Size};
use crate::budget::{Budget, Deadline, Meter, Stop};
use constraint::Constraint;

type Set = Arc<Constraint>;

/// The engine that computes on lists of minterms.
#[derive(Debug)]
pub struct Conf {
    counters: usize,
    meter: Meter,
}

impl Conf {
    pub fn new(counters: usize, budget: Budget) -> Self {
        Self { counters, meter: budget.meter() }
    }

    /// Replaces one counter's interval in every minterm, and drops those that get none.
    fn map_counter(
        &mut self,
        set: &Set,
        counter: Counter,
        change: impl Fn(Interval) -> Result<Option<Interval>, Stop>,
    ) -> Result<Set, Stop> {
        let mut changed = Constraint::empty(self.budget());
        for minterm in set.minterms() {
            self.meter.tick()?;
            if let Some(interval) = change(minterm.interval(counter))? {
                changed.insert(&minterm.with(counter, interval), &mut self.meter)?;
            }
        }
        Ok(changed.into())
    }

    /// Fires every move from every minterm of `frontier`. What `reached` lacks is added to it and
    /// returned, unless it lies wholly outside `within`.
    fn advance(
        &mut self,
        reached: &mut Constraint,
        frontier: &Constraint,
        moves: &[Move],
        within: &Constraint,
    ) -> Result<Constraint, Stop> {
        let meter = &mut self.meter;
        let mut added = Constraint::empty(meter.budget());
        for minterm in frontier.minterms() {
            for &by in moves {
                for next in fire::successors(minterm, by, meter)?.minterms() {
                    if within.meets(next, meter)? && reached.insert(next, meter)? {
                        added.insert(next, meter)?;
                    }
                }
            }
        }
        Ok(added)
    }
}

impl Engine for Conf {
    type Set = Set;

    fn counters(&self) -> usize {
        self.counters
    }

    fn budget(&self) -> &Budget {
        self.meter.budget()
    }

    fn set_deadline(&mut self, deadline: Deadline) {
        self.meter.set_deadline(deadline);
    }

    fn empty(&self) -> Set {
        Constraint::empty(self.budget()).into()
    }

    fn full(&self) -> Set {
        Constraint::full(self.budget()).into()
    }

    fn minterm(&mut self, minterm: &Minterm) -> Result<Set, Stop> {
        let mut set = Constraint::empty(self.budget());
        if minterm.bounds().iter().all(|&(_, interval)| bounds::is_satisfiable(interval)) {
            set.push(minterm.clone(), &mut self.meter)?;
        }
        Ok(set.into())
    }

    fn at_least(&mut self, weights: &[(Counter, u64)], bound: u64) -> Result<Set, Stop> {
        // With the heaviest counters filled first, a sum that just gets there is a minimal one.
        let mut weights = weights.to_vec();
        weights.sort_by_key(|&(counter, weight)| (Reverse(weight), counter));
        let mut set = Constraint::empty(self.budget());
        let mut pending = vec![(Minterm::default(), weights.as_slice(), bound)];
        while let Some((minterm, unfilled, missing)) = pending.pop() {
            self.meter.tick()?;
            if missing == 0 {
                set.push(minterm, &mut self.meter)?;
            } else if let [(counter, weight), lighter @ ..] = unfilled {
                let more = if lighter.is_empty() { missing.div_ceil(*weight) } else { 1 };
                let fuller =
                    minterm.with(*counter, bounds::raised(minterm.interval(*counter), more)?);
                pending.push((
                    fuller,
                    unfilled,
                    missing.saturating_sub(more.saturating_mul(*weight)),
                ));
                pending.push((minterm, lighter, missing));
            }
        }
        Ok(set.into())
    }

    fn union(&mut self, a: &Set, b: &Set) -> Result<Set, Stop> {
        let mut either = a.copy(&mut self.meter)?;
        for minterm in b.minterms() {
            either.insert(minterm, &mut self.meter)?;
        }
        Ok(either.into())
    }

    fn intersection(&mut self, a: &Set, b: &Set) -> Result<Set, Stop> {
        let mut both = Constraint::empty(self.budget());
        for first in a.minterms() {
            for second in b.minterms() {
                self.meter.spend(1 + first.bounds().len() as u64)?;
                if let Some(common) = bounds::intersection(first, second) {
                    both.insert(&common, &mut self.meter)?;
                }
            }
        }
        Ok(both.into())
    }

    fn difference(&mut self, a: &Set, b: &Set) -> Result<Set, Stop> {
        let mut rest = Constraint::empty(self.budget());
        for minterm in a.minterms() {
            for piece in b.uncovered(minterm, &mut self.meter)?.minterms() {
                rest.insert(piece, &mut self.meter)?;
            }
        }
        Ok(rest.into())
    }

    fn is_empty(&self, set: &Set) -> bool {
        set.minterms().is_empty()
    }

    fn is_subset(&mut self, a: &Set, b: &Set) -> Result<bool, Stop> {
        for minterm in a.minterms() {
            if !b.uncovered(minterm, &mut self.meter)?.minterms().is_empty() {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn contains(&self, set: &Set, point: &Point) -> bool {
        set.minterms().iter().any(|minterm| minterm.contains(point))
    }

    fn add(&mut self, set: &Set, counter: Counter, amount: u64) -> Result<Set, Stop> {
        self.map_counter(set, counter, |interval| bounds::raised(interval, amount).map(Some))
    }

    fn remove(&mut self, set: &Set, counter: Counter, amount: u64) -> Result<Set, Stop> {
        self.map_counter(set, counter, |interval| Ok(bounds::lowered(interval, amount)))
    }

    fn forget(&mut self, set: &Set, counter: Counter) -> Result<Set, Stop> {
        self.map_counter(set, counter, |_| Ok(Some(Interval::ANY)))
    }

    fn fire(&mut self, set: &Set, by: Move) -> Result<Set, Stop> {
        let mut reached = set.copy(&mut self.meter)?;
        self.advance(&mut reached, set, &[by], &self.full())?;
        Ok(reached.into())
    }

    /// This ends because firing never raises the U-norm, and minterms of bounded U-norm are
    /// well-quasi-ordered. Cutting them to `within` could raise it, so that comes last.
    fn close(&mut self, set: &Set, moves: &[Move], within: &Set) -> Result<Set, Stop> {
        let mut reached = set.copy(&mut self.meter)?;
        let mut frontier = set.copy(&mut self.meter)?;
        while !frontier.minterms().is_empty() {
            frontier = self.advance(&mut reached, &frontier, moves, within)?;
        }
        self.intersection(&reached.into(), within)
    }

    fn smallest(&mut self, set: &Set) -> Result<Option<Point>, Stop> {
        self.meter.spend(set.minterms().len() as u64)?;
        let Some(least) = set.minterms().iter().map(|minterm| minterm.l_norm()).min() else {
            return Ok(None);
        };
        // The norm saturates, and sums that do cannot be told apart.
        if least == u64::MAX {
            return Err(Stop::Overflow);
        }
        let lowest = set.minterms().iter().filter(|minterm| minterm.l_norm() == least);
        let corners = lowest.map(|minterm| {
            (0..self.counters).map(|at| minterm.interval(Counter(at)).least).collect()
        });
        Ok(corners.max())
    }

    /// One of the stored minterms, so that a listing shows the paper's form and its norms.
    fn minterm_around(&mut self, set: &Set, member: &Point) -> Result<Minterm, Stop> {
        self.meter.spend(set.minterms().len() as u64)?;
        let around = set.minterms().iter().filter(|minterm| minterm.contains(member));
        let widest = around.min_by_key(|minterm| (minterm.bounds().len(), minterm.l_norm()));
        Ok(widest.expect("the point is a member of the set").clone())
    }

    fn minimal_members(&mut self, set: &Set) -> Result<MinimalMembers, Stop> {
        let (mut found, mut seen) = (MinimalMembers::default(), BTreeSet::new());
        for minterm in set.minterms() {
            self.meter.spend((set.minterms().len() * self.counters) as u64)?;
            let least: Point =
                (0..self.counters).map(|at| minterm.interval(Counter(at)).least).collect();
            let is_minimal = !set.minterms().iter().any(|other| bounds::holds_below(other, &least));
            if is_minimal && seen.insert(least) {
                found = found.and(MinimalMembers::one(minterm.l_norm()));
            }
        }
        Ok(found)
    }

    fn size(&self, set: &Set) -> Size {
        Size::Minterms(set.minterms().len())
    }
}
