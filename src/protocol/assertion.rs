//! What an `assert` line says about runs.

use super::{Formula, SetFormula};

/// What an assertion says of its set, along the fair runs of the inputs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Modality {
    Always,
    Reachable,
    EventuallyAlways,
    AlwaysEventually,
    /// Every fair run is in the set at some time.
    Eventually,
    /// Whenever the condition holds, the run is in the set then or later.
    LeadsTo,
    /// Every fair run gets to the set, and the condition holds at all times before that.
    Until,
}

/// An `assert` line, such as `eventually always leader == 1`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Assertion {
    pub name: Option<String>,
    pub modality: Modality,
    pub set: SetFormula,
    /// The formula in front of `leads to` or `until`. No other form has one.
    pub condition: Option<SetFormula>,
    pub written: WrittenAssertion,
}

/// The text of an assertion, unless it was read from another format or made by the program.
#[derive(Clone, Debug, Default)]
pub struct WrittenAssertion {
    /// All that follows the name.
    pub whole: Option<String>,
    /// One for each of `Assertion::formulas`.
    pub formulas: Vec<String>,
}

/// The wording is no part of an assertion's meaning.
impl PartialEq for WrittenAssertion {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for WrittenAssertion {}

impl Assertion {
    /// Its set, and its condition if it has one.
    pub fn formulas(&self) -> impl Iterator<Item = &SetFormula> {
        std::iter::once(&self.set).chain(&self.condition)
    }

    /// The condition of `leads to`, after which a run has to get to the set.
    pub fn trigger(&self) -> Option<&SetFormula> {
        self.condition.as_ref().filter(|_| self.modality == Modality::LeadsTo)
    }

    /// The condition of `until`, which has to hold while a run is not yet in the set.
    pub fn meanwhile(&self) -> Option<&SetFormula> {
        self.condition.as_ref().filter(|_| self.modality == Modality::Until)
    }

    /// `always eventually` of the same set. A run that never gets to the set refutes this too.
    pub fn recurring(&self) -> Self {
        let (modality, set) = (Modality::AlwaysEventually, self.set.clone());
        Self { name: None, modality, set, condition: None, written: WrittenAssertion::default() }
    }

    /// The configurations that decide the assertion once an input reaches one: they prove a
    /// `reachable`, and refute any other form.
    ///
    /// A [path form](Modality::is_path_form) is refuted only by a run that gets there while it is
    /// waiting for the set.
    pub fn witness_set(&self) -> SetFormula {
        let set = self.set.clone();
        match self.modality {
            Modality::Always => set.negated(),
            Modality::Reachable => set,
            Modality::EventuallyAlways => set.for_ever().negated().for_ever(),
            Modality::AlwaysEventually | Modality::Eventually | Modality::LeadsTo => {
                set.negated().for_ever()
            }
            Modality::Until => {
                let neither = Formula::Or(self.formulas().cloned().collect()).negated();
                Formula::Or(vec![set.negated().for_ever(), neither])
            }
        }
    }
}

impl Modality {
    /// Whether it speaks of where fair runs end up, and not of single configurations.
    pub fn is_long_run(self) -> bool {
        matches!(self, Self::EventuallyAlways | Self::AlwaysEventually)
    }

    /// Whether it matters which way a run takes, and not only what it can reach. Such a run *waits*
    /// for the set: from its start, or with `leads to` from each time that the condition holds.
    pub fn is_path_form(self) -> bool {
        matches!(self, Self::Eventually | Self::LeadsTo | Self::Until)
    }
}
