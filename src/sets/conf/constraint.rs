//! A union of minterms, and the memory that it takes.

use super::bounds;
use crate::budget::{Budget, Meter, Reservation, Stop};
use crate::sets::{Counter, Interval, Minterm};

/// A constraint in counting normal form. No minterm is empty, and none subsumes another.
#[derive(Debug)]
pub struct Constraint {
    minterms: Vec<Minterm>,
    bytes: usize,
    memory: Reservation,
}

/// The bytes that a stored minterm takes at most, given that vectors grow by doubling.
pub fn footprint(bounds: usize) -> usize {
    3 * size_of::<Minterm>() + bounds.next_power_of_two().max(4) * size_of::<(Counter, Interval)>()
}

impl Constraint {
    pub fn empty(budget: &Budget) -> Self {
        Self { minterms: Vec::new(), bytes: 0, memory: budget.reservation() }
    }

    pub fn full(budget: &Budget) -> Self {
        Self { minterms: vec![Minterm::default()], bytes: footprint(0), ..Self::empty(budget) }
    }

    pub fn minterms(&self) -> &[Minterm] {
        &self.minterms
    }

    pub fn copy(&self, meter: &mut Meter) -> Result<Self, Stop> {
        let mut copy = Self::empty(meter.budget());
        for minterm in &self.minterms {
            copy.push(minterm.clone(), meter)?;
        }
        Ok(copy)
    }

    /// Adds a minterm that is known to be incomparable with all the others.
    pub fn push(&mut self, minterm: Minterm, meter: &mut Meter) -> Result<(), Stop> {
        meter.spend(1 + minterm.bounds().len() as u64)?;
        let bytes = self.bytes + footprint(minterm.bounds().len());
        self.memory.resize(bytes)?;
        self.bytes = bytes;
        self.minterms.push(minterm);
        Ok(())
    }

    /// Adds a minterm in place of those it subsumes. The result is false if it is subsumed itself.
    pub fn insert(&mut self, minterm: &Minterm, meter: &mut Meter) -> Result<bool, Stop> {
        if self.subsumes(minterm, meter)? {
            return Ok(false);
        }
        self.take(|kept| bounds::subsumes(minterm, kept), meter)?;
        self.push(minterm.clone(), meter)?;
        Ok(true)
    }

    /// Whether one of the minterms alone holds all of `minterm`.
    fn subsumes(&self, minterm: &Minterm, meter: &mut Meter) -> Result<bool, Stop> {
        self.any(|kept| bounds::subsumes(kept, minterm), meter)
    }

    pub fn any(&self, test: impl Fn(&Minterm) -> bool, meter: &mut Meter) -> Result<bool, Stop> {
        for minterm in &self.minterms {
            meter.spend(cost(minterm))?;
            if test(minterm) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The part of `minterm` that lies outside this constraint. This is what makes inclusion
    /// exact: a minterm can be covered by several others, and by no single one of them.
    pub fn uncovered(&self, minterm: &Minterm, meter: &mut Meter) -> Result<Self, Stop> {
        let mut rest = Self::empty(meter.budget());
        if self.subsumes(minterm, meter)? {
            return Ok(rest);
        }
        rest.push(minterm.clone(), meter)?;
        for hole in self.minterms.iter().filter(|hole| bounds::meets(hole, minterm)) {
            let literals = bounds::negated_literals(hole)?;
            for piece in rest.take(|piece| bounds::meets(hole, piece), meter)? {
                for &(counter, interval) in &literals {
                    meter.tick()?;
                    if let Some(outside) = bounds::restricted(&piece, counter, interval) {
                        rest.insert(&outside, meter)?;
                    }
                }
            }
        }
        Ok(rest)
    }

    /// Removes the minterms that pass `test`. Their memory is given back by the next addition.
    fn take(
        &mut self,
        test: impl Fn(&Minterm) -> bool,
        meter: &mut Meter,
    ) -> Result<Vec<Minterm>, Stop> {
        meter.spend(self.minterms.iter().map(cost).sum())?;
        let taken: Vec<_> = self.minterms.extract_if(.., |minterm| test(minterm)).collect();
        self.bytes -= taken.iter().map(|minterm| footprint(minterm.bounds().len())).sum::<usize>();
        Ok(taken)
    }
}

/// The work of comparing a minterm with another.
fn cost(minterm: &Minterm) -> u64 {
    1 + minterm.bounds().len() as u64 / 8
}
