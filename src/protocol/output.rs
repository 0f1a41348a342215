//! The values that agents output, and tables with an entry for each.

use std::fmt;
use std::ops::{Index, IndexMut};

/// The opinion of an agent.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Output {
    Zero,
    One,
}

impl Output {
    /// Every output, in order. Code that goes through this list need not know how long it is.
    pub const ALL: [Self; 2] = [Self::Zero, Self::One];

    /// Every output but this one.
    pub fn others(self) -> impl Iterator<Item = Self> {
        Self::ALL.into_iter().filter(move |&other| other != self)
    }

    /// The number that stands for it in a file, which is also its position in [`Self::ALL`].
    pub fn index(self) -> usize {
        self as usize
    }
}

/// The output that stands for a truth value.
impl From<bool> for Output {
    fn from(holds: bool) -> Self {
        if holds { Self::One } else { Self::Zero }
    }
}

impl fmt::Display for Output {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.index().fmt(f)
    }
}

/// One value for each output.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ByOutput<T>([T; Output::ALL.len()]);

impl<T> ByOutput<T> {
    pub fn from_fn(value: impl FnMut(Output) -> T) -> Self {
        Self(Output::ALL.map(value))
    }

    /// Computes the values in the order of the outputs, up to the first error.
    pub fn try_from_fn<E>(mut value: impl FnMut(Output) -> Result<T, E>) -> Result<Self, E> {
        Ok(Self([value(Output::Zero)?, value(Output::One)?]))
    }

    pub fn iter(&self) -> impl Iterator<Item = (Output, &T)> {
        Output::ALL.into_iter().zip(&self.0)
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
