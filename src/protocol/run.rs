//! A sequence of firings, as the verifier, the explorer and the simulator all record it.

use super::{Configuration, Count, Protocol, RuleId};

/// One rule fired some times in a row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Step {
    pub rule: RuleId,
    pub times: Count,
}

/// A start and the rules fired from it. No other configuration is stored, so a long run among
/// many states stays small.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Run {
    pub start: Configuration,
    pub steps: Vec<Step>,
}

/// A step of a run whose rule is not enabled often enough.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("step {} of the run cannot be taken", .step + 1)]
pub struct ReplayError {
    pub step: usize,
}

impl Run {
    pub fn new(start: Configuration) -> Self {
        Self { start, steps: Vec::new() }
    }

    /// Appends firings, joining them to the last step if that has the same rule.
    pub fn push(&mut self, rule: RuleId, times: Count) {
        match self.steps.last_mut() {
            _ if times == 0 => {}
            Some(last) if last.rule == rule => last.times += times,
            _ => self.steps.push(Step { rule, times }),
        }
    }

    /// Appends a run that starts where this one ends.
    pub fn extend(&mut self, rest: &Self) {
        for step in &rest.steps {
            self.push(step.rule, step.times);
        }
    }

    pub fn interactions(&self) -> Count {
        self.steps.iter().map(|step| step.times).sum()
    }

    /// The run up to so many interactions.
    pub fn prefix(&self, mut interactions: Count) -> Self {
        let mut prefix = Self::new(self.start.clone());
        for step in &self.steps {
            let times = step.times.min(interactions);
            prefix.push(step.rule, times);
            interactions -= times;
        }
        prefix
    }

    /// Takes every step, shows `visit` where each one leads, and returns the end.
    pub fn replay(
        &self,
        protocol: &Protocol,
        mut visit: impl FnMut(Step, &Configuration),
    ) -> Result<Configuration, ReplayError> {
        let mut at = self.start.clone();
        for (index, &step) in self.steps.iter().enumerate() {
            if !protocol.rule(step.rule).fire(&mut at, step.times) {
                return Err(ReplayError { step: index });
            }
            visit(step, &at);
        }
        Ok(at)
    }

    pub fn end(&self, protocol: &Protocol) -> Result<Configuration, ReplayError> {
        self.replay(protocol, |_, _| {})
    }
}
