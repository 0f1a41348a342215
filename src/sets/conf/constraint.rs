//! A union of minterms, and the memory that it takes.

use super::bounds;
use crate::budget::{Budget, Meter, Reservation, Stop, cost};
use crate::sets::{Counter, Interval, Minterm};

/// A constraint in counting normal form. No minterm is empty, and none subsumes another.
#[derive(Debug)]
pub struct Constraint {
    minterms: Vec<Minterm>,
    /// The [`bounds::outline`] of each minterm.
    outlines: Vec<u64>,
    bytes: usize,
    memory: Reservation,
}

/// The bytes that a stored minterm takes at most, given that vectors grow by doubling.
pub fn footprint(bounds: usize) -> usize {
    3 * size_of::<(Minterm, u64)>()
        + bounds.next_power_of_two().max(4) * size_of::<(Counter, Interval)>()
}

impl Constraint {
    pub fn empty(budget: &Budget) -> Self {
        Self { minterms: Vec::new(), outlines: Vec::new(), bytes: 0, memory: budget.reservation() }
    }

    pub fn full(budget: &Budget) -> Self {
        let (minterms, outlines) = (vec![Minterm::default()], vec![0]);
        Self { minterms, outlines, bytes: footprint(0), ..Self::empty(budget) }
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
        self.outlines.push(bounds::outline(&minterm));
        self.minterms.push(minterm);
        Ok(())
    }

    /// Adds a minterm in place of those it subsumes. The result is false if it is subsumed itself.
    pub fn insert(&mut self, minterm: &Minterm, meter: &mut Meter) -> Result<bool, Stop> {
        if self.subsumes(minterm, meter)? {
            return Ok(false);
        }
        self.take(bounds::outline(minterm), |kept| minterm.includes(kept), meter)?;
        self.push(minterm.clone(), meter)?;
        Ok(true)
    }

    /// Whether one of the minterms alone holds all of `minterm`.
    fn subsumes(&self, minterm: &Minterm, meter: &mut Meter) -> Result<bool, Stop> {
        meter.spend(self.scan_cost())?;
        let outline = bounds::outline(minterm);
        for (kept, _) in
            self.minterms.iter().zip(&self.outlines).filter(|(_, bits)| *bits & !outline == 0)
        {
            meter.spend(cost(kept))?;
            if kept.includes(minterm) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    pub fn meets(&self, minterm: &Minterm, meter: &mut Meter) -> Result<bool, Stop> {
        let first = self.minterms.iter().position(|kept| bounds::meets(minterm, kept));
        meter.spend(first.unwrap_or(self.minterms.len()) as u64 * cost(minterm))?;
        Ok(first.is_some())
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
            for piece in rest.take(0, |piece| bounds::meets(hole, piece), meter)? {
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

    /// Removes the minterms that have all these bits in their outline and pass `test`. Their
    /// memory is given back by the next addition.
    fn take(
        &mut self,
        bits: u64,
        test: impl Fn(&Minterm) -> bool,
        meter: &mut Meter,
    ) -> Result<Vec<Minterm>, Stop> {
        meter.spend(self.scan_cost())?;
        let mut taken = Vec::new();
        for at in (0..self.minterms.len()).rev() {
            if self.outlines[at] & bits == bits {
                meter.spend(cost(&self.minterms[at]))?;
                if test(&self.minterms[at]) {
                    self.bytes -= footprint(self.minterms[at].bounds().len());
                    self.outlines.swap_remove(at);
                    taken.push(self.minterms.swap_remove(at));
                }
            }
        }
        Ok(taken)
    }

    /// The work of looking at every outline.
    fn scan_cost(&self) -> u64 {
        1 + cost::copying(self.outlines.len())
    }
}

/// The work of comparing a minterm with another.
fn cost(minterm: &Minterm) -> u64 {
    1 + cost::computing(minterm.bounds().len())
}
