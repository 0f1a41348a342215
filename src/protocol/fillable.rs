//! Which states agents can get into if there are as many of them as it takes.
//!
//! This needs no search, and errs on one side: a state that is not fillable is surely empty.

use super::{Configuration, Protocol, Rule, StateId};

impl Protocol {
    /// Whether there is a consensus, and no number of agents in its states could ever fill a state
    /// with another output, or die out. Such a consensus is stable, though others may be too.
    pub fn is_plainly_stable(&self, at: &Configuration) -> bool {
        self.states_of_plainly_stable(at).is_some()
    }

    /// The states that can still be filled, if the configuration is plainly stable.
    pub fn states_of_plainly_stable(&self, at: &Configuration) -> Option<Vec<StateId>> {
        let output = self.consensus(at)?;
        let fillable = self.fillable_from(at.occupied().map(|(state, _)| state));
        let states: Vec<_> = self.state_ids().filter(|state| fillable[state.index()]).collect();
        let can_die_out = |rule: &Rule| {
            rule.leaves_nobody() && rule.left.iter().all(|(state, _)| fillable[state.index()])
        };
        let agrees = states.iter().all(|&state| self.output(state) == Some(output));
        (agrees && !self.rules.iter().any(can_die_out)).then_some(states)
    }

    /// For each state, whether agents can get there from the states in `occupied`, given as many
    /// agents as it takes. A state marked false is empty in every such run.
    pub fn fillable_from(&self, occupied: impl IntoIterator<Item = StateId>) -> Vec<bool> {
        let mut waiting_on = vec![Vec::new(); self.states.len()];
        let mut missing: Vec<usize> =
            self.rules.iter().map(|rule| rule.left.iter().len()).collect();
        for (id, rule) in self.rules_by_id() {
            for (state, _) in rule.left.iter() {
                waiting_on[state.index()].push(id);
            }
        }
        let mut fillable = vec![false; self.states.len()];
        let created = self.sources().flat_map(|rule| rule.right.iter().map(|(state, _)| state));
        let mut pending: Vec<StateId> = occupied.into_iter().chain(created).collect();
        while let Some(state) = pending.pop() {
            if std::mem::replace(&mut fillable[state.index()], true) {
                continue;
            }
            for &id in &waiting_on[state.index()] {
                missing[id.index()] -= 1;
                if missing[id.index()] == 0 {
                    pending.extend(self.rule(id).right.iter().map(|(state, _)| state));
                }
            }
        }
        fillable
    }

    /// For each state, false if no input can ever put an agent there.
    pub fn fillable(&self) -> Vec<bool> {
        self.fillable_from(self.inputs.states())
    }
}
