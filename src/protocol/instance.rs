//! Assertions that speak of the input, and what they say of the runs of one input.
//!
//! With `input.x`, a configuration may satisfy a formula in one run and break it in another. So
//! whatever evaluates an assertion on configurations first takes its instance for the run's input.

use std::borrow::Cow;

use super::{Assertion, Comparison, Counted, Factor, Formula, Input, SetAtom, SetFormula, StateId};

impl Assertion {
    /// Whether it has an `input.x`.
    pub fn mentions_input(&self) -> bool {
        self.formulas().any(SetFormula::mentions_input)
    }

    /// The assertion with this input's value in place of each `input.x`.
    pub fn for_input(&self, input: &Input) -> Cow<'_, Self> {
        if !self.mentions_input() {
            return Cow::Borrowed(self);
        }
        let condition = self.condition.as_ref().map(|condition| condition.for_input(input));
        Cow::Owned(Self { set: self.set.for_input(input), condition, ..self.clone() })
    }
}

impl SetFormula {
    pub fn mentions_input(&self) -> bool {
        self.atoms().iter().any(|atom| matches!(atom, SetAtom::Counts(it) if mentions_input(it)))
    }

    /// The formula with this input's value in place of each `input.x`. A comparison of the input
    /// alone becomes true or false, so that inputs which agree on those have the same instance.
    pub fn for_input(&self, input: &Input) -> Self {
        self.replaced(&mut |atom| match atom {
            SetAtom::Counts(comparison) if mentions_input(comparison) => {
                let instance = comparison.replaced(|counted| match counted {
                    Counted::Variable(state) => vec![Factor::Variable(state)],
                    Counted::Input(variable) => vec![Factor::Fixed(input.0[variable.index()])],
                });
                if instance.has(|factor| matches!(factor, Factor::Variable(_))) {
                    Formula::Atom(SetAtom::Counts(instance))
                } else {
                    Formula::constant(instance.holds(|_| 0))
                }
            }
            other => Formula::Atom(other.clone()),
        })
    }
}

fn mentions_input(comparison: &Comparison<StateId>) -> bool {
    comparison.has(|factor| matches!(factor, Factor::Input(_)))
}
