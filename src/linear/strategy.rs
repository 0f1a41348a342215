//! The choices in which the searches for one goal differ.

use std::collections::VecDeque;

use super::work::Work;
use crate::budget::Stop;
use crate::checker::proof::Order;
use crate::checker::system::{Leg, System};
use crate::checker::{Condition, Fact};

/// One way to search. None is best on all protocols, so several take turns.
#[derive(Clone, Copy, Debug)]
pub struct Strategy {
    /// Whether the least member is first of all the one furthest from the failure.
    shuns_failure: bool,
    /// Whether it then has its agents in states far from the inputs, or else near them.
    prefers_far: bool,
    /// Whether it splits on fractions before it asks which rule could fill a scarce state first.
    pub splits_early: bool,
}

impl Strategy {
    /// The strategies that are worth trying on a system, the most promising first.
    pub fn all(system: &System) -> Vec<Self> {
        let usual = Self { shuns_failure: true, prefers_far: true, splits_early: false };
        let mut all = vec![usual, Self { splits_early: true, ..usual }];
        if system.has_bottom {
            all.extend([
                Self { prefers_far: false, ..usual },
                Self { shuns_failure: false, ..usual },
            ]);
        }
        all
    }

    /// The order in which C is least.
    pub fn order(self, system: &System, work: &mut Work) -> Result<Order, Stop> {
        if !system.has_bottom {
            return Ok(Order::default());
        }
        let mut weights = vec![0; system.net.protocol.states];
        if self.shuns_failure {
            add_signs(system, &system.failure, &mut weights);
        }
        let weights = weights.into_iter().map(i64::signum).enumerate();
        let mut preferred = states_by_distance(system, work)?;
        if self.prefers_far {
            preferred.reverse();
        }
        Ok(Order { weights: weights.filter(|&(_, weight)| weight != 0).collect(), preferred })
    }
}

/// Counts for each state how many inequalities of a condition its agents help, less how many they
/// hinder.
fn add_signs(system: &System, condition: &Condition, signs: &mut [i64]) {
    match condition {
        Condition::All(parts) => parts.iter().for_each(|part| add_signs(system, part, signs)),
        Condition::Fact(Fact::Disjunction(parts)) => {
            parts.iter().for_each(|part| add_signs(system, part, signs));
        }
        Condition::Fact(Fact::Equation(_)) => {}
        Condition::Fact(Fact::Inequality(form)) => {
            for &(unknown, coefficient) in &form.terms {
                let counts = |leg: &&Leg| (leg.counts..leg.firings).contains(&unknown);
                if let Some(leg) = system.legs.iter().find(counts) {
                    signs[unknown - leg.counts] += coefficient.signum();
                }
            }
        }
    }
}

/// All states, by the number of rounds of rules that it takes to get an agent there.
fn states_by_distance(system: &System, work: &mut Work) -> Result<Vec<usize>, Stop> {
    let protocol = system.net.protocol;
    let mut needed_by = vec![Vec::new(); protocol.states];
    for (number, rule) in protocol.rules.iter().enumerate() {
        work.spend(1)?;
        rule.left.iter().for_each(|&(state, _)| needed_by[state].push(number));
    }
    let mut missing: Vec<usize> = protocol.rules.iter().map(|rule| rule.left.len()).collect();
    let leaders = protocol.leaders.iter().map(|&(state, _)| state);
    let sources = protocol.rules.iter().filter(|rule| rule.left.is_empty());
    let created = sources.flat_map(|rule| &rule.right).map(|&(state, _)| state);
    let mut pending: VecDeque<usize> =
        protocol.variables.iter().copied().chain(leaders).chain(created).collect();
    let (mut listed, mut is_listed) = (Vec::new(), vec![false; protocol.states]);
    while let Some(state) = pending.pop_front() {
        if std::mem::replace(&mut is_listed[state], true) {
            continue;
        }
        listed.push(state);
        work.visit(4 * needed_by[state].len())?;
        for &rule in &needed_by[state] {
            missing[rule] -= 1;
            if missing[rule] == 0 {
                let right = protocol.rules[rule].right.iter().map(|&(state, _)| state);
                pending.extend(right.filter(|&state| !is_listed[state]));
            }
        }
    }
    listed.extend((0..protocol.states).filter(|&state| !is_listed[state]));
    Ok(listed)
}
