//! The values that agents output, and tables with an entry for each.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;
use std::ops::{Index, IndexMut};

use super::StateId;

/// The opinion of an agent: a position among the values of [`Outputs`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Output(u16);

impl Output {
    /// Output 0, if the outputs are [binary](Outputs::is_binary).
    pub const ZERO: Self = Self(0);
    /// Output 1, if the outputs are [binary](Outputs::is_binary).
    pub const ONE: Self = Self(1);

    pub fn new(index: usize) -> Self {
        Self(u16::try_from(index).expect("the input limits keep the outputs few"))
    }

    pub fn index(self) -> usize {
        usize::from(self.0)
    }
}

/// The binary output that stands for a truth value.
impl From<bool> for Output {
    fn from(holds: bool) -> Self {
        if holds { Self::ONE } else { Self::ZERO }
    }
}

/// What a file calls an output.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum OutputValue {
    Number(i64),
    /// It may hold any character, but does not spell a number.
    Name(String),
}

/// The number or the name as it is, with nothing quoted or escaped.
impl fmt::Display for OutputValue {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => number.fmt(f),
            Self::Name(name) => name.fmt(f),
        }
    }
}

/// The outputs of a protocol, and which of them each state has.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Outputs {
    /// Distinct: the numbers in ascending order, and then the names. Some may belong to no state.
    pub values: Vec<OutputValue>,
    pub of_state: Vec<Output>,
}

impl Outputs {
    const BINARY: [OutputValue; 2] = [OutputValue::Number(0), OutputValue::Number(1)];

    /// The outputs 0 and 1, with one of them for each state.
    pub fn binary(of_state: impl IntoIterator<Item = Output>) -> Self {
        Self { values: Self::BINARY.into(), of_state: of_state.into_iter().collect() }
    }

    /// The outputs of states that have these values. The `declared` ones exist even if no state has
    /// them, and names keep their order. If all are 0 or 1, the outputs are binary.
    pub fn new(declared: &[OutputValue], of_state: &[OutputValue]) -> Self {
        let mut seen = BTreeSet::new();
        let distinct = declared.iter().chain(of_state).filter(|&value| seen.insert(value));
        let mut values: Vec<_> = distinct.cloned().collect();
        if values.iter().all(|value| Self::BINARY.contains(value)) {
            values = Self::BINARY.into();
        }
        values.sort_by_key(|value| match value {
            OutputValue::Number(number) => (false, *number),
            OutputValue::Name(_) => (true, 0),
        });
        let positions: BTreeMap<_, _> = values.iter().zip((0..).map(Output::new)).collect();
        let of_state = of_state.iter().map(|value| positions[value]).collect();
        Self { values, of_state }
    }

    pub fn find(&self, value: &OutputValue) -> Option<Output> {
        self.values.iter().position(|own| own == value).map(Output::new)
    }

    /// Whether the values are just 0 and 1, so that what is computed is a predicate.
    pub fn is_binary(&self) -> bool {
        self.values == Self::BINARY
    }

    pub fn of(&self, state: StateId) -> Output {
        self.of_state[state.index()]
    }
}

/// One value for each output of a protocol.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ByOutput<T>(Vec<T>);

impl<T> ByOutput<T> {
    pub fn iter(&self) -> impl Iterator<Item = (Output, &T)> {
        self.0.iter().enumerate().map(|(index, value)| (Output::new(index), value))
    }
}

/// Takes the values in the order of the outputs.
impl<T> FromIterator<T> for ByOutput<T> {
    fn from_iter<I: IntoIterator<Item = T>>(values: I) -> Self {
        Self(values.into_iter().collect())
    }
}

impl<T> Index<Output> for ByOutput<T> {
    type Output = T;

    fn index(&self, output: Output) -> &T {
        &self.0[output.index()]
    }
}

impl<T> IndexMut<Output> for ByOutput<T> {
    fn index_mut(&mut self, output: Output) -> &mut T {
        &mut self.0[output.index()]
    }
}
