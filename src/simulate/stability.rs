//! A cheap test for a stable consensus at which a run may end. It may miss one, but never reports
//! a false one.

use crate::protocol::{Configuration, Goal, Protocol, StateId};

/// Finds the stable consensuses from which a run would come to no other ending.
pub struct StableEnding<'a> {
    protocol: &'a Protocol,
    goal: Option<&'a Goal>,
    /// For each state, whether two agents in it are enough for a rule that changes something.
    reacts_to_itself: Vec<bool>,
}

impl<'a> StableEnding<'a> {
    /// Returns `None` if the test could never succeed.
    pub fn new(protocol: &'a Protocol, goal: Option<&'a Goal>) -> Option<Self> {
        let mut reacts_to_itself = vec![false; protocol.states.len()];
        for rule in protocol.rules.iter().filter(|rule| rule.left != rule.right) {
            match rule.left.ends() {
                Some([first, last]) if first == last && rule.left.agents() <= 2 => {
                    reacts_to_itself[first.index()] = true;
                }
                _ => {}
            }
        }
        let applies = protocol.outputs.is_some() && !protocol.changes_population();
        applies.then_some(Self { protocol, goal, reacts_to_itself })
    }

    /// Whether the consensus is surely stable, and the run will neither fall silent nor meet its goal.
    ///
    /// In a silent configuration, a state that reacts to itself holds at most one agent. So there is
    /// none if all fillable states are such, and there are more agents than states.
    pub fn is_sure(&self, at: &Configuration) -> bool {
        let reacts = |state: &StateId| self.reacts_to_itself[state.index()];
        at.occupied().all(|(state, _)| reacts(&state))
            && self.protocol.states_of_plainly_stable(at).is_some_and(|states| {
                at.agents() > states.len() as u64
                    && states.iter().all(reacts)
                    && self.goal.is_none_or(|goal| goal.fails_among(&states, at.agents()))
            })
    }
}
