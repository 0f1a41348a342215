//! What the names in a formula may stand for, which depends on where the formula stands.

use crate::diagnostic::{closest, did_you_mean};
use crate::protocol::{NamedSet, Output, StateId, VariableId};

/// The sets of configurations that assertions and queries can name.
const NAMED_SETS: [(&str, NamedSet); 6] = [
    ("initial", NamedSet::Initial),
    ("silent", NamedSet::Silent),
    ("consensus0", NamedSet::Consensus(Output::ZERO)),
    ("consensus1", NamedSet::Consensus(Output::ONE)),
    ("stable0", NamedSet::Stable(Output::ZERO)),
    ("stable1", NamedSet::Stable(Output::ONE)),
];

/// What the names in a formula stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Vocabulary {
    /// Parameters and loop variables only, as in an index.
    Constants,
    /// The protocol's input variables, as in `predicate` and `assume`.
    Variables,
    /// Input variables that exist by being mentioned, as in the predicate of `synth`.
    NewVariables,
    /// States, each of which becomes an input variable, as in `start`.
    Start,
    /// States and named sets.
    Assertion,
    /// States and named sets, and also `pre` and `post`.
    Query,
}

impl Vocabulary {
    /// Whether a name stands for the number of agents in a state.
    pub fn counts_states(self) -> bool {
        self == Self::Start || self.has_sets()
    }

    pub fn has_sets(self) -> bool {
        matches!(self, Self::Assertion | Self::Query)
    }
}

/// The id of something whose agents a term counts: a state or an input variable.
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

/// Returns help for a word that resembles a named set. Of two sets that differ in their output,
/// neither is offered alone unless the word names that output.
pub fn suggest_set(word: &str) -> Option<String> {
    let names_other_output = |name: &str| {
        word.ends_with('0') && name.ends_with('1') || word.ends_with('1') && name.ends_with('0')
    };
    let sets = || NAMED_SETS.iter().map(|&(name, _)| name).filter(|name| !names_other_output(name));
    let meant = closest(word, sets())?;
    match meant.strip_suffix(['0', '1']) {
        Some(stem) if !word.ends_with(['0', '1']) => Some(format!(
            "there is one set for each output, and `{stem}0 or {stem}1` allows either"
        )),
        _ => did_you_mean(word, sets()),
    }
}
