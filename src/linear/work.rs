//! What the search may spend, and why it may end early.

use crate::budget::{Budget, Meter, Reservation, Stop, cost};
use crate::checker::{Fault, Watch};

/// The bytes of one term of a linear form.
pub const TERM_BYTES: usize = size_of::<(usize, i64)>();

/// Why a search ended without an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Halt {
    /// The budget ran out.
    Stop(Stop),
    /// This search cannot go on: its numbers are too large for its arithmetic, or its cases are
    /// nested too deeply. Another search may have better luck.
    Stuck,
    /// The checker refuses what the search made, which is a fault in the search.
    Refused(Fault),
}

impl From<Stop> for Halt {
    fn from(stop: Stop) -> Self {
        Self::Stop(stop)
    }
}

impl From<Fault> for Halt {
    fn from(fault: Fault) -> Self {
        match fault {
            Fault::Overflow | Fault::TooDeep => Self::Stuck,
            other => Self::Refused(other),
        }
    }
}

/// A meter that also tells how much has been spent, so that searches can take turns.
#[derive(Debug)]
pub struct Work {
    meter: Meter,
    spent: u64,
}

impl Work {
    pub fn new(budget: &Budget) -> Self {
        Self { meter: budget.meter(), spent: 0 }
    }

    pub fn spent(&self) -> u64 {
        self.spent
    }

    pub fn spend(&mut self, units: u64) -> Result<(), Stop> {
        self.spent += units;
        self.meter.spend(units)
    }

    /// Spends the work of going through so many terms of forms, or of rules.
    pub fn visit(&mut self, terms: usize) -> Result<(), Stop> {
        self.spend(1 + cost::computing(terms))
    }

    /// A claim on so many bytes.
    pub fn reserve(&self, bytes: usize) -> Result<Reservation, Stop> {
        let mut reservation = self.meter.budget().reservation();
        reservation.resize(bytes)?;
        Ok(reservation)
    }

    /// Runs code of the checker within the budget. `memory` grows to what that code holds.
    pub fn watch<T>(
        &mut self,
        memory: &mut Reservation,
        run: impl FnOnce(&mut Watch) -> Result<T, Fault>,
    ) -> Result<T, Halt> {
        let (result, stop) = self.run(memory, run);
        result.map_err(|fault| stop.map_or(fault.into(), Halt::Stop))
    }

    /// The result of some code of the checker, and the limit for which it was told to stop.
    fn run<T>(
        &mut self,
        memory: &mut Reservation,
        run: impl FnOnce(&mut Watch) -> T,
    ) -> (T, Option<Stop>) {
        let (mut stop, mut held) = (None, 0);
        let result = run(&mut Watch::new(&mut |usage| {
            let mut allowed = self.visit(usage.visited);
            if usage.held > held {
                // Claiming a little more than is needed saves most visits to the shared pool.
                held = usage.held.saturating_add(usage.held / 8);
                allowed = allowed.and_then(|()| memory.resize(held.saturating_mul(TERM_BYTES)));
            }
            stop = stop.or(allowed.err());
            stop.is_none()
        }));
        (result, stop)
    }
}

/// Runs code of the checker within a budget. If that runs out, its stop replaces the code's result.
pub fn watched<T>(budget: &Budget, run: impl FnOnce(&mut Watch) -> T) -> Result<T, Stop> {
    let (result, stop) = Work::new(budget).run(&mut budget.reservation(), run);
    stop.map_or(Ok(result), Err)
}
