//! Arithmetic over counts, and comparisons. `V` is what is counted: a state or an input variable.

use std::collections::BTreeMap;

use super::Count;

/// A constant plus a sum of multiples.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Term<V> {
    pub multiples: Vec<(i64, Factor<V>)>,
    pub constant: i64,
}

/// Division is Euclidean, and its divisor is never zero.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Factor<V> {
    Variable(V),
    Quotient(Box<Term<V>>, i64),
    Remainder(Box<Term<V>>, i64),
}

/// How two terms are compared.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    Less,
    AtMost,
    Equal,
    NotEqual,
    AtLeast,
    Greater,
}

/// Whoever builds one from a user's text must refuse it unless it [`fits`](Self::fits).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Comparison<V> {
    pub left: Term<V>,
    pub relation: Relation,
    pub right: Term<V>,
}

/// A counting constraint: a sum with positive weights, compared with a bound.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Threshold<V> {
    /// Sorted by variable, each at most once.
    pub weights: Vec<(V, u64)>,
    pub relation: Relation,
    pub bound: i64,
}

impl<V: Copy> Term<V> {
    pub fn constant(constant: i64) -> Self {
        Self { multiples: Vec::new(), constant }
    }

    pub fn variable(variable: V) -> Self {
        Self { multiples: vec![(1, Factor::Variable(variable))], constant: 0 }
    }

    fn value(&self, count: &impl Fn(V) -> Count) -> i128 {
        let multiples = self.multiples.iter().map(|(coefficient, factor)| {
            let value = match factor {
                Factor::Variable(variable) => i128::from(count(*variable)),
                Factor::Quotient(term, by) => term.value(count).div_euclid(i128::from(*by)),
                Factor::Remainder(term, by) => term.value(count).rem_euclid(i128::from(*by)),
            };
            i128::from(*coefficient) * value
        });
        multiples.sum::<i128>() + i128::from(self.constant)
    }

    /// A bound on the absolute value for any counts, if there is one that an `i128` holds.
    fn magnitude(&self) -> Option<i128> {
        let constant = i128::from(self.constant).abs();
        self.multiples.iter().try_fold(constant, |sum, (coefficient, factor)| {
            let factor = match factor {
                Factor::Variable(_) => i128::from(Count::MAX),
                Factor::Quotient(term, _) => term.magnitude()?,
                Factor::Remainder(term, by) => term.magnitude().and(Some(i128::from(*by).abs()))?,
            };
            sum.checked_add(factor.checked_mul(i128::from(*coefficient).abs())?)
        })
    }
}

impl Relation {
    pub fn holds<T: Ord>(self, left: T, right: T) -> bool {
        match self {
            Self::Less => left < right,
            Self::AtMost => left <= right,
            Self::Equal => left == right,
            Self::NotEqual => left != right,
            Self::AtLeast => left >= right,
            Self::Greater => left > right,
        }
    }

    /// The relation with its sides exchanged.
    pub fn mirrored(self) -> Self {
        match self {
            Self::Less => Self::Greater,
            Self::AtMost => Self::AtLeast,
            Self::Equal | Self::NotEqual => self,
            Self::AtLeast => Self::AtMost,
            Self::Greater => Self::Less,
        }
    }
}

impl<V: Copy + Ord> Comparison<V> {
    /// `variable relation bound`.
    pub fn simple(variable: V, relation: Relation, bound: i64) -> Self {
        Self { left: Term::variable(variable), relation, right: Term::constant(bound) }
    }

    /// Whether evaluation cannot overflow, whatever the counts.
    pub fn fits(&self) -> bool {
        self.left.magnitude().is_some() && self.right.magnitude().is_some()
    }

    pub fn holds(&self, count: impl Fn(V) -> Count) -> bool {
        self.relation.holds(self.left.value(&count), self.right.value(&count))
    }

    /// The weights, none of them zero, and the constant that are left with all variables on the
    /// left side. There are none if the comparison divides.
    pub(super) fn net_weights(&self) -> Option<(BTreeMap<V, i64>, i64)> {
        let mut net = BTreeMap::<V, i64>::new();
        for (side, sign) in [(&self.left, 1), (&self.right, -1)] {
            for (coefficient, factor) in &side.multiples {
                let Factor::Variable(variable) = factor else { return None };
                let weight = net.entry(*variable).or_default();
                *weight = weight.checked_add(coefficient.checked_mul(sign)?)?;
            }
        }
        net.retain(|_, weight| *weight != 0);
        Some((net, self.right.constant.checked_sub(self.left.constant)?))
    }

    /// The comparison as a counting constraint, if all its variables have the same sign.
    pub fn threshold(&self) -> Option<Threshold<V>> {
        let (net, bound) = self.net_weights()?;
        let (relation, bound) = if net.values().all(|&weight| weight > 0) {
            (self.relation, bound)
        } else if net.values().all(|&weight| weight < 0) {
            (self.relation.mirrored(), bound.checked_neg()?)
        } else {
            return None;
        };
        let weights = net.into_iter().map(|(v, weight)| (v, weight.unsigned_abs())).collect();
        Some(Threshold { weights, relation, bound })
    }
}
