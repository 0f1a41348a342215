//! What firing one rule does to the bounds of one minterm: a single term of the paper's fire(L, U).

use crate::analysis::space::counter;
use crate::protocol::{Count, Direction, Observation, Rule, Shape, StateId, Step};
use crate::sets::{Interval, Minterm};

/// One rule, fired some times in a row on a row.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Firing {
    /// The rule, and how often it fires in the example.
    pub step: Step,
    /// How often it fires on the bounds. That is less if an open bound covers the other firings.
    pub times: Count,
    /// Whether any number of further agents can follow, since their state has no upper bound.
    pub is_unlimited: bool,
    /// The new bounds of the states that the rule names.
    pub bounds: Vec<(StateId, Interval)>,
}

impl Firing {
    /// Fires a rule on a minterm, or undoes it. There is no result if no member allows that.
    pub fn new(rule: &Rule, direction: Direction, step: Step, from: &Minterm) -> Option<Self> {
        let rule = rule.along(direction);
        let bound = |state| from.interval(counter(state));
        let (mut times, mut flooded) = (step.times, None);
        if let Shape::Observation(Observation { source, destination, .. }) = rule.shape() {
            flooded = bound(source).most.is_none().then_some(destination);
            if flooded.is_some() || bound(destination).most.is_none() {
                let staying = rule.right.count(source);
                times = times.min(bound(source).least.saturating_sub(staying).max(1));
            }
        }
        let mut states: Vec<StateId> =
            rule.left.iter().chain(rule.right.iter()).map(|(state, _)| state).collect();
        states.sort_unstable();
        states.dedup();
        let fired = states.into_iter().map(|state| {
            let after =
                shifted(bound(state), rule.left.count(state), rule.right.count(state), times)?;
            Some((state, Interval { most: after.most.filter(|_| flooded != Some(state)), ..after }))
        });
        let bounds = fired.collect::<Option<_>>()?;
        Some(Self { step, times, is_unlimited: flooded.is_some(), bounds })
    }

    /// The minterm that comes of the one that it was fired on.
    pub fn result(&self, from: &Minterm) -> Minterm {
        let change = |minterm: Minterm, &(state, bound)| minterm.with(counter(state), bound);
        self.bounds.iter().fold(from.clone(), change)
    }
}

/// The counts that are left of `bound` when a rule takes and gives so many, `times` in a row.
fn shifted(bound: Interval, taken: Count, given: Count, times: Count) -> Option<Interval> {
    let lost = taken.saturating_sub(given).checked_mul(times)?;
    let gained = given.saturating_sub(taken).checked_mul(times)?;
    let least = bound.least.max(lost.checked_add(taken.min(given))?);
    let shift = |count: Count| (count - lost).checked_add(gained);
    let most = match bound.most {
        Some(most) if most < least => return None,
        Some(most) => Some(shift(most)?),
        None => None,
    };
    Some(Interval { least: shift(least)?, most })
}
