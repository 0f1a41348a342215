//! Cheap tests for a stable consensus. They may miss one, but never report a false one.

use super::table::Table;
use crate::protocol::{Configuration, Protocol, StateId};

/// Whether all agents agree, and no rule can lead to a state with the other output.
pub fn is_surely_stable(protocol: &Protocol, at: &Configuration) -> bool {
    states_of_stable_consensus(protocol, at).is_some()
}

/// Whether the consensus is surely stable, and the run will surely never fall silent either.
///
/// In a silent configuration, a state that reacts to itself holds at most one agent. So there is
/// none if all fillable states are such, and there are more agents than states.
pub fn is_surely_restless(protocol: &Protocol, table: &Table, at: &Configuration) -> bool {
    let restless = |&state: &StateId| table.reacts_to_itself(state);
    at.occupied().all(|(state, _)| restless(&state))
        && states_of_stable_consensus(protocol, at)
            .is_some_and(|states| at.agents() > states.len() as u64 && states.iter().all(restless))
}

/// The states that can still be filled, if they all have one output.
fn states_of_stable_consensus(protocol: &Protocol, at: &Configuration) -> Option<Vec<StateId>> {
    let output = protocol.consensus(at)?;
    let fillable = protocol.fillable_from(at.occupied().map(|(state, _)| state));
    let states: Vec<_> = protocol.state_ids().filter(|state| fillable[state.index()]).collect();
    states.iter().all(|&state| protocol.output(state) == Some(output)).then_some(states)
}
