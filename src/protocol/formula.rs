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
