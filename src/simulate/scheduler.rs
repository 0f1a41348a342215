//! A random run one firing at a time, for a caller that keeps the configuration itself.

use std::collections::BTreeMap;

use rand::RngExt;
use rand::seq::IndexedRandom;
use rand_distr::Exp1;

use super::skip::ReactingPairs;
use super::table::{Table, TooManyAgents};
use super::urn::Population;
use super::{Random, seeded};
use crate::protocol::{Configuration, Protocol, RuleId};

/// The next rule that changes something.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ScheduledRule {
    pub rule: RuleId,
    /// The time until it fires: parallel time, or the continuous time of a reaction network.
    pub wait: f64,
}

/// Draws one rule at a time, from a seed.
#[derive(Debug)]
pub struct Scheduler {
    odds: Odds,
    random: Random,
}

#[derive(Debug)]
enum Odds {
    Pairs(Box<(Table, ReactingPairs)>),
    MassAction { volume: f64 },
}

impl Scheduler {
    /// The start decides the volume of a reaction network.
    pub fn new(
        protocol: &Protocol,
        start: &Configuration,
        seed: u64,
    ) -> Result<Self, TooManyAgents> {
        let odds = if protocol.is_reaction_network() {
            Odds::MassAction { volume: start.default_volume() }
        } else {
            let table = Table::new(protocol)?;
            let reacting = ReactingPairs::new(&table);
            Odds::Pairs(Box::new((table, reacting)))
        };
        Ok(Self { odds, random: seeded(seed, 0) })
    }

    /// Draws a rule for the caller to fire, in time linear in the size of the protocol. None if the
    /// configuration is silent, or pairs are drawn and it has none.
    pub fn draw(&mut self, protocol: &Protocol, at: &Configuration) -> Option<ScheduledRule> {
        match &mut self.odds {
            Odds::Pairs(pairs) => {
                let ((table, reacting), population) = (&mut **pairs, Population::of(at));
                reacting.recount(table, &population);
                let next = reacting.draw(table, &population, &mut self.random)?;
                let wait = next.interactions as f64 / at.agents() as f64;
                Some(ScheduledRule { rule: next.reaction.rule, wait })
            }
            &mut Odds::MassAction { volume } => {
                let rates = propensities(protocol, at, volume);
                let &(rule, _) = rates.choose_weighted(&mut self.random, |it| it.1).ok()?;
                Some(ScheduledRule { rule, wait: self.random.sample::<f64, _>(Exp1) / sum(&rates) })
            }
        }
    }

    /// For each rule that can be the next to fire, the probability that it is.
    pub fn next_rule_odds(&self, protocol: &Protocol, at: &Configuration) -> BTreeMap<RuleId, f64> {
        let rates = match &self.odds {
            Odds::Pairs(pairs) => pairs.0.chances(at),
            &Odds::MassAction { volume } => propensities(protocol, at, volume),
        };
        let (total, mut odds) = (sum(&rates), BTreeMap::new());
        for (rule, rate) in rates {
            *odds.entry(rule).or_default() += rate / total;
        }
        odds
    }
}

fn propensities(protocol: &Protocol, at: &Configuration, volume: f64) -> Vec<(RuleId, f64)> {
    let rate = |rule| protocol.rule(rule).propensity(|state| at[state], volume);
    protocol.enabled(at).map(|rule| (rule, rate(rule))).collect()
}

fn sum(rates: &[(RuleId, f64)]) -> f64 {
    rates.iter().map(|(_, rate)| rate).sum()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::protocol::random;

    #[test]
    fn it_draws_enabled_rules_until_the_configuration_is_silent() {
        for seed in 0..200 {
            let protocol = random::protocol(&mut random::seeded(seed), 5);
            let mut at = Configuration(vec![1; protocol.states.len()]);
            let mut scheduler = Scheduler::new(&protocol, &at, seed).unwrap();
            for _ in 0..50 {
                let firing = scheduler.draw(&protocol, &at);
                assert_eq!(firing.is_none(), protocol.is_silent(&at));
                assert!(firing.is_none_or(|firing| protocol.rule(firing.rule).fire(&mut at, 1)));
            }
        }
    }
}
