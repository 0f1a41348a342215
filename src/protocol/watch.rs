//! A term over states that an experiment keeps track of.

use super::{Configuration, Factor, StateId, Term};

/// A term such as `a + b`, with the text that it was read from.
#[derive(Clone, Debug)]
pub struct Watch {
    pub text: String,
    /// It does not mention the input.
    pub term: Term<StateId>,
}

impl Watch {
    pub fn value(&self, at: &Configuration) -> i128 {
        self.term.value(&|state| at[state])
    }

    /// Whether it is one division, as `infected / n` is, which may be meant as a fraction.
    pub fn is_quotient(&self) -> bool {
        matches!(self.term.multiples[..], [(_, Factor::Quotient(..))])
    }
}
