//! The same firings in fewer steps. A greedy run often moves agents one at a time, which would give
//! a link for each of them.

use std::collections::BTreeMap;

use crate::budget::{Meter, Stop};
use crate::protocol::{Count, Direction, Protocol, RuleId, Run};

/// A run that fires each rule as often in all, and so ends in the same place. It is the run itself
/// if no shorter one is found.
///
/// The rules take turns in the order of their last firings, since by then each has had the agents
/// that it needs. Each fires as often as it can.
pub fn regrouped(
    protocol: &Protocol,
    direction: Direction,
    run: Run,
    meter: &mut Meter,
) -> Result<Run, Stop> {
    let mut firings = BTreeMap::<RuleId, (usize, Count)>::new();
    for (at, step) in run.steps.iter().enumerate() {
        let (last, times) = firings.entry(step.rule).or_default();
        (*last, *times) = (at, times.saturating_add(step.times));
    }
    let mut left: Vec<_> = firings.into_iter().collect();
    left.sort_by_key(|&(_, (last, _))| last);
    let (mut shorter, mut at) = (Run::new(run.start.clone()), run.start.clone());
    while !left.is_empty() {
        let mut has_fired = false;
        for (id, (_, times)) in &mut left {
            meter.tick()?;
            let rule = protocol.rule(*id).along(direction);
            let possible = rule.most_firings(&at).min(*times);
            if possible > 0 && rule.fire(&mut at, possible) {
                shorter.push(*id, possible);
                (*times, has_fired) = (*times - possible, true);
            }
        }
        if !has_fired || shorter.steps.len() >= run.steps.len() {
            return Ok(run);
        }
        left.retain(|&(_, (_, times))| times > 0);
    }
    Ok(shorter)
}
