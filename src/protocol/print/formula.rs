//! Formulas as the `.pp` language spells them.

use std::borrow::Cow;

use rustc_hash::FxHashSet;

use super::{Notation, name_in_formula, quoted};
use crate::diagnostic::is_unprintable;
use crate::protocol::{
    Assertion, Claim, Predicate, Protocol, Query, SetFormula, StateId, VariableId,
};

pub fn predicate(protocol: &Protocol, predicate: &Predicate) -> String {
    PpNotation::of(protocol).predicate(predicate)
}

/// A predicate, or else the cases as `computes` lists them.
pub fn claim(protocol: &Protocol, claim: &Claim) -> String {
    PpNotation::of(protocol).claim(claim)
}

/// A set, with `count` and `sum` in place of long sums where the states have fields.
pub fn set_formula(protocol: &Protocol, set: &SetFormula) -> String {
    PpNotation { sums_by_fields: true, ..PpNotation::of(protocol) }.set_formula(set)
}

/// The assertion without its name.
pub fn assertion(protocol: &Protocol, assertion: &Assertion) -> String {
    PpNotation::of(protocol).assertion(assertion)
}

/// A state or an input variable as a formula about this protocol spells its count.
pub fn count_name<'n>(protocol: &Protocol, name: &'n str) -> Cow<'n, str> {
    PpNotation::of(protocol).count_name(name)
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
pub struct PpNotation<'a> {
    protocol: &'a Protocol,
    /// The parameters that are defined where the text will be read.
    parameters: FxHashSet<&'a str>,
    /// Whether the fields are declared there, so that a state in braces needs no quotes.
    has_fields: bool,
    sums_by_fields: bool,
}

impl<'a> PpNotation<'a> {
    /// The notation for a text that goes with the protocol's own file, as `--predicate` does.
    fn of(protocol: &'a Protocol) -> Self {
        let parameters = protocol.parameters.iter().map(|(name, _)| name.as_str()).collect();
        Self { protocol, parameters, has_fields: protocol.fields.is_some(), sums_by_fields: false }
    }

    /// The notation for the expanded protocol, which has no parameters left.
    pub fn expanded(protocol: &'a Protocol) -> Self {
        Self {
            protocol,
            parameters: FxHashSet::default(),
            has_fields: false,
            sums_by_fields: false,
        }
    }

    fn count_name<'n>(&self, name: &'n str) -> Cow<'n, str> {
        if self.has_fields && name.starts_with('{') && !name.contains(is_unprintable) {
            name.into()
        } else if self.parameters.contains(name) {
            quoted(name).into()
        } else {
            name_in_formula(name)
        }
    }
}

impl Notation for PpNotation<'_> {
    fn protocol(&self) -> &Protocol {
        self.protocol
    }

    fn state(&self, state: StateId) -> String {
        self.count_name(self.protocol.state_name(state)).into()
    }

    fn sum_by_fields(&self, weights: &[(StateId, i64)]) -> Option<Vec<(String, i64)>> {
        self.protocol
            .fields
            .as_ref()
            .filter(|_| self.sums_by_fields)
            .map(|it| it.sum_terms(weights))
    }

    fn variable(&self, variable: VariableId) -> String {
        self.count_name(&self.protocol.inputs.variable(variable).name).into()
    }

    /// Spells a set in a letter case that no state has. Keywords ignore case and names keep it,
    /// which tells the two apart.
    fn set_word(&self, word: &str) -> String {
        let mixed = (1..1 << word.len()).map(|capitals| with_capitals(word, capitals));
        let mut spellings = [word.to_owned(), word.to_uppercase()].into_iter().chain(mixed);
        let free = spellings.find(|spelling| !self.protocol.states.contains(spelling));
        free.unwrap_or_else(|| word.into())
    }
}

/// The word with a capital at each position whose bit is set.
fn with_capitals(word: &str, capitals: u32) -> String {
    let cased = |(position, letter): (usize, char)| {
        if capitals >> position & 1 == 1 { letter.to_ascii_uppercase() } else { letter }
    };
    word.char_indices().map(cased).collect()
}
