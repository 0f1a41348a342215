//! Joins multisets that a configuration cannot cover into groups of states.
//!
//! One split on the sum of a group does the work of a split on each of its states.

use crate::budget::{Reservation, Stop};
use crate::checker::proof::Group;
use crate::linear::solution::EPSILON;
use crate::linear::work::Work;

/// How many of the pairs that a solution covers are tried as the seeds of groups.
const MOST_SEEDS: usize = 20;

type Need<'r> = &'r [(usize, i64)];

/// Which two agents cannot be at a place together, among the states that may have any.
pub struct Pairs {
    states: usize,
    is_forbidden: Vec<bool>,
    /// The states in which even one agent cannot be.
    lone: Vec<usize>,
    _memory: Reservation,
}

impl Pairs {
    pub fn new<'r>(
        most_agents: &[i64],
        forbidden: impl Iterator<Item = Need<'r>>,
        work: &mut Work,
    ) -> Result<Self, Stop> {
        let states = most_agents.len();
        let memory = work.reserve(states * states)?;
        work.visit(states * states / 16)?;
        let (mut is_forbidden, mut lone) = (vec![false; states * states], Vec::new());
        for need in forbidden.filter(|need| need.iter().all(|&(state, _)| most_agents[state] > 0)) {
            if let Some((one, other)) = pair(need) {
                is_forbidden[one * states + other] = true;
                is_forbidden[other * states + one] = true;
            } else if let [(state, 1)] = need {
                lone.push(*state);
            }
        }
        lone.sort_unstable();
        lone.dedup();
        Ok(Self { states, is_forbidden, lone, _memory: memory })
    }

    /// Groups that no configuration can fill, and that rule out a solution with these `agents`.
    /// `covered` has the forbidden multisets that it covers once its fractions are rounded up.
    pub fn groups(
        &self,
        agents: &[f64],
        covered: &[Need],
        work: &mut Work,
    ) -> Result<Option<Vec<Group>>, Stop> {
        if covered.iter().any(|need| matches!(need, [(_, 1)])) {
            return Ok(Some(vec![Group { states: self.lone.clone(), agents: 1 }]));
        }
        let seeds = covered.iter().filter_map(|need| pair(need));
        let (of_cliques, of_sides): (Vec<_>, Vec<_>) =
            seeds.partition(|&(one, other)| self.is_in_clique(one, other));
        for &(one, other) in of_cliques.iter().take(MOST_SEEDS) {
            let states = self.clique(one, other, work)?;
            if states.iter().map(|&state| agents[state]).sum::<f64>() > 1.0 + EPSILON {
                return Ok(Some(vec![Group { states, agents: 2 }]));
            }
        }
        let mut candidates = Vec::new();
        for &(one, other) in of_sides.iter().take(MOST_SEEDS) {
            candidates.extend([self.sides(one, work)?, self.sides(other, work)?]);
        }
        let pairs_within = |sides: &[Vec<usize>; 2]| sides[0].len() * sides[1].len();
        if let Some(sides) = candidates.into_iter().rev().max_by_key(pairs_within) {
            return Ok(Some(sides.map(|states| Group { states, agents: 1 }).to_vec()));
        }
        // Any pair that is left has fractions that fit in its clique. A split on those does more.
        let others = covered.iter().filter(|need| pair(need).is_none());
        let group = |&(state, agents): &(usize, i64)| Group { states: vec![state], agents };
        Ok(others.min_by_key(|need| need.len()).map(|need| need.iter().map(group).collect()))
    }

    fn has(&self, one: usize, other: usize) -> bool {
        self.is_forbidden[one * self.states + other]
    }

    /// Whether two states hold at most one agent together.
    fn is_in_clique(&self, one: usize, other: usize) -> bool {
        self.has(one, other) && self.has(one, one) && self.has(other, other)
    }

    /// States that hold at most one agent together, among them these two.
    pub fn clique(&self, one: usize, other: usize, work: &mut Work) -> Result<Vec<usize>, Stop> {
        let mut clique = if one == other { vec![one] } else { vec![one, other] };
        for state in (0..self.states).filter(|&state| state != one && state != other) {
            work.visit(clique.len() / 2)?;
            if self.has(state, state) && clique.iter().all(|&member| self.has(state, member)) {
                clique.push(state);
            }
        }
        clique.sort_unstable();
        Ok(clique)
    }

    /// Two groups of which one is empty: the states that this one excludes, and before them all
    /// that exclude those too.
    fn sides(&self, state: usize, work: &mut Work) -> Result<[Vec<usize>; 2], Stop> {
        let is_excluded =
            |&other: &usize| self.has(state, other) && !self.is_in_clique(state, other);
        let excluded: Vec<usize> = (0..self.states).filter(is_excluded).collect();
        work.visit(self.states * (1 + excluded.len() / 2))?;
        let is_alike = |&candidate: &usize| {
            excluded.iter().all(|&other| other != candidate && self.has(candidate, other))
        };
        Ok([(0..self.states).filter(is_alike).collect(), excluded])
    }
}

/// The states of a multiset of two agents.
fn pair(multiset: Need) -> Option<(usize, usize)> {
    match *multiset {
        [(one, 1), (other, 1)] => Some((one, other)),
        [(both, 2)] => Some((both, both)),
        _ => None,
    }
}
