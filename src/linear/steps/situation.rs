//! A case as the finders of steps see it: in terms of rules and states.

use crate::checker::proof::Way;
use crate::checker::system::System;
use crate::linear::case::{Case, UNBOUNDED};
use crate::linear::solution::{EPSILON, Solution};

/// A case with its system.
#[derive(Clone, Copy)]
pub struct Situation<'a> {
    pub system: &'a System<'a>,
    pub case: &'a Case,
}

impl<'a> Situation<'a> {
    pub fn states(self) -> usize {
        self.system.net.protocol.states
    }

    /// Each leg, read forwards and then backwards.
    pub fn ways(self) -> impl Iterator<Item = Way> {
        (0..self.system.legs.len())
            .flat_map(|leg| [false, true].map(|backwards| Way { leg, backwards }))
    }

    /// The place at which a way begins.
    pub fn first_place(self, way: Way) -> usize {
        if way.backwards { way.leg + 1 } else { self.system.legs[way.leg].from }
    }

    /// Whether the case lets a rule fire in a leg.
    pub fn allows(self, leg: usize, rule: usize) -> bool {
        self.case.high(self.system.legs[leg].firings + rule) > 0
    }

    /// Whether an unknown says how often a rule fires.
    pub fn is_firing(self, unknown: usize) -> bool {
        let rules = self.system.net.effects.len();
        self.system.legs.iter().any(|leg| (leg.firings..leg.firings + rules).contains(&unknown))
    }

    /// The rules that change something, and that the case lets fire in a leg.
    pub fn allowed(self, leg: usize) -> Vec<usize> {
        let effects = &self.system.net.effects;
        (0..effects.len())
            .filter(|&rule| self.allows(leg, rule) && !effects[rule].is_empty())
            .collect()
    }

    /// The rules that change something, and that a solution fires in a leg.
    pub fn fired(self, leg: usize, solution: &Solution) -> Vec<usize> {
        let first = self.system.legs[leg].firings;
        let effects = &self.system.net.effects;
        let fired = (0..effects.len()).filter(|&rule| solution.get(first + rule) > EPSILON);
        fired.filter(|&rule| !effects[rule].is_empty()).collect()
    }

    /// The most agents that the bounds allow in each state of a place.
    pub fn most_agents(self, place: usize) -> Vec<i64> {
        let most = |form| self.case.largest(form).and_then(|most| i64::try_from(most).ok());
        self.system.places[place].iter().map(|form| most(form).unwrap_or(UNBOUNDED)).collect()
    }

    /// The agents that a rule needs, in the direction of a way.
    pub fn need(self, way: Way, rule: usize) -> &'a [(usize, i64)] {
        let rule = &self.system.net.protocol.rules[rule];
        if way.backwards { &rule.right } else { &rule.left }
    }

    /// The effect of a rule, in the direction of a way.
    pub fn effect(self, way: Way, rule: usize) -> impl Iterator<Item = (usize, i64)> + 'a {
        let sign = if way.backwards { -1 } else { 1 };
        self.system.net.effects[rule].iter().map(move |&(state, gain)| (state, sign * gain))
    }
}

/// Whether there are enough agents in each state for a multiset.
pub fn covers(agents: &[i64], multiset: &[(usize, i64)]) -> bool {
    multiset.iter().all(|&(state, needed)| agents[state] >= needed)
}

/// The entries of a table by state that are not 0, with their states.
pub fn sparse(table: &[i64]) -> Vec<(usize, i64)> {
    table.iter().copied().enumerate().filter(|&(_, entry)| entry != 0).collect()
}
