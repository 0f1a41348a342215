//! What an edit does to the expanded protocol.

use std::collections::BTreeSet;

use crate::protocol::{Count, Multiset, OutputValue, Protocol};

/// The agents of one side of a rule, by the names of their states, since an edit may renumber them.
type Side = Vec<(String, Count)>;

/// The rules and outputs that only one of two protocols has. Edits with the same change are the
/// same repair, however they are written.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Change {
    rules: Vec<(Side, Side)>,
    outputs: Vec<(String, OutputValue)>,
}

/// What a protocol does, whatever the order and the names of its rules.
pub struct Behaviour {
    rules: BTreeSet<(Side, Side)>,
    outputs: BTreeSet<(String, OutputValue)>,
}

impl Behaviour {
    pub fn of(protocol: &Protocol) -> Self {
        let name = |state| protocol.state_name(state).to_owned();
        let side = |agents: &Multiset| {
            let mut side: Side = agents.iter().map(|(state, count)| (name(state), count)).collect();
            side.sort();
            side
        };
        let rules = protocol.rules.iter().filter(|rule| rule.left != rule.right);
        let outputs = protocol.state_ids().filter_map(|state| {
            Some((name(state), protocol.output_value(protocol.output(state)?)))
        });
        Self {
            rules: rules.map(|rule| (side(&rule.left), side(&rule.right))).collect(),
            outputs: outputs.collect(),
        }
    }

    pub fn change_to(&self, other: &Self) -> Change {
        Change {
            rules: self.rules.symmetric_difference(&other.rules).cloned().collect(),
            outputs: other.outputs.difference(&self.outputs).cloned().collect(),
        }
    }
}

impl Change {
    /// The rules that come or go, and the states that get another output.
    pub fn size(&self) -> usize {
        self.rules.len() + self.outputs.len()
    }
}
