//! The scheduler one step at a time, for a caller that keeps the configuration itself.

use super::skip::ReactingPairs;
use super::table::{Table, TooManyAgents};
use super::urn::Population;
use super::{Interactions, Random, seeded};
use crate::protocol::{Configuration, Protocol, RuleId};

/// The rule of the next interaction that changes something.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ScheduledRule {
    pub rule: RuleId,
    /// The number of interactions that pass: this one and the idle ones before it.
    pub interactions: Interactions,
}

/// A seeded random scheduler that draws one rule at a time.
#[derive(Debug)]
pub struct Scheduler {
    table: Table,
    reacting: ReactingPairs,
    random: Random,
}

impl Scheduler {
    pub fn new(protocol: &Protocol, seed: u64) -> Result<Self, TooManyAgents> {
        let table = Table::new(protocol)?;
        Ok(Self { reacting: ReactingPairs::new(&table), table, random: seeded(seed, 0) })
    }

    /// Draws a rule for the caller to fire, in time linear in the size of the protocol.
    /// None if the configuration is silent, or has no two agents to meet.
    pub fn draw(&mut self, at: &Configuration) -> Option<ScheduledRule> {
        let population = Population::of(at);
        self.reacting.recount(&self.table, &population);
        let next = self.reacting.draw(&self.table, &population, &mut self.random)?;
        Some(ScheduledRule { rule: next.reaction.rule, interactions: next.interactions })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::protocol::random;

    #[test]
    fn it_draws_enabled_rules_until_the_configuration_is_silent() {
        for seed in 0..200 {
            let protocol = random::protocol(&mut random::seeded(seed), 5);
            let mut scheduler = Scheduler::new(&protocol, seed).unwrap();
            let mut at = Configuration(vec![1; protocol.states.len()]);
            for _ in 0..50 {
                let firing = scheduler.draw(&at);
                assert_eq!(firing.is_none(), protocol.is_silent(&at));
                assert!(firing.is_none_or(|firing| protocol.rule(firing.rule).fire(&mut at, 1)));
            }
        }
    }
}
