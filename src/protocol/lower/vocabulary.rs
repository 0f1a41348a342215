//! What the names in a formula may stand for, which depends on where the formula stands.

use crate::protocol::{NamedSet, Output, StateId, VariableId};

pub const NAMED_SETS: [(&str, NamedSet); 6] = [
    ("initial", NamedSet::Initial),
    ("silent", NamedSet::Silent),
    ("consensus0", NamedSet::Consensus(Output::Zero)),
    ("consensus1", NamedSet::Consensus(Output::One)),
    ("stable0", NamedSet::Stable(Output::Zero)),
    ("stable1", NamedSet::Stable(Output::One)),
];

/// What the names in a formula stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Vocabulary {
    /// Only constants are allowed.
    Constants,
    Variables,
    /// Every name is a variable.
    NewVariables,
    /// States, each of which becomes a variable.
    Start,
    Assertion,
    Query,
}

impl Vocabulary {
    pub fn has_sets(self) -> bool {
        matches!(self, Self::Assertion | Self::Query)
    }
}

/// What a term can count.
pub trait CountedId: Copy + Ord {
    fn at(position: usize) -> Self;
}

impl CountedId for StateId {
    fn at(position: usize) -> Self {
        Self::new(position)
    }
}

impl CountedId for VariableId {
    fn at(position: usize) -> Self {
        Self::new(position)
    }
}

pub fn named_set(word: &str) -> Option<NamedSet> {
    NAMED_SETS.iter().find(|(name, _)| name.eq_ignore_ascii_case(word)).map(|&(_, set)| set)
}
