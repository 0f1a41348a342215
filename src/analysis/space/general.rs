//! pre\* and post\* under rules that are not immediate observation.
//!
//! Such a closure need not be a counting set. Single steps are added until nothing is new, and if
//! that happens the result is exact. It is sure to happen for two kinds of seed:
//!
//! - A finite set stays finite, if no rule adds agents in that direction.
//! - An upward-closed set stays so, and such sets cannot grow for ever (Dickson's lemma). The
//!   complement of a consensus is one, so the stable sets can be computed unless agents can die out.

use super::{Space, counter};
use crate::budget::Stop;
use crate::protocol::{Direction, Rule, RuleId, Shape};
use crate::sets::{Counter, Engine, Interval, Move};

/// Far beyond every constant that a file may hold.
const HUGE_COUNT: u64 = 4_000_000_000;

impl<E: Engine> Space<'_, E> {
    /// Whether a set has finitely many members, when it is read on these counters.
    pub fn is_finite(
        &mut self,
        set: &E::Set,
        counters: impl IntoIterator<Item = Counter>,
    ) -> Result<bool, Stop> {
        let bounds = counters.into_iter().map(|at| (at, Interval::at_most(HUGE_COUNT)));
        let bounded = self.engine.minterm(&bounds.collect())?;
        self.engine.is_subset(set, &bounded)
    }

    /// Whether every rule is immediate observation, so that every fixpoint ends.
    pub fn is_immediate_observation(&self) -> bool {
        self.is_immediate_observation
    }

    /// The rules that can change something, in the file's order.
    pub fn firing_rules(&self) -> Vec<RuleId> {
        let rules = self.protocol.rules_by_id();
        rules.filter(|(_, rule)| rule.left != rule.right).map(|(id, _)| id).collect()
    }

    /// A rule as a move, if it is an observation.
    pub fn move_of(&self, rule: RuleId) -> Option<Move> {
        self.moves.binary_search_by_key(&rule, |&(id, _)| id).ok().map(|at| self.moves[at].1)
    }

    /// A set together with what one rule brings in a round. An observation is repeated at will.
    /// Any other rule fires once, since repeating it need not give a counting set.
    pub fn fire(
        &mut self,
        rule: RuleId,
        direction: Direction,
        set: &E::Set,
    ) -> Result<E::Set, Stop> {
        if let Some(by) = self.move_of(rule) {
            let by = if direction == Direction::Forward { by } else { by.reversed() };
            return self.engine.fire(set, by);
        }
        let next = self.step_by(self.protocol.rule(rule), direction, set)?;
        self.engine.union(set, &next)
    }

    /// Whether post\* or pre\* of a set is sure to end.
    pub fn closure_must_end(&mut self, direction: Direction, seed: &E::Set) -> Result<bool, Stop> {
        let states = self.protocol.state_ids().map(counter);
        let adds = |rule: &Rule| match direction {
            Direction::Forward => rule.gain() > 0,
            Direction::Backward => rule.gain() < 0,
        };
        Ok(self.is_immediate_observation
            || !self.protocol.rules.iter().any(adds) && self.is_finite(seed, states)?
            || self.is_upward_closed(seed)?)
    }

    /// post\* or pre\*. Unless it is sure to end, it gets a fixed amount of work.
    pub(super) fn closure_by_steps(
        &mut self,
        direction: Direction,
        seed: &E::Set,
    ) -> Result<E::Set, Stop> {
        if self.closure_must_end(direction, seed)? {
            return self.grow(direction, seed);
        }
        self.with_work(self.work_of_a_closure, |space| space.grow(direction, seed))
    }

    fn is_upward_closed(&mut self, set: &E::Set) -> Result<bool, Stop> {
        for state in self.protocol.state_ids() {
            let larger = self.engine.add(set, counter(state), 1)?;
            if !self.engine.is_subset(&larger, set)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn grow(&mut self, direction: Direction, seed: &E::Set) -> Result<E::Set, Stop> {
        let observations: Vec<Move> = self.observations(direction).map(|(_, by)| by).collect();
        let rules = self.protocol.rules.iter();
        let mut general: Vec<&Rule> = rules.filter(|it| it.shape() == Shape::General).collect();
        // Files tend to list rules in the order in which they fire.
        if direction == Direction::Backward {
            general.reverse();
        }
        let mut set = seed.clone();
        loop {
            let observed = self.engine.close(&set, &observations, &self.engine.full())?;
            set = observed.clone();
            for rule in &general {
                let next = self.step_by(rule, direction, &set)?;
                set = self.engine.union(&set, &next)?;
            }
            if self.engine.is_subset(&set, &observed)? {
                return Ok(set);
            }
        }
    }
}
