//! pre\* and post\* under rules that are not immediate observation.
//!
//! Such a closure need not be a counting set. Single steps are added until nothing is new, and if
//! that happens the result is exact. It is sure to happen for two kinds of seed:
//!
//! - A finite set stays finite, since no rule changes the number of agents.
//! - An upward-closed set stays so, and such sets cannot grow for ever (Dickson's lemma). The
//!   complement of a consensus is one, so the stable sets can always be computed.

use super::{Space, counter};
use crate::analysis::effort;
use crate::budget::Stop;
use crate::protocol::{Direction, Rule, Shape};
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

    /// post\* or pre\*. Unless it is sure to end, it gets a fixed amount of work.
    pub(super) fn closure_by_steps(
        &mut self,
        direction: Direction,
        seed: &E::Set,
    ) -> Result<E::Set, Stop> {
        let states = self.protocol.state_ids().map(counter);
        if self.is_finite(seed, states)? || self.is_upward_closed(seed)? {
            return self.grow(direction, seed);
        }
        let deadline = self.budget().deadline.clone();
        self.engine.set_deadline(deadline.with_work(effort::CLOSURE_THAT_MAY_NOT_END));
        let closure = self.grow(direction, seed);
        self.engine.set_deadline(deadline);
        closure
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
