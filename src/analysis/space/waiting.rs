//! The fixpoint behind `eventually`, `leads to` and `until`: pre\* along runs that avoid a set.
//!
//! Unlike plain pre\*, this need not be a counting set even under immediate observation, since the
//! avoided set lets a run test for zero. Each step adds only what belongs, so if nothing is new the
//! result is exact. Otherwise it stops after a fixed amount of work.

use rustc_hash::FxHashMap;

use super::{Space, counter};
use crate::analysis::effort;
use crate::budget::Stop;
use crate::protocol::Direction::Backward;
use crate::protocol::{Assertion, RuleId};
use crate::sets::{Engine, Interval, Segments, restrict};

/// The configurations from which a run can wait in vain for an assertion's set.
pub struct Waiting<S> {
    pub all: S,
    /// Each rule that has added some, with those that were there before it. Repeating the rule leads
    /// there from those that it added, and never through the assertion's set.
    pub layers: Vec<(RuleId, S)>,
}

impl<E: Engine> Space<'_, E> {
    /// The configurations that are witnesses for an assertion if a run starts there. For a path form
    /// it holds only those in `within`, which no run may leave.
    pub fn witness_starts(
        &mut self,
        assertion: &Assertion,
        within: &E::Set,
    ) -> Result<E::Set, Stop> {
        if !assertion.modality.is_path_form() {
            return self.set(&assertion.witness_set().closure(Backward));
        }
        let waiting = self.waiting(assertion, within)?.all;
        let Some(trigger) = assertion.trigger() else { return Ok(waiting) };
        let trigger = self.set(trigger)?;
        let triggered = self.engine.intersection(&trigger, &waiting)?;
        self.closure_within(Backward, &triggered, within)
    }

    /// The part of the universe with agents only in states that some input can fill. No run leaves it.
    pub fn around_inputs(&mut self) -> Result<E::Set, Stop> {
        let fillable = self.protocol.fillable();
        let others = self.protocol.state_ids().filter(|state| !fillable[state.index()]);
        let empty = others.map(|state| (counter(state), Interval::exactly(0))).collect();
        restrict(&mut self.engine, &self.universe, &empty)
    }

    /// The members of `within` that can get to the witness set of a path form without passing
    /// through its set.
    pub fn waiting(
        &mut self,
        assertion: &Assertion,
        within: &E::Set,
    ) -> Result<Waiting<E::Set>, Stop> {
        let (target, awaited) = (self.set(&assertion.witness_set())?, self.set(&assertion.set)?);
        let through = self.engine.difference(within, &awaited)?;
        let target = self.engine.intersection(&target, &through)?;
        let rules = self.protocol.rules.len().min(effort::RULES_THAT_ADD_WORK) as u64;
        let work = effort::AVOIDING_A_SET + effort::AVOIDING_A_SET_PER_RULE * rules;
        self.with_work(work, |space| space.reaching_through(target, &through))
    }

    fn reaching_through(
        &mut self,
        target: E::Set,
        through: &E::Set,
    ) -> Result<Waiting<E::Set>, Stop> {
        let (mut all, mut layers) = (target, Vec::new());
        if self.engine.is_empty(&all) {
            return Ok(Waiting { all, layers });
        }
        let mut segments = FxHashMap::default();
        for (rule, by) in self.observations(Backward).collect::<Vec<_>>() {
            segments.insert(rule, Segments::new(&mut self.engine, through, by)?);
        }
        // Files tend to list rules in the order in which they fire.
        let rules = self.firing_rules();
        let mut turns = rules.iter().rev().cycle();
        'growing: loop {
            for &rule in turns.by_ref().take(rules.len()) {
                let before = match segments.get(&rule) {
                    Some(segments) => segments.fire(&mut self.engine, &all)?,
                    None => {
                        let before = self.step_by(self.protocol.rule(rule), Backward, &all)?;
                        self.engine.intersection(&before, through)?
                    }
                };
                if !self.engine.is_subset(&before, &all)? {
                    let grown = self.engine.union(&all, &before)?;
                    layers.push((rule, std::mem::replace(&mut all, grown)));
                    continue 'growing;
                }
            }
            return Ok(Waiting { all, layers });
        }
    }
}
