//! What a counterexample tells about where to edit.

use std::collections::BTreeSet;

use super::edits::Meeting;
use crate::analysis::Findings;
use crate::budget::{Budget, Stop};
use crate::explicit::{Graph, RuleIndex};
use crate::protocol::{Protocol, StateId};

/// Configurations after the end of a run that are looked at.
const MOST_AHEAD: usize = 200;

/// The places where an edit can make a difference to one failure.
#[derive(Default)]
pub struct Clues {
    /// The lines of the rules that fire in its runs.
    pub lines: BTreeSet<usize>,
    /// The pairs of agents that can meet once its runs have ended.
    pub meetings: BTreeSet<Meeting>,
}

impl Clues {
    /// Those of the first counterexample. If the only failure is that nothing reaches some set, then
    /// any agents that there can be might meet.
    pub fn of(protocol: &Protocol, findings: &Findings, budget: &Budget) -> Result<Self, Stop> {
        let mut clues = Self::default();
        let witnesses = findings.witnesses(protocol);
        let Some((_, evidence)) = witnesses.first().filter(|it| !it.0.wants_witness(protocol))
        else {
            let fillable = protocol.fillable();
            let states = protocol.state_ids().filter(|state| fillable[state.index()]);
            clues
                .add_meetings(&states.take(MOST_AHEAD).map(|state| (state, 2)).collect::<Vec<_>>());
            return Ok(clues);
        };
        let rules = RuleIndex::new(protocol);
        for route in &evidence.routes {
            let steps = route.run.steps.iter().chain(&route.cycle.steps);
            clues
                .lines
                .extend(steps.filter_map(|step| Some(protocol.rule(step.rule).line? as usize)));
            let ahead = Graph::up_to(&rules, &route.cycle.start, MOST_AHEAD, budget)?;
            for node in ahead.nodes() {
                clues.add_meetings(&ahead.occupied(node).collect::<Vec<_>>());
            }
        }
        Ok(clues)
    }

    fn add_meetings(&mut self, agents: &[(StateId, u64)]) {
        for &(one, count) in agents {
            let partners = agents.iter().filter(|&&(other, _)| other != one || count > 1);
            self.meetings.extend(partners.map(|&(other, _)| (one, other)));
        }
    }
}
