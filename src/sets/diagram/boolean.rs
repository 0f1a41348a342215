//! Union, intersection and difference.

use super::cache::{Kind, Operation};
use super::chain::Link;
use super::node::Id;
use super::store::Store;
use crate::budget::Stop;

trait Connective {
    const OPERATION: Operation;

    /// The result, if it is plain without looking inside the nodes.
    fn shortcut(a: Id, b: Id) -> Option<Id>;

    /// Puts the operands of a commutative operation in one order, so that the cache finds them.
    fn normalise((a, b): (Id, Id)) -> (Id, Id) {
        (a.min(b), a.max(b))
    }
}

struct Union;
struct Intersection;
struct Difference;

impl Connective for Union {
    const OPERATION: Operation = Operation::new(Kind::Union, 0);

    fn shortcut(a: Id, b: Id) -> Option<Id> {
        if a == b || a == Id::EMPTY { Some(b) } else { (a == Id::FULL).then_some(a) }
    }
}

impl Connective for Intersection {
    const OPERATION: Operation = Operation::new(Kind::Intersection, 0);

    fn shortcut(a: Id, b: Id) -> Option<Id> {
        if a == b || a == Id::FULL { Some(b) } else { (a == Id::EMPTY).then_some(a) }
    }
}

impl Connective for Difference {
    const OPERATION: Operation = Operation::new(Kind::Difference, 0);

    fn shortcut(a: Id, b: Id) -> Option<Id> {
        let nothing_left = a == b || a == Id::EMPTY || b == Id::FULL;
        if nothing_left { Some(Id::EMPTY) } else { (b == Id::EMPTY).then_some(a) }
    }

    fn normalise(operands: (Id, Id)) -> (Id, Id) {
        operands
    }
}

impl Store {
    pub fn union(&mut self, a: Id, b: Id) -> Result<Id, Stop> {
        self.combine::<Union>((a, b))
    }

    pub fn intersection(&mut self, a: Id, b: Id) -> Result<Id, Stop> {
        self.combine::<Intersection>((a, b))
    }

    pub fn difference(&mut self, a: Id, b: Id) -> Result<Id, Stop> {
        self.combine::<Difference>((a, b))
    }

    #[inline]
    fn combine<C: Connective>(&mut self, operands: (Id, Id)) -> Result<Id, Stop> {
        let (a, b) = C::normalise(operands);
        match C::shortcut(a, b).or_else(|| self.recall(C::OPERATION, a, b)) {
            Some(result) => Ok(result),
            None => self.combine_nodes::<C>(a, b),
        }
    }

    fn combine_nodes<C: Connective>(&mut self, a: Id, b: Id) -> Result<Id, Stop> {
        let level = self.level(a).min(self.level(b));
        self.chain(C::OPERATION, level, (a, b), |store, a, b| {
            if let Some(rest) = C::shortcut(a, b) {
                return Ok(Link::Rest(rest));
            }
            Ok(match store.align(a, b, level)? {
                None => Link::Rest(store.combine_nodes::<C>(a, b)?),
                Some(both) => Link::Interval {
                    width: both.width,
                    low: store.combine::<C>(both.low)?,
                    next: C::normalise(both.high),
                },
            })
        })
    }
}
