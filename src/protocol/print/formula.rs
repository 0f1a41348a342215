//! Formulas as the `.pp` language spells them.

use super::{Notation, name_in_formula};
use crate::protocol::{
    Assertion, NamedSet, Predicate, Protocol, Query, SetFormula, StateId, VariableId,
};

pub fn predicate(protocol: &Protocol, predicate: &Predicate) -> String {
    PpNotation(protocol).predicate(predicate)
}

pub fn set_formula(protocol: &Protocol, set: &SetFormula) -> String {
    PpNotation(protocol).set_formula(set)
}

/// The assertion without its name.
pub fn assertion(protocol: &Protocol, assertion: &Assertion) -> String {
    PpNotation(protocol).assertion(assertion)
}

pub fn query(protocol: &Protocol, query: &Query) -> String {
    match query {
        Query::Set(set) => set_formula(protocol, set),
        Query::Inclusion(part, whole) => {
            format!("{} subset {}", set_formula(protocol, part), set_formula(protocol, whole))
        }
    }
}

/// The notation of the `.pp` language, with the names of one protocol.
struct PpNotation<'a>(&'a Protocol);

impl Notation for PpNotation<'_> {
    fn state(&self, state: StateId) -> String {
        name_in_formula(self.0.state_name(state)).into()
    }

    fn variable(&self, variable: VariableId) -> String {
        name_in_formula(&self.0.inputs.variable(variable).name).into()
    }

    fn named_set(&self, _: NamedSet, word: &str) -> String {
        // Keywords ignore case and names keep it, which tells the set from a state of its name.
        if self.0.states.iter().any(|state| state == word) {
            word.to_uppercase()
        } else {
            word.into()
        }
    }
}
