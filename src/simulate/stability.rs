//! A cheap test for a stable consensus that never falls silent. It may miss one, but never reports
//! a false one.

use super::table::Table;
use crate::protocol::{Configuration, Protocol, StateId};

/// Whether the consensus is surely stable, and the run will surely never fall silent either.
///
/// In a silent configuration, a state that reacts to itself holds at most one agent. So there is
/// none if all fillable states are such, and there are more agents than states.
pub fn is_surely_restless(protocol: &Protocol, table: &Table, at: &Configuration) -> bool {
    let restless = |&state: &StateId| table.reacts_to_itself(state);
    at.occupied().all(|(state, _)| restless(&state))
        && protocol
            .states_of_plainly_stable(at)
            .is_some_and(|states| at.agents() > states.len() as u64 && states.iter().all(restless))
}
