//! An ending that is too large to list, checked through a counting set that holds it.
//!
//! A set that holds the end and that no rule leaves holds everything that the end reaches.
//! Fixpoints only propose such a set. What is relied on is checked by single steps, which share no
//! code with the fixpoints, in an engine of its own where nothing is pruned.

use crate::analysis::evidence::error::{EvidenceError, require};
use crate::analysis::evidence::paths::path;
use crate::analysis::space::{Space, counter};
use crate::budget::{Budget, Progress};
use crate::protocol::Direction::{Backward, Forward};
use crate::protocol::{Configuration, Count, IoProtocol, Output, SetFormula};
use crate::sets::diagram::{Diagram, Diagrams};
use crate::sets::{Engine, Interval, Move};

/// post\* of one configuration has a node for each number of agents. With more agents than this,
/// the stable set is likely to be the smaller one, as its size does not depend on them.
const MOST_AGENTS_FOR_POST: Count = 10_000;

/// The counting sets around the end of one run.
pub struct ClosedSets<'p> {
    space: Space<'p, Diagrams>,
    end: Configuration,
    /// post\* of the end, once it has been checked to be closed.
    ahead: Option<Diagram>,
}

impl<'p> ClosedSets<'p> {
    pub fn new(io: IoProtocol<'p>, end: &Configuration, budget: &Budget) -> Self {
        Self { space: Space::new(io, budget, &Progress::default()), end: end.clone(), ahead: None }
    }

    /// Whether the end is a stable consensus. Yes rests on a closed set, and no on a replayed run.
    pub fn is_stable(&mut self, output: Output) -> Result<bool, EvidenceError> {
        let consensus = self.space.consensus(output)?;
        let dissent = self.space.engine.complement(&consensus)?;
        let (closed, unstable) = if self.end.agents() <= MOST_AGENTS_FOR_POST {
            let ahead = self.ahead()?;
            (ahead.clone(), self.space.closure_within(Backward, &dissent, &ahead)?)
        } else {
            self.split_by_reaching(&dissent)?
        };
        if !self.space.contains(&unstable, &self.end) {
            self.require_closed_around_end(&closed)?;
            require(self.space.engine.is_subset(&closed, &consensus)?)?;
            return Ok(true);
        }
        let run = path(&mut self.space, &self.end, &dissent, &unstable)?;
        let run = run.filter(|run| run.start == self.end).ok_or(EvidenceError::Inconsistent)?;
        let protocol = self.space.protocol;
        require(protocol.consensus(&run.end(protocol)?) != Some(output))?;
        Ok(false)
    }

    /// Whether it can be shown that no run from the end enters a set.
    pub fn never_meets(&mut self, set: &SetFormula) -> Result<bool, EvidenceError> {
        let (ahead, set) = (self.ahead()?, self.space.set(set)?);
        let met = self.space.engine.intersection(&ahead, &set)?;
        Ok(self.space.engine.is_empty(&met))
    }

    /// Whether it can be shown that everything which the end reaches leads back to it.
    ///
    /// The set that is known to lead back grows by one rule at a time. Each new member must have a
    /// successor by that rule in the grown set. The rule empties its source, so repeating it cannot
    /// stay among the new members for ever, and arrives in the old set.
    pub fn all_lead_back(&mut self) -> Result<bool, EvidenceError> {
        let ahead = self.ahead()?;
        let space = &mut self.space;
        let moves = space.moves(Backward);
        let mut returning = space.single(&self.end)?;
        while !space.engine.is_subset(&ahead, &returning)? {
            let mut has_grown = false;
            for &(rule, by) in &moves {
                let fired = space.engine.fire(&returning, by)?;
                let grown = space.engine.intersection(&fired, &ahead)?;
                let new = space.engine.difference(&grown, &returning)?;
                if space.engine.is_empty(&new) {
                    continue;
                }
                let one_step_before = space.step_by(space.protocol.rule(rule), Backward, &grown)?;
                require(space.engine.is_subset(&new, &one_step_before)?)?;
                (returning, has_grown) = (grown, true);
            }
            if !has_grown {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn ahead(&mut self) -> Result<Diagram, EvidenceError> {
        if let Some(ahead) = &self.ahead {
            return Ok(ahead.clone());
        }
        let end = self.space.single(&self.end)?;
        let ahead = self.space.closure(Forward, &end)?;
        self.require_closed_around_end(&ahead)?;
        Ok(self.ahead.insert(ahead).clone())
    }

    /// Of the configurations whose states the end can fill, those that cannot reach `target`, and
    /// those that can.
    fn split_by_reaching(&mut self, target: &Diagram) -> Result<(Diagram, Diagram), EvidenceError> {
        let Self { space, end, .. } = self;
        let fillable = space.protocol.fillable_from(end.occupied().map(|(state, _)| state));
        let empty = space.protocol.state_ids().filter(|state| !fillable[state.index()]);
        let empty = empty.map(|state| (counter(state), Interval::exactly(0))).collect();
        let within = space.engine.minterm(&empty)?;
        let is_useful = |by: &Move| by.observed.iter().chain([&by.source]).all(|at| fillable[at.0]);
        let moves = space.moves(Forward).into_iter().map(|(_, by)| by).filter(is_useful);
        let moves: Vec<Move> = moves.map(Move::reversed).collect();
        let target = space.engine.intersection(target, &within)?;
        let reaching = space.engine.close(&target, &moves, &within)?;
        Ok((space.engine.difference(&within, &reaching)?, reaching))
    }

    /// Checks that a set holds the end, and that no step leaves it.
    fn require_closed_around_end(&mut self, set: &Diagram) -> Result<(), EvidenceError> {
        require(self.space.contains(set, &self.end))?;
        for rule in &self.space.protocol.rules {
            let next = self.space.step_by(rule, Forward, set)?;
            require(self.space.engine.is_subset(&next, set)?)?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::load::parsed;
    use crate::protocol::{Query, lower};

    #[test]
    fn a_proposed_set_must_hold_the_end_and_be_closed() {
        let protocol = parsed("states a, b, c\ninput x = a\na sees a -> b\nb sees b -> c");
        let (io, end) = (IoProtocol::new(&protocol).unwrap(), Configuration(vec![2, 0, 0]));
        let mut sets = ClosedSets::new(io, &end, &Budget::unlimited());
        for (formula, is_accepted) in
            [("a + b + c == 2", true), ("b == 0", false), ("b >= 1", false)]
        {
            let Ok(Query::Set(set)) = lower::query(&protocol, formula) else { panic!("{formula}") };
            let set = sets.space.set(&set).unwrap();
            assert_eq!(sets.require_closed_around_end(&set).is_ok(), is_accepted, "{formula}");
        }
    }
}
