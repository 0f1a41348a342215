//! Boolean formulas: predicates over inputs, and sets of configurations.

use super::{Comparison, Output, StateId, VariableId};

/// A Boolean combination of atoms. An empty `And` is true and an empty `Or` is false.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Formula<A> {
    Atom(A),
    Not(Box<Self>),
    And(Vec<Self>),
    Or(Vec<Self>),
}

/// A formula over input variables.
pub type Predicate = Formula<Comparison<VariableId>>;

/// A formula over configurations.
pub type SetFormula = Formula<SetAtom>;

/// A set of configurations that is no Boolean combination of others.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum SetAtom {
    Counts(Comparison<StateId>),
    Named(NamedSet),
    /// `post(S)` or `pre(S)`. Only in queries.
    Step(Direction, Box<SetFormula>),
    /// `post*(S)` or `pre*(S)`. Only in queries.
    Closure(Direction, Box<SetFormula>),
}

/// A set that has a name in the language. `Consensus` and `Stable` appear only if the protocol has
/// outputs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NamedSet {
    Initial,
    Silent,
    Consensus(Output),
    Stable(Output),
}

/// Whether rules are followed or undone.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    /// `post`
    Forward,
    /// `pre`
    Backward,
}

/// What `eval` is asked. All its comparisons are counting constraints.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Query {
    Set(SetFormula),
    Inclusion(SetFormula, SetFormula),
}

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

    /// `always eventually` of the same set. A run that waits in vain ends as one that refutes this.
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

impl Query {
    /// The set to compute. That of an inclusion is its counterexamples.
    pub fn set(&self) -> SetFormula {
        match self {
            Self::Set(set) => set.clone(),
            Self::Inclusion(left, right) => {
                Formula::And(vec![left.clone(), right.clone().negated()])
            }
        }
    }
}

impl Direction {
    pub fn reversed(self) -> Self {
        match self {
            Self::Forward => Self::Backward,
            Self::Backward => Self::Forward,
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

impl<A> Formula<A> {
    pub fn constant(value: bool) -> Self {
        if value { Self::And(Vec::new()) } else { Self::Or(Vec::new()) }
    }

    pub fn negated(self) -> Self {
        match self {
            Self::Not(inner) => *inner,
            other => Self::Not(Box::new(other)),
        }
    }

    pub fn holds(&self, atom_holds: &mut impl FnMut(&A) -> bool) -> bool {
        match self {
            Self::Atom(atom) => atom_holds(atom),
            Self::Not(inner) => !inner.holds(atom_holds),
            Self::And(parts) => parts.iter().all(|part| part.holds(atom_holds)),
            Self::Or(parts) => parts.iter().any(|part| part.holds(atom_holds)),
        }
    }

    /// As [`Self::holds`], where deciding an atom can fail.
    pub fn try_holds<E>(
        &self,
        atom_holds: &mut impl FnMut(&A) -> Result<bool, E>,
    ) -> Result<bool, E> {
        let mut failure = None;
        let holds = self.holds(&mut |atom| {
            failure.is_none() && atom_holds(atom).map_err(|it| failure = Some(it)) == Ok(true)
        });
        failure.map_or(Ok(holds), Err)
    }

    /// The formula with a formula in place of each atom.
    pub fn replaced<B>(&self, by: &mut impl FnMut(&A) -> Formula<B>) -> Formula<B> {
        self.try_replaced(&mut |atom| Some(by(atom))).expect("every atom has a replacement")
    }

    /// As [`Self::replaced`], where an atom may have no replacement.
    pub fn try_replaced<B>(
        &self,
        by: &mut impl FnMut(&A) -> Option<Formula<B>>,
    ) -> Option<Formula<B>> {
        let mut each = |parts: &[Self]| -> Option<Vec<_>> {
            parts.iter().map(|part| part.try_replaced(by)).collect()
        };
        match self {
            Self::And(parts) => each(parts).map(Formula::And),
            Self::Or(parts) => each(parts).map(Formula::Or),
            Self::Not(inner) => inner.try_replaced(by).map(|it| Formula::Not(Box::new(it))),
            Self::Atom(atom) => by(atom),
        }
    }

    /// The atoms from left to right.
    pub fn atoms(&self) -> Vec<&A> {
        match self {
            Self::Atom(atom) => vec![atom],
            Self::Not(inner) => inner.atoms(),
            Self::And(parts) | Self::Or(parts) => parts.iter().flat_map(Self::atoms).collect(),
        }
    }
}

impl Predicate {
    /// Whether it is a counting constraint: no comparison subtracts or divides counts.
    pub fn is_counting(&self) -> bool {
        self.atoms().iter().all(|comparison| comparison.thresholds().is_some())
    }
}

impl SetFormula {
    pub fn named(set: NamedSet) -> Self {
        Self::Atom(SetAtom::Named(set))
    }

    /// pre\* or post\* of this set.
    pub fn closure(self, direction: Direction) -> Self {
        Self::Atom(SetAtom::Closure(direction, Box::new(self)))
    }

    /// The configurations from which no run leaves this set.
    pub fn for_ever(self) -> Self {
        self.negated().closure(Direction::Backward).negated()
    }

    /// What `stable0` or `stable1` stands for.
    pub fn stable(output: Output) -> Self {
        Self::named(NamedSet::Consensus(output)).for_ever()
    }

    /// Whether all its comparisons are counting constraints.
    pub fn is_counting(&self) -> bool {
        self.atoms().iter().all(|atom| match atom {
            SetAtom::Counts(comparison) => comparison.thresholds().is_some(),
            SetAtom::Named(_) => true,
            SetAtom::Step(_, set) | SetAtom::Closure(_, set) => set.is_counting(),
        })
    }
}
