//! Follows a goal along a run.

use super::journal::{Change, Journal};
use crate::protocol::{Configuration, Goal, StateId};

/// The sums of a goal, kept up to date as agents move.
pub struct GoalTracker<'a> {
    goal: &'a Goal,
    sums: Vec<i128>,
    /// Whether the goal holds unless the run is silent. `None` if a sum has changed since.
    holds: Option<bool>,
}

impl<'a> GoalTracker<'a> {
    pub fn new(goal: &'a Goal, start: &Configuration) -> Self {
        Self { goal, sums: goal.sums(start), holds: None }
    }

    /// Takes note that a state has gained agents, or lost some.
    #[inline]
    pub fn add(&mut self, state: StateId, agents: i128) {
        for &(sum, weight) in self.goal.weights(state) {
            self.sums[sum] += weight * agents;
            self.holds = None;
        }
    }

    #[inline]
    pub fn holds(&mut self, is_silent: bool) -> bool {
        if is_silent {
            return self.goal.holds(&self.sums, true);
        }
        *self.holds.get_or_insert_with(|| self.goal.holds(&self.sums, false))
    }

    /// Goes past a batch if the goal fails all through it, whatever the order of its interactions.
    /// Otherwise nothing changes, and the result is false.
    pub fn try_to_pass(&mut self, batch: &Journal) -> bool {
        let mut bounds: Vec<_> = self.sums.iter().map(|&sum| [sum; 2]).collect();
        let mut steps = vec![0; self.sums.len()];
        for (Change { before, after }, times) in batch.changes() {
            let weights = |pair: [StateId; 2]| pair.into_iter().flat_map(|q| self.goal.weights(q));
            weights(before).for_each(|&(sum, weight)| steps[sum] -= weight);
            weights(after).for_each(|&(sum, weight)| steps[sum] += weight);
            for &(sum, _) in weights(before).chain(weights(after)) {
                let step = std::mem::take(&mut steps[sum]) * i128::from(times);
                bounds[sum][usize::from(step > 0)] += step;
            }
        }
        let is_passed = self.goal.fails_within(&bounds);
        if is_passed {
            for (sum, [least, most]) in self.sums.iter_mut().zip(bounds) {
                *sum += (least - *sum) + (most - *sum);
            }
            self.holds = Some(false);
        }
        is_passed
    }
}
