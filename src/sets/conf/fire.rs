//! Accelerated firing of one move from one minterm.

use super::bounds::{lowered, raised, restricted};
use super::constraint::{Constraint, footprint};
use crate::budget::{Meter, Stop};
use crate::sets::{Interval, Minterm, Move};

/// What firing `by` repeatedly adds to `minterm`: the paper's fire, less the minterm itself.
///
/// The paper lets the last agent in a state observe itself. Here it stays behind.
pub fn successors(minterm: &Minterm, by: Move, meter: &mut Meter) -> Result<Constraint, Stop> {
    meter.tick()?;
    let mut found = Constraint::empty(meter.budget());
    let staying = u64::from(by.observed == Some(by.source));
    let Some(enabled) = enabling(minterm, by, staying) else { return Ok(found) };
    let (source, mut destination) = (enabled.interval(by.source), enabled.interval(by.destination));
    if source.most.is_none() {
        destination.most = None;
    }
    // Once the destination is unbounded, firing past the source's lower bound finds nothing new.
    let firings = destination.most.and(source.most).unwrap_or(source.least) - staying;
    // Each number of firings gives a minterm, so a hopeless constant is known before the loop.
    let minterms = usize::try_from(firings).unwrap_or(usize::MAX);
    let bytes = minterms.saturating_mul(footprint(enabled.bounds().len()));
    meter.budget().reservation().resize(bytes)?;
    for times in 1..=firings {
        let Some(mut left) = lowered(source, times) else { break };
        left.least = left.least.max(staying);
        let moved = enabled.with(by.source, left).with(by.destination, raised(destination, times)?);
        found.push(moved, meter)?;
    }
    Ok(found)
}

/// The part of `minterm` in which the move can fire.
fn enabling(minterm: &Minterm, by: Move, staying: u64) -> Option<Minterm> {
    let with_mover = restricted(minterm, by.source, Interval::at_least(1 + staying))?;
    match by.observed {
        Some(observed) => restricted(&with_mover, observed, Interval::at_least(1)),
        None => Some(with_mover),
    }
}
