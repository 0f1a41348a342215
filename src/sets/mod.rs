//! Counting sets: sets of vectors of counts, described by finitely many bounds.
//!
//! This layer knows counters and intervals, never a state's name.

pub mod conf;
mod derived;
pub mod diagram;
mod listing;
mod minimal;
mod minterm;
mod segments;
#[cfg(test)]
mod tests;

pub use derived::{first_member, intersection_of, restrict, union_of};
pub use listing::{Listing, drop_redundant};
pub use minimal::MinimalMembers;
pub use minterm::{Counter, Interval, Minterm, Point};
pub use segments::Segments;

use crate::budget::{Budget, Deadline, Stop};

/// Takes one from `source` and gives it to `destination`, provided that another one is in
/// `observed`. Source and destination differ.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Move {
    pub source: Counter,
    pub destination: Counter,
    pub observed: Option<Counter>,
}

impl Move {
    /// The move that undoes this one.
    pub fn reversed(self) -> Self {
        Self { source: self.destination, destination: self.source, ..self }
    }
}

/// How large the representation of a set is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Size {
    Nodes(usize),
    Minterms(usize),
}

/// The operations on counting sets over a fixed number of counters.
///
/// An operation that returns a [`Stop`] leaves the engine and all its sets usable.
pub trait Engine {
    /// Cheap to clone. Only the engine that made a set may be given it.
    type Set: Clone;

    fn counters(&self) -> usize;

    fn budget(&self) -> &Budget;

    /// Later operations stop at this deadline. The memory pool is the engine's for life.
    fn set_deadline(&mut self, deadline: Deadline);

    fn empty(&self) -> Self::Set;

    fn full(&self) -> Self::Set;

    fn minterm(&mut self, minterm: &Minterm) -> Result<Self::Set, Stop>;

    /// The points whose weighted sum is `bound` or more. Weights are positive, counters distinct.
    fn at_least(&mut self, weights: &[(Counter, u64)], bound: u64) -> Result<Self::Set, Stop>;

    fn union(&mut self, a: &Self::Set, b: &Self::Set) -> Result<Self::Set, Stop>;

    fn intersection(&mut self, a: &Self::Set, b: &Self::Set) -> Result<Self::Set, Stop>;

    fn difference(&mut self, a: &Self::Set, b: &Self::Set) -> Result<Self::Set, Stop>;

    fn complement(&mut self, set: &Self::Set) -> Result<Self::Set, Stop> {
        self.difference(&self.full(), set)
    }

    fn is_empty(&self, set: &Self::Set) -> bool;

    fn is_subset(&mut self, a: &Self::Set, b: &Self::Set) -> Result<bool, Stop> {
        let outside = self.difference(a, b)?;
        Ok(self.is_empty(&outside))
    }

    fn contains(&self, set: &Self::Set, point: &Point) -> bool;

    /// Adds `amount` to one counter of every point.
    fn add(&mut self, set: &Self::Set, counter: Counter, amount: u64) -> Result<Self::Set, Stop>;

    /// Takes `amount` from one counter of every point that has so much, and drops the others.
    fn remove(&mut self, set: &Self::Set, counter: Counter, amount: u64)
    -> Result<Self::Set, Stop>;

    /// The points that differ from a member in this counter at most.
    fn forget(&mut self, set: &Self::Set, counter: Counter) -> Result<Self::Set, Stop>;

    /// The set together with all that repeating one move reaches from it.
    fn fire(&mut self, set: &Self::Set, by: Move) -> Result<Self::Set, Stop>;

    /// The members of `within` that any sequence of moves reaches from `set`.
    ///
    /// `set` lies in `within`, and no move leads into `within` from outside, so a sequence that
    /// leaves it can be dropped at once.
    fn close(
        &mut self,
        set: &Self::Set,
        moves: &[Move],
        within: &Self::Set,
    ) -> Result<Self::Set, Stop>;

    /// A member with the least sum. Which one depends on the set, and not on how it was computed.
    fn smallest(&mut self, set: &Self::Set) -> Result<Option<Point>, Stop>;

    /// A large minterm that lies in `set` and holds `member`.
    fn minterm_around(&mut self, set: &Self::Set, member: &Point) -> Result<Minterm, Stop>;

    fn minimal_members(&mut self, set: &Self::Set) -> Result<MinimalMembers, Stop>;

    fn size(&self, set: &Self::Set) -> Size;
}
